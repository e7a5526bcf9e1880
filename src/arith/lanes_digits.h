/* Numbers in lanes, written once over the `digit` of whichever instruction set came before.
 * A number is an array of vectors, and lane l of each vector belongs to integer l.
 *
 * The instruction set gives DIGIT_BITS and TERMS_IN_A_COLUMN, and add_low and add_high, which add
 * the product of two digits to a column and to the next. It then defines multiply_mod. */
#ifndef WL_ARITH_LANES_DIGITS_H
#define WL_ARITH_LANES_DIGITS_H

#include "arith/lanes.h"

#define DIGIT_MASK ((UINT64_C(1) << DIGIT_BITS) - 1)
#define ZERO ((digit){0})

enum { MAX_DIGITS = WL_LANES_SLOT_BITS / DIGIT_BITS + 8, PRODUCT_WIDTH = 4 };

/* Hides where a pointer came from. A compiler that sees a sliding window copies it between
 * registers, which costs more than loading it again. */
WL_INLINE const digit *opaque(const digit *pointer) {
    __asm__("" : "+r"(pointer));
    return pointer;
}

/* An odd q, of four digits or more. */
typedef struct {
    digit inverse; /* -1/q modulo a digit */
    const digit *digits;
    size_t size;
} odd_modulus;

/* Montgomery's a b / R mod q, for R = 2^(DIGIT_BITS a_size), and below q + a b / R. `b` and the
 * result have q's size. `out` may be an operand. */
static void multiply_mod(const odd_modulus *q, digit *out, const digit *a, size_t a_size,
                         const digit *b);

static odd_modulus modulus_of(const digit *digits, size_t size) {
    /* An odd number is its own inverse modulo 8, and each step doubles the bits. */
    digit inverse = digits[0];
    for (unsigned bits = 3; bits < DIGIT_BITS; bits *= 2)
        inverse = add_low(ZERO, inverse, 2 - add_low(ZERO, inverse, digits[0]));
    return (odd_modulus){-inverse & DIGIT_MASK, digits, size};
}

/* Turns columns into digits, and drops what is carried out of the last. */
WL_INLINE void carry_through(digit *digits, const digit *columns, size_t size) {
    digit carry = ZERO;
    WL_UNROLL(28)
    for (size_t i = 0; i < size; i++) {
        carry += columns[i];
        digits[i] = carry & DIGIT_MASK;
        carry >>= DIGIT_BITS;
    }
}

/* Lane l has `limb_count` limbs at limbs + l * stride. Lanes from `lanes` up repeat lane 0. */
static void load_digits(digit *digits, size_t size, const wl_limb *limbs, size_t limb_count,
                        size_t stride, size_t lanes) {
    digit columns[MAX_DIGITS * DIGIT_BITS / 64 + LANES + 2];
    size_t needed = size * DIGIT_BITS / 64 + 2, filled = 0;
    for (; filled < wl_min(limb_count, needed); filled += LANES) {
        vec square[LANES];
        WL_UNROLL(8)
        for (size_t lane = 0; lane < LANES; lane++)
            square[lane] =
                (vec)words_load_first(limbs + (lane < lanes ? lane * stride : 0) + filled,
                                      wl_min(LANES, limb_count - filled));
        vec_transpose(square);
        WL_UNROLL(8)
        for (size_t i = 0; i < LANES; i++)
            columns[filled + i] = (digit)square[i];
    }
    for (; filled < needed; filled++)
        columns[filled] = ZERO;
    for (size_t i = 0, bit = 0; i < size; i++, bit += DIGIT_BITS)
        digits[i] =
            (columns[bit / 64] >> bit % 64 | columns[bit / 64 + 1] << 1 << (63 - bit % 64)) &
            DIGIT_MASK;
}

/* Lane l goes to the `limb_count` limbs at limbs + l * stride. */
static void store_digits(wl_limb *limbs, size_t limb_count, size_t stride, size_t lanes,
                         const digit *digits, size_t size) {
    for (size_t start = 0; start < limb_count; start += LANES) {
        vec square[LANES];
        for (size_t i = 0; i < LANES; i++) {
            size_t at = (start + i) * 64 / DIGIT_BITS, bit = (start + i) * 64 % DIGIT_BITS;
            digit limb = at < size ? digits[at] >> bit : ZERO;
            for (bit = DIGIT_BITS - bit; bit < 64 && ++at < size; bit += DIGIT_BITS)
                limb |= digits[at] << bit;
            square[i] = (vec)limb;
        }
        vec_transpose(square);
        for (size_t lane = 0; lane < lanes; lane++)
            words_store_first(limbs + lane * stride + start, (words)square[lane],
                              wl_min(LANES, limb_count - start));
    }
}

/* Adds a b to the first `size` columns, without carrying. `columns` has PRODUCT_WIDTH to spare.
 * That many columns at a time give independent chains of multiply-adds. */
static void add_product(digit *columns, size_t size, const digit *a, size_t a_size, const digit *b,
                        size_t b_size) {
    digit padded[MAX_DIGITS + 2 * PRODUCT_WIDTH];
    for (size_t i = 0; i < PRODUCT_WIDTH; i++)
        padded[i] = padded[PRODUCT_WIDTH + b_size + i] = ZERO;
    for (size_t i = 0; i < b_size; i++)
        padded[PRODUCT_WIDTH + i] = b[i];
    for (size_t column = 0; column < size; column += PRODUCT_WIDTH) {
        size_t end = wl_min(a_size, column + PRODUCT_WIDTH);
        for (size_t i = column < b_size ? 0 : column - b_size + 1; i < end;) {
            digit low[PRODUCT_WIDTH] = {{0}}, high[PRODUCT_WIDTH] = {{0}};
            for (size_t stop = wl_min(end, i + TERMS_IN_A_COLUMN); i < stop; i++) {
                const digit *window = opaque(padded + column + PRODUCT_WIDTH - i);
                WL_UNROLL(4)
                for (size_t k = 0; k < PRODUCT_WIDTH; k++) {
                    low[k] = add_low(low[k], a[i], window[k]);
                    high[k] = add_high(high[k], a[i], window[k]);
                }
            }
            WL_UNROLL(4)
            for (size_t k = 0; k < PRODUCT_WIDTH; k++) {
                columns[column + k] += low[k] & DIGIT_MASK;
                columns[column + k + 1] += high[k] + (low[k] >> DIGIT_BITS);
            }
        }
    }
}

#endif
