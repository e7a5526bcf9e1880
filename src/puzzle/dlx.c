/* Knuth's DLX format. The elements are the items, in order. The sets are the options that have a
 * primary item, and then one for each secondary item alone, which covers it when no option does. */
#include "base/utf8.h"
#include "puzzle/lookup.h"
#include "puzzle/puzzle.h"

typedef struct {
    size_t primary_count, option_count;
    size_t name_starts[]; /* of each item in the clean text, where a space or newline ends it */
} problem;

/* Knuth's comments start with '|'. An item may be called "#", so that comment needs a word after
 * it, and can be told from an option only where there is no such item. */
static bool next_line(const wl_text *text, wl_line *line, const wl_names *items) {
    while (wl_text_next(text, line)) {
        wl_span rest = line->span = wl_span_trim(line->span, WL_SPACES), first;
        if (!wl_span_word(&rest, &first, WL_SPACES) || *first.at == '|')
            continue;
        bool remark = wl_span_is(first, "#") || wl_span_is(first, "//");
        if (!remark || (items && wl_names_find(items, first) != SIZE_MAX))
            return true;
    }
    return false;
}

/* A row of a Sudoku repeats its blank, where a line of items repeats nothing. */
static bool repeats_early(wl_span line) {
    enum { WORDS = 32 };
    wl_span words[WORDS];
    for (size_t count = 0; count < WORDS && wl_span_word(&line, &words[count], WL_SPACES); count++)
        for (size_t i = 0; i < count; i++)
            if (wl_span_equal(words[i], words[count]))
                return true;
    return false;
}

/* Items that are all numbers could be a Sudoku's first row. */
static bool is_sudoku(const wl_text *text, wl_span first_line) {
    if (wl_span_word_count(first_line, WL_SPACES) == 1 || repeats_early(first_line))
        return wl_sudoku_resembles(text, &(wl_read_options){0});
    wl_puzzle trial;
    wl_error ignored;
    wl_read_options first = {.type = wl_sudoku.name, .index = 1};
    bool reads = wl_puzzle_read(&trial, text, &first, &ignored);
    wl_puzzle_clear(&trial);
    return reads;
}

bool wl_dlx_resembles(const wl_text *text) {
    wl_line items = {0};
    if (!next_line(text, &items, NULL))
        return false;
    wl_line option = items;
    wl_span first, name;
    if (!next_line(text, &option, NULL) || !wl_span_word(&option.span, &first, WL_SPACES ":"))
        return false;
    bool named = items.number > 1 || wl_span_has_letter(items.span) || wl_span_has(items.span, '|');
    if (!named && (wl_sets_resembles(text) || is_sudoku(text, items.span)))
        return false;
    while (!wl_span_is_all(first, ".-_*?") && wl_span_word(&items.span, &name, WL_SPACES "|"))
        if (wl_span_equal(name, first))
            return true;
    return false;
}

static bool refuse_extension(wl_span word, const wl_text *text, size_t line, wl_error *error) {
    if (wl_span_has(word, '|'))
        return wl_bad(text, line, error, "'%.*s' has a multiplicity (DLX3), which is not supported",
                      WL_QUOTE(word));
    return !wl_span_has(word, ':') ||
           wl_bad(text, line, error, "'%.*s' has a colour (DLX2), which is not supported",
                  WL_QUOTE(word));
}

static bool read_items(wl_puzzle *puzzle, wl_names *items, const wl_text *text, wl_line line,
                       wl_error *error) {
    size_t words = wl_span_word_count(line.span, WL_SPACES);
    if (!wl_cover_check_size(words - 1, 0, 0, error))
        return wl_located(text, line.number, error);
    problem *p = puzzle->data = wl_alloc(1, sizeof *p + words * sizeof(size_t), error);
    if (!p || !wl_names_init(items, words, error))
        return false;
    bool divided = false;
    for (wl_span word; wl_span_word(&line.span, &word, WL_SPACES);) {
        if (wl_span_is(word, "|")) {
            if (divided)
                return wl_bad(text, line.number, error, "the items have a second '|'");
            divided = true;
            continue;
        }
        if (!refuse_extension(word, text, line.number, error))
            return false;
        /* The clean text goes to strangers' terminals. */
        if (!wl_utf8_all_printable(word.at, wl_span_size(word)))
            return wl_bad(text, line.number, error, "item '%.*s' has a control character",
                          WL_QUOTE(word));
        if (!wl_names_add(items, word))
            return wl_bad(text, line.number, error, "item '%.*s' is declared twice",
                          WL_QUOTE(word));
        if (items->count > 1)
            wl_buffer_printf(&puzzle->clean,
                             divided && items->count == p->primary_count + 1 ? " | " : " ");
        p->name_starts[items->count - 1] = puzzle->clean.size;
        wl_buffer_append(&puzzle->clean, word.at, wl_span_size(word));
        p->primary_count += !divided;
    }
    wl_buffer_printf(&puzzle->clean, "\n");
    puzzle->cover.universe = items->count;
    return true;
}

