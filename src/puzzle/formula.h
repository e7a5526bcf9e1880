/* A CNF formula, and its reduction to Exact Cover. docs/format.md numbers the elements.
 *
 * A cover takes one set for each pair of variables, and one for each part of up to four literals
 * of a clause, so the degree is V/2 + C for 3-SAT. Each model gives exactly one cover. */
#ifndef WL_PUZZLE_FORMULA_H
#define WL_PUZZLE_FORMULA_H

#include "puzzle/cover.h"

/* One block, for wl_free. */
typedef struct {
    size_t variable_count, clause_count, literal_count;
    size_t used_count; /* variables that occur */
    int32_t *literals; /* each clause ends in 0 */
    uint32_t *used;    /* those variables, in rising order */
    size_t part_count;
} wl_formula;

/* Takes a copy of `literals`, which has `count` numbers with the zeros. */
wl_formula *wl_formula_new(size_t variable_count, const int32_t *literals, size_t count,
                           wl_error *error);

/* Fills an empty cover, in the order that docs/format.md gives. */
WL_CHECKED bool wl_formula_reduce(wl_cover *cover, const wl_formula *formula, wl_error *error);

/* `values` has 1, -1 or 0 for each variable from 1. Returns the first clause that they leave
 * unsatisfied, from 1, or else 0, with the cover in `choice`. */
size_t wl_formula_choose(wl_choice *choice, const wl_formula *formula, const int8_t *values);

/* The inverse: sets the variables that occur. */
void wl_formula_assign(int8_t *values, const wl_formula *formula, const wl_choice *choice);

#endif
