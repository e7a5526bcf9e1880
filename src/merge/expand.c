/* From a grouping to its rows. Every later release must rebuild the same rows from a file. */
#include <stdlib.h>
#include <string.h>

#include "merge/families.h"
#include "merge/merged.h"
#include "merge/parts.h"
#include "puzzle/lookup.h"

/* About a second. It may rise in a later release, but never fall. */
static const uint64_t WORK_LIMIT = 400000000;

void wl_merged_clear(wl_merged *merged) {
    wl_cover_clear(&merged->rows);
    wl_cover_clear(&merged->members);
    wl_free(merged->groups);
    *merged = (wl_merged){0};
}

static bool start(wl_merged *merged, const wl_cover *cover, wl_error *error) {
    *merged = (wl_merged){.rows.universe = cover->universe,
                          .members.universe = cover->set_count,
                          .groups = wl_alloc(cover->set_count, sizeof(uint32_t), error)};
    return merged->groups != NULL;
}

static bool add_row(wl_merged *merged, const wl_cover *cover, wl_set members, wl_error *error) {
    return wl_cover_add_union(&merged->rows, cover, members, error) &&
           wl_cover_add(&merged->members, members, error);
}

bool wl_merged_copy(wl_merged *merged, const wl_cover *cover, wl_error *error) {
    bool ok = start(merged, cover, error);
    for (uint32_t index = 0; ok && index < cover->set_count; index++)
        ok = add_row(merged, cover, (wl_set){&index, 1}, error);
    return ok && wl_cover_bound(&merged->bound, cover, error);
}

/* Groups are numbered in the order of their first sets, so that a grouping has one form. */
static bool take_groups(wl_merged *merged, const wl_families *families, const uint32_t *groups,
                        wl_error *error) {
    for (size_t index = 0; groups && index < families->cover->set_count; index++) {
        if (groups[index] > merged->group_count + 1 ||
            groups[index] != groups[families->originals[index]])
            return wl_fail(error, WITLOCK_BAD_INPUT, "set %zu cannot be in group %u", index,
                           groups[index]);
        merged->groups[index] = groups[index];
        merged->group_count = wl_max(merged->group_count, groups[index]);
    }
    return true;
}

/* A family's sets, rising. Zeros fill the rest, so a family sorts before those that extend it. */
typedef struct {
    uint32_t sets[WL_FAMILY_SETS];
    uint32_t count;
} family;

static void keep_family(void *list, const uint32_t *sets, size_t count) {
    family found = {.count = (uint32_t)count};
    memcpy(found.sets, sets, count * sizeof *sets);
    wl_sort_numbers(found.sets, count);
    wl_buffer_append(list, &found, sizeof found);
}

static int compare_families(const void *a, const void *b) {
    const uint32_t *left = ((const family *)a)->sets, *right = ((const family *)b)->sets;
    for (size_t i = 0; i < WL_FAMILY_SETS; i++)
        if (left[i] != right[i])
            return left[i] < right[i] ? -1 : 1;
    return 0;
}

static bool add_group(wl_merged *merged, wl_families *families, wl_set group, size_t most_rows,
                      wl_error *error) {
    wl_buffer list = {0};
    wl_walk_limits limits = {most_rows - wl_min(most_rows, merged->rows.set_count), WORK_LIMIT,
                             keep_family, &list};
    size_t count = wl_families_walk(families, group, limits);
    bool ok =
        (count != SIZE_MAX || wl_fail(error, WITLOCK_BAD_INPUT, "group %u expands past the limits",
                                      merged->groups[group.elements[0]])) &&
        wl_buffer_check(&list, error);
    family *found = (family *)(void *)list.data;
    if (ok)
        qsort(found, count, sizeof *found, compare_families);
    for (size_t i = 0; ok && i < count; i++)
        ok = add_row(merged, families->cover, (wl_set){found[i].sets, found[i].count}, error);
    wl_buffer_clear(&list);
    return ok;
}

/* The loose sets, and then each group. Two families may have one union, so rows may repeat. */
static bool add_all(wl_merged *merged, wl_families *families, size_t most_rows, wl_error *error) {
    const wl_cover *cover = families->cover;
    wl_parts parts;
    bool ok = wl_parts_init(&parts, wl_choice_list(&families->distinct), merged->groups,
                            merged->group_count + 1, error);
    wl_set loose = ok ? wl_part_at(&parts, WL_LOOSE) : (wl_set){0};
    for (size_t i = 0; ok && i < loose.size; i++)
        ok = add_row(merged, cover, (wl_set){loose.elements + i, 1}, error);
    merged->rows.anchors = cover->anchors;
    ok = ok && wl_cover_bound(&merged->bound, &merged->rows, error);
    merged->bound += merged->group_count;
    for (size_t group = 1; ok && group <= merged->group_count; group++)
        ok = add_group(merged, families, wl_part_at(&parts, group), most_rows, error);
    wl_parts_clear(&parts);
    return ok;
}

/* Two rows of one level would make the birthday attack far cheaper. */
static bool drop_repeats(wl_merged *merged, wl_error *error) {
    uint32_t *originals = wl_cover_originals(&merged->rows, error);
    wl_cover rows = {.universe = merged->rows.universe};
    wl_cover members = {.universe = merged->members.universe};
    bool ok = originals != NULL;
    for (size_t row = 0; ok && row < merged->rows.set_count; row++)
        ok = originals[row] != row ||
             (wl_cover_add(&rows, wl_cover_set(&merged->rows, row), error) &&
              wl_cover_add(&members, wl_cover_set(&merged->members, row), error));
    wl_free(originals);
    wl_cover_clear(&merged->rows);
    wl_cover_clear(&merged->members);
    merged->rows = rows;
    merged->members = members;
    return ok;
}

bool wl_merged_expand(wl_merged *merged, const wl_cover *cover, const uint32_t *groups,
                      size_t most_rows, wl_error *error) {
    /* The format allows twice as many families as rows, for those whose unions repeat. */
    size_t most_families = wl_min(WL_MAX_SETS, 2 * most_rows);
    wl_families families = {0};
    bool ok = start(merged, cover, error) && wl_families_init(&families, cover, error) &&
              take_groups(merged, &families, groups, error) &&
              add_all(merged, &families, most_families, error);
    wl_families_clear(&families);
    size_t family_count = merged->rows.set_count;
    ok = ok && (!merged->group_count || drop_repeats(merged, error));
    return ok &&
           ((merged->rows.set_count <= most_rows && family_count <= 2 * merged->rows.set_count) ||
            wl_fail(error, WITLOCK_BAD_INPUT, "the groups expand past the limits"));
}
