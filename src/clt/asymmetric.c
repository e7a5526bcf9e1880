/* The asymmetric form, with vector levels and encoding by the secret key. */
#include "clt/graded.h"
#include "clt/levels.h"

/* Room for sums: within each factor, and of whole products. */
enum { FACTOR_ROOM_BITS = 8, SUM_ROOM_BITS = 32, MAX_DEGREE = 1 << 20, PRIME_BYTES = 32 };

witlock_status witlock_asymmetric_generate(witlock_scheme **scheme, witlock_secret **secret,
                                           unsigned lambda, unsigned kappa, size_t slots,
                                           const unsigned *top, size_t dimension,
                                           const unsigned char *seed, witlock_error *error) {
    wl_error cause;
    wl_params params;
    *scheme = NULL;
    *secret = NULL;
    size_t numerator_bits = kappa * (2 * (size_t)lambda + FACTOR_ROOM_BITS) + SUM_ROOM_BITS + 1;
    bool ok = ((kappa >= 1 && kappa <= MAX_DEGREE) ||
               wl_fail(&cause, WITLOCK_BAD_INPUT, "kappa must be from 1 to %d", MAX_DEGREE)) &&
              wl_params_for_numerator(&params, WL_MODEL_CLT13, lambda, kappa, numerator_bits, slots,
                                      &cause) &&
              wl_graded_generate(scheme, secret, &params, top, dimension, 1, 0, seed, &cause);
    if (!ok) {
        witlock_secret_free(*secret);
        witlock_scheme_free(*scheme);
        *scheme = NULL;
        *secret = NULL;
    }
    return wl_status_of(ok, &cause, error);
}

typedef struct {
    witlock_secret *secret;
    const unsigned char *values;
    size_t stride, width;
} plaintext;

static void numerators(void *context, mpz_t *out, wl_slots slots) {
    const plaintext *plain = context;
    witlock_secret *secret = plain->secret;
    mpz_t g;
    for (size_t i = 0, slot = slots.first; i < slots.count; i++, slot++) {
        mpz_import(out[i], plain->width, -1, 1, 0, 0, plain->values + slot * plain->stride);
        mpz_mod(out[i], out[i], wl_key_plain_modulus(&secret->key, g, slot));
    }
    wl_add_noise(&secret->key, out, secret->key.params.noise_bits, secret->next_row, slots,
                 secret->spare);
}

static bool check_request(const witlock_secret *secret, size_t count, const unsigned *level,
                          size_t dimension, wl_error *error) {
    const witlock_scheme *scheme = secret->scheme;
    if (count != 1 && count != scheme->params.slot_count)
        return wl_fail(error, WITLOCK_BAD_INPUT, "give one value, or one for each of the %zu slots",
                       scheme->params.slot_count);
    if (dimension != scheme->dimension)
        return wl_fail(error, WITLOCK_BAD_INPUT, "a level has %zu coordinates, not %zu",
                       scheme->dimension, dimension);
    for (size_t axis = 0; axis < dimension; axis++)
        if (level[axis] > scheme->top[axis])
            return wl_fail(error, WITLOCK_BAD_INPUT, "the level is above the top in coordinate %zu",
                           axis);
    return secret->next_row < UINT32_MAX ||
           wl_fail(error, WITLOCK_BAD_INPUT, "this secret has used up its noise");
}

witlock_status witlock_asymmetric_encode(witlock_secret *secret, witlock_encoding **out,
                                         const void *values, size_t count, size_t width,
                                         const unsigned *level, size_t dimension,
                                         witlock_error *error) {
    wl_error cause;
    const wl_params *params = &secret->key.params;
    witlock_encoding *result = check_request(secret, count, level, dimension, &cause)
                                   ? wl_encoding_new(secret->scheme, &cause)
                                   : NULL;
    if (result) {
        plaintext plain = {secret, values, count == 1 ? 0 : width, width};
        wl_recipe recipe = {WL_WEIGHT_PLAIN, {secret->elements, 0}, numerators, &plain, NULL};
        for (uint32_t axis = 0; axis < dimension; axis++) {
            result->level[axis] = level[axis];
            for (unsigned i = 0; i < level[axis]; i++)
                secret->elements[recipe.level.count++] = axis;
        }
        wl_secret_encode(secret, result->value, &recipe);
        result->noise = (double)(params->noise_bits + params->plain_bits);
        result->degree = 1;
    }
    return wl_encoding_deliver(out, result, true, &cause, error);
}

witlock_status witlock_asymmetric_prime(const witlock_secret *secret, unsigned char prime[32],
                                        size_t slot, witlock_error *error) {
    if (slot >= secret->key.params.slot_count) {
        wl_error_set(error, WITLOCK_BAD_INPUT, "there are %zu slots",
                     secret->key.params.slot_count);
        return WITLOCK_BAD_INPUT;
    }
    mpz_t g;
    wl_wipe(prime, PRIME_BYTES);
    mpz_export(prime, NULL, -1, 1, 0, 0, wl_key_plain_modulus(&secret->key, g, slot));
    return WITLOCK_OK;
}
