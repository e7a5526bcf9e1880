#include <stdio.h>

#include "base/file.h"
#include "cli/commands.h"
#include "cli/inputs.h"

static void print_count(const wl_puzzle *puzzle, uint64_t covers) {
    mpz_t count;
    mpz_init_set_ui(count, covers);
    mpz_mul_2exp(count, count, puzzle->free_bits);
    gmp_printf("%Zd\n", count);
    mpz_clear(count);
}

static bool print_witness(const wl_puzzle *puzzle, const wl_choice *choice, wl_error *error) {
    wl_buffer text = {0};
    puzzle->kind->write_witness(puzzle, &text, choice);
    bool ok = wl_buffer_check(&text, error);
    if (ok)
        fputs(text.data, stdout);
    wl_buffer_clear(&text);
    return ok;
}

static bool solve(const wl_puzzle *puzzle, const wl_options *options, wl_error *error) {
    const char *name = wl_input_name(options->text[WL_FLAG_PUZZLE]);
    bool count = wl_has(options, WL_FLAG_COUNT);
    wl_solutions found;
    if (!wl_has(options, WL_FLAG_QUIET))
        fprintf(stderr, "read %s", puzzle->summary.data);
    bool ok = wl_puzzle_solve(&found, puzzle, count,
                              (double)options->number[WL_FLAG_TIME_LIMIT] / 1000, error);
    if (ok && found.stopped)
        ok = wl_fail(error, WITLOCK_SYSTEM,
                     "%s: the time limit was reached, with %zu solutions found", name, found.count);
    if (ok && count)
        print_count(puzzle, found.count);
    ok =
        ok &&
        (found.count || wl_fail(error, WITLOCK_UNSOLVED, "%s: the puzzle has no solution", name)) &&
        (count || print_witness(puzzle, &found.first, error));
    wl_buffer_clear(&found.first);
    return ok;
}

bool wl_run_solve(const wl_options *options, wl_error *error) {
    wl_puzzle puzzle;
    bool ok = wl_load_puzzle(&puzzle, options->text[WL_FLAG_PUZZLE], options, error) &&
              solve(&puzzle, options, error);
    wl_puzzle_clear(&puzzle);
    return ok;
}
