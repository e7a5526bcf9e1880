/* What a lock is locked to: the puzzle, and beside it the cover that is encrypted. */
#ifndef WL_SCHEME_INSTANCE_H
#define WL_SCHEME_INSTANCE_H

#include "merge/merged.h"
#include "puzzle/puzzle.h"

/* Start from {0}. Witnesses and messages speak of `puzzle`, and rows of `merged`. */
typedef struct {
    wl_puzzle puzzle;
    wl_merged merged;
} wl_instance;

/* Frees what it holds. */
static inline void wl_instance_clear(wl_instance *instance) {
    wl_puzzle_clear(&instance->puzzle);
    wl_merged_clear(&instance->merged);
}

#endif
