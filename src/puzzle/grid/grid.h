/* Finding the Sudoku grids in a file, whatever its layout.
 *
 * A misread would lock a secret to another puzzle, so nothing here guesses. The whole file is read
 * once in each dialect that it might be in. A reading fits only if it accounts for everything that
 * looks like data, and the file is accepted only if all the readings that fit agree.
 *
 *     lines.h    the lines that can hold cells
 *     cells.h    what a character or a word stands for
 *     dialect.h  the ways to cut a line in cells
 *     reading.h  a whole file, in one dialect */
#ifndef WL_PUZZLE_GRID_GRID_H
#define WL_PUZZLE_GRID_GRID_H

#include "puzzle/grid/cells.h"
#include "puzzle/text.h"

typedef struct {
    wl_grid_form form;
    size_t lines[WL_MAX_SIDE]; /* where each row is */
    wl_sign signs[WL_MAX_CELLS];
    bool is_answer; /* a full grid that follows a puzzle on its line */
} wl_grid;

typedef struct {
    size_t side;         /* 0 for any */
    const char *symbols; /* or NULL */
    bool witness;        /* a [State] section counts too, and an answer may be wrong */
    void (*visit)(void *context, const wl_grid *grid);
    void *context;
    size_t ignored_line; /* out: the first line of cell-like text that was passed over, or 0 */
} wl_grid_search;

/* Whether some line is a row of a grid, or a whole grid, or nearly one. */
bool wl_grids_suspected(const wl_text *text, const char *symbols);

/* Visits each grid of the file. A failure visits none. */
WL_CHECKED bool wl_grids_find(const wl_text *text, wl_grid_search *search, wl_error *error);

/* How a grid writes its values. */
typedef struct {
    char symbols[WL_MAX_SIDE + 1]; /* each value's, in order, or "" for decimal numbers */
    bool from_zero;                /* those numbers start at 0, and not at 1 */
} wl_alphabet;

/* Values from 1, with 0 for a blank. */
WL_CHECKED bool wl_grid_values(uint8_t *values, wl_alphabet *alphabet, const wl_grid *grid,
                               const wl_text *text, wl_error *error);

#endif
