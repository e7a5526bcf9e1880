/* The exact transform against GMP. */
#include <fenv.h>

#include "arith/multiply.h"
#include "support/support.h"

static void fill(mpz_ptr value, size_t limbs, bool all_ones) {
    mpz_urandomb(value, chance, all_ones ? 0 : 64 * limbs);
    mpz_setbit(value, 64 * limbs - !all_ones);
    mpz_sub_ui(value, value, all_ones);
}

/* Calls the transform itself, so that no size is left to GMP. */
static void check_sum(const wl_ntt *ntt, size_t size, size_t factor_size, size_t count,
                      bool all_ones) {
    size_t limbs = size + factor_size;
    wl_ntt_shape shape = wl_ntt_shape_for(limbs - 1, count * wl_min(size, factor_size));
    unsigned threads = below(4) ? 1 : 2;
    must(wl_ntt_fits(ntt, shape));
    double *work = wl_alloc(wl_ntt_scratch_size(shape, wl_max(size, factor_size), count, threads),
                            sizeof *work, &cause);
    wl_limb *out = wl_alloc(limbs + 1, sizeof *out, &cause);
    mpz_t *numbers = wl_integers_new(2 * count + 1, &cause), view;
    wl_ntt_term terms[WL_NTT_TERMS];
    for (size_t i = 0; i < count; i++) {
        mpz_ptr a = numbers[2 * i + 1], b = numbers[2 * i + 2];
        fill(a, size, all_ones);
        fill(b, factor_size, all_ones);
        mpz_addmul(numbers[0], a, b);
        terms[i] = (wl_ntt_term){mpz_limbs_read(a), size, mpz_limbs_read(b), factor_size};
    }
    wl_ntt_sum(ntt, out, limbs + 1, shape, terms, count, threads, work);
    if (mpz_cmp(wl_view(view, out, limbs + 1), numbers[0]) != 0)
        fail_msg("%s: %zu terms of %zu by %zu limbs", wl_kernel_name(ntt->kernel), count, size,
                 factor_size);
    wl_integers_free(numbers, 2 * count + 1);
    wl_free(out);
    wl_free(work);
}

static void on_vector_kernels(size_t limbs, void (*check)(const wl_ntt *ntt)) {
    if (!wl_kernel_supported(WL_KERNEL_AVX2))
        skip();
    for (wl_kernel kernel = WL_KERNEL_AVX2; kernel <= WL_KERNEL_AVX512; kernel++) {
        wl_ntt ntt;
        if (!wl_kernel_supported(kernel))
            continue;
        must(wl_ntt_init(&ntt, kernel, limbs, &cause));
        check(&ntt);
        wl_ntt_clear(&ntt);
    }
}

static void check_around(const wl_ntt *ntt, size_t points) {
    for (size_t limbs = points; limbs <= points + 2; limbs++)
        for (int all_ones = 0; all_ones < 2; all_ones++) {
            check_sum(ntt, limbs / 2, limbs - limbs / 2, 1, all_ones);
            check_sum(ntt, limbs / 4, limbs - limbs / 4, points < 9000 ? 2 : 1, all_ones);
        }
}

static void check_lengths(const wl_ntt *ntt) {
    for (size_t points = WL_NTT_GRAIN; points < 4096; points += WL_NTT_GRAIN)
        check_around(ntt, points);
    for (size_t points = 4096; points <= 1 << 17; points *= 2) {
        check_around(ntt, points);
        check_around(ntt, points / 2 * 3);
    }
}

static void at_every_length_boundary(void **state) {
    on_vector_kernels(1 << 18, check_lengths);
}

/* A short operand is folded into a smaller block, up to three eighths past its size. */
static void check_folds(const wl_ntt *ntt) {
    for (size_t block = WL_NTT_GRAIN; block <= 8192; block *= 2)
        for (size_t step = 0; step < 6; step++) {
            size_t size = block + step / 3 * (block / 8 * 3) + step % 3 - 1;
            check_sum(ntt, size, 3 * size, 1 + step % 2, true);
            check_sum(ntt, size, 5 * size, 2 - step % 2, false);
        }
    for (int round = 0; round < 300; round++)
        check_sum(ntt, 1 + below(round % 2 ? 20 : 3000), 1 + below(3000), 1 + below(WL_NTT_TERMS),
                  below(2));
}

static void at_every_folding_boundary(void **state) {
    on_vector_kernels(1 << 17, check_folds);
}

static void check_fourth_prime(const wl_ntt *ntt) {
    size_t most = (size_t)1 << 22;
    while (wl_ntt_shape_for(most, most).field_count == 4)
        most--;
    for (size_t size = most; size <= most + 1; size++) {
        wl_multiplier multiplier = {.ntt = ntt};
        mpz_t ones, square;
        mpz_inits(ones, square, NULL);
        fill(ones, size, true);
        wl_multiply(&multiplier, square, ones, ones);
        assert_non_null(multiplier.scratch);
        /* (B - 1)^2 + 2 (B - 1) + 1 = B^2 */
        mpz_addmul_ui(square, ones, 2);
        mpz_add_ui(square, square, 1);
        assert_int_equal(mpz_popcount(square), 1);
        assert_int_equal(mpz_scan1(square, 0), 128 * size);
        mpz_clears(ones, square, NULL);
        wl_multiplier_clear(&multiplier);
    }
    check_sum(ntt, most / 2 + 1, most / 2 + 77, WL_NTT_TERMS, false);
}

static void where_a_fourth_prime_is_needed(void **state) {
    on_vector_kernels(1 << 23, check_fourth_prime);
}

static void the_bounds_hold_only_for_small_primes(void **state) {
    mpz_t view;
    for (size_t i = 0; i < WL_NTT_PRIMES; i++) {
        assert_true(mpz_probab_prime_p(wl_view(view, &wl_ntt_primes[i], 1), 30));
        assert_true(wl_ntt_bounds_hold(wl_ntt_primes[i]));
    }
    assert_false(wl_ntt_bounds_hold(((uint64_t)1 << 51) - 129));
}

static void another_rounding_mode_falls_back_on_gmp(void **state) {
    wl_ntt ntt;
    wl_kernel kernel;
    must(wl_kernel_select(&kernel, &cause));
    fesetround(FE_UPWARD);
    bool ok = wl_ntt_init(&ntt, kernel, 1000, &cause);
    fesetround(FE_TONEAREST);
    assert_true(ok);
    assert_null(ntt.ops);
}

RUN_TESTS(TEST(at_every_length_boundary), TEST(at_every_folding_boundary),
          TEST(where_a_fourth_prime_is_needed), TEST(the_bounds_hold_only_for_small_primes),
          TEST(another_rounding_mode_falls_back_on_gmp))
