/* Progress on standard error: one changing line on a terminal, a few lines in a log. */
#ifndef WL_CLI_PROGRESS_H
#define WL_CLI_PROGRESS_H

#include "base/monitor.h"
#include "cli/options.h"

typedef struct {
    bool terminal, line_open;
    double silent_for; /* seconds from the start */
    double start, phase_start, shown_at, shown_fraction;
} wl_progress;

/* For a job, which speaks from its start. */
wl_progress wl_progress_start(void);

/* For a command that is usually quick. It speaks only on a terminal, after half a second, and
 * without --quiet. `progress` must outlive the monitor. */
wl_monitor wl_progress_if_slow(wl_progress *progress, const wl_options *options);

/* For wl_monitor. */
void wl_progress_show(void *progress, const char *phase, double fraction);

/* Ends a line that a failure left open. */
void wl_progress_end(wl_progress *progress);

#endif
