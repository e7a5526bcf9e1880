/* A grouping under search: atoms in groups, with each group's number of rows. */
#ifndef WL_MERGE_DRAFT_H
#define WL_MERGE_DRAFT_H

#include "merge/atoms.h"
#include "merge/parts.h"

/* What an earlier walk found of a group: its rows, or a number that they exceed. */
typedef struct {
    uint64_t key;
    uint32_t rows;
    bool exact;
} wl_tally;

typedef struct {
    wl_families *families;
    uint64_t work_limit;     /* a search ends once families->work passes it */
    uint32_t *atom_of;       /* for each distinct set: its atom, or WL_NO_ATOM */
    wl_parts atoms;          /* each atom's sets */
    uint32_t *group_of;      /* for each atom: its group, a number below atoms.count */
    uint32_t *rows;          /* for each such number: that group's rows, or 0 if it has no atom */
    size_t bound, row_total; /* K and the rows, with the loose sets' share of each */
    uint32_t *every_atom, *spare; /* 0, 1, 2, ..., and room for a list of all the sets */
    wl_tally *tallies;
} wl_draft;

/* From the labels of atoms.h, and a label below wl_atom_labels for each set's group, which is the
 * same throughout an atom. `*usable` says whether there are groups, all within the rules. Clear the
 * draft even if this fails. Clearing {0} is allowed. */
WL_CHECKED bool wl_draft_init(wl_draft *draft, bool *usable, wl_families *families,
                              const uint32_t *atoms, const uint32_t *groups, uint64_t work,
                              wl_error *error);
/* Frees what it holds. */
void wl_draft_clear(wl_draft *draft);

/* Puts each atom in the group that `group_of` gives, as saved from this draft earlier. */
WL_CHECKED bool wl_draft_restore(wl_draft *draft, const uint32_t *group_of, wl_error *error);

/* The rows of one group with the atoms of both lists. SIZE_MAX if they are more than `most`, or
 * none, or if the group breaks the rules or the work is spent. */
size_t wl_draft_count(wl_draft *draft, wl_set some_atoms, wl_set more_atoms, size_t most);

/* Each group's atoms. Clear the parts even if this fails. */
WL_CHECKED bool wl_draft_members(wl_parts *members, const wl_draft *draft, wl_error *error);

/* The grouping of the puzzle's sets, in the form that wl_merged_expand takes. */
void wl_draft_write(uint32_t *groups, wl_draft *draft);

/* Whether it has used up its work. */
static inline bool wl_draft_spent(const wl_draft *draft) {
    return draft->families->work > draft->work_limit;
}

/* Joins the pairs of groups that add the fewest rows: one pair, or a few percent of many groups.
 * K stays at `least_bound` or more, and stays as it is if no pair will do. A join may add up to
 * `allowance` rows. */
WL_CHECKED bool wl_draft_pair(wl_draft *draft, size_t least_bound, size_t allowance,
                              wl_error *error);

/* Moves atoms between the groups for fewer rows at the same K, in up to `moves` random tries. */
WL_CHECKED bool wl_draft_polish(wl_draft *draft, size_t moves, wl_error *error);

#endif
