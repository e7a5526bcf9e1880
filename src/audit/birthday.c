/* The gcd audit: the birthday attack of clt/attacks/birthday.c.
 *
 * The attack starts from terms: encodings of one level. Each of its two lists has the subset sums
 * of its own half of them. The lists grow until two entries agree in some slot. */
#include <math.h>

#include "audit/audit.h"
#include "audit/lll.h"

#include <flint/fmpz.h>
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_vec.h>

#include "base/system.h"
#include "clt/attacks.h"

enum { LIST_TERMS = 24, TERMS = 2 * LIST_TERMS, MOST_SLOTS = 2048, MOST_LIST_BITS = 18 };

/* The attack gives up at this multiple of the predicted length. */
static const double PATIENCE = 12;

/* The puzzle for products splits so many elements in two, in each of 127 ways. */
enum { SPLIT_ELEMENTS = 8, SPLIT_MASK = (1 << SPLIT_ELEMENTS) - 1 };

/* Entry i is the sum of the terms at the bits of i + 1. */
static fmpz *subset_sums(slong length, const fmpz *terms, const fmpz_mod_ctx_t ring) {
    fmpz *sums = _fmpz_vec_init(length);
    for (slong subset = 1; subset <= length; subset++) {
        slong rest = subset & (subset - 1);
        fmpz_set(sums + subset - 1, terms + __builtin_ctzl((ulong)subset));
        if (rest)
            fmpz_mod_add(sums + subset - 1, sums + subset - 1, sums + rest - 1, ring);
    }
    return sums;
}

/* The gcd of x0 with the product of all differences between the two lists. */
static void try_lists(fmpz_t factor, slong length, const fmpz *terms, const fmpz_mod_ctx_t ring) {
    fmpz *roots = subset_sums(length, terms, ring);
    fmpz *points = subset_sums(length, terms + LIST_TERMS, ring), *values = _fmpz_vec_init(length);
    fmpz_mod_poly_t polynomial;
    fmpz_mod_poly_init(polynomial, ring);
    fmpz_mod_poly_product_roots_fmpz_vec(polynomial, roots, length, ring);
    fmpz_mod_poly_evaluate_fmpz_vec_fast(values, polynomial, points, length, ring);
    fmpz_one(factor);
    for (slong i = 0; i < length; i++)
        fmpz_mod_mul(factor, factor, values + i, ring);
    fmpz_gcd(factor, factor, fmpz_mod_ctx_modulus(ring));
    fmpz_mod_poly_clear(polynomial, ring);
    _fmpz_vec_clear(roots, length);
    _fmpz_vec_clear(points, length);
    _fmpz_vec_clear(values, length);
}

/* Each try has twice the pairs of the one before. */
static void attack(wl_audit_result *result, mpz_srcptr x0, const fmpz *terms, double predicted) {
    fmpz_t modulus, factor;
    fmpz_mod_ctx_t ring;
    fmpz_init(modulus);
    fmpz_init_set_ui(factor, 1);
    fmpz_set_mpz(modulus, x0);
    fmpz_mod_ctx_init(ring, modulus);
    double start = wl_now(), last_start = start;
    slong length = 0;
    for (int step = 2; fmpz_is_one(factor) && (double)length < PATIENCE * predicted; step++) {
        length = lround(exp2(step / 2.0));
        last_start = wl_now();
        try_lists(factor, length, terms, ring);
    }
    result->seconds = wl_now() - start;
    result->succeeded = !fmpz_is_one(factor) && !fmpz_equal(factor, modulus);
    wl_audit_note(result, "list_length", (double)length);
    wl_audit_note(result, "predicted_length", predicted);
    wl_audit_note(result, "last_list_seconds", wl_now() - last_start);
    wl_audit_note(result, "factor_bits", result->succeeded ? (double)fmpz_bits(factor) : 0);
    fmpz_mod_ctx_clear(ring);
    fmpz_clear(modulus);
    fmpz_clear(factor);
}

