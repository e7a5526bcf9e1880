/* Integers as fixed-length arrays of GMP limbs, least significant first. */
#ifndef WL_ARITH_LIMBS_H
#define WL_ARITH_LIMBS_H

#include <gmp.h>

#include "base/memory.h"
#include "base/random.h"

_Static_assert(GMP_NUMB_BITS == 64, "rows are stored as GMP holds them");

typedef mp_limb_t wl_limb;
__extension__ typedef unsigned __int128 wl_wide;

/* The limbs that hold so many bits. */
static inline size_t wl_limbs_for(size_t bits) {
    return wl_ceil_div(bits, 64);
}

/* A read-only integer over `limbs`. `view` is neither initialised nor cleared. */
static inline mpz_srcptr wl_view(mpz_ptr view, const wl_limb *limbs, size_t size) {
    return mpz_roinit_n(view, limbs, (mp_size_t)size);
}

/* Stores the low `size` limbs of |value|, padded with zeros. */
void wl_limbs_set(wl_limb *limbs, size_t size, mpz_srcptr value);

/* Clears the bits from `bits` up, in an array of wl_limbs_for(bits). */
static inline void wl_limbs_mask(wl_limb *limbs, size_t bits) {
    if (bits % 64)
        limbs[bits / 64] &= ((wl_limb)1 << bits % 64) - 1;
}

/* Wipes and clears each integer, up to a NULL. */
void wl_mpz_wipe(mpz_ptr first, ...) __attribute__((sentinel));

/* `count` integers that are zero, or NULL. */
mpz_t *wl_integers_new(size_t count, wl_error *error);
/* Takes what wl_integers_new gave, or NULL. */
void wl_integers_free(mpz_t *integers, size_t count);

/* Uniform in [0, 2^bits). */
void wl_random_bits(const wl_seed *seed, mpz_ptr out, size_t bits, wl_draw draw);

/* Uniform in [2^(bits - 1), 2^bits). */
void wl_random_exact_bits(const wl_seed *seed, mpz_ptr out, size_t bits, wl_draw draw);

/* In [1, modulus), within 2^-128 of uniform. */
void wl_random_nonzero(const wl_seed *seed, mpz_ptr out, mpz_srcptr modulus, wl_draw draw);

#endif
