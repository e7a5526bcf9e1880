/* How long work is watched and stopped. */
#ifndef WL_BASE_MONITOR_H
#define WL_BASE_MONITOR_H

#include <stdatomic.h>
#include <stddef.h>

/* {0} does neither. */
typedef struct {
    /* From any thread, one at a time. A phase starts at 0 and ends at 1. */
    void (*progress)(void *context, const char *phase, double fraction);
    void *context;
    const atomic_bool *stop; /* only an encryption job heeds it */
} wl_monitor;

/* A phase of `total` equal steps, in one process. */
typedef struct {
    wl_monitor monitor;
    const char *phase;
    size_t total, done;
} wl_steps;

/* Reports the phase's start. */
wl_steps wl_steps_begin(wl_monitor monitor, const char *phase, size_t total);

/* Reports one more step. Any thread may call it. */
void wl_steps_advance(wl_steps *steps);

#endif
