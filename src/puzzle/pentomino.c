/* Pentomino tilings. The elements are the free cells, by rows, and then each copy of each piece. */
#include <string.h>

#include "puzzle/puzzle.h"

enum { PIECES = 12, CELLS = 5, BLOCKED = INT32_MAX, MAX_SIDE = 1000 };

#define BOARD_SIGNS WL_LIST_SEPARATORS ".#"

static const char CONWAY[] = "OPQRSTUVWXYZ", GOLOMB[] = "IPLFNTUVWXYZ";

static const char *const PICTURES[PIECES] = {"#####",    "##/##/#",   "####/#",  ".##/##/.#",
                                             "###/..##", "###/.#/.#", "#.#/###", "#/#/###",
                                             "#/##/.##", ".#/###/.#", "####/.#", "##/.#/.##"};

typedef struct {
    size_t rows, columns, free_count;
    size_t first_copy[PIECES + 1]; /* the element of each piece's first copy */
    uint32_t elements[];           /* of each cell, or BLOCKED */
} board;

/* A shape has bit 5 r + c for the cell at row r and column c, and touches row 0 and column 0. */
static uint32_t oriented(size_t piece, unsigned symmetry) {
    uint32_t shape = 0, row = 0, column = 0;
    for (const char *at = PICTURES[piece]; *at; at++, column++) {
        if (*at == '/') {
            row++;
            column = UINT32_MAX;
        } else if (*at == '#') {
            uint32_t r = symmetry & 1 ? 4 - row : row, c = symmetry & 2 ? 4 - column : column;
            shape |= 1U << (symmetry & 4 ? 5 * c + r : 5 * r + c);
        }
    }
    while (!(shape & 0x1F))
        shape >>= 5;
    while (!(shape & 0x108421))
        shape >>= 1;
    return shape;
}

/* The least of the piece's shapes above `previous`, or 0. */
static uint32_t next_shape(size_t piece, uint32_t previous) {
    uint32_t next = 0;
    for (unsigned symmetry = 0; symmetry < 8; symmetry++) {
        uint32_t shape = oriented(piece, symmetry);
        next = shape > previous && (!next || shape < next) ? shape : next;
    }
    return next;
}

static bool lay(uint32_t cells[CELLS], const board *b, uint32_t shape, size_t corner) {
    for (size_t i = 0; shape; i++, shape &= shape - 1) {
        size_t bit = (size_t)__builtin_ctz(shape);
        size_t row = corner / b->columns + bit / 5, column = corner % b->columns + bit % 5;
        if (row >= b->rows || column >= b->columns)
            return false;
        cells[i] = b->elements[row * b->columns + column];
        if (cells[i] == BLOCKED)
            return false;
    }
    return true;
}

/* Later copies repeat the first copy's placements. */
static bool add_piece(wl_cover *cover, const board *b, size_t piece, wl_error *error) {
    size_t first = cover->set_count, copy = b->first_copy[piece];
    uint32_t cells[CELLS];
    if (copy == b->first_copy[piece + 1])
        return true;
    for (uint32_t shape = next_shape(piece, 0); shape; shape = next_shape(piece, shape))
        for (size_t corner = 0; corner < b->rows * b->columns; corner++) {
            if (!lay(cells, b, shape, corner))
                continue;
            wl_buffer_append(&cover->elements, cells, sizeof cells);
            wl_cover_push(cover, copy);
            if (!wl_cover_end_set(cover, error))
                return false;
        }
    size_t end = cover->set_count, more = (end - first) * (b->first_copy[piece + 1] - copy - 1);
    if (!wl_cover_check_size(cover->universe, end + more, 0, error))
        return false;
    while (++copy < b->first_copy[piece + 1])
        for (size_t set = first; set < end; set++) {
            memcpy(cells, wl_cover_set(cover, set).elements, sizeof cells);
            wl_buffer_append(&cover->elements, cells, sizeof cells);
            wl_cover_push(cover, copy);
            if (!wl_cover_end_set(cover, error))
                return false;
        }
    return true;
}

