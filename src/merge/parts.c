#include "merge/parts.h"

bool wl_parts_init(wl_parts *parts, wl_set list, const uint32_t *labels, size_t count,
                   wl_error *error) {
    *parts = (wl_parts){count, wl_alloc(count + 1, sizeof(uint32_t), error),
                        wl_alloc(list.size, sizeof(uint32_t), error)};
    if (!parts->starts || !parts->numbers)
        return false;
    for (size_t i = 0; i < list.size; i++)
        parts->starts[labels[list.elements[i]]]++;
    for (size_t label = 0; label < count; label++)
        parts->starts[label + 1] += parts->starts[label];
    /* Each start is now its part's end, and moves back as the part is filled. */
    for (size_t i = list.size; i-- > 0;)
        parts->numbers[--parts->starts[labels[list.elements[i]]]] = list.elements[i];
    return true;
}

void wl_parts_clear(wl_parts *parts) {
    wl_free(parts->starts);
    wl_free(parts->numbers);
    *parts = (wl_parts){0};
}
