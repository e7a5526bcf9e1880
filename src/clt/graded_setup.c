/* Instance generation, as far as the two forms share it. */
#include <string.h>

#include "base/hash.h"
#include "base/system.h"
#include "clt/graded.h"

enum { MAX_TOP_LEVEL = 1 << 24 };

bool wl_seed_or_fresh(wl_seed *out, const unsigned char *seed, wl_error *error) {
    if (!seed)
        return wl_seed_fresh(out, error);
    memcpy(out->bytes, seed, sizeof out->bytes);
    return wl_random_start(error);
}

void witlock_scheme_free(witlock_scheme *scheme) {
    if (!scheme)
        return;
    wl_integers_free(scheme->numbers, scheme->number_count);
    wl_modulus_clear(&scheme->x0);
    wl_ntt_clear(&scheme->ntt);
    wl_free(scheme->top);
    wl_free(scheme);
}

void witlock_secret_free(witlock_secret *secret) {
    if (!secret)
        return;
    wl_encoder_clear(&secret->encoder);
    wl_key_clear(&secret->key);
    wl_free(secret->values);
    wl_free(secret->top_elements);
    wl_free(secret);
}

size_t witlock_scheme_slots(const witlock_scheme *scheme) {
    return scheme->params.slot_count;
}

void wl_secret_encode(witlock_secret *secret, mpz_ptr out, const wl_recipe *recipe) {
    mpz_t view;
    wl_encode(&secret->encoder, secret->values, recipe);
    mpz_set(out, wl_view(view, secret->values, secret->key.row_limbs));
    secret->next_row++;
}

static void zero_test_numerators(void *context, mpz_t *out, wl_slots slots) {
    const witlock_secret *secret = context;
    wl_zero_test_multipliers(&secret->key, out, secret->next_row, slots);
}

/* The seed is hashed with the shape, so that one seed never gives related instances. */
static bool make_secret(witlock_secret **out, const witlock_scheme *scheme, wl_kernel kernel,
                        size_t total, const unsigned char *seed, wl_error *error) {
    wl_seed root;
    if (!wl_seed_or_fresh(&root, seed, error))
        return false;
    wl_hash hash;
    wl_hash_init(&hash, "witlock clt13");
    wl_hash_bytes(&hash, &root, sizeof root);
    wl_hash_number(&hash, scheme->params.lambda);
    wl_hash_number(&hash, scheme->params.modulus_bits);
    wl_hash_number(&hash, scheme->params.slot_count);
    wl_hash_field(&hash, scheme->top, scheme->dimension * sizeof *scheme->top);
    wl_hash_final(&hash, root.bytes);
    witlock_secret *secret = *out = wl_alloc(1, sizeof *secret, error);
    if (!secret)
        return false;
    secret->scheme = scheme;
    uint32_t *elements = secret->top_elements = wl_alloc(2 * total, sizeof *elements, error);
    bool ok = wl_key_init(&secret->key, kernel, &scheme->params, &root, (wl_level){elements, total},
                          error) &&
              elements;
    wl_wipe(&root, sizeof root);
    if (!ok)
        return false;
    for (uint32_t axis = 0; axis < scheme->dimension; axis++)
        for (unsigned i = 0; i < scheme->top[axis]; i++)
            *elements++ = axis;
    secret->elements = elements;
    secret->values = wl_alloc(wl_values_limbs(&secret->key), sizeof(wl_limb), error);
    return secret->values && wl_key_generate(&secret->key, wl_cpu_count(), error) &&
           wl_tree_keep(&secret->key.tree, wl_memory_available(4), wl_cpu_count(), error) &&
           wl_encoder_init(&secret->encoder, &secret->key, 0, error);
}

bool wl_graded_generate(witlock_scheme **out, witlock_secret **secret, const wl_params *params,
                        const unsigned *top, size_t dimension, size_t zero_tests, size_t extra,
                        const unsigned char *seed, wl_error *error) {
    size_t total = 0;
    for (size_t axis = 0; axis < wl_min(dimension, MAX_TOP_LEVEL); axis++)
        total += top[axis];
    if (total == 0 || wl_max(total, dimension) > MAX_TOP_LEVEL)
        return wl_fail(error, WITLOCK_BAD_INPUT, "the top level must add up to between 1 and %d",
                       MAX_TOP_LEVEL);
    wl_kernel kernel;
    if (!wl_kernel_select(&kernel, error) || !wl_params_check_limits(params, error))
        return false;
    witlock_scheme *scheme = *out = wl_alloc(1, sizeof *scheme, error);
    if (!scheme)
        return false;
    *scheme = (witlock_scheme){.params = *params,
                               .dimension = dimension,
                               .number_count = zero_tests + extra,
                               .zero_test_count = zero_tests};
    wl_modulus_init(&scheme->x0);
    scheme->top = wl_alloc(dimension, sizeof *top, error);
    scheme->zero_tests = scheme->numbers = wl_integers_new(scheme->number_count, error);
    if (!scheme->top || !scheme->numbers)
        return false;
    memcpy(scheme->top, top, dimension * sizeof *top);
    if (!wl_ntt_init(&scheme->ntt, kernel, wl_modulus_product_limbs(wl_params_row_limbs(params)),
                     error) ||
        !make_secret(secret, scheme, kernel, total, seed, error))
        return false;
    wl_modulus_set(&scheme->x0, &(*secret)->encoder.multiplier, (*secret)->key.x0.value);
    for (size_t i = 0; i < zero_tests; i++)
        wl_secret_encode(
            *secret, scheme->zero_tests[i],
            &(wl_recipe){WL_WEIGHT_ZERO_TEST, {0}, zero_test_numerators, *secret, NULL});
    return true;
}
