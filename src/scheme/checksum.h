/* A check of every encoding in every slot, at the cost of one descent of the tree.
 *
 * The stored rows are added up with secret 64-bit weights. In each slot, that sum must equal the
 * same sum of what the rows should be, which is formed here in plain GMP, without the kernels or
 * the way up the tree. A wrong row escapes with probability 2^-64. */
#ifndef WL_SCHEME_CHECKSUM_H
#define WL_SCHEME_CHECKSUM_H

#include "clt/residues.h"
#include "scheme/numerators.h"

/* One weight for each row. Free them with wl_free. */
wl_limb *wl_checksum_weights(const wl_lock *lock, wl_error *error);

/* `sum` has row_limbs + 2 limbs. x0 and pzt take no part. */
void wl_checksum_add(const wl_lock *lock, wl_limb *sum, const wl_limb *row, wl_limb weight);

/* One thread's means of working out the sum in a batch of slots. */
typedef struct {
    wl_definer definer;
    const wl_limb *weights;
    wl_residues residues;
    mpz_t *numerators, *sums; /* one for each slot; the first is the block of all the integers */
    mpz_t *totals, *products; /* one for each prime of each slot */
    size_t integer_count;
    struct wl_half *halves;
    size_t halves_used;
} wl_checker;

/* `weights` must outlive it. Clear it even if this fails. Clearing {0} is allowed. */
WL_CHECKED bool wl_checker_init(wl_checker *checker, const wl_lock *lock, const wl_limb *weights,
                                wl_error *error);
/* Frees what it holds. */
void wl_checker_clear(wl_checker *checker);
/* The most memory that it comes to use. */
size_t wl_checker_bytes(const wl_params *params, const wl_merged *merged);

/* `remainders` has the sum modulo each slot's modulus. Fails with WITLOCK_DAMAGED on a mismatch. */
WL_CHECKED bool wl_checker_verify(wl_checker *checker, wl_slots slots, mpz_t *remainders,
                                  wl_error *error);

#endif
