/* An encryption job, from the inputs to the published file. */
#ifndef WL_CLUSTER_JOB_JOB_H
#define WL_CLUSTER_JOB_JOB_H

#include "cluster/plan/budget.h"
#include "cluster/transport/deal.h"
#include "scheme/message.h"

/* Only rank 0's request counts, but for `threads`, `memory` and `monitor`. */
typedef struct {
    const wl_instance *instance;
    const wl_message *message;
    wl_header header;    /* from wl_design */
    const wl_seed *seed; /* NULL for a fresh one */
    const char *output;
    bool replace, resume;
    bool disposable;  /* a failure keeps nothing to resume from */
    unsigned threads; /* 0 for this rank's share of the CPUs */
    uint64_t memory;  /* 0 for this rank's share of what is free */
    wl_monitor monitor;
} wl_request;

/* Filled in as the job goes, so that a monitor may read it. */
typedef struct {
    wl_budget budget;
    wl_kernel kernel;
    bool resumed;
    uint64_t reused_primes, reused_rows; /* over all ranks */
    bool resumable;                      /* on rank 0, after a failure: its state was kept */
    wl_digest fingerprint;               /* on rank 0 */
} wl_outcome;

/* Collective. All ranks return the same result and error. */
WL_CHECKED bool wl_job_run(const wl_team *team, wl_outcome *outcome, const wl_request *request,
                           wl_error *error);

#endif
