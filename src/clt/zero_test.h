/* The zero test and extraction, which need only the leading bits of c * pzt / x0 mod 1. */
#ifndef WL_CLT_ZERO_TEST_H
#define WL_CLT_ZERO_TEST_H

#include "arith/modulus.h"
#include "base/hash.h"

enum { WL_MAX_MARGIN_BITS = 512, WL_EXTRACT_SLACK_BITS = 32 };

/* A fraction modulo 1, to 64 bits more than the margin nu. */
typedef struct {
    wl_limb limbs[WL_MAX_MARGIN_BITS / 64 + 1];
    size_t size, margin_bits;
} wl_reading;

/* The reading of 0, to which others are added. */
wl_reading wl_reading_zero(size_t margin_bits);

/* omega / x0 */
wl_reading wl_reading_of(const wl_modulus *x0, wl_multiplier *multiplier, mpz_srcptr omega,
                         size_t margin_bits);

/* Whether it is within 2^-nu of an integer. */
bool wl_reading_is_zero(const wl_reading *reading);
/* Whether they are as close as two encodings of one value are. */
bool wl_readings_agree(const wl_reading *a, const wl_reading *b);

/* Extraction keeps nu - 32 bits, and so cuts [0, 1) into cells. The rounding, 0 or 1 half cells,
 * moves this reading a quarter of a cell or more from a boundary. With it, every reading that
 * agrees with this one lands in the same cell. */
unsigned wl_reading_rounding(const wl_reading *reading);

/* Hashes the number of the cell, as a little-endian field of ceil((nu - 32) / 8) bytes. */
void wl_reading_hash(wl_hash *hash, const wl_reading *reading, unsigned rounding);

#endif
