/* The lanes run the long chain of each test, and GMP the few steps at its end. */
#include "arith/primality.h"

#include <string.h>

/* Up to this many rounds, mpz_probab_prime_p is Baillie-PSW alone. */
enum { GMP_ROUNDS = 24 };

bool wl_tester_init(wl_tester *t, wl_kernel kernel, size_t bits, wl_error *error) {
    const wl_lanes *lanes = bits <= WL_LANES_PRIME_BITS ? wl_lanes_of(kernel) : NULL;
    *t = (wl_tester){.lanes = lanes,
                     .width = lanes ? WL_TEST_VECTORS * lanes->count : 1,
                     .bits = bits,
                     .limbs = wl_limbs_for(bits)};
    size_t size = t->width * t->limbs;
    t->candidates = wl_alloc(4 * size, sizeof(wl_limb), error);
    if (!t->candidates)
        return false;
    t->exponents = t->candidates + size;
    t->results[0] = t->exponents + size;
    t->results[1] = t->results[0] + size;
    return true;
}

void wl_tester_clear(wl_tester *t) {
    wl_free(t->candidates);
    *t = (wl_tester){0};
}

static mpz_srcptr lane_of(const wl_tester *t, mpz_ptr view, const wl_limb *array, size_t lane) {
    return wl_view(view, array + lane * t->limbs, t->limbs);
}

unsigned wl_test_fermat(wl_tester *t) {
    mpz_t a, b;
    memcpy(t->exponents, t->candidates, t->width * t->limbs * sizeof(wl_limb));
    for (size_t lane = 0; lane < t->width; lane++)
        t->exponents[lane * t->limbs] ^= 1;
    if (t->lanes) {
        t->lanes->power_of_two(t->results[0], t->candidates, t->exponents, t->bits);
    } else {
        mpz_t power;
        mpz_init_set_ui(power, 2);
        mpz_powm(power, power, lane_of(t, a, t->exponents, 0), lane_of(t, b, t->candidates, 0));
        wl_limbs_set(t->results[0], t->limbs, power);
        wl_mpz_wipe(power, NULL);
    }
    unsigned passed = 0;
    for (size_t lane = 0; lane < t->width; lane++)
        passed |= (unsigned)(mpz_cmp_ui(lane_of(t, a, t->results[0], lane), 1) == 0) << lane;
    return passed;
}

/* Writes n + offset as d 2^s, for an odd d. Each d becomes an exponent, and `twos` gets each s. */
static void split_off_twos(wl_tester *t, size_t *twos, int offset) {
    mpz_t even, view;
    mpz_init(even);
    for (size_t lane = 0; lane < t->width; lane++) {
        (offset > 0 ? mpz_add_ui : mpz_sub_ui)(even, lane_of(t, view, t->candidates, lane), 1);
        twos[lane] = mpz_scan1(even, 0);
        mpz_tdiv_q_2exp(even, even, twos[lane]);
        wl_limbs_set(t->exponents + lane * t->limbs, t->limbs, even);
    }
    wl_mpz_wipe(even, NULL);
}

/* Whether x = -small mod n. */
static bool is_minus(mpz_srcptr x, unsigned long small, mpz_srcptr n, mpz_ptr spare) {
    mpz_add_ui(spare, x, small);
    return mpz_divisible_p(spare, n);
}

/* 2^d is 1, or one of its first s squares, itself included, is -1. */
static unsigned test_strong(wl_tester *t) {
    size_t twos[WL_MAX_CANDIDATES];
    split_off_twos(t, twos, -1);
    t->lanes->power_of_two(t->results[0], t->candidates, t->exponents, t->bits);
    unsigned passed = 0;
    mpz_t x, spare, n;
    mpz_inits(x, spare, NULL);
    for (size_t lane = 0; lane < t->width; lane++) {
        mpz_set(x, lane_of(t, n, t->results[0], lane));
        lane_of(t, n, t->candidates, lane);
        bool prime = mpz_cmp_ui(x, 1) == 0;
        for (size_t r = 0; r < twos[lane] && !prime; r++) {
            prime = is_minus(x, 1, n, spare);
            mpz_mul(x, x, x);
            mpz_mod(x, x, n);
        }
        passed |= (unsigned)prime << lane;
    }
    wl_mpz_wipe(x, spare, NULL);
    return passed;
}

/* The least P from 3 for which P^2 - 4 has the Jacobi symbol -1, or 0 if n shows itself composite.
 */
static wl_limb lucas_parameter(mpz_srcptr n) {
    if (mpz_perfect_square_p(n))
        return 0;
    for (wl_limb p = 3;; p++) {
        int symbol = mpz_ui_kronecker(p * p - 4, n);
        if (symbol <= 0)
            return symbol ? p : 0;
    }
}

/* The extra strong test: U_d is 0 and V_d is 2 or -2, or else V is 0 at some d 2^r, for r < s - 1.
 * U_d is 0 exactly when P V_d = 2 V_(d + 1). */
static bool ends_as_a_prime(const wl_tester *t, size_t lane, wl_limb p, size_t twos) {
    mpz_t v, spare, n;
    mpz_init_set(v, lane_of(t, n, t->results[0], lane));
    mpz_init(spare);
    mpz_mul_ui(spare, v, p);
    mpz_submul_ui(spare, lane_of(t, n, t->results[1], lane), 2);
    lane_of(t, n, t->candidates, lane);
    bool prime = mpz_divisible_p(spare, n) && (mpz_cmp_ui(v, 2) == 0 || is_minus(v, 2, n, spare));
    for (size_t r = 0; r + 1 < twos && !prime; r++) {
        prime = mpz_divisible_p(v, n);
        mpz_mul(v, v, v);
        mpz_sub_ui(v, v, 2);
        mpz_mod(v, v, n);
    }
    wl_mpz_wipe(v, spare, NULL);
    return prime;
}

static unsigned test_lucas(wl_tester *t) {
    size_t twos[WL_MAX_CANDIDATES];
    wl_limb parameters[WL_MAX_CANDIDATES] = {0};
    mpz_t view;
    split_off_twos(t, twos, 1);
    for (size_t lane = 0; lane < t->width; lane++)
        parameters[lane] = lucas_parameter(lane_of(t, view, t->candidates, lane));
    t->lanes->lucas(t->results[0], t->results[1], t->candidates, t->exponents, parameters, t->bits);
    unsigned passed = 0;
    for (size_t lane = 0; lane < t->width; lane++)
        if (parameters[lane] && ends_as_a_prime(t, lane, parameters[lane], twos[lane]))
            passed |= 1U << lane;
    return passed;
}

unsigned wl_test_baillie_psw(wl_tester *t) {
    mpz_t view;
    if (!t->lanes)
        return mpz_probab_prime_p(lane_of(t, view, t->candidates, 0), GMP_ROUNDS) != 0;
    unsigned strong = test_strong(t);
    return strong & test_lucas(t);
}
