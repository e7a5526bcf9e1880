#include "arith/modulus.h"

enum { GUARD_BITS = 64 * WL_MODULUS_GUARD_LIMBS, NEWTON_FROM_BITS = 16384 };

void wl_modulus_init(wl_modulus *modulus) {
    mpz_inits(modulus->value, modulus->reciprocal, NULL);
    modulus->bits = 0;
}

void wl_modulus_clear(wl_modulus *modulus) {
    mpz_clears(modulus->value, modulus->reciprocal, NULL);
}

/* Within 4 of 2^(bits(value) + precision) / value, by Newton's iteration. Half the precision and
 * 32 bits more leave the squared error far below one unit. */
static void invert(wl_multiplier *multiplier, mpz_ptr out, mpz_srcptr value, size_t precision) {
    size_t bits = mpz_sizeinbase(value, 2), used = wl_min(bits, precision + 32);
    mpz_t top, rest;
    mpz_inits(top, rest, NULL);
    mpz_tdiv_q_2exp(top, value, bits - used);
    if (precision < NEWTON_FROM_BITS) {
        mpz_setbit(rest, used + precision);
        mpz_tdiv_q(out, rest, top);
    } else {
        size_t half = precision / 2 + 32, dropped = used > half ? used - half : 0;
        invert(multiplier, out, top, half);
        wl_multiply(multiplier, top, top, out);
        mpz_setbit(rest, used + half);
        mpz_sub(rest, rest, top);
        bool over = mpz_sgn(rest) < 0;
        mpz_abs(rest, rest);
        mpz_tdiv_q_2exp(rest, rest, dropped);
        wl_multiply(multiplier, rest, rest, out);
        mpz_tdiv_q_2exp(rest, rest, used + 2 * half - precision - dropped);
        mpz_mul_2exp(out, out, precision - half);
        (over ? mpz_sub : mpz_add)(out, out, rest);
    }
    mpz_clears(top, rest, NULL);
}

void wl_modulus_set(wl_modulus *modulus, wl_multiplier *multiplier, mpz_srcptr value) {
    assert(mpz_sgn(value) > 0);
    mpz_set(modulus->value, value);
    modulus->bits = mpz_sizeinbase(value, 2);
    invert(multiplier, modulus->reciprocal, value, modulus->bits + GUARD_BITS);
}

void wl_modulus_multiply(const wl_modulus *modulus, wl_multiplier *multiplier, mpz_ptr out,
                         mpz_srcptr a, mpz_srcptr b) {
    mpz_t quotient;
    mpz_init(quotient);
    wl_multiply(multiplier, out, a, b);
    mpz_tdiv_q_2exp(quotient, out, modulus->bits - 1);
    wl_multiply(multiplier, quotient, quotient, modulus->reciprocal);
    mpz_tdiv_q_2exp(quotient, quotient, modulus->bits + 1 + GUARD_BITS);
    wl_multiply(multiplier, quotient, quotient, modulus->value);
    mpz_sub(out, out, quotient);
    /* The quotient was off by 2 at most. */
    while (mpz_sgn(out) < 0)
        mpz_add(out, out, modulus->value);
    while (mpz_cmp(out, modulus->value) >= 0)
        mpz_sub(out, out, modulus->value);
    wl_mpz_wipe(quotient, NULL);
}

void wl_modulus_fraction(const wl_modulus *modulus, wl_multiplier *multiplier, wl_limb *out,
                         size_t size, mpz_srcptr value) {
    size_t point = 2 * modulus->bits + GUARD_BITS;
    mpz_t product;
    mpz_init(product);
    wl_multiply(multiplier, product, value, modulus->reciprocal);
    if (point >= 64 * size)
        mpz_tdiv_q_2exp(product, product, point - 64 * size);
    else
        mpz_mul_2exp(product, product, 64 * size - point);
    wl_limbs_set(out, size, product);
    wl_mpz_wipe(product, NULL);
}

/* Columns below size - 2 add less than one unit, as `size` is below 2^63. */
void wl_fraction_add_product(wl_limb *out, size_t out_size, const wl_limb *value, size_t size,
                             const wl_limb *fraction) {
    wl_wide carry = 0;
    for (size_t column = size > 2 ? size - 2 : 0; column < size + out_size; column++) {
        wl_wide low = carry, high = 0;
        size_t count = wl_min(size, column + 1);
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++) {
            wl_wide product = (wl_wide)value[i] * fraction[column - i];
            low += (wl_limb)product;
            high += product >> 64;
        }
        if (column >= size) {
            low += out[column - size];
            out[column - size] = (wl_limb)low;
        }
        carry = high + (low >> 64);
    }
}
