/* Four lanes, in digits of 29 bits, with AVX2. A column takes a whole product of two digits. */
#include <stdint.h>

#include "arith/barrett.h"
#include "arith/vector_avx2.h"

typedef uint64_t digit __attribute__((vector_size(32), may_alias));

/* Seven eighths of what 64 bits hold, which leaves room for carries. */
enum { DIGIT_BITS = 29, TERMS_IN_A_COLUMN = 56 };

WL_INLINE digit add_low(digit sum, digit a, digit b) {
    return sum + (digit)_mm256_mul_epu32((words)a, (words)b);
}

WL_INLINE digit add_high(digit sum, digit a, digit b) {
    (void)a;
    (void)b;
    return sum;
}

#include "arith/lanes_powers.h"
#include "arith/lanes_slots.h"

/* So many digits of a, and their multiples of q, stay in registers for one sweep of the columns. */
enum { ROWS = 4 };
/* A digit of a adds up to three products to a column: one with q, and a doubled one in a square. */
enum { ROWS_BETWEEN_CARRIES = TERMS_IN_A_COLUMN / 3 / ROWS * ROWS };
enum { MOST_UNROLLED = 17 };

typedef struct {
    digit a[ROWS], factors[ROWS];
} sweep_rows;

/* Keeps the compiler from regrouping a long sum, which would spill its terms. */
WL_INLINE digit settle(digit sum) {
    __asm__("" : "+x"(sum));
    return sum;
}

/* Adds rows [first, end) of a product to the column that `other` points at. */
WL_INLINE digit add_rows(digit sum, const digit *rows, const digit *other, ptrdiff_t first,
                         ptrdiff_t end) {
    WL_UNROLL(4)
    for (ptrdiff_t row = first; row < end; row++)
        sum = settle(add_low(sum, rows[row], other[-row]));
    return sum;
}

/* The same for both products, a b and factors * q. */
WL_INLINE digit add_both(digit sum, const sweep_rows *rows, const digit *b, const digit *q,
                         ptrdiff_t first, ptrdiff_t end) {
    return add_rows(sum, rows->a, b, first, end) + add_rows(ZERO, rows->factors, q, first, end);
}

/* Adds `count` digits of a, times b, and the multiple of q that clears that many columns, which it
 * drops. The last column is left zero. The first `zeros` digits of b are 0. */
WL_INLINE void sweep(digit *columns, const odd_modulus *modulus, const digit *a, const digit *b,
                     ptrdiff_t zeros, ptrdiff_t count) {
    const digit *q = modulus->digits;
    ptrdiff_t size = (ptrdiff_t)modulus->size;
    sweep_rows rows;
    digit carry = ZERO;
    WL_UNROLL(4)
    for (ptrdiff_t j = 0; j < count; j++) {
        rows.a[j] = a[j];
        carry += add_both(add_low(columns[j], a[j], b[0]), &rows, b + j, q + j, 0, j);
        rows.factors[j] = add_low(ZERO, carry, modulus->inverse) & DIGIT_MASK;
        carry = add_low(carry, rows.factors[j], q[0]) >> DIGIT_BITS;
    }
    ptrdiff_t at = count;
    for (; at < zeros; at++)
        columns[at - count] = add_rows(columns[at], rows.factors, opaque(q) + at, 0, count);
    for (; at < size; at++)
        columns[at - count] =
            add_both(columns[at], &rows, opaque(b) + at, opaque(q) + at, 0, count);
    WL_UNROLL(4)
    for (ptrdiff_t j = 0; j < count; j++)
        columns[size - count + j] = add_both(ZERO, &rows, b + size + j, q + size + j, j + 1, count);
    columns[0] += carry;
}

/* A square takes each cross product once. The digits from `first`, of one sweep, are multiplied by
 * themselves, and by twice the higher ones. `b` starts as twice a, and this moves it on to them. */
WL_INLINE void advance_square(digit *b, const digit *a, size_t first, size_t count) {
    WL_UNROLL(4)
    for (size_t j = 0; j < ROWS; j++) {
        if (first)
            b[first - ROWS + j] = ZERO;
        if (j < count)
            b[first + j] = a[first + j];
    }
}

