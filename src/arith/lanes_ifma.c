/* Eight lanes, in digits of 52 bits, with AVX-512 IFMA. */
#include <stdint.h>

#include "arith/vector_avx512.h"

typedef uint64_t digit __attribute__((vector_size(64), may_alias));

/* A column of multiply_mod adds four halves of products for each of MAX_DIGITS: fewer than 2^12. */
enum { DIGIT_BITS = 52, TERMS_IN_A_COLUMN = 1024 };

WL_INLINE digit add_low(digit sum, digit a, digit b) {
    return (digit)_mm512_madd52lo_epu64((words)sum, (words)a, (words)b);
}

WL_INLINE digit add_high(digit sum, digit a, digit b) {
    return (digit)_mm512_madd52hi_epu64((words)sum, (words)a, (words)b);
}

#include "arith/lanes_powers.h"
#include "arith/lanes_slots.h"

_Static_assert(4 * MAX_DIGITS < 1 << (64 - DIGIT_BITS), "a column must not overflow");

/* Adds the multiple of q that clears the lowest of size + 1 columns, and drops that column. */
WL_INLINE void drop_column(digit *columns, const odd_modulus *modulus, size_t size) {
    const digit *q = opaque(modulus->digits);
    digit factor = add_low(ZERO, columns[0], modulus->inverse);
    /* The multiple rounds the column up to a whole digit. So its carry need not wait for `factor`,
     * and stays off the chain that leads from one factor to the next. */
    columns[1] += (columns[0] + DIGIT_MASK) >> DIGIT_BITS;
    WL_UNROLL(28)
    for (size_t j = 1; j < size; j++)
        columns[j - 1] = add_high(add_low(columns[j], factor, q[j]), factor, q[j - 1]);
    columns[size - 1] = add_high(columns[size], factor, q[size - 1]);
}

/* `columns` has size + 1. */
WL_INLINE void multiply_in(digit *columns, const odd_modulus *q, digit *out, const digit *a,
                           size_t a_size, const digit *right, size_t size) {
    WL_UNROLL(28)
    for (size_t j = 0; j < size; j++)
        columns[j] = ZERO;
    for (size_t i = 0; i < a_size; i++) {
        const digit *b = opaque(right);
        columns[size] = ZERO;
        WL_UNROLL(28)
        for (size_t j = 0; j < size; j++) {
            columns[j] = add_low(columns[j], a[i], b[j]);
            columns[j + 1] = add_high(columns[j + 1], a[i], b[j]);
        }
        drop_column(columns, q, size);
    }
    carry_through(out, columns, size);
}

/* Up to this size, a constant one lets the columns stay in the 32 vector registers. */
enum { MOST_IN_REGISTERS = 28 };

/* Each cross product is taken once, and its column is then doubled. Row i of them starts at column
 * 2i + 1, so the columns below that are complete, and at most `size` are open at a time. */
WL_INLINE void square_in(const odd_modulus *q, digit *value, digit shift, size_t size) {
    digit cross[2 * MOST_IN_REGISTERS], square[2 * MOST_IN_REGISTERS];
    digit columns[MOST_IN_REGISTERS + 1];
    WL_UNROLL(56)
    for (size_t j = 0; j < 2 * size; j++)
        cross[j] = ZERO;
    WL_UNROLL(28)
    for (size_t i = 0; i < size; i++) {
        const digit *a = opaque(value);
        WL_UNROLL(28)
        for (size_t j = 0; j < size; j++)
            if (j > i) {
                cross[i + j] = add_low(cross[i + j], a[i], a[j]);
                cross[i + j + 1] = add_high(cross[i + j + 1], a[i], a[j]);
            }
        square[2 * i] = add_low(cross[2 * i] + cross[2 * i], a[i], a[i]) << shift;
        square[2 * i + 1] = add_high(cross[2 * i + 1] + cross[2 * i + 1], a[i], a[i]) << shift;
    }
    WL_UNROLL(28)
    for (size_t j = 0; j < size; j++)
        columns[j] = square[j];
    for (const digit *next = opaque(square + size); next < square + 2 * size; next++) {
        columns[size] = *next;
        drop_column(columns, q, size);
    }
    carry_through(value, columns, size);
}

/* clang-format off */
#define EACH_SIZE(CASE) \
    CASE(9) CASE(10) CASE(11) CASE(12) CASE(13) CASE(14) CASE(15) CASE(16) CASE(17) CASE(18) \
    CASE(19) CASE(20) CASE(21) CASE(22) CASE(23) CASE(24) CASE(25) CASE(26) CASE(27) CASE(28)
#define MULTIPLY(size) case size: multiply_in(few, q, out, a, a_size, b, size); break;
#define SQUARE(size) case size: square_in(q, value, shift, size); break;
/* clang-format on */

static void multiply_mod(const odd_modulus *q, digit *out, const digit *a, size_t a_size,
                         const digit *b) {
    digit few[MOST_IN_REGISTERS + 1], many[MAX_DIGITS + 1];
    switch (q->size) {
        EACH_SIZE(MULTIPLY)
    default:
        multiply_in(many, q, out, a, a_size, b, q->size);
    }
}

static void square_one(const odd_modulus *q, digit *value, digit shift) {
    switch (q->size) {
        EACH_SIZE(SQUARE)
    default:
        multiply_mod(q, value, value, q->size, value);
        shift_up(value, q->size, shift);
    }
}

/* A square starts and ends with few steps that can run at once. The CPU fills those with the next
 * vector's, which does not wait for it. */
static void square_each(const odd_modulus *q, candidate_digits *values, const digit *shifts) {
    for (size_t v = 0; v < WL_TEST_VECTORS; v++)
        square_one(&q[v], values[v], shifts[v]);
}

/* The sum over a twig's slots is that over a slot's primes, with longer numbers. */
static void join_twig(const wl_twig *twig, void *scratch) {
    size_t bits = twig->slot_bits + WL_VALUE_EXTRA_BITS, count = twig->slot_count;
    size_t digits = digits_for(bits, 1), size = digits_for(bits, count);
    digit *moduli = scratch, *values = moduli + count * digits, *sum = values + count * digits;
    slot_lanes slots = {digits, bits, moduli, values};
    for (size_t slot = 0; slot < count; slot++)
        load_digits(moduli + slot * digits, digits, twig->moduli[slot], twig->value_limbs - 1, 0,
                    1);
    for (size_t array = 0; array < twig->array_count; array += LANES) {
        size_t lanes = wl_min(LANES, twig->array_count - array);
        wl_limb *limbs = twig->values + array * twig->array_stride;
        for (size_t slot = 0; slot < count; slot++)
            load_digits(values + slot * digits, digits, limbs + slot * twig->value_limbs,
                        twig->value_limbs, twig->array_stride, lanes);
        join(&slots, sum, NULL, 0, count, sum + size + PRODUCT_WIDTH);
        store_digits(limbs, twig->out_limbs, twig->array_stride, lanes, sum, size);
    }
}

const wl_lanes wl_lanes_ifma = {LANES, power_of_two, lucas, join_twig, SLOT_OPS};
