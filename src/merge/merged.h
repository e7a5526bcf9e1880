/* The cover that is encrypted. Each of its sets, a row, is a union of the puzzle's sets.
 *
 * The puzzle's sets are put in groups, or left loose. A loose set is a row, and a group has a row
 * for each of its families (see families.h). A cover of the puzzle then becomes at most one row of
 * each group. The order of the rows belongs to the file format: docs/format.md specifies it. */
#ifndef WL_MERGE_MERGED_H
#define WL_MERGE_MERGED_H

#include "puzzle/cover.h"

enum { WL_LOOSE = 0 };

/* Start from {0}. */
typedef struct {
    wl_cover rows;    /* over the puzzle's elements */
    wl_cover members; /* for each row, the numbers of the puzzle's sets that make it up */
    uint32_t *groups; /* for each of the puzzle's sets: WL_LOOSE, or a group's number from 1 */
    size_t group_count;
    size_t bound; /* K: no cover of the puzzle becomes more rows */
} wl_merged;

/* Clearing {0} is allowed. */
void wl_merged_clear(wl_merged *merged);

/* A row for each set, repeated ones too, as in format version 1. Clear it even if this fails. */
WL_CHECKED bool wl_merged_copy(wl_merged *merged, const wl_cover *cover, wl_error *error);

/* The rows of a grouping, no two alike. `groups` may be NULL, for all sets loose, and may come from
 * a stranger: one that breaks the format's rules, or has more than `most_rows`, is refused with
 * WITLOCK_BAD_INPUT after bounded work. Clear the result even if this fails. */
WL_CHECKED bool wl_merged_expand(wl_merged *merged, const wl_cover *cover, const uint32_t *groups,
                                 size_t most_rows, wl_error *error);

/* Adds to `rows` those that `choice` becomes, which is an exact cover of the puzzle. */
WL_CHECKED bool wl_merged_map(wl_choice *rows, const wl_merged *merged, const wl_cover *cover,
                              const wl_choice *choice, wl_error *error);

/* Checks, by a method of its own and with no witness, that every cover of the puzzle becomes rows
 * that exist, and no more than `most` of them. Fails with WITLOCK_DAMAGED. */
WL_CHECKED bool wl_merged_check(const wl_merged *merged, const wl_cover *cover, size_t most,
                                wl_error *error);

#endif
