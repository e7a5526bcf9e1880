/* The families of a group of sets: the ways in which a cover can use that group.
 *
 * An element is private to a group if no set outside the group holds it. A family is one or more
 * of the group's sets, pairwise disjoint, that hold all its private elements. */
#ifndef WL_MERGE_FAMILIES_H
#define WL_MERGE_FAMILIES_H

#include "puzzle/cover.h"

/* Merging must not become solving, so a group is not allowed a larger family. */
enum { WL_FAMILY_SETS = 9 };

/* Called with a family's sets, in no order. */
typedef void wl_family_visit(void *context, const uint32_t *sets, size_t count);

/* What a walk needs of a cover. A set that repeats an earlier one takes no part. */
typedef struct {
    const wl_cover *cover;
    uint32_t *originals;     /* for each set, the first that is identical to it */
    wl_choice distinct;      /* the sets that are their own originals */
    uint32_t *holder_starts; /* where each element's part of `holders` starts, and then the end */
    uint32_t *holders;       /* the sets that hold each element */
    uint64_t work;           /* elements looked at, by all walks so far */
    uint32_t *inside, *privates, *optional; /* scratch space */
    uint8_t *taken;                         /* likewise */
} wl_families;

/* `cover` must outlive it. Clear it even if this fails. Clearing {0} is allowed. */
WL_CHECKED bool wl_families_init(wl_families *families, const wl_cover *cover, wl_error *error);
/* Frees what it holds. */
void wl_families_clear(wl_families *families);

/* The original sets that hold an element, rising. */
static inline wl_set wl_holders_of(const wl_families *families, size_t element) {
    const uint32_t *start = families->holder_starts + element;
    return (wl_set){families->holders + start[0], start[1] - start[0]};
}

typedef struct {
    size_t most;            /* families */
    uint64_t work_limit;    /* a bound on families->work */
    wl_family_visit *visit; /* may be NULL */
    void *context;
} wl_walk_limits;

/* Counts the families of `group`, which lists original sets. Gives up with SIZE_MAX at either
 * limit, or on meeting more than WL_FAMILY_SETS disjoint sets. */
size_t wl_families_walk(wl_families *families, wl_set group, wl_walk_limits limits);

#endif
