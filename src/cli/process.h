/* What every program does first and last. */
#ifndef WL_CLI_PROCESS_H
#define WL_CLI_PROCESS_H

#include "base/error.h"

/* Keeps secrets out of core dumps, makes GMP wipe what it frees, and turns failures that would
 * kill the process, or end it with another status, into status 4. */
void wl_process_start(void);

/* Prints the error unless `ok`, flushes the results and returns the exit status. */
int wl_process_finish(bool ok, const wl_error *error);

/* Under OMP_PLACES or OMP_PROC_BIND, OpenMP binds a program to one place before it starts. A
 * program that it runs would inherit that, and the ranks of a node would all pick the same place.
 * This widens the process to all its places, and turns binding off for what it runs next. False if
 * it was not bound. */
bool wl_process_unbind(void);

/* Whether this process is the one that speaks. The other ranks of a job stay silent. */
void wl_process_set_speaker(bool speaker);

/* Whether a launcher started this process as a rank other than the first. If so, it says that
 * `command` runs on rank 0 alone. A process that a rank's own script started does not yield. */
bool wl_process_yields_to_first_rank(const char *command);

#endif
