/* Division by one large number, through its reciprocal. */
#ifndef WL_ARITH_MODULUS_H
#define WL_ARITH_MODULUS_H

#include "arith/multiply.h"

/* The reciprocal is this much more precise than the modulus is long. */
enum { WL_MODULUS_GUARD_LIMBS = 16 };

typedef struct {
    mpz_t value;
    mpz_t reciprocal; /* within 4 of 2^(2 bits + guard) / value */
    size_t bits;
} wl_modulus;

/* The longest product that arithmetic on a modulus of `limbs` limbs forms. */
static inline size_t wl_modulus_product_limbs(size_t limbs) {
    return 2 * (limbs + WL_MODULUS_GUARD_LIMBS);
}

/* Starts it with no value. */
void wl_modulus_init(wl_modulus *modulus);
/* Frees what it holds. */
void wl_modulus_clear(wl_modulus *modulus);
/* Copies `value`, which is positive, and works out its reciprocal. */
void wl_modulus_set(wl_modulus *modulus, wl_multiplier *multiplier, mpz_srcptr value);

/* a b mod the modulus, for a and b below it. `out` may be either. */
void wl_modulus_multiply(const wl_modulus *modulus, wl_multiplier *multiplier, mpz_ptr out,
                         mpz_srcptr a, mpz_srcptr b);

/* value / modulus as `size` limbs after the point, for a value below the modulus. The error is at
 * most one unit in the last place plus 2^-(bits + guard - 2), modulo 1. */
void wl_modulus_fraction(const wl_modulus *modulus, wl_multiplier *multiplier, wl_limb *out,
                         size_t size, mpz_srcptr value);

/* Adds the leading `out_size` limbs of (value * fraction) mod 1 to `out`, in one pass for each.
 * `value` has `size` limbs, and `fraction` has size + out_size. The sum is at most 2 units low. */
void wl_fraction_add_product(wl_limb *out, size_t out_size, const wl_limb *value, size_t size,
                             const wl_limb *fraction);

#endif
