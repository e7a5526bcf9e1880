/* A job's unit costs on this CPU, from a few seconds of the real code on a sample. */
#ifndef WL_CLUSTER_PLAN_CALIBRATE_H
#define WL_CLUSTER_PLAN_CALIBRATE_H

#include "base/system.h"
#include "scheme/header.h"

/* The rows of the run in which tree_paired is timed. */
enum { WL_SAMPLE_PAIRED_RUN = 3 };

/* Seconds on one core, scaled to all the slots of the instance. */
typedef struct {
    /* Work within slots. */
    double primes;
    double weights;       /* the inversions, Z and A */
    double stand_in;      /* its values */
    double sets_in_runs;  /* the values of all the sets' rows, made in the longest runs */
    double sets_alone;    /* the same, one at a time */
    double selector, bit; /* the values of one such row */
    double check;         /* what every row should be */
    /* Work on whole rows. */
    /* Going up: with all transforms kept, with none in a short run, and by plain products. */
    double tree_kept, tree_paired, tree_plain;
    double build, descend, keep;
    double product;    /* of two rows, modulo x0 */
    double hash, pass; /* over one row: its digest, and its term of a zero test */
} wl_unit_costs;

/* Fills in every cost. */
WL_CHECKED bool wl_calibrate(wl_unit_costs *costs, wl_kernel kernel, const wl_header *header,
                             const wl_instance *instance, wl_error *error);

/* Its first half: the work within slots. */
WL_CHECKED bool wl_calibrate_slots(wl_unit_costs *costs, wl_kernel kernel, const wl_header *header,
                                   const wl_instance *instance, wl_error *error);

/* Keeps the least of the times since `*start`, which other work on the machine cannot inflate. */
static inline void wl_lap(double *least, double *start) {
    double now = wl_now(), taken = now - *start;
    *least = *least > 0 && *least < taken ? *least : taken;
    *start = now;
}

#endif
