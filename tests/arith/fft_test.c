/* The complex transform against GMP. */
#include "arith/fft_ops.h"
#include "support/support.h"

/* Every limb of every number is a pattern, or else random. */
static const wl_limb RANDOM = 0, LARGEST_DIGITS = 0x7FFF7FFF7FFF7FFF,
                     SMALLEST_DIGITS = 0x8000800080008000, ALL_ONES = UINT64_MAX;

static wl_fft_operand fill(mpz_ptr value, size_t size, wl_limb pattern) {
    mpz_urandomb(value, chance, 64 * size);
    mpz_setbit(value, 64 * size - 1 - below(2));
    wl_limb *limbs = mpz_limbs_modify(value, (mp_size_t)size);
    for (size_t i = 0; pattern != RANDOM && i < size; i++)
        limbs[i] = pattern;
    return (wl_fft_operand){limbs, size};
}

/* Whether the sum was accepted. If so it must be right, and if not its place must be untouched. */
static bool try_sum(wl_kernel kernel, size_t terms, size_t size, size_t factor_size,
                    wl_limb pattern) {
    wl_fft_shape shape = wl_fft_shape_for(terms, size, factor_size);
    wl_fft fft;
    must(wl_fft_init(&fft, kernel, shape.points, &cause));
    size_t out_size = size + factor_size + 1 + below(3);
    double *scratch = wl_alloc(wl_fft_scratch_size(shape), sizeof *scratch, &cause);
    double *kept = wl_alloc(wl_fft_kept_size(shape), sizeof *kept, &cause);
    wl_limb *out = wl_alloc(out_size, sizeof *out, &cause);
    mpz_t *numbers = wl_integers_new(terms, &cause), factor, expected, view;
    mpz_inits(factor, expected, NULL);
    wl_fft_operand operands[WL_FFT_TERMS];
    for (size_t term = 0; term < terms; term++) {
        size_t shorter = term % 2 * below(wl_min(size, factor_size));
        operands[term] = fill(numbers[term], size - shorter, pattern);
        wl_fft_keep(&fft, kept, shape, term, fill(factor, factor_size - shorter, pattern), scratch);
        mpz_addmul(expected, numbers[term], factor);
    }
    out[out_size - 1] = 1;
    bool accepted = wl_fft_dot(&fft, out, out_size, shape, operands, kept, scratch);
    if (!accepted)
        mpz_ui_pow_ui(expected, 2, 64 * (out_size - 1));
    if (mpz_cmp(wl_view(view, out, out_size), expected) != 0)
        fail_msg("%s: %zu terms of %zu by %zu limbs", wl_kernel_name(kernel), terms, size,
                 factor_size);
    mpz_clears(factor, expected, NULL);
    wl_integers_free(numbers, terms);
    wl_free(out);
    wl_free(kept);
    wl_free(scratch);
    wl_fft_clear(&fft);
    return accepted;
}

static void on_vector_kernels(void (*check)(wl_kernel kernel)) {
    if (!wl_kernel_supported(WL_KERNEL_AVX2))
        skip();
    for (wl_kernel kernel = WL_KERNEL_AVX2; kernel <= WL_KERNEL_AVX512; kernel++)
        if (wl_kernel_supported(kernel))
            check(kernel);
}

static void check_short(wl_kernel kernel) {
    const wl_limb patterns[] = {RANDOM, LARGEST_DIGITS, SMALLEST_DIGITS, ALL_ONES};
    for (size_t size = 1; size < 300; size++)
        for (size_t i = 0; i < WL_COUNT(patterns); i++) {
            size_t terms = 1 + below(WL_FFT_TERMS);
            assert_true(try_sum(kernel, terms, size, 1 + below(terms * size), patterns[i]));
        }
}

static void short_sums_are_exact_whatever_their_digits(void **state) {
    on_vector_kernels(check_short);
}

static void check_long(wl_kernel kernel) {
    for (size_t size = 300; size < 200000; size += size / 2 + below(size / 2))
        assert_true(try_sum(kernel, 4, size, 3 * size, RANDOM));
}

static void long_sums_of_random_numbers_are_exact(void **state) {
    on_vector_kernels(check_long);
}

/* The columns grow with the length, until doubles cannot hold them. */
static void check_worst(wl_kernel kernel) {
    bool accepted = true;
    for (size_t size = 1000; size < 300000; size *= 4)
        accepted = try_sum(kernel, 4, size, 3 * size, LARGEST_DIGITS);
    assert_false(accepted);
}

static void a_sum_that_cannot_be_rounded_is_refused(void **state) {
    on_vector_kernels(check_worst);
}

/* A damaged root leaves the columns small, but far from integers. */
static void check_damage(wl_kernel kernel) {
    enum { SIZE = 100 };
    wl_fft_shape shape = wl_fft_shape_for(1, SIZE, SIZE);
    wl_fft fft;
    must(wl_fft_init(&fft, kernel, shape.points, &cause));
    double *scratch = wl_alloc(wl_fft_scratch_size(shape), sizeof *scratch, &cause);
    double *kept = wl_alloc(wl_fft_kept_size(shape), sizeof *kept, &cause);
    wl_limb out[2 * SIZE];
    mpz_t number;
    mpz_init(number);
    wl_fft_operand operand = fill(number, SIZE, RANDOM);
    wl_fft_keep(&fft, kept, shape, 0, operand, scratch);
    assert_true(wl_fft_dot(&fft, out, WL_COUNT(out), shape, &operand, kept, scratch));
    fft.roots[2].re += 1e-9;
    assert_false(wl_fft_dot(&fft, out, WL_COUNT(out), shape, &operand, kept, scratch));
    mpz_clear(number);
    wl_free(kept);
    wl_free(scratch);
    wl_fft_clear(&fft);
}

static void an_inexact_sum_is_refused(void **state) {
    on_vector_kernels(check_damage);
}

/* Any one column decides, whichever its lane and its sign. */
static void check_columns(wl_kernel kernel) {
    enum { COUNT = 16 };
    static const struct {
        double column;
        bool accepted;
    } cases[] = {{0x1p45 + 0.0625, true}, {7.9, true}, {7.8, false}, {0x1p47, false}};
    wl_fft fft;
    must(wl_fft_init(&fft, kernel, WL_FFT_LEAST_POINTS, &cause));
    for (size_t i = 0; i < WL_COUNT(cases); i++)
        for (size_t at = 0; at < COUNT; at++) {
            _Alignas(64) double columns[COUNT] = {0};
            _Alignas(64) int64_t rounded[COUNT];
            columns[at] = at % 3 ? cases[i].column : -cases[i].column;
            assert_int_equal(fft.ops->round(rounded, &(const double *){columns}, 1, COUNT),
                             cases[i].accepted);
        }
    wl_fft_clear(&fft);
}

static void a_column_must_be_small_and_near_an_integer(void **state) {
    on_vector_kernels(check_columns);
}

RUN_TESTS(TEST(a_column_must_be_small_and_near_an_integer),
          TEST(short_sums_are_exact_whatever_their_digits),
          TEST(long_sums_of_random_numbers_are_exact),
          TEST(a_sum_that_cannot_be_rounded_is_refused), TEST(an_inexact_sum_is_refused))
