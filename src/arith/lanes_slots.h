/* wl_slot_ops, with a slot in each lane. Residues never pass twice their prime.
 *
 * A batch is cut in squads of LANES slots. Each squad has its own part of the registers' memory,
 * in which a bank is one number of R's length for each prime of a slot:
 *
 *     | primes | R^2 | a power of R | inverses | register 0 | register 1 | ... |   squad 0
 *     | primes | R^2 | ...                                                     |   squad 1
 *     ...
 *     | scratch space, which the squads share |
 *
 * A register from `load` holds x R, Montgomery's form. One that descends from register 0 holds
 * x T, for a T just above the numerators. Multiplying the two keeps the second form, and the short
 * product with a numerator then divides T out. */
#ifndef WL_ARITH_LANES_SLOTS_H
#define WL_ARITH_LANES_SLOTS_H

#include <string.h>

#include "arith/lanes_digits.h"

typedef struct {
    size_t digits, prime_bits;
    digit *primes, *residues;
} slot_lanes;

/* Enough for the product of `count` primes, and for a sum of `count` doubled multiples of it. */
static size_t digits_for(size_t prime_bits, size_t count) {
    return wl_ceil_div(count * prime_bits + wl_bit_length(count) + 1, DIGIT_BITS);
}

/* The sum of residue * (modulus / prime) over some primes. Both outputs have PRODUCT_WIDTH digits
 * to spare, and `modulus` may be NULL. */
static void join(const slot_lanes *slots, digit *value, digit *modulus, size_t first, size_t count,
                 digit *stack) {
    size_t bits = slots->prime_bits, size = digits_for(bits, count);
    if (count == 1) {
        memcpy(value, slots->residues + first * slots->digits, size * sizeof *value);
        if (modulus)
            memcpy(modulus, slots->primes + first * slots->digits, size * sizeof *value);
        return;
    }
    size_t half = count / 2;
    size_t left_size = digits_for(bits, half), right_size = digits_for(bits, count - half);
    size_t room = right_size + PRODUCT_WIDTH;
    digit *left = stack, *left_modulus = left + room;
    digit *right = left_modulus + room, *right_modulus = right + room;
    join(slots, left, left_modulus, first, half, right_modulus + room);
    join(slots, right, right_modulus, first + half, count - half, right_modulus + room);
    memset(value, 0, (size + PRODUCT_WIDTH) * sizeof *value);
    add_product(value, size, left, left_size, right_modulus, right_size);
    add_product(value, size, left_modulus, left_size, right, right_size);
    carry_through(value, value, size);
    if (modulus) {
        memset(modulus, 0, (size + PRODUCT_WIDTH) * sizeof *value);
        add_product(modulus, size, left_modulus, left_size, right_modulus, right_size);
        carry_through(modulus, modulus, size);
    }
}

/* R^(exponent + 1) mod q, from R^2. */
static void radix_power(const odd_modulus *q, digit *out, const digit *square, size_t exponent) {
    memcpy(out, square, q->size * sizeof *out);
    for (unsigned bit = wl_bit_length(exponent / 2); bit-- > 0;) {
        multiply_mod(q, out, out, q->size, out);
        if (exponent >> bit & 1)
            multiply_mod(q, out, out, q->size, square);
    }
}

/* multiple * q - value, in the lanes that have a bit in `lanes`. It must not be negative. */
static void negate(const odd_modulus *q, digit *value, unsigned multiple, unsigned lanes) {
    digit chosen = ZERO;
    for (unsigned lane = 0; lane < LANES; lane++)
        chosen[lane] = lanes >> lane & 1 ? DIGIT_MASK : 0;
    /* Modulo R, -value is its complement plus 1. */
    for (size_t i = 0; i < q->size; i++)
        value[i] = (value[i] ^ chosen) + ((q->digits[i] & chosen) << (multiple - 1));
    value[0] += chosen & 1;
    carry_through(value, value, q->size);
}

enum { PRIMES, RADIX_SQUARES, RADIX_POWERS, INVERSES, FIRST_REGISTER };

typedef struct {
    size_t first, lanes; /* its slots, within the batch */
    size_t prime_count, digits;
    digit *banks, *scratch;
} squad;

static squad squad_at(const wl_registers *r, size_t first) {
    size_t count = r->shape->prime_count, digits = wl_slot_radix_digits(r->shape, DIGIT_BITS);
    size_t size = (FIRST_REGISTER + r->register_count) * count * digits;
    digit *memory = r->memory;
    return (squad){
        first,  wl_min(LANES, r->slot_count - first), count,
        digits, memory + first / LANES * size,        memory + WL_SLOT_BATCH / LANES * size};
}

static digit *number_in(const squad *s, size_t bank, size_t prime) {
    return s->banks + (bank * s->prime_count + prime) * s->digits;
}

static odd_modulus prime_of(const squad *s, size_t prime) {
    return (odd_modulus){*number_in(s, INVERSES, prime), number_in(s, PRIMES, prime), s->digits};
}

/* From an array of the whole batch, with `limbs` for each prime. */
static void load_number(const squad *s, digit *out, const wl_limb *array, size_t limbs,
                        size_t prime) {
    size_t stride = s->prime_count * limbs;
    load_digits(out, s->digits, array + s->first * stride + prime * limbs, limbs, stride, s->lanes);
}

/* The digits of T. A numerator is below T/2. */
static size_t numerator_digits(const wl_registers *r) {
    return wl_ceil_div(r->numerator_bits + 1, DIGIT_BITS);
}

