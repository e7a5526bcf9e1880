#include <stdio.h>

#include "cli/commands.h"
#include "cli/inputs.h"

bool wl_run_reduce(const wl_options *options, wl_error *error) {
    wl_puzzle puzzle;
    wl_buffer list = {0};
    bool ok = wl_load_puzzle(&puzzle, options->text[WL_FLAG_PUZZLE], options, error);
    if (ok)
        wl_cover_write(&list, &puzzle.cover);
    ok = ok && wl_buffer_check(&list, error);
    if (ok && !wl_has(options, WL_FLAG_QUIET))
        fprintf(stderr, "read %s", puzzle.summary.data);
    if (ok)
        fputs(list.data, stdout);
    wl_buffer_clear(&list);
    wl_puzzle_clear(&puzzle);
    return ok;
}
