/* The symmetric form, with public encoding. It is broken: see audit/eigenvalues.c. */
#include <math.h>

#include "base/system.h"
#include "clt/graded.h"
#include "clt/levels.h"

/* The noise bounds allow for this many slots and samples, whatever the instance has. */
enum { SLOT_BITS = 12, SAMPLE_BITS = 21, SUM_ROOM_BITS = 32, MAX_DEGREE = 1 << 16 };
static const double MAX_BYTES = 4e9;

static size_t fresh_bits(size_t lambda) {
    return 2 * lambda;
}

static size_t sample_bits(size_t lambda) {
    return fresh_bits(lambda) + SAMPLE_BITS;
}

/* mu: the masks' coefficients exceed a sample by lambda bits. */
static size_t coefficient_bits(size_t lambda) {
    return sample_bits(lambda) + lambda;
}

/* The masks add up to 2 n fresh terms, times their coefficients. One more bit covers the zeros. */
static size_t mask_bits(size_t lambda) {
    return coefficient_bits(lambda) + fresh_bits(lambda) + SLOT_BITS + 2;
}

typedef enum { SAMPLE, ONE, ZERO, MASK } public_kind;

typedef struct {
    witlock_secret *secret;
    public_kind kind;
    size_t index;
} public_value;

static void public_numerators(void *context, mpz_t *out, wl_slots slots) {
    const public_value *value = context;
    witlock_secret *secret = value->secret;
    const wl_params *params = &secret->key.params;
    for (size_t i = 0, slot = slots.first; i < slots.count; i++, slot++) {
        mpz_t g;
        wl_key_plain_modulus(&secret->key, g, slot);
        mpz_set_ui(out[i], value->kind == ONE);
        if (value->kind == SAMPLE)
            wl_random_nonzero(&secret->key.seed, out[i], g,
                              (wl_draw){WL_DRAW_SAMPLE, value->index, slot});
        /* The masks' noise is a matrix with a dominant diagonal, and the zeros' spans a cell of it.
         */
        if (value->kind == MASK && value->index == slot) {
            mpz_mul_ui(out[i], g, params->slot_count);
            mpz_mul_2exp(out[i], out[i], params->noise_bits);
        }
    }
    size_t bits =
        params->noise_bits + (value->kind == ZERO ? wl_bit_length(params->slot_count) : 0);
    wl_add_noise(&secret->key, out, bits, secret->next_row, slots, secret->spare);
}

static mpz_t *publish(witlock_secret *secret, mpz_t *numbers, size_t count, public_kind kind) {
    public_value value = {secret, kind, 0};
    for (; value.index < count; value.index++)
        wl_secret_encode(
            secret, numbers[value.index],
            &(wl_recipe){WL_WEIGHT_PLAIN, {NULL, kind != SAMPLE}, public_numerators, &value, NULL});
    return numbers;
}

bool wl_symmetric_generate(witlock_scheme **out, witlock_secret **secret, unsigned lambda,
                           unsigned kappa, size_t slots, const unsigned char *seed,
                           wl_error *error) {
    *out = NULL;
    *secret = NULL;
    if (kappa < 1 || kappa > MAX_DEGREE)
        return wl_fail(error, WITLOCK_BAD_INPUT, "kappa must be from 1 to %d", MAX_DEGREE);
    /* One sample, times kappa re-randomised encodings. */
    wl_params params;
    if (!wl_params_for_numerator(
            &params, WL_MODEL_CLT13, lambda, kappa,
            sample_bits(lambda) + kappa * (mask_bits(lambda) + 1) + SUM_ROOM_BITS, slots, error))
        return false;
    /* Enough for the leftover hash lemma to make subset sums nearly uniform. */
    size_t n = wl_min(params.slot_count, (size_t)1 << SLOT_BITS);
    size_t samples = n * params.plain_bits + 2 * params.lambda;
    size_t zeros = n * (params.noise_bits + wl_bit_length(2 * n)) + 2 * params.lambda;
    double bytes = 8 * (double)(samples + zeros + 2 * n) * (double)wl_params_row_limbs(&params);
    if (n < params.slot_count || bytes > MAX_BYTES)
        return wl_fail(error, WITLOCK_BAD_INPUT,
                       "with %zu slots, the public parameters would be past %s", params.slot_count,
                       wl_bytes_label(MAX_BYTES).text);
    if (!wl_graded_generate(out, secret, &params, &kappa, 1, n, samples + zeros + n + 1, seed,
                            error))
        return false;
    witlock_scheme *scheme = *out;
    scheme->sample_count = samples;
    scheme->zero_count = zeros;
    scheme->samples = publish(*secret, scheme->zero_tests + n, samples, SAMPLE);
    scheme->zeros = publish(*secret, scheme->samples + samples, zeros, ZERO);
    scheme->masks = publish(*secret, scheme->zeros + zeros, n, MASK);
    scheme->one = *publish(*secret, scheme->masks + n, 1, ONE);
    return true;
}

