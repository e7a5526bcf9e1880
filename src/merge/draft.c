#include "merge/draft.h"

#include <string.h>

#include "merge/merged.h"

enum { TALLY_BITS = 17 };

/* Numbers the atoms from 0, and then the groups. `numbers` is scratch space, one for each label. */
static size_t number_atoms(wl_draft *draft, wl_choice *grouped, uint32_t *numbers,
                           const uint32_t *atoms, const uint32_t *groups) {
    wl_set sets = wl_choice_list(&draft->families->distinct);
    uint32_t atom_count = 0, group_count = 0;
    for (size_t at = 0; at < sets.size; at++) {
        uint32_t set = sets.elements[at], label = atoms[set];
        if (label != WL_NO_ATOM) {
            numbers[label] = numbers[label] ? numbers[label] : ++atom_count;
            wl_choice_add(grouped, set);
        }
        draft->atom_of[set] = label == WL_NO_ATOM ? WL_NO_ATOM : numbers[label] - 1;
    }
    memset(numbers, 0, wl_atom_labels(draft->families->cover) * sizeof *numbers);
    for (size_t at = 0; at < wl_choice_size(grouped); at++) {
        size_t set = wl_choice_at(grouped, at);
        uint32_t *number = &numbers[groups[set]];
        *number = *number ? *number : ++group_count;
        draft->group_of[draft->atom_of[set]] = *number - 1;
    }
    return atom_count;
}

static bool count_loose(wl_draft *draft, wl_error *error) {
    const wl_cover *cover = draft->families->cover;
    wl_set sets = wl_choice_list(&draft->families->distinct);
    wl_cover loose = {.universe = cover->universe, .anchors = cover->anchors};
    bool ok = true;
    for (size_t at = 0; ok && at < sets.size; at++)
        ok = draft->atom_of[sets.elements[at]] != WL_NO_ATOM ||
             wl_cover_add(&loose, wl_cover_set(cover, sets.elements[at]), error);
    draft->row_total = loose.set_count;
    ok = ok && wl_cover_bound(&draft->bound, &loose, error);
    wl_cover_clear(&loose);
    return ok;
}

/* Counts every group's rows afresh, whatever work has been spent. Stops at one that is unusable. */
static bool recount(wl_draft *draft, bool *usable, wl_error *error) {
    for (size_t group = 0; group < draft->atoms.count; group++) {
        draft->bound -= draft->rows[group] > 0;
        draft->row_total -= draft->rows[group];
        draft->rows[group] = 0;
    }
    wl_parts members;
    bool ok = wl_draft_members(&members, draft, error);
    *usable = ok;
    for (size_t group = 0; *usable && group < draft->atoms.count; group++) {
        wl_set atoms = wl_part_at(&members, group);
        size_t rows = atoms.size ? wl_draft_count(draft, atoms, (wl_set){0}, WL_MAX_SETS) : 0;
        *usable = rows != SIZE_MAX;
        draft->rows[group] = *usable ? (uint32_t)rows : 0;
        draft->bound += draft->rows[group] > 0;
        draft->row_total += draft->rows[group];
    }
    wl_parts_clear(&members);
    return ok;
}

bool wl_draft_init(wl_draft *draft, bool *usable, wl_families *families, const uint32_t *atoms,
                   const uint32_t *groups, uint64_t work, wl_error *error) {
    size_t sets = families->cover->set_count;
    *draft = (wl_draft){.families = families,
                        .work_limit = families->work + work,
                        .atom_of = wl_alloc(5 * sets, sizeof(uint32_t), error),
                        .tallies = wl_alloc(1 << TALLY_BITS, sizeof(wl_tally), error)};
    uint32_t *numbers = wl_alloc(wl_atom_labels(families->cover), sizeof *numbers, error);
    wl_choice grouped = {0};
    bool ok = draft->atom_of && draft->tallies && numbers;
    *usable = false;
    if (ok) {
        draft->group_of = draft->atom_of + sets;
        draft->rows = draft->group_of + sets;
        draft->every_atom = draft->rows + sets;
        draft->spare = draft->every_atom + sets;
        size_t count = number_atoms(draft, &grouped, numbers, atoms, groups);
        for (uint32_t atom = 0; atom < count; atom++)
            draft->every_atom[atom] = atom;
        ok = !count || (wl_buffer_check(&grouped, error) &&
                        wl_parts_init(&draft->atoms, wl_choice_list(&grouped), draft->atom_of,
                                      count, error) &&
                        count_loose(draft, error) && recount(draft, usable, error));
    }
    wl_buffer_clear(&grouped);
    wl_free(numbers);
    return ok;
}

