/* A crew is one rank's threads, and what they share: the team, its masks, and the progress report.
 */
#ifndef WL_CLUSTER_TRANSPORT_CREW_H
#define WL_CLUSTER_TRANSPORT_CREW_H

#include <pthread.h>

#include "base/monitor.h"
#include "cluster/transport/masks.h"

typedef struct {
    const wl_team *team;
    wl_masks masks;
    wl_monitor monitor;
    unsigned threads;
    const char *phase;
    double from, to; /* the part of the phase that is under way */
    pthread_mutex_t
        mutex; /* held for every use of the transport or the monitor while threads run */
    /* For shared_file.h. */
    int file;
    const char *file_name;
    uint64_t page_bytes, parcels_sent;
} wl_crew;

/* Reports the end of the present phase, and the start of `phase` unless it is NULL. */
void wl_crew_begin(wl_crew *crew, const char *phase);
/* Takes the mutex. `fraction` is of the part under way. */
void wl_crew_report(wl_crew *crew, double fraction);
/* The same, for a caller that holds the mutex. */
void wl_crew_report_locked(const wl_crew *crew, double fraction);
/* Fails with WITLOCK_SYSTEM once this rank has been asked to stop. */
WL_CHECKED bool wl_crew_go_on(const wl_crew *crew, wl_error *error);

#endif
