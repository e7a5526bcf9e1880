/* A small cache's index: which entry holds what was worked out for a set. */
#ifndef WL_SCHEME_RECENT_H
#define WL_SCHEME_RECENT_H

#include "base/memory.h"

/* Enough for the sets of a group that is worth merging. More only cost time. */
enum { WL_RECENT_SETS = 64 };

/* Start from {capacity}, which is from 1 to WL_RECENT_SETS. */
typedef struct {
    size_t capacity, taken;
    uint32_t sets[WL_RECENT_SETS];
} wl_recent;

/* The set's entry. If it had none, it takes the oldest, and `*fresh` asks the caller to fill it. */
static inline size_t wl_recent_find(wl_recent *recent, bool *fresh, uint32_t set) {
    assert(recent->capacity > 0);
    size_t used = wl_min(recent->taken, recent->capacity), entry = 0;
    while (entry < used && recent->sets[entry] != set)
        entry++;
    *fresh = entry == used;
    if (*fresh) {
        entry = recent->taken++ % recent->capacity;
        recent->sets[entry] = set;
    }
    return entry;
}

#endif
