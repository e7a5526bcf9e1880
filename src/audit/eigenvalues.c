/* W = L diag(probe * h) R and W' = L diag(h) R, so the eigenvalues of W / W' are the probe's
 * numerators. They are short, so one prime a little longer than they are is enough to find them. */
#include "audit/eigenvalues.h"

#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_mod_poly_factor.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_vec.h>

static void fill(fmpz_mat_t matrix, const wl_bilinear *form, bool with_probe, const fmpz_t prime) {
    mpz_t row, entry, half;
    mpz_inits(row, entry, half, NULL);
    mpz_tdiv_q_2exp(half, form->x0, 1);
    for (size_t j = 0; j < form->slot_count; j++) {
        mpz_mul(row, form->left[j], form->multiplier);
        if (with_probe)
            mpz_mul(row, row, form->probe);
        mpz_mod(row, row, form->x0);
        for (size_t k = 0; k < form->slot_count; k++) {
            mpz_mul(entry, row, form->right[k]);
            mpz_mod(entry, entry, form->x0);
            if (mpz_cmp(entry, half) > 0)
                mpz_sub(entry, entry, form->x0);
            fmpz *place = fmpz_mat_entry(matrix, (slong)j, (slong)k);
            fmpz_set_mpz(place, entry);
            fmpz_mod(place, place, prime);
        }
    }
    mpz_clears(row, entry, half, NULL);
}

/* Replaces `right` by left^-1 right, modulo the prime, and spoils `left`. False if that is
 * singular. FLINT has this from 2.9, and with other arguments from 3.1. */
static bool solve(fmpz_mat_t left, fmpz_mat_t right, const fmpz_t prime) {
    slong n = fmpz_mat_nrows(left), column = 0;
    fmpz_t factor;
    fmpz_init(factor);
    for (; column < n; column++) {
        slong pivot = column;
        while (pivot < n && !fmpz_invmod(factor, fmpz_mat_entry(left, pivot, column), prime))
            pivot++;
        if (pivot == n)
            break;
        fmpz_mat_struct *sides[] = {left, right};
        for (size_t side = 0; side < 2; side++) {
            fmpz *row = fmpz_mat_entry(sides[side], column, 0);
            _fmpz_vec_swap(row, fmpz_mat_entry(sides[side], pivot, 0), n);
            _fmpz_vec_scalar_mul_fmpz(row, row, n, factor);
            _fmpz_vec_scalar_mod_fmpz(row, row, n, prime);
        }
        for (slong other = 0; other < n; other++) {
            fmpz_mod(factor, fmpz_mat_entry(left, other, column), prime);
            for (size_t side = 0; side < 2 && other != column; side++)
                _fmpz_vec_scalar_submul_fmpz(fmpz_mat_entry(sides[side], other, 0),
                                             fmpz_mat_entry(sides[side], column, 0), n, factor);
        }
    }
    fmpz_mat_scalar_mod_fmpz(right, right, prime);
    fmpz_clear(factor);
    return column == n;
}

static size_t factors_from_roots(mpz_t *factors, const wl_bilinear *form,
                                 const fmpz_poly_t polynomial, const fmpz_t prime) {
    fmpz_mod_ctx_t field;
    fmpz_mod_poly_t reduced;
    fmpz_mod_poly_factor_t roots;
    fmpz_mod_ctx_init(field, prime);
    fmpz_mod_poly_init(reduced, field);
    fmpz_mod_poly_factor_init(roots, field);
    fmpz_mod_poly_set_fmpz_poly(reduced, polynomial, field);
    fmpz_mod_poly_roots(roots, reduced, 0, field);
    size_t count = 0;
    for (slong i = 0; i < roots->num; i++) {
        /* Each is x - numerator, and the probe less that numerator is a multiple of p_i. */
        fmpz *opposite = roots->poly[i].coeffs;
        fmpz_smod(opposite, opposite, prime);
        fmpz_get_mpz(factors[count], opposite);
        mpz_add(factors[count], factors[count], form->probe);
        mpz_gcd(factors[count], factors[count], form->x0);
        count += mpz_cmp_ui(factors[count], 1) > 0;
    }
    fmpz_mod_poly_factor_clear(roots, field);
    fmpz_mod_poly_clear(reduced, field);
    fmpz_mod_ctx_clear(field);
    return count;
}

size_t wl_factor_by_eigenvalues(mpz_t *factors, const wl_bilinear *form) {
    slong n = (slong)form->slot_count;
    fmpz_t prime;
    fmpz_init(prime);
    fmpz_setbit(prime, form->probe_bits + 16);
    fmpz_nextprime(prime, prime, 0);
    fmpz_mat_t with, without;
    fmpz_mat_init(with, n, n);
    fmpz_mat_init(without, n, n);
    fill(with, form, true, prime);
    fill(without, form, false, prime);
    size_t count = 0;
    if (solve(without, with, prime)) {
        fmpz_poly_t polynomial;
        fmpz_poly_init(polynomial);
        fmpz_mat_charpoly(polynomial, with);
        count = factors_from_roots(factors, form, polynomial, prime);
        fmpz_poly_clear(polynomial);
    }
    fmpz_mat_clear(with);
    fmpz_mat_clear(without);
    fmpz_clear(prime);
    return count;
}
