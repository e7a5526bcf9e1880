/* Products modulo the primes of a batch of slots, in plain GMP. They share nothing with the
 * kernels, so the check can rest on them. A cell is one prime of one slot. */
#ifndef WL_CLT_RESIDUES_H
#define WL_CLT_RESIDUES_H

#include "clt/draws.h"

/* One thread's memory. */
typedef struct {
    const wl_key *key;
    wl_slots slots;
    size_t cell_count;
    wl_limb *tables;
    /* The batch's factors of some elements. Element e may be at entry e modulo their count. */
    wl_limb *factors;
    size_t *drawn; /* each entry's element, or SIZE_MAX */
    size_t entry_count;
    mpz_t spare;
} wl_residues;

/* It remembers the factors of up to `elements` elements, one at least, as far as 2 MB go. Clear it
 * even if this fails. Clearing {0} is allowed. */
WL_CHECKED bool wl_residues_init(wl_residues *residues, const wl_key *key, size_t elements,
                                 wl_error *error);
/* Frees what it holds. */
void wl_residues_clear(wl_residues *residues);
/* What wl_residues_init would allocate. */
size_t wl_residues_bytes(const wl_slot_shape *shape, size_t elements);

/* Moves to another batch. */
void wl_residues_start(wl_residues *residues, wl_slots slots);

/* Sets `out` to a short number congruent to a b, for a, b >= 0 that came from these
 * functions. `out` may be either. */
void wl_residues_multiply(wl_residues *residues, size_t cell, mpz_ptr out, mpz_srcptr a,
                          mpz_srcptr b);

/* Sets each cell's product to that of 1/z_e over `level`, not fully reduced. */
void wl_residues_of_level(wl_residues *residues, mpz_t *products, wl_level level);

#endif
