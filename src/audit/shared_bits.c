/* The paper gives every 1-bit an encoding of the same A, so two of them differ by a top-level zero.
 * Under bits, each is blinded by its own b_j. */
#include <string.h>

#include "audit/audit.h"
#include "base/system.h"
#include "clt/zero_test.h"

enum { MESSAGE_BYTES = 32, BITS = 8 * MESSAGE_BYTES, MOST_SLOTS = 2048 };

/* The attack: marks each bit whose row equals another's under the zero test. Returns the pairs. */
static size_t find_equal_rows(uint8_t guess[MESSAGE_BYTES], mpz_t *rows, mpz_srcptr pzt,
                              const wl_modulus *x0, wl_multiplier *multiplier, size_t margin_bits) {
    wl_reading readings[BITS];
    size_t pairs = 0;
    memset(guess, 0, MESSAGE_BYTES);
    for (size_t j = 0; j < BITS; j++) {
        wl_modulus_multiply(x0, multiplier, rows[j], rows[j], pzt);
        readings[j] = wl_reading_of(x0, multiplier, rows[j], margin_bits);
        for (size_t i = 0; i < j; i++)
            if (wl_readings_agree(&readings[i], &readings[j])) {
                guess[i / 8] |= (uint8_t)(0x80 >> i % 8);
                guess[j / 8] |= (uint8_t)(0x80 >> j % 8);
                pairs++;
            }
    }
    return pairs;
}

typedef struct {
    wl_specimen *specimen;
    size_t bit;
} paper_row;

/* Section 4.1: A for a 1 and a random value for a 0, with fresh noise. */
static void paper_numerators(void *context, mpz_t *out, wl_slots slots) {
    const paper_row *row = context;
    const wl_key *key = &row->specimen->lock.key;
    wl_definer *definer = &row->specimen->maker.definer;
    wl_recipe target = wl_target_recipe(definer);
    target.numerators(target.context, out, slots);
    mpz_t g;
    for (size_t i = 0; !wl_message_bit(row->specimen->message, row->bit) && i < slots.count; i++)
        wl_random_nonzero(&key->seed, out[i], wl_key_plain_modulus(key, g, slots.first + i),
                          (wl_draw){WL_DRAW_DECOY, row->bit, slots.first + i});
    wl_add_noise(key, out, key->params.noise_bits, row->bit, slots, definer->noise);
}

typedef struct {
    size_t pairs;
    bool read;
} verdict;

static bool try_on(verdict *found, wl_audit_result *result, const wl_audit_request *request,
                   bool paper, wl_error *error) {
    /* The paper's construction has no selector, and so has the levels of kem. */
    wl_specimen specimen;
    bool ok = wl_specimen_init(&specimen, request, paper ? WL_SCHEME_KEM : WL_SCHEME_BITS,
                               MESSAGE_BYTES, MOST_SLOTS, error);
    mpz_t *rows = ok ? wl_integers_new(BITS + 1, error) : NULL;
    if (rows) {
        const wl_key *key = &specimen.lock.key;
        wl_specimen_row(&specimen, rows[BITS], WL_PART_PZT, 0);
        for (paper_row row = {&specimen, 0}; row.bit < BITS; row.bit++) {
            if (paper)
                wl_specimen_encode(&specimen, rows[row.bit],
                                   &(wl_recipe){WL_WEIGHT_TOP, {0}, paper_numerators, &row, NULL});
            else
                wl_specimen_row(&specimen, rows[row.bit], WL_PART_BITS, row.bit);
        }
        uint8_t guess[MESSAGE_BYTES];
        double start = wl_now();
        found->pairs = find_equal_rows(guess, rows, rows[BITS], &key->x0,
                                       &specimen.maker.encoder.multiplier, key->params.margin_bits);
        result->seconds += wl_now() - start;
        result->params = key->params;
        found->read = memcmp(guess, specimen.message, MESSAGE_BYTES) == 0;
    }
    wl_integers_free(rows, BITS + 1);
    wl_specimen_clear(&specimen);
    return rows != NULL;
}

bool wl_audit_shared_bits(wl_audit_result *result, const wl_audit_request *request,
                          wl_error *error) {
    verdict paper = {0}, bits = {0};
    if ((!request->control && !try_on(&paper, result, request, true, error)) ||
        !try_on(&bits, result, request, false, error))
        return false;
    result->encodings = BITS;
    result->succeeded = request->control ? bits.read : paper.read && bits.pairs == 0;
    if (!request->control)
        wl_audit_note(result, "equal_pairs_in_paper", (double)paper.pairs);
    wl_audit_note(result, "equal_pairs_in_bits", (double)bits.pairs);
    return true;
}
