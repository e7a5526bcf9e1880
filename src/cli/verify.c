#include "store/verify.h"
#include "base/system.h"
#include "cli/commands.h"
#include "cli/progress.h"
#include "cli/report.h"

static bool verify(const wl_reader *reader, const wl_options *options, wl_error *error) {
    unsigned given = (unsigned)options->number[WL_FLAG_THREADS];
    unsigned threads = given ? given : (unsigned)wl_min(wl_cpu_count(), 8);
    wl_progress progress;
    size_t entries = wl_row_count(&reader->header) + 1, count = 0, first = 0;
    uint8_t *damaged = wl_alloc(entries, 1, error);
    bool ok = damaged &&
              wl_verify(damaged, reader, threads, wl_progress_if_slow(&progress, options), error);
    if (damaged)
        wl_progress_end(&progress);
    for (size_t entry = 0; ok && entry < entries; entry++)
        if (damaged[entry]) {
            printf("damaged: %s\n", wl_name_entry(&reader->header, entry).text);
            first = count++ ? first : entry;
        }
    wl_free(damaged);
    if (ok && !count)
        printf("ok: fingerprint %s\n", wl_digest_hex(&reader->fingerprint).text);
    return ok &&
           (!count || wl_fail(error, WITLOCK_DAMAGED,
                              "%s: %zu damaged, starting with %s; fetch the file again",
                              reader->name, count, wl_name_entry(&reader->header, first).text));
}

bool wl_run_verify(const wl_options *options, wl_error *error) {
    wl_reader reader;
    bool ok =
        wl_reader_open(&reader, options->operands[0], error) && verify(&reader, options, error);
    wl_reader_close(&reader);
    return ok;
}
