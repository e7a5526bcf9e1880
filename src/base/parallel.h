/* A loop over threads whose steps can fail. */
#ifndef WL_BASE_PARALLEL_H
#define WL_BASE_PARALLEL_H

#include "base/error.h"

/* `thread` is below the number of threads, and no two running tasks share it. */
typedef bool wl_task(void *context, unsigned thread, size_t index, wl_error *error);

/* Runs tasks 0 to count - 1. After a failure no more are started, and its error is returned. */
WL_CHECKED bool wl_parallel(size_t count, unsigned threads, wl_task *task, void *context,
                            wl_error *error);

#endif
