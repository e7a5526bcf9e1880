/* The work on whole rows, timed on random numbers. */
#include "cluster/plan/calibrate.h"

#include <math.h>
#include <string.h>

#include "arith/tree.h"
#include "clt/zero_test.h"

enum { SAMPLE_LIMBS = 280000, SAMPLE_RUN = 8, REPEATS = 5 };
/* Long enough for a product to outgrow the caches, as that of a large lock does. */
enum { SAMPLE_MODULUS_LIMBS = 1200000 };

static const wl_seed SEED = {{0}};

static void sample_modulus(const void *context, mpz_ptr modulus, size_t slot) {
    const wl_tree *tree = context;
    wl_random_exact_bits(&SEED, modulus, tree->slot_bits, (wl_draw){WL_DRAW_SAMPLE, 0, slot});
}

static bool ignore_remainders(void *context, unsigned thread, size_t first, size_t count,
                              mpz_t *remainders, wl_error *error) {
    (void)context;
    (void)thread;
    (void)first;
    (void)count;
    (void)remainders;
    (void)error;
    return true;
}

static void fill_values(const wl_tree *tree, wl_limb *values) {
    size_t limbs = SAMPLE_RUN * tree->slot_count * tree->value_limbs;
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
    wl_tree_combine(tree, multiplier, values, SAMPLE_RUN);
    wl_lap(&costs->tree_kept, &start);
    wl_hash_init(&hash, "");
    wl_hash_bytes(&hash, values, limbs * sizeof *values);
    wl_hash_final(&hash, digest.bytes);
    wl_lap(&costs->hash, &start);
    wl_fraction_add_product(reading.limbs, reading.size, values,
                            limbs - wl_min(limbs, reading.size), values);
    wl_lap(&costs->pass, &start);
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
    wl_lap(&costs->build, &start);
    wl_tree_combine(tree, &multiplier, values, 1);
    wl_lap(&costs->tree_plain, &start);
    bool ok = wl_tree_descend(tree, &x0, wl_view(view, values, tree->nodes[0].limbs), 0,
                              tree->slot_count, 1, ignore_remainders, NULL, error);
    wl_lap(&costs->descend, &start);
    ok = ok && wl_tree_keep(tree, 0, 1, error);
    fill_values(tree, values);
    start = wl_now();
    wl_tree_combine(tree, &multiplier, values, WL_SAMPLE_PAIRED_RUN);
    wl_lap(&costs->tree_paired, &start);
    ok = ok && wl_tree_keep(tree, SIZE_MAX, 1, error);
    wl_lap(&costs->keep, &start);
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
    wl_limb *values = wl_alloc(SAMPLE_RUN * slots * tree.value_limbs, sizeof *values, error);
    ok = ok && values && time_tree(costs, &tree, values, params->margin_bits, error);
    wl_free(values);
    wl_tree_clear(&tree);
    wl_ntt_clear(&ntt);

    double limbs = (double)wl_params_row_limbs(params), sample = (double)wl_limbs_for(slots * bits);
    double work =
        (1 + wl_tree_cost_of(kernel, params->slot_count, wl_params_slot_bits(params)).work) /
        (1 + wl_tree_cost_of(kernel, slots, bits).work);
    costs->tree_kept *= work / SAMPLE_RUN;
    costs->tree_paired *= work / WL_SAMPLE_PAIRED_RUN;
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
        wl_lap(&costs->product, &start);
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
           4 * wl_multiply_bytes(kernel, 2 * limbs, 1) > wl_memory_available(1))
        limbs /= 2;
    wl_ntt ntt;
    bool ok = wl_ntt_init(&ntt, kernel, wl_modulus_product_limbs(limbs), error);
    if (ok)
        time_product(costs, &ntt, limbs);
    wl_ntt_clear(&ntt);
    costs->product *= product_work(kernel, row_limbs) / product_work(kernel, limbs);
    return ok;
}

bool wl_calibrate(wl_unit_costs *costs, wl_kernel kernel, const wl_header *header,
                  const wl_instance *instance, wl_error *error) {
    *costs = (wl_unit_costs){0};
    return wl_calibrate_slots(costs, kernel, header, instance, error) &&
           sample_tree(costs, kernel, &header->params, error) &&
           sample_product(costs, kernel, &header->params, error);
}
