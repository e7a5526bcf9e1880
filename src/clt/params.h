/* The sizes of a CLT13 instance. levels.h chooses them. */
#ifndef WL_CLT_PARAMS_H
#define WL_CLT_PARAMS_H

#include "arith/slot.h"

enum { WL_LAMBDA_MIN = 16, WL_LAMBDA_MAX = 256 };

/* The rule that gave the sizes: one of the two of --lambda, or that of --security. */
typedef enum { WL_MODEL_CLT13, WL_MODEL_CONSERVATIVE, WL_MODEL_SECURITY, WL_MODEL_COUNT } wl_model;

extern const char *const wl_model_names[WL_MODEL_COUNT];

typedef struct {
    wl_model model;
    size_t lambda;              /* S under WL_MODEL_SECURITY */
    size_t degree;              /* kappa: the most factors in a product, a selector included */
    size_t modulus_bits;        /* eta */
    size_t slot_count;          /* n */
    size_t noise_bits;          /* rho */
    size_t selector_noise_bits; /* selector_rho, or 0 where there are no selectors */
    size_t plain_bits;          /* alpha */
    size_t multiplier_bits;     /* beta */
    size_t margin_bits;         /* nu */
    size_t prime_count;         /* in a modulus; 0, as in every lock, for the rule's own number */
} wl_params;

/* gamma: the least length of x0. */
static inline double wl_params_total_bits(const wl_params *params) {
    return (double)params->modulus_bits * (double)params->slot_count;
}

/* B: a set's numerator is below 2 to this power. */
static inline size_t wl_params_set_bits(const wl_params *params) {
    return params->noise_bits + params->plain_bits;
}

/* The same for a product of kappa fresh encodings. */
size_t wl_params_product_bits(const wl_params *params);

/* What the zero test needs of a modulus beyond the numerator, for an n of this length. */
size_t wl_params_headroom(const wl_params *params, unsigned slot_count_bits);

/* The zero test is right for numerators below 2 to this power. */
size_t wl_params_numerator_bits(const wl_params *params);

/* Splits a modulus into as many primes as leave each out of ECM's reach. */
wl_slot_shape wl_params_shape(const wl_params *params);
/* The length of prime `index` of a modulus. */
size_t wl_params_prime_bits(const wl_params *params, const wl_slot_shape *shape, size_t index);
/* Every modulus is in [2^(eta - 1), 2^this). */
size_t wl_params_slot_bits(const wl_params *params);
/* W: the limbs of one encoding. */
size_t wl_params_row_limbs(const wl_params *params);

/* Refuses sizes that GMP or the transform cannot hold. */
WL_CHECKED bool wl_params_check_limits(const wl_params *params, wl_error *error);

#endif
