/* What a character or a word of a Sudoku file stands for. */
#ifndef WL_PUZZLE_GRID_CELLS_H
#define WL_PUZZLE_GRID_CELLS_H

#include "puzzle/span.h"

enum { WL_MAX_SIDE = 25, WL_MAX_CELLS = WL_MAX_SIDE * WL_MAX_SIDE };

/* A cell as written: a number below 100, a capital letter plus WL_SIGN_LETTER, or WL_SIGN_BLANK. */
typedef uint8_t wl_sign;
enum { WL_SIGN_LETTER = 128, WL_SIGN_BLANK = 255 };

/* Blanks that, filling a whole row, look like a rule or an empty line. */
enum { WL_BLANK_DASH = 1, WL_BLANK_UNDERSCORE = 2, WL_BLANK_FIELD = 4, WL_BLANK_SPACE = 8 };

/* What may stand between cells. */
#define WL_GRID_GAPS " \t|!:/,;[]{}()\"'"

typedef struct {
    size_t side, box_rows, box_columns;
    const char *symbols; /* or NULL */
} wl_grid_form;

/* The sizes that are read, with no symbols. */
enum { WL_GRID_FORMS = 7 };
extern const wl_grid_form wl_grid_forms[WL_GRID_FORMS];

/* Start from a count and blanks of 0. */
typedef struct {
    size_t count;    /* which may pass WL_MAX_CELLS, though no more are kept */
    unsigned blanks; /* the WL_BLANK_ kinds among them */
    wl_sign signs[WL_MAX_CELLS];
} wl_cells;

/* Counts a cell, and keeps it if there is room. */
void wl_cells_add(wl_cells *cells, wl_sign sign);

/* Takes the first character off `span`, and adds its cell. False if it stands for none. */
bool wl_cells_add_character(wl_cells *cells, const wl_grid_form *form, wl_span *span);

/* Adds the one cell that a word stands for: a symbol, a whole number in any notation, or a blank.
 */
bool wl_cells_add_word(wl_cells *cells, const wl_grid_form *form, wl_span word);

/* The place that a label such as 3, C, r3 or "Row 3" gives its row or column: its number, or from 1
 * for a letter. SIZE_MAX if it is no label. */
size_t wl_label_place(wl_span label);

#endif
