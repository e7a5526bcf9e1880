#include "base/parallel.h"
#include "clt/encoder.h"

enum { SLOTS_AT_ONCE = 4 * WL_SLOT_BATCH };

static void power_of_two(void *exponent, mpz_t *out, wl_slots slots) {
    for (size_t i = 0; i < slots.count; i++) {
        mpz_set_ui(out[i], 0);
        mpz_setbit(out[i], *(const size_t *)exponent);
    }
}

typedef struct {
    const wl_key *key;
    wl_limb *values;
    wl_recipe recipe;
} filling;

static bool fill_slots(void *context, unsigned thread, size_t index, wl_error *error) {
    (void)thread;
    const filling *run = context;
    const wl_key *key = run->key;
    size_t first = index * SLOTS_AT_ONCE, limbs = key->shape.value_limbs;
    size_t end = wl_min(first + SLOTS_AT_ONCE, key->params.slot_count);
    wl_encoder encoder;
    bool ok = wl_encoder_init(&encoder, key, 0, error) &&
              (wl_encode_slots(&encoder, run->values, &run->recipe, first, end) ||
               wl_fail(error, WITLOCK_SYSTEM, "a numerator does not fit its slot"));
    mpz_t reduced, value, modulus;
    mpz_init(reduced);
    for (size_t slot = first; ok && slot < end; slot++) {
        mpz_mod(reduced, wl_view(value, run->values + slot * limbs, limbs),
                wl_tree_slot_modulus(&key->tree, modulus, slot));
        wl_limbs_set(run->values + slot * limbs, limbs, reduced);
    }
    wl_mpz_wipe(reduced, NULL);
    wl_encoder_clear(&encoder);
    return ok;
}

bool wl_unit_init(wl_unit *unit, const wl_key *key, wl_weight weight, wl_level level,
                  size_t numerator_bits, unsigned threads, wl_error *error) {
    size_t shift = wl_slot_scale_shift(key->ntt.kernel, &key->shape, numerator_bits);
    *unit = (wl_unit){wl_alloc(wl_values_limbs(key), sizeof(wl_limb), error), numerator_bits};
    filling run = {key, unit->values, {weight, level, power_of_two, &shift, NULL}};
    return unit->values && wl_parallel(wl_ceil_div(key->params.slot_count, SLOTS_AT_ONCE), threads,
                                       fill_slots, &run, error);
}

void wl_unit_clear(wl_unit *unit) {
    wl_free(unit->values);
    *unit = (wl_unit){0};
}
