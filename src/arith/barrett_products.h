/* Long products in doubles, with a number in each lane.
 *
 * A number of n digits is the sum of digit_k B^k, for B = 2^46. Each digit is an integer, of
 * magnitude B/2 + 2^7 at most. A product comes out as columns, which have the same weights, but
 * are as large as 2^53 = 128 B. Nothing is lost to rounding.
 *
 * Digits are taken in pairs, since four loads then feed four independent products. */
#ifndef WL_ARITH_BARRETT_PRODUCTS_H
#define WL_ARITH_BARRETT_PRODUCTS_H

#include "arith/vector_avx2.h"
#include "base/memory.h"

/* A product of n digits adds up to n B/4 to a column by its high parts, and B/2 by each of 1.5 n
 * low parts. A column takes two products, so 2 n must stay below 128. */
enum { DIGIT_BITS = 46, MOST_DIGITS = 62, MOST_PAIRS = MOST_DIGITS / 2 };

#define ZERO vec_all(0)
#define BASE 0x1p46
#define INVERSE_BASE vec_all(1 / BASE)

/* The doubles within 2^51 B = 32 B^2 of this are the multiples of B. */
#define ANCHOR vec_all(0x1.8p52 * BASE)

/* A sum of products. `high` starts at plus or minus ANCHOR, so it takes each product rounded to a
 * multiple of B, and `low` takes what the rounding left. No sum here passes (n + 2) B^2 / 4. */
typedef struct {
    vec high, low;
} split_sum;

WL_INLINE void add_product(split_sum *sum, vec a, vec b) {
    vec high = vec_fma(a, b, sum->high);
    sum->low += vec_fma(a, b, sum->high - high);
    sum->high = high;
}

/* A sum of products of pairs: of[i][j] has digit i of one times digit j of the other. */
typedef struct {
    split_sum of[2][2];
} pair_sum;

/* The two sums that meet in a column have opposite anchors, which cancel there. */
WL_INLINE pair_sum empty_sum(void) {
    return (pair_sum){{{{ANCHOR, ZERO}, {ANCHOR, ZERO}}, {{-ANCHOR, ZERO}, {-ANCHOR, ZERO}}}};
}

WL_INLINE void add_pair_product(pair_sum *sum, vec a0, vec a1, vec b0, vec b1) {
    add_product(&sum->of[0][0], a0, b0);
    add_product(&sum->of[0][1], a0, b1);
    add_product(&sum->of[1][0], a1, b0);
    add_product(&sum->of[1][1], a1, b1);
}

/* A pair_sum reaches four columns, and leaves the upper two to the next. This is for the first. */
WL_INLINE split_sum nothing_left(void) {
    return (split_sum){-ANCHOR, ZERO};
}

/* Gives the lower two columns of a sum, with what the sum before it has left there. */
WL_INLINE void take_columns(vec columns[2], split_sum *left, const pair_sum *sum) {
    const split_sum *first = sum->of[0], *second = sum->of[1];
    columns[0] = first[0].low + left->low;
    columns[1] = vec_fma(first[0].high + left->high, INVERSE_BASE, first[1].low + second[0].low);
    left->low = vec_fma(first[1].high + second[0].high, INVERSE_BASE, second[1].low);
    left->high = second[1].high;
}

/* The low 2 size - 1 columns of a^2 times `scale`, which is 1 or 2 in each lane. Here and below,
 * `size` is even. */
static void square(vec *columns, const vec *a, vec scale, size_t size) {
    vec twice[MOST_DIGITS];
    for (size_t i = 0; i < size; i++)
        twice[i] = a[i] * (scale + scale);
    split_sum left = nothing_left();
    for (size_t column = 0; column + 2 < 2 * size; column += 2) {
        pair_sum sum = empty_sum();
        size_t last = wl_min(column, size - 2);
        const vec *low = a + (column - last), *high = twice + last, *middle = a + column / 2;
        for (; low < middle; low += 2, high -= 2)
            add_pair_product(&sum, low[0], low[1], high[0], high[1]);
        if (low == middle)
            add_pair_product(&sum, low[0], low[1], low[0] * scale, low[1] * scale);
        take_columns(columns + column, &left, &sum);
    }
    columns[2 * size - 2] = left.low;
}

