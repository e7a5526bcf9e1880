/* How a rank spends its memory. */
#ifndef WL_CLUSTER_PLAN_BUDGET_H
#define WL_CLUSTER_PLAN_BUDGET_H

#include "scheme/header.h"

typedef struct {
    unsigned threads;
    size_t run;        /* the most rows that a thread makes at once */
    double kept_bytes; /* of transforms */
    double kept_share; /* of those that the tree could use */
    double peak_bytes;
} wl_budget;

/* Keeps as many transforms as `limit` has room for. If even none would fit, uses fewer threads.
 * peak_bytes is above `limit` only when nothing helps. */
wl_budget wl_budget_for(wl_kernel kernel, const wl_header *header, const wl_instance *instance,
                        bool under_mpi, unsigned threads, double limit);

#endif
