#include "base/monitor.h"

wl_steps wl_steps_begin(wl_monitor monitor, const char *phase, size_t total) {
    if (monitor.progress && total)
        monitor.progress(monitor.context, phase, 0);
    return (wl_steps){monitor, phase, total, 0};
}

void wl_steps_advance(wl_steps *steps) {
    if (!steps->monitor.progress)
        return;
#pragma omp critical(wl_steps)
    steps->monitor.progress(steps->monitor.context, steps->phase,
                            (double)++steps->done / (double)steps->total);
}
