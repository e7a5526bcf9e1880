/* The lattice audit: the attack of relations.h, on a lock's selectors or on a scale model. */
#include <math.h>

#include "audit/audit.h"
#include "audit/relations.h"
#include "base/system.h"
#include "clt/attacks.h"

enum { LEAST_EXTRA = 8, MOST_SLOTS = 2048, MODEL_SLOTS = 20 };

/* An instance, with the secrets that judge the attack. */
typedef struct {
    size_t count, slots;
    mpz_t x0, *encodings, *moduli, *factors;
    fmpz_mat_t numerators; /* a row for each encoding, and a column for each slot */
} subject;

/* The control has no more encodings than slots, so no relation exists. */
static bool subject_init(subject *s, const wl_audit_request *request, size_t slots, size_t usual,
                         wl_error *error) {
    size_t count = request->control ? slots : request->encodings ? request->encodings : usual;
    *s = (subject){.count = count,
                   .slots = slots,
                   .encodings = wl_integers_new(count, error),
                   .moduli = wl_integers_new(slots, error),
                   .factors = wl_integers_new(slots, error)};
    mpz_init_set_ui(s->x0, 1);
    fmpz_mat_init(s->numerators, (slong)count, (slong)slots);
    return s->encodings && s->moduli && s->factors &&
           (request->control || count > slots ||
            wl_fail(error, WITLOCK_BAD_INPUT, "--encodings must be more than the %zu slots",
                    slots));
}

static void subject_clear(subject *s) {
    wl_integers_free(s->encodings, s->count);
    wl_integers_free(s->moduli, s->slots);
    wl_integers_free(s->factors, s->slots);
    mpz_clear(s->x0);
    fmpz_mat_clear(s->numerators);
}

/* How many rows of `basis` are orthogonal to the numerators in every slot. */
static size_t count_true_relations(const subject *s, const fmpz_mat_t basis) {
    fmpz_mat_t sums;
    fmpz_mat_init(sums, (slong)s->count, (slong)s->slots);
    fmpz_mat_mul(sums, basis, s->numerators);
    size_t found = 0;
    for (slong row = 0; row < (slong)s->count; row++)
        found += fmpz_mat_is_zero_row(sums, row) != 0;
    fmpz_mat_clear(sums);
    return found;
}

static size_t count_moduli(const subject *s, size_t factor_count) {
    size_t matched = 0;
    for (size_t i = 0; i < factor_count * s->slots; i++)
        matched += mpz_cmp(s->factors[i / s->slots], s->moduli[i % s->slots]) == 0;
    return matched;
}

static bool attack(wl_audit_result *result, const subject *s, bool factor, wl_error *error) {
    wl_samples given = {s->x0, s->encodings, (slong)s->count, (slong)s->slots};
    fmpz_mat_t basis;
    fmpz_mat_init(basis, given.count, given.count);
    double start = wl_now();
    bool ok = wl_find_relations(basis, &given, error);
    result->seconds = wl_now() - start;
    size_t found = ok ? count_true_relations(s, basis) : 0, factor_count = 1;
    result->encodings = s->count;
    result->succeeded = found > 0 && found == s->count - s->slots;
    wl_audit_note(result, "relations_found", (double)found);
    wl_audit_note(result, "lattice_seconds", result->seconds);
    if (factor) {
        start = wl_now();
        ok = ok && (!result->succeeded ||
                    wl_factor_by_relations(s->factors, &factor_count, basis, &given, error));
        result->seconds += wl_now() - start;
        wl_audit_note(result, "factors_found", (double)factor_count);
        wl_audit_note(result, "moduli_recovered", (double)count_moduli(s, factor_count));
    }
    fmpz_mat_clear(basis);
    return ok;
}

static void take_selectors(subject *s, wl_specimen *specimen) {
    const wl_key *key = &specimen->lock.key;
    size_t first = wl_part_start(&specimen->lock.header, WL_PART_SELECTORS);
    mpz_t view, *numerators = specimen->maker.encoder.integers;
    mpz_set(s->x0, key->x0.value);
    for (size_t slot = 0; slot < s->slots; slot++)
        mpz_set(s->moduli[slot], wl_tree_slot_modulus(&key->tree, view, slot));
    for (size_t j = 0; j < s->count; j++) {
        wl_specimen_row(specimen, s->encodings[j], WL_PART_SELECTORS, j);
        for (size_t slot = 0; slot < s->slots; slot++) {
            wl_row_numerators(&specimen->maker.definer, numerators, first + j, (wl_slots){slot, 1});
            fmpz_set_mpz(fmpz_mat_entry(s->numerators, (slong)j, (slong)slot), numerators[0]);
        }
    }
}

