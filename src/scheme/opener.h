/* The way back: from a cover's product c* to message bits, or to the kem's reading.
 * With pzt/x0 and c* pzt/x0 in fixed point, a bit takes a few linear passes over its two rows. */
#ifndef WL_SCHEME_OPENER_H
#define WL_SCHEME_OPENER_H

#include "clt/zero_test.h"
#include "scheme/header.h"

typedef struct {
    wl_reading reading; /* of c*, under kem */
    size_t row_limbs;
    wl_limb *bit_fraction, *selector_fraction;
} wl_opener;

/* Clear it even if this fails. Clearing {0} is allowed. */
WL_CHECKED bool wl_opener_init(wl_opener *opener, const wl_header *header, const wl_modulus *x0,
                               wl_multiplier *multiplier, mpz_srcptr pzt, mpz_srcptr product,
                               wl_error *error);
/* Frees what it holds. */
void wl_opener_clear(wl_opener *opener);

/* Adds a row's term of d - c* e to `sum`, which starts from wl_reading_zero. After both of a bit's
 * rows, the bit is wl_reading_is_zero(sum). */
void wl_opener_add(const wl_opener *opener, wl_reading *sum, wl_part part, const wl_limb *row);

#endif
