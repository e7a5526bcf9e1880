/* The ways to cut a line of a Sudoku file in cells. One dialect holds for a whole file. */
#ifndef WL_PUZZLE_GRID_DIALECT_H
#define WL_PUZZLE_GRID_DIALECT_H

#include "puzzle/grid/cells.h"

/* What a line is. */
typedef enum {
    WL_LINE_RULE,  /* empty, or a rule */
    WL_LINE_OTHER, /* text, or the wrong number of cells */
    WL_LINE_ROW,
    WL_LINE_MAYBE, /* a row of blanks, or a rule */
    WL_LINE_GRID
} wl_line_role;

typedef struct {
    wl_line_role role;
    wl_cells cells;
    size_t fields; /* where an empty field is a blank: how many it has, with any padding */
    size_t label;  /* as from wl_label_place, in a dialect with an index column */
    size_t boxes;  /* the parts that bars cut a row in */
    bool strained; /* it passes over empty fields, so it counts only if no other reading fits */
} wl_cut_line;

typedef struct wl_layout {
    const char *name, *example;
    char delimiter; /* of fields, or else 0 */
    /* False if something in the line is no cell. NULL for the layout that has no rows. */
    bool (*cut)(wl_cut_line *line, const struct wl_layout *layout, const wl_grid_form *form,
                wl_span span);
} wl_layout;

enum { WL_LAYOUT_COUNT = 7 };
extern const wl_layout wl_layouts[WL_LAYOUT_COUNT];

/* What stands before each row's cells. */
typedef enum {
    WL_LEAD_NONE,
    WL_LEAD_INDEX,  /* its number or letter */
    WL_LEAD_MARGIN, /* one empty field, as when a spreadsheet starts at column B */
    WL_LEAD_WIDE_MARGIN,
    WL_LEAD_COUNT
} wl_lead;

typedef struct {
    wl_grid_form form;
    const wl_layout *layout;
    wl_lead lead;
    bool header; /* a line that numbers the columns stands above each grid */
} wl_dialect;

/* Under WL_LINE_OTHER, the count is that of its cells if it has nothing else, and otherwise 0. */
void wl_dialect_cut(wl_cut_line *line, const wl_dialect *dialect, wl_span span);

/* The first label, 0 or 1, if the line ends by numbering `side` columns, and otherwise SIZE_MAX.
 * `*lettered` says whether those labels have letters. */
size_t wl_column_numbering(bool *lettered, wl_span span, size_t side);

/* As in "9x9 CSV, with a header". */
typedef struct {
    char text[96];
} wl_dialect_name;
/* For messages. */
wl_dialect_name wl_name_dialect(const wl_dialect *dialect);

#endif
