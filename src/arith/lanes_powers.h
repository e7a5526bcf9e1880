/* The long chains of products in a primality test, with a candidate in each lane. */
#ifndef WL_ARITH_LANES_POWERS_H
#define WL_ARITH_LANES_POWERS_H

#include "arith/lanes_digits.h"

typedef digit candidate_digits[WL_LANES_PRIME_BITS / DIGIT_BITS + 2];

/* The instruction set defines this. It squares each of WL_TEST_VECTORS values as multiply_mod
 * would, and doubles the lanes where that vector's shift is 1. All the moduli have one size. */
static void square_each(const odd_modulus *q, candidate_digits *values, const digit *shifts);

/* R is at least 16 n. Then a doubled square of a number below 4n is below 4n again, and a product
 * of two numbers below 3n, plus one below n, is below 3n again. */
typedef struct {
    candidate_digits digits[WL_TEST_VECTORS], exponents[WL_TEST_VECTORS];
    odd_modulus n[WL_TEST_VECTORS];
    const wl_limb *moduli;
    size_t limbs, size;
} chain;

/* Where vector v's numbers start in an array of limbs. */
static size_t start_of(const chain *c, size_t v) {
    return v * LANES * c->limbs;
}

static void chain_init(chain *c, const wl_limb *moduli, const wl_limb *exponents, size_t bits) {
    c->moduli = moduli;
    c->limbs = wl_limbs_for(bits);
    c->size = wl_max(4, wl_ceil_div(bits + 4, DIGIT_BITS));
    for (size_t v = 0; v < WL_TEST_VECTORS; v++) {
        size_t at = start_of(c, v);
        load_digits(c->digits[v], c->size, moduli + at, c->limbs, c->limbs, LANES);
        load_digits(c->exponents[v], c->size, exponents + at, c->limbs, c->limbs, LANES);
        c->n[v] = modulus_of(c->digits[v], c->size);
    }
}

static void wipe_each(const chain *c, candidate_digits *values) {
    for (size_t v = 0; v < WL_TEST_VECTORS; v++)
        wl_wipe(values[v], c->size * sizeof(digit));
}

static void chain_wipe(chain *c) {
    wipe_each(c, c->digits);
    wipe_each(c, c->exponents);
}

WL_INLINE digit exponent_bit(const chain *c, size_t v, size_t bit) {
    return c->exponents[v][bit / DIGIT_BITS] >> bit % DIGIT_BITS & 1;
}

/* small * R mod n, or its negative, for the moduli of vector v. */
static void load_small(const chain *c, digit *out, size_t v, digit small, bool negative) {
    wl_limb limbs[LANES * WL_LANES_PRIME_BITS / 64];
    const wl_limb *moduli = c->moduli + start_of(c, v);
    mpz_t value, view;
    mpz_init2(value, c->size * DIGIT_BITS + 128);
    for (size_t lane = 0; lane < LANES; lane++) {
        mpz_set_si(value, negative ? -(long)small[lane] : (long)small[lane]);
        mpz_mul_2exp(value, value, c->size * DIGIT_BITS);
        mpz_mod(value, value, wl_view(view, moduli + lane * c->limbs, c->limbs));
        wl_limbs_set(limbs + lane * c->limbs, c->limbs, value);
    }
    load_digits(out, c->size, limbs, c->limbs, c->limbs, LANES);
    wl_mpz_wipe(value, NULL);
    wl_wipe(limbs, LANES * c->limbs * sizeof *limbs);
}

/* Each value / R, which is in [0, n]. Wipes the values. */
static void store_plain(const chain *c, wl_limb *out, candidate_digits *values) {
    candidate_digits one;
    for (size_t i = 0; i < c->size; i++)
        one[i] = ZERO + (i == 0);
    for (size_t v = 0; v < WL_TEST_VECTORS; v++) {
        multiply_mod(&c->n[v], values[v], one, c->size, values[v]);
        store_digits(out + start_of(c, v), c->limbs, c->limbs, LANES, values[v], c->size);
    }
    wipe_each(c, values);
}

