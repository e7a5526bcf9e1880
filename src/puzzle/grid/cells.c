#include "puzzle/grid/cells.h"

#include "base/utf8.h"

const wl_grid_form wl_grid_forms[WL_GRID_FORMS] = {
    {9, 3, 3, NULL}, {16, 4, 4, NULL}, {25, 5, 5, NULL}, {4, 2, 2, NULL},
    {6, 2, 3, NULL}, {8, 2, 4, NULL},  {12, 3, 4, NULL}};

static bool is_symbol(const wl_grid_form *form, char c) {
    for (const char *at = form->symbols; at && *at; at++)
        if (wl_upper(*at) == wl_upper(c))
            return true;
    return !form->symbols &&
           (wl_is_digit(c) || (wl_is_letter(c) && (size_t)(wl_upper(c) - 'A') < form->side));
}

void wl_cells_add(wl_cells *cells, wl_sign sign) {
    if (cells->count < WL_MAX_CELLS)
        cells->signs[cells->count] = sign;
    cells->count++;
}

bool wl_cells_add_character(wl_cells *cells, const wl_grid_form *form, wl_span *span) {
    static const uint32_t blanks[] = {'.',    '_',    '-',    '*',    '?',    'x',    'X',
                                      '0',    0xB7,   0xD7,   0x2022, 0x2219, 0x22C5, 0x2423,
                                      0x25A1, 0x25CB, 0x25E6, 0x25FB, 0x2610, 0x30FB};
    char c = *span->at;
    uint32_t code;
    span->at += wl_max(1, wl_utf8_decode(&code, (const uint8_t *)span->at, wl_span_size(*span)));
    if (is_symbol(form, c)) {
        wl_cells_add(cells, (wl_sign)(wl_is_digit(c) ? c - '0' : wl_upper(c) + WL_SIGN_LETTER));
        return true;
    }
    for (size_t i = 0; i < WL_COUNT(blanks); i++)
        if (code == blanks[i]) {
            cells->blanks |= c == '-' ? WL_BLANK_DASH : c == '_' ? WL_BLANK_UNDERSCORE : 0;
            wl_cells_add(cells, WL_SIGN_BLANK);
            return true;
        }
    return false;
}

static bool is_blank_word(wl_span word) {
    static const char *const blanks[] = {"null", "none", "nil", "nan", "na", "<na>"};
    size_t number;
    for (size_t i = 0; i < WL_COUNT(blanks); i++)
        if (wl_span_is(word, blanks[i]))
            return true;
    return *word.at == '-' && wl_span_whole((wl_span){word.at + 1, word.end}, &number) &&
           number == 1;
}

bool wl_cells_add_word(wl_cells *cells, const wl_grid_form *form, wl_span word) {
    size_t number;
    if (wl_span_size(word) > 1 && is_blank_word(word)) {
        wl_cells_add(cells, WL_SIGN_BLANK);
        return true;
    }
    /* A run of digits such as 007 is cells, and not one number. */
    bool numeral = wl_span_size(word) > 1 &&
                   (wl_span_size(word) == 2 || !wl_span_number(word, &number)) &&
                   wl_span_whole(word, &number);
    if (numeral && number < 10) {
        char digit = (char)('0' + number);
        return wl_cells_add_character(cells, form, &(wl_span){&digit, &digit + 1});
    }
    if (numeral && number < 100 && !form->symbols) {
        wl_cells_add(cells, (wl_sign)number);
        return true;
    }
    if (wl_span_size(word) == 2 && word.at[0] == word.at[1] && wl_is_one_of(*word.at, "._-*?"))
        word.at++;
    return wl_cells_add_character(cells, form, &word) && word.at == word.end;
}

size_t wl_label_place(wl_span label) {
    size_t place;
    if (wl_span_size(label) == 1 && wl_is_letter(*label.at))
        return (size_t)(wl_upper(*label.at) - 'A') + 1;
    while (label.at < label.end && (wl_is_letter(*label.at) || wl_is_one_of(*label.at, " _")))
        label.at++;
    return wl_span_whole(label, &place) ? place : SIZE_MAX;
}