/* Adds the line's items to `cover` as a set, if one of them is primary. */
static bool read_option(wl_cover *cover, const wl_names *items, size_t primary_count,
                        const wl_text *text, wl_line line, wl_error *error) {
    size_t start = cover->elements.size;
    bool primary = false;
    for (wl_span word; wl_span_word(&line.span, &word, WL_SPACES);) {
        if (!refuse_extension(word, text, line.number, error))
            return false;
        size_t item = wl_names_find(items, word);
        if (item == SIZE_MAX)
            return wl_bad(text, line.number, error, "'%.*s' is not one of the items",
                          WL_QUOTE(word));
        primary = primary || item < primary_count;
        wl_cover_push(cover, item);
    }
    if (!primary) {
        cover->elements.size = start;
        return true;
    }
    if (wl_cover_end_set(cover, error))
        return true;
    const uint32_t *sorted = (const uint32_t *)(const void *)cover->elements.data;
    for (size_t i = start / sizeof *sorted + 1; sorted && i < wl_cover_entries(cover); i++)
        if (sorted[i] == sorted[i - 1])
            return wl_bad(text, line.number, error, "item '%.*s' is twice in one option",
                          WL_QUOTE(items->names[sorted[i]]));
    return wl_located(text, line.number, error);
}

static wl_span name_of(const wl_puzzle *puzzle, size_t item) {
    const problem *p = puzzle->data;
    wl_span rest = {puzzle->clean.data + p->name_starts[item],
                    puzzle->clean.data + puzzle->clean.size};
    wl_span name;
    wl_span_word(&rest, &name, " \n");
    return name;
}

static void write_option(const wl_puzzle *puzzle, wl_buffer *out, size_t index) {
    wl_set set = wl_cover_set(&puzzle->cover, index);
    for (size_t i = 0; i < set.size; i++) {
        wl_span name = name_of(puzzle, set.elements[i]);
        wl_buffer_append(out, name.at, wl_span_size(name));
        wl_buffer_append(out, i + 1 < set.size ? " " : "\n", 1);
    }
}

static bool finish(wl_puzzle *puzzle, size_t ignored, wl_error *error) {
    problem *p = puzzle->data;
    wl_cover *cover = &puzzle->cover;
    p->option_count = cover->set_count;
    wl_buffer options = {0};
    bool ok = wl_buffer_check(&puzzle->clean, error);
    for (size_t index = 0; ok && index < p->option_count; index++)
        write_option(puzzle, &options, index);
    ok = ok && wl_buffer_check(&options, error);
    wl_buffer_append(&puzzle->clean, options.data, options.size);
    wl_buffer_clear(&options);
    for (size_t item = p->primary_count; ok && item < cover->universe; item++) {
        wl_cover_push(cover, item);
        ok = wl_cover_end_set(cover, error);
    }
    wl_buffer_printf(&puzzle->summary,
                     "a DLX problem with %zu primary items, %zu secondary and %zu options",
                     p->primary_count, cover->universe - p->primary_count, p->option_count);
    if (ignored)
        wl_buffer_printf(&puzzle->summary, " (and %zu ignored, having no primary item)", ignored);
    wl_buffer_printf(&puzzle->summary, "\n");
    return ok;
}

static bool read_dlx(wl_puzzle *puzzle, const wl_text *text, const wl_read_options *options,
                     wl_error *error) {
    (void)options;
    wl_line line = {0};
    if (!next_line(text, &line, NULL))
        return wl_bad(text, line.number, error, "has no line of items");
    wl_names items = {0};
    bool ok = read_items(puzzle, &items, text, line, error);
    size_t lines = 0;
    for (; ok && next_line(text, &line, &items); lines++)
        ok = read_option(&puzzle->cover, &items, ((problem *)puzzle->data)->primary_count, text,
                         line, error);
    wl_names_clear(&items);
    return ok &&
           (finish(puzzle, lines - puzzle->cover.set_count, error) || wl_located(text, 0, error));
}

