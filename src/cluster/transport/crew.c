#include "cluster/transport/crew.h"

static void report(const wl_crew *crew, double fraction) {
    if (crew->team->rank == 0 && crew->monitor.progress && crew->phase)
        crew->monitor.progress(crew->monitor.context, crew->phase, fraction);
}

void wl_crew_begin(wl_crew *crew, const char *phase) {
    report(crew, 1);
    crew->phase = phase;
    crew->from = 0;
    crew->to = 1;
    report(crew, 0);
}

void wl_crew_report_locked(const wl_crew *crew, double fraction) {
    double whole = crew->from + fraction * (crew->to - crew->from);
    if (whole > 0 && whole < 1)
        report(crew, whole);
}

void wl_crew_report(wl_crew *crew, double fraction) {
    pthread_mutex_lock(&crew->mutex);
    wl_crew_report_locked(crew, fraction);
    pthread_mutex_unlock(&crew->mutex);
}

bool wl_crew_go_on(const wl_crew *crew, wl_error *error) {
    return !crew->monitor.stop || !*crew->monitor.stop ||
           wl_fail(error, WITLOCK_SYSTEM, "stopped by a signal");
}
