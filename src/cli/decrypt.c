#include "store/decrypt.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/output.h"
#include "base/utf8.h"
#include "cli/commands.h"
#include "cli/inputs.h"
#include "cli/process.h"
#include "cli/progress.h"
#include "wallet/encoding.h"

typedef struct {
    wl_output output;
    wl_format format;
    size_t wif_form;
    bool terminal;
    wl_buffer text;
} formatter;

static bool is_plain_text(const char *bytes, size_t size) {
    wl_span rest = {bytes, bytes + size}, word;
    while (wl_span_word(&rest, &word, "\t\r\n"))
        if (!wl_utf8_all_printable(word.at, wl_span_size(word)))
            return false;
    return true;
}

static bool write_piece(void *context, const void *bytes, size_t size, wl_error *error) {
    formatter *f = context;
    wl_sink sink = wl_output_sink(&f->output);
    if (f->format == WL_FORMAT_RAW) {
        if (f->terminal && !is_plain_text(bytes, size))
            return wl_fail(error, WITLOCK_BAD_INPUT,
                           "the secret is binary, and the output is a terminal; give --out FILE or "
                           "--out-format hex");
        return sink.write(sink.context, bytes, size, error);
    }
    f->text.size = 0;
    /* A key is shorter than a chunk, so it comes in one piece. */
    if (f->format == WL_FORMAT_WIF)
        wl_wif_write(&f->text, bytes, f->wif_form);
    else
        wl_hex_write(&f->text, bytes, size);
    return wl_buffer_check(&f->text, error) &&
           sink.write(sink.context, f->text.data, f->text.size, error);
}

static bool open_into(const char *path, const wl_reader *reader, const wl_choice *choice,
                      const wl_options *options, wl_error *error) {
    formatter f = {.format = (wl_format)options->number[WL_FLAG_OUT_FORMAT],
                   .wif_form = reader->header.wif_form};
    if (f.format == WL_FORMAT_WIF && reader->header.message_bytes != WL_WALLET_KEY_BYTES)
        return wl_fail(error, WITLOCK_BAD_INPUT,
                       "%s: its secret has %zu bytes, and a WIF key has %d", reader->name,
                       reader->header.message_bytes, WL_WALLET_KEY_BYTES);
    if (f.format != WL_FORMAT_WIF && f.wif_form)
        fprintf(stderr,
                "witlock: warning: the secret was locked as %s WIF, so the bare key leads a wallet "
                "to another address; --out-format wif keeps its form\n",
                f.wif_form & WL_WIF_UNCOMPRESSED ? "an uncompressed" : "a testnet");
    wl_progress progress;
    wl_decrypt_limits limits = {(unsigned)options->number[WL_FLAG_THREADS],
                                options->number[WL_FLAG_MEMORY],
                                wl_progress_if_slow(&progress, options)};
    bool ok = wl_output_open(&f.output, path, wl_has(options, WL_FLAG_FORCE), error);
    f.terminal = ok && isatty(f.output.fd);
    /* What went down a pipe cannot be taken back, so the whole payload is checked first. */
    ok = ok && (!f.output.direct || wl_reader_check_payload(reader, error)) &&
         wl_decrypt((wl_sink){write_piece, &f}, reader, choice, &limits, error) &&
         (f.format == WL_FORMAT_RAW || wl_file_write(f.output.fd, "\n", 1, f.output.path, error));
    wl_progress_end(&progress);
    wl_buffer_clear(&f.text);
    return wl_output_close(&f.output, ok, error);
}

bool wl_run_decrypt(const wl_options *options, wl_error *error) {
    if (wl_process_yields_to_first_rank("decrypt"))
        return true;
    wl_reader reader = {0};
    wl_text witness = {0};
    wl_choice choice = {0};
    wl_read_options reading = wl_options_for_reading(options);
    bool ok = wl_check_distinct(options, error) &&
              wl_reader_open(&reader, options->operands[0], error) &&
              wl_text_load(&witness, options->text[WL_FLAG_WITNESS], error) &&
              wl_puzzle_read_witness(&reader.instance.puzzle, &choice, &witness, &reading, error) &&
              open_into(wl_has(options, WL_FLAG_OUT) ? options->text[WL_FLAG_OUT] : "-", &reader,
                        &choice, options, error);
    wl_buffer_clear(&choice);
    wl_text_clear(&witness);
    wl_reader_close(&reader);
    return ok;
}
