/* Sudoku. Placing v at (r, c) covers four constraints, numbered as in the paper: the cell, then v
 * in the row, in the column and in the box. Clues, and the constraints they meet, are left out. */
#include <string.h>

#include "puzzle/grid/grid.h"
#include "puzzle/grid/records.h"
#include "puzzle/puzzle.h"

enum { CONSTRAINT_KINDS = 4, MAX_CONSTRAINTS = CONSTRAINT_KINDS * WL_MAX_CELLS };

typedef struct {
    size_t side, box_rows, box_columns;
    wl_alphabet alphabet;
    uint8_t clues[WL_MAX_CELLS];
    uint16_t constraints[MAX_CONSTRAINTS];           /* of each element */
    uint16_t placements[WL_MAX_CELLS * WL_MAX_SIDE]; /* of each set: cell * side + value - 1 */
} sudoku;

static const char *const UNITS[] = {"cell", "row", "column", "box"};

static size_t constraint_of(const sudoku *s, size_t kind, size_t cell, size_t value) {
    size_t row = cell / s->side, column = cell % s->side;
    size_t units[] = {0, row, column, row / s->box_rows * s->box_rows + column / s->box_columns};
    return kind == 0 ? cell : (kind * s->side + units[kind]) * s->side + value - 1;
}

typedef struct {
    char text[4];
} symbol;

static symbol symbol_of(const wl_alphabet *alphabet, size_t value) {
    if (value == 0)
        return (symbol){"."};
    if (alphabet->symbols[0])
        return (symbol){{alphabet->symbols[value - 1]}};
    value -= alphabet->from_zero;
    char tens = (char)('0' + value / 10), units = (char)('0' + value % 10);
    return value < 10 ? (symbol){{units}} : (symbol){{tens, units}};
}

static void write_grid(wl_buffer *out, size_t side, const uint8_t *values,
                       const wl_alphabet *alphabet, const char *indent) {
    bool wide = side > 9 && !alphabet->symbols[0];
    for (size_t cell = 0; cell < side * side; cell++) {
        size_t column = cell % side;
        wl_buffer_printf(out, "%s%*s%s",
                         column == 0 ? indent
                         : wide      ? " "
                                     : "",
                         wide ? 2 : 1, symbol_of(alphabet, values[cell]).text,
                         column + 1 == side ? "\n" : "");
    }
}

/* Notes which cell meets each constraint, from 1, and fails if two do. */
static bool mark_constraints(uint16_t *owners, const sudoku *s, const uint8_t *values,
                             const wl_grid *grid, const wl_alphabet *alphabet, const wl_text *text,
                             witlock_status status, wl_error *error) {
    for (size_t cell = 0; cell < s->side * s->side; cell++)
        for (size_t kind = 0; values[cell] && kind < CONSTRAINT_KINDS; kind++) {
            uint16_t *owner = &owners[constraint_of(s, kind, cell, values[cell])];
            if (*owner) {
                size_t other = *owner - 1U;
                wl_text_error(
                    text, grid->lines[cell / s->side], error, status,
                    "%s is twice in one %s: at row %zu, column %zu and row %zu, column %zu",
                    symbol_of(alphabet, values[cell]).text, UNITS[kind], other / s->side + 1,
                    other % s->side + 1, cell / s->side + 1, cell % s->side + 1);
                return false;
            }
            *owner = (uint16_t)(cell + 1);
        }
    return true;
}

