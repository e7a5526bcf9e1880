#include "cli/inputs.h"

#include <string.h>

#include "store/reader.h"
#include "wallet/encoding.h"

static bool load_from_ciphertext(wl_puzzle *puzzle, const char *path, bool keep_clues,
                                 wl_error *error) {
    wl_reader reader;
    bool ok = wl_reader_open(&reader, path, error) &&
              wl_puzzle_parse(puzzle, reader.name, reader.instance.puzzle.clean.data,
                              reader.instance.puzzle.clean.size,
                              &(wl_read_options){.type = reader.instance.puzzle.kind->name,
                                                 .keep_clues = keep_clues},
                              error);
    wl_reader_close(&reader);
    return ok;
}

bool wl_load_puzzle(wl_puzzle *puzzle, const char *path, const wl_options *options,
                    wl_error *error) {
    wl_read_options reading = wl_options_for_reading(options);
    *puzzle = (wl_puzzle){0};
    const char *dot = strrchr(path, '.');
    if (wl_is_ciphertext(path) || (dot && strcmp(dot, ".h5") == 0))
        return load_from_ciphertext(puzzle, path, reading.keep_clues, error);
    wl_text text;
    bool ok = wl_text_load(&text, path, error) && wl_puzzle_read(puzzle, &text, &reading, error);
    wl_text_clear(&text);
    return ok;
}

bool wl_decode_secret(wl_buffer *secret, size_t *wif_form, wl_format format, const wl_text *text,
                      wl_error *error) {
    *wif_form = 0;
    return format == WL_FORMAT_WIF ? wl_wif_read(secret, wif_form, text, error)
                                   : wl_hex_read(secret, text, error);
}

bool wl_load_seed(wl_seed *seed, const wl_options *options, wl_error *error) {
    const char *path = options->text[WL_FLAG_SEED_FILE];
    if (!path)
        return wl_seed_fresh(seed, error);
    wl_buffer bytes = {0};
    bool ok = wl_input_read(&bytes, path, 4096, error) &&
              (bytes.size == sizeof *seed ||
               wl_fail(error, WITLOCK_BAD_INPUT, "%s: a seed is %zu raw bytes, and this has %zu",
                       wl_input_name(path), sizeof *seed, bytes.size));
    if (ok)
        memcpy(seed, bytes.data, sizeof *seed);
    wl_buffer_clear(&bytes);
    return ok;
}

bool wl_check_distinct(const wl_options *options, wl_error *error) {
    const char *out = options->text[WL_FLAG_OUT];
    const char *inputs[] = {options->operands[0], options->text[WL_FLAG_PUZZLE],
                            options->text[WL_FLAG_WITNESS], options->text[WL_FLAG_IN],
                            options->text[WL_FLAG_SEED_FILE]};
    for (size_t i = 0; i < WL_COUNT(inputs); i++)
        if (inputs[i] && wl_same_file(inputs[i], out ? out : "-"))
            return wl_fail(error, WITLOCK_BAD_INPUT,
                           "%s: the output is the same file as this input",
                           wl_input_name(inputs[i]));
    return true;
}
