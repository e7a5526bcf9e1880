/* The next prime after each of many unrelated starts. */
#ifndef WL_ARITH_PRIMES_H
#define WL_ARITH_PRIMES_H

#include "arith/kernel.h"
#include "arith/limbs.h"

/* gaps[i] is the distance from start i up to the first number, not below it, that passes the
 * Baillie-PSW test. Each start is odd, has wl_limbs_for(bits) limbs, and lies between 2^32 and
 * 2^bits - 2^32. Each has a sieve interval of its own. */
WL_CHECKED bool wl_prime_gaps(wl_kernel kernel, uint32_t *gaps, const wl_limb *starts, size_t count,
                              size_t bits, wl_error *error);

#endif
