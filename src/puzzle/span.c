#include "puzzle/span.h"

#include <string.h>

bool wl_is_one_of(char c, const char *set) {
    for (; *set; set++)
        if (*set == c)
            return true;
    return false;
}

wl_span wl_span_trim(wl_span span, const char *set) {
    while (span.at < span.end && wl_is_one_of(*span.at, set))
        span.at++;
    while (span.at < span.end && wl_is_one_of(span.end[-1], set))
        span.end--;
    return span;
}

wl_span wl_span_uncomment(wl_span span) {
    bool first = true;
    for (const char *at = span.at; at < span.end; at++) {
        bool starts_word = first || wl_is_one_of(at[-1], WL_SPACES);
        if ((*at == '#' && starts_word) || (*at == '%' && first) ||
            (*at == '/' && at + 1 < span.end && at[1] == '/' && (first || at[-1] != ':')))
            return (wl_span){span.at, at};
        first = first && wl_is_one_of(*at, WL_SPACES);
    }
    return span;
}

bool wl_span_word(wl_span *rest, wl_span *word, const char *separators) {
    while (rest->at < rest->end && wl_is_one_of(*rest->at, separators))
        rest->at++;
    word->at = rest->at;
    while (rest->at < rest->end && !wl_is_one_of(*rest->at, separators))
        rest->at++;
    word->end = rest->at;
    return word->at < word->end;
}

size_t wl_span_word_count(wl_span span, const char *separators) {
    size_t count = 0;
    for (wl_span word; wl_span_word(&span, &word, separators);)
        count++;
    return count;
}

bool wl_span_has(wl_span span, char c) {
    return span.at < span.end && memchr(span.at, c, wl_span_size(span));
}

bool wl_span_is_all(wl_span span, const char *set) {
    return wl_span_size(wl_span_trim(span, set)) == 0;
}

bool wl_span_has_letter(wl_span span) {
    for (; span.at < span.end; span.at++)
        if (wl_is_letter(*span.at) || (uint8_t)*span.at >= 0x80)
            return true;
    return false;
}

bool wl_span_is(wl_span span, const char *word) {
    for (; span.at < span.end && wl_upper(*span.at) == wl_upper(*word); span.at++)
        word++;
    return span.at == span.end && !*word;
}

bool wl_span_equal(wl_span a, wl_span b) {
    return wl_span_size(a) == wl_span_size(b) && memcmp(a.at, b.at, wl_span_size(a)) == 0;
}

static void append_digit(size_t *number, int digit) {
    *number = *number >= 100000000000000000 ? SIZE_MAX : 10 * *number + (size_t)(digit - '0');
}

bool wl_span_number(wl_span span, size_t *number) {
    *number = 0;
    for (const char *at = span.at; at < span.end; at++) {
        if (!wl_is_digit(*at))
            return false;
        append_digit(number, *at);
    }
    return span.at < span.end;
}

static wl_span take_digits(wl_span *span) {
    wl_span digits = {span->at, span->at};
    while (digits.end < span->end && wl_is_digit(*digits.end))
        digits.end++;
    span->at = digits.end;
    return digits;
}

static bool take_one_of(wl_span *span, const char *set) {
    bool found = span->at < span->end && wl_is_one_of(*span->at, set);
    span->at += found;
    return found;
}

bool wl_span_whole(wl_span span, size_t *number) {
    wl_span whole = take_digits(&span), fraction = {span.at, span.at};
    if (take_one_of(&span, "."))
        fraction = take_digits(&span);
    size_t shift = 0;
    if (take_one_of(&span, "eE")) {
        take_one_of(&span, "+");
        if (!wl_span_number(take_digits(&span), &shift))
            return false;
    }
    if (span.at < span.end || !wl_span_number(whole, number))
        return false;
    for (shift = wl_min(shift, 40); shift > 0; shift--)
        append_digit(number, fraction.at < fraction.end ? *fraction.at++ : '0');
    return wl_span_is_all(fraction, "0");
}

bool wl_span_numbers(wl_span span, size_t *numbers, size_t count) {
    wl_span word;
    for (size_t i = 0; i < count; i++)
        if (!wl_span_word(&span, &word, WL_LIST_SEPARATORS) || !wl_span_whole(word, &numbers[i]))
            return false;
    return !wl_span_word(&span, &word, WL_LIST_SEPARATORS);
}