/* A row of the board may start with '#', so such a line is a comment only if it has words. */
static bool next_row(const wl_text *text, wl_line *line, const char *signs) {
    while (wl_text_next(text, line)) {
        if (!wl_span_is_all(line->span, signs))
            line->span = wl_span_uncomment(line->span);
        line->span = wl_span_trim(line->span, WL_LIST_SEPARATORS);
        if (wl_span_size(line->span))
            return true;
    }
    return false;
}

static size_t cell_count(wl_span row) {
    size_t count = 0;
    for (; row.at < row.end; row.at++)
        count += !wl_is_one_of(*row.at, WL_LIST_SEPARATORS);
    return count;
}

/* What stands above a board. Either line may be missing. */
typedef struct {
    size_t sizes[2], size_count; /* the rows, or the rows and the columns in either order */
    size_t counts[PIECES];       /* one of each, unless `counted` */
    bool counted;
    wl_line last; /* the line before the board */
} preamble;

static bool is_row(wl_span span) {
    return wl_span_is_all(span, BOARD_SIGNS);
}

/* A line of numbers, where "8x8" is two. */
static bool read_numbers(preamble *p, wl_span span) {
    static const char separators[] = WL_LIST_SEPARATORS "xX";
    size_t count = wl_span_word_count(span, separators);
    bool sizes = count <= 2 && !p->size_count && !p->counted;
    if (!sizes && (count != PIECES || p->counted))
        return false;
    wl_span word;
    for (size_t i = 0; wl_span_word(&span, &word, separators); i++)
        if (!wl_span_whole(word, sizes ? &p->sizes[i] : &p->counts[i]))
            return false;
    p->size_count = sizes ? count : p->size_count;
    p->counted = !sizes;
    return true;
}

/* False at a line that is neither a title nor a part of it, which p->last then is. A line of '#'
 * alone is a comment if more of the preamble follows. */
static bool read_preamble(preamble *p, const wl_text *text) {
    *p = (preamble){.counts = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}};
    for (wl_line line = {0}; !p->counted && next_row(text, &line, BOARD_SIGNS);) {
        if (is_row(line.span) && wl_span_has(line.span, '.'))
            break;
        if (is_row(line.span))
            continue;
        p->last = line;
        bool title =
            !p->size_count && (wl_span_has_letter(line.span) || wl_span_is_all(line.span, "-=*~ "));
        if (!read_numbers(p, line.span) && !title)
            return false;
    }
    return true;
}

bool wl_pentomino_resembles(const wl_text *text) {
    preamble p;
    bool sound = read_preamble(&p, text);
    wl_line line = p.last;
    /* A wrong number of counts is still a board's, if one follows. */
    if (p.counted ||
        (!sound && p.size_count && wl_span_is_all(line.span, WL_LIST_SEPARATORS "0123456789")))
        return wl_span_word_count(line.span, WL_LIST_SEPARATORS) > 5 &&
               next_row(text, &line, BOARD_SIGNS) && is_row(line.span) &&
               (p.size_count || wl_span_has(line.span, '#') || cell_count(line.span) != PIECES);
    /* Dots alone are also an empty Sudoku, but that never has room for exactly twelve pieces. */
    size_t free_cells = 0;
    bool blocked = false;
    while (sound && next_row(text, &line, BOARD_SIGNS)) {
        sound = is_row(line.span);
        blocked = blocked || (wl_span_has(line.span, '#') && wl_span_has(line.span, '.'));
        for (const char *at = line.span.at; at < line.span.end; at++)
            free_cells += *at == '.';
    }
    return sound && (blocked || free_cells == (size_t)PIECES * CELLS);
}

