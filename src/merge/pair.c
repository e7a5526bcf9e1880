/* Greedy pairing. Groups that share elements have the fewest unions, so each group is tried with
 * its neighbours, and with the group that is next to it in size. */
#include <stdlib.h>

#include "merge/draft.h"

/* A round looks at so many neighbours of a group, among so many holders of each element. */
enum { MOST_NEIGHBOURS = 48, MOST_HOLDERS = 32, GROUPS_PER_JOIN = 24 };

typedef struct {
    int64_t added; /* rows */
    uint32_t groups[2];
} join;

typedef struct {
    wl_draft *draft;
    wl_parts members;
    size_t allowance;
    uint32_t *seen_by; /* for each group: the last group that tried it, plus 1 */
    wl_buffer joins;
} pairing;

static int compare_joins(const void *a, const void *b) {
    const join *left = a, *right = b;
    if (left->added != right->added)
        return left->added < right->added ? -1 : 1;
    int side = left->groups[0] == right->groups[0];
    return (left->groups[side] > right->groups[side]) - (left->groups[side] < right->groups[side]);
}

static size_t sort_joins(wl_buffer *joins) {
    size_t count = joins->size / sizeof(join);
    if (count)
        qsort(joins->data, count, sizeof(join), compare_joins);
    return count;
}

static void try_join(pairing *p, uint32_t first, uint32_t second) {
    size_t apart = (size_t)p->draft->rows[first] + p->draft->rows[second];
    size_t rows = wl_draft_count(p->draft, wl_part_at(&p->members, first),
                                 wl_part_at(&p->members, second), apart + p->allowance);
    join found = {(int64_t)rows - (int64_t)apart, {first, second}};
    if (rows != SIZE_MAX)
        wl_buffer_append(&p->joins, &found, sizeof found);
}

/* Returns how many later groups it tried for the first time. */
static size_t try_neighbours_of_set(pairing *p, uint32_t group, wl_set set) {
    wl_draft *draft = p->draft;
    size_t tried = 0;
    for (size_t i = 0; i < set.size && tried < MOST_NEIGHBOURS; i++) {
        wl_set holders = wl_holders_of(draft->families, set.elements[i]);
        for (size_t at = 0; at < holders.size; at += 1 + holders.size / MOST_HOLDERS) {
            uint32_t atom = draft->atom_of[holders.elements[at]];
            uint32_t other = atom == WL_NO_ATOM ? group : draft->group_of[atom];
            draft->families->work += 2;
            if (other > group && p->seen_by[other] != group + 1) {
                p->seen_by[other] = group + 1;
                try_join(p, group, other);
                tried++;
            }
        }
    }
    return tried;
}

static void try_neighbours(pairing *p, uint32_t group) {
    wl_set atoms = wl_part_at(&p->members, group);
    size_t tried = 0;
    for (size_t i = 0; i < atoms.size; i++) {
        wl_set sets = wl_part_at(&p->draft->atoms, atoms.elements[i]);
        for (size_t at = 0; at < sets.size && tried < MOST_NEIGHBOURS; at++)
            tried += try_neighbours_of_set(
                p, group, wl_cover_set(p->draft->families->cover, sets.elements[at]));
    }
}

/* Tries every group's partners. `by_size` has a join for each group, with its rows as `added`. */
static void try_all(pairing *p, wl_buffer *by_size) {
    size_t count = sort_joins(by_size);
    const join *groups = (const join *)(const void *)by_size->data;
    for (size_t i = 0; i < count && !wl_draft_spent(p->draft); i++) {
        try_neighbours(p, groups[i].groups[0]);
        if (i + 1 < count)
            try_join(p, groups[i].groups[0], groups[i + 1].groups[0]);
    }
}

static void apply(pairing *p, size_t most_joins) {
    wl_draft *draft = p->draft;
    size_t count = sort_joins(&p->joins);
    const join *joins = (const join *)(const void *)p->joins.data;
    for (size_t at = 0; at < count && most_joins > 0; at++) {
        uint32_t kept = joins[at].groups[0], ended = joins[at].groups[1];
        if (p->seen_by[kept] == UINT32_MAX || p->seen_by[ended] == UINT32_MAX)
            continue;
        p->seen_by[kept] = p->seen_by[ended] = UINT32_MAX;
        wl_set atoms = wl_part_at(&p->members, ended);
        for (size_t i = 0; i < atoms.size; i++)
            draft->group_of[atoms.elements[i]] = kept;
        draft->rows[kept] += draft->rows[ended] + (uint32_t)joins[at].added;
        draft->rows[ended] = 0;
        draft->row_total += (size_t)joins[at].added;
        draft->bound--;
        most_joins--;
    }
}

bool wl_draft_pair(wl_draft *draft, size_t least_bound, size_t allowance, wl_error *error) {
    pairing p = {.draft = draft,
                 .allowance = allowance,
                 .seen_by = wl_alloc(draft->atoms.count, sizeof(uint32_t), error)};
    wl_buffer by_size = {0};
    for (uint32_t group = 0; group < draft->atoms.count; group++)
        if (draft->rows[group])
            wl_buffer_append(&by_size, &(join){draft->rows[group], {group, group}}, sizeof(join));
    size_t groups = by_size.size / sizeof(join);
    draft->families->work += 8 * draft->atoms.count + 64 * groups;
    bool ok =
        p.seen_by && wl_draft_members(&p.members, draft, error) && wl_buffer_check(&by_size, error);
    if (ok)
        try_all(&p, &by_size);
    ok = ok && wl_buffer_check(&p.joins, error);
    if (ok && draft->bound > least_bound)
        apply(&p, wl_min(1 + groups / GROUPS_PER_JOIN, draft->bound - least_bound));
    wl_buffer_clear(&by_size);
    wl_buffer_clear(&p.joins);
    wl_parts_clear(&p.members);
    wl_free(p.seen_by);
    return ok;
}
