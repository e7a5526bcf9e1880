/* Atoms: the bundles of sets that the optimiser moves as one.
 *
 * The sets of an atom share an element, so a cover takes at most one of them. An atom alone is thus
 * a group that has no more rows than sets, and adds 1 to K. Each function here fills `atoms` with a
 * label for each distinct set: a number below wl_atom_labels, or WL_NO_ATOM to leave it loose. */
#ifndef WL_MERGE_ATOMS_H
#define WL_MERGE_ATOMS_H

#include "merge/families.h"

#define WL_NO_ATOM UINT32_MAX

/* A label is an element, or else the universe plus a set, for an atom of that set alone. */
static inline size_t wl_atom_labels(const wl_cover *cover) {
    return cover->universe + cover->set_count;
}

/* Fails only if memory is short. One that finds nothing leaves every set loose. */
typedef bool wl_atomise(uint32_t *atoms, const wl_families *families, wl_error *error);

/* By each set's first element: a Sudoku's cell, or a formula's pair of variables or clause. */
wl_atomise wl_atoms_by_first;
/* By the element of each set that the most sets hold. */
wl_atomise wl_atoms_by_busiest;
/* By elements chosen so that each set holds exactly one, however the elements are numbered. */
wl_atomise wl_atoms_by_transversal;
/* Only the sets of one element, such as DLX's slack sets. */
wl_atomise wl_atoms_of_singles;

/* By each set's first element that is private to its group. */
void wl_atoms_within(uint32_t *atoms, const wl_families *families, const uint32_t *groups);

#endif
