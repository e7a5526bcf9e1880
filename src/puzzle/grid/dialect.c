#include "puzzle/grid/dialect.h"

#include <stdio.h>
#include <string.h>

#define FIELD_WRAPPING " \t\"'[]{}()"

static size_t count_of(wl_span span, char c) {
    size_t count = 0;
    for (; span.at < span.end; span.at++)
        count += *span.at == c;
    return count;
}

/* Takes the next field off `rest`, whose `at` is NULL after the last. */
static bool next_field(wl_span *rest, wl_span *field, char delimiter) {
    if (!rest->at)
        return false;
    const char *end = memchr(rest->at, delimiter, wl_span_size(*rest));
    *field = wl_span_trim((wl_span){rest->at, end ? end : rest->end}, FIELD_WRAPPING);
    rest->at = end ? end + 1 : NULL;
    return true;
}

/* Whether any but the last of the fields is empty. */
static bool has_empty_field(wl_span span, char delimiter) {
    for (wl_span field; next_field(&span, &field, delimiter);)
        if (span.at && field.at == field.end)
            return true;
    return false;
}

/* In CSV an empty field is a blank, so no other layout may pass over one. Tabs also indent. */
static bool takes_as_gaps(wl_cut_line *line, wl_span span) {
    line->strained = has_empty_field(span, '\t');
    return !has_empty_field(span, ',') && !has_empty_field(span, ';');
}

static bool cut_words(wl_cut_line *line, const wl_layout *layout, const wl_grid_form *form,
                      wl_span span) {
    (void)layout;
    wl_span rest = span;
    for (wl_span word; wl_span_word(&rest, &word, WL_GRID_GAPS);)
        if (!wl_cells_add_word(&line->cells, form, word))
            return false;
    return takes_as_gaps(line, span);
}

/* Gaps must fall evenly, or they could hide a missing or an extra cell. */
static bool cut_characters(wl_cut_line *line, const wl_layout *layout, const wl_grid_form *form,
                           wl_span span) {
    (void)layout;
    bool singles = true, boxes = true, rows = true;
    wl_span rest = span;
    size_t words = 0;
    for (wl_span word; wl_span_word(&rest, &word, WL_GRID_GAPS); words++) {
        size_t before = line->cells.count;
        while (word.at < word.end)
            if (!wl_cells_add_character(&line->cells, form, &word))
                return false;
        size_t size = line->cells.count - before;
        singles = singles && size == 1;
        boxes = boxes && size == form->box_columns;
        rows = rows && size % form->side == 0;
    }
    /* With a tab for each cell, "3.0" is a number, and not a box of three cells. */
    boxes = boxes && count_of(span, '\t') + 1 < form->side;
    bool whole = line->cells.count == form->side * form->side;
    bool even = singles || (boxes && (!whole || form->side > 4)) || (rows && (!whole || words > 1));
    bool fitting = whole || line->cells.count == form->side;
    return (even || !fitting) && takes_as_gaps(line, span);
}

/* Where commas do not part the fields, they are decimal points. */
static bool add_field(wl_cells *cells, const wl_grid_form *form, wl_span field) {
    char number[40];
    size_t size = wl_span_size(field);
    if (size > sizeof number || !wl_span_has(field, ','))
        return wl_cells_add_word(cells, form, field);
    memcpy(number, field.at, size);
    *(char *)memchr(number, ',', size) = '.';
    return wl_cells_add_word(cells, form, (wl_span){number, number + size});
}

static bool cut_fields(wl_cut_line *line, const wl_layout *layout, const wl_grid_form *form,
                       wl_span span) {
    wl_cells *cells = &line->cells;
    size_t used = 0;
    for (wl_span field; next_field(&span, &field, layout->delimiter);) {
        if (field.at == field.end)
            wl_cells_add(cells, WL_SIGN_BLANK);
        else if (add_field(cells, form, field))
            used = cells->count;
        else
            return false;
    }
    cells->blanks |= WL_BLANK_FIELD;
    line->fields = cells->count;
    /* Empty fields on the right are padding, if every row has as many. */
    if (used <= form->side && cells->count > form->side &&
        cells->count < form->side * form->side - 1)
        cells->count = form->side;
    return line->fields > 1;
}

/* The cells between two bars, where a space is a blank. */
static bool add_boxed(wl_cells *cells, const wl_grid_form *form, wl_span part) {
    size_t count = form->box_columns;
    const struct {
        size_t width, first, stride;
    } spacings[] = {{count, 0, 1},
                    {2 * count + 1, 1, 2},
                    {2 * count - 1, 0, 2},
                    {3 * count, 1, 3},
                    {4 * count - 1, 1, 4}};
    for (size_t i = 0; i < WL_COUNT(spacings); i++) {
        if (spacings[i].width != wl_span_size(part))
            continue;
        for (size_t at = 0; at < spacings[i].width; at++) {
            wl_span cell = {part.at + at, part.at + at + 1};
            bool place =
                at >= spacings[i].first && (at - spacings[i].first) % spacings[i].stride == 0;
            if (*cell.at != ' ' && !(place && wl_cells_add_character(cells, form, &cell)))
                return false;
            if (place && part.at[at] == ' ')
                wl_cells_add(cells, WL_SIGN_BLANK);
        }
        return true;
    }
    return false;
}

