/* From the signs of a grid to its values. Where two alphabets fit, the user must choose. */
#include <stdio.h>
#include <string.h>

#include "puzzle/grid/grid.h"

static const char DIGITS_FROM_0[] = "0123456789ABCDEFGHIJKLMNOP",
                  LETTERS[] = "ABCDEFGHIJKLMNOPQRSTUVWXY";

typedef struct {
    bool zero, digit, letter, blank;
    bool zero_repeats; /* within a row, as no symbol can */
    size_t zeros, top_number;
    char top_letter;
} census;

static census census_of(const wl_grid *grid) {
    census seen = {0};
    size_t side = grid->form.side, zero_row = SIZE_MAX;
    for (size_t cell = 0; cell < side * side; cell++) {
        wl_sign sign = grid->signs[cell];
        if (sign == WL_SIGN_BLANK) {
            seen.blank = true;
        } else if (sign >= WL_SIGN_LETTER) {
            seen.letter = true;
            if (sign - WL_SIGN_LETTER > seen.top_letter)
                seen.top_letter = (char)(sign - WL_SIGN_LETTER);
        } else if (sign) {
            seen.digit = true;
            seen.top_number = wl_max(seen.top_number, sign);
        } else {
            seen.zero = true;
            seen.zeros++;
            seen.zero_repeats = seen.zero_repeats || zero_row == cell / side;
            zero_row = cell / side;
        }
    }
    return seen;
}

static bool is_alphabet(const char *symbols, size_t side) {
    for (size_t i = 0; i < strlen(symbols); i++) {
        if (!wl_is_letter(symbols[i]) && !wl_is_digit(symbols[i]))
            return false;
        for (size_t j = 0; j < i; j++)
            if (wl_upper(symbols[i]) == wl_upper(symbols[j]))
                return false;
    }
    return strlen(symbols) == side;
}

/* Sets `*symbols` to NULL for decimal numbers. */
static bool detect(const char **symbols, bool *from_zero, const wl_grid *grid, const wl_text *text,
                   wl_error *error) {
    size_t side = grid->form.side;
    census seen = census_of(grid);
    size_t top = seen.letter ? (size_t)(seen.top_letter - 'A') + 10 : seen.top_number;
    bool zero_is_blank = seen.zero_repeats || top == side;
    *symbols = NULL;
    if (seen.letter && !seen.digit) {
        *symbols = LETTERS;
        /* Hexadecimal clues that happen to be 0 or letters. */
        if (side < 12 || !seen.zero || zero_is_blank || top > side)
            return true;
    } else if (!seen.letter) {
        /* Numbers from 0 need another blank, or else a full grid with a 0 in each row. Only numbers
         * of two digits show that they are not symbols from some other list. */
        bool zero_counts =
            seen.zero && !zero_is_blank && (seen.blank || (side == 16 && seen.zeros == side));
        *from_zero = zero_counts && top > 9;
        if (!zero_counts || *from_zero)
            return true;
    } else if (side < 12) {
        return true;
    } else if (zero_is_blank || seen.zero) {
        *symbols = DIGITS_FROM_0 + zero_is_blank;
        return true;
    }
    return wl_bad(text, grid->lines[0], error,
                  "cannot tell whether the symbols start at 0 or at 1; "
                  "give --symbols %.*s or --symbols %.*s",
                  (int)side, DIGITS_FROM_0, (int)side, DIGITS_FROM_0 + 1);
}

bool wl_grid_values(uint8_t *values, wl_alphabet *alphabet, const wl_grid *grid,
                    const wl_text *text, wl_error *error) {
    size_t side = grid->form.side;
    const char *symbols = grid->form.symbols;
    if (symbols && !is_alphabet(symbols, side))
        return wl_bad(text, 0, error, "--symbols must be %zu different letters or digits", side);
    *alphabet = (wl_alphabet){0};
    if (!symbols && !detect(&symbols, &alphabet->from_zero, grid, text, error))
        return false;
    for (size_t i = 0; symbols && i < side; i++)
        alphabet->symbols[i] = wl_upper(symbols[i]);
    for (size_t cell = 0; cell < side * side; cell++) {
        wl_sign sign = grid->signs[cell];
        char shown[4];
        if (sign >= WL_SIGN_LETTER)
            snprintf(shown, sizeof shown, "%c", sign - WL_SIGN_LETTER);
        else
            snprintf(shown, sizeof shown, "%u", sign);
        const char *found = shown[1] ? NULL : strchr(alphabet->symbols, shown[0]);
        if (sign == WL_SIGN_BLANK || (sign == 0 && !found && !alphabet->from_zero))
            values[cell] = 0;
        else if (found)
            values[cell] = (uint8_t)(found - alphabet->symbols + 1);
        else if (!symbols && sign <= side - alphabet->from_zero)
            values[cell] = (uint8_t)(sign + alphabet->from_zero);
        else
            return wl_bad(text, grid->lines[cell / side], error,
                          "row %zu, column %zu holds %s, which is not a symbol of this %zux%zu "
                          "grid; --symbols lists other symbols",
                          cell / side + 1, cell % side + 1, shown, side, side);
    }
    return true;
}
