#include "wallet/encoding.h"

#include <sodium.h>
#include <string.h>

enum { CHECK_BYTES = 4, MOST_BYTES = 38, MOST_DIGITS = 52, MAINNET = 0x80, TESTNET = 0xEF };

static const char BASE58[] = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";

bool wl_hex_read(wl_buffer *bytes, const wl_text *text, wl_error *error) {
    size_t digits = 0;
    unsigned byte = 0;
    wl_line line = {0};
    while (wl_text_next_data(text, &line))
        for (wl_span rest = line.span, word; wl_span_word(&rest, &word, WL_SPACES ":");) {
            if (wl_span_size(word) > 2 && wl_span_is((wl_span){word.at, word.at + 2}, "0x"))
                word.at += 2;
            for (; word.at < word.end; word.at++) {
                char c = wl_upper(*word.at);
                if (!wl_is_digit(c) && (c < 'A' || c > 'F'))
                    return wl_bad(text, line.number, error,
                                  "character %zu is not a hexadecimal digit",
                                  (size_t)(word.at - line.span.at) + 1);
                byte = byte << 4 | (unsigned)(wl_is_digit(c) ? c - '0' : c - 'A' + 10);
                if (++digits % 2 == 0)
                    wl_buffer_append(bytes, &(uint8_t){(uint8_t)byte}, 1);
            }
        }
    if (digits % 2)
        return wl_bad(text, line.number, error, "has %zu hexadecimal digits, an odd number",
                      digits);
    return wl_buffer_check(bytes, error);
}

void wl_hex_write(wl_buffer *out, const uint8_t *bytes, size_t size) {
    char digits[129];
    for (size_t at = 0; at < size; at += 64) {
        size_t count = wl_min(64, size - at);
        wl_buffer_append(out, sodium_bin2hex(digits, sizeof digits, bytes + at, count), 2 * count);
    }
    wl_wipe(digits, sizeof digits);
}

static void checksum(uint8_t out[CHECK_BYTES], const uint8_t *bytes, size_t size) {
    uint8_t once[crypto_hash_sha256_BYTES], twice[crypto_hash_sha256_BYTES];
    crypto_hash_sha256(once, bytes, size);
    crypto_hash_sha256(twice, once, sizeof once);
    memcpy(out, twice, CHECK_BYTES);
}

/* Appends a digit to a big-endian number in another base. False if it no longer fits. */
static bool push_digit(uint8_t *number, size_t size, unsigned base, unsigned digit,
                       unsigned digit_base) {
    for (size_t i = size; i-- > 0; digit /= base) {
        digit += number[i] * digit_base;
        number[i] = (uint8_t)(digit % base);
    }
    return digit == 0;
}

void wl_base58_write(wl_buffer *out, const uint8_t *bytes, size_t size) {
    uint8_t whole[MOST_BYTES], digits[MOST_DIGITS] = {0};
    memcpy(whole, bytes, size);
    checksum(whole + size, bytes, size);
    for (size_t i = 0; i < size + CHECK_BYTES; i++)
        push_digit(digits, sizeof digits, 58, whole[i], 256);
    for (size_t i = 0; i < size && !whole[i]; i++)
        wl_buffer_append(out, BASE58, 1);
    bool started = false;
    for (size_t i = 0; i < sizeof digits; i++) {
        started = started || digits[i];
        wl_buffer_append(out, &BASE58[digits[i]], started);
    }
    wl_wipe(whole, sizeof whole);
    wl_wipe(digits, sizeof digits);
}

/* NULL on success. */
static const char *decode_wif(wl_buffer *key, size_t *form, uint8_t whole[MOST_BYTES],
                              wl_span span) {
    for (; span.at < span.end; span.at++) {
        const char *digit = strchr(BASE58, *span.at);
        if (!digit)
            return "it has a character outside base 58";
        if (!push_digit(whole, MOST_BYTES, 256, (unsigned)(digit - BASE58), 58))
            return "it is too long";
    }
    bool compressed = whole[0] != 0;
    const uint8_t *start = whole + !compressed, *end = whole + MOST_BYTES - CHECK_BYTES;
    uint8_t expected[CHECK_BYTES];
    checksum(expected, start, (size_t)(end - start));
    if (memcmp(expected, end, CHECK_BYTES) != 0)
        return "its length or its checksum is wrong";
    if ((*start != MAINNET && *start != TESTNET) || (compressed && end[-1] != 1))
        return "it is not a Bitcoin private key";
    *form = (compressed ? 0U : WL_WIF_UNCOMPRESSED) | (*start == TESTNET ? WL_WIF_TESTNET : 0U);
    wl_buffer_append(key, start + 1, WL_WALLET_KEY_BYTES);
    return NULL;
}

bool wl_wif_read(wl_buffer *key, size_t *form, const wl_text *text, wl_error *error) {
    wl_line line = {0};
    if (!wl_text_next_data(text, &line))
        return wl_bad(text, 0, error, "holds no key");
    wl_span rest = line.span, prefix;
    if (wl_span_has(rest, ':') && wl_span_word(&rest, &prefix, ":")) {
        if (wl_span_is(prefix, "p2wpkh") || wl_span_is(prefix, "p2wpkh-p2sh"))
            return wl_bad(text, line.number, error,
                          "Electrum's prefix %.*s: names a SegWit address, and a bare WIF gives "
                          "another kind; lock the whole line with --in-format raw",
                          WL_QUOTE(prefix));
        if (wl_span_is(prefix, "p2pkh"))
            line.span.at = prefix.end + 1;
    }
    uint8_t whole[MOST_BYTES] = {0};
    const char *fault = decode_wif(key, form, whole, line.span);
    wl_wipe(whole, sizeof whole);
    if (fault)
        return wl_bad(text, line.number, error, "not a WIF key: %s", fault);
    if (wl_text_next_data(text, &line))
        return wl_bad(text, line.number, error, "has more than the one key");
    return wl_buffer_check(key, error);
}

void wl_wif_write(wl_buffer *out, const uint8_t key[WL_WALLET_KEY_BYTES], size_t form) {
    uint8_t bytes[WL_WALLET_KEY_BYTES + 2] = {form & WL_WIF_TESTNET ? TESTNET : MAINNET};
    memcpy(bytes + 1, key, WL_WALLET_KEY_BYTES);
    bytes[WL_WALLET_KEY_BYTES + 1] = 1;
    wl_base58_write(out, bytes, sizeof bytes - (form & WL_WIF_UNCOMPRESSED));
    wl_wipe(bytes, sizeof bytes);
}