/* The rows that the preamble declares, or else those that follow it. */
static bool settle_size(size_t *rows, size_t *columns, const preamble *p, const wl_text *text,
                        wl_error *error) {
    wl_line line = p->last;
    *columns = next_row(text, &line, BOARD_SIGNS) ? cell_count(line.span) : 0;
    if (*columns < 1 || *columns > MAX_SIDE)
        return wl_bad(text, line.number, error, "expected a row of 1 to %d cells", MAX_SIDE);
    if (p->size_count == 2 && p->sizes[0] != *columns && p->sizes[1] != *columns)
        return wl_bad(text, line.number, error,
                      "has %zu cells, but the board is declared %zu by %zu", *columns, p->sizes[0],
                      p->sizes[1]);
    *rows = p->sizes[p->size_count == 2 && p->sizes[1] != *columns];
    if (!p->size_count)
        for (*rows = 1; next_row(text, &line, BOARD_SIGNS);)
            ++*rows;
    return (*rows >= 1 && *rows <= MAX_SIDE) ||
           wl_bad(text, p->last.number, error, "expected from 1 to %d rows", MAX_SIDE);
}

static bool read_rows(board *b, const wl_text *text, wl_line line, wl_error *error) {
    uint32_t *element = b->elements;
    for (size_t row = 0; row < b->rows; row++) {
        if (!next_row(text, &line, BOARD_SIGNS))
            return wl_bad(text, line.number, error, "ends after %zu of the %zu rows", row, b->rows);
        if (!wl_span_is_all(line.span, BOARD_SIGNS))
            return wl_bad(text, line.number, error, "a row has only '.' and '#', not '%.*s'",
                          WL_QUOTE(wl_span_trim(line.span, BOARD_SIGNS)));
        if (cell_count(line.span) != b->columns)
            return wl_bad(text, line.number, error, "has %zu cells, but the first row has %zu",
                          cell_count(line.span), b->columns);
        for (const char *at = line.span.at; at < line.span.end; at++)
            if (wl_is_one_of(*at, ".#"))
                *element++ = *at == '.' ? (uint32_t)b->free_count++ : BLOCKED;
    }
    return !next_row(text, &line, BOARD_SIGNS) ||
           wl_bad(text, line.number, error, "more rows than the %zu declared", b->rows);
}

/* `letters` has one for each free cell, or is NULL. */
static void write_board(wl_buffer *out, const board *b, const char *letters, const char *indent) {
    for (size_t cell = 0; cell < b->rows * b->columns; cell++) {
        uint32_t element = b->elements[cell];
        wl_buffer_printf(out, "%s%c%s", cell % b->columns ? "" : indent,
                         element == BLOCKED ? '#'
                         : letters          ? letters[element]
                                            : '.',
                         (cell + 1) % b->columns ? "" : "\n");
    }
}

static void describe(wl_puzzle *puzzle, const board *b, const size_t *counts) {
    wl_buffer_printf(&puzzle->clean, "%zu\n", b->rows);
    wl_buffer_printf(&puzzle->summary, "a %zux%zu board with %zu free cells, and the pentominoes",
                     b->rows, b->columns, b->free_count);
    for (size_t piece = 0; piece < PIECES; piece++) {
        wl_buffer_printf(&puzzle->clean, "%zu%c", counts[piece], piece + 1 < PIECES ? ' ' : '\n');
        if (counts[piece])
            wl_buffer_printf(&puzzle->summary, " %.0zu%c", counts[piece] > 1 ? counts[piece] : 0,
                             CONWAY[piece]);
    }
    wl_buffer_printf(&puzzle->summary, "\n");
    write_board(&puzzle->clean, b, NULL, "");
    write_board(&puzzle->summary, b, NULL, "    ");
}

