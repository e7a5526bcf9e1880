/* The long chains of products in a primality test, with a candidate in each lane. */
#ifndef WL_ARITH_LANES_POWERS_H
#define WL_ARITH_LANES_POWERS_H

#include "arith/lanes_digits.h"

typedef digit candidate_digits[WL_LANES_PRIME_BITS / DIGIT_BITS + 2];

/* R is at least 16 n. Then a doubled square of a number below 4n is below 4n again, and a product
 * of two numbers below 3n, plus one below n, is below 3n again. */
typedef struct {
    candidate_digits digits, exponent;
    odd_modulus n;
    const wl_limb *moduli;
    size_t limbs, size;
} chain;

static void chain_init(chain *c, const wl_limb *moduli, const wl_limb *exponents, size_t bits) {
    c->moduli = moduli;
    c->limbs = wl_limbs_for(bits);
    c->size = wl_max(4, wl_ceil_div(bits + 4, DIGIT_BITS));
    load_digits(c->digits, c->size, moduli, c->limbs, c->limbs, LANES);
    load_digits(c->exponent, c->size, exponents, c->limbs, c->limbs, LANES);
    c->n = modulus_of(c->digits, c->size);
}

static void chain_wipe(chain *c) {
    wl_wipe(c->digits, c->size * sizeof(digit));
    wl_wipe(c->exponent, c->size * sizeof(digit));
}

WL_INLINE digit exponent_bit(const chain *c, size_t bit) {
    return c->exponent[bit / DIGIT_BITS] >> bit % DIGIT_BITS & 1;
}

/* small * R mod n, or its negative. */
static void load_small(const chain *c, digit *out, digit small, bool negative) {
    wl_limb limbs[LANES * WL_LANES_PRIME_BITS / 64];
    mpz_t value, view;
    mpz_init2(value, c->size * DIGIT_BITS + 128);
    for (size_t lane = 0; lane < LANES; lane++) {
        mpz_set_si(value, negative ? -(long)small[lane] : (long)small[lane]);
        mpz_mul_2exp(value, value, c->size * DIGIT_BITS);
        mpz_mod(value, value, wl_view(view, c->moduli + lane * c->limbs, c->limbs));
        wl_limbs_set(limbs + lane * c->limbs, c->limbs, value);
    }
    load_digits(out, c->size, limbs, c->limbs, c->limbs, LANES);
    wl_mpz_wipe(value, NULL);
    wl_wipe(limbs, LANES * c->limbs * sizeof *limbs);
}

/* value / R, which is in [0, n]. Destroys `value`. */
static void store_plain(const chain *c, wl_limb *out, digit *value) {
    candidate_digits one;
    for (size_t i = 0; i < c->size; i++)
        one[i] = ZERO + (i == 0);
    multiply_mod(&c->n, value, one, c->size, value);
    store_digits(out, c->limbs, c->limbs, LANES, value, c->size);
    wl_wipe(value, c->size * sizeof *value);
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

static void power_of_two(wl_limb *out, const wl_limb *moduli, const wl_limb *exponents,
                         size_t bits) {
    chain c;
    candidate_digits power;
    chain_init(&c, moduli, exponents, bits);
    load_small(&c, power, ZERO + 1, false);
    for (size_t bit = bits; bit-- > 0;) {
        square_mod(&c.n, power);
        shift_up(power, c.size, exponent_bit(&c, bit));
    }
    store_plain(&c, out, power);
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
    candidate_digits v, next, minus_two, minus_p;
    digit p = (digit)words_load(parameters);
    chain_init(&c, moduli, indices, bits);
    load_small(&c, v, ZERO + 2, false);
    load_small(&c, next, p, false);
    load_small(&c, minus_two, ZERO + 2, true);
    load_small(&c, minus_p, p, true);
    for (size_t bit = bits; bit-- > 0;) {
        swap_lanes(v, next, c.size, exponent_bit(&c, bit));
        multiply_mod(&c.n, next, v, c.size, next);
        add_digits(next, minus_p, c.size);
        square_mod(&c.n, v);
        add_digits(v, minus_two, c.size);
        swap_lanes(v, next, c.size, exponent_bit(&c, bit));
    }
    store_plain(&c, out, v);
    store_plain(&c, out_next, next);
    wl_wipe(minus_two, c.size * sizeof(digit));
    wl_wipe(minus_p, c.size * sizeof(digit));
    chain_wipe(&c);
}

#endif
