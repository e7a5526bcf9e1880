#include "puzzle/grid/records.h"

#include <string.h>

void wl_record_start(wl_record *record, wl_span line) {
    bool url = line.at < line.end && memmem(line.at, wl_span_size(line), "://", 3);
    record->rest = line;
    record->gaps = url ? WL_GRID_GAPS "=?&#<>" : WL_GRID_GAPS "=<>";
}

/* The exponent of a word such as 4.30021E+78, or else 0. */
static size_t exponent_of(wl_span word) {
    wl_span mantissa;
    size_t exponent;
    bool scientific = wl_span_word(&word, &mantissa, "eE") && word.at < word.end &&
                      wl_span_is_all(mantissa, "0123456789.") && word.end - word.at > 2 &&
                      word.at[1] == '+' &&
                      wl_span_number((wl_span){word.at + 2, word.end}, &exponent);
    return scientific ? exponent : 0;
}

wl_word_kind wl_record_next(wl_record *record, const wl_grid_form *form) {
    size_t whole = form->side * form->side;
    wl_cells *cells = &record->cells;
    while (wl_span_word(&record->rest, &record->word, record->gaps)) {
        if (2 * exponent_of(record->word) > whole)
            return WL_WORD_ROUNDED;
        if (2 * wl_span_size(record->word) <= whole || wl_span_is_all(record->word, "-_*"))
            continue;
        size_t others = 0;
        cells->count = 0;
        for (wl_span left = record->word; left.at < left.end;)
            others += !wl_cells_add_character(cells, form, &left);
        if (!others && cells->count == whole)
            return WL_WORD_GRID;
        if (2 * cells->count > whole && 8 * others <= cells->count)
            return WL_WORD_DAMAGED;
    }
    return WL_WORD_NONE;
}

bool wl_signs_suit(const wl_sign *signs, size_t side) {
    bool digits = false, letters = false;
    for (size_t cell = 0; cell < side * side; cell++) {
        if (signs[cell] < WL_SIGN_LETTER && signs[cell] > side)
            return false;
        digits = digits || (signs[cell] > 0 && signs[cell] < WL_SIGN_LETTER);
        letters = letters || (signs[cell] >= WL_SIGN_LETTER && signs[cell] != WL_SIGN_BLANK);
    }
    return side > 9 || !digits || !letters;
}

/* Where 0 is a symbol, a full grid has one in each row. */
bool wl_signs_are_full(const wl_sign *signs, size_t side) {
    size_t zeros = 0;
    for (size_t cell = 0; cell < side * side; cell++)
        zeros += signs[cell] == 0;
    return !memchr(signs, WL_SIGN_BLANK, side * side) && (zeros == 0 || zeros == side);
}

bool wl_signs_solve(const wl_sign *full, const wl_sign *puzzle, size_t side) {
    for (size_t cell = 0; cell < side * side; cell++)
        if ((puzzle[cell] && puzzle[cell] != WL_SIGN_BLANK && puzzle[cell] != full[cell]) ||
            memchr(full + cell - cell % side, full[cell], cell % side))
            return false;
    return true;
}