static bool reduce(wl_cover *cover, sudoku *s, const uint16_t *owners, bool keep_clues,
                   wl_error *error) {
    size_t cells = s->side * s->side;
    uint16_t elements[MAX_CONSTRAINTS];
    for (size_t constraint = 0; constraint < CONSTRAINT_KINDS * cells; constraint++) {
        elements[constraint] = (uint16_t)cover->universe;
        if (keep_clues || !owners[constraint])
            s->constraints[cover->universe++] = (uint16_t)constraint;
    }
    for (size_t placement = 0; placement < cells * s->side; placement++) {
        size_t cell = placement / s->side, value = placement % s->side + 1;
        bool open = true;
        for (size_t kind = 0; kind < CONSTRAINT_KINDS; kind++)
            open = open && !owners[constraint_of(s, kind, cell, value)];
        if (!open && !(keep_clues && s->clues[cell] == value))
            continue;
        s->placements[cover->set_count] = (uint16_t)placement;
        for (size_t kind = 0; kind < CONSTRAINT_KINDS; kind++)
            wl_cover_push(cover, elements[constraint_of(s, kind, cell, value)]);
        if (!wl_cover_end_set(cover, error))
            return false;
    }
    return true;
}

/* Picks one grid of a file. A witness is looked for among the full grids, where there are any. */
typedef struct {
    bool witness;
    size_t index, count;
    bool full_only;
    wl_grid grid;
} picker;

static void pick(void *context, const wl_grid *grid) {
    picker *p = context;
    bool full = wl_signs_are_full(grid->signs, grid->form.side);
    if (p->witness && full && !p->full_only) {
        p->full_only = true;
        p->count = 0;
    }
    if (p->witness ? p->full_only && !full : grid->is_answer)
        return;
    if (++p->count == wl_max(p->index, 1))
        p->grid = *grid;
}

static bool find_grid(picker *p, size_t *ignored_line, const wl_text *text, size_t side,
                      const wl_read_options *options, wl_error *error) {
    p->index = options->index;
    wl_grid_search search = {side, options->symbols, p->witness, pick, p, 0};
    if (!wl_grids_find(text, &search, error))
        return false;
    *ignored_line = search.ignored_line;
    if (p->count > 1 && !p->index)
        return wl_bad(text, 0, error, "holds %zu grids; choose one with --index, from 1", p->count);
    return p->index <= p->count ||
           wl_bad(text, 0, error, "--index is %zu, but the file holds %zu", p->index, p->count);
}

bool wl_sudoku_resembles(const wl_text *text, const wl_read_options *options) {
    return wl_grids_suspected(text, options->symbols);
}

static bool read_sudoku(wl_puzzle *puzzle, const wl_text *text, const wl_read_options *options,
                        wl_error *error) {
    size_t ignored_line, clue_count = 0;
    picker p = {0};
    uint16_t owners[MAX_CONSTRAINTS] = {0};
    sudoku *s = puzzle->data = wl_alloc(1, sizeof *s, error);
    if (!s || !find_grid(&p, &ignored_line, text, 0, options, error))
        return false;
    size_t side = s->side = p.grid.form.side;
    s->box_rows = p.grid.form.box_rows;
    s->box_columns = p.grid.form.box_columns;
    if (!wl_grid_values(s->clues, &s->alphabet, &p.grid, text, error) ||
        !mark_constraints(owners, s, s->clues, &p.grid, &s->alphabet, text, WITLOCK_BAD_INPUT,
                          error))
        return false;
    for (size_t cell = 0; cell < side * side; cell++)
        clue_count += s->clues[cell] != 0;
    wl_buffer_printf(&puzzle->clean, "%zu\n", side);
    write_grid(&puzzle->clean, side, s->clues, &(wl_alphabet){0}, "");
    wl_buffer_printf(&puzzle->summary, "a %zux%zu Sudoku with %zu clues", side, side, clue_count);
    if (s->box_rows != s->box_columns)
        wl_buffer_printf(&puzzle->summary, ", in boxes of %zu rows and %zu columns", s->box_rows,
                         s->box_columns);
    if (s->alphabet.from_zero)
        wl_buffer_printf(&puzzle->summary, ", numbered from 0");
    if (s->alphabet.symbols[0])
        wl_buffer_printf(&puzzle->summary, ", in the symbols %s", s->alphabet.symbols);
    if (ignored_line)
        wl_buffer_printf(&puzzle->summary, " (line %zu is not part of it)", ignored_line);
    wl_buffer_printf(&puzzle->summary, "\n");
    write_grid(&puzzle->summary, side, s->clues, &s->alphabet, "    ");
    return reduce(&puzzle->cover, s, owners, options->keep_clues, error);
}

