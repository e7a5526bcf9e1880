/* The sample is a small lock: one batch of slots, with primes of the real length, and the first of
 * the real rows. */
#include <math.h>

#include "cluster/plan/calibrate.h"
#include "scheme/checksum.h"
#include "scheme/maker.h"

enum { SAMPLE_SLOT_BITS = 16000, SAMPLE_ELEMENTS = 64, REPEATS = 5 };
/* The rows' elements, times the primes of a slot. */
enum { SAMPLE_FACTORS = 40000 };
/* The primes that are timed, in bits^3 each. That is two batches of 128 at 1,250 bits. */
static const double SAMPLE_PRIME_WORK = 5e11;

static const wl_seed SEED = {{0}};
static const uint8_t MESSAGE[1] = {0x5A};

typedef struct {
    wl_lock lock;
    wl_row_maker maker;
    wl_checker checker;
    wl_limb *values, *weights;
    mpz_t *integers; /* one for each prime */
    /* Beside the costs: SAMPLE_ELEMENTS more z's in GMP and in the kernel, and as many more a's. */
    double plain_levels, levels, values_of_elements, check_of_bits;
} sample;

static void make_sets(sample *s, size_t run) {
    size_t rows[WL_LONGEST_RUN], end = wl_part_start(&s->lock.header, WL_PART_SELECTORS);
    for (size_t first = WL_PART_SETS; first < end; first += run) {
        for (size_t i = 0; i < run; i++)
            rows[i] = first + i;
        wl_make_slots(&s->maker, s->values, rows, wl_min(run, end - first));
    }
}

static void time_elements(sample *s, wl_slots slots) {
    wl_level level = {NULL, SAMPLE_ELEMENTS};
    wl_plains plains;
    wl_residues_start(&s->checker.residues, slots);
    double start = wl_now();
    wl_residues_of_level(&s->checker.residues, s->integers, level);
    wl_lap(&s->plain_levels, &start);
    wl_encoder_start(&s->maker.encoder, WL_WEIGHT_PLAIN, slots, 1);
    wl_encoder_load(&s->maker.encoder, 1, level);
    wl_lap(&s->levels, &start);
    wl_lock_element_product(&s->lock, &plains, level, slots);
    wl_lap(&s->values_of_elements, &start);
}

static void time_rows(wl_unit_costs *costs, sample *s, wl_slots slots) {
    const wl_header *header = &s->lock.header;
    size_t selector = wl_part_start(header, WL_PART_SELECTORS),
           bit = wl_part_start(header, WL_PART_BITS);
    double start = wl_now();
    make_sets(s, WL_LONGEST_RUN);
    wl_lap(&costs->sets_in_runs, &start);
    make_sets(s, 1);
    wl_lap(&costs->sets_alone, &start);
    /* It finds a mismatch, but only once it has done all its work. */
    wl_ignore(wl_checker_verify(&s->checker, slots, s->integers, NULL));
    wl_lap(&costs->check, &start);
    if (bit == selector)
        return;
    wl_make_slots(&s->maker, s->values, &selector, 1);
    wl_lap(&costs->selector, &start);
    wl_make_slots(&s->maker, s->values, &bit, 1);
    wl_lap(&costs->bit, &start);
    wl_row_numerators(&s->maker.definer, s->integers, selector, slots);
    wl_row_numerators(&s->maker.definer, s->integers, bit, slots);
    wl_lap(&s->check_of_bits, &start);
}

static bool time_key(wl_unit_costs *costs, wl_key *key, wl_error *error) {
    double start = wl_now();
    for (size_t first = 0; first < key->prime_total; first += WL_PRIMES_AT_ONCE)
        if (!wl_key_find_primes(key, first, wl_min(WL_PRIMES_AT_ONCE, key->prime_total - first),
                                error))
            return false;
    wl_lap(&costs->primes, &start);
    wl_key_place_primes(key, 1);
    wl_key_build_part(key, 0, 0);
    wl_key_build_top(key, 0, 1);
    key->top.count = 0;
    start = wl_now();
    bool ok = wl_key_derive(key, 0, key->params.slot_count, 1, NULL, NULL, error);
    wl_lap(&costs->weights, &start);
    return ok;
}

