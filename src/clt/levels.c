/* The rules of --lambda. They fix the rows of every version 1 lock, and can never change. */
#include "clt/levels.h"

#include <math.h>

#include "clt/attacks.h"

static size_t slots_clt13(wl_params params) {
    double eta = (double)params.modulus_bits, lambda = (double)params.lambda;
    size_t low = 1, high = (size_t)ceil((lambda + eta * eta / (4 * log2(1.012))) / eta);
    while (low < high) {
        params.slot_count = low + (high - low) / 2;
        if (wl_attack_lattice_2013(&params).cost >= lambda)
            high = params.slot_count;
        else
            low = params.slot_count + 1;
    }
    return low;
}

static size_t slots_conservative(const wl_params *params) {
    size_t block = wl_max(50, (size_t)ceil((double)params->lambda / 0.292));
    return (size_t)ceil((double)params->modulus_bits / (4 * wl_reduction_slope(block)));
}

static bool check_level(wl_model model, size_t level, wl_error *error) {
    return (level >= WL_LAMBDA_MIN && level <= WL_LAMBDA_MAX) ||
           wl_fail(error, WITLOCK_BAD_INPUT, "%s is %zu, but must be from %d to %d",
                   model == WL_MODEL_SECURITY ? "the security level" : "lambda", level,
                   WL_LAMBDA_MIN, WL_LAMBDA_MAX);
}

bool wl_params_for_numerator(wl_params *params, wl_model model, size_t lambda, size_t degree,
                             size_t numerator_bits, size_t least_slots, wl_error *error) {
    if (!check_level(model, lambda, error))
        return false;
    *params = (wl_params){.model = model,
                          .lambda = lambda,
                          .degree = degree,
                          .noise_bits = lambda,
                          .plain_bits = lambda,
                          .multiplier_bits = lambda,
                          .margin_bits = lambda + 64};
    /* The least length of n that the resulting n fits: the fixed point, wherever there is one. */
    for (unsigned length = 1;; length++) {
        params->modulus_bits = numerator_bits + wl_params_headroom(params, length);
        params->slot_count = wl_max(least_slots, slots_clt13(*params));
        if (model == WL_MODEL_CONSERVATIVE)
            params->slot_count = wl_max(params->slot_count, slots_conservative(params));
        if (wl_bit_length(params->slot_count) <= length)
            return true;
    }
}

bool wl_params_for_lock(wl_params *params, wl_model model, size_t level, size_t cover_bound,
                        bool selectors, wl_error *error) {
    if (!check_level(model, level, error))
        return false;
    if (model == WL_MODEL_SECURITY) {
        *params = wl_params_for_security(level, cover_bound, selectors);
        return true;
    }
    size_t degree = wl_max(1, cover_bound + selectors);
    bool ok = wl_params_for_numerator(params, model, level, degree, degree * 2 * level, 1, error);
    params->selector_noise_bits = selectors ? level : 0;
    return ok;
}
