#include "puzzle/puzzle.h"

#include <string.h>
#include <strings.h>

#include "puzzle/lookalike.h"

static const wl_kind *const KINDS[] = {&wl_sudoku, &wl_sets, &wl_pentomino, &wl_dlx, &wl_cnf};

void wl_puzzle_clear(wl_puzzle *puzzle) {
    wl_cover_clear(&puzzle->cover);
    wl_buffer_clear(&puzzle->clean);
    wl_buffer_clear(&puzzle->summary);
    wl_free(puzzle->twins);
    wl_free(puzzle->data);
    *puzzle = (wl_puzzle){0};
}

static bool read_as(wl_puzzle *puzzle, const wl_kind *kind, const wl_text *text,
                    const wl_read_options *options, wl_error *error) {
    *puzzle = (wl_puzzle){.kind = kind};
    if (!kind->read(puzzle, text, options, error))
        return false;
    if (kind != &wl_sudoku && options->index > 1)
        return wl_bad(text, 0, error, "--index is %zu, but the file holds one puzzle",
                      options->index);
    /* A ciphertext holds the clean text, which must be readable in turn. */
    if (puzzle->clean.size > WL_TEXT_LIMIT)
        return wl_bad(text, 0, error, "its clean form is past the limit of %d bytes",
                      WL_TEXT_LIMIT);
    return wl_buffer_check(&puzzle->clean, error) && wl_buffer_check(&puzzle->summary, error);
}

static bool is_named(const wl_text *text, const char *extension) {
    const char *dot = strrchr(text->name, '.');
    return dot && strcasecmp(dot + 1, extension) == 0;
}

/* A file that has the shape of several kinds must read as exactly one of them. */
static bool read_any(wl_puzzle *puzzle, const wl_kind *const *kinds, size_t count,
                     const wl_text *text, const wl_read_options *options, wl_error *error) {
    const wl_kind *found = NULL;
    for (size_t i = 0; i < count; i++) {
        wl_puzzle attempt;
        wl_error cause;
        if (!read_as(&attempt, kinds[i], text, options, i == 0 ? error : &cause)) {
            wl_puzzle_clear(&attempt);
        } else if (found) {
            wl_puzzle_clear(&attempt);
            return wl_bad(text, 0, error, "reads both as %s and as %s; choose with --type",
                          found->name, kinds[i]->name);
        } else {
            found = kinds[i];
            *puzzle = attempt;
        }
    }
    if (!found && count > 1)
        wl_error_set(error, error->status, "%s (read as %s; --type chooses another kind)",
                     error->message, kinds[0]->name);
    return found != NULL;
}

static bool read_detected(wl_puzzle *puzzle, const wl_text *text, const wl_read_options *options,
                          wl_error *error) {
    if (is_named(text, "dlx"))
        return read_as(puzzle, &wl_dlx, text, options, error);
    if (is_named(text, "cnf") || wl_cnf_resembles(text))
        return read_as(puzzle, &wl_cnf, text, options, error);
    if (wl_pentomino_resembles(text))
        return read_as(puzzle, &wl_pentomino, text, options, error);
    const wl_kind *kinds[3];
    size_t count = 0;
    if (wl_sets_resembles(text))
        kinds[count++] = &wl_sets;
    if (wl_sudoku_resembles(text, options))
        kinds[count++] = &wl_sudoku;
    if (wl_dlx_resembles(text))
        kinds[count++] = &wl_dlx;
    if (count)
        return read_any(puzzle, kinds, count, text, options, error);
    wl_line line = {0};
    if (!wl_text_next_data(text, &line))
        return wl_bad(text, 0, error, "holds no puzzle: it is empty, or has only comments");
    return wl_bad(text, line.number, error,
                  "not a Sudoku, a set list, a pentomino board, DLX or DIMACS CNF; "
                  "--type names the kind, and shows what is wrong with it");
}

bool wl_puzzle_read(wl_puzzle *puzzle, const wl_text *text, const wl_read_options *options,
                    wl_error *error) {
    *puzzle = (wl_puzzle){0};
    for (size_t i = 0; options->type && i < WL_COUNT(KINDS); i++)
        if (strcmp(options->type, KINDS[i]->name) == 0)
            return read_as(puzzle, KINDS[i], text, options, error);
    if (options->type)
        return wl_fail(error, WITLOCK_BAD_INPUT,
                       "unknown puzzle type '%s': choose sudoku, sets, pentomino, dlx or cnf",
                       options->type);
    if (read_detected(puzzle, text, options, error))
        return true;
    const char *likeness = error->status == WITLOCK_BAD_INPUT ? wl_lookalike(text) : NULL;
    return likeness && wl_bad(text, 0, error, "looks like %s", likeness);
}

bool wl_puzzle_check_open(const wl_puzzle *puzzle, wl_error *error) {
    return puzzle->cover.universe > 0 ||
           wl_fail(error, WITLOCK_BAD_INPUT,
                   "the puzzle has nothing left to solve, so the lock would open itself");
}

bool wl_puzzle_parse(wl_puzzle *puzzle, const char *name, const void *bytes, size_t size,
                     const wl_read_options *options, wl_error *error) {
    wl_text text;
    *puzzle = (wl_puzzle){0};
    bool ok = wl_text_decode(&text, name, bytes, size, error) &&
              wl_puzzle_read(puzzle, &text, options, error);
    wl_text_clear(&text);
    return ok;
}

void wl_puzzle_blame(const wl_puzzle *puzzle, size_t element, const char *before, const char *after,
                     wl_error *error) {
    wl_buffer name = {0};
    puzzle->kind->name_element(puzzle, &name, element);
    if (wl_buffer_check(&name, error))
        wl_error_set(error, WITLOCK_UNSOLVED, "%s%s%s", before, name.data, after);
    wl_buffer_clear(&name);
}

bool wl_puzzle_read_witness(const wl_puzzle *puzzle, wl_choice *choice, const wl_text *text,
                            const wl_read_options *options, wl_error *error) {
    wl_flaw flaw;
    if (!puzzle->kind->read_witness(puzzle, choice, text, options, error) ||
        !wl_buffer_check(choice, error) ||
        !wl_cover_find_flaw(&flaw, &puzzle->cover, choice, error))
        return false;
    if (flaw.element == SIZE_MAX)
        return true;
    bool twice = flaw.sets[0] != SIZE_MAX;
    wl_puzzle_blame(puzzle, flaw.element, "", twice ? " is covered twice" : " is not covered",
                    error);
    if (twice && puzzle->kind == &wl_sets)
        wl_error_set(error, error->status, "%s, by sets %zu and %zu", error->message, flaw.sets[0],
                     flaw.sets[1]);
    return wl_located(text, 0, error);
}

bool wl_puzzle_solve(wl_solutions *found, const wl_puzzle *puzzle, bool count_all, double seconds,
                     wl_error *error) {
    wl_search search = {.twins = puzzle->twins, .count_all = count_all, .seconds = seconds};
    size_t orphan;
    *found = (wl_solutions){0};
    return wl_cover_find_orphan(&orphan, &puzzle->cover, error) &&
           (orphan != SIZE_MAX || wl_solve(found, &puzzle->cover, &search, error));
}
