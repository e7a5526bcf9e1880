#include "puzzle/grid/lines.h"

static bool is_section(wl_span span) {
    span = wl_span_trim(span, WL_SPACES);
    bool letters = wl_span_size(span) > 6 && *span.at == '[' && span.end[-1] == ']';
    for (const char *at = span.at + 1; letters && at < span.end - 1; at++)
        letters = wl_is_letter(*at);
    return letters;
}

static bool is_puzzle_section(wl_span span) {
    return wl_span_is(wl_span_trim(span, WL_SPACES), "[Puzzle]");
}

void wl_grid_lines_init(wl_grid_lines *lines, const wl_text *text, bool with_state,
                        char list[WL_GRID_LINE_BYTES]) {
    *lines = (wl_grid_lines){.text = text, .with_state = with_state};
    lines->list = list;
    char last = '\0';
    for (wl_line line = {0}; wl_text_next_data(text, &line);) {
        lines->sectioned = lines->sectioned || is_puzzle_section(line.span);
        for (const char *at = line.span.at; at < line.span.end; at++) {
            lines->nested = lines->nested || (*at == last && wl_is_one_of(last, "[{("));
            if (!wl_is_one_of(*at, WL_SPACES))
                last = *at;
        }
    }
}

static bool next_list(wl_grid_lines *lines, wl_line *out) {
    size_t size = 0, opened = 0;
    for (;; lines->rest.at++) {
        while (lines->rest.at == lines->rest.end) {
            if (!wl_text_next_data(lines->text, &lines->line))
                return false;
            lines->rest = lines->line.span;
            if (size < WL_GRID_LINE_BYTES)
                lines->list[size++] = ' ';
        }
        char c = *lines->rest.at;
        if (wl_is_one_of(c, "[{(")) {
            size = 0;
            opened = lines->line.number;
        } else if (opened && wl_is_one_of(c, "]})")) {
            /* A last comma is not a blank. */
            wl_span list = wl_span_trim((wl_span){lines->list, lines->list + size}, WL_SPACES);
            list.end -= list.at < list.end && list.end[-1] == ',';
            *out = (wl_line){list, opened};
            return true;
        } else if (size < WL_GRID_LINE_BYTES &&
                   (c != ' ' || !size || lines->list[size - 1] != ' ')) {
            lines->list[size++] = c;
        }
    }
}

bool wl_grid_lines_next(wl_grid_lines *lines, wl_line *out) {
    if (lines->nested)
        return next_list(lines, out);
    while (wl_text_next(lines->text, &lines->line)) {
        *out = (wl_line){wl_span_uncomment(lines->line.span), lines->line.number};
        if (lines->sectioned && is_section(out->span))
            lines->in_section =
                is_puzzle_section(out->span) ||
                (lines->with_state && wl_span_is(wl_span_trim(out->span, WL_SPACES), "[State]"));
        else if (!lines->sectioned || lines->in_section)
            return true;
    }
    return false;
}
