#include <pthread.h>

#include "arith/primality.h"
#include "arith/primes.h"
#include "arith/sieve.h"
#include "support/support.h"

static void check_gaps(mpz_t *starts, size_t count, size_t bits) {
    size_t limbs = wl_limbs_for(bits);
    wl_limb *packed = wl_alloc(count * limbs, sizeof *packed, &cause);
    uint32_t *gaps = wl_alloc(count, sizeof *gaps, &cause);
    mpz_t *expected = wl_integers_new(count, &cause);
    for (size_t i = 0; i < count; i++) {
        wl_limbs_set(packed + i * limbs, limbs, starts[i]);
        mpz_sub_ui(expected[i], starts[i], 1);
        mpz_nextprime(expected[i], expected[i]);
        mpz_sub(expected[i], expected[i], starts[i]);
    }
    for_each_kernel(kernel) {
        must(wl_prime_gaps(kernel, gaps, packed, count, bits, &cause));
        for (size_t i = 0; i < count; i++)
            assert_int_equal(gaps[i], mpz_get_ui(expected[i]));
    }
    wl_integers_free(expected, count);
    wl_free(gaps);
    wl_free(packed);
}

static void each_is_the_prime_that_mpz_nextprime_finds(void **state) {
    static const size_t sizes[] = {64,  150, 412, 413, 422, 431, 432, 448, 460,
                                   461, 464, 465, 516, 517, 760, 828, 1100};
    for (size_t i = 0; i < WL_COUNT(sizes); i++) {
        size_t bits = sizes[i], count = bits < 600 ? 43 : 9;
        mpz_t *starts = wl_integers_new(count, &cause);
        for (size_t j = 0; j < count; j++) {
            mpz_urandomb(starts[j], chance, bits - j % 2);
            mpz_setbit(starts[j], bits - j % 2 - 1);
            mpz_setbit(starts[j], 0);
        }
        check_gaps(starts, count, bits);
        wl_integers_free(starts, count);
    }
}

/* 2^p - 1 passes the strong test to base 2 for every prime p. These three are composite, with no
 * factor that the sieve would find. */
static void strong_pseudoprimes_are_passed_over(void **state) {
    static const size_t exponents[] = {101, 137, 421};
    mpz_t *starts = wl_integers_new(1, &cause);
    for (size_t i = 0; i < WL_COUNT(exponents); i++) {
        mpz_ui_pow_ui(starts[0], 2, exponents[i]);
        mpz_sub_ui(starts[0], starts[0], 1);
        check_gaps(starts, 1, exponents[i] + 1);
    }
    wl_integers_free(starts, 1);
}

/* Every size of the vector kernels, with n - 1 and n + 1 ending in few zeros and in many. */
static void the_final_test_agrees_with_gmp(void **state) {
    mpz_t n;
    mpz_init(n);
    for (size_t bits = 100; bits < 1560; bits += 40 + below(12)) {
        mpz_urandomb(n, chance, bits);
        mpz_setbit(n, bits - 1);
        mpz_mul_2exp(n, n, below(40));
        mpz_nextprime(n, n);
        for_each_kernel(kernel) {
            wl_tester tester;
            must(wl_tester_init(&tester, kernel, mpz_sizeinbase(n, 2) + 1, &cause));
            unsigned expected = 0;
            for (size_t lane = 0; lane < tester.width; lane++) {
                wl_limb *limbs = tester.candidates + lane * tester.limbs;
                mpz_t view;
                wl_limbs_set(limbs, tester.limbs, n);
                mpn_add_1(limbs, limbs, (mp_size_t)tester.limbs, 2 * (lane % 3));
                expected |=
                    (unsigned)(mpz_probab_prime_p(wl_view(view, limbs, tester.limbs), 1) != 0)
                    << lane;
            }
            assert_int_equal(wl_test_fermat(&tester), expected);
            assert_int_equal(wl_test_baillie_psw(&tester), expected);
            wl_tester_clear(&tester);
        }
    }
    mpz_clear(n);
}

static void the_sieve_marks_exactly_the_multiples(void **state) {
    mpz_t start, product, common;
    mpz_inits(start, product, common, NULL);
    for_each_kernel(kernel) for (size_t bits = 64; bits < 600; bits += 131) {
        wl_sieve sieve;
        wl_limb limbs[10];
        must(wl_sieve_init(&sieve, kernel, bits, &cause));
        uint8_t *composite = wl_alloc(sieve.window, 1, &cause);
        mpz_rrandomb(start, chance, bits);
        mpz_setbit(start, 0);
        wl_limbs_set(limbs, WL_COUNT(limbs), start);
        must(wl_sieve_run(&sieve, composite, limbs, 1, &cause));
        mpz_primorial_ui(product, (unsigned long)sieve.primes[sieve.prime_count - 1]);
        for (size_t at = 0; at < sieve.window; at++, mpz_add_ui(start, start, 2)) {
            mpz_gcd(common, product, start);
            assert_int_equal(composite[at], mpz_cmp_ui(common, 1) != 0);
        }
        wl_free(composite);
        wl_sieve_clear(&sieve);
    }
    mpz_clears(start, product, common, NULL);
}

/* This lies in a gap of 1,550 between two primes, and a window spans 520. */
static void a_search_goes_on_past_its_window(void **state) {
    mpz_t *starts = wl_integers_new(1, &cause);
    mpz_set_str(starts[0], "18361375334787046699", 10);
    check_gaps(starts, 1, 65);
    wl_integers_free(starts, 1);
}

typedef struct {
    wl_kernel kernel;
    size_t bits;
    wl_limb start[20];
    bool ok;
} search;

static void *run_search(void *argument) {
    search *s = argument;
    uint32_t gap;
    s->ok = wl_prime_gaps(s->kernel, &gap, s->start, 1, s->bits, &cause);
    return NULL;
}

/* The search gets a stack of its own, of which a thread's start and end take only the top. */
static void the_vector_kernels_leave_no_digits_on_the_stack(void **state) {
    enum { STACK = 1 << 21, TOP = 1 << 15 };
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    skip();
#endif
    for_each_kernel(kernel) for (size_t limbs = 7; kernel != WL_KERNEL_GMP && limbs <= 20;
                                 limbs += 13) {
        search s = {kernel, 64 * limbs, {0}, false};
        memset(s.start, 0x5B, sizeof s.start);
        uint8_t *stack = wl_alloc(STACK, 1, &cause);
        pthread_attr_t attributes;
        pthread_t thread;
        must(!pthread_attr_init(&attributes) && !pthread_attr_setstack(&attributes, stack, STACK));
        must(!pthread_create(&thread, &attributes, run_search, &s) && !pthread_join(thread, NULL));
        must(s.ok && !pthread_attr_destroy(&attributes));
        size_t left = 0;
        for (size_t at = 0; at < STACK - TOP; at++)
            left += stack[at] != 0;
        /* The wipe's own call leaves its return addresses. */
        assert_in_range(left, 0, 128);
        wl_free(stack);
    }
}

RUN_TESTS(TEST(the_vector_kernels_leave_no_digits_on_the_stack),
          TEST(the_final_test_agrees_with_gmp), TEST(the_sieve_marks_exactly_the_multiples),
          TEST(a_search_goes_on_past_its_window), TEST(each_is_the_prime_that_mpz_nextprime_finds),
          TEST(strong_pseudoprimes_are_passed_over))
