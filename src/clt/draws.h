/* A key's random values in a batch of slots, and arithmetic modulo their g's.
 *
 * Each function takes slots [first, first + count), at most WL_SLOT_BATCH of them, and each array
 * holds one slot after another. A value depends on its purpose, row and slot alone. */
#ifndef WL_CLT_DRAWS_H
#define WL_CLT_DRAWS_H

#include "clt/key.h"

typedef struct {
    size_t first, count;
} wl_slots;

/* Room for a batch of plaintexts. Each takes wl_limbs_for(alpha) limbs of it. */
enum { WL_MAX_PLAIN_LIMBS = WL_LAMBDA_MAX / 64 };
typedef struct {
    wl_limb limbs[WL_SLOT_BATCH * WL_MAX_PLAIN_LIMBS];
} wl_plains;

/* 1/z_e modulo each prime of each slot, unreduced, in shape.factor_limbs each. */
void wl_draw_factors(const wl_key *key, wl_limb *factors, size_t element, wl_slots slots);

/* Values in [1, g), within 2^-128 of uniform. */
void wl_draw_plains(const wl_key *key, wl_plains *out, wl_purpose purpose, size_t row,
                    wl_slots slots);

/* Multiplies `product` by `factor`, modulo each g. */
void wl_multiply_plains(const wl_key *key, wl_plains *product, const wl_limb *factor,
                        wl_slots slots);

/* Adds r g to each of `values`, for r in (-2^bits, 2^bits), drawn by `row`. `spare` is scratch
 * space of wl_limbs_for(bits + 1) limbs a slot. */
void wl_add_noise(const wl_key *key, mpz_t *values, size_t bits, size_t row, wl_slots slots,
                  wl_limb *spare);

#endif
