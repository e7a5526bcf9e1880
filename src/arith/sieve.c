#include "arith/sieve.h"

#include <string.h>

static bool list_primes(wl_sieve *sieve, size_t bound, wl_error *error) {
    uint8_t *composite = wl_alloc(bound / 2, 1, error);
    sieve->primes = wl_alloc(bound / 6 + 2 * (size_t)WL_SIEVE_BLOCK, sizeof(double), error);
    for (size_t n = 3; composite && sieve->primes && n / 2 < bound / 2; n += 2) {
        if (composite[n / 2])
            continue;
        sieve->primes[sieve->prime_count++] = (double)n;
        for (size_t multiple = n * n / 2; multiple < bound / 2; multiple += n)
            composite[multiple] = 1;
    }
    for (; sieve->primes && sieve->prime_count % WL_SIEVE_BLOCK; sieve->prime_count++)
        sieve->primes[sieve->prime_count] = sieve->primes[sieve->prime_count - 1];
    wl_free(composite);
    return composite && sieve->primes;
}

bool wl_sieve_init(wl_sieve *sieve, wl_kernel kernel, size_t bits, wl_error *error) {
    /* A prime lies further than this window from one start in 100,000. */
    *sieve = (wl_sieve){.bits = bits, .window = 4 * bits};
#ifdef WL_X86_KERNELS
    if (kernel != WL_KERNEL_GMP && bits <= (size_t)WL_SIEVE_MOST_DIGITS * WL_SIEVE_DIGIT_BITS)
        sieve->mark = kernel == WL_KERNEL_AVX2 ? wl_sieve_avx2 : wl_sieve_avx512;
#endif
    /* Sieving pays up to the bound where it costs as much as the Fermat tests that it saves. */
    size_t bound = !sieve->mark ? bits * bits / 4
                                : bits * bits * bits / (kernel == WL_KERNEL_IFMA ? 1500 : 800);
    return list_primes(sieve, wl_min(wl_max(bound, 256), WL_SIEVE_MOST_BOUND), error);
}

void wl_sieve_clear(wl_sieve *sieve) {
    wl_free(sieve->primes);
    *sieve = (wl_sieve){0};
}

static void mark_by_gmp(const wl_sieve *sieve, uint8_t *composite, const wl_limb *start) {
    /* One long division serves as many primes as fit a limb. */
    for (size_t first = 0, end = 0; first < sieve->prime_count; first = end) {
        wl_limb product = 1, longer;
        for (; end < sieve->prime_count &&
               !__builtin_mul_overflow(product, (wl_limb)sieve->primes[end], &longer);
             end++)
            product = longer;
        wl_limb rest = mpn_mod_1(start, (mp_size_t)wl_limbs_for(sieve->bits), product);
        for (size_t i = first; i < end; i++) {
            size_t prime = (size_t)sieve->primes[i], over = rest % prime;
            size_t gap = over ? prime - over : 0;
            for (size_t at = (gap + (gap % 2 ? prime : 0)) / 2; at < sieve->window; at += prime)
                composite[at] = 1;
        }
    }
}

bool wl_sieve_run(const wl_sieve *sieve, uint8_t *composite, const wl_limb *starts, size_t count,
                  wl_error *error) {
    size_t limbs = wl_limbs_for(sieve->bits), size = wl_ceil_div(sieve->bits, WL_SIEVE_DIGIT_BITS);
    memset(composite, 0, count * sieve->window);
    if (!sieve->mark) {
        for (size_t i = 0; i < count; i++)
            mark_by_gmp(sieve, composite + i * sieve->window, starts + i * limbs);
        return true;
    }
    double *digits = wl_alloc(count * size, sizeof *digits, error);
    if (!digits)
        return false;
    for (size_t i = 0; i < count * size; i++) {
        size_t at = i % size * (WL_SIEVE_DIGIT_BITS / 8);
        uint32_t digit = 0;
        memcpy(&digit, (const char *)(starts + i / size * limbs) + at,
               wl_min(WL_SIEVE_DIGIT_BITS / 8, limbs * sizeof *starts - at));
        digits[i] = digit;
    }
    sieve->mark(sieve->primes, sieve->prime_count, composite, sieve->window, digits, count, size);
    wl_free(digits);
    return true;
}