static bool read_pentomino(wl_puzzle *puzzle, const wl_text *text, const wl_read_options *options,
                           wl_error *error) {
    (void)options;
    preamble above;
    size_t rows, columns;
    if (!read_preamble(&above, text))
        return wl_bad(
            text, above.last.number, error,
            "expected the number of rows, twelve counts of the pieces O to Z, or the board");
    if (!settle_size(&rows, &columns, &above, text, error))
        return false;
    const size_t *counts = above.counts;
    wl_line line = above.last;
    board *b = puzzle->data = wl_alloc(1, sizeof *b + rows * columns * sizeof(uint32_t), error);
    if (!b)
        return false;
    b->rows = rows;
    b->columns = columns;
    if (!read_rows(b, text, line, error))
        return false;
    if (!above.counted && b->free_count != (size_t)PIECES * CELLS)
        return wl_bad(text, line.number + 1, error,
                      "the twelve pentominoes have 60 cells, but the board has %zu free; for other "
                      "pieces, put twelve counts above it, of O to Z",
                      b->free_count);
    b->first_copy[0] = b->free_count;
    for (size_t piece = 0; piece < PIECES; piece++)
        b->first_copy[piece + 1] =
            b->first_copy[piece] + wl_min(counts[piece], WL_MAX_ELEMENTS + 1);
    size_t universe = puzzle->cover.universe = b->first_copy[PIECES];
    if (!wl_cover_check_size(universe, 0, 0, error))
        return wl_located(text, line.number, error);
    if ((universe - b->free_count) * CELLS != b->free_count)
        return wl_bad(text, line.number, error,
                      "the pieces have %zu cells, but the board has %zu free",
                      (universe - b->free_count) * CELLS, b->free_count);
    puzzle->twins = wl_alloc(universe, 1, error);
    if (!puzzle->twins)
        return false;
    for (size_t piece = 0; piece < PIECES; piece++) {
        if (counts[piece] > 1)
            memset(puzzle->twins + b->first_copy[piece] + 1, 1, counts[piece] - 1);
        if (!add_piece(&puzzle->cover, b, piece, error))
            return wl_located(text, line.number, error);
    }
    describe(puzzle, b, counts);
    return true;
}

static size_t piece_of(const board *b, size_t element) {
    size_t piece = 0;
    while (element >= b->first_copy[piece + 1])
        piece++;
    return piece;
}

static bool read_letter_row(char *letters, const board *b, size_t row, const wl_text *text,
                            wl_line line, wl_error *error) {
    if (cell_count(line.span) != b->columns)
        return wl_bad(text, line.number, error, "has %zu cells, but the board has %zu columns",
                      cell_count(line.span), b->columns);
    size_t column = 0;
    for (const char *at = line.span.at; at < line.span.end; at++) {
        if (wl_is_one_of(*at, WL_LIST_SEPARATORS))
            continue;
        uint32_t element = b->elements[row * b->columns + column++];
        char letter = wl_upper(*at);
        if (wl_is_one_of(letter, GOLOMB))
            letter = CONWAY[strchr(GOLOMB, letter) - GOLOMB];
        bool empty = wl_is_one_of(letter, "#.");
        if (!empty && !wl_is_one_of(letter, CONWAY))
            return wl_bad(text, line.number, error, "column %zu is not a piece's letter, O to Z",
                          column);
        if (empty != (element == BLOCKED))
            return wl_wrong(text, line.number, error, "row %zu, column %zu is %s", row + 1, column,
                            empty ? "not covered" : "blocked, but holds a piece");
        if (!empty)
            letters[element] = letter;
    }
    return true;
}

static bool read_letters(char *letters, const board *b, const wl_text *text, wl_error *error) {
    static const char signs[] = BOARD_SIGNS "OPQRSTUVWXYZILFNopqrstuvwxyzilfn";
    wl_line line = {0};
    size_t row = 0;
    while (next_row(text, &line, signs)) {
        /* Titles, and the two lines of numbers that a copy of the puzzle starts with. */
        if (row == 0 && (cell_count(line.span) != b->columns || !wl_span_is_all(line.span, signs)))
            continue;
        if (row == b->rows)
            return wl_bad(text, line.number, error, "more rows than the board's %zu", b->rows);
        if (!read_letter_row(letters, b, row++, text, line, error))
            return false;
    }
    return row == b->rows ||
           wl_bad(
               text, line.number, error,
               "has %zu rows of %zu cells, each a letter from O to Z or '#', but the board has %zu",
               row, b->columns, b->rows);
}