/* Set i holds the elements at the bits of i + 1. The last element is in a set alone, so that no
 * product of two sets is at the top level. */
static bool split_puzzle(wl_cover *cover, wl_error *error) {
    *cover = (wl_cover){.universe = SPLIT_ELEMENTS + 1};
    bool ok = true;
    for (size_t bits = 1; ok && bits < SPLIT_MASK; bits++) {
        for (size_t element = 0; element < SPLIT_ELEMENTS; element++)
            if (bits >> element & 1)
                wl_cover_push(cover, element);
        ok = wl_cover_end_set(cover, error);
    }
    return ok && wl_cover_add(cover, (wl_set){&(uint32_t){SPLIT_ELEMENTS}, 1}, error);
}

/* Two products of a set and its complement encode one value, so their difference is a multiple of
 * each g_i. */
static void product_term(mpz_ptr term, wl_specimen *specimen, size_t index) {
    mpz_t set, complement;
    mpz_inits(set, complement, NULL);
    mpz_set_ui(term, 0);
    for (size_t bits = 2 * index + 1; bits <= 2 * index + 2; bits++) {
        wl_specimen_row(specimen, set, WL_PART_SETS, bits - 1);
        wl_specimen_row(specimen, complement, WL_PART_SETS, SPLIT_MASK - bits - 1);
        (bits % 2 ? mpz_addmul : mpz_submul)(term, set, complement);
    }
    mpz_clears(set, complement, NULL);
}

/* The control divides each term by a z of its own, so that no two share a level. */
static void fill_terms(fmpz *terms, wl_specimen *specimen, const wl_audit_request *request) {
    mpz_srcptr x0 = specimen->lock.key.x0.value;
    mpz_t term, level;
    mpz_inits(term, level, NULL);
    for (size_t index = 0; index < TERMS; index++) {
        if (request->on_products)
            product_term(term, specimen, index);
        else
            wl_specimen_row(specimen, term, WL_PART_SELECTORS, index);
        if (request->control) {
            wl_random_nonzero(&request->seed, level, x0, (wl_draw){WL_DRAW_SAMPLE, 1, index});
            mpz_mul(term, term, level);
        }
        mpz_mod(term, term, x0);
        fmpz_set_mpz(terms + index, term);
    }
    mpz_clears(term, level, NULL);
}

static bool attack_specimen(wl_audit_result *result, wl_specimen *specimen,
                            const wl_audit_request *request, wl_error *error) {
    const wl_params *params = &specimen->lock.header.params;
    wl_attack price =
        request->on_products ? wl_attack_sets(params, false) : wl_attack_selectors(params);
    if (price.list_bits > MOST_LIST_BITS)
        return wl_fail(error, WITLOCK_BAD_INPUT,
                       "that instance needs lists of 2^%.0f, and this audit takes up to 2^%d; "
                       "lower the level",
                       ceil(price.list_bits), MOST_LIST_BITS);
    fmpz *terms = _fmpz_vec_init(TERMS);
    fill_terms(terms, specimen, request);
    result->params = *params;
    result->encodings = request->on_products ? 4 * TERMS : TERMS;
    attack(result, specimen->lock.key.x0.value, terms, exp2(price.list_bits));
    wl_audit_note(result, "priced_log2_cycles", price.cost);
    _fmpz_vec_clear(terms, TERMS);
    return true;
}

bool wl_audit_gcd(wl_audit_result *result, const wl_audit_request *request, wl_error *error) {
    wl_specimen specimen = {0};
    bool ok =
        request->on_products
            ? split_puzzle(&specimen.instance.puzzle.cover, error) &&
                  wl_specimen_lock(&specimen, request, WL_SCHEME_KEM, 0, MOST_SLOTS, error)
            : wl_specimen_init(&specimen, request, WL_SCHEME_BITS, TERMS / 8, MOST_SLOTS, error);
    ok = ok && attack_specimen(result, &specimen, request, error);
    wl_specimen_clear(&specimen);
    return ok;
}