/* Doubles the lanes where `shift` is 1. */
WL_INLINE void shift_up(digit *digits, size_t size, digit shift) {
    digit carry = ZERO;
    for (size_t i = 0; i < size; i++) {
        digit shifted = digits[i] << shift;
        digits[i] = (shifted & DIGIT_MASK) | carry;
        carry = shifted >> DIGIT_BITS;
    }
}

/* So many leading bits of an exponent give a power that fits a word, and need no products. */
enum { HEAD_BITS = 5 };

static void power_of_two(wl_limb *out, const wl_limb *moduli, const wl_limb *exponents,
                         size_t bits) {
    chain c;
    candidate_digits powers[WL_TEST_VECTORS];
    digit shifts[WL_TEST_VECTORS];
    chain_init(&c, moduli, exponents, bits);
    for (size_t v = 0; v < WL_TEST_VECTORS; v++) {
        digit head = ZERO;
        for (size_t i = 0; i < HEAD_BITS; i++)
            head |= exponent_bit(&c, v, bits - HEAD_BITS + i) << i;
        load_small(&c, powers[v], v, (ZERO + 1) << head, false);
    }
    for (size_t bit = bits - HEAD_BITS; bit-- > 0;) {
        for (size_t v = 0; v < WL_TEST_VECTORS; v++)
            shifts[v] = exponent_bit(&c, v, bit);
        square_each(c.n, powers, shifts);
    }
    store_plain(&c, out, powers);
    chain_wipe(&c);
}

/* Swaps the lanes where `bit` is 1. */
static void swap_lanes(digit *a, digit *b, size_t size, digit bit) {
    for (size_t i = 0; i < size; i++) {
        digit difference = (a[i] ^ b[i]) & -bit;
        a[i] ^= difference;
        b[i] ^= difference;
    }
}

static void add_digits(digit *sum, const digit *term, size_t size) {
    for (size_t i = 0; i < size; i++)
        sum[i] += term[i];
    carry_through(sum, sum, size);
}

/* V_2k = V_k^2 - 2, and V_(2k + 1) = V_k V_(k + 1) - P. */
static void lucas(wl_limb *out, wl_limb *out_next, const wl_limb *moduli, const wl_limb *indices,
                  const wl_limb *parameters, size_t bits) {
    chain c;
    candidate_digits term[WL_TEST_VECTORS], next[WL_TEST_VECTORS];
    candidate_digits minus_two[WL_TEST_VECTORS], minus_p[WL_TEST_VECTORS];
    const digit no_shifts[WL_TEST_VECTORS] = {{0}};
    chain_init(&c, moduli, indices, bits);
    for (size_t v = 0; v < WL_TEST_VECTORS; v++) {
        digit p = (digit)words_load(parameters + v * LANES);
        load_small(&c, term[v], v, ZERO + 2, false);
        load_small(&c, next[v], v, p, false);
        load_small(&c, minus_two[v], v, ZERO + 2, true);
        load_small(&c, minus_p[v], v, p, true);
    }
    for (size_t bit = bits; bit-- > 0;) {
        for (size_t v = 0; v < WL_TEST_VECTORS; v++) {
            swap_lanes(term[v], next[v], c.size, exponent_bit(&c, v, bit));
            multiply_mod(&c.n[v], next[v], term[v], c.size, next[v]);
            add_digits(next[v], minus_p[v], c.size);
        }
        square_each(c.n, term, no_shifts);
        for (size_t v = 0; v < WL_TEST_VECTORS; v++) {
            add_digits(term[v], minus_two[v], c.size);
            swap_lanes(term[v], next[v], c.size, exponent_bit(&c, v, bit));
        }
    }
    store_plain(&c, out, term);
    store_plain(&c, out_next, next);
    wipe_each(&c, minus_two);
    wipe_each(&c, minus_p);
    chain_wipe(&c);
}

#endif
