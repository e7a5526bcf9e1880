/* Each attack's price, against its formula worked out by libm and by brute force. */
#include <math.h>

#include "clt/attacks.h"
#include "clt/levels.h"
#include "support/support.h"

static wl_params sudoku_at(wl_model model, size_t level) {
    wl_params params;
    must(wl_params_for_lock(&params, model, level, 57, true, &cause));
    return params;
}

static void the_dimension_is_the_least_that_meets_the_condition(void **state) {
    size_t reached = 0;
    for (int round = 0; round < 300; round++) {
        double eta = 20 + (double)below(300), bits = 1 + (double)below(19);
        double n = 1 + (double)below(4000), slope = wl_reduction_slope(below(150));
        double m = n + 1;
        while (m < eta / slope && !(slope < eta / m - bits / (m - n)))
            m++;
        double found = wl_lattice_dimension(eta, n, bits, slope);
        reached += m < eta / slope;
        assert_true(m < eta / slope ? found == m : isinf(found));
    }
    assert_in_range(reached, 50, 290);
    /* The Hermite factor of BKZ-100 is 1.0093. */
    assert_true(fabs(exp2(wl_reduction_slope(100)) - 1.0093) < 1e-4);
}

static void the_conservative_model_costs_far_less_than_lambda(void **state) {
    static const double expected[][2] = {{80, 76}, {128, 80}};
    for (size_t i = 0; i < WL_COUNT(expected); i++) {
        wl_params params = sudoku_at(WL_MODEL_CONSERVATIVE, (size_t)expected[i][0]);
        wl_assessment result = wl_assess(&params, false);
        const wl_attack *cheapest = &result.attacks[result.cheapest];
        assert_true(fabs(cheapest->cost - expected[i][1]) < 1);
        assert_true(cheapest->dimension > params.slot_count && cheapest->block >= 50);
    }
}

/* The seconds are flatter's in docs/data/lattice-lambda.csv, at 2.1 GHz. */
static void the_lattice_price_is_just_under_what_was_measured(void **state) {
    static const double measured[][2] = {{32, 5.59}, {36, 25.77}, {40, 130.06}};
    for (size_t i = 0; i < WL_COUNT(measured); i++) {
        wl_params params = sudoku_at(WL_MODEL_CLT13, (size_t)measured[i][0]);
        double gap = log2(measured[i][1] * 2.1e9) - wl_attack_lattice(&params).cost;
        assert_true(gap > 0 && gap < 1.5);
    }
}

static void the_2013_price_is_what_lambda_means(void **state) {
    for (size_t lambda = 40; lambda <= 80; lambda += 20) {
        wl_params params = sudoku_at(WL_MODEL_CLT13, lambda);
        double cost = wl_attack_lattice_2013(&params).cost;
        assert_true(cost >= (double)lambda && cost < (double)lambda + 0.2);
    }
    wl_params params = sudoku_at(WL_MODEL_SECURITY, 40);
    assert_true(isnan(wl_attack_lattice_2013(&params).cost));
}

static void a_birthday_costs_its_lists_times_gamma(void **state) {
    wl_params params = {.modulus_bits = 1024,
                        .slot_count = 4096,
                        .noise_bits = 30,
                        .selector_noise_bits = 70,
                        .plain_bits = 20};
    assert_true(wl_attack_selectors(&params).cost == 45 - 6 + 22);
    assert_true(wl_attack_sets(&params, false).cost == 40 - 6 + 22);
    assert_true(wl_attack_sets(&params, true).cost == 15 - 6 + 22);
    params.selector_noise_bits = 0;
    assert_true(isnan(wl_attack_selectors(&params).cost));
}

static void ecm_is_priced_on_the_shortest_prime(void **state) {
    wl_params params = {.lambda = 80, .modulus_bits = 1000, .slot_count = 1000};
    double ln_p = 500 * log(2);
    double expected = log2(exp(sqrt(2 * ln_p * log(ln_p))) * 500 * log2(1e6));
    assert_true(fabs(wl_attack_ecm(&params).cost - expected) < 1e-9);
}

static void too_few_slots_are_named(void **state) {
    wl_params few = sudoku_at(WL_MODEL_CLT13, 20), many = sudoku_at(WL_MODEL_CLT13, 30);
    assert_int_equal(wl_least_filled_slots(&few), (2 * 84 + 20 + 19) / 20);
    assert_non_null(strstr(wl_attack_zero_slots(&few).note, "too few"));
    assert_null(strstr(wl_attack_zero_slots(&many).note, "too few"));
}

RUN_TESTS(TEST(the_dimension_is_the_least_that_meets_the_condition),
          TEST(the_conservative_model_costs_far_less_than_lambda),
          TEST(the_lattice_price_is_just_under_what_was_measured),
          TEST(the_2013_price_is_what_lambda_means), TEST(a_birthday_costs_its_lists_times_gamma),
          TEST(ecm_is_priced_on_the_shortest_prime), TEST(too_few_slots_are_named))