static void name_element(const wl_puzzle *puzzle, wl_buffer *out, size_t element) {
    const board *b = puzzle->data;
    if (element >= b->free_count) {
        wl_buffer_printf(out, "the piece %c", CONWAY[piece_of(b, element)]);
        return;
    }
    size_t cell = 0;
    while (b->elements[cell] != element)
        cell++;
    wl_buffer_printf(out, "the cell at row %zu, column %zu", cell / b->columns + 1,
                     cell % b->columns + 1);
}

/* Copies that touch hide their borders, so the solver splits each letter's cells into pieces. */
static bool split_letter(const wl_puzzle *puzzle, wl_choice *choice, const char *letters,
                         size_t piece, const wl_text *text, wl_error *error) {
    const board *b = puzzle->data;
    size_t first = b->first_copy[piece], copies = b->first_copy[piece + 1] - first;
    uint32_t *local = wl_alloc(b->free_count, sizeof *local, error);
    if (!local)
        return false;
    wl_cover part = {0};
    wl_choice places = {0};
    for (size_t element = 0; element < b->free_count; element++)
        local[element] = letters[element] == CONWAY[piece] ? (uint32_t)part.universe++ : BLOCKED;
    bool ok = part.universe == copies * CELLS ||
              wl_wrong(text, 0, error, "%c fills %zu cells, but the puzzle's copies of it have %zu",
                       CONWAY[piece], part.universe, copies * CELLS);
    size_t per_copy = 0;
    for (size_t index = 0; ok && copies && index < puzzle->cover.set_count; index++) {
        const uint32_t *cells = wl_cover_set(&puzzle->cover, index).elements;
        bool fits = cells[CELLS] == first;
        per_copy += fits;
        for (size_t i = 0; i < CELLS; i++)
            fits = fits && local[cells[i]] != BLOCKED;
        for (size_t i = 0; fits && i < CELLS; i++)
            wl_cover_push(&part, local[cells[i]]);
        if (fits)
            wl_choice_add(&places, index);
        ok = !fits || wl_cover_end_set(&part, error);
    }
    wl_solutions found = {0};
    ok = ok && wl_buffer_check(&places, error) && wl_solve(&found, &part, &(wl_search){0}, error) &&
         (found.count ||
          wl_wrong(text, 0, error, "the cells marked %c do not form %s", CONWAY[piece],
                   copies > 1 ? "copies of that piece" : "that piece"));
    for (size_t copy = 0; ok && copy < copies; copy++)
        wl_choice_add(choice,
                      wl_choice_at(&places, wl_choice_at(&found.first, copy)) + copy * per_copy);
    wl_buffer_clear(&found.first);
    wl_buffer_clear(&places);
    wl_cover_clear(&part);
    wl_free(local);
    return ok;
}

static bool read_witness(const wl_puzzle *puzzle, wl_choice *choice, const wl_text *text,
                         const wl_read_options *options, wl_error *error) {
    (void)options;
    const board *b = puzzle->data;
    char *letters = wl_alloc(b->free_count, 1, error);
    bool ok = letters && read_letters(letters, b, text, error);
    for (size_t piece = 0; ok && piece < PIECES; piece++)
        ok = split_letter(puzzle, choice, letters, piece, text, error);
    wl_free(letters);
    return ok;
}

static void write_witness(const wl_puzzle *puzzle, wl_buffer *out, const wl_choice *choice) {
    const board *b = puzzle->data;
    char *letters = wl_alloc(b->free_count, 1, NULL);
    out->failed = out->failed || !letters;
    for (size_t at = 0; letters && at < wl_choice_size(choice); at++) {
        const uint32_t *cells = wl_cover_set(&puzzle->cover, wl_choice_at(choice, at)).elements;
        for (size_t i = 0; i < CELLS; i++)
            letters[cells[i]] = CONWAY[piece_of(b, cells[CELLS])];
    }
    write_board(out, b, letters, "");
    wl_free(letters);
}

const wl_kind wl_pentomino = {"pentomino",   read_pentomino, read_witness,
                              write_witness, name_element,   NULL};
