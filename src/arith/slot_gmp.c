/* Slots in plain GMP. A register holds its residues as they are, in prime_limbs each. */
#include <string.h>

#include "arith/slot.h"

static size_t residue_count(const wl_registers *r) {
    return r->slot_count * r->shape->prime_count;
}

static wl_limb *residue_at(const wl_registers *r, size_t index, size_t prime) {
    return (wl_limb *)r->memory +
           (index * WL_SLOT_BATCH * r->shape->prime_count + prime) * r->shape->prime_limbs;
}

static mpz_srcptr residue(const wl_registers *r, mpz_ptr view, size_t index, size_t prime) {
    return wl_view(view, residue_at(r, index, prime), r->shape->prime_limbs);
}

/* Destroys `value`. */
static void store(const wl_registers *r, size_t index, size_t prime, mpz_ptr value) {
    size_t limbs = r->shape->prime_limbs;
    mpz_t view;
    mpz_mod(value, value, wl_view(view, r->primes + prime * limbs, limbs));
    wl_limbs_set(residue_at(r, index, prime), limbs, value);
}

static void start(wl_registers *r, const wl_limb *weights, const wl_limb *radix_squares) {
    (void)radix_squares;
    memcpy(r->memory, weights, residue_count(r) * r->shape->prime_limbs * sizeof *weights);
}

static void load(wl_registers *r, size_t out, size_t factor_count, wl_factor_source *source,
                 void *context) {
    size_t limbs = r->shape->factor_limbs;
    mpz_t product, a, b;
    mpz_init2(product, 128 * limbs);
    for (size_t index = 0; index < factor_count; index++) {
        const wl_limb *factors = source(context, index);
        for (size_t prime = 0; prime < residue_count(r); prime++) {
            wl_view(a, factors + prime * limbs, limbs);
            if (index == 0)
                mpz_set(product, a);
            else
                mpz_mul(product, a, residue(r, b, out, prime));
            store(r, out, prime, product);
        }
    }
    wl_mpz_wipe(product, NULL);
}

static void multiply(wl_registers *r, size_t out, size_t left, size_t right) {
    mpz_t product, a, b;
    mpz_init2(product, 128 * r->shape->factor_limbs);
    for (size_t prime = 0; prime < residue_count(r); prime++) {
        mpz_mul(product, residue(r, a, left, prime), residue(r, b, right, prime));
        store(r, out, prime, product);
    }
    wl_mpz_wipe(product, NULL);
}

/* The sum of residue * (modulus / prime) over `count` primes. `modulus` may be NULL. */
static void join(mpz_ptr value, mpz_ptr modulus, const wl_limb *residues, const wl_limb *primes,
                 size_t count, size_t limbs) {
    mpz_t view;
    if (count == 1) {
        mpz_set(value, wl_view(view, residues, limbs));
        if (modulus)
            mpz_set(modulus, wl_view(view, primes, limbs));
        return;
    }
    size_t half = count / 2;
    mpz_t left, left_modulus, right, right_modulus;
    mpz_inits(left, left_modulus, right, right_modulus, NULL);
    join(left, left_modulus, residues, primes, half, limbs);
    join(right, right_modulus, residues + half * limbs, primes + half * limbs, count - half, limbs);
    mpz_mul(value, left, right_modulus);
    mpz_addmul(value, right, left_modulus);
    if (modulus)
        mpz_mul(modulus, left_modulus, right_modulus);
    wl_mpz_wipe(left, left_modulus, right, right_modulus, NULL);
}

/* A slot's numerator times `factor`. */
static void times_numerator(mpz_ptr out, const wl_registers *r, const wl_numerators *numerators,
                            size_t slot, mpz_srcptr factor) {
    size_t limbs = r->shape->value_limbs;
    mpz_t view;
    mpz_mul(out, wl_view(view, numerators->magnitudes + slot * limbs, limbs), factor);
    if (numerators->negative >> slot & 1)
        mpz_neg(out, out);
}

static void finish(wl_registers *r, wl_limb *values, size_t index,
                   const wl_numerators *numerators) {
    const wl_slot_shape *shape = r->shape;
    size_t spare = r->register_count;
    mpz_t product, view;
    mpz_init2(product, 64 * (shape->value_limbs + shape->factor_limbs));
    for (size_t slot = 0; slot < r->slot_count; slot++) {
        size_t first = slot * shape->prime_count;
        for (size_t prime = first; prime < first + shape->prime_count; prime++) {
            times_numerator(product, r, numerators, slot, residue(r, view, index, prime));
            store(r, spare, prime, product);
        }
        join(product, NULL, residue_at(r, spare, first), r->primes + first * shape->prime_limbs,
             shape->prime_count, shape->prime_limbs);
        wl_limbs_set(values + slot * shape->value_limbs, shape->value_limbs, product);
    }
    wl_mpz_wipe(product, NULL);
}

static void scale(wl_registers *r, wl_limb *values, size_t slot_count, const wl_limb *moduli,
                  const wl_limb *weights, const wl_numerators *numerators) {
    size_t limbs = r->shape->value_limbs;
    mpz_t product, view;
    mpz_init2(product, 128 * limbs);
    for (size_t slot = 0, at = 0; slot < slot_count; slot++, at += limbs) {
        times_numerator(product, r, numerators, slot, wl_view(view, weights + at, limbs));
        mpz_mod(product, product, wl_view(view, moduli + at, limbs));
        wl_limbs_set(values + at, limbs, product);
    }
    wl_mpz_wipe(product, NULL);
}

const wl_slot_ops wl_slot_gmp = {0, start, load, multiply, finish, scale};
