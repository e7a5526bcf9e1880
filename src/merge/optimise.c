/* Each start is a way to cut the sets into atoms, or a grouping that the puzzle's kind proposes.
 * Greedy pairing lowers its K while the file shrinks. The starts that come out best are then
 * polished, and paired and polished again for as long as that pays. */
#include "merge/optimise.h"

#include <math.h>
#include <string.h>

#include "merge/draft.h"

/* Merging must not become solving, so K stays at this or more. */
enum { LEAST_BOUND = 4 };
enum { MOST_STARTS = 12, POLISHED_STARTS = 3, POLISH_ROUNDS = 5, MOVES_PER_ATOM = 400 };
enum { PRICES_KEPT = 1024 };

/* In the steps of wl_families.work, which take a nanosecond or two. */
static const uint64_t PAIRING_WORK = 150000000, POLISH_WORK = 30000000, PRICE_WORK = 1000000;

typedef struct {
    wl_draft draft;
    double bytes;
} start;

typedef struct {
    const wl_tariff *tariff;
    wl_families families;
    uint32_t *atoms, *groups; /* scratch space, one for each set */
    struct {
        size_t bound;
        double row_bytes;
    } prices[PRICES_KEPT];
    start starts[MOST_STARTS]; /* the cheapest first */
    size_t start_count;
    wl_merged *best;
    double best_bytes;
} search;

/* The part of a file that merging changes: rows, their digests and offsets, and their elements. */
static double bytes_of(search *s, size_t bound, size_t rows, double entries) {
    size_t at = bound % PRICES_KEPT;
    if (s->prices[at].bound != bound || !s->prices[at].row_bytes) {
        s->prices[at].bound = bound;
        s->prices[at].row_bytes = s->tariff->row_bytes(s->tariff->context, bound);
        s->families.work += PRICE_WORK;
    }
    return (double)(rows + s->tariff->other_rows) * s->prices[at].row_bytes + 40 * (double)rows +
           4 * entries;
}

static double bytes_of_merged(search *s, const wl_merged *merged) {
    return bytes_of(s, merged->bound, merged->rows.set_count,
                    (double)wl_cover_entries(&merged->rows));
}

/* K rows cover the universe, which gives their mean width. */
static double bytes_of_draft(search *s, const wl_draft *draft) {
    if (draft->bound < LEAST_BOUND)
        return (double)INFINITY;
    double width = (double)s->families.cover->universe / (double)draft->bound;
    return bytes_of(s, draft->bound, draft->row_total, width * (double)draft->row_total);
}

/* Lowering K by one saves about 2/K of a file. A join may cost a few times that. */
static bool pair_once(search *s, wl_draft *draft, bool *joined, wl_error *error) {
    size_t bound = draft->bound;
    size_t allowance = 8 * (draft->row_total + s->tariff->other_rows) / bound;
    bool ok = wl_draft_pair(draft, LEAST_BOUND, allowance, error);
    *joined = draft->bound < bound;
    return ok;
}

/* Leaves the draft at the cheapest point of its pairing. */
static bool pair_greedily(search *s, start *found, wl_error *error) {
    wl_draft *draft = &found->draft;
    size_t size = draft->atoms.count * sizeof *s->groups;
    found->bytes = bytes_of_draft(s, draft);
    memcpy(s->groups, draft->group_of, size);
    for (bool joined = true; joined && !wl_draft_spent(draft);) {
        if (!pair_once(s, draft, &joined, error))
            return false;
        double bytes = bytes_of_draft(s, draft);
        joined = joined && bytes < 1.5 * found->bytes;
        if (bytes < found->bytes) {
            found->bytes = bytes;
            memcpy(s->groups, draft->group_of, size);
        }
    }
    return wl_draft_restore(draft, s->groups, error);
}

static bool add_start(search *s, const uint32_t *groups, wl_error *error) {
    start found = {0};
    bool usable;
    bool ok =
        wl_draft_init(&found.draft, &usable, &s->families, s->atoms, groups, PAIRING_WORK, error) &&
        (!usable || pair_greedily(s, &found, error));
    if (!ok || !usable || isinf(found.bytes) || s->start_count == MOST_STARTS) {
        wl_draft_clear(&found.draft);
        return ok;
    }
    size_t at = s->start_count++;
    for (; at > 0 && found.bytes < s->starts[at - 1].bytes; at--)
        s->starts[at] = s->starts[at - 1];
    s->starts[at] = found;
    return true;
}

