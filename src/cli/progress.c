#include "cli/progress.h"

#include <stdio.h>
#include <unistd.h>

#include "base/system.h"

wl_progress wl_progress_start(void) {
    return (wl_progress){.terminal = isatty(STDERR_FILENO), .start = wl_now()};
}

wl_monitor wl_progress_if_slow(wl_progress *progress, const wl_options *options) {
    *progress = wl_progress_start();
    progress->silent_for = 0.5;
    bool shown = progress->terminal && !wl_has(options, WL_FLAG_QUIET);
    return (wl_monitor){shown ? wl_progress_show : NULL, progress, NULL};
}

void wl_progress_show(void *progress, const char *phase, double fraction) {
    wl_progress *p = progress;
    double now = wl_now(), quiet = now - p->shown_at;
    if (fraction == 0) {
        p->phase_start = p->shown_at = now;
        p->shown_fraction = 0;
        return;
    }
    /* A log gets a line every tenth of a phase, or every minute. */
    bool due = p->terminal ? quiet > 0.2
                           : quiet > 60 || (quiet > 1 && fraction >= p->shown_fraction + 0.1);
    if ((fraction < 1 && !due) || now < p->start + p->silent_for)
        return;
    double spent = now - p->phase_start;
    char tail[64];
    if (fraction < 1)
        snprintf(tail, sizeof tail, "%s left",
                 wl_seconds_label(spent * (1 - fraction) / fraction).text);
    else
        snprintf(tail, sizeof tail, "took %.2f s", spent);
    p->line_open = p->terminal && fraction < 1;
    fprintf(stderr, "%s[%8.1f s] %-10s %3d%%  %s%s", p->terminal ? "\r\033[K" : "", now - p->start,
            phase, (int)(100 * fraction), tail, p->line_open ? "" : "\n");
    p->shown_at = now;
    p->shown_fraction = fraction;
}

void wl_progress_end(wl_progress *progress) {
    if (progress->line_open)
        fputc('\n', stderr);
    progress->line_open = false;
}
