/* Products of any size, by the transform where it is faster than GMP. */
#ifndef WL_ARITH_MULTIPLY_H
#define WL_ARITH_MULTIPLY_H

#include "arith/ntt.h"

/* Scratch space, which grows as needed, for one caller at a time. Start from {ntt}. */
typedef struct {
    const wl_ntt *ntt;
    unsigned threads;  /* that share a long product; 0 counts as 1 */
    size_t most_limbs; /* if not 0, a longer wl_multiply goes by pieces, in less memory */
    double *scratch;
    size_t capacity;
} wl_multiplier;

/* Frees the scratch space. The multiplier can be used again. */
void wl_multiplier_clear(wl_multiplier *multiplier);

/* `size` doubles, or NULL if memory is short. */
double *wl_multiplier_scratch(wl_multiplier *multiplier, size_t size);

/* The low `out_size` limbs of a sum of up to WL_NTT_TERMS terms. `out` may overlap them. */
void wl_multiply_sum(wl_multiplier *multiplier, wl_limb *out, size_t out_size,
                     const wl_ntt_term *terms, size_t count);

/* For a, b >= 0. `out` may be either. */
void wl_multiply(wl_multiplier *multiplier, mpz_ptr out, mpz_srcptr a, mpz_srcptr b);

/* The most scratch space that wl_multiply takes for two factors of `limbs` limbs in all, and of
 * about one length. GMP's own is included. */
size_t wl_multiply_bytes(wl_kernel kernel, size_t limbs, unsigned threads);

#endif
