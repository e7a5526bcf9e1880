#include "clt/encoder.h"

bool wl_encoder_init(wl_encoder *encoder, const wl_key *key, wl_error *error) {
    const wl_slot_shape *shape = &key->shape;
    *encoder = (wl_encoder){.key = key, .multiplier = {.ntt = &key->ntt}};
    encoder->numerators = wl_alloc(2 * shape->value_limbs * WL_SLOT_BATCH, sizeof(wl_limb), error);
    encoder->factors =
        wl_alloc(WL_SLOT_BATCH * shape->prime_count * shape->factor_limbs, sizeof(wl_limb), error);
    encoder->scratch = wl_alloc(wl_slot_scratch_bytes(shape), 1, error);
    return encoder->numerators && encoder->factors && encoder->scratch;
}

void wl_encoder_clear(wl_encoder *encoder) {
    wl_multiplier_clear(&encoder->multiplier);
    wl_free(encoder->numerators);
    wl_free(encoder->factors);
    wl_free(encoder->scratch);
    *encoder = (wl_encoder){0};
}

size_t wl_encoder_bytes(wl_kernel kernel, const wl_params *params) {
    wl_slot_shape shape = wl_params_shape(params);
    return (params->slot_count + 3 * (size_t)WL_SLOT_BATCH) * shape.value_limbs * sizeof(wl_limb) +
           wl_slot_scratch_bytes(&shape) +
           wl_tree_cost_of(kernel, params->slot_count, wl_params_slot_bits(params)).scratch_bytes;
}

typedef struct {
    wl_encoder *encoder;
    wl_level level;
    size_t first, count;
} factor_source;

static const wl_limb *batch_factors(void *context, size_t index) {
    const factor_source *source = context;
    const wl_key *key = source->encoder->key;
    size_t stride = key->shape.prime_count * key->shape.factor_limbs;
    for (size_t i = 0; i < source->count; i++)
        wl_key_factors(key, source->encoder->factors + i * stride,
                       wl_level_at(source->level, index), source->first + i);
    return source->encoder->factors;
}

static void encode_by_primes(wl_encoder *encoder, wl_limb *values, wl_slot_batch batch,
                             const wl_recipe *recipe, size_t first) {
    const wl_key *key = encoder->key;
    size_t at = first * key->shape.prime_count * key->shape.prime_limbs;
    factor_source source = {encoder, recipe->level, first, batch.count};
    batch.moduli = key->primes + at;
    batch.weights = key->weights[recipe->weight] + at;
    batch.radix_squares = key->radix_squares + at;
    batch.factor_count = recipe->level.count;
    batch.factors = batch_factors;
    batch.context = &source;
    wl_slot_values(key->ntt.kernel, &key->shape, values, &batch, encoder->scratch);
}

static void encode_by_unit(wl_encoder *encoder, wl_limb *values, wl_slot_batch batch,
                           const wl_unit *unit, size_t first) {
    const wl_key *key = encoder->key;
    size_t limbs = key->shape.value_limbs;
    wl_limb *moduli = encoder->numerators + WL_SLOT_BATCH * limbs;
    mpz_t view;
    for (size_t i = 0; i < batch.count; i++)
        wl_limbs_set(moduli + i * limbs, limbs, wl_tree_slot_modulus(&key->tree, view, first + i));
    batch.moduli = moduli;
    batch.weights = unit->values + first * limbs;
    batch.numerator_bits = unit->numerator_bits;
    wl_slot_scale(key->ntt.kernel, &key->shape, values, &batch, encoder->scratch);
}

bool wl_encode_slots(wl_encoder *encoder, wl_limb *values, const wl_recipe *recipe, size_t first,
                     size_t end) {
    const wl_key *key = encoder->key;
    size_t limbs = key->shape.value_limbs, step = wl_slot_batch_size(key->ntt.kernel, &key->shape);
    mpz_t numerator;
    mpz_init2(numerator, 64 * (limbs + 8));
    bool fits = true;
    for (; first < end; first += step) {
        wl_slot_batch batch = {.count = wl_min(step, end - first),
                               .numerators = encoder->numerators};
        for (size_t i = 0; i < batch.count; i++) {
            recipe->numerator(recipe->context, numerator, first + i);
            wl_limbs_set(encoder->numerators + i * limbs, limbs, numerator);
            batch.numerator_bits = wl_max(batch.numerator_bits, mpz_sizeinbase(numerator, 2));
            batch.negative |= mpz_sgn(numerator) < 0 ? 1U << i : 0;
        }
        fits = batch.numerator_bits < key->params.modulus_bits;
        if (!fits)
            break;
        if (recipe->unit && batch.numerator_bits <= recipe->unit->numerator_bits)
            encode_by_unit(encoder, values + first * limbs, batch, recipe->unit, first);
        else
            encode_by_primes(encoder, values + first * limbs, batch, recipe, first);
    }
    wl_mpz_wipe(numerator, NULL);
    return fits;
}

bool wl_encode(wl_encoder *encoder, wl_limb *values, const wl_recipe *recipe) {
    if (!wl_encode_slots(encoder, values, recipe, 0, encoder->key->params.slot_count))
        return false;
    wl_tree_combine(&encoder->key->tree, &encoder->multiplier, values);
    return true;
}

void wl_add_noise(const wl_key *key, mpz_ptr value, size_t bits, size_t row, size_t slot,
                  mpz_ptr spare) {
    mpz_t g;
    wl_random_bits(&key->seed, spare, bits + 1, (wl_draw){WL_DRAW_NOISE, row, slot});
    bool negative = mpz_tstbit(spare, bits);
    mpz_clrbit(spare, bits);
    (negative ? mpz_submul : mpz_addmul)(value, spare, wl_key_plain_modulus(key, g, slot));
}

void wl_zero_test_multiplier(const wl_key *key, mpz_ptr out, size_t index, size_t slot) {
    mpz_t g;
    size_t bits = key->params.multiplier_bits;
    wl_random_exact_bits(&key->seed, out, bits, (wl_draw){WL_DRAW_ZERO_TEST, index, slot});
    if (mpz_divisible_p(out, wl_key_plain_modulus(key, g, slot)))
        mpz_combit(out, 0);
}
