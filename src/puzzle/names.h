/* A hash table from byte strings to their numbers, in order of insertion. */
#ifndef WL_PUZZLE_NAMES_H
#define WL_PUZZLE_NAMES_H

#include "base/random.h"
#include "puzzle/span.h"

typedef struct {
    wl_span *names; /* not copied */
    size_t count;
    uint32_t *buckets; /* a name's number, plus 1 */
    size_t mask;
    wl_seed salt; /* so that no file can make its names collide */
} wl_names;

/* For up to `capacity` names. Clear it even if this fails. */
WL_CHECKED bool wl_names_init(wl_names *table, size_t capacity, wl_error *error);
/* Frees what it holds. */
void wl_names_clear(wl_names *table);

/* SIZE_MAX if it is absent. */
size_t wl_names_find(const wl_names *table, wl_span name);

/* The name takes the next number. False if it had one, which lookups then keep giving. */
bool wl_names_add(wl_names *table, wl_span name);

#endif
