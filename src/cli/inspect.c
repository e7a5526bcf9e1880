#include "cli/commands.h"
#include "cli/safety.h"
#include "store/reader.h"

static void print_json(const wl_reader *reader, const wl_safety *safety) {
    wl_json json = {0};
    wl_json_open(&json, NULL, '{');
    wl_json_string(&json, "format", "witlock");
    wl_json_number(&json, "format_version", (double)reader->header.version);
    wl_report_lock_json(&json, &reader->header, &reader->instance, (double)reader->file_size);
    wl_json_string(&json, "fingerprint", wl_digest_hex(&reader->fingerprint).text);
    wl_json_string(&json, "puzzle", reader->instance.puzzle.clean.data);
    wl_safety_print_json(&json, safety);
    wl_json_close(&json, '}');
}

static void print_text(const wl_reader *reader, const wl_safety *safety) {
    wl_report_line(stdout, "format", "witlock, version %zu", reader->header.version);
    wl_report_lock(stdout, &reader->header, &reader->instance, (double)reader->file_size);
    wl_report_line(stdout, "fingerprint", "%s", wl_digest_hex(&reader->fingerprint).text);
    wl_safety_print(stdout, safety, true);
}

bool wl_run_inspect(const wl_options *options, wl_error *error) {
    wl_reader reader;
    wl_safety safety;
    bool as_json = wl_has(options, WL_FLAG_JSON);
    bool ok = wl_reader_open(&reader, options->operands[0], error);
    if (ok && !as_json && wl_has(options, WL_FLAG_SHOW_PUZZLE)) {
        fputs(reader.instance.puzzle.clean.data, stdout);
    } else if (ok) {
        ok = wl_safety_judge(&safety, &reader.header, &reader.instance, error);
        if (ok)
            (as_json ? print_json : print_text)(&reader, &safety);
    }
    wl_reader_close(&reader);
    return ok;
}
