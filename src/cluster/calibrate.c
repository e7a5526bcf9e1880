#include "cluster/calibrate.h"

#include <math.h>
#include <string.h>

#include "base/hash.h"
#include "base/system.h"
#include "clt/encoder.h"
#include "clt/zero_test.h"

enum { SAMPLE_SLOT_BITS = 16000, SAMPLE_LIMBS = 140000, SAMPLE_LEVEL = 16, REPEATS = 5 };
/* Long enough for a product to outgrow the caches, as that of a large lock does. */
enum { SAMPLE_MODULUS_LIMBS = 1200000 };

static const wl_seed SEED = {{0}};

/* Keeps the least of the times since `*start`, which other work on the machine cannot inflate. */
static void lap(double *least, double *start) {
    double now = wl_now();
    *least = *least > 0 ? fmin(*least, now - *start) : now - *start;
    *start = now;
}

static void sample_numerator(void *bits, mpz_ptr out, size_t slot) {
    mpz_set_ui(out, slot);
    mpz_setbit(out, *(const size_t *)bits);
}

/* `units` has one for short numerators and one for long ones. */
static void time_slots(wl_unit_costs *costs, wl_encoder *encoder, const wl_unit *units,
                       wl_limb *values, mpz_t *numbers) {
    const wl_key *key = encoder->key;
    size_t slots = key->params.slot_count, short_bits = units[0].numerator_bits - 1;
    size_t long_bits = units[1].numerator_bits - 1;
    wl_recipe recipe = {WL_WEIGHT_PLAIN, {0}, sample_numerator, &short_bits, NULL};
    mpz_t g;
    double start = wl_now();
    wl_encode_slots(encoder, values, &recipe, 0, slots);
    lap(&costs->set_slots, &start);
    recipe.level = key->top;
    wl_encode_slots(encoder, values, &recipe, 0, slots);
    lap(&costs->factor, &start);
    recipe = (wl_recipe){WL_WEIGHT_TOP, {0}, sample_numerator, &short_bits, &units[0]};
    wl_encode_slots(encoder, values, &recipe, 0, slots);
    lap(&costs->selector_slots, &start);
    recipe = (wl_recipe){WL_WEIGHT_TOP, {0}, sample_numerator, &long_bits, &units[1]};
    wl_encode_slots(encoder, values, &recipe, 0, slots);
    lap(&costs->bit_slots, &start);
    for (size_t slot = 0; slot < slots; slot++) {
        for (size_t i = 0; i < key->shape.prime_count; i++)
            mpz_set_ui(numbers[i], 1);
        wl_key_apply_level(key, numbers, key->top, slot, encoder->factors);
    }
    lap(&costs->plain_factor, &start);
    for (size_t slot = 0; slot < slots; slot++)
        wl_random_nonzero(&SEED, numbers[0], wl_key_plain_modulus(key, g, slot),
                          (wl_draw){WL_DRAW_SAMPLE, 0, slot});
    lap(&costs->draw, &start);
    for (size_t slot = 0; slot < slots; slot++)
        wl_add_noise(key, numbers[0], long_bits, 0, slot, numbers[1]);
    lap(&costs->flood, &start);
}

