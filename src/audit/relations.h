/* The orthogonal-lattice attack, on public values alone.
 *
 * Encodings e of one level are, in slot i, a short vector v_i of numerators over one z. A short t
 * with t.e = 0 mod x0 has t.v_i = 0 over the integers, for every i. Those relations give back the
 * lattice of the v_i, and that factors x0. */
#ifndef WL_AUDIT_RELATIONS_H
#define WL_AUDIT_RELATIONS_H

#include "audit/lll.h"

/* All that the attack sees. */
typedef struct {
    mpz_srcptr x0;
    mpz_t *encodings;
    slong count, slots; /* m and n */
} wl_samples;

/* The step that is priced. Fills the m by m `basis` with a reduced basis of all such t. */
WL_CHECKED bool wl_find_relations(fmpz_mat_t basis, const wl_samples *given, wl_error *error);

/* Splits x0 into up to n `factors`, and sets their `count`, if the first m - n > 0 rows of `basis`
 * are true relations. */
WL_CHECKED bool wl_factor_by_relations(mpz_t *factors, size_t *count, const fmpz_mat_t basis,
                                       const wl_samples *given, wl_error *error);

#endif
