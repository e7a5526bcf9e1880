#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/output.h"
#include "cli/commands.h"
#include "cli/inputs.h"
#include "cli/process.h"
#include "wallet/address.h"

#ifdef WL_HAVE_WALLET

static void format_key(wl_buffer *out, const wl_seed *key, wl_format format) {
    if (format == WL_FORMAT_RAW)
        wl_buffer_append(out, key->bytes, sizeof key->bytes);
    else if (format == WL_FORMAT_HEX)
        wl_hex_write(out, key->bytes, sizeof key->bytes);
    else
        wl_wif_write(out, key->bytes, 0);
    wl_buffer_append(out, "\n", format != WL_FORMAT_RAW);
}

static bool make_key(wl_buffer *address, const char *path, const wl_options *options,
                     wl_error *error) {
    if (wl_path_descriptor(path) == STDOUT_FILENO)
        return wl_fail(error, WITLOCK_BAD_INPUT,
                       "standard output is for the address; name a file for the key");
    wl_seed key;
    wl_buffer text = {0};
    wl_output output;
    /* One draw in 2^128 is not a key, and is reported. */
    bool ok = wl_output_open(&output, path, wl_has(options, WL_FLAG_FORCE), error) &&
              wl_seed_fresh(&key, error) && wl_address_write(address, key.bytes, 0, error);
    if (ok)
        format_key(&text, &key,
                   wl_has(options, WL_FLAG_OUT_FORMAT)
                       ? (wl_format)options->number[WL_FLAG_OUT_FORMAT]
                       : WL_FORMAT_WIF);
    ok = ok && wl_buffer_check(&text, error) &&
         wl_file_write(output.fd, text.data, text.size, path, error);
    wl_wipe(&key, sizeof key);
    wl_buffer_clear(&text);
    if (!wl_output_close(&output, ok, error))
        return false;
    fputs("witlock: warning: for demonstrations only; do not put real funds behind an unproven "
          "lock\n",
          stderr);
    return true;
}

/* The three forms differ in length: 32 bytes, 51 or 52 characters, and 64 or more. */
static wl_format format_of(const wl_text *text) {
    wl_line line = {0};
    bool wif = wl_text_next_data(text, &line) && wl_span_size(line.span) < 64 &&
               !wl_span_is_all(line.span, "0123456789abcdefABCDEF :");
    return wif ? WL_FORMAT_WIF : WL_FORMAT_HEX;
}

static bool derive_address(wl_buffer *address, const char *path, const wl_options *options,
                           wl_error *error) {
    const char *name = wl_input_name(path);
    wl_buffer bytes = {0}, decoded = {0}, *key = &bytes;
    wl_text text = {0};
    size_t form = 0;
    bool ok = wl_input_read(&bytes, path, 4096, error), given = wl_has(options, WL_FLAG_IN_FORMAT);
    wl_format format = (wl_format)options->number[WL_FLAG_IN_FORMAT];
    if (ok && (given ? format != WL_FORMAT_RAW : bytes.size != WL_WALLET_KEY_BYTES)) {
        key = &decoded;
        ok = wl_text_decode(&text, name, bytes.data, bytes.size, error) &&
             wl_decode_secret(key, &form, given ? format : format_of(&text), &text, error);
    }
    if (ok && key->size != WL_WALLET_KEY_BYTES)
        ok = wl_fail(error, WITLOCK_BAD_INPUT, "%s: holds %zu bytes, and a key has %d", name,
                     key->size, WL_WALLET_KEY_BYTES);
    if (ok && !wl_address_write(address, (const uint8_t *)key->data, form, error))
        ok = wl_fail(error, error->status, "%s: %s", name, error->message);
    wl_text_clear(&text);
    wl_buffer_clear(&decoded);
    wl_buffer_clear(&bytes);
    return ok;
}

bool wl_run_wallet(const wl_options *options, wl_error *error) {
    bool make = strcmp(options->operands[0], "new") == 0;
    const char *flagged = options->text[make ? WL_FLAG_OUT : WL_FLAG_IN];
    const char *path = flagged ? flagged : options->operands[1];
    if (!path || (flagged && options->operands[1]) ||
        wl_has(options, make ? WL_FLAG_IN : WL_FLAG_OUT) ||
        (!make && strcmp(options->operands[0], "address") != 0))
        return wl_fail(error, WITLOCK_BAD_INPUT, "usage: witlock wallet %s",
                       wl_syntaxes[WL_WALLET].usage);
    if (make && wl_process_yields_to_first_rank("wallet new"))
        return true;
    wl_buffer address = {0};
    bool ok = (make ? make_key : derive_address)(&address, path, options, error);
    if (ok)
        puts(address.data);
    wl_buffer_clear(&address);
    return ok;
}

#else

bool wl_run_wallet(const wl_options *options, wl_error *error) {
    (void)options;
    return wl_fail(error, WITLOCK_BAD_INPUT,
                   "this build has no wallet: it needs libsecp256k1 and Nettle");
}

#endif
