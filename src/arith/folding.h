/* Shortening a number modulo a prime q without dividing. Each limb above q's length is multiplied
 * by its own power of 2^64 modulo q, from a table. For primes of a few limbs, GMP's division takes
 * twice as long, most of it in setting up. */
#ifndef WL_ARITH_FOLDING_H
#define WL_ARITH_FOLDING_H

#include "arith/limbs.h"

/* The limbs of the table for a prime of `size` limbs. It serves numbers of up to 2 size + 4. */
static inline size_t wl_fold_table_limbs(size_t size) {
    return (size + 4) * size;
}

/* `prime` has at most `size` limbs. */
void wl_fold_prepare(wl_limb *table, size_t size, mpz_srcptr prime);

/* Sets `out` to a number of at most size + 2 limbs that is congruent to `value`, which the table
 * serves, is not negative, and is not `out`. */
void wl_fold(mpz_ptr out, mpz_srcptr value, const wl_limb *table, size_t size);

#endif
