/* The text layer under every reader: any common encoding in, lines of UTF-8 out. */
#ifndef WL_PUZZLE_TEXT_H
#define WL_PUZZLE_TEXT_H

#include "puzzle/span.h"

enum { WL_TEXT_LIMIT = 64 << 20 };

typedef struct {
    const char *name; /* for errors; not owned */
    wl_buffer utf8;   /* every line ends in '\n', and there is no NUL */
} wl_text;

/* Walks a text: start from {0}. Lines count from 1. */
typedef struct {
    wl_span span;
    size_t number;
} wl_line;

/* Reads UTF-8, UTF-16 and UTF-32, and takes other bytes as Windows-1252. Unicode's spaces, dashes,
 * quotes and full-width forms become ASCII. Box drawing becomes '|', '=' and '+'.
 * Clear the text even if this fails. */
WL_CHECKED bool wl_text_decode(wl_text *text, const char *name, const void *bytes, size_t size,
                               wl_error *error);
/* "-" is standard input. */
WL_CHECKED bool wl_text_load(wl_text *text, const char *path, wl_error *error);
/* Frees what it holds. */
void wl_text_clear(wl_text *text);

/* Moves to the next line, from {0}. False at the end. */
bool wl_text_next(const wl_text *text, wl_line *line);
/* The next line that has more than a comment, trimmed and without its comment. */
bool wl_text_next_data(const wl_text *text, wl_line *line);
/* The same, past any titles: lines with a letter. */
bool wl_text_next_after_titles(const wl_text *text, wl_line *line);

/* Sets "NAME:LINE: cause". Line 0 leaves the number out. */
void wl_text_error(const wl_text *text, size_t line, wl_error *error, witlock_status status,
                   const char *format, ...) WL_PRINTF(5, 6);
/* Puts the place before the error's present message. */
void wl_text_locate(const wl_text *text, size_t line, wl_error *error);

#define wl_bad(text, line, error, ...)                                                             \
    (wl_text_error(text, line, error, WITLOCK_BAD_INPUT, __VA_ARGS__), false)
#define wl_wrong(text, line, error, ...)                                                           \
    (wl_text_error(text, line, error, WITLOCK_UNSOLVED, __VA_ARGS__), false)
#define wl_located(text, line, error) (wl_text_locate(text, line, error), false)

#endif
