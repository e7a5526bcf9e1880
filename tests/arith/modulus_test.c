/* Division by a reciprocal against GMP. mpz_rrandomb gives the long runs that stress carries. */
#include "arith/modulus.h"
#include "support/support.h"

static void check_modulus(wl_multiplier *multiplier, size_t bits) {
    mpz_t value, a, b, ours, theirs, view;
    mpz_inits(value, a, b, ours, theirs, NULL);
    wl_modulus modulus;
    wl_modulus_init(&modulus);
    mpz_rrandomb(value, chance, bits);
    wl_modulus_set(&modulus, multiplier, value);
    mpz_urandomm(a, chance, value);
    mpz_sub_ui(b, value, 1 + below(2));
    wl_modulus_multiply(&modulus, multiplier, ours, a, b);
    mpz_mul(theirs, a, b);
    mpz_mod(theirs, theirs, value);
    assert_mpz_equal(ours, theirs);

    /* The leading limbs of a b / value mod 1, as decryption finds them. */
    enum { LEADING = 3 };
    size_t size = mpz_size(value);
    wl_limb *fraction = wl_alloc(2 * size + LEADING, sizeof *fraction, &cause), top[LEADING] = {0};
    wl_limb *row = fraction + size + LEADING;
    wl_limbs_set(row, size, b);
    wl_modulus_fraction(&modulus, multiplier, fraction, size + LEADING, a);
    wl_fraction_add_product(top, LEADING, row, size, fraction);
    mpz_mul_2exp(theirs, theirs, 64UL * LEADING);
    mpz_tdiv_q(theirs, theirs, value);
    mpz_sub(theirs, theirs, wl_view(view, top, LEADING));
    mpz_add_ui(theirs, theirs, 4);
    mpz_fdiv_r_2exp(theirs, theirs, 64UL * LEADING);
    assert_true(mpz_cmp_ui(theirs, 8) <= 0);
    wl_free(fraction);
    wl_modulus_clear(&modulus);
    mpz_clears(value, a, b, ours, theirs, NULL);
}

static void products_and_fractions_match(void **state) {
    for_each_kernel(kernel) {
        wl_ntt ntt;
        must(wl_ntt_init(&ntt, kernel, wl_modulus_product_limbs(5000), &cause));
        wl_multiplier multiplier = {.ntt = &ntt};
        for (int round = 0; round < 200; round++)
            check_modulus(&multiplier, 8 + below(round % 4 ? 20000 : 300000));
        wl_multiplier_clear(&multiplier);
        wl_ntt_clear(&ntt);
    }
}

/* These reach the roots that are worked out on the way, threads, and pieces. */
static void long_products_match_gmp_on_threads_and_in_pieces(void **state) {
    mpz_t a, b, ours, expected;
    mpz_inits(a, b, ours, expected, NULL);
    for_each_kernel(kernel) for (unsigned round = 0; round < 6; round++) {
        mpz_rrandomb(a, chance, 64 * (40000 + below(60000)));
        (round % 2 ? mpz_rrandomb : mpz_urandomb)(b, chance, 64 * (100 + below(100000)));
        mpz_mul(expected, a, b);
        wl_ntt ntt;
        size_t most = round < 4 ? 0 : 30000 + below(40000);
        must(wl_ntt_init(&ntt, kernel, most ? most : mpz_size(expected) + 1, &cause));
        wl_multiplier multiplier = {.ntt = &ntt, .threads = round % 4, .most_limbs = most};
        mpz_set(ours, a);
        wl_multiply(&multiplier, ours, ours, b);
        assert_mpz_equal(ours, expected);
        assert_int_equal(multiplier.scratch != NULL, kernel != WL_KERNEL_GMP);
        wl_multiplier_clear(&multiplier);
        wl_ntt_clear(&ntt);
    }
    mpz_clears(a, b, ours, expected, NULL);
}

RUN_TESTS(TEST(long_products_match_gmp_on_threads_and_in_pieces),
          TEST(products_and_fractions_match))