witlock_status witlock_symmetric_generate(witlock_scheme **scheme, unsigned lambda, unsigned kappa,
                                          size_t slots, const unsigned char *seed,
                                          witlock_error *error) {
    wl_error cause;
    witlock_secret *secret;
    bool ok = wl_symmetric_generate(scheme, &secret, lambda, kappa, slots, seed, &cause);
    witlock_secret_free(secret);
    if (!ok) {
        witlock_scheme_free(*scheme);
        *scheme = NULL;
    }
    return wl_status_of(ok, &cause, error);
}

static bool is_symmetric(const witlock_scheme *scheme, wl_error *error) {
    return scheme->one ||
           wl_fail(error, WITLOCK_BAD_INPUT, "only the symmetric form has public encoding");
}

static void add_subset(mpz_ptr sum, mpz_t *numbers, size_t count, const wl_seed *seed,
                       wl_draw draw) {
    mpz_t subset;
    mpz_init(subset);
    wl_random_bits(seed, subset, count, draw);
    for (size_t i = 0; i < count; i++)
        if (mpz_tstbit(subset, i))
            mpz_add(sum, sum, numbers[i]);
    wl_mpz_wipe(subset, NULL);
}

witlock_status witlock_symmetric_sample(const witlock_scheme *scheme, witlock_encoding **out,
                                        const unsigned char *seed, witlock_error *error) {
    wl_error cause;
    wl_seed coins;
    bool ok = is_symmetric(scheme, &cause) && wl_seed_or_fresh(&coins, seed, &cause);
    witlock_encoding *sample = ok ? wl_encoding_new(scheme, &cause) : NULL;
    if (sample) {
        add_subset(sample->value, scheme->samples, scheme->sample_count, &coins,
                   (wl_draw){WL_DRAW_SAMPLE, 0, 0});
        mpz_mod(sample->value, sample->value, scheme->x0.value);
        sample->noise =
            (double)fresh_bits(scheme->params.lambda) + log2((double)scheme->sample_count);
    }
    wl_wipe(&coins, sizeof coins);
    return wl_encoding_deliver(out, sample, true, &cause, error);
}

/* Returns the noise that this adds. */
static double raise_by(const witlock_scheme *scheme, mpz_ptr value, unsigned levels) {
    for (unsigned i = 0; i < levels; i++)
        wl_scheme_multiply(scheme, value, value, scheme->one);
    return (double)(levels * fresh_bits(scheme->params.lambda));
}

witlock_status witlock_symmetric_encode(const witlock_scheme *scheme, witlock_encoding **out,
                                        const witlock_encoding *in, unsigned level,
                                        witlock_error *error) {
    wl_error cause;
    witlock_encoding *result =
        is_symmetric(scheme, &cause) ? wl_encoding_copy(scheme, in, &cause) : NULL;
    bool ok = result && ((level >= in->level[0] && level <= scheme->top[0]) ||
                         wl_fail(&cause, WITLOCK_BAD_INPUT, "the level must be from %u to %u",
                                 in->level[0], scheme->top[0]));
    if (ok) {
        result->noise += raise_by(scheme, result->value, level - in->level[0]);
        result->level[0] = level;
    }
    return wl_encoding_deliver(out, result, ok, &cause, error);
}

static void add_mask(const witlock_scheme *scheme, witlock_encoding *a, const wl_seed *coins) {
    size_t lambda = scheme->params.lambda;
    mpz_t mask, coefficient;
    mpz_inits(mask, coefficient, NULL);
    add_subset(mask, scheme->zeros, scheme->zero_count, coins, (wl_draw){WL_DRAW_NOISE, 0, 0});
    for (size_t i = 0; i < scheme->params.slot_count; i++) {
        wl_random_bits(coins, coefficient, coefficient_bits(lambda),
                       (wl_draw){WL_DRAW_NOISE, 1, i});
        mpz_addmul(mask, coefficient, scheme->masks[i]);
    }
    mpz_mod(mask, mask, scheme->x0.value);
    a->noise =
        wl_noise_sum(a->noise, (double)mask_bits(lambda) + raise_by(scheme, mask, a->level[0] - 1));
    mpz_add(a->value, a->value, mask);
    mpz_mod(a->value, a->value, scheme->x0.value);
    wl_mpz_wipe(mask, coefficient, NULL);
}

witlock_status witlock_symmetric_rerandomize(const witlock_scheme *scheme, witlock_encoding **out,
                                             const witlock_encoding *in, const unsigned char *seed,
                                             witlock_error *error) {
    wl_error cause;
    wl_seed coins;
    witlock_encoding *result =
        is_symmetric(scheme, &cause) ? wl_encoding_copy(scheme, in, &cause) : NULL;
    bool ok =
        result && wl_seed_or_fresh(&coins, seed, &cause) &&
        (in->level[0] > 0 || wl_fail(&cause, WITLOCK_BAD_INPUT, "level 0 cannot be re-randomised"));
    if (ok)
        add_mask(scheme, result, &coins);
    wl_wipe(&coins, sizeof coins);
    return wl_encoding_deliver(out, result, ok, &cause, error);
}