static bool add_starts(search *s, const wl_puzzle *puzzle, wl_error *error) {
    static wl_atomise *const ways[] = {wl_atoms_by_first, wl_atoms_by_transversal,
                                       wl_atoms_by_busiest, wl_atoms_of_singles};
    const wl_kind *kind = puzzle->kind;
    for (size_t i = 0; kind && kind->propose && kind->propose(puzzle, s->groups, i); i++) {
        wl_atoms_within(s->atoms, &s->families, s->groups);
        if (!add_start(s, s->groups, error))
            return false;
    }
    for (size_t i = 0; i < WL_COUNT(ways); i++)
        if (!ways[i](s->atoms, &s->families, error) || !add_start(s, s->atoms, error))
            return false;
    return true;
}

/* Keeps the draft's rows if they make the smallest file so far, and a reader would take them. */
static bool offer(search *s, wl_draft *draft, wl_error *error) {
    if (bytes_of_draft(s, draft) >= s->best_bytes)
        return true;
    wl_merged merged;
    wl_draft_write(s->groups, draft);
    bool sound = wl_merged_expand(&merged, s->families.cover, s->groups, WL_MAX_SETS, error);
    if (sound && bytes_of_merged(s, &merged) < s->best_bytes) {
        wl_merged_clear(s->best);
        *s->best = merged;
        s->best_bytes = bytes_of_merged(s, &merged);
    } else {
        wl_merged_clear(&merged);
    }
    return sound || error->status == WITLOCK_BAD_INPUT;
}

/* Leaves the draft at the cheapest point that it reaches. */
static bool refine(search *s, start *one, wl_error *error) {
    wl_draft *draft = &one->draft;
    size_t size = draft->atoms.count * sizeof *s->groups;
    memcpy(s->groups, draft->group_of, size);
    bool joined = true;
    for (size_t round = 0; joined && round < POLISH_ROUNDS; round++) {
        draft->work_limit = s->families.work + POLISH_WORK;
        if (!wl_draft_polish(draft, MOVES_PER_ATOM * draft->atoms.count, error))
            return false;
        double bytes = bytes_of_draft(s, draft);
        if (bytes > 1.1 * one->bytes)
            break;
        if (bytes < one->bytes) {
            one->bytes = bytes;
            memcpy(s->groups, draft->group_of, size);
        }
        draft->work_limit = s->families.work + POLISH_WORK;
        if (!pair_once(s, draft, &joined, error))
            return false;
    }
    return wl_draft_restore(draft, s->groups, error);
}

static bool run(search *s, const wl_puzzle *puzzle, wl_error *error) {
    s->best_bytes = bytes_of_merged(s, s->best);
    s->atoms = wl_alloc(2 * puzzle->cover.set_count, sizeof *s->atoms, error);
    if (!s->atoms)
        return false;
    s->groups = s->atoms + puzzle->cover.set_count;
    if (!wl_families_init(&s->families, &puzzle->cover, error) || !add_starts(s, puzzle, error))
        return false;
    for (size_t i = 0; i < wl_min(s->start_count, POLISHED_STARTS); i++) {
        start *one = &s->starts[i];
        /* Polishing seldom gains as much as that, and cannot reach most atoms of a huge cover. */
        bool hopeful = one->bytes < 2.5 * s->best_bytes && one->draft.atoms.count < 20000;
        if ((hopeful && !refine(s, one, error)) || !offer(s, &one->draft, error))
            return false;
    }
    return true;
}

bool wl_merged_optimise(wl_merged *merged, const wl_puzzle *puzzle, const wl_tariff *tariff,
                        wl_error *error) {
    if (!wl_merged_expand(merged, &puzzle->cover, NULL, WL_MAX_SETS, error))
        return false;
    if (merged->bound <= LEAST_BOUND)
        return true;
    search *s = wl_alloc(1, sizeof *s, error);
    if (!s)
        return false;
    s->tariff = tariff;
    s->best = merged;
    bool ok = run(s, puzzle, error);
    for (size_t i = 0; i < s->start_count; i++)
        wl_draft_clear(&s->starts[i].draft);
    wl_families_clear(&s->families);
    wl_free(s->atoms);
    wl_free(s);
    return ok;
}
