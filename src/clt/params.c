#include "clt/params.h"

#include "base/system.h"
#include "clt/attacks.h"

enum { LEAST_PRIME_BITS = 420 };

/* An mpz_t counts limbs in an int, and a product of two rows must fit one. */
static const size_t MAX_ROW_LIMBS = (size_t)1 << 29;

const char *const wl_model_names[WL_MODEL_COUNT] = {"clt13", "conservative", "security"};

size_t wl_params_product_bits(const wl_params *params) {
    size_t selector = params->selector_noise_bits;
    size_t sets = params->degree - (selector > 0);
    return sets * wl_params_set_bits(params) + (selector ? selector + params->plain_bits : 0);
}

size_t wl_params_headroom(const wl_params *params, unsigned slot_count_bits) {
    return params->multiplier_bits + params->margin_bits + slot_count_bits + 3;
}

size_t wl_params_numerator_bits(const wl_params *params) {
    return params->modulus_bits - wl_params_headroom(params, wl_bit_length(params->slot_count));
}

wl_slot_shape wl_params_shape(const wl_params *params) {
    size_t least = LEAST_PRIME_BITS, eta = params->modulus_bits;
    while (wl_ecm_cost(least, wl_params_total_bits(params)) < (double)params->lambda)
        least++;
    wl_slot_shape shape = {.prime_count =
                               params->prime_count ? params->prime_count : wl_max(1, eta / least)};
    shape.prime_bits = wl_params_prime_bits(params, &shape, shape.prime_count - 1);
    shape.prime_limbs = wl_limbs_for(shape.prime_bits);
    shape.factor_limbs = wl_limbs_for(shape.prime_bits + WL_FACTOR_EXTRA_BITS);
    shape.value_limbs = wl_limbs_for(eta - 1 + shape.prime_count) + 1;
    return shape;
}

/* The lengths less one add up to eta - 1, so any primes of these lengths give eta bits. */
size_t wl_params_prime_bits(const wl_params *params, const wl_slot_shape *shape, size_t index) {
    return (params->modulus_bits - 1 + index) / shape->prime_count + 1;
}

size_t wl_params_slot_bits(const wl_params *params) {
    return params->modulus_bits - 1 + wl_params_shape(params).prime_count;
}

size_t wl_params_row_limbs(const wl_params *params) {
    size_t bits;
    if (__builtin_mul_overflow(params->slot_count, wl_params_slot_bits(params), &bits))
        bits = SIZE_MAX;
    return wl_limbs_for(bits);
}

bool wl_params_check_limits(const wl_params *params, wl_error *error) {
    size_t limbs = wl_params_row_limbs(params);
    return limbs <= MAX_ROW_LIMBS ||
           wl_fail(error, WITLOCK_SYSTEM,
                   "one row would take %s, past the %s that GMP and the transform can multiply; "
                   "choose a lower level or a smaller puzzle",
                   wl_bytes_label(8 * (double)limbs).text,
                   wl_bytes_label(8 * (double)MAX_ROW_LIMBS).text);
}
