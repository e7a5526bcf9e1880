/* The rule of --security. */
#include <math.h>

#include "clt/attacks.h"
#include "clt/levels.h"
#include "support/support.h"

static void the_first_sudoku_matches_a_separate_computation(void **state) {
    static const struct {
        size_t level, bound, rho, selector_rho, eta, slots;
    } table[] = {{128, 57, 90, 0, 7297, 800795}, {64, 9, 31, 0, 777, 29605},
                 {80, 9, 47, 0, 954, 45533},     {80, 9, 47, 93, 1079, 53972},
                 {128, 9, 94, 0, 1474, 108810},  {128, 9, 93, 186, 1683, 131184}};
    for (size_t i = 0; i < WL_COUNT(table); i++) {
        wl_params params =
            wl_params_for_security(table[i].level, table[i].bound, table[i].selector_rho > 0);
        assert_int_equal(params.noise_bits, table[i].rho);
        assert_int_equal(params.selector_noise_bits, table[i].selector_rho);
        /* The last entry counts 17 bits for an n that has 18. */
        assert_in_range(params.modulus_bits, table[i].eta, table[i].eta + 1);
        assert_true(fabs((double)params.slot_count / (double)table[i].slots - 1) < 0.02);
    }
}

static bool meets_its_level(const wl_params *params) {
    wl_assessment result = wl_assess(params, false);
    return result.attacks[result.cheapest].cost >= (double)params->lambda &&
           params->slot_count * params->plain_bits >= 2 * params->margin_bits + params->lambda;
}

static void every_attack_costs_the_level_and_fewer_slots_would_not(void **state) {
    for (size_t round = 0; round < 482; round++) {
        size_t level = WL_LAMBDA_MIN + round / 2, bound = 1 + below(below(3) ? 20 : 600);
        bool selectors = round % 2;
        wl_params params = wl_params_for_security(level, bound, selectors);
        size_t alpha = wl_min(32, level / 2);
        size_t noise = bound * (params.noise_bits + alpha) +
                       (selectors ? params.selector_noise_bits + alpha : 0);
        assert_true(params.plain_bits == alpha && params.multiplier_bits == level &&
                    params.margin_bits == level + 64 && params.degree == bound + selectors);
        assert_true(params.noise_bits >= 8 && (!selectors || params.selector_noise_bits >= 8));
        assert_true(params.modulus_bits >=
                    noise + 2 * level + 64 + wl_bit_length(params.slot_count) + 3);
        assert_true(meets_its_level(&params));
        params.slot_count = params.slot_count * 95 / 100;
        assert_false(meets_its_level(&params));
    }
}

/* The noise of one set asks for a modulus of 470 bits at 128, which ECM finds in about 2^100. */
static void a_short_modulus_is_lengthened_for_ecm(void **state) {
    wl_params params = wl_params_for_security(128, 1, false);
    size_t for_noise = wl_params_set_bits(&params) + 320 + wl_bit_length(params.slot_count) + 3;
    assert_true(wl_ecm_cost(for_noise, wl_params_total_bits(&params)) < 105);
    assert_true(wl_attack_ecm(&params).cost >= 128 && wl_attack_ecm(&params).cost < 128.2);
}

RUN_TESTS(TEST(the_first_sudoku_matches_a_separate_computation),
          TEST(every_attack_costs_the_level_and_fewer_slots_would_not),
          TEST(a_short_modulus_is_lengthened_for_ecm))
