/* From a cover of the puzzle to the rows that open the lock. */
#include "merge/merged.h"
#include "merge/parts.h"
#include "puzzle/lookup.h"

static bool map_family(wl_choice *rows, const wl_names *table, const wl_cover *cover, wl_set family,
                       wl_error *error) {
    wl_cover joined = {.universe = cover->universe};
    bool ok = wl_cover_add_union(&joined, cover, family, error);
    size_t row = ok ? wl_lookup_find(table, wl_cover_set(&joined, 0)) : 0;
    wl_cover_clear(&joined);
    wl_choice_add(rows, row);
    return ok && (row != SIZE_MAX ||
                  wl_fail(error, WITLOCK_DAMAGED, "no row holds a part of the solution"));
}

bool wl_merged_map(wl_choice *rows, const wl_merged *merged, const wl_cover *cover,
                   const wl_choice *choice, wl_error *error) {
    wl_names table;
    wl_parts parts = {0};
    bool ok = wl_lookup_init(&table, &merged->rows, merged->rows.set_count, error) &&
              wl_parts_init(&parts, wl_choice_list(choice), merged->groups, merged->group_count + 1,
                            error);
    for (size_t group = 0; ok && group <= merged->group_count; group++) {
        wl_set part = wl_part_at(&parts, group);
        size_t step = group == WL_LOOSE ? 1 : part.size;
        for (size_t at = 0; ok && at < part.size; at += step)
            ok = map_family(rows, &table, cover, (wl_set){part.elements + at, step}, error);
    }
    wl_parts_clear(&parts);
    wl_names_clear(&table);
    return ok && wl_buffer_check(rows, error);
}