/* Knuth's programs print "1:" above a solution, and " (2 of 5)" after each option. Titles have no
 * item in them. */
static bool is_option(wl_line *line, const wl_names *items) {
    wl_span rest = line->span, last[3] = {0}, word;
    size_t known = 0, count = 0;
    for (; wl_span_word(&rest, &word, WL_SPACES); count++) {
        known += wl_names_find(items, word) != SIZE_MAX;
        last[0] = last[1];
        last[1] = last[2];
        last[2] = word;
    }
    if (known < count && count > 3 && *last[0].at == '(' && wl_span_is(last[1], "of"))
        line->span.end = last[0].at;
    return 2 * known >= count || (count > 3 && line->span.end == last[0].at);
}

static bool starts_solution(wl_span span) {
    size_t number;
    return span.end[-1] == ':' && wl_span_number((wl_span){span.at, span.end - 1}, &number);
}

/* `wanted` counts the solutions from 1. */
static bool choose_options(const wl_puzzle *puzzle, wl_choice *choice, const wl_names *items,
                           const wl_names *sets, const wl_text *text, size_t wanted,
                           wl_error *error) {
    const problem *p = puzzle->data;
    wl_cover listed = {.universe = items->count};
    uint8_t *used = wl_alloc(items->count, 1, error);
    bool ok = used != NULL;
    wl_line line = {0};
    size_t solutions = 0;
    while (ok && solutions <= wanted && next_line(text, &line, items)) {
        size_t before = listed.set_count;
        solutions += starts_solution(line.span);
        if (wl_max(solutions, 1) != wanted || !is_option(&line, items))
            continue;
        ok = read_option(&listed, items, p->primary_count, text, line, error);
        if (!ok || listed.set_count == before)
            continue;
        wl_set option = wl_cover_set(&listed, before);
        size_t index = wl_lookup_find(sets, option);
        ok = index != SIZE_MAX ||
             wl_wrong(text, line.number, error, "not one of the puzzle's options");
        wl_choice_add(choice, index);
        for (size_t i = 0; i < option.size; i++)
            used[option.elements[i]] = 1;
    }
    if (ok && wanted > wl_max(solutions, 1))
        ok = wl_bad(text, 0, error, "--index is %zu, but the file holds %zu", wanted,
                    wl_max(solutions, 1));
    ok = ok && (listed.set_count || wl_bad(text, line.number, error,
                                           "lists no option: give each on a line, as its items"));
    for (size_t item = p->primary_count; ok && item < items->count; item++)
        if (!used[item])
            wl_choice_add(choice, p->option_count + item - p->primary_count);
    wl_free(used);
    wl_cover_clear(&listed);
    return ok;
}

static bool read_witness(const wl_puzzle *puzzle, wl_choice *choice, const wl_text *text,
                         const wl_read_options *options, wl_error *error) {
    const problem *p = puzzle->data;
    wl_names items = {0}, sets = {0};
    bool ok = wl_names_init(&items, puzzle->cover.universe, error) &&
              wl_lookup_init(&sets, &puzzle->cover, p->option_count, error);
    for (size_t item = 0; ok && item < puzzle->cover.universe; item++)
        wl_names_add(&items, name_of(puzzle, item));
    ok =
        ok && choose_options(puzzle, choice, &items, &sets, text, wl_max(options->index, 1), error);
    wl_names_clear(&items);
    wl_names_clear(&sets);
    return ok;
}

static void write_witness(const wl_puzzle *puzzle, wl_buffer *out, const wl_choice *choice) {
    const problem *p = puzzle->data;
    for (size_t i = 0; i < wl_choice_size(choice); i++)
        if (wl_choice_at(choice, i) < p->option_count)
            write_option(puzzle, out, wl_choice_at(choice, i));
}

static void name_element(const wl_puzzle *puzzle, wl_buffer *out, size_t element) {
    wl_span name = name_of(puzzle, element);
    wl_buffer_printf(out, "item '%.*s'", WL_QUOTE(name));
}

const wl_kind wl_dlx = {"dlx", read_dlx, read_witness, write_witness, name_element, NULL};
