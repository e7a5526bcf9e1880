#include "audit/relations.h"

#include <stdlib.h>

#include "arith/limbs.h"

bool wl_find_relations(fmpz_mat_t basis, const wl_samples *given, wl_error *error) {
    mpz_t inverse, entry;
    mpz_inits(inverse, entry, NULL);
    mpz_invert(inverse, given->encodings[0], given->x0);
    mpz_neg(inverse, inverse);
    fmpz_mat_one(basis);
    fmpz_set_mpz(fmpz_mat_entry(basis, 0, 0), given->x0);
    for (slong j = 1; j < given->count; j++) {
        mpz_mul(entry, given->encodings[j], inverse);
        mpz_mod(entry, entry, given->x0);
        fmpz_set_mpz(fmpz_mat_entry(basis, j, 0), entry);
    }
    mpz_clears(inverse, entry, NULL);
    return wl_lll(basis, error);
}

/* Reduces (weight * relations, identity). Its first rows then have zeros on the left, and on the
 * right a short basis of the vectors orthogonal to the relations. */
static bool find_numerator_lattice(fmpz_mat_t square, const fmpz_mat_t relations,
                                   const wl_samples *given, wl_error *error) {
    slong extra = given->count - given->slots;
    fmpz_mat_t basis, shortest;
    fmpz_mat_init(basis, given->count, extra + given->count);
    fmpz_mat_window_init(shortest, relations, 0, 0, extra, given->count);
    ulong weight =
        (ulong)(labs(fmpz_mat_max_bits(shortest)) * extra / given->slots + 2 * given->count);
    for (slong j = 0; j < given->count; j++) {
        for (slong k = 0; k < extra; k++)
            fmpz_mul_2exp(fmpz_mat_entry(basis, j, k), fmpz_mat_entry(relations, k, j), weight);
        fmpz_one(fmpz_mat_entry(basis, j, extra + j));
    }
    bool ok = wl_lll(basis, error);
    for (slong i = 0; i < given->slots * given->slots; i++)
        fmpz_set(fmpz_mat_entry(square, i / given->slots, i % given->slots),
                 fmpz_mat_entry(basis, i / given->slots, extra + i % given->slots));
    fmpz_mat_window_clear(shortest);
    fmpz_mat_clear(basis);
    return ok;
}

/* Splits each factor by its gcd with `value`. */
static void refine(mpz_t *factors, size_t *count, size_t most, mpz_srcptr value) {
    for (size_t i = 0, known = *count; i < known && *count < most; i++) {
        mpz_gcd(factors[*count], factors[i], value);
        if (mpz_cmp_ui(factors[*count], 1) > 0 && mpz_cmp(factors[*count], factors[i]) < 0)
            mpz_divexact(factors[i], factors[i], factors[(*count)++]);
    }
}

/* Write e in that basis, modulo x0. Modulo p_i its coordinates are those of v_i, over z. They are
 * tiny, so a coordinate, or a small combination of two, is 0 in some slots and not in others. */
static size_t split_x0(mpz_t *factors, mpz_t *coordinates, const fmpz_mat_t square,
                       const wl_samples *given) {
    size_t n = (size_t)given->slots, count = 1;
    /* Each pair takes a gcd with every factor so far. Large instances go without most. */
    size_t most_pairs = n <= 100 ? n * n : n;
    fmpz_mat_t inverse;
    fmpz_t denominator;
    mpz_t term;
    fmpz_mat_init(inverse, given->slots, given->slots);
    fmpz_init(denominator);
    mpz_init(term);
    mpz_set(factors[0], given->x0);
    bool regular = fmpz_mat_inv(inverse, denominator, square);
    for (size_t l = 0; regular && l < n; l++) {
        for (slong j = 0; j < given->slots; j++) {
            fmpz_get_mpz(term, fmpz_mat_entry(inverse, j, (slong)l));
            mpz_addmul(coordinates[l], term, given->encodings[j]);
        }
        refine(factors, &count, n, coordinates[l]);
    }
    for (long step = 2; regular && step < 10; step++)
        for (size_t pair = 0; count < n && pair < wl_min(n * n, most_pairs); pair++) {
            mpz_mul_si(term, coordinates[pair / n], step % 2 ? -(step / 2) : step / 2);
            mpz_add(term, term, coordinates[pair % n]);
            refine(factors, &count, n, term);
        }
    mpz_clear(term);
    fmpz_clear(denominator);
    fmpz_mat_clear(inverse);
    return count;
}

bool wl_factor_by_relations(mpz_t *factors, size_t *count, const fmpz_mat_t basis,
                            const wl_samples *given, wl_error *error) {
    fmpz_mat_t square;
    fmpz_mat_init(square, given->slots, given->slots);
    mpz_t *coordinates = wl_integers_new((size_t)given->slots, error);
    bool ok = coordinates && find_numerator_lattice(square, basis, given, error);
    *count = ok ? split_x0(factors, coordinates, square, given) : 0;
    wl_integers_free(coordinates, (size_t)given->slots);
    fmpz_mat_clear(square);
    return ok;
}
