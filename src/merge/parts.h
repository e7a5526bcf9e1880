/* A list of numbers, split by a label on each. */
#ifndef WL_MERGE_PARTS_H
#define WL_MERGE_PARTS_H

#include "puzzle/cover.h"

typedef struct {
    size_t count;
    uint32_t *starts; /* of each part in `numbers`, and then the end */
    uint32_t *numbers;
} wl_parts;

/* Part i gets each x of `list` with labels[x] = i, in the list's order. Every label is below
 * `count`. Clear the parts even if this fails. Clearing {0} is allowed. */
WL_CHECKED bool wl_parts_init(wl_parts *parts, wl_set list, const uint32_t *labels, size_t count,
                              wl_error *error);
/* Frees what it holds. */
void wl_parts_clear(wl_parts *parts);

/* It may be empty. */
static inline wl_set wl_part_at(const wl_parts *parts, size_t index) {
    const uint32_t *start = parts->starts + index;
    return (wl_set){parts->numbers + start[0], start[1] - start[0]};
}

#endif
