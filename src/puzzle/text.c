#include "puzzle/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "base/utf8.h"

typedef struct {
    const uint8_t *at, *end;
    size_t width; /* bytes in a code unit */
    bool big_endian;
} decoder;

static bool skip_mark(decoder *in, const char *mark, size_t size) {
    bool found = (size_t)(in->end - in->at) >= size && memcmp(in->at, mark, size) == 0;
    in->at += found ? size : 0;
    return found;
}

static decoder decoder_for(const uint8_t *bytes, size_t size) {
    decoder in = {bytes, bytes + size, 4, false};
    if (skip_mark(&in, "\xFF\xFE\0\0", 4) || (in.big_endian = skip_mark(&in, "\0\0\xFE\xFF", 4)))
        return in;
    in.width = 2;
    if (skip_mark(&in, "\xFF\xFE", 2) || (in.big_endian = skip_mark(&in, "\xFE\xFF", 2)))
        return in;
    /* Without a mark, UTF-16 shows in the zero half of each ASCII character. */
    size_t zeros[2] = {0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += bytes[i] == 0;
    in.big_endian = zeros[0] > zeros[1];
    if (size % 2 || zeros[in.big_endian ? 0 : 1] <= size / 4)
        in.width = 1;
    return in;
}

static bool next_unit(decoder *in, uint32_t *unit) {
    if ((size_t)(in->end - in->at) < in->width)
        return false;
    *unit = 0;
    for (size_t i = 0; i < in->width; i++)
        *unit = *unit << 8 | in->at[in->big_endian ? i : in->width - 1 - i];
    in->at += in->width;
    return true;
}

/* Only the punctuation of Windows-1252 that puzzles use differs here from Latin-1. */
static uint32_t legacy(uint8_t byte) {
    static const uint16_t punctuation[] = {0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014};
    if (byte >= 0x91 && byte <= 0x97)
        return punctuation[byte - 0x91];
    /* The rest stay distinct, as letters, and never become controls. */
    return byte < 0xA0 ? 0x100U + byte : byte;
}

static bool next_code(decoder *in, uint32_t *code) {
    if (in->width == 1) {
        size_t length = wl_utf8_decode(code, in->at, (size_t)(in->end - in->at));
        *code = length ? *code : legacy(*in->at);
        in->at += length ? length : 1;
        return true;
    }
    uint32_t low;
    if (!next_unit(in, code))
        return false;
    if (in->width == 2 && *code >> 10 == 0x36 && next_unit(in, &low) && low >> 10 == 0x37)
        *code = 0x10000 + ((*code & 0x3FF) << 10) + (low & 0x3FF);
    return *code <= 0x10FFFF && *code >> 11 != 0x1B;
}

/* 0 drops the character. */
static uint32_t plain_form(uint32_t code) {
    static const struct {
        uint32_t first, last;
        char plain;
    } forms[] = {{0x0B, 0x0C, '\n'},     {0x1A, 0x1A, 0},       {0x85, 0x85, '\n'},
                 {0xA0, 0xA0, ' '},      {0xA6, 0xA6, '|'},     {0xAD, 0xAD, 0},
                 {0x2000, 0x200A, ' '},  {0x200B, 0x200F, 0},   {0x2010, 0x2015, '-'},
                 {0x2018, 0x2019, '\''}, {0x201C, 0x201D, '"'}, {0x2028, 0x2029, '\n'},
                 {0x202F, 0x202F, ' '},  {0x205F, 0x205F, ' '}, {0x2060, 0x2060, 0},
                 {0x2212, 0x2212, '-'},  {0x2500, 0x2501, '='}, {0x2502, 0x2503, '|'},
                 {0x2504, 0x2505, '='},  {0x2506, 0x2507, '|'}, {0x2508, 0x2509, '='},
                 {0x250A, 0x250B, '|'},  {0x254C, 0x254D, '='}, {0x254E, 0x254F, '|'},
                 {0x2550, 0x2550, '='},  {0x2551, 0x2551, '|'}, {0x250C, 0x257F, '+'},
                 {0x3000, 0x3000, ' '},  {0xFEFF, 0xFEFF, 0}};
    if (code >= ' ' && code < 0x7F)
        return code;
    if (code >= 0xFF01 && code <= 0xFF5E)
        return code - 0xFF01 + '!';
    for (size_t i = 0; i < WL_COUNT(forms); i++)
        if (code >= forms[i].first && code <= forms[i].last)
            return (uint32_t)forms[i].plain;
    return code;
}

/* The program that would unpack these bytes, or NULL. The mark of bzip2 is plain text, which a
 * puzzle may hold too, so only bytes with a NUL among them count. */
static const char *unpacker_of(const uint8_t *bytes, size_t size) {
    static const struct {
        const char *magic, *program;
        size_t at;
    } formats[] = {{"\x1F\x8B\x08", "gzip", 0},
                   {"\xFD\x37zXZ", "xz", 0},
                   {"1AY&SY", "bzip2", 4},
                   {"\x28\xB5\x2F\xFD", "zstd", 0}};
    for (size_t i = 0; i < WL_COUNT(formats); i++) {
        size_t length = strlen(formats[i].magic);
        if (size >= formats[i].at + length &&
            memcmp(bytes + formats[i].at, formats[i].magic, length) == 0 && memchr(bytes, 0, size))
            return formats[i].program;
    }
    return NULL;
}

bool wl_text_decode(wl_text *text, const char *name, const void *bytes, size_t size,
                    wl_error *error) {
    *text = (wl_text){.name = name};
    if (size > WL_TEXT_LIMIT)
        return wl_bad(text, 0, error, "larger than the limit of %d bytes", WL_TEXT_LIMIT);
    if (size >= 4 && memcmp(bytes, "\x89HDF", 4) == 0)
        return wl_bad(text, 0, error, "this is a ciphertext, where text was expected");
    const char *unpacker = unpacker_of(bytes, size);
    if (unpacker)
        return wl_bad(
            text, 0, error,
            "is compressed; give '-' in its place, after a pipe: %s -dc FILE | witlock ...",
            unpacker);
    decoder in = decoder_for(size ? bytes : "", size);
    size_t line = 1;
    for (uint32_t code, previous = 0; in.at < in.end; previous = code) {
        if (!next_code(&in, &code))
            return wl_bad(text, line, error, "broken or truncated UTF-%zu", 8 * in.width);
        if (code == 0)
            return wl_bad(text, line, error, "holds a NUL byte, so it is not a text file");
        uint32_t plain = code == '\r' ? '\n' : plain_form(code);
        if (!plain || (code == '\n' && previous == '\r'))
            continue;
        char encoded[4];
        wl_buffer_append(&text->utf8, encoded, wl_utf8_encode(encoded, plain));
        line += plain == '\n';
    }
    if (text->utf8.size && text->utf8.data[text->utf8.size - 1] != '\n')
        wl_buffer_append(&text->utf8, "\n", 1);
    return wl_buffer_check(&text->utf8, error);
}

bool wl_text_load(wl_text *text, const char *path, wl_error *error) {
    wl_buffer bytes = {0};
    *text = (wl_text){0};
    bool ok = wl_input_read(&bytes, path, WL_TEXT_LIMIT, error) &&
              wl_text_decode(text, wl_input_name(path), bytes.data, bytes.size, error);
    wl_buffer_clear(&bytes);
    return ok;
}

void wl_text_clear(wl_text *text) {
    wl_buffer_clear(&text->utf8);
}

bool wl_text_next(const wl_text *text, wl_line *line) {
    const char *end = text->utf8.data + text->utf8.size, *at = text->utf8.data;
    /* Readers shorten the span, so its end may lie anywhere in the line. */
    if (line->number)
        at = (const char *)memchr(line->span.end, '\n', (size_t)(end - line->span.end)) + 1;
    if (at == end)
        return false;
    *line = (wl_line){{at, memchr(at, '\n', (size_t)(end - at))}, line->number + 1};
    return true;
}

bool wl_text_next_data(const wl_text *text, wl_line *line) {
    while (wl_text_next(text, line)) {
        line->span = wl_span_trim(wl_span_uncomment(line->span), WL_SPACES);
        if (!wl_span_is_all(line->span, WL_SPACES ",;\""))
            return true;
    }
    return false;
}

/* The e of 1.0e+00 makes no title. */
static bool is_title(wl_span span) {
    size_t number;
    for (wl_span word; wl_span_word(&span, &word, WL_LIST_SEPARATORS);)
        if (wl_span_has_letter(word) && !(wl_span_has(word, '.') && wl_span_whole(word, &number)))
            return true;
    return false;
}

bool wl_text_next_after_titles(const wl_text *text, wl_line *line) {
    while (wl_text_next_data(text, line))
        if (!is_title(line->span) && !wl_span_is_all(line->span, "-=*~ "))
            return true;
    return false;
}

void wl_text_error(const wl_text *text, size_t line, wl_error *error, witlock_status status,
                   const char *format, ...) {
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (line)
        wl_error_set(error, status, "%s:%zu: %s", text->name, line, cause);
    else
        wl_error_set(error, status, "%s: %s", text->name, cause);
}

void wl_text_locate(const wl_text *text, size_t line, wl_error *error) {
    wl_text_error(text, line, error, error->status, "%s", error->message);
}
