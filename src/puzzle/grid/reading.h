/* A whole file, in one dialect. */
#ifndef WL_PUZZLE_GRID_READING_H
#define WL_PUZZLE_GRID_READING_H

#include "puzzle/grid/dialect.h"
#include "puzzle/grid/grid.h"
#include "puzzle/grid/lines.h"

typedef struct {
    size_t grids;
    size_t reached; /* the last line that it looked at */
    bool strained;  /* it fits, but counts only if no other reading does */
    bool numbered;  /* it met a line that could be a header */
} wl_reading_outcome;

/* Visits each grid as it is found, and ignores search->side. A line that could be a damaged row or
 * grid is an error, since passing over it could shift the cells or the numbering of the puzzles. */
WL_CHECKED bool wl_read_in_dialect(wl_reading_outcome *outcome, wl_grid_lines lines,
                                   const wl_dialect *dialect, wl_grid_search *search,
                                   wl_error *error);

#endif