/* A key of one batch of slots, with primes of the real length, and perhaps fewer of them. */
static bool sample_slots(wl_unit_costs *costs, wl_kernel kernel, const wl_params *params,
                         wl_error *error) {
    wl_slot_shape shape = wl_params_shape(params);
    wl_params small = *params;
    small.slot_count = wl_min(params->slot_count, WL_SLOT_BATCH);
    size_t room = shape.prime_bits > 1000 ? 1 : SAMPLE_SLOT_BITS / shape.prime_bits;
    if (shape.prime_count > room)
        small.modulus_bits = room * shape.prime_bits;
    wl_key key;
    wl_encoder encoder = {0};
    bool ok = wl_key_init(&key, kernel, &small, &SEED, (wl_level){NULL, SAMPLE_LEVEL}, error);
    double start = wl_now();
    ok = ok && wl_key_find_primes(&key, 0, key.prime_total, error);
    lap(&costs->primes, &start);
    if (ok) {
        wl_key_place_primes(&key, 1);
        wl_key_build_part(&key, 0, 0);
        wl_key_build_top(&key, 0, 1);
    }
    start = wl_now();
    ok = ok && wl_key_derive(&key, 0, small.slot_count, 1, NULL, NULL, error);
    lap(&costs->weights, &start);
    size_t count = key.shape.prime_count + 1;
    wl_limb *values = wl_alloc(wl_values_limbs(&key), sizeof *values, error);
    mpz_t *numbers = wl_integers_new(count, error);
    ok = ok && values && numbers && wl_encoder_init(&encoder, &key, error);
    wl_unit units[2] = {{0}};
    for (size_t i = 0; ok && i < 2; i++)
        ok = wl_unit_init(&units[i], &key, WL_WEIGHT_TOP, (wl_level){0},
                          i ? wl_params_numerator_bits(&small) : wl_params_set_bits(&small), 1,
                          error);
    for (int repeat = 0; ok && repeat < 4 * REPEATS; repeat++)
        time_slots(costs, &encoder, units, values, numbers);
    wl_unit_clear(&units[0]);
    wl_unit_clear(&units[1]);
    wl_encoder_clear(&encoder);
    wl_integers_free(numbers, count);
    wl_free(values);
    wl_key_clear(&key);

    double slots = (double)params->slot_count / (double)small.slot_count;
    double longer = (double)params->modulus_bits / (double)small.modulus_bits,
           primes = slots * longer;
    costs->weights = fmax(0, costs->weights - costs->plain_factor) * primes;
    costs->factor = fmax(0, costs->factor - costs->set_slots) * primes / SAMPLE_LEVEL;
    costs->plain_factor *= primes / SAMPLE_LEVEL;
    costs->primes *= primes;
    costs->set_slots *= primes * pow(longer, 0.7);
    costs->selector_slots *= primes;
    costs->bit_slots *= primes * longer;
    costs->draw *= slots;
    costs->flood *= primes;
    return ok;
}

static void sample_modulus(const void *context, mpz_ptr modulus, size_t slot) {
    const wl_tree *tree = context;
    wl_random_exact_bits(&SEED, modulus, tree->slot_bits, (wl_draw){WL_DRAW_SAMPLE, 0, slot});
}

static bool ignore_remainder(void *context, size_t slot, mpz_srcptr remainder, wl_error *error) {
    (void)context;
    (void)slot;
    (void)remainder;
    (void)error;
    return true;
}

static void fill_values(const wl_tree *tree, wl_limb *values) {
    size_t limbs = tree->slot_count * tree->value_limbs;
    memset(values, 0x5A, limbs * sizeof *values);
    for (size_t at = tree->value_limbs; at <= limbs; at += tree->value_limbs)
        values[at - 1] = values[at - 2] = 0;
}

static void time_row(wl_unit_costs *costs, const wl_tree *tree, wl_multiplier *multiplier,
                     wl_limb *values, size_t margin_bits) {
    size_t limbs = tree->nodes[0].limbs;
    wl_reading reading = wl_reading_zero(margin_bits);
    wl_hash hash;
    wl_digest digest;
    fill_values(tree, values);
    double start = wl_now();
    wl_tree_combine(tree, multiplier, values);
    lap(&costs->tree_kept, &start);
    wl_hash_init(&hash, "");
    wl_hash_bytes(&hash, values, limbs * sizeof *values);
    wl_hash_final(&hash, digest.bytes);
    lap(&costs->hash, &start);
    wl_fraction_add_product(reading.limbs, reading.size, values,
                            limbs - wl_min(limbs, reading.size), values);
    lap(&costs->pass, &start);
}

static bool time_tree(wl_unit_costs *costs, wl_tree *tree, wl_limb *values, size_t margin_bits,
                      wl_error *error) {
    wl_multiplier multiplier = {.ntt = tree->ntt};
    wl_modulus x0;
    wl_modulus_init(&x0);
    mpz_t view;
    fill_values(tree, values);
    double start = wl_now();
    wl_tree_build_part(tree, 0, 0, sample_modulus, tree);
    wl_modulus_set(&x0, &multiplier, wl_tree_modulus(tree, view, 0));
    lap(&costs->build, &start);
    wl_tree_combine(tree, &multiplier, values);
    lap(&costs->tree_plain, &start);
    bool ok = wl_tree_descend(tree, &x0, wl_view(view, values, tree->nodes[0].limbs), 0,
                              tree->slot_count, 1, ignore_remainder, NULL, error);
    lap(&costs->descend, &start);
    ok = ok && wl_tree_keep(tree, SIZE_MAX, 1, error);
    lap(&costs->keep, &start);
    for (int repeat = 0; ok && repeat < REPEATS && wl_now() < start + 0.5; repeat++)
        time_row(costs, tree, &multiplier, values, margin_bits);
    wl_modulus_clear(&x0);
    wl_multiplier_clear(&multiplier);
    return ok;
}

