/* The paper's set lists. A witness gives set numbers, from 0. */
#include "puzzle/grid/cells.h"
#include "puzzle/puzzle.h"

/* N and l, on a line each or on one. Leaves `line` at the last of them. */
static bool read_sizes(const wl_text *text, wl_line *line, size_t sizes[2]) {
    if (!wl_text_next_after_titles(text, line))
        return false;
    return wl_span_numbers(line->span, sizes, 2) ||
           (wl_span_numbers(line->span, sizes, 1) && wl_text_next_data(text, line) &&
            wl_span_numbers(line->span, sizes + 1, 1));
}

static size_t leading_fields(wl_span span) {
    size_t count = 0;
    for (; span.at < span.end && wl_is_one_of(*span.at, ",; "); span.at++)
        count += *span.at != ' ';
    return count;
}

/* A sparse Sudoku in CSV also starts with lone numbers, but in different columns. */
static bool sizes_line_up(const wl_text *text, wl_line last) {
    wl_line first = {0};
    return wl_text_next_after_titles(text, &first) &&
           leading_fields(first.span) == leading_fields(last.span);
}

bool wl_sets_resembles(const wl_text *text) {
    wl_line line = {0};
    size_t sizes[2];
    /* No size is as long as a grid's digits, which a CSV file may have in a field. */
    if (!read_sizes(text, &line, sizes) || wl_span_size(wl_span_trim(line.span, WL_SPACES)) > 32)
        return false;
    if (!sizes_line_up(text, line))
        return false;
    /* Rows of a Sudoku, all in digits, read as numbers too. */
    size_t width = wl_span_size(line.span);
    bool row = false, whole = false;
    for (const wl_grid_form *form = wl_grid_forms; form < wl_grid_forms + WL_GRID_FORMS; form++) {
        row = row || width == form->side;
        whole = whole || width == form->side * form->side;
    }
    if (!(row || whole) || !wl_span_number(line.span, sizes))
        return true;
    return !whole && !(wl_text_next_data(text, &line) && wl_span_size(line.span) + 1 >= width &&
                       wl_span_numbers(line.span, sizes, 1));
}

static bool read_set(wl_cover *cover, const wl_text *text, wl_line line, wl_error *error) {
    size_t size = 0;
    for (wl_span word; wl_span_word(&line.span, &word, WL_LIST_SEPARATORS); size++) {
        size_t element;
        if (!wl_span_whole(word, &element))
            return wl_bad(text, line.number, error, "'%.*s' is not an element's number",
                          WL_QUOTE(word));
        if (element >= cover->universe)
            return wl_bad(text, line.number, error,
                          "element %.*s is out of range: there are %zu, numbered from 0",
                          WL_QUOTE(word), cover->universe);
        wl_cover_push(cover, element);
    }
    if (size == 0)
        return wl_bad(text, line.number, error, "a set cannot be empty");
    return wl_cover_end_set(cover, error) || wl_located(text, line.number, error);
}

static bool read_sets(wl_puzzle *puzzle, const wl_text *text, const wl_read_options *options,
                      wl_error *error) {
    (void)options;
    wl_cover *cover = &puzzle->cover;
    wl_line line = {0};
    size_t sizes[2];
    if (!read_sizes(text, &line, sizes))
        return wl_bad(text, line.number, error,
                      "a set list starts with the number of elements, then the number of sets");
    if (!wl_cover_check_size(sizes[0], sizes[1], 0, error))
        return wl_located(text, line.number, error);
    cover->universe = sizes[0];
    while (wl_text_next_data(text, &line)) {
        if (cover->set_count == sizes[1])
            return wl_bad(text, line.number, error, "more sets than the %zu declared", sizes[1]);
        if (!read_set(cover, text, line, error))
            return false;
    }
    if (cover->set_count < sizes[1])
        return wl_bad(text, line.number, error, "ends after %zu of the %zu sets declared",
                      cover->set_count, sizes[1]);
    wl_cover_write(&puzzle->clean, cover);
    wl_buffer_printf(&puzzle->summary, "a list of %zu sets over %zu elements\n", sizes[1],
                     sizes[0]);
    return true;
}

static bool read_witness(const wl_puzzle *puzzle, wl_choice *choice, const wl_text *text,
                         const wl_read_options *options, wl_error *error) {
    (void)options;
    wl_line line = {0};
    bool more = wl_text_next_after_titles(text, &line);
    if (!more && puzzle->cover.universe)
        return wl_bad(text, line.number, error, "holds no list of set numbers");
    for (; more; more = wl_text_next_data(text, &line))
        for (wl_span rest = line.span, word; wl_span_word(&rest, &word, WL_LIST_SEPARATORS);) {
            size_t set;
            if (!wl_span_whole(word, &set))
                return wl_bad(text, line.number, error, "'%.*s' is not a set's number",
                              WL_QUOTE(word));
            if (set >= puzzle->cover.set_count)
                return wl_bad(text, line.number, error,
                              "set %.*s is out of range: there are %zu, numbered from 0",
                              WL_QUOTE(word), puzzle->cover.set_count);
            wl_choice_add(choice, set);
        }
    return true;
}

static void write_witness(const wl_puzzle *puzzle, wl_buffer *out, const wl_choice *choice) {
    (void)puzzle;
    for (size_t i = 0; i < wl_choice_size(choice); i++)
        wl_buffer_printf(out, "%s%zu", i ? " " : "", wl_choice_at(choice, i));
    wl_buffer_printf(out, "\n");
}

static void name_element(const wl_puzzle *puzzle, wl_buffer *out, size_t element) {
    (void)puzzle;
    wl_buffer_printf(out, "element %zu", element);
}

const wl_kind wl_sets = {"sets", read_sets, read_witness, write_witness, name_element, NULL};