static bool check_cells(const sudoku *s, const uint8_t *values, const wl_grid *grid,
                        const wl_alphabet *alphabet, const wl_text *text, wl_error *error) {
    for (size_t cell = 0; cell < s->side * s->side; cell++) {
        size_t row = cell / s->side, column = cell % s->side;
        if (!values[cell])
            return wl_wrong(text, grid->lines[row], error, "row %zu, column %zu is blank", row + 1,
                            column + 1);
        if (s->clues[cell] && s->clues[cell] != values[cell])
            return wl_wrong(text, grid->lines[row], error,
                            "row %zu, column %zu holds %s, but the clue there is %s", row + 1,
                            column + 1, symbol_of(alphabet, values[cell]).text,
                            symbol_of(alphabet, s->clues[cell]).text);
    }
    return true;
}

static bool read_witness(const wl_puzzle *puzzle, wl_choice *choice, const wl_text *text,
                         const wl_read_options *options, wl_error *error) {
    const sudoku *s = puzzle->data;
    size_t ignored_line;
    struct {
        picker p;
        uint8_t values[WL_MAX_CELLS];
        uint16_t owners[MAX_CONSTRAINTS];
    } secret = {.p.witness = true};
    const wl_grid *grid = &secret.p.grid;
    wl_alphabet alphabet;
    bool ok = find_grid(&secret.p, &ignored_line, text, s->side, options, error) &&
              wl_grid_values(secret.values, &alphabet, grid, text, error) &&
              check_cells(s, secret.values, grid, &alphabet, text, error) &&
              mark_constraints(secret.owners, s, secret.values, grid, &alphabet, text,
                               WITLOCK_UNSOLVED, error);
    for (size_t set = 0; ok && set < puzzle->cover.set_count; set++)
        if (secret.values[s->placements[set] / s->side] == s->placements[set] % s->side + 1)
            wl_choice_add(choice, set);
    wl_wipe(&secret, sizeof secret);
    return ok;
}

static void write_witness(const wl_puzzle *puzzle, wl_buffer *out, const wl_choice *choice) {
    const sudoku *s = puzzle->data;
    uint8_t values[WL_MAX_CELLS];
    memcpy(values, s->clues, sizeof values);
    for (size_t i = 0; i < wl_choice_size(choice); i++) {
        size_t placement = s->placements[wl_choice_at(choice, i)];
        values[placement / s->side] = (uint8_t)(placement % s->side + 1);
    }
    write_grid(out, s->side, values, &s->alphabet, "");
}

static void name_element(const wl_puzzle *puzzle, wl_buffer *out, size_t element) {
    const sudoku *s = puzzle->data;
    size_t cells = s->side * s->side, kind = s->constraints[element] / cells;
    size_t major = s->constraints[element] % cells / s->side + 1;
    size_t minor = s->constraints[element] % s->side + 1;
    if (kind == 0)
        wl_buffer_printf(out, "the cell at row %zu, column %zu", major, minor);
    else
        wl_buffer_printf(out, "the %s of %s %zu", symbol_of(&s->alphabet, minor).text, UNITS[kind],
                         major);
}

/* A group for each digit, and then for each row, each column and each box. */
static bool propose(const wl_puzzle *puzzle, uint32_t *groups, size_t index) {
    const sudoku *s = puzzle->data;
    if (index >= CONSTRAINT_KINDS || puzzle->cover.universe < s->side)
        return false;
    for (size_t set = 0; set < puzzle->cover.set_count; set++) {
        size_t cell = s->placements[set] / s->side, digit = s->placements[set] % s->side;
        size_t unit = constraint_of(s, index, cell, 1) / s->side % s->side;
        groups[set] = (uint32_t)(index == 0 ? digit : unit);
    }
    return true;
}

const wl_kind wl_sudoku = {"sudoku",      read_sudoku,  read_witness,
                           write_witness, name_element, propose};
