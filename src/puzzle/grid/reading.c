#include "puzzle/grid/reading.h"

#include <string.h>

#include "puzzle/grid/records.h"

/* So many lines of a few stray cells are a grid of another size, and no longer a remark. */
enum { MOST_STRAY_LINES = 3 };

/* A run of rows, which only rules and empty lines may interrupt. */
typedef struct {
    wl_grid_lines start;
    size_t first_line, last_line, rows, maybes, fields;
    unsigned blanks, maybe_blanks;
    size_t label;                        /* of the last row */
    uint32_t ruled;                      /* bit r: there is a rule after r rows of a grid */
    size_t ragged_line;                  /* one of empty fields, and not as many as the rows have */
    size_t opening_line, opening_fields; /* one of empty fields, above the first row */
    size_t counted; /* padded rows whose first cell is their own number, from 0 */
    bool headed;
} run;

typedef struct {
    const wl_text *text;
    const wl_dialect *dialect;
    wl_grid_search *search;
    wl_reading_outcome *outcome;
    wl_error *error;
    size_t side;
    run run;
    size_t title_line;           /* the line just before the run, if that was passed over as text */
    size_t sizes[2], size_count; /* numbers alone above the first grid */
    size_t stray_lines, record_fields, data_lines;
    size_t numeric_line, numeric_fields; /* a line of fields with a number, and with no grid */
} reader;

static void visit(reader *r, const wl_grid *grid) {
    r->search->visit(r->search->context, grid);
    r->outcome->grids++;
}

static bool check_label(reader *r, size_t label, size_t number) {
    bool first = r->run.rows % r->side == 0, next = r->run.rows > 0 && label == r->run.label + 1;
    r->run.label = label;
    return next || (first && label <= 1) ||
           wl_bad(r->text, number, r->error, "has %zu cells, but a row of a %zux%zu has %zu",
                  r->side + 1, r->side, r->side, r->side);
}

/* Oblong boxes could lie either way, so a file that draws them must draw ours. */
static bool refuse_boxes(const reader *r, size_t number) {
    const wl_grid_form *form = &r->dialect->form;
    return wl_bad(r->text, number, r->error,
                  "draws other boxes than those of %zu rows and %zu columns, which a %zux%zu has "
                  "here; turn the grid, or give it as DLX",
                  form->box_rows, form->box_columns, r->side, r->side);
}

static bool is_oblong(const reader *r) {
    return r->dialect->form.box_rows != r->dialect->form.box_columns;
}

static bool add_row(reader *r, const wl_cut_line *cut, size_t number) {
    run *rows = &r->run;
    rows->first_line = rows->first_line ? rows->first_line : number;
    rows->last_line = number;
    if (cut->role == WL_LINE_MAYBE) {
        rows->maybes++;
        rows->maybe_blanks |= cut->cells.blanks;
        if (cut->fields && rows->fields && cut->fields != rows->fields)
            rows->ragged_line = number;
        if (cut->fields && !rows->fields) {
            rows->opening_line = number;
            rows->opening_fields = cut->fields;
        }
        return true;
    }
    if (rows->opening_line && cut->fields != rows->opening_fields)
        rows->ragged_line = rows->opening_line;
    if (rows->fields && cut->fields != rows->fields)
        return wl_bad(r->text, number, r->error, "has %zu fields, where the rows above have %zu",
                      cut->fields, rows->fields);
    if (r->dialect->lead == WL_LEAD_INDEX && !check_label(r, cut->label, number))
        return false;
    if (is_oblong(r) && cut->boxes > 1 && cut->boxes != r->side &&
        cut->boxes != r->dialect->form.box_rows)
        return refuse_boxes(r, number);
    /* A 9x9 with an empty row and an empty column is not an 8x8 in a margin. */
    bool in_margin = r->dialect->lead >= WL_LEAD_MARGIN || cut->fields > r->side;
    r->outcome->strained = r->outcome->strained || cut->strained || (is_oblong(r) && in_margin);
    /* With an empty last column, an index from 0 could pass for the first column. */
    rows->counted += cut->fields > r->side && cut->cells.signs[0] == rows->rows;
    if (r->dialect->lead == WL_LEAD_NONE && rows->counted == r->side)
        r->outcome->strained = true;
    rows->fields = cut->fields;
    rows->rows++;
    rows->blanks |= cut->cells.blanks;
    return true;
}

