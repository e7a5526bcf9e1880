/* The rule of --security.
 *
 * Two sizes are free: the number of slots n, and the noise. Both birthday attacks depend on the
 * noise through the free bits R of a numerator, so one R gives both rho and selector_rho. */
#include "clt/attacks.h"
#include "clt/levels.h"

enum { LEAST_NOISE_BITS = 8, MOST_PLAIN_BITS = 32 };

static void set_noise(wl_params *params, size_t free_bits, bool selectors) {
    size_t rest = free_bits - wl_min(free_bits, params->plain_bits);
    params->noise_bits = wl_max(LEAST_NOISE_BITS, wl_ceil_div(rest, 2));
    params->selector_noise_bits = selectors ? wl_max(LEAST_NOISE_BITS, rest) : 0;
}

/* With few factors, the noise alone would leave a modulus so short that ECM finds it. */
static void set_slots(wl_params *params, size_t slot_count) {
    params->slot_count = slot_count;
    params->modulus_bits =
        wl_params_product_bits(params) + wl_params_headroom(params, wl_bit_length(slot_count));
    while (wl_ecm_cost(params->modulus_bits, wl_params_total_bits(params)) < (double)params->lambda)
        params->modulus_bits++;
}

static bool resists_lattices(const wl_params *params) {
    return params->slot_count >= wl_least_filled_slots(params) &&
           wl_attack_lattice(params).cost >= (double)params->lambda;
}

static bool resists_birthdays(const wl_params *params) {
    double level = (double)params->lambda;
    return wl_attack_sets(params, false).cost >= level &&
           (!params->selector_noise_bits || wl_attack_selectors(params).cost >= level);
}

/* Raises n to the least that `resists`. Where n gains a bit, so does eta, which can make a lattice
 * attack cheaper again. So each length of n is searched by itself. */
static void raise_slots(wl_params *params, bool (*resists)(const wl_params *)) {
    size_t low = params->slot_count, high;
    for (;; low = high + 1) {
        high = ((size_t)1 << wl_bit_length(low)) - 1;
        set_slots(params, high);
        if (resists(params))
            break;
    }
    while (low < high) {
        set_slots(params, low + (high - low) / 2);
        if (resists(params))
            high = params->slot_count;
        else
            low = params->slot_count + 1;
    }
    set_slots(params, low);
}

static bool resists_all(const wl_params *params) {
    return resists_lattices(params) && resists_birthdays(params);
}

static wl_params with_noise(wl_params params, size_t free_bits, bool selectors,
                            bool (*resists)(const wl_params *)) {
    set_noise(&params, free_bits, selectors);
    params.slot_count = 1;
    raise_slots(&params, resists);
    return params;
}

wl_params wl_params_for_security(size_t level, size_t cover_bound, bool selectors) {
    const wl_params base = {.model = WL_MODEL_SECURITY,
                            .lambda = level,
                            .degree = wl_max(1, cover_bound + selectors),
                            .plain_bits = wl_min(MOST_PLAIN_BITS, level / 2),
                            .multiplier_bits = level,
                            .margin_bits = level + 64};
    /* The least noise that is enough for the slots that the lattices ask. R = 2S always is. */
    size_t low = 0, high = 2 * level;
    while (low < high) {
        size_t middle = (low + high) / 2;
        wl_params trial = with_noise(base, middle, selectors, resists_lattices);
        if (resists_birthdays(&trial))
            high = middle;
        else
            low = middle + 1;
    }
    wl_params best = with_noise(base, low, selectors, resists_all);
    /* A little less noise and a few more slots can be smaller. Each further bit doubles n. */
    for (size_t less = 1; less <= wl_min(low, 2); less++) {
        wl_params trial = with_noise(base, low - less, selectors, resists_all);
        if (wl_params_total_bits(&trial) < wl_params_total_bits(&best))
            best = trial;
    }
    return best;
}
