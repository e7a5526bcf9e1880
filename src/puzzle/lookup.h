/* Finding a set of a cover by its elements. */
#ifndef WL_PUZZLE_LOOKUP_H
#define WL_PUZZLE_LOOKUP_H

#include "puzzle/cover.h"
#include "puzzle/names.h"

/* A table of the first `count` sets. The cover must not change while it is used. Clear it with
 * wl_names_clear, even if this fails. */
WL_CHECKED bool wl_lookup_init(wl_names *table, const wl_cover *cover, size_t count,
                               wl_error *error);

/* The first set with exactly these elements, which rise, or SIZE_MAX. */
size_t wl_lookup_find(const wl_names *table, wl_set set);

/* For each set, the first that is identical to it. Free it with wl_free. NULL on failure. */
uint32_t *wl_cover_originals(const wl_cover *cover, wl_error *error);

/* Adds to `list` each set that repeats no earlier one. */
WL_CHECKED bool wl_cover_list_originals(wl_choice *list, const wl_cover *cover, wl_error *error);

#endif