void wl_draft_clear(wl_draft *draft) {
    wl_parts_clear(&draft->atoms);
    wl_free(draft->atom_of);
    wl_free(draft->tallies);
    *draft = (wl_draft){0};
}

bool wl_draft_restore(wl_draft *draft, const uint32_t *group_of, wl_error *error) {
    uint64_t limit = draft->work_limit;
    bool usable;
    memcpy(draft->group_of, group_of, draft->atoms.count * sizeof *group_of);
    draft->work_limit = UINT64_MAX;
    bool ok = recount(draft, &usable, error);
    draft->work_limit = limit;
    return ok;
}

bool wl_draft_members(wl_parts *members, const wl_draft *draft, wl_error *error) {
    return wl_parts_init(members, (wl_set){draft->every_atom, draft->atoms.count}, draft->group_of,
                         draft->atoms.count, error);
}

/* A sum, so that the atoms' order does not count. Two groups that share a key would only mislead
 * the search, since its result is expanded anew. */
static uint64_t key_of(wl_set atoms) {
    uint64_t key = 0;
    for (size_t i = 0; i < atoms.size; i++) {
        uint64_t mixed = (atoms.elements[i] + UINT64_C(1)) * 0x9E3779B97F4A7C15;
        key += (mixed ^ mixed >> 29) * (mixed | 1);
    }
    return key;
}

static size_t list_sets(wl_draft *draft, wl_set atoms, size_t count) {
    for (size_t i = 0; i < atoms.size; i++) {
        wl_set sets = wl_part_at(&draft->atoms, atoms.elements[i]);
        memcpy(draft->spare + count, sets.elements, sets.size * sizeof *sets.elements);
        count += sets.size;
    }
    return count;
}

size_t wl_draft_count(wl_draft *draft, wl_set some_atoms, wl_set more_atoms, size_t most) {
    uint64_t key = key_of(some_atoms) + key_of(more_atoms);
    wl_tally *tally = &draft->tallies[key >> (64 - TALLY_BITS)];
    most = wl_min(most, WL_MAX_SETS);
    draft->families->work += 16 + some_atoms.size + more_atoms.size;
    if (tally->key != key || (!tally->exact && tally->rows < most)) {
        wl_set group = {draft->spare,
                        list_sets(draft, more_atoms, list_sets(draft, some_atoms, 0))};
        size_t rows = wl_families_walk(draft->families, group,
                                       (wl_walk_limits){most, draft->work_limit, NULL, NULL});
        if (wl_draft_spent(draft))
            return SIZE_MAX;
        *tally = (wl_tally){key, (uint32_t)wl_min(rows, most), rows != SIZE_MAX};
    }
    return tally->exact && tally->rows > 0 && tally->rows <= most ? tally->rows : SIZE_MAX;
}

void wl_draft_write(uint32_t *groups, wl_draft *draft) {
    const wl_families *families = draft->families;
    uint32_t *numbers = memset(draft->spare, 0, draft->atoms.count * sizeof *numbers), count = 0;
    for (size_t set = 0; set < families->cover->set_count; set++) {
        uint32_t atom = draft->atom_of[families->originals[set]];
        groups[set] = WL_LOOSE;
        if (atom == WL_NO_ATOM)
            continue;
        uint32_t *number = &numbers[draft->group_of[atom]];
        *number = *number ? *number : ++count;
        groups[set] = *number;
    }
}