static void add_rule(reader *r, const wl_cut_line *cut, size_t number) {
    run *rows = &r->run;
    rows->ruled |= 1U << (rows->rows + rows->maybes) % r->side;
    if (cut->fields && rows->rows % r->side && cut->fields != rows->fields)
        rows->ragged_line = number;
}

static bool has_our_rules(const reader *r) {
    uint32_t inside = r->run.ruled & ~1U, everywhere = (1U << r->side) - 2, ours = 0;
    for (size_t row = 0; row < r->side; row += r->dialect->form.box_rows)
        ours |= 1U << row;
    return !is_oblong(r) || inside == everywhere || !(inside & ~ours);
}

static void visit_rows(reader *r, bool with_maybes) {
    size_t row = 0, left = r->run.rows + (with_maybes ? r->run.maybes : 0);
    wl_grid grid = {.form = r->dialect->form};
    wl_cut_line cut;
    for (wl_line line; left && wl_grid_lines_next(&r->run.start, &line);) {
        wl_dialect_cut(&cut, r->dialect, line.span);
        if (cut.role != WL_LINE_ROW && (cut.role != WL_LINE_MAYBE || !with_maybes))
            continue;
        left--;
        grid.lines[row] = line.number;
        memcpy(grid.signs + row * r->side, cut.cells.signs, r->side);
        if (++row == r->side) {
            visit(r, &grid);
            row = 0;
        }
    }
}

/* Lines that may be rules are either all rows, or none is. */
static bool end_run(reader *r) {
    const run *rows = &r->run;
    size_t side = r->side;
    bool could_be_rows = rows->maybes && (rows->maybe_blanks & ~rows->blanks) == 0;
    bool without = rows->rows % side == 0;
    bool with = could_be_rows && (rows->rows + rows->maybes) % side == 0;
    if (rows->rows == 0)
        return true;
    if (rows->ragged_line)
        return wl_bad(r->text, rows->ragged_line, r->error,
                      "has only empty fields, and not the %zu of the other rows", rows->fields);
    if (could_be_rows && (with == without || (without && rows->rows > side)))
        return wl_bad(r->text, rows->first_line, r->error,
                      "lines %zu to %zu have %zu rows, and %zu lines that may be rules or rows of "
                      "blanks, for a %zux%zu grid; write the blanks of an empty row as '.'",
                      rows->first_line, rows->last_line, rows->rows, rows->maybes, side, side);
    if (!with && !without && r->title_line && rows->rows % side == side - 1)
        return wl_bad(r->text, r->title_line, r->error,
                      "is not a row of %zu cells, and lines %zu to %zu have %zu rows, but a "
                      "%zux%zu grid has %zu",
                      side, rows->first_line, rows->last_line, rows->rows, side, side, side);
    if (!with && !without)
        return wl_bad(r->text, rows->last_line, r->error,
                      "lines %zu to %zu have %zu rows, but a %zux%zu grid has %zu",
                      rows->first_line, rows->last_line, rows->rows, side, side, side);
    if ((with || !rows->maybes) && !has_our_rules(r))
        return refuse_boxes(r, rows->first_line);
    visit_rows(r, with);
    return true;
}

static bool refuse_count(const reader *r, size_t count, size_t number) {
    return wl_bad(r->text, number, r->error, "has %zu cells, but a %zux%zu grid has %zu", count,
                  r->side, r->side, r->side * r->side);
}

/* Sixteen cells may be a row of a 16x16, so a 4x4 must look like one. */
static bool place_whole(const reader *r, wl_grid *grid, const wl_cells *cells, size_t number) {
    for (size_t row = 0; row < r->side; row++)
        grid->lines[row] = number;
    memcpy(grid->signs, cells->signs, r->side * r->side);
    return r->side > 4 || r->search->symbols || wl_signs_suit(grid->signs, r->side) ||
           wl_bad(r->text, number, r->error, "has 16 cells, but not the symbols of a 4x4 grid");
}

static size_t field_count(wl_span span) {
    size_t count = 1;
    for (; span.at < span.end; span.at++)
        count += wl_is_one_of(*span.at, ",;\t");
    return count;
}

