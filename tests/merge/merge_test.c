/* Merged covers, against the solver's list of every cover of the puzzle. */
#include <stdio.h>

#include "merge/families.h"
#include "scheme/design.h"
#include "support/support.h"

typedef struct {
    const wl_cover *cover;
    const wl_merged *merged;
} pair;

static bool becomes_a_cover_of_rows(void *context, wl_set sets) {
    const pair *p = context;
    wl_choice choice = {0}, rows = {0};
    wl_flaw flaw;
    wl_buffer_append(&choice, sets.elements, sets.size * sizeof *sets.elements);
    must(wl_merged_map(&rows, p->merged, p->cover, &choice, &cause));
    must(wl_cover_find_flaw(&flaw, &p->merged->rows, &rows, &cause));
    assert_true(flaw.element == SIZE_MAX && wl_choice_size(&rows) <= p->merged->bound);
    wl_buffer_clear(&choice);
    wl_buffer_clear(&rows);
    return true;
}

static uint64_t count_covers(const wl_cover *cover, wl_search search) {
    wl_solutions found;
    must(wl_solve(&found, cover, &search, &cause));
    wl_buffer_clear(&found.first);
    return found.count;
}

/* Returns the number of covers. */
static uint64_t assert_sound(const wl_cover *cover, const wl_merged *merged) {
    pair p = {cover, merged};
    uint64_t covers = count_covers(
        cover, (wl_search){.count_all = true, .visit = becomes_a_cover_of_rows, .context = &p});
    assert_int_equal(count_covers(&merged->rows, (wl_search){0}), covers > 0);
    must(wl_merged_check(merged, cover, merged->bound, &cause));
    for (size_t row = 0; row < merged->rows.set_count; row++) {
        wl_set set = wl_cover_set(&merged->rows, row);
        assert_in_range(wl_cover_set(&merged->members, row).size, 1, WL_FAMILY_SETS);
        for (size_t before = 0; before < row; before++) {
            wl_set other = wl_cover_set(&merged->rows, before);
            assert_true(other.size != set.size ||
                        memcmp(other.elements, set.elements, set.size * sizeof(uint32_t)) != 0);
        }
    }
    return covers;
}

/* Sets of uneven sizes, some of them twice. */
static void write_sets(wl_buffer *text) {
    size_t universe = 8 + below(10), count = 12 + below(14);
    wl_buffer_printf(text, "%zu\n%zu\n", universe, count);
    for (size_t set = 0, first = 0, size = 1; set < count; set++) {
        if (below(6)) {
            first = below(universe);
            size = 1 + below(3);
        }
        for (size_t i = 0; i < size; i++)
            wl_buffer_printf(text, "%zu ", (first + i * (1 + first % 2)) % universe);
        wl_buffer_printf(text, "\n");
    }
}

static void write_dlx(wl_buffer *text) {
    wl_buffer_printf(text, "p0 p1 p2 p3 p4 p5 | s0 s1 s2 s3 s4 s5 s6 s7\n");
    for (size_t option = 0; option < 14; option++) {
        size_t secondary = below(8);
        wl_buffer_printf(text, "p%zu s%zu", option < 6 ? option : below(6), secondary);
        wl_buffer_printf(text, below(2) ? " s%zu\n" : "\n", (secondary + 1 + below(7)) % 8);
    }
}

static void write_cnf(wl_buffer *text) {
    wl_buffer_printf(text, "p cnf 6 12\n");
    for (size_t clause = 0; clause < 12; clause++) {
        for (size_t left = 1 + below(clause ? 3 : 7); left > 0; left--)
            wl_buffer_printf(text, "%s%zu ", below(2) ? "-" : "", 1 + below(6));
        wl_buffer_printf(text, "0\n");
    }
}

static void write_sudoku(wl_buffer *text) {
    char grid[] = "....\n....\n....\n....\n";
    for (size_t digit = 0; digit < 4; digit++)
        grid[5 * below(4) + below(4)] = (char)('1' + digit);
    wl_buffer_printf(text, "%s", grid);
}

static void write_pentomino(wl_buffer *text) {
    size_t counts[12] = {0, 3 + below(2)};
    counts[0] = 5 - counts[1];
    counts[below(2)]--;
    counts[below(12)]++;
    wl_buffer_printf(text, "5\n");
    for (size_t piece = 0; piece < 12; piece++)
        wl_buffer_printf(text, "%zu ", counts[piece]);
    wl_buffer_printf(text, "\n.....\n.....\n.....\n.....\n.....\n");
}

static double bytes_of(const wl_header *header) {
    return (double)wl_row_count(header) * (double)header->row_limbs;
}

