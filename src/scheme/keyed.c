#include "scheme/keyed.h"

#include "merge/families.h"
#include "puzzle/names.h"

/* Clears the flag of each element whose rows are those of an earlier one. */
static bool drop_twins(uint8_t *kept, const wl_cover *rows, wl_error *error) {
    wl_families families;
    wl_names seen = {0};
    bool ok =
        wl_families_init(&families, rows, error) && wl_names_init(&seen, rows->universe, error);
    for (size_t element = 0; ok && element < rows->universe; element++) {
        wl_set holders = wl_holders_of(&families, element);
        kept[element] =
            wl_names_add(&seen, (wl_span){(const char *)holders.elements,
                                          (const char *)(holders.elements + holders.size)});
    }
    wl_names_clear(&seen);
    wl_families_clear(&families);
    return ok;
}

static bool filter(wl_cover *out, const wl_cover *cover, const uint8_t *kept, wl_error *error) {
    out->universe = cover->universe;
    for (size_t index = 0; index < cover->set_count; index++) {
        wl_set set = wl_cover_set(cover, index);
        for (size_t i = 0; i < set.size; i++)
            if (kept[set.elements[i]])
                wl_cover_push(out, set.elements[i]);
        if (!wl_cover_end_set(out, error))
            return false;
    }
    return true;
}

bool wl_keyed_init(wl_keyed *keyed, const wl_header *header, const wl_instance *instance,
                   wl_error *error) {
    const wl_cover *cover = &instance->puzzle.cover;
    *keyed = (wl_keyed){0};
    uint8_t *kept = wl_alloc(wl_max(cover->universe, cover->set_count), 1, error);
    for (size_t element = 0; kept && element < cover->universe; element++)
        kept[element] = 1;
    bool ok = kept && (header->version == 1 || drop_twins(kept, &instance->merged.rows, error)) &&
              filter(&keyed->sets, cover, kept, error);
    for (size_t element = 0; ok && element < cover->universe; element++)
        if (kept[element])
            wl_choice_add(&keyed->top, element);
    keyed->count = wl_choice_size(&keyed->top);
    if (header->scheme == WL_SCHEME_BITS)
        wl_choice_add(&keyed->top, cover->universe);
    for (size_t index = 0; ok && index < cover->set_count; index++)
        kept[index] = wl_cover_set(&keyed->sets, index).size > 0;
    ok = ok && filter(&keyed->members, &instance->merged.members, kept, error) &&
         wl_buffer_check(&keyed->top, error);
    wl_free(kept);
    return ok;
}

void wl_keyed_clear(wl_keyed *keyed) {
    wl_buffer_clear(&keyed->top);
    wl_cover_clear(&keyed->sets);
    wl_cover_clear(&keyed->members);
}
