/* Only the operations that IEEE 754 rounds correctly are used, and exact ones such as frexp. */
#include "base/real.h"

#include <math.h>

/* Enough terms of either series for the last bit of a double. */
enum { TERMS = 18 };

double wl_log2(double x) {
    if (isinf(x))
        return x;
    int exponent;
    double mantissa = 2 * frexp(x, &exponent);
    /* ln m = 2 (t + t^3/3 + t^5/5 + ...), for t = (m - 1)/(m + 1), which is in [0, 1/3). */
    double t = (mantissa - 1) / (mantissa + 1), sum = 0;
    for (int k = TERMS; k-- > 0;)
        sum = sum * t * t + 1.0 / (2 * k + 1);
    return exponent - 1 + 2 * t * sum / M_LN2;
}

double wl_exp2(double x) {
    if (fabs(x) >= 1024)
        return x > 0 ? (double)INFINITY : 0;
    double whole = floor(x), t = (x - whole) * M_LN2, sum = 1;
    for (int k = TERMS; k > 0; k--)
        sum = 1 + sum * t / k;
    return ldexp(sum, (int)whole);
}

double wl_log2_sum(double a, double b) {
    double high = fmax(a, b), low = fmin(a, b);
    return isinf(high) ? high : high + wl_log2(1 + wl_exp2(low - high));
}
