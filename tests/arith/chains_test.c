/* The long chains of the primality tests, value for value against GMP. */
#include <fenv.h>

#include "arith/barrett.h"
#include "arith/lanes.h"
#include "support/support.h"

enum { MOST_LIMBS = WL_MAX_CANDIDATES * WL_LANES_PRIME_BITS / 64 };

/* Long runs of bits, digits of 46 bits that are as large as they can be, or a short number. */
static void draw_modulus(mpz_ptr n, size_t bits, size_t lane) {
    if (lane % 4 == 0) {
        mpz_rrandomb(n, chance, bits);
    } else if (lane % 4 == 1) {
        mpz_set_ui(n, 0);
        mpz_setbit(n, bits - 1);
        for (size_t top = 16; top < bits; top += 46)
            mpz_setbit(n, bits - top);
    } else {
        mpz_urandomb(n, chance, lane % 4 == 2 ? bits : 33 + below(bits - 32));
        mpz_setbit(n, 32);
    }
    mpz_setbit(n, 0);
}

/* V_k is the trace of x^k modulo x^2 - P x + 1. The kernels never form that power, a x + b. */
static void lucas_by_gmp(mpz_ptr v, mpz_srcptr k, wl_limb p, mpz_srcptr n) {
    mpz_t a, b, a_squared;
    mpz_inits(a, b, a_squared, NULL);
    mpz_set_ui(b, 1);
    for (size_t bit = mpz_sizeinbase(k, 2); bit-- > 0;) {
        mpz_mul(a_squared, a, a);
        mpz_mul(a, a, b);
        mpz_mul_2exp(a, a, 1);
        mpz_addmul_ui(a, a_squared, p);
        mpz_mul(b, b, b);
        mpz_sub(b, b, a_squared);
        if (mpz_tstbit(k, bit)) {
            mpz_addmul_ui(b, a, p);
            mpz_swap(a, b);
            mpz_neg(b, b);
        }
        mpz_mod(a, a, n);
        mpz_mod(b, b, n);
    }
    mpz_mul_ui(v, a, p);
    mpz_addmul_ui(v, b, 2);
    mpz_clears(a, b, a_squared, NULL);
}

static void check_chains(const wl_lanes *lanes, size_t count, size_t bits) {
    static wl_limb moduli[MOST_LIMBS], exponents[MOST_LIMBS], out[3][MOST_LIMBS];
    wl_limb parameters[WL_MAX_CANDIDATES];
    size_t limbs = wl_limbs_for(bits);
    mpz_t number, expected, n, view;
    mpz_inits(number, expected, NULL);
    for (size_t lane = 0; lane < count; lane++) {
        draw_modulus(number, bits, lane);
        wl_limbs_set(moduli + lane * limbs, limbs, number);
        mpz_urandomb(number, chance, bits);
        wl_limbs_set(exponents + lane * limbs, limbs, number);
        parameters[lane] = 3 + below(1000);
    }
    lanes->power_of_two(out[0], moduli, exponents, bits);
    lanes->lucas(out[1], out[2], moduli, exponents, parameters, bits);
    for (size_t at = 0; at < count * limbs; at += limbs) {
        wl_view(n, moduli + at, limbs);
        mpz_set(number, wl_view(view, exponents + at, limbs));
        mpz_set_ui(expected, 2);
        mpz_powm(expected, expected, number, n);
        assert_true(mpz_congruent_p(expected, wl_view(view, out[0] + at, limbs), n));
        for (size_t i = 1; i <= 2; i++, mpz_add_ui(number, number, 1)) {
            lucas_by_gmp(expected, number, parameters[at / limbs], n);
            assert_true(mpz_congruent_p(expected, wl_view(view, out[i] + at, limbs), n));
        }
    }
    mpz_clears(number, expected, NULL);
}

static void check_every_kernel(size_t bits) {
    for_each_kernel(kernel) {
        const wl_lanes *lanes = wl_lanes_of(kernel);
        if (lanes)
            check_chains(lanes, WL_TEST_VECTORS * lanes->count, bits);
    }
}

static void every_kernel_on_both_sides_of_each_choice(void **state) {
    static const size_t sizes[] = {
        64, 438, 1023, 1024, 1222, 1441, WL_BARRETT_MOST_BITS, WL_BARRETT_MOST_BITS + 1};
    for (size_t i = 0; i < WL_COUNT(sizes); i++)
        check_every_kernel(sizes[i]);
}

static void another_rounding_mode_changes_no_value(void **state) {
    fesetround(FE_UPWARD);
    check_every_kernel(1222);
    check_every_kernel(WL_BARRETT_MOST_BITS);
    fesetround(FE_TONEAREST);
}

/* Whoever made the CPU. Each size fills its digits, or is the first to take two more. */
static void the_chains_in_doubles_at_many_sizes(void **state) {
    if (!wl_kernel_supported(WL_KERNEL_AVX2))
        skip();
#ifdef WL_X86_KERNELS
    const wl_lanes doubles = {.power_of_two = wl_barrett_power_of_two, .lucas = wl_barrett_lucas};
    for (size_t bits = 61; bits < WL_BARRETT_MOST_BITS; bits += 92 * (1 + bits / 1000)) {
        check_chains(&doubles, WL_BARRETT_LANES, bits);
        check_chains(&doubles, WL_BARRETT_LANES, bits + 1);
    }
#endif
}

RUN_TESTS(TEST(every_kernel_on_both_sides_of_each_choice),
          TEST(another_rounding_mode_changes_no_value), TEST(the_chains_in_doubles_at_many_sizes))
