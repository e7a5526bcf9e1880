/* Choosing among the dialects. */
#include "puzzle/grid/grid.h"

#include "base/hash.h"
#include "puzzle/grid/reading.h"
#include "puzzle/grid/records.h"

enum { DIALECT_COUNT = WL_GRID_FORMS * WL_LAYOUT_COUNT * WL_LEAD_COUNT };

/* A dialect is tried only if it finds cells in a sample: the start of the file, up to a little past
 * the first line in which any dialect does. */
enum { SAMPLE_LINES = 2000, SAMPLE_PAST_FIRST = 60 };

static wl_dialect dialect_at(size_t index, const char *symbols) {
    wl_dialect dialect = {.form = wl_grid_forms[index / WL_LEAD_COUNT / WL_LAYOUT_COUNT],
                          .layout = &wl_layouts[index / WL_LEAD_COUNT % WL_LAYOUT_COUNT],
                          .lead = (wl_lead)(index % WL_LEAD_COUNT)};
    dialect.form.symbols = symbols;
    return dialect;
}

static bool is_possible(const wl_dialect *dialect, size_t side) {
    wl_lead last = !dialect->layout->cut        ? WL_LEAD_NONE
                   : dialect->layout->delimiter ? WL_LEAD_WIDE_MARGIN
                                                : WL_LEAD_INDEX;
    return (!side || dialect->form.side == side) && dialect->lead <= last;
}

/* A grid that is a few cells off counts for half, so that its error is the one shown. */
static size_t score_of_count(size_t count, size_t side) {
    size_t whole = side * side;
    return count == whole ? whole : count + side >= whole && count <= whole + side ? whole / 2 : 0;
}

/* The cells that a dialect finds in a line. */
static size_t score_of(const wl_dialect *dialect, wl_span span) {
    size_t side = dialect->form.side, score = 0;
    if (dialect->layout->cut) {
        wl_cut_line cut;
        wl_dialect_cut(&cut, dialect, span);
        if (cut.role == WL_LINE_ROW)
            return side + (dialect->lead == WL_LEAD_INDEX && cut.label <= side);
        bool unsuited =
            side == 4 && (cut.role != WL_LINE_GRID || !wl_signs_suit(cut.cells.signs, side));
        bool has_cells = cut.role == WL_LINE_GRID || cut.role == WL_LINE_OTHER;
        return has_cells && !unsuited ? score_of_count(cut.cells.count, side) : 0;
    }
    wl_record record;
    wl_record_start(&record, span);
    for (wl_word_kind kind; (kind = wl_record_next(&record, &dialect->form));) {
        bool unsuited =
            side == 4 && kind == WL_WORD_GRID && !wl_signs_suit(record.cells.signs, side);
        if (kind != WL_WORD_ROUNDED && !unsuited)
            score += score_of_count(record.cells.count, side);
    }
    return score;
}

/* Returns whether any dialect scored. */
static bool score_all(size_t scores[DIALECT_COUNT], wl_grid_lines lines, size_t side,
                      const char *symbols) {
    size_t left = SAMPLE_LINES;
    bool any = false;
    for (wl_line line; left > 0 && wl_grid_lines_next(&lines, &line);) {
        if (wl_span_is_all(line.span, " "))
            continue;
        left--;
        for (size_t index = 0; index < DIALECT_COUNT; index++) {
            wl_dialect dialect = dialect_at(index, symbols);
            if (wl_span_size(line.span) > WL_GRID_LINE_BYTES || !is_possible(&dialect, side))
                continue;
            scores[index] += score_of(&dialect, line.span);
            left = !any && scores[index] ? SAMPLE_PAST_FIRST : left;
            any = any || scores[index];
        }
    }
    return any;
}

bool wl_grids_suspected(const wl_text *text, const char *symbols) {
    size_t scores[DIALECT_COUNT] = {0};
    char list[WL_GRID_LINE_BYTES];
    wl_grid_lines lines;
    wl_grid_lines_init(&lines, text, false, list);
    return score_all(scores, lines, 0, symbols);
}

/* The readings that fit, of one standing: plain or strained. */
typedef struct {
    bool found, disputed;
    wl_dialect dialect, rival;
    wl_digest grids;
} agreement;

typedef struct {
    wl_grid_lines lines;
    wl_grid_search trial;
    agreement agreements[2];
    size_t best_score, best_reach; /* of the failed reading whose error is kept */
    wl_error *error;
} contest;

static void absorb(void *hash, const wl_grid *grid) {
    wl_hash_field(hash, grid->signs, grid->form.side * grid->form.side);
}

/* Returns whether the reading met a line that could be a header. */
static bool try_dialect(contest *c, const wl_dialect *dialect, size_t score) {
    wl_hash hash;
    wl_digest grids;
    wl_error cause;
    wl_reading_outcome outcome;
    wl_hash_init(&hash, "grids");
    c->trial.context = &hash;
    bool fits = wl_read_in_dialect(&outcome, c->lines, dialect, &c->trial, &cause);
    wl_hash_final(&hash, grids.bytes);
    agreement *a = &c->agreements[outcome.strained];
    if (fits && !a->found) {
        *a = (agreement){.found = true, .dialect = *dialect, .grids = grids};
    } else if (fits && !a->disputed && !wl_digest_equal(&grids, &a->grids)) {
        a->disputed = true;
        a->rival = *dialect;
    } else if (!fits && (score > c->best_score ||
                         (score == c->best_score && outcome.reached > c->best_reach))) {
        c->best_score = score;
        c->best_reach = outcome.reached;
        *c->error = cause;
    }
    return outcome.numbered;
}

bool wl_grids_find(const wl_text *text, wl_grid_search *search, wl_error *error) {
    size_t scores[DIALECT_COUNT] = {0};
    char list[WL_GRID_LINE_BYTES];
    contest c = {.trial = *search, .error = error};
    c.trial.visit = absorb;
    wl_grid_lines_init(&c.lines, text, search->witness, list);
    if (!score_all(scores, c.lines, search->side, search->symbols))
        return search->side
                   ? wl_bad(text, 1, error, "holds no %zux%zu grid", search->side, search->side)
                   : wl_bad(text, 1, error,
                            "no line is a row or the whole of a Sudoku of side 4, 6, 8, 9, "
                            "12, 16 or 25");
    for (size_t index = 0; index < DIALECT_COUNT; index++) {
        wl_dialect dialect = dialect_at(index, search->symbols);
        dialect.header = scores[index] && try_dialect(&c, &dialect, scores[index]);
        if (dialect.header)
            try_dialect(&c, &dialect, scores[index]);
    }
    const agreement *a = &c.agreements[!c.agreements[0].found];
    if (a->disputed)
        return wl_bad(
            text, 0, error,
            "reads as one puzzle in %s, and as another in %s; remove any header, index or "
            "empty column, and write each blank as '.'",
            wl_name_dialect(&a->dialect).text, wl_name_dialect(&a->rival).text);
    wl_reading_outcome outcome;
    return a->found && wl_read_in_dialect(&outcome, c.lines, &a->dialect, search, error);
}
