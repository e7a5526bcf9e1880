/* Four lanes, in digits of 29 bits, with AVX2. A column takes a whole product of two digits. */
#include <stdint.h>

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
enum { MOST_UNROLLED = 17 };

typedef struct {
    digit a[ROWS], factors[ROWS];
} sweep_rows;

/* Keeps the compiler from regrouping a long sum, which would spill its terms. */
WL_INLINE digit settle(digit sum) {
    __asm__("" : "+x"(sum));
    return sum;
}

/* What rows [first, end) add to the column that `b` and `q` point at. */
WL_INLINE digit column_of(const sweep_rows *rows, const digit *b, const digit *q, ptrdiff_t first,
                          ptrdiff_t end) {
    digit sum = ZERO;
    WL_UNROLL(4)
    for (ptrdiff_t row = first; row < end; row++)
        sum = settle(
            add_low(settle(add_low(sum, rows->a[row], b[-row])), rows->factors[row], q[-row]));
    return sum;
}

/* Adds `count` digits of a, times b, and the multiple of q that clears that many columns, which it
 * drops. The last column is left zero. */
WL_INLINE void sweep(digit *columns, const odd_modulus *modulus, const digit *a, const digit *b,
                     ptrdiff_t count) {
    const digit *q = modulus->digits;
    ptrdiff_t size = (ptrdiff_t)modulus->size;
    sweep_rows rows;
    digit carry = ZERO;
    WL_UNROLL(4)
    for (ptrdiff_t j = 0; j < count; j++) {
        rows.a[j] = a[j];
        carry += add_low(columns[j], a[j], b[0]) + column_of(&rows, b + j, q + j, 0, j);
        rows.factors[j] = add_low(ZERO, carry, modulus->inverse) & DIGIT_MASK;
        carry = add_low(carry, rows.factors[j], q[0]) >> DIGIT_BITS;
    }
    for (ptrdiff_t j = count; j < size; j++)
        columns[j - count] = columns[j] + column_of(&rows, opaque(b) + j, opaque(q) + j, 0, count);
    WL_UNROLL(4)
    for (ptrdiff_t j = 0; j < count; j++)
        columns[size - count + j] = column_of(&rows, b + size + j, q + size + j, j + 1, count);
    columns[0] += carry;
}

static void multiply_in_sweeps(const odd_modulus *q, digit *out, const digit *a, size_t a_size,
                               const digit *b) {
    const odd_modulus modulus = *q;
    digit columns[MAX_DIGITS];
    for (size_t j = 0; j < modulus.size; j++)
        columns[j] = ZERO;
    size_t i = 0;
    while (i + ROWS <= a_size) {
        sweep(columns, &modulus, a + i, b, ROWS);
        i += ROWS;
        for (size_t j = modulus.size - 1; 2 * i % TERMS_IN_A_COLUMN == 0 && j > 0; j--) {
            columns[j] += columns[j - 1] >> DIGIT_BITS;
            columns[j - 1] &= DIGIT_MASK;
        }
    }
    if (a_size - i == 3)
        sweep(columns, &modulus, a + i, b, 3);
    else if (a_size - i == 2)
        sweep(columns, &modulus, a + i, b, 2);
    else if (a_size - i == 1)
        sweep(columns, &modulus, a + i, b, 1);
    carry_through(out, columns, modulus.size);
}

/* Column by column, for a constant size. For a square, `right` is twice `left`, and each cross
 * product is taken once. */
WL_INLINE void multiply_unrolled(const odd_modulus *modulus, digit *out, const digit *left,
                                 const digit *right, int size, bool square) {
    digit factors[MOST_UNROLLED], carry = ZERO;
    WL_UNROLL(34)
    for (int column = 0; column < 2 * size - 1; column++) {
        const digit *q = opaque(modulus->digits), *a = opaque(left), *b = opaque(right);
        digit sum = square && column % 2 == 0 ? add_low(ZERO, a[column / 2], a[column / 2]) : ZERO;
        WL_UNROLL(17)
        for (int i = 0; i < size; i++) {
            int j = column - i;
            if ((square ? i < j : 0 <= j) && j < size)
                sum = settle(add_low(sum, a[i], b[j]));
            if (0 < j && j < size)
                sum = settle(add_low(sum, factors[i], q[j]));
        }
        carry += sum;
        if (column < size) {
            factors[column] = add_low(ZERO, carry, modulus->inverse) & DIGIT_MASK;
            carry = add_low(carry, factors[column], q[0]);
        } else {
            out[column - size] = carry & DIGIT_MASK;
        }
        carry >>= DIGIT_BITS;
    }
    out[size - 1] = carry;
}

/* The unrolled sizes serve primes of 420 to 459 bits. */
static void multiply_mod(const odd_modulus *q, digit *out, const digit *a, size_t a_size,
                         const digit *b) {
    if (a_size == 16 && q->size == 16)
        multiply_unrolled(q, out, a, b, 16, false);
    else if (a_size == 17 && q->size == 17)
        multiply_unrolled(q, out, a, b, 17, false);
    else
        multiply_in_sweeps(q, out, a, a_size, b);
}

static void square_mod(const odd_modulus *q, digit *value) {
    digit twice[MOST_UNROLLED];
    for (size_t i = 0; i < wl_min(q->size, MOST_UNROLLED); i++)
        twice[i] = value[i] + value[i];
    if (q->size == 15)
        multiply_unrolled(q, value, value, twice, 15, true);
    else if (q->size == 16)
        multiply_unrolled(q, value, value, twice, 16, true);
    else
        multiply_mod(q, value, value, q->size, value);
}

const wl_lanes wl_lanes_avx2 = {LANES, power_of_two, lucas, NULL, SLOT_OPS};
