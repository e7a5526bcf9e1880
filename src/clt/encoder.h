/* Encoding with the secret key. Nothing here works modulo x0. */
#ifndef WL_CLT_ENCODER_H
#define WL_CLT_ENCODER_H

#include "clt/draws.h"

/* The slots' values for the numerator 1, at one weight and level. Where many encodings share those,
 * each is one product with this, modulo p, and needs no work for each small prime. */
typedef struct {
    wl_limb *values;
    size_t numerator_bits; /* a bound on the numerators that it serves */
} wl_unit;

/* Clear it even if this fails. Clearing {0} is allowed. */
WL_CHECKED bool wl_unit_init(wl_unit *unit, const wl_key *key, wl_weight weight, wl_level level,
                             size_t numerator_bits, unsigned threads, wl_error *error);
/* Frees what it holds. */
void wl_unit_clear(wl_unit *unit);

/* The number that is, in each slot, numerator * weight / (the z's of `level`). */
typedef struct {
    wl_weight weight;
    wl_level level;
    /* Gives each of a batch of slots a number of either sign, below 2^(eta - 1) in magnitude. */
    void (*numerators)(void *context, mpz_t *out, wl_slots slots);
    void *context;
    const wl_unit *unit; /* of this weight and level; NULL, or a cleared one, is only slower */
} wl_recipe;

/* One thread's memory. Any number of encoders can share a key. */
typedef struct {
    const wl_key *key;
    wl_multiplier multiplier;
    wl_registers registers;
    wl_slots slots;           /* the registers' batch */
    mpz_t *integers;          /* a batch's numerators, as a recipe gives them */
    wl_numerators numerators; /* the same for the kernel, and then room for the batch's moduli */
    wl_limb *factors;
} wl_encoder;

/* With at least so many registers. Clear it even if this fails. Clearing {0} is allowed. */
WL_CHECKED bool wl_encoder_init(wl_encoder *encoder, const wl_key *key, size_t registers,
                                wl_error *error);
/* Frees what it holds. */
void wl_encoder_clear(wl_encoder *encoder);
/* Its memory, without the values of any encoding. */
size_t wl_encoder_bytes(wl_kernel kernel, const wl_params *params, size_t registers);

/* The limbs that an encoding takes while it is made: a value for each slot. */
static inline size_t wl_values_limbs(const wl_key *key) {
    return key->params.slot_count * key->shape.value_limbs;
}

/* Leaves the encoding, in [0, x0), in the first key->row_limbs of `values`. False, with
 * nothing of use in `values`, if a numerator has eta bits or more. */
bool wl_encode(wl_encoder *encoder, wl_limb *values, const wl_recipe *recipe);

/* Its first half, for slots [first, end). wl_tree_combine is the second. */
bool wl_encode_slots(wl_encoder *encoder, wl_limb *values, const wl_recipe *recipe, size_t first,
                     size_t end);

/* The steps of that, for a caller who shares products between encodings. */

/* Begins a batch, with a weight in register 0. */
void wl_encoder_start(wl_encoder *encoder, wl_weight weight, wl_slots slots, size_t numerator_bits);
/* Sets a register to 1 over the z's of a level, which is not empty. */
void wl_encoder_load(wl_encoder *encoder, size_t out, wl_level level);
/* Fills `numerators` from the first `count` of `integers`. False if one has eta bits or more. */
bool wl_encoder_take(wl_encoder *encoder, size_t count);

/* The h's of zero-test parameter `index`: beta bits long, and not multiples of g. */
void wl_zero_test_multipliers(const wl_key *key, mpz_t *out, size_t index, wl_slots slots);

#endif
