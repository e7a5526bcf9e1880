#include <math.h>

#include "clt/attacks.h"
#include "clt/levels.h"
#include "support/support.h"

enum { SUDOKU_DEGREE = 58 };

/* `first_round` is the conservative formula at the default model's eta, before any iteration. */
static const struct {
    size_t lambda, eta, slots, first_round;
} TABLE[] = {{20, 2430, 6, 38848},     {30, 3612, 22, 68910},     {52, 6212, 413, 160687},
             {60, 7158, 1213, 201696}, {80, 9522, 17543, 321767}, {128, 15189, 203779, 706594}};

static wl_params params_for(wl_model model, size_t lambda, size_t degree) {
    wl_params params;
    must(wl_params_for_lock(&params, model, lambda, degree, false, &cause));
    return params;
}

static void the_default_model_matches_the_table(void **state) {
    for (size_t i = 0; i < WL_COUNT(TABLE); i++) {
        wl_params params = params_for(WL_MODEL_CLT13, TABLE[i].lambda, SUDOKU_DEGREE);
        assert_int_equal(params.modulus_bits, TABLE[i].eta);
        assert_int_equal(params.slot_count, TABLE[i].slots);
    }
}

static size_t conservative_slots(size_t eta, size_t lambda) {
    double b = fmax(50, ceil((double)lambda / 0.292));
    double delta = pow(pow(M_PI * b, 1 / b) * b / (2 * M_PI * M_E), 0.5 / (b - 1));
    return (size_t)ceil((double)eta / (4 * log2(delta)));
}

static void the_conservative_model_goes_on_to_its_fixed_point(void **state) {
    for (size_t i = 0; i < WL_COUNT(TABLE); i++) {
        size_t lambda = TABLE[i].lambda, rest = (2 * SUDOKU_DEGREE + 2) * lambda + 64 + 3;
        assert_int_equal(conservative_slots(TABLE[i].eta, lambda), TABLE[i].first_round);
        assert_true(rest + wl_bit_length(TABLE[i].first_round) > TABLE[i].eta);
        wl_params params = params_for(WL_MODEL_CONSERVATIVE, lambda, SUDOKU_DEGREE);
        assert_int_equal(params.modulus_bits, rest + wl_bit_length(params.slot_count));
        assert_int_equal(params.slot_count, conservative_slots(params.modulus_bits, lambda));
    }
}

static void every_lambda_has_room_for_its_noise_and_long_primes(void **state) {
    for (size_t lambda = WL_LAMBDA_MIN; lambda <= WL_LAMBDA_MAX; lambda++) {
        size_t degree = 1 + below(300);
        wl_params params = params_for(WL_MODEL_CLT13, lambda, degree);
        wl_slot_shape shape = wl_params_shape(&params);
        size_t shortest = wl_params_prime_bits(&params, &shape, 0);
        double gamma = (double)params.modulus_bits * (double)params.slot_count;
        assert_true(wl_params_numerator_bits(&params) >= 2 * lambda * degree);
        assert_true(shape.prime_count == 1 ||
                    (shortest >= 420 && wl_ecm_cost(shortest, gamma) >= (double)lambda));
        assert_true(params_for(WL_MODEL_CONSERVATIVE, lambda, degree).slot_count >=
                    params.slot_count);
    }
}

static void the_estimates_claim_less_than_lambda(void **state) {
    for (size_t i = 3; i < WL_COUNT(TABLE); i++) {
        wl_params params = params_for(WL_MODEL_CLT13, TABLE[i].lambda, SUDOKU_DEGREE);
        wl_assessment result = wl_assess(&params, false);
        assert_true(result.attacks[result.cheapest].cost < (double)params.lambda);
        assert_int_equal(result.toy, params.lambda <= 80);
    }
}

RUN_TESTS(TEST(the_default_model_matches_the_table),
          TEST(the_conservative_model_goes_on_to_its_fixed_point),
          TEST(every_lambda_has_room_for_its_noise_and_long_primes),
          TEST(the_estimates_claim_less_than_lambda))