/* Every word that looks like a grid must be one. */
static bool read_record(reader *r, wl_line line) {
    wl_record record;
    wl_grid grid = {.form = r->dialect->form};
    wl_sign first[WL_MAX_CELLS] = {0};
    wl_record_start(&record, line.span);
    bool found = false;
    for (wl_word_kind kind; (kind = wl_record_next(&record, &grid.form)); found = true) {
        if (kind == WL_WORD_ROUNDED)
            return wl_bad(r->text, line.number, r->error,
                          "'%.*s' is a grid that was saved as a number, and has lost its cells; "
                          "save that column as text",
                          WL_QUOTE(record.word));
        if (kind == WL_WORD_DAMAGED && record.cells.count != r->side * r->side)
            return refuse_count(r, record.cells.count, line.number);
        if (kind == WL_WORD_DAMAGED)
            return wl_bad(r->text, line.number, r->error,
                          "its cells are mixed with other characters");
        if (!place_whole(r, &grid, &record.cells, line.number))
            return false;
        grid.is_answer = found && wl_signs_are_full(grid.signs, r->side) &&
                         (r->side == 16 || !memchr(grid.signs, 0, record.cells.count));
        if (grid.is_answer && !r->search->witness && !wl_signs_solve(grid.signs, first, r->side))
            return wl_bad(r->text, line.number, r->error,
                          "has a second grid that is not the first one's solution; if it maps a "
                          "jigsaw's regions, give the puzzle as DLX");
        if (!grid.is_answer)
            memcpy(first, grid.signs, record.cells.count);
        visit(r, &grid);
    }
    r->record_fields = field_count(line.span);
    return true;
}

/* The paper's files start with the side. Others give the side of a box, and then a 0 or a 1. */
static bool take_size(reader *r, size_t value, size_t number) {
    size_t box = is_oblong(r) ? r->side : r->dialect->form.box_rows;
    bool ok = r->size_count == 0 ? value == r->side || value == box
                                 : r->size_count == 1 && r->sizes[0] == box && value <= 1;
    if (!ok)
        return wl_bad(r->text, number, r->error, "the header says %zu, but the grid is %zux%zu",
                      value, r->side, r->side);
    r->sizes[r->size_count++] = value;
    return true;
}

/* "9x9", or "9 9". */
static bool states_size(wl_span span, size_t side) {
    wl_span word;
    size_t number, found = 0;
    while (wl_span_word(&span, &word, "xX" WL_LIST_SEPARATORS))
        found += wl_span_number(word, &number) && number == side ? 1 : 3;
    return found == 2;
}

/* Whether its fields are 0, 1, ..., as the names that pandas gives columns are. */
static bool names_columns(wl_span span) {
    wl_span word;
    size_t number, next = 0;
    while (wl_span_word(&span, &word, WL_LIST_SEPARATORS))
        if (!wl_span_number(word, &number) || number != next++)
            return false;
    return next > 0;
}

/* The most cells that any layout sees in a line, with a preference for its own dialect's. A line
 * that is a row in another layout gives the side. */
static size_t cells_seen(const reader *r, const wl_cut_line *own, wl_span span) {
    wl_dialect other = {.form = r->dialect->form};
    wl_cut_line cut;
    size_t most = 0;
    for (size_t i = 0; !own->cells.count && i < WL_LAYOUT_COUNT; i++) {
        other.layout = &wl_layouts[i];
        wl_dialect_cut(&cut, &other, span);
        /* Mostly empty fields are a spreadsheet's title. */
        if (!other.layout->delimiter || !wl_span_has_letter(span))
            most = wl_max(most, cut.cells.count);
    }
    return own->cells.count ? own->cells.count : most;
}

static void note_numbers(reader *r, wl_line line) {
    size_t number;
    wl_span word;
    for (wl_span rest = line.span; !r->numeric_line && wl_span_word(&rest, &word, ",;\t\"");)
        if (field_count(line.span) > 1 && wl_span_number(word, &number)) {
            r->numeric_line = line.number;
            r->numeric_fields = field_count(line.span);
        }
}

/* Accounts for a line that holds no row and no grid. */
static bool pass_over(reader *r, const wl_cut_line *cut, wl_line line) {
    size_t side = r->side, number;
    wl_span span = wl_span_trim(line.span, WL_LIST_SEPARATORS);
    bool inside = r->run.rows % side != 0 && (r->run.rows + r->run.maybes) % side != 0;
    if (r->data_lines == 1 && !r->dialect->layout->cut && names_columns(span))
        return true;
    if (!r->outcome->grids && !r->run.rows && wl_span_size(span) <= 2 &&
        wl_span_number(span, &number))
        return take_size(r, number, line.number);
    size_t count = states_size(span, side) ? 0 : cells_seen(r, cut, line.span);
    note_numbers(r, line);
    if (count == 0)
        return !inside || wl_bad(r->text, line.number, r->error,
                                 "expected row %zu of a %zux%zu grid, but '%.*s' is not %zu cells",
                                 r->run.rows % side + 1, side, side, WL_QUOTE(span), side);
    if (count == side || count == side * side)
        return wl_bad(r->text, line.number, r->error,
                      "is written otherwise than the rest of the file, which is %s",
                      wl_name_dialect(r->dialect).text);
    r->stray_lines += count > 2;
    if (!inside && count > side + side / 2 && 2 * count > side * side)
        return refuse_count(r, count, line.number);
    if (inside || (count > side / 2 && count <= side + side / 2) ||
        r->stray_lines > MOST_STRAY_LINES)
        return wl_bad(r->text, line.number, r->error,
                      "has %zu cells, but a row of a %zux%zu has %zu", count, side, side, side);
    if (!r->search->ignored_line)
        r->search->ignored_line = line.number;
    return true;
}

