#include "puzzle/lookalike.h"

#include <string.h>

/* What a few passes over the data lines show. */
typedef struct {
    size_t lines;
    size_t binary_lines;  /* of two or more words, each 0 or 1 */
    size_t crowded_lines; /* of those, with more than one 1 */
    size_t marked_lines;  /* of nine words of digits */
    size_t long_marks;    /* words in those with three or more digits */
    size_t gapped_lines;  /* of at most nine characters, all digits or spaces */
    size_t uneven_gaps;   /* of those, with two spaces together, or two digits and a space */
    bool graph;
} survey;

static void survey_line(survey *s, wl_span span) {
    size_t words = 0, binary = 0, ones = 0, digits = 0, longer = 0, pairs = 0;
    wl_span first = {0}, word;
    for (wl_span rest = span; wl_span_word(&rest, &word, WL_LIST_SEPARATORS "|"); words++) {
        first = words ? first : word;
        s->graph = s->graph || (words == 1 && wl_span_is(first, "p") &&
                                (wl_span_is(word, "edge") || wl_span_is(word, "col")));
        binary += wl_span_is(word, "0") || wl_span_is(word, "1");
        ones += wl_span_is(word, "1");
        digits += wl_span_is_all(word, "123456789u");
        longer += wl_span_size(word) > 2;
        pairs += wl_span_size(word) > 1;
    }
    s->lines++;
    s->binary_lines += words > 1 && binary == words;
    s->crowded_lines += binary == words && ones > 1;
    s->marked_lines += words == 9 && digits == 9;
    s->long_marks += words == 9 && digits == 9 ? longer : 0;
    bool gapped = wl_span_size(span) <= 9 && wl_span_is_all(span, "123456789 ");
    s->gapped_lines += gapped;
    s->uneven_gaps +=
        gapped && words > 1 && (pairs || memmem(span.at, wl_span_size(span), "  ", 2));
}

const char *wl_lookalike(const wl_text *text) {
    survey s = {0};
    for (wl_line line = {0}; wl_text_next_data(text, &line);)
        survey_line(&s, line.span);
    if (s.graph)
        return "a DIMACS graph, which is not a puzzle; encode its colouring as CNF or DLX";
    if (strstr(text->utf8.data, "<opensudoku") && strstr(text->utf8.data, "data=\"version"))
        return "a game saved in OpenSudoku's second version, which mixes clues and moves; export "
               "the puzzle as a line of 81 digits";
    if (s.crowded_lines && s.binary_lines >= 2 && s.binary_lines + 2 >= s.lines)
        return "a matrix of 0s and 1s; write it as a set list: the number of columns, the number "
               "of rows, and then the columns of each row's 1s, from 0";
    if (s.marked_lines == 9 && s.long_marks)
        return "a Sudoku with pencil marks, in which clues cannot be told from deductions; give "
               "the clues alone";
    if (s.gapped_lines == s.lines && s.lines <= 9 && s.uneven_gaps >= 2)
        return "a Sudoku with spaces for blanks, which editors trim and indent; write each blank "
               "as '.'";
    return NULL;
}