/* For a square, `b` and `twice` are both the array for advance_square. Otherwise `twice` is NULL.
 */
WL_INLINE void multiply_in_sweeps(const odd_modulus *q, digit *out, const digit *a, size_t a_size,
                                  const digit *b, digit *twice) {
    const odd_modulus modulus = *q;
    digit columns[MAX_DIGITS];
    for (size_t j = 0; j < modulus.size; j++)
        columns[j] = settle(ZERO);
    for (size_t i = 0; i < a_size; i += ROWS) {
        size_t count = wl_min(ROWS, a_size - i);
        ptrdiff_t zeros = twice ? (ptrdiff_t)i : 0;
        if (twice)
            advance_square(twice, a, i, count);
        for (size_t j = modulus.size - 1; i && i % ROWS_BETWEEN_CARRIES == 0 && j > 0; j--) {
            columns[j] += columns[j - 1] >> DIGIT_BITS;
            columns[j - 1] &= DIGIT_MASK;
        }
        if (count == ROWS)
            sweep(columns, &modulus, a + i, b, zeros, ROWS);
        else if (count == 3)
            sweep(columns, &modulus, a + i, b, zeros, 3);
        else if (count == 2)
            sweep(columns, &modulus, a + i, b, zeros, 2);
        else
            sweep(columns, &modulus, a + i, b, zeros, 1);
    }
    carry_through(out, columns, modulus.size);
}

/* A product of a constant size goes by columns, and is unrolled whole. */
typedef struct {
    const odd_modulus *modulus;
    digit *out, *factors;
    /* For a square, `right` is twice the multiplier, and each cross product is taken once. */
    const digit *left, *right;
    digit carry;
} by_columns;

/* So many columns are summed together, which lets them share the digits that they load. */
enum { BLOCK = 4 };

/* What columns [first, first + BLOCK) get from the operands, and from the factors known so far. */
WL_INLINE void sum_block(digit *sums, const by_columns *p, int first, int size, bool square) {
    const digit *a = opaque(p->left), *b = opaque(p->right);
    const digit *factors = opaque(p->factors), *q = opaque(p->modulus->digits);
    WL_UNROLL(17)
    for (int i = 0; i < size; i++) {
        WL_UNROLL(4)
        for (int k = 0; k < BLOCK; k++) {
            int j = first + k - i;
            if (square && i == j)
                sums[k] = settle(add_low(sums[k], a[i], b[j] >> 1));
            else if ((square ? i < j : 0 <= j) && j < size)
                sums[k] = settle(add_low(sums[k], a[i], b[j]));
        }
    }
    WL_UNROLL(17)
    for (int i = 0; i < size; i++) {
        WL_UNROLL(4)
        for (int k = 0; k < BLOCK; k++)
            if (i < first && first + k - i < size)
                sums[k] = settle(add_low(sums[k], factors[i], q[first + k - i]));
    }
}

/* Each of the low `size` columns is cleared by a factor times q. Each of the others is a digit. */
WL_INLINE void finish_block(by_columns *p, int first, int size, bool square) {
    digit sums[BLOCK] = {{0}};
    sum_block(sums, p, first, size, square);
    const digit *q = p->modulus->digits;
    WL_UNROLL(4)
    for (int k = 0; k < BLOCK; k++) {
        int column = first + k;
        p->carry += sums[k];
        if (column < size) {
            digit factor = add_low(ZERO, p->carry, p->modulus->inverse) & DIGIT_MASK;
            p->factors[column] = factor;
            p->carry = add_low(p->carry, factor, q[0]);
            WL_UNROLL(4)
            for (int later = k + 1; later < BLOCK; later++)
                sums[later] = add_low(sums[later], factor, q[later - k]);
        } else if (column < 2 * size) {
            p->out[column - size] = p->carry & DIGIT_MASK;
        }
        p->carry >>= DIGIT_BITS;
    }
}