static void every_cover_of_every_kind_survives_the_optimiser(void **state) {
    static void (*const writers[])(wl_buffer *) = {write_sets, write_dlx, write_cnf, write_sudoku,
                                                   write_pentomino};
    static const char *const kinds[] = {"sets", "dlx", "cnf", "sudoku", "pentomino"};
    size_t solvable = 0, merged = 0, rounds = 60;
    for (size_t round = 0; round < rounds; round++) {
        size_t kind = round % WL_COUNT(writers);
        wl_buffer text = {0};
        wl_instance instance = {0};
        writers[kind](&text);
        must(wl_puzzle_parse(&instance.puzzle, "puzzle", text.data, text.size,
                             &(wl_read_options){.type = kinds[kind]}, &cause));
        wl_settings settings = {(wl_scheme)below(2), WL_MODEL_SECURITY, 40 + below(89), 32, false};
        wl_header plain, header;
        must(wl_design(&plain, &instance, &settings, &cause));
        size_t first_bound = instance.merged.bound;
        settings.merge = true;
        must(wl_design(&header, &instance, &settings, &cause));
        assert_true(bytes_of(&header) <= bytes_of(&plain));
        assert_true(instance.merged.bound >= wl_min(4, first_bound));
        solvable += assert_sound(&instance.puzzle.cover, &instance.merged) > 0;
        merged += instance.merged.group_count > 0;
        wl_instance_clear(&instance);
        wl_buffer_clear(&text);
    }
    assert_in_range(solvable, 10, rounds - 5);
    assert_true(merged > rounds / 3);
}

static void any_grouping_is_sound_or_refused(void **state) {
    size_t accepted = 0;
    for (size_t round = 0; round < 300; round++) {
        wl_buffer text = {0};
        (round % 2 ? write_sets : write_dlx)(&text);
        wl_puzzle puzzle = puzzle_of(text.data);
        uint32_t groups[64], count = 0;
        for (size_t set = 0; set < puzzle.cover.set_count; set++) {
            groups[set] = (uint32_t)below(wl_min(count + 2, 5));
            count = groups[set] > count ? groups[set] : count;
        }
        wl_merged merged;
        if (wl_merged_expand(&merged, &puzzle.cover, groups, WL_MAX_SETS, &cause)) {
            assert_sound(&puzzle.cover, &merged);
            accepted++;
        } else {
            assert_cause(WITLOCK_BAD_INPUT, "group");
        }
        wl_merged_clear(&merged);
        wl_puzzle_clear(&puzzle);
        wl_buffer_clear(&text);
    }
    assert_true(accepted > 50);
}

static const char SUDOKU[] =
    ".........398..1.2.1...95....8...75.....3..6..9.5....122....8.9....7...6.....29...";

static void the_check_misses_no_lost_row_and_no_small_bound(void **state) {
    wl_puzzle puzzle = puzzle_of(SUDOKU);
    uint32_t groups[729];
    for (size_t set = 0; set < puzzle.cover.set_count; set++)
        groups[set] = set < 40 ? (uint32_t)set / 10 + 1 : WL_LOOSE;
    wl_merged whole;
    must(wl_merged_expand(&whole, &puzzle.cover, groups, WL_MAX_SETS, &cause));
    must(wl_merged_check(&whole, &puzzle.cover, whole.bound, &cause));
    assert_false(wl_merged_check(&whole, &puzzle.cover, whole.bound - 1, &cause));
    assert_cause(WITLOCK_DAMAGED, "kappa allows");
    for (size_t lost = 0; lost < whole.rows.set_count; lost++) {
        wl_merged less = whole;
        less.rows = (wl_cover){.universe = whole.rows.universe};
        less.members = (wl_cover){0};
        for (size_t row = 0; row < whole.rows.set_count; row++)
            must(row == lost ||
                 (wl_cover_add(&less.rows, wl_cover_set(&whole.rows, row), &cause) &&
                  wl_cover_add(&less.members, wl_cover_set(&whole.members, row), &cause)));
        assert_false(wl_merged_check(&less, &puzzle.cover, whole.bound, &cause));
        assert_cause(WITLOCK_DAMAGED, "no row");
        wl_cover_clear(&less.rows);
        wl_cover_clear(&less.members);
    }
    wl_merged_clear(&whole);
    wl_puzzle_clear(&puzzle);
}

/* Each element is also in the last set, so none is private and every subset is a family. */
static void slack_sets_merge_up_to_nine(void **state) {
    wl_puzzle puzzle = puzzle_of("10\n11\n0\n1\n2\n3\n4\n5\n6\n7\n8\n9\n0 1 2 3 4 5 6 7 8 9\n");
    uint32_t groups[11] = {0};
    for (size_t count = 1; count <= 10; count++) {
        wl_merged merged;
        groups[count - 1] = 1;
        bool ok = wl_merged_expand(&merged, &puzzle.cover, groups, WL_MAX_SETS, &cause);
        assert_int_equal(ok, count <= 9);
        assert_true(!ok || merged.rows.set_count == (1U << count) - 1 + 11 - count);
        wl_merged_clear(&merged);
    }
    wl_puzzle_clear(&puzzle);
}

RUN_TESTS(TEST(every_cover_of_every_kind_survives_the_optimiser),
          TEST(any_grouping_is_sound_or_refused),
          TEST(the_check_misses_no_lost_row_and_no_small_bound), TEST(slack_sets_merge_up_to_nine))
