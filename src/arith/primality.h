/* Tests of several prime candidates at once. */
#ifndef WL_ARITH_PRIMALITY_H
#define WL_ARITH_PRIMALITY_H

#include "arith/lanes.h"

typedef struct {
    const wl_lanes *lanes; /* NULL for plain GMP */
    size_t width;          /* the candidates of one test */
    size_t bits, limbs;
    /* The caller fills in `width` of these, each odd, and between 2^32 and 2^bits - 2. */
    wl_limb *candidates;
    wl_limb *exponents, *results[2];
} wl_tester;

/* Clear it even if this fails. */
WL_CHECKED bool wl_tester_init(wl_tester *tester, wl_kernel kernel, size_t bits, wl_error *error);
/* Frees what it holds. */
void wl_tester_clear(wl_tester *tester);

/* Each returns a bit for each candidate that passes. */

/* Fermat's test to base 2, as a filter. */
unsigned wl_test_fermat(wl_tester *tester);

/* Baillie-PSW: a strong test to base 2, and a Lucas test. No composite is known to pass. */
unsigned wl_test_baillie_psw(wl_tester *tester);

#endif