/* The pairs a_i b_j of a product with i + j <= size - 2, or those with i + j >= size - 2. */
typedef enum { LOWER, UPPER } half;

/* The factor b of half a product. Two products of pairs are taken for the price of one, by
 *
 *     a_i b_j + a_j b_i = (a_i - a_j) (b_j - b_i) + a_i b_i + a_j b_j.
 *
 * The last two are on the diagonal, and a column's share of that is a running sum. */
typedef struct {
    size_t size;
    const vec *digits;
    vec differences[MOST_PAIRS * MOST_PAIRS / 2]; /* b_j - b_i, in the order of their use */
} factor;

/* The least and the greatest index that meet at `column`, counted from the start of the half. */
WL_INLINE size_t first_at(half which, size_t column) {
    return which == LOWER ? 0 : column;
}

WL_INLINE size_t last_at(half which, size_t column, size_t size) {
    return which == LOWER ? column : size - 2;
}

/* `digits` must outlive it. */
static void factor_init(factor *b, const vec *digits, size_t size, half which) {
    b->size = size;
    b->digits = digits;
    vec *next = b->differences;
    for (size_t column = 0; column < size; column += 2) {
        size_t i = first_at(which, column), j = last_at(which, column, size);
        for (; i < j; i += 2, j -= 2) {
            *next++ = digits[j] - digits[i];
            *next++ = digits[j + 1] - digits[i + 1];
        }
    }
}

/* Adds half of a b to size + 2 columns. The upper half starts at column size - 2 of the product. */
WL_INLINE void add_half(vec *columns, const vec *a, const factor *b, half which) {
    size_t size = b->size;
    pair_sum diagonals[MOST_PAIRS], sum = empty_sum();
    for (size_t done = 0; done < size; done += 2) {
        size_t i = which == LOWER ? done : size - 2 - done;
        add_pair_product(&sum, a[i], a[i + 1], b->digits[i], b->digits[i + 1]);
        diagonals[i / 2] = sum;
    }
    split_sum left = nothing_left();
    const vec *next = b->differences;
    for (size_t column = 0; column < size; column += 2) {
        sum = diagonals[column / 2];
        const vec *low = a + first_at(which, column), *high = a + last_at(which, column, size);
        for (; low < high; low += 2, high -= 2, next += 2)
            add_pair_product(&sum, low[0] - high[0], low[1] - high[1], next[0], next[1]);
        vec own[2];
        take_columns(own, &left, &sum);
        columns[column] += own[0];
        columns[column + 1] += own[1];
    }
    columns[size] += left.low;
    columns[size + 1] += (left.high + ANCHOR) * INVERSE_BASE;
}

/* The 2 size columns of a b. `spare` is scratch space. */
static void multiply(vec *columns, const vec *a, const vec *b, size_t size, factor *spare) {
    for (size_t i = 0; i < 2 * size; i++)
        columns[i] = ZERO;
    factor_init(spare, b, size, LOWER);
    add_half(columns, a, spare, LOWER);
    /* The rest is the upper half of a product without the lowest pairs. */
    factor_init(spare, b + 2, size - 2, UPPER);
    add_half(columns + size, a + 2, spare, UPPER);
}

/* Turns columns into digits, modulo B^size. Each carry moves one place and no further. */
static void carry_once(vec *digits, const vec *columns, size_t size) {
    vec excess_below = ZERO;
    for (size_t i = 0; i < size; i++) {
        vec excess = columns[i] + ANCHOR - ANCHOR;
        digits[i] = vec_fma(excess_below, INVERSE_BASE, columns[i] - excess);
        excess_below = excess;
    }
}

#endif
