/* Sieving the odd numbers that follow each of many unrelated starts. */
#ifndef WL_ARITH_SIEVE_H
#define WL_ARITH_SIEVE_H

#include "arith/kernel.h"
#include "arith/limbs.h"

/* With these, a start's digits times powers of the base add up exactly in a double. */
enum { WL_SIEVE_DIGIT_BITS = 24, WL_SIEVE_MOST_DIGITS = 240, WL_SIEVE_MOST_BOUND = 1 << 22 };

/* The small primes are padded to a multiple of this. */
enum { WL_SIEVE_BLOCK = 64 };

/* The vector kernels, which take each start as `digits` doubles. */
typedef void wl_sieve_marker(const double *primes, size_t prime_count, uint8_t *composite,
                             size_t window, const double *starts, size_t start_count,
                             size_t digits);

typedef struct {
    wl_sieve_marker *mark; /* NULL where GMP does the work */
    size_t bits, window;
    double *primes; /* the odd ones, up to where sieving stops paying */
    size_t prime_count;
} wl_sieve;

/* For starts of up to `bits`. Clear it even if this fails. */
WL_CHECKED bool wl_sieve_init(wl_sieve *sieve, wl_kernel kernel, size_t bits, wl_error *error);
/* Frees what it holds. */
void wl_sieve_clear(wl_sieve *sieve);

/* Sets composite[i * window + k] to whether start i, plus 2k, has one of the small primes as a
 * factor. Each start is odd, and has wl_limbs_for(bits) limbs. */
WL_CHECKED bool wl_sieve_run(const wl_sieve *sieve, uint8_t *composite, const wl_limb *starts,
                             size_t count, wl_error *error);

extern wl_sieve_marker *const wl_sieve_avx2, *const wl_sieve_avx512;

#endif