/* Whether the line is a header in this dialect. One that only could be is noted. */
static bool is_header(reader *r, wl_span span) {
    bool lettered;
    if (r->run.headed && r->run.rows == 0)
        return false;
    bool between = r->run.rows % r->side == 0 || (r->run.rows + r->run.maybes) % r->side == 0;
    /* The header and index of an 8x8, from 0, would also make a 9x9. */
    if (between && r->side == 9 && wl_column_numbering(&lettered, span, 8) == 0 &&
        wl_span_word_count(span, WL_GRID_GAPS) == 8)
        r->outcome->strained = true;
    size_t first = between ? wl_column_numbering(&lettered, span, r->side) : SIZE_MAX;
    if (first == SIZE_MAX)
        return false;
    r->outcome->numbered = true;
    /* A row that counts from 0 or from A is far more likely a header than one from 1. */
    if (!r->dialect->header && (first == 0 || lettered))
        r->outcome->strained = true;
    return r->dialect->header;
}

static bool read_line(reader *r, wl_line line, const wl_grid_lines *after) {
    wl_cut_line cut;
    wl_dialect_cut(&cut, r->dialect, line.span);
    if (cut.role == WL_LINE_RULE) {
        add_rule(r, &cut, line.number);
        return true;
    }
    r->data_lines++;
    bool header = is_header(r, line.span);
    if (!header && (cut.role == WL_LINE_ROW || cut.role == WL_LINE_MAYBE))
        return add_row(r, &cut, line.number);
    /* Ending the run walks its lines again, which may overwrite this one. */
    char saved[WL_GRID_LINE_BYTES];
    if (after->nested) {
        size_t size = wl_span_size(line.span);
        line.span = (wl_span){memcpy(saved, line.span.at, size), saved + size};
    }
    wl_record record;
    wl_record_start(&record, line.span);
    bool has_grid = cut.role == WL_LINE_GRID || wl_record_next(&record, &r->dialect->form);
    if ((!header && !has_grid && !pass_over(r, &cut, line)) || !end_run(r))
        return false;
    r->run = (run){.start = *after, .headed = header};
    r->title_line = header || has_grid ? 0 : line.number;
    if (header || !has_grid)
        return true;
    if (cut.role != WL_LINE_GRID)
        return read_record(r, line);
    wl_grid grid = {.form = r->dialect->form};
    r->outcome->strained = r->outcome->strained || cut.strained;
    if (!place_whole(r, &grid, &cut.cells, line.number))
        return false;
    visit(r, &grid);
    return true;
}

bool wl_read_in_dialect(wl_reading_outcome *outcome, wl_grid_lines lines, const wl_dialect *dialect,
                        wl_grid_search *search, wl_error *error) {
    *outcome = (wl_reading_outcome){0};
    search->ignored_line = 0;
    size_t side = dialect->form.side;
    reader r = {.text = lines.text,
                .dialect = dialect,
                .search = search,
                .outcome = outcome,
                .error = error,
                .side = side,
                .run.start = lines};
    for (wl_line line; wl_grid_lines_next(&lines, &line);) {
        outcome->reached = line.number;
        if (!read_line(&r, line, &lines))
            return false;
    }
    if (!end_run(&r))
        return false;
    if (r.numeric_line && r.numeric_fields == r.record_fields)
        return wl_bad(r.text, r.numeric_line, error,
                      "has the fields of the other lines, but no %zux%zu grid", side, side);
    /* Sixteen lines of sixteen cells are a 16x16 first. */
    outcome->strained = outcome->strained || (side == 4 && outcome->grids % 16 == 0);
    return outcome->grids ||
           wl_bad(r.text, lines.line.number, error, "holds no %zux%zu grid", side, side);
}
