/* The check of a merged cover. It shares no search with families.c: the solver lists the ways to
 * use a group, as the covers of a small puzzle. That has the group's sets, and a slack set for each
 * element that some set outside the group could cover. */
#include "merge/merged.h"
#include "merge/parts.h"
#include "puzzle/lookup.h"
#include "puzzle/solver.h"

typedef struct {
    const wl_merged *merged;
    const wl_cover *cover;
    wl_names table;   /* of the rows */
    uint32_t *owners; /* for each element: the one group that holds it, or else WL_LOOSE */
    uint32_t *local;  /* for each element: its number in the small puzzle, plus 1 */
    wl_set group;
    wl_error *error;
} checking;

static bool has_row(const checking *c, wl_set family) {
    wl_cover joined = {.universe = c->cover->universe};
    bool ok = wl_cover_add_union(&joined, c->cover, family, c->error) &&
              (wl_lookup_find(&c->table, wl_cover_set(&joined, 0)) != SIZE_MAX ||
               wl_fail(c->error, WITLOCK_DAMAGED, "a solution with set %u would find no row",
                       family.elements[0]));
    wl_cover_clear(&joined);
    return ok;
}

static bool check_solution(void *context, wl_set solution) {
    const checking *c = context;
    wl_choice family = {0};
    for (size_t i = 0; i < solution.size; i++)
        if (solution.elements[i] < c->group.size)
            wl_choice_add(&family, c->group.elements[solution.elements[i]]);
    bool ok =
        wl_buffer_check(&family, c->error) && (!family.size || has_row(c, wl_choice_list(&family)));
    wl_buffer_clear(&family);
    return ok;
}

static bool check_group(checking *c, size_t number) {
    wl_cover small = {0};
    wl_choice elements = {0};
    bool ok = true;
    for (size_t at = 0; ok && at < c->group.size; at++) {
        wl_set set = wl_cover_set(c->cover, c->group.elements[at]);
        for (size_t i = 0; i < set.size; i++) {
            uint32_t *local = &c->local[set.elements[i]];
            if (!*local) {
                *local = (uint32_t)++small.universe;
                wl_choice_add(&elements, set.elements[i]);
            }
            wl_cover_push(&small, *local - 1);
        }
        ok = wl_cover_end_set(&small, c->error);
    }
    ok = ok && wl_buffer_check(&elements, c->error);
    for (uint32_t i = 0; ok && i < small.universe; i++) {
        size_t element = wl_choice_at(&elements, i);
        c->local[element] = 0;
        ok = c->owners[element] == number || wl_cover_add(&small, (wl_set){&i, 1}, c->error);
    }
    wl_solutions found = {0};
    wl_search search = {.count_all = true, .visit = check_solution, .context = c};
    ok = ok && wl_solve(&found, &small, &search, c->error) && !found.stopped;
    wl_buffer_clear(&found.first);
    wl_buffer_clear(&elements);
    wl_cover_clear(&small);
    return ok;
}

static bool check_loose(const checking *c, wl_set sets, size_t most) {
    wl_cover loose = {.universe = c->cover->universe, .anchors = c->cover->anchors};
    bool ok = true;
    for (size_t i = 0; ok && i < sets.size; i++)
        ok = has_row(c, (wl_set){sets.elements + i, 1}) &&
             wl_cover_add(&loose, wl_cover_set(c->cover, sets.elements[i]), c->error);
    size_t bound = 0;
    ok = ok && wl_cover_bound(&bound, &loose, c->error);
    wl_cover_clear(&loose);
    bound += c->merged->group_count;
    return ok && (bound <= most ||
                  wl_fail(c->error, WITLOCK_DAMAGED,
                          "a solution may take %zu rows, and kappa allows %zu", bound, most));
}

/* The encoder takes a row's level from its members, and a solver from its elements. */
static bool check_members(const checking *c) {
    const wl_merged *merged = c->merged;
    wl_cover unions = {.universe = c->cover->universe};
    bool ok = true;
    for (size_t row = 0; ok && row < merged->members.set_count; row++)
        ok = wl_cover_add_union(&unions, c->cover, wl_cover_set(&merged->members, row), c->error);
    ok = ok && wl_cover_equal(&unions, &merged->rows);
    wl_cover_clear(&unions);
    return ok || wl_fail(c->error, WITLOCK_DAMAGED, "a row is not the union of its sets");
}

static void find_owners(const checking *c, const wl_parts *parts) {
    for (size_t group = 0; group < parts->count; group++) {
        wl_set sets = wl_part_at(parts, group);
        for (size_t at = 0; at < sets.size; at++) {
            wl_set set = wl_cover_set(c->cover, sets.elements[at]);
            for (size_t i = 0; i < set.size; i++) {
                uint32_t *owner = &c->owners[set.elements[i]];
                *owner = *owner == UINT32_MAX || *owner == group ? (uint32_t)group : WL_LOOSE;
            }
        }
    }
}

bool wl_merged_check(const wl_merged *merged, const wl_cover *cover, size_t most, wl_error *error) {
    checking c = {.merged = merged,
                  .cover = cover,
                  .owners = wl_alloc(cover->universe, sizeof(uint32_t), error),
                  .local = wl_alloc(cover->universe, sizeof(uint32_t), error),
                  .error = error};
    wl_parts parts = {0};
    wl_choice originals = {0};
    bool ok = c.owners && c.local && wl_cover_list_originals(&originals, cover, error) &&
              wl_parts_init(&parts, wl_choice_list(&originals), merged->groups,
                            merged->group_count + 1, error) &&
              wl_lookup_init(&c.table, &merged->rows, merged->rows.set_count, error) &&
              check_members(&c) && check_loose(&c, wl_part_at(&parts, WL_LOOSE), most);
    for (size_t element = 0; ok && element < cover->universe; element++)
        c.owners[element] = UINT32_MAX;
    if (ok)
        find_owners(&c, &parts);
    for (size_t group = 1; ok && group <= merged->group_count; group++) {
        c.group = wl_part_at(&parts, group);
        ok = check_group(&c, group);
    }
    wl_names_clear(&c.table);
    wl_parts_clear(&parts);
    wl_buffer_clear(&originals);
    wl_free(c.owners);
    wl_free(c.local);
    return ok;
}
