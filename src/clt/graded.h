/* The insides of <witlock/clt13.h>, which its two forms and the audits share. */
#ifndef WL_CLT_GRADED_H
#define WL_CLT_GRADED_H

#include <witlock/clt13.h>

#include "clt/encoder.h"

struct witlock_scheme {
    wl_params params;
    wl_ntt ntt;
    wl_modulus x0;
    size_t dimension;
    unsigned *top;
    mpz_t *numbers; /* holds the rest */
    size_t number_count;
    mpz_t *zero_tests; /* pzt */
    size_t zero_test_count;
    /* Only the symmetric form has these. */
    mpz_t *samples, *zeros, *masks; /* x'_j, x_j and Pi_j; there is one mask for each slot */
    size_t sample_count, zero_count;
    mpz_ptr one; /* y */
};

struct witlock_encoding {
    const witlock_scheme *scheme;
    mpz_t value;
    double noise;  /* log2 of a bound on its numerators */
    size_t degree; /* its fresh factors, in the asymmetric form */
    unsigned level[];
};

/* A key, and one thread's means of encoding with it. */
struct witlock_secret {
    const witlock_scheme *scheme;
    wl_key key;
    wl_encoder encoder;
    wl_limb *values;
    uint32_t *top_elements, *elements;
    size_t next_row;
    wl_limb
        spare[WL_SLOT_BATCH * (WL_MAX_PLAIN_LIMBS + 2)]; /* for noise of up to 2^(lambda + 64) */
};

/* Makes both, with `zero_tests` parameters and room for `extra` more numbers after them. The caller
 * frees both even if this fails. */
WL_CHECKED bool wl_graded_generate(witlock_scheme **scheme, witlock_secret **secret,
                                   const wl_params *params, const unsigned *top, size_t dimension,
                                   size_t zero_tests, size_t extra, const unsigned char *seed,
                                   wl_error *error);

/* witlock_symmetric_generate, for callers that compare an attack's result with the secret. */
WL_CHECKED bool wl_symmetric_generate(witlock_scheme **scheme, witlock_secret **secret,
                                      unsigned lambda, unsigned kappa, size_t slots,
                                      const unsigned char *seed, wl_error *error);

/* The recipe's numerators must fit their slots. */
void wl_secret_encode(witlock_secret *secret, mpz_ptr out, const wl_recipe *recipe);

/* Copies a caller's seed, or makes a fresh one if that is NULL. */
WL_CHECKED bool wl_seed_or_fresh(wl_seed *out, const unsigned char *seed, wl_error *error);

/* Zero, at level 0. NULL if memory is short. */
witlock_encoding *wl_encoding_new(const witlock_scheme *scheme, wl_error *error);
/* NULL also if `a` is not an encoding of this scheme. */
witlock_encoding *wl_encoding_copy(const witlock_scheme *scheme, const witlock_encoding *a,
                                   wl_error *error);

/* Ends a public function: hands over `result` if it exists and `ok`, and its noise is in bounds. */
witlock_status wl_encoding_deliver(witlock_encoding **out, witlock_encoding *result, bool ok,
                                   wl_error *cause, witlock_error *error);

/* log2(2^a + 2^b), rounded up. */
double wl_noise_sum(double a, double b);

/* a b mod x0. */
void wl_scheme_multiply(const witlock_scheme *scheme, mpz_ptr out, mpz_srcptr a, mpz_srcptr b);

#endif
