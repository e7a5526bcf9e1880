/* Encoding with the secret key. Nothing here works modulo x0. */
#ifndef WL_CLT_ENCODER_H
#define WL_CLT_ENCODER_H

#include "clt/key.h"

/* The slots' values for the numerator 1, at one weight and level. Where many encodings share those,
 * each is one product with this, modulo p, and needs no work for each small prime. */
typedef struct {
    wl_limb *values;
    size_t numerator_bits; /* a bound on the numerators that it serves */
} wl_unit;

/* Clear it even if this fails. Clearing {0} is allowed. */
bool wl_unit_init(wl_unit *unit, const wl_key *key, wl_weight weight, wl_level level,
                  size_t numerator_bits, unsigned threads, wl_error *error);
void wl_unit_clear(wl_unit *unit);

/* The number that is, in each slot, numerator * weight / (the z's of `level`). */
typedef struct {
    wl_weight weight;
    wl_level level;
    /* Gives a number of either sign, below 2^(eta - 1) in magnitude. */
    void (*numerator)(void *context, mpz_ptr out, size_t slot);
    void *context;
    const wl_unit *unit; /* of this weight and level; NULL, or a cleared one, is only slower */
} wl_recipe;

/* One thread's memory. Any number of encoders can share a key. */
typedef struct {
    const wl_key *key;
    wl_multiplier multiplier;
    wl_limb *numerators; /* of a batch, and then room for its moduli */
    wl_limb *factors;
    void *scratch;
} wl_encoder;

/* Clear it even if this fails. Clearing {0} is allowed. */
bool wl_encoder_init(wl_encoder *encoder, const wl_key *key, wl_error *error);
void wl_encoder_clear(wl_encoder *encoder);
/* With the values of one encoding. */
size_t wl_encoder_bytes(wl_kernel kernel, const wl_params *params);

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

/* Adds r g to `value`, for r in (-2^bits, 2^bits), drawn by `row`. `spare` is scratch space. */
void wl_add_noise(const wl_key *key, mpz_ptr value, size_t bits, size_t row, size_t slot,
                  mpz_ptr spare);

/* The h of zero-test parameter `index`: beta bits long, and not a multiple of g. */
void wl_zero_test_multiplier(const wl_key *key, mpz_ptr out, size_t index, size_t slot);

#endif