static bool cut_positions(wl_cut_line *line, const wl_layout *layout, const wl_grid_form *form,
                          wl_span span) {
    (void)layout;
    span = wl_span_trim(span, WL_SPACES);
    if (wl_span_size(span) < 2 || *span.at != '|' || span.end[-1] != '|')
        return false;
    size_t parts = wl_span_word_count(span, "|");
    line->cells.blanks = WL_BLANK_SPACE;
    for (wl_span part; wl_span_word(&span, &part, "|");) {
        wl_span word = wl_span_trim(part, WL_SPACES);
        if (parts == form->side && word.at == word.end)
            wl_cells_add(&line->cells, WL_SIGN_BLANK);
        else if (parts == form->side
                     ? !wl_cells_add_word(&line->cells, form, word)
                     : parts != form->box_rows || !add_boxed(&line->cells, form, part))
            return false;
    }
    return true;
}

/* In any of them, a line may also be a record: see records.h. */
const wl_layout wl_layouts[WL_LAYOUT_COUNT] = {
    {"records", "17,1.3..4.........1,easy", 0, NULL},
    {"CSV", "1,,3.0,", ',', cut_fields},
    {"CSV with semicolons", "1;;3,0;", ';', cut_fields},
    {"TSV", "1\t\t3\t", '\t', cut_fields},
    {"spaced numbers", "1 0 | 3.0e+00 nan", 0, cut_words},
    {"packed characters", "1.|3.", 0, cut_characters},
    {"boxes with spaces for blanks", "| 1   | 3   |", 0, cut_positions}};

/* Takes what leads the row off `span`. */
static bool take_lead(wl_cut_line *line, const wl_dialect *dialect, wl_span *span) {
    char delimiter = dialect->layout->delimiter;
    wl_span first;
    if (dialect->lead == WL_LEAD_INDEX) {
        bool found = delimiter ? next_field(span, &first, delimiter) && span->at
                               : wl_span_word(span, &first, WL_GRID_GAPS);
        line->label = found ? wl_label_place(first) : SIZE_MAX;
        return line->label != SIZE_MAX;
    }
    for (wl_lead lead = WL_LEAD_MARGIN; lead <= dialect->lead; lead++)
        if (!delimiter || !next_field(span, &first, delimiter) || !span->at ||
            first.at != first.end)
            return false;
    return true;
}

void wl_dialect_cut(wl_cut_line *line, const wl_dialect *dialect, wl_span span) {
    const wl_layout *layout = dialect->layout;
    size_t side = dialect->form.side;
    line->cells.count = line->fields = line->boxes = 0;
    line->cells.blanks = 0;
    line->strained = false;
    line->role = WL_LINE_RULE;
    if (wl_span_is_all(span, " ") || (wl_span_is_all(span, WL_GRID_GAPS "-_=+~*.") &&
                                      (wl_span_has(span, '+') || wl_span_has(span, '='))))
        return;
    wl_span rest = span;
    bool cut = layout->cut && take_lead(line, dialect, &rest) &&
               layout->cut(line, layout, &dialect->form, rest);
    size_t count = line->cells.count = cut ? line->cells.count : 0;
    bool whole = count == side * side && dialect->lead == WL_LEAD_NONE;
    line->role = count == side ? WL_LINE_ROW : whole ? WL_LINE_GRID : WL_LINE_OTHER;
    line->boxes = cut ? wl_span_word_count(wl_span_trim(rest, WL_SPACES), "|") : 0;
    if (wl_span_is_all(span, WL_GRID_GAPS "-_"))
        line->role = line->role == WL_LINE_ROW ? WL_LINE_MAYBE : WL_LINE_RULE;
    /* Borders such as *-----------* and .---.---.---. */
    else if (line->role != WL_LINE_ROW && wl_span_is_all(span, WL_GRID_GAPS "-*.") &&
             wl_span_has(span, '-'))
        line->role = WL_LINE_RULE;
}

/* Takes the last label off `span`: a word, or else one character. */
static wl_span last_label(wl_span *span, bool packed) {
    *span = wl_span_trim(*span, WL_GRID_GAPS);
    wl_span label = {span->end, span->end};
    while (label.at > span->at && !wl_is_one_of(label.at[-1], WL_GRID_GAPS) &&
           !(packed && label.at < label.end))
        label.at--;
    span->end = label.at;
    return label;
}

size_t wl_column_numbering(bool *lettered, wl_span span, size_t side) {
    bool packed = wl_span_word_count(span, WL_GRID_GAPS) < side;
    wl_span label = last_label(&span, packed);
    size_t place = wl_label_place(label);
    *lettered = wl_span_has_letter(label);
    if (place != side && place + 1 != side)
        return SIZE_MAX;
    for (size_t column = 1; column < side; column++)
        if (wl_label_place(last_label(&span, packed)) != --place)
            return SIZE_MAX;
    /* The corner may name the index, as in "Unnamed: 0". */
    return wl_span_word_count(span, WL_GRID_GAPS) <= (packed ? 0U : 2U) ? place : SIZE_MAX;
}

wl_dialect_name wl_name_dialect(const wl_dialect *dialect) {
    static const char *const leads[WL_LEAD_COUNT] = {
        "", ", with an index column", ", after an empty column", ", after two empty columns"};
    wl_dialect_name name;
    snprintf(name.text, sizeof name.text, "%zux%zu %s%s%s", dialect->form.side, dialect->form.side,
             dialect->layout->name, dialect->header ? ", with a header" : "", leads[dialect->lead]);
    return name;
}
