/* Tasks dealt to the threads of all ranks as they become free. Rank 0 deals, and works too. */
#ifndef WL_CLUSTER_DEAL_H
#define WL_CLUSTER_DEAL_H

#include <pthread.h>

#include "base/monitor.h"
#include "base/parallel.h"
#include "cluster/team.h"

typedef struct {
    const wl_team *team;
    wl_monitor monitor;
    unsigned threads;
    const char *phase;
    double from, to;       /* the part of the phase that is under way */
    pthread_mutex_t mutex; /* held for every use of MPI or HDF5 while threads run */
} wl_crew;

/* Reports the end of the present phase, and the start of `phase` unless it is NULL. */
void wl_crew_begin(wl_crew *crew, const char *phase);
/* Takes the mutex. `fraction` is of the part under way. */
void wl_crew_report(wl_crew *crew, double fraction);
/* Fails with WITLOCK_SYSTEM once this rank has been asked to stop. */
bool wl_crew_go_on(const wl_crew *crew, wl_error *error);

/* Collective. A failure or a stop on any rank ends the dealing, and all ranks get its error. */
bool wl_deal(wl_crew *crew, size_t count, wl_task *task, void *context, wl_error *error);

#endif
