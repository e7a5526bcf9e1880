/* The search for the grouping that makes a file smallest. It is deterministic, and bounded by
 * counted work. A reader never runs it, so it may change in any release. */
#ifndef WL_MERGE_OPTIMISE_H
#define WL_MERGE_OPTIMISE_H

#include "merge/merged.h"
#include "puzzle/puzzle.h"

/* What a file costs. */
typedef struct {
    double (*row_bytes)(const void *context, size_t bound); /* where K is `bound` */
    const void *context;
    size_t other_rows; /* those that are not sets */
} wl_tariff;

/* The result is never larger than with every set loose. Clear it even if this fails. */
WL_CHECKED bool wl_merged_optimise(wl_merged *merged, const wl_puzzle *puzzle,
                                   const wl_tariff *tariff, wl_error *error);

#endif
