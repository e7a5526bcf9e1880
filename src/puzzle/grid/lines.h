/* The lines of a file that can hold cells: each innermost list of a nested list, or else the file's
 * own lines, or those of its [Puzzle] sections if it has any. Comments are left out. */
#ifndef WL_PUZZLE_GRID_LINES_H
#define WL_PUZZLE_GRID_LINES_H

#include "puzzle/grid/cells.h"
#include "puzzle/text.h"

/* Room for a whole grid of the longest numbers. */
enum { WL_GRID_LINE_BYTES = 32 * WL_MAX_CELLS };

/* A copy walks on from the same place. */
typedef struct {
    const wl_text *text;
    wl_line line;
    bool nested, sectioned, with_state, in_section;
    wl_span rest;
    char *list; /* WL_GRID_LINE_BYTES, shared by its copies */
} wl_grid_lines;

/* `with_state` adds the [State] sections, where a player's program saves its solution. */
void wl_grid_lines_init(wl_grid_lines *lines, const wl_text *text, bool with_state,
                        char list[WL_GRID_LINE_BYTES]);

/* The line is valid until the next call on these lines or a copy. */
bool wl_grid_lines_next(wl_grid_lines *lines, wl_line *out);

#endif
