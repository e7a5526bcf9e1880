#include "puzzle/strength.h"

#include "base/real.h"
#include "base/system.h"

static const uint64_t SOLVER_STEPS = 150000000, PROBE_STEPS = 20000000;

bool wl_puzzle_strength(wl_strength *strength, const wl_puzzle *puzzle, wl_error *error) {
    *strength = (wl_strength){.verdict = WL_NO_SOLUTION};
    size_t orphan;
    if (!wl_cover_find_orphan(&orphan, &puzzle->cover, error))
        return false;
    if (orphan != SIZE_MAX) {
        wl_puzzle_blame(puzzle, orphan, "the puzzle has no solution: ", " is in no set",
                        &strength->reason);
        return true;
    }
    wl_search search = {.twins = puzzle->twins, .most_steps = SOLVER_STEPS};
    wl_solutions found;
    double start = wl_now();
    bool ok = wl_solve(&found, &puzzle->cover, &search, error);
    strength->seconds = wl_now() - start;
    strength->log2_steps = wl_log2((double)found.steps + 1);
    wl_buffer_clear(&found.first);
    if (!found.stopped) {
        strength->verdict = found.count ? WL_SOLVED : WL_NO_SOLUTION;
        wl_error_set(&strength->reason, WITLOCK_UNSOLVED, "the puzzle has no solution");
        return ok;
    }
    double estimate = 0;
    search.most_steps = PROBE_STEPS;
    ok = ok && wl_solve_estimate(&estimate, &puzzle->cover, &search, error);
    /* Probes can miss a rare deep branch, but the search is no shorter than what was run of it. */
    strength->log2_steps = estimate > strength->log2_steps ? estimate : strength->log2_steps;
    strength->verdict = WL_ESTIMATED;
    return ok;
}
