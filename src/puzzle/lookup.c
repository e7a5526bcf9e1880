#include "puzzle/lookup.h"

static wl_span bytes_of(wl_set set) {
    return (wl_span){(const char *)set.elements, (const char *)(set.elements + set.size)};
}

bool wl_lookup_init(wl_names *table, const wl_cover *cover, size_t count, wl_error *error) {
    bool ok = wl_names_init(table, count, error);
    for (size_t index = 0; ok && index < count; index++)
        wl_names_add(table, bytes_of(wl_cover_set(cover, index)));
    return ok;
}

size_t wl_lookup_find(const wl_names *table, wl_set set) {
    return wl_names_find(table, bytes_of(set));
}

uint32_t *wl_cover_originals(const wl_cover *cover, wl_error *error) {
    wl_names table;
    uint32_t *originals = wl_names_init(&table, cover->set_count, error)
                              ? wl_alloc(cover->set_count, sizeof *originals, error)
                              : NULL;
    for (size_t index = 0; originals && index < cover->set_count; index++) {
        wl_span bytes = bytes_of(wl_cover_set(cover, index));
        originals[index] =
            (uint32_t)(wl_names_add(&table, bytes) ? index : wl_names_find(&table, bytes));
    }
    wl_names_clear(&table);
    return originals;
}

bool wl_cover_list_originals(wl_choice *list, const wl_cover *cover, wl_error *error) {
    uint32_t *originals = wl_cover_originals(cover, error);
    for (size_t index = 0; originals && index < cover->set_count; index++)
        if (originals[index] == index)
            wl_choice_add(list, index);
    wl_free(originals);
    return originals && wl_buffer_check(list, error);
}
