/* Logarithms and powers that give the same bits on every CPU and with every libm. A lock's
 * parameters follow from them, and a job must resume on another machine. */
#ifndef WL_BASE_REAL_H
#define WL_BASE_REAL_H

/* For x > 0, which may be infinite. The relative error is about 2^-50. */
double wl_log2(double x);

/* Infinite from x = 1,024 up. The relative error is about 2^-50. */
double wl_exp2(double x);

/* log2(2^a + 2^b), where neither power need fit a double. */
double wl_log2_sum(double a, double b);

#endif