static void slots_start(wl_registers *r, const wl_limb *weights, const wl_limb *radix_squares) {
    size_t limbs = r->shape->prime_limbs, length = numerator_digits(r);
    for (size_t first = 0; first < r->slot_count; first += LANES) {
        squad s = squad_at(r, first);
        digit *shift = s.scratch, *scaled = shift + s.digits;
        memset(shift, 0, s.digits * sizeof *shift);
        shift[length % s.digits] += 1;
        for (size_t prime = 0; prime < s.prime_count; prime++) {
            digit *square = number_in(&s, RADIX_SQUARES, prime);
            digit *weight = number_in(&s, FIRST_REGISTER, prime);
            load_number(&s, number_in(&s, PRIMES, prime), r->primes, limbs, prime);
            load_number(&s, square, radix_squares, limbs, prime);
            load_number(&s, weight, weights, limbs, prime);
            odd_modulus q = modulus_of(number_in(&s, PRIMES, prime), s.digits);
            *number_in(&s, INVERSES, prime) = q.inverse;
            /* T is `shift` times a power of R. This makes T R, and then weight * T. */
            radix_power(&q, scaled, square, length / s.digits + 1);
            multiply_mod(&q, scaled, shift, s.digits, scaled);
            multiply_mod(&q, weight, weight, s.digits, scaled);
        }
    }
}

/* Each factor's product divides by R, so k of them start from R^(k + 1). */
static void slots_load(wl_registers *r, size_t out, size_t factor_count, wl_factor_source *source,
                       void *context) {
    for (size_t index = 0; index < factor_count; index++) {
        const wl_limb *factors = source(context, index);
        for (size_t first = 0; first < r->slot_count; first += LANES) {
            squad s = squad_at(r, first);
            for (size_t prime = 0; prime < s.prime_count; prime++) {
                odd_modulus q = prime_of(&s, prime);
                digit *power = number_in(&s, RADIX_POWERS, prime);
                digit *product = number_in(&s, FIRST_REGISTER + out, prime);
                if (r->power_for != factor_count)
                    radix_power(&q, power, number_in(&s, RADIX_SQUARES, prime), factor_count);
                load_number(&s, s.scratch, factors, r->shape->factor_limbs, prime);
                multiply_mod(&q, product, s.scratch, s.digits, index ? product : power);
            }
        }
        r->power_for = factor_count;
    }
}

static void slots_multiply(wl_registers *r, size_t out, size_t product, size_t factor) {
    for (size_t first = 0; first < r->slot_count; first += LANES) {
        squad s = squad_at(r, first);
        for (size_t prime = 0; prime < s.prime_count; prime++) {
            odd_modulus q = prime_of(&s, prime);
            multiply_mod(&q, number_in(&s, FIRST_REGISTER + out, prime),
                         number_in(&s, FIRST_REGISTER + factor, prime), s.digits,
                         number_in(&s, FIRST_REGISTER + product, prime));
        }
    }
}

static void slots_finish(wl_registers *r, wl_limb *values, size_t product,
                         const wl_numerators *numerators) {
    const wl_slot_shape *shape = r->shape;
    size_t limbs = shape->value_limbs, length = numerator_digits(r);
    size_t size = digits_for(shape->prime_bits, shape->prime_count);
    for (size_t first = 0; first < r->slot_count; first += LANES) {
        squad s = squad_at(r, first);
        digit *residues = s.scratch, *rest = residues + s.prime_count * s.digits;
        load_digits(rest, length, numerators->magnitudes + first * limbs, limbs, limbs, s.lanes);
        for (size_t prime = 0; prime < s.prime_count; prime++) {
            odd_modulus q = prime_of(&s, prime);
            digit *residue = residues + prime * s.digits;
            multiply_mod(&q, residue, rest, length, number_in(&s, FIRST_REGISTER + product, prime));
            negate(&q, residue, 2, numerators->negative >> first);
        }
        slot_lanes slots = {s.digits, shape->prime_bits, number_in(&s, PRIMES, 0), residues};
        join(&slots, rest, NULL, 0, s.prime_count, rest + size + PRODUCT_WIDTH);
        store_digits(values + first * limbs, limbs, limbs, s.lanes, rest, size);
    }
}

static void slots_scale(wl_registers *r, wl_limb *values, size_t slot_count, const wl_limb *moduli,
                        const wl_limb *weights, const wl_numerators *numerators) {
    const wl_slot_shape *shape = r->shape;
    size_t size = digits_for(shape->prime_bits, shape->prime_count), limbs = shape->value_limbs;
    size_t length = wl_ceil_div(numerators->bits, DIGIT_BITS);
    digit *modulus = r->memory, *value = modulus + size, *numerator = value + size;
    for (size_t first = 0, at = 0; first < slot_count; first += LANES, at += LANES * limbs) {
        size_t lanes = wl_min(LANES, slot_count - first);
        load_digits(modulus, size, moduli + at, limbs, limbs, lanes);
        load_digits(value, size, weights + at, limbs, limbs, lanes);
        load_digits(numerator, length, numerators->magnitudes + at, limbs, limbs, lanes);
        odd_modulus p = modulus_of(modulus, size);
        negate(&p, value, 1, numerators->negative >> first);
        multiply_mod(&p, value, numerator, length, value);
        store_digits(values + at, limbs, limbs, lanes, value, size);
    }
}

#define SLOT_OPS                                                                                   \
    { DIGIT_BITS, slots_start, slots_load, slots_multiply, slots_finish, slots_scale }

#endif
