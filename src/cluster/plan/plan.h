/* What a job will take, before it is run. */
#ifndef WL_CLUSTER_PLAN_PLAN_H
#define WL_CLUSTER_PLAN_PLAN_H

#include "cluster/plan/budget.h"
#include "cluster/plan/calibrate.h"

/* Times assume a core like this one for each thread, and a disk and a network that keep up. */
typedef struct {
    wl_budget budget;
    double file_bytes;
    double encrypt_seconds;
    double repeated_seconds;               /* the part of it that every rank does for itself */
    double row_seconds;                    /* one row, on one core */
    double exchanged_bytes;                /* what each rank receives from the others */
    double decrypt_seconds, decrypt_bytes; /* on one core */
} wl_plan;

/* Estimates a job, with `memory` bytes for each rank, or INFINITY. */
wl_plan wl_plan_for(wl_kernel kernel, const wl_unit_costs *costs, const wl_header *header,
                    const wl_instance *instance, unsigned ranks, unsigned threads, double memory);

/* Ranks of up to 16 threads, enough to finish in about an hour if more cores still help. */
typedef struct {
    unsigned ranks, threads;
    wl_plan plan;
} wl_suggestion;

/* Doubles the threads, and then the ranks, for as long as that pays. */
wl_suggestion wl_plan_suggest(wl_kernel kernel, const wl_unit_costs *costs, const wl_header *header,
                              const wl_instance *instance, double memory);

#endif