/* A tree over random moduli, as large as the real one or as SAMPLE_LIMBS allows. */
static bool sample_tree(wl_unit_costs *costs, wl_kernel kernel, const wl_params *params,
                        wl_error *error) {
    size_t bits = wl_min(wl_params_slot_bits(params), 16 * (size_t)SAMPLE_LIMBS);
    size_t slots = wl_min(params->slot_count, 64 * (size_t)SAMPLE_LIMBS / bits);
    wl_ntt ntt;
    wl_tree tree = {0};
    bool ok =
        wl_ntt_init(&ntt, kernel, wl_modulus_product_limbs(wl_limbs_for(slots * bits)), error) &&
        wl_tree_init(&tree, &ntt, slots, bits, error);
    wl_limb *values = wl_alloc(slots * tree.value_limbs, sizeof *values, error);
    ok = ok && values && time_tree(costs, &tree, values, params->margin_bits, error);
    wl_free(values);
    wl_tree_clear(&tree);
    wl_ntt_clear(&ntt);

    double limbs = (double)wl_params_row_limbs(params), sample = (double)wl_limbs_for(slots * bits);
    double work =
        (1 + wl_tree_cost_of(kernel, params->slot_count, wl_params_slot_bits(params)).work) /
        (1 + wl_tree_cost_of(kernel, slots, bits).work);
    costs->tree_kept *= work;
    costs->tree_plain *= work;
    costs->build *= work;
    costs->descend *= work;
    costs->keep *= work;
    costs->hash *= limbs / sample;
    costs->pass *= limbs / sample;
    return ok;
}

/* How the time of a product of two numbers of `limbs` limbs grows. */
static double product_work(wl_kernel kernel, size_t limbs) {
    unsigned fields = kernel == WL_KERNEL_GMP ? 1 : wl_ntt_shape_for(2 * limbs, limbs).field_count;
    return fields * (double)limbs * log((double)limbs + 1);
}

/* The whole reduction is timed, since its copies and page faults count too. */
static void time_product(wl_unit_costs *costs, const wl_ntt *ntt, size_t limbs) {
    wl_multiplier multiplier = {.ntt = ntt};
    wl_modulus x0;
    wl_modulus_init(&x0);
    mpz_t factor, product;
    mpz_inits(factor, product, NULL);
    wl_random_exact_bits(&SEED, factor, 64 * limbs, (wl_draw){WL_DRAW_SAMPLE, 0, 0});
    wl_modulus_set(&x0, &multiplier, factor);
    wl_random_bits(&SEED, factor, 64 * limbs - 1, (wl_draw){WL_DRAW_SAMPLE, 0, 1});
    mpz_set(product, factor);
    double start = wl_now(), end = start + 0.3;
    for (int repeat = 0; repeat < 2 || (repeat < REPEATS && start < end); repeat++) {
        wl_modulus_multiply(&x0, &multiplier, product, product, factor);
        lap(&costs->product, &start);
    }
    mpz_clears(factor, product, NULL);
    wl_modulus_clear(&x0);
    wl_multiplier_clear(&multiplier);
}

/* A modulus as long as x0, or as SAMPLE_MODULUS_LIMBS and the free memory allow. */
static bool sample_product(wl_unit_costs *costs, wl_kernel kernel, const wl_params *params,
                           wl_error *error) {
    size_t row_limbs = wl_params_row_limbs(params), limbs = wl_min(row_limbs, SAMPLE_MODULUS_LIMBS);
    while (limbs > SAMPLE_LIMBS &&
           4 * wl_multiply_bytes(kernel, 2 * limbs) > wl_memory_available(1))
        limbs /= 2;
    wl_ntt ntt;
    bool ok = wl_ntt_init(&ntt, kernel, wl_modulus_product_limbs(limbs), error);
    if (ok)
        time_product(costs, &ntt, limbs);
    wl_ntt_clear(&ntt);
    costs->product *= product_work(kernel, row_limbs) / product_work(kernel, limbs);
    return ok;
}

bool wl_calibrate(wl_unit_costs *costs, wl_kernel kernel, const wl_params *params,
                  wl_error *error) {
    *costs = (wl_unit_costs){0};
    return sample_slots(costs, kernel, params, error) &&
           sample_tree(costs, kernel, params, error) &&
           sample_product(costs, kernel, params, error);
}
