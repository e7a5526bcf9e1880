/* How hard a puzzle is for our own solver. A better one may need far less. */
#ifndef WL_PUZZLE_STRENGTH_H
#define WL_PUZZLE_STRENGTH_H

#include "puzzle/puzzle.h"

typedef enum { WL_SOLVED, WL_NO_SOLUTION, WL_ESTIMATED } wl_verdict;

/* All but `seconds` depend on the puzzle alone. */
typedef struct {
    wl_verdict verdict;
    double log2_steps; /* that the solver took, or else an estimate of its whole search */
    double seconds;    /* that the solver ran */
    wl_error reason;   /* under WL_NO_SOLUTION, with the status WITLOCK_UNSOLVED */
} wl_strength;

/* Gives the solver about a second's worth of steps. If it does not finish, estimates its search by
 * random probes. Fails only if memory is short. */
WL_CHECKED bool wl_puzzle_strength(wl_strength *strength, const wl_puzzle *puzzle, wl_error *error);

#endif
