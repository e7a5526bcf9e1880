/* What plan, inspect and encrypt say of how safe a prize is: the lock, and the puzzle beside it. */
#ifndef WL_CLI_SAFETY_H
#define WL_CLI_SAFETY_H

#include "cli/report.h"
#include "clt/attacks.h"
#include "puzzle/strength.h"

typedef struct {
    wl_params params;
    wl_assessment lock;
    wl_strength puzzle;
} wl_safety;

/* Takes up to about a second, in the solver. */
WL_CHECKED bool wl_safety_judge(wl_safety *safety, const wl_header *header,
                                const wl_instance *instance, wl_error *error);

/* The verdict, and with `in_full` each attack. */
void wl_safety_print(FILE *to, const wl_safety *safety, bool in_full);

/* Adds `security`, which is the same in every run, and `solver_seconds`, which is not. */
void wl_safety_print_json(wl_json *json, const wl_safety *safety);

#endif
