/* Records: lines in which one word is a whole grid. The other words may be its number, a rating,
 * its solution, or the rest of a URL. */
#ifndef WL_PUZZLE_GRID_RECORDS_H
#define WL_PUZZLE_GRID_RECORDS_H

#include "puzzle/grid/cells.h"

typedef enum {
    WL_WORD_NONE, /* the line has no more that look like a grid */
    WL_WORD_GRID,
    WL_WORD_DAMAGED, /* mostly cells, and over half as many as a grid has */
    WL_WORD_ROUNDED  /* a number as long as a grid, that a spreadsheet wrote as 4.3E+78 */
} wl_word_kind;

typedef struct {
    wl_span rest, word;
    const char *gaps;
    wl_cells cells; /* of `word` */
} wl_record;

/* The line must outlive the record. */
void wl_record_start(wl_record *record, wl_span line);

/* Moves to the next word that looks like a grid. */
wl_word_kind wl_record_next(wl_record *record, const wl_grid_form *form);

/* Whether the signs could all be symbols of one alphabet for that side, or blanks. */
bool wl_signs_suit(const wl_sign *signs, size_t side);

/* Whether a grid has no blank. */
bool wl_signs_are_full(const wl_sign *signs, size_t side);

/* Whether a full grid keeps a puzzle's clues, and repeats no symbol in a row. */
bool wl_signs_solve(const wl_sign *full, const wl_sign *puzzle, size_t side);

#endif
