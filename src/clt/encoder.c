#include "clt/encoder.h"

enum { WEIGHTED, LEVEL };

static size_t factor_limbs_of(const wl_slot_shape *shape) {
    return WL_SLOT_BATCH * shape->prime_count * shape->factor_limbs;
}

bool wl_encoder_init(wl_encoder *encoder, const wl_key *key, size_t registers, wl_error *error) {
    const wl_slot_shape *shape = &key->shape;
    *encoder = (wl_encoder){.key = key,
                            .multiplier = {.ntt = &key->ntt},
                            .integers = wl_integers_new(WL_SLOT_BATCH, error),
                            .numerators.magnitudes = wl_alloc(
                                2 * shape->value_limbs * WL_SLOT_BATCH, sizeof(wl_limb), error),
                            .factors = wl_alloc(factor_limbs_of(shape), sizeof(wl_limb), error)};
    return encoder->integers && encoder->numerators.magnitudes && encoder->factors &&
           wl_registers_init(&encoder->registers, key->ntt.kernel, shape,
                             wl_max(registers, LEVEL + 1), error);
}

void wl_encoder_clear(wl_encoder *encoder) {
    wl_multiplier_clear(&encoder->multiplier);
    wl_registers_clear(&encoder->registers);
    wl_integers_free(encoder->integers, WL_SLOT_BATCH);
    wl_free(encoder->numerators.magnitudes);
    wl_free(encoder->factors);
    *encoder = (wl_encoder){0};
}

size_t wl_encoder_bytes(wl_kernel kernel, const wl_params *params, size_t registers) {
    wl_slot_shape shape = wl_params_shape(params);
    return (3 * (size_t)WL_SLOT_BATCH * shape.value_limbs + factor_limbs_of(&shape)) *
               sizeof(wl_limb) +
           wl_registers_bytes(&shape, wl_max(registers, LEVEL + 1)) +
           wl_tree_cost_of(kernel, params->slot_count, wl_params_slot_bits(params)).scratch_bytes;
}

bool wl_encoder_take(wl_encoder *encoder, size_t count) {
    wl_numerators *numerators = &encoder->numerators;
    size_t limbs = encoder->key->shape.value_limbs;
    numerators->bits = 0;
    numerators->negative = 0;
    for (size_t i = 0; i < count; i++) {
        mpz_srcptr numerator = encoder->integers[i];
        size_t size = mpz_size(numerator);
        wl_limbs_set(numerators->magnitudes + i * limbs, limbs, numerator);
        if (size)
            numerators->bits = wl_max(
                numerators->bits,
                64 * (size - 1) + wl_bit_length(mpz_getlimbn(numerator, (mp_size_t)size - 1)));
        numerators->negative |= (uint32_t)(mpz_sgn(numerator) < 0) << i;
    }
    return numerators->bits < encoder->key->params.modulus_bits;
}

void wl_encoder_start(wl_encoder *encoder, wl_weight weight, wl_slots slots,
                      size_t numerator_bits) {
    const wl_key *key = encoder->key;
    size_t at = slots.first * key->shape.prime_count * key->shape.prime_limbs;
    encoder->slots = slots;
    wl_registers_start(&encoder->registers, slots.count, numerator_bits, key->primes + at,
                       key->weights[weight] + at, key->radix_squares + at);
}

typedef struct {
    wl_encoder *encoder;
    wl_level level;
} level_source;

static const wl_limb *factors_of(void *context, size_t index) {
    const level_source *source = context;
    wl_encoder *encoder = source->encoder;
    wl_draw_factors(encoder->key, encoder->factors, wl_level_at(source->level, index),
                    encoder->slots);
    return encoder->factors;
}

void wl_encoder_load(wl_encoder *encoder, size_t out, wl_level level) {
    level_source source = {encoder, level};
    encoder->registers.ops->load(&encoder->registers, out, level.count, factors_of, &source);
}

static void encode_by_primes(wl_encoder *encoder, wl_limb *values, const wl_recipe *recipe,
                             wl_slots slots) {
    wl_registers *registers = &encoder->registers;
    wl_encoder_start(encoder, recipe->weight, slots, encoder->numerators.bits);
    if (recipe->level.count) {
        wl_encoder_load(encoder, LEVEL, recipe->level);
        registers->ops->multiply(registers, WEIGHTED, WEIGHTED, LEVEL);
    }
    registers->ops->finish(registers, values, WEIGHTED, &encoder->numerators);
}

static void encode_by_unit(wl_encoder *encoder, wl_limb *values, const wl_unit *unit,
                           wl_slots slots) {
    const wl_key *key = encoder->key;
    size_t limbs = key->shape.value_limbs;
    wl_limb *moduli = encoder->numerators.magnitudes + WL_SLOT_BATCH * limbs;
    mpz_t view;
    for (size_t i = 0; i < slots.count; i++)
        wl_limbs_set(moduli + i * limbs, limbs,
                     key->shape.prime_count == 1
                         ? wl_key_prime(key, view, slots.first + i, 0)
                         : wl_tree_slot_modulus(&key->tree, view, slots.first + i));
    encoder->numerators.bits = unit->numerator_bits;
    encoder->registers.ops->scale(&encoder->registers, values, slots.count, moduli,
                                  unit->values + slots.first * limbs, &encoder->numerators);
}

bool wl_encode_slots(wl_encoder *encoder, wl_limb *values, const wl_recipe *recipe, size_t first,
                     size_t end) {
    for (; first < end; first += WL_SLOT_BATCH) {
        wl_slots slots = {first, wl_min(WL_SLOT_BATCH, end - first)};
        wl_limb *out = values + first * encoder->key->shape.value_limbs;
        recipe->numerators(recipe->context, encoder->integers, slots);
        if (!wl_encoder_take(encoder, slots.count))
            return false;
        if (recipe->unit && recipe->unit->values &&
            encoder->numerators.bits <= recipe->unit->numerator_bits)
            encode_by_unit(encoder, out, recipe->unit, slots);
        else
            encode_by_primes(encoder, out, recipe, slots);
    }
    return true;
}

bool wl_encode(wl_encoder *encoder, wl_limb *values, const wl_recipe *recipe) {
    if (!wl_encode_slots(encoder, values, recipe, 0, encoder->key->params.slot_count))
        return false;
    wl_tree_combine(&encoder->key->tree, &encoder->multiplier, values, 1);
    return true;
}

void wl_zero_test_multipliers(const wl_key *key, mpz_t *out, size_t index, wl_slots slots) {
    mpz_t g;
    for (size_t i = 0, slot = slots.first; i < slots.count; i++, slot++) {
        wl_random_exact_bits(&key->seed, out[i], key->params.multiplier_bits,
                             (wl_draw){WL_DRAW_ZERO_TEST, index, slot});
        if (mpz_divisible_p(out[i], wl_key_plain_modulus(key, g, slot)))
            mpz_combit(out[i], 0);
    }
}