/* The least that the price allows, for the selectors' own length and a few bits to spare. */
static size_t selectors_needed(const wl_params *params) {
    double bits = (double)(params->selector_noise_bits + params->plain_bits + 4);
    double least = wl_lattice_dimension((double)params->modulus_bits, (double)params->slot_count,
                                        bits, wl_reduction_slope(2));
    return wl_max(params->slot_count + LEAST_EXTRA, (size_t)fmin(least, 2.0 * MOST_SLOTS));
}

static bool attack_lock(wl_audit_result *result, const wl_audit_request *request, wl_error *error) {
    wl_specimen specimen;
    bool ok =
        wl_specimen_init(&specimen, request, WL_SCHEME_BITS, WL_BITS_MAX_BYTES, MOST_SLOTS, error);
    if (ok) {
        const wl_params *params = &specimen.lock.header.params;
        subject s;
        result->params = *params;
        ok = subject_init(&s, request, params->slot_count, selectors_needed(params), error);
        if (ok)
            take_selectors(&s, &specimen);
        ok = ok && attack(result, &s, true, error);
        wl_audit_note(result, "model_log2_cycles", wl_attack_lattice_2013(params).cost);
        wl_audit_note(result, "priced_log2_cycles", wl_attack_lattice(params).cost);
        subject_clear(&s);
    }
    wl_specimen_clear(&specimen);
    return ok;
}

/* Appends a prime of `bits` to x0, and gives each encoding a numerator of 1 or -1 over a z. */
static void add_model_slot(subject *s, const wl_seed *seed, size_t slot, size_t bits) {
    mpz_ptr prime = s->moduli[slot];
    mpz_t factor, inverse, signs, step;
    mpz_inits(factor, inverse, signs, step, NULL);
    size_t attempt = 0;
    do {
        wl_random_exact_bits(seed, prime, bits, (wl_draw){WL_DRAW_PRIME, attempt++, slot});
        mpz_nextprime(prime, prime);
    } while (!mpz_invert(inverse, s->x0, prime));
    wl_random_nonzero(seed, factor, prime, (wl_draw){WL_DRAW_LEVEL, 0, slot});
    wl_random_bits(seed, signs, s->count, (wl_draw){WL_DRAW_NOISE, 0, slot});
    for (size_t j = 0; j < s->count; j++) {
        long numerator = mpz_tstbit(signs, j) ? 1 : -1;
        fmpz_set_si(fmpz_mat_entry(s->numerators, (slong)j, (slong)slot), numerator);
        mpz_mul_si(step, factor, numerator);
        mpz_sub(step, step, s->encodings[j]);
        mpz_mul(step, step, inverse);
        mpz_mod(step, step, prime);
        mpz_addmul(s->encodings[j], step, s->x0);
    }
    mpz_mul(s->x0, s->x0, prime);
    mpz_clears(factor, inverse, signs, step, NULL);
}

/* With short moduli, the bound on the slots is low enough to be reached. */
static bool attack_model(wl_audit_result *result, const wl_audit_request *request,
                         wl_error *error) {
    size_t slots = request->slots ? request->slots : MODEL_SLOTS;
    result->params = (wl_params){.modulus_bits = request->modulus_bits, .slot_count = slots};
    if (!wl_audit_check_size(&result->params, MOST_SLOTS, error))
        return false;
    subject s;
    bool ok = subject_init(&s, request, slots, wl_max(slots * 8 / 5, slots + LEAST_EXTRA), error);
    for (size_t slot = 0; ok && slot < slots; slot++)
        add_model_slot(&s, &request->seed, slot, request->modulus_bits);
    ok = ok && attack(result, &s, false, error);
    /* B is log2 of the length of a vector of m signs. */
    double eta = (double)request->modulus_bits, slope = wl_reduction_slope(2);
    double gap = sqrt(eta) - sqrt(log2((double)s.count) / 2);
    wl_audit_note(result, "first_vector_bound", floor(eta / (4 * slope)));
    wl_audit_note(result, "dense_sublattice_bound", floor(gap * gap / slope));
    subject_clear(&s);
    return ok;
}

bool wl_audit_lattice(wl_audit_result *result, const wl_audit_request *request, wl_error *error) {
    return (request->modulus_bits ? attack_model : attack_lock)(result, request, error);
}