WL_INLINE void multiply_unrolled(const odd_modulus *q, digit *out, const digit *a, const digit *b,
                                 int size) {
    digit factors[MOST_UNROLLED];
    by_columns product = {q, NULL, factors, a, b, ZERO};
    product.out = out;
    WL_UNROLL(9)
    for (int first = 0; first < 2 * size; first += BLOCK)
        finish_block(&product, first, size, false);
}

/* The squares take turns, so that one runs while another waits for its factors. A column of a
 * doubled square has up to 3 * size terms. */
WL_INLINE void square_unrolled(const odd_modulus *q, candidate_digits *values, const digit *shifts,
                               int size) {
    digit factors[WL_TEST_VECTORS][MOST_UNROLLED], twice[WL_TEST_VECTORS][MOST_UNROLLED];
    by_columns squares[WL_TEST_VECTORS];
    WL_UNROLL(2)
    for (size_t v = 0; v < WL_TEST_VECTORS; v++) {
        squares[v] = (by_columns){&q[v], values[v], factors[v], values[v], twice[v], ZERO};
        digit shift = shifts[v] + 1;
        WL_UNROLL(17)
        for (int i = 0; i < size; i++)
            twice[v][i] = values[v][i] << shift;
    }
    WL_UNROLL(9)
    for (int first = 0; first < 2 * size; first += BLOCK) {
        WL_UNROLL(2)
        for (size_t v = 0; v < WL_TEST_VECTORS; v++)
            finish_block(&squares[v], first, size, true);
    }
}

_Static_assert(3 * MOST_UNROLLED <= TERMS_IN_A_COLUMN, "a column must not overflow");

/* The unrolled sizes serve primes of 420 to 489 bits. */
static void multiply_mod(const odd_modulus *q, digit *out, const digit *a, size_t a_size,
                         const digit *b) {
    if (a_size == 16 && q->size == 16)
        multiply_unrolled(q, out, a, b, 16);
    else if (a_size == 17 && q->size == 17)
        multiply_unrolled(q, out, a, b, 17);
    else
        multiply_in_sweeps(q, out, a, a_size, b, NULL);
}

static void square_in_sweeps(const odd_modulus *q, digit *value, digit shift) {
    candidate_digits twice;
    for (size_t i = 0; i < q->size; i++)
        twice[i] = value[i] + value[i];
    multiply_in_sweeps(q, value, value, q->size, twice, twice);
    shift_up(value, q->size, shift);
}

static void square_each(const odd_modulus *q, candidate_digits *values, const digit *shifts) {
    if (q->size == 15)
        square_unrolled(q, values, shifts, 15);
    else if (q->size == 16)
        square_unrolled(q, values, shifts, 16);
    else if (q->size == 17)
        square_unrolled(q, values, shifts, 17);
    else
        for (size_t v = 0; v < WL_TEST_VECTORS; v++)
            square_in_sweeps(&q[v], values[v], shifts[v]);
}

static void fastest_power_of_two(wl_limb *out, const wl_limb *moduli, const wl_limb *exponents,
                                 size_t bits) {
    if (!wl_barrett_suits(bits)) {
        power_of_two(out, moduli, exponents, bits);
        return;
    }
    for (size_t v = 0; v < WL_TEST_VECTORS; v++) {
        size_t at = v * LANES * wl_limbs_for(bits);
        wl_barrett_power_of_two(out + at, moduli + at, exponents + at, bits);
    }
}

static void fastest_lucas(wl_limb *out, wl_limb *out_next, const wl_limb *moduli,
                          const wl_limb *indices, const wl_limb *parameters, size_t bits) {
    if (!wl_barrett_suits(bits)) {
        lucas(out, out_next, moduli, indices, parameters, bits);
        return;
    }
    for (size_t v = 0; v < WL_TEST_VECTORS; v++) {
        size_t at = v * LANES * wl_limbs_for(bits);
        wl_barrett_lucas(out + at, out_next + at, moduli + at, indices + at, parameters + v * LANES,
                         bits);
    }
}

const wl_lanes wl_lanes_avx2 = {LANES, fastest_power_of_two, fastest_lucas, NULL, SLOT_OPS};
