/* The sieve, with a small prime q in each lane, over the `vec` of the header that came before.
 *
 * start + 2k is a multiple of q when k = -start/2 mod q. That is the sum of the start's digits
 * times -2^(24 i)/2 mod q, and those powers serve every start. A power is at most q/2 < 2^21 in
 * magnitude, so 240 terms stay below 2^53, and every step is exact. */
#ifndef WL_ARITH_SIEVE_VECTORS_H
#define WL_ARITH_SIEVE_VECTORS_H

#include "arith/sieve.h"

/* So many independent sums keep both multipliers busy. */
enum { SIEVE_VECTORS = 8 };

/* value mod prime, of magnitude at most a little over prime/2. */
WL_INLINE vec centred(vec value, vec prime, vec reciprocal) {
    return vec_fma(-vec_round(value * reciprocal), prime, value);
}

static void mark_multiples(uint8_t *composite, size_t window, vec offsets, vec primes,
                           unsigned lanes) {
    for (; lanes; lanes &= lanes - 1) {
        int lane = __builtin_ctz(lanes);
        size_t step = (size_t)(int64_t)primes[lane];
        for (size_t at = (size_t)(int64_t)offsets[lane]; at < window; at += step)
            composite[at] = 1;
    }
}

static void sieve_block(const vec *primes, uint8_t *composite, size_t window, const double *starts,
                        size_t start_count, size_t digits) {
    vec powers[WL_SIEVE_MOST_DIGITS][SIEVE_VECTORS], reciprocals[SIEVE_VECTORS];
    for (size_t v = 0; v < SIEVE_VECTORS; v++) {
        reciprocals[v] = 1 / primes[v];
        powers[0][v] = (primes[v] - 1) / 2;
    }
    for (size_t i = 1; i < digits; i++)
        for (size_t v = 0; v < SIEVE_VECTORS; v++)
            powers[i][v] =
                centred(powers[i - 1][v] * (1 << WL_SIEVE_DIGIT_BITS), primes[v], reciprocals[v]);
    for (; start_count > 0; start_count--, starts += digits, composite += window) {
        vec sums[SIEVE_VECTORS] = {{0}};
        for (size_t i = 0; i < digits; i++) {
            WL_UNROLL(8)
            for (size_t v = 0; v < SIEVE_VECTORS; v++)
                sums[v] = vec_fma(vec_all(starts[i]), powers[i][v], sums[v]);
        }
        WL_UNROLL(8)
        for (size_t v = 0; v < SIEVE_VECTORS; v++) {
            vec offsets =
                vec_add_if_negative(centred(sums[v], primes[v], reciprocals[v]), primes[v]);
            unsigned inside = vec_lanes_below(offsets, vec_all((double)window));
            if (inside)
                mark_multiples(composite, window, offsets, primes[v], inside);
        }
    }
}

static void sieve(const double *primes, size_t prime_count, uint8_t *composite, size_t window,
                  const double *starts, size_t start_count, size_t digits) {
    for (size_t first = 0; first < prime_count; first += (size_t)SIEVE_VECTORS * LANES)
        sieve_block((const vec *)(primes + first), composite, window, starts, start_count, digits);
}

#endif
