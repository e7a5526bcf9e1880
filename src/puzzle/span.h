/* Pieces of a line. */
#ifndef WL_PUZZLE_SPAN_H
#define WL_PUZZLE_SPAN_H

#include "base/memory.h"

typedef struct {
    const char *at, *end;
} wl_span;

#define WL_SPACES " \t"
/* What people put between the numbers of a list. */
#define WL_LIST_SEPARATORS " \t,;[]{}()\""

/* The arguments of "%.*s", cut to a length that suits a message. */
#define WL_QUOTE(span) (int)wl_min(wl_span_size(span), 40), (span).at

/* In bytes. */
static inline size_t wl_span_size(wl_span span) {
    return (size_t)(span.end - span.at);
}

/* ASCII, whatever the locale. */
static inline bool wl_is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Changes ASCII letters only. */
static inline char wl_upper(char c) {
    return (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
}

/* ASCII, in either case. */
static inline bool wl_is_letter(char c) {
    return wl_upper(c) >= 'A' && wl_upper(c) <= 'Z';
}

/* Whether the string `set` has that character. */
bool wl_is_one_of(char c, const char *set);

/* Without the characters of `set` at either end. */
wl_span wl_span_trim(wl_span span, const char *set);
/* Up to a '#' that starts a word, a "//" that is not part of a URL, or a '%' that starts the line.
 */
wl_span wl_span_uncomment(wl_span span);
/* Takes the next word off `rest`. */
bool wl_span_word(wl_span *rest, wl_span *word, const char *separators);
/* The words that wl_span_word would give. */
size_t wl_span_word_count(wl_span span, const char *separators);

/* Whether that character is in it. */
bool wl_span_has(wl_span span, char c);
/* Whether every character is in `set`. */
bool wl_span_is_all(wl_span span, const char *set);
/* Whether it has a letter, of any script. */
bool wl_span_has_letter(wl_span span);
/* Ignores case. */
bool wl_span_is(wl_span span, const char *word);
/* Byte for byte. */
bool wl_span_equal(wl_span a, wl_span b);

/* Decimal digits alone. A number past 10^18 reads as SIZE_MAX, and so fails any range check. */
bool wl_span_number(wl_span span, size_t *number);
/* The same for a whole number in any notation, such as 5., 5.0 or 5.000e+00. */
bool wl_span_whole(wl_span span, size_t *number);
/* Whether the span is a list of exactly `count` whole numbers. */
bool wl_span_numbers(wl_span span, size_t *numbers, size_t count);

#endif