static wl_header sample_header(const wl_header *header, const wl_cover *rows, double *entries) {
    wl_header small = *header;
    wl_params *params = &small.params;
    wl_slot_shape shape = wl_params_shape(params);
    params->prime_count = wl_min(shape.prime_count, wl_max(1, SAMPLE_SLOT_BITS / shape.prime_bits));
    if (params->prime_count < shape.prime_count) {
        params->modulus_bits = params->prime_count * shape.prime_bits;
        params->degree = wl_max(1, (params->modulus_bits / 2) / wl_params_set_bits(params));
    }
    double slots =
        SAMPLE_PRIME_WORK / pow((double)shape.prime_bits, 3) / (double)params->prime_count;
    size_t wanted =
        wl_max(WL_SLOT_BATCH, 2 * (size_t)WL_PRIMES_AT_ONCE / wl_max(1, params->prime_count));
    params->slot_count = wl_min(wl_min(params->slot_count, wanted), wl_max(8, (size_t)slots));
    small.message_bytes = wl_min(header->message_bytes, sizeof MESSAGE);
    *entries = 0;
    for (small.set_count = 0; small.set_count < header->set_count &&
                              *entries * (double)params->prime_count < SAMPLE_FACTORS;)
        *entries += (double)wl_cover_set(rows, small.set_count++).size;
    return small;
}

static bool time_sample(wl_unit_costs *costs, sample *s, wl_slots slots, wl_error *error) {
    wl_key *key = &s->lock.key;
    if (!time_key(costs, key, error))
        return false;
    s->values = wl_alloc(WL_LONGEST_RUN * wl_values_limbs(key), sizeof(wl_limb), error);
    s->weights = wl_checksum_weights(&s->lock, error);
    s->integers = wl_integers_new(key->prime_total, error);
    bool ok = s->values && s->weights && s->integers && wl_lock_keep_units(&s->lock, 1, error) &&
              wl_row_maker_init(&s->maker, &s->lock, error) &&
              wl_checker_init(&s->checker, &s->lock, s->weights, error);
    double end = wl_now() + 0.7;
    for (int repeat = 0; ok && repeat < REPEATS && (repeat < 2 || wl_now() < end); repeat++) {
        time_elements(s, slots);
        time_rows(costs, s, slots);
    }
    wl_checker_clear(&s->checker);
    wl_row_maker_clear(&s->maker);
    wl_integers_free(s->integers, key->prime_total);
    wl_free(s->weights);
    wl_free(s->values);
    return ok;
}

bool wl_calibrate_slots(wl_unit_costs *costs, wl_kernel kernel, const wl_header *header,
                        const wl_instance *instance, wl_error *error) {
    const wl_cover *rows = &instance->merged.rows;
    double entries;
    wl_header small = sample_header(header, rows, &entries);
    wl_slots batch = {0, wl_min(WL_SLOT_BATCH, small.params.slot_count)};
    sample s = {0};
    bool ok = wl_lock_init(&s.lock, kernel, &small, instance, MESSAGE, &SEED, error) &&
              time_sample(costs, &s, batch, error);
    double elements = (double)s.lock.keyed.count / SAMPLE_ELEMENTS;
    wl_lock_clear(&s.lock);

    /* Some steps ran on all the sample's slots, and some on its first batch. */
    double slots = (double)header->params.slot_count;
    double longer = (double)header->params.modulus_bits / (double)small.params.modulus_bits;
    double from_all = longer * slots / (double)small.params.slot_count;
    double from_batch = longer * slots / (double)batch.count;
    double all_sets = (double)wl_cover_entries(rows) / fmax(1, entries);
    double sample_bits = (double)wl_part_size(&small, WL_PART_BITS);
    double of_sets = fmax(0, costs->check - sample_bits * s.check_of_bits);
    costs->primes *= from_all;
    costs->weights = costs->weights * from_all +
                     elements * (s.plain_levels + s.values_of_elements / longer) * from_batch;
    costs->stand_in = elements * (s.levels + s.values_of_elements / longer) * from_batch;
    costs->sets_in_runs *= all_sets * from_all;
    costs->sets_alone *= all_sets * from_all;
    costs->selector *= from_all;
    costs->bit *= from_all * longer;
    costs->check = from_batch * (all_sets * of_sets +
                                 (double)wl_part_size(header, WL_PART_BITS) * s.check_of_bits);
    return ok;
}
