/* Knuth's dancing links. */
#ifndef WL_PUZZLE_SOLVER_H
#define WL_PUZZLE_SOLVER_H

#include "puzzle/cover.h"

typedef struct {
    /* A flag for each element, or NULL. A flagged element is a twin of the one before it: their
     * sets are the same but for them. Twins are used in order, so covers that only swap them count
     * once. */
    const uint8_t *twins;
    bool count_all;
    double seconds;      /* 0 for no limit */
    uint64_t most_steps; /* likewise; a step is about one link followed */
    /* May be NULL. Gets each cover's sets, and stops the search by returning false. */
    bool (*visit)(void *context, wl_set cover);
    void *context;
} wl_search;

typedef struct {
    uint64_t count, steps;
    bool stopped;    /* by a limit, or by `visit` */
    wl_choice first; /* the caller clears it */
} wl_solutions;

/* Finds the first cover, or all of them. Fails only if memory is short. */
WL_CHECKED bool wl_solve(wl_solutions *found, const wl_cover *cover, const wl_search *search,
                         wl_error *error);

/* Estimates log2 of the steps of the whole search by Knuth's random probes, until they have taken
 * search->most_steps. The probes are the same in every run. */
WL_CHECKED bool wl_solve_estimate(double *log2_steps, const wl_cover *cover,
                                  const wl_search *search, wl_error *error);

#endif
