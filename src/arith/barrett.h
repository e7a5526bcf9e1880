/* The chains of a primality test for long candidates, in doubles, on a CPU without IFMA.
 *
 * AVX2 multiplies integer digits of 29 bits. Two FMAs give the whole product of digits of 46 bits,
 * which more than makes up for the second of them once a number has enough digits. */
#ifndef WL_ARITH_BARRETT_H
#define WL_ARITH_BARRETT_H

#include "arith/limbs.h"

enum { WL_BARRETT_LANES = 4, WL_BARRETT_MOST_BITS = 2800 };

/* Whether these beat the integer digits at that size, on this CPU, and may run on this thread. */
bool wl_barrett_suits(size_t bits);

/* These are `power_of_two` and `lucas` of wl_lanes, for WL_BARRETT_LANES numbers. They need AVX2,
 * FMA, and rounding to nearest. */

/* 2^exponent mod n, in [0, n). */
void wl_barrett_power_of_two(wl_limb *out, const wl_limb *moduli, const wl_limb *exponents,
                             size_t bits);

/* V_k and V_(k + 1) mod n, in [0, n). Each P is below 2^32. */
void wl_barrett_lucas(wl_limb *out, wl_limb *out_next, const wl_limb *moduli,
                      const wl_limb *indices, const wl_limb *parameters, size_t bits);

#endif
