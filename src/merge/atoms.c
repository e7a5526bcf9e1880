#include "merge/atoms.h"

#include "puzzle/solver.h"

/* The search for a transversal is tried on covers up to this size, for this long. */
enum { TRANSVERSAL_ENTRIES = 1000000, TRANSVERSAL_STEPS = 20000000 };

bool wl_atoms_by_first(uint32_t *atoms, const wl_families *families, wl_error *error) {
    (void)error;
    for (size_t index = 0; index < families->cover->set_count; index++)
        atoms[index] = wl_cover_set(families->cover, index).elements[0];
    return true;
}

bool wl_atoms_by_busiest(uint32_t *atoms, const wl_families *families, wl_error *error) {
    (void)error;
    for (size_t index = 0; index < families->cover->set_count; index++) {
        wl_set set = wl_cover_set(families->cover, index);
        atoms[index] = set.elements[0];
        for (size_t i = 1; i < set.size; i++)
            if (wl_holders_of(families, set.elements[i]).size >
                wl_holders_of(families, atoms[index]).size)
                atoms[index] = set.elements[i];
    }
    return true;
}

bool wl_atoms_of_singles(uint32_t *atoms, const wl_families *families, wl_error *error) {
    (void)error;
    for (size_t index = 0; index < families->cover->set_count; index++) {
        wl_set set = wl_cover_set(families->cover, index);
        atoms[index] = set.size == 1 ? set.elements[0] : WL_NO_ATOM;
    }
    return true;
}

/* The transpose, less the sets of one element and their elements: its universe is the other sets,
 * which `places` numbers, and it has a set for each element that `elements` lists. */
static bool transpose(wl_cover *dual, wl_choice *elements, uint32_t *places,
                      const wl_families *families, wl_error *error) {
    const wl_cover *cover = families->cover;
    for (size_t index = 0; index < cover->set_count; index++)
        if (families->originals[index] == index && wl_cover_set(cover, index).size > 1)
            places[index] = (uint32_t)dual->universe++;
    for (size_t element = 0; element < cover->universe; element++) {
        wl_set holders = wl_holders_of(families, element);
        bool usable = holders.size > 0;
        for (size_t i = 0; i < holders.size; i++)
            usable = usable && wl_cover_set(cover, holders.elements[i]).size > 1;
        if (!usable)
            continue;
        for (size_t i = 0; i < holders.size; i++)
            wl_cover_push(dual, places[holders.elements[i]]);
        wl_choice_add(elements, element);
        if (!wl_cover_end_set(dual, error))
            return false;
    }
    return wl_buffer_check(elements, error);
}

bool wl_atoms_by_transversal(uint32_t *atoms, const wl_families *families, wl_error *error) {
    wl_cover dual = {0};
    wl_choice elements = {0};
    wl_solutions found = {0};
    bool ok = wl_cover_entries(families->cover) > TRANSVERSAL_ENTRIES ||
              (transpose(&dual, &elements, atoms, families, error) &&
               wl_solve(&found, &dual, &(wl_search){.most_steps = TRANSVERSAL_STEPS}, error));
    for (size_t index = 0; index < families->cover->set_count; index++)
        atoms[index] = WL_NO_ATOM;
    ok = ok && (!found.count || wl_atoms_of_singles(atoms, families, error));
    for (size_t at = 0; ok && at < wl_choice_size(&found.first); at++) {
        size_t element = wl_choice_at(&elements, wl_choice_at(&found.first, at));
        wl_set holders = wl_holders_of(families, element);
        for (size_t i = 0; i < holders.size; i++)
            atoms[holders.elements[i]] = (uint32_t)element;
    }
    wl_buffer_clear(&found.first);
    wl_buffer_clear(&elements);
    wl_cover_clear(&dual);
    return ok;
}

void wl_atoms_within(uint32_t *atoms, const wl_families *families, const uint32_t *groups) {
    const wl_cover *cover = families->cover;
    for (size_t index = 0; index < cover->set_count; index++)
        atoms[index] = (uint32_t)(cover->universe + index);
    for (size_t element = cover->universe; element-- > 0;) {
        wl_set holders = wl_holders_of(families, element);
        bool inside = true;
        for (size_t i = 1; i < holders.size; i++)
            inside = inside && groups[holders.elements[i]] == groups[holders.elements[0]];
        for (size_t i = 0; inside && i < holders.size; i++)
            atoms[holders.elements[i]] = (uint32_t)element;
    }
}
