/* Encodings and the zero test against their definitions, in GMP. */
#include "clt/encoder.h"
#include "clt/levels.h"
#include "clt/zero_test.h"
#include "support/support.h"

enum { TOP = 5 };

typedef struct {
    wl_key key;
    wl_encoder encoder;
    wl_limb *values;
    mpz_t *numerators;
    wl_unit unit;
} rig;

static void rig_init(rig *r, wl_kernel kernel, size_t lambda, size_t degree, size_t slots) {
    wl_params params;
    wl_seed seed = some_seed();
    r->unit = (wl_unit){0};
    must(wl_params_for_lock(&params, WL_MODEL_CLT13, lambda, degree, false, &cause));
    params.slot_count = slots;
    must(wl_key_init(&r->key, kernel, &params, &seed, (wl_level){NULL, TOP}, &cause));
    must(wl_key_generate(&r->key, 2, &cause) && wl_tree_keep(&r->key.tree, SIZE_MAX, 2, &cause));
    must(wl_encoder_init(&r->encoder, &r->key, 0, &cause));
    r->values = wl_alloc(wl_values_limbs(&r->key), sizeof *r->values, &cause);
    r->numerators = wl_integers_new(slots, &cause);
}

static void rig_clear(rig *r) {
    wl_integers_free(r->numerators, r->key.params.slot_count);
    wl_free(r->values);
    wl_encoder_clear(&r->encoder);
    wl_key_clear(&r->key);
}

static void stored(void *context, mpz_t *out, wl_slots slots) {
    for (size_t i = 0; i < slots.count; i++)
        mpz_set(out[i], ((rig *)context)->numerators[slots.first + i]);
}

static void encode(rig *r, mpz_ptr out, wl_weight weight, wl_level level) {
    mpz_t view;
    must(wl_encode(&r->encoder, r->values, &(wl_recipe){weight, level, stored, r, &r->unit}));
    mpz_set(out, wl_view(view, r->values, r->key.row_limbs));
    assert_true(mpz_cmp(out, r->key.x0.value) < 0);
}

static void check_residues(const rig *r, mpz_srcptr encoding, wl_level level) {
    const wl_slot_shape *shape = &r->key.shape;
    wl_limb *factors = wl_alloc(shape->prime_count * shape->factor_limbs, sizeof *factors, &cause);
    mpz_t expected, view;
    mpz_init(expected);
    for (size_t prime = 0; prime < r->key.prime_total; prime++) {
        size_t slot = prime / shape->prime_count, index = prime % shape->prime_count;
        mpz_set(expected, r->numerators[slot]);
        for (size_t i = 0; i < level.count; i++) {
            wl_draw_factors(&r->key, factors, wl_level_at(level, i), (wl_slots){slot, 1});
            mpz_mul(expected, expected,
                    wl_view(view, factors + index * shape->factor_limbs, shape->factor_limbs));
        }
        assert_true(mpz_congruent_p(encoding, expected, wl_key_prime(&r->key, view, slot, index)));
    }
    mpz_clear(expected);
    wl_free(factors);
}

static const struct {
    size_t lambda, degree, slots;
} SIZES[] = {{16, 1, 1},  {20, 7, 41},  {20, 58, 6},   {60, 58, 3},
             {80, 9, 17}, {128, 11, 2}, {16, 1100, 1}, {16, 1600, 1}};

/* The last two sizes lie on either side of the longest slot that lanes take. Their moduli are many
 * bits longer than eta, which leaves no numerator too noisy for the zero test. */
enum { SIZES_OF_ANY_NOISE = WL_COUNT(SIZES) - 2 };

static void an_encoding_is_its_numerator_over_its_level(void **state) {
    static const uint32_t elements[] = {4, 1, 1, 0};
    mpz_t encoding;
    mpz_init(encoding);
    for_each_kernel(kernel) for (size_t i = 0; i < WL_COUNT(SIZES); i++) {
        rig r;
        rig_init(&r, kernel, SIZES[i].lambda, SIZES[i].degree, SIZES[i].slots);
        for (size_t round = 0; round < 12; round++) {
            size_t eta = r.key.params.modulus_bits,
                   bits = round < 2 ? round * (eta - 1) : below(eta);
            for (size_t slot = 0; slot < SIZES[i].slots; slot++) {
                mpz_rrandomb(r.numerators[slot], chance, bits);
                mpz_mul_si(r.numerators[slot], r.numerators[slot], below(2) ? 1 : -1);
            }
            wl_level level = {elements, round % 5};
            bool top = round % 6 == 5;
            wl_weight weight = top ? WL_WEIGHT_TOP : WL_WEIGHT_PLAIN;
            level.count *= !top;
            encode(&r, encoding, weight, level);
            check_residues(&r, encoding, top ? r.key.top : level);
            /* A unit that just fits, and one that is too short and so must be passed over. */
            for (size_t shorter = 0; bits > 1 && bits + 64 < eta && shorter < 2; shorter++) {
                must(wl_unit_init(&r.unit, &r.key, weight, level, bits - shorter, 2, &cause));
                encode(&r, encoding, weight, level);
                check_residues(&r, encoding, top ? r.key.top : level);
                wl_unit_clear(&r.unit);
            }
        }
        mpz_ui_pow_ui(r.numerators[0], 2, r.key.params.modulus_bits - 1 + 64 * below(4));
        assert_false(
            wl_encode(&r.encoder, r.values, &(wl_recipe){WL_WEIGHT_TOP, {0}, stored, &r, NULL}));
        rig_clear(&r);
    }
    mpz_clear(encoding);
}

static bool tests_zero(rig *r, mpz_srcptr pzt) {
    mpz_t omega, distance;
    mpz_inits(omega, distance, NULL);
    mpz_srcptr x0 = r->key.x0.value;
    encode(r, omega, WL_WEIGHT_TOP, (wl_level){0});
    mpz_mul(omega, omega, pzt);
    mpz_mod(omega, omega, x0);
    mpz_sub(distance, x0, omega);
    mpz_mul_2exp(distance, mpz_cmp(omega, distance) < 0 ? omega : distance,
                 r->key.params.margin_bits);
    bool zero = mpz_cmp(distance, x0) < 0;
    wl_reading reading =
        wl_reading_of(&r->key.x0, &r->encoder.multiplier, omega, r->key.params.margin_bits);
    assert_int_equal(wl_reading_is_zero(&reading), zero);
    mpz_clears(omega, distance, NULL);
    return zero;
}

static void set_noise(rig *r, size_t bits, long sign) {
    mpz_t g;
    for (size_t slot = 0; slot < r->key.params.slot_count; slot++) {
        mpz_ptr value = r->numerators[slot];
        mpz_ui_pow_ui(value, 2, bits);
        mpz_tdiv_q(value, value, wl_key_plain_modulus(&r->key, g, slot));
        mpz_mul(value, value, g);
        mpz_mul_si(value, value, sign);
    }
}

static void the_zero_test_is_right_at_the_noise_limit(void **state) {
    mpz_t pzt;
    mpz_init(pzt);
    for (size_t i = 0; i < SIZES_OF_ANY_NOISE; i++) {
        rig r;
        rig_init(&r, WL_KERNEL_GMP, SIZES[i].lambda, SIZES[i].degree, SIZES[i].slots);
        size_t limit = wl_params_numerator_bits(&r.key.params);
        wl_zero_test_multipliers(&r.key, r.numerators, 0, (wl_slots){0, SIZES[i].slots});
        encode(&r, pzt, WL_WEIGHT_ZERO_TEST, (wl_level){0});
        for (long sign = -1; sign <= 1; sign += 2) {
            set_noise(&r, limit, sign);
            assert_true(tests_zero(&r, pzt));
            mpz_ptr one_slot = r.numerators[below(SIZES[i].slots)];
            mpz_add_ui(one_slot, one_slot, 1);
            assert_false(tests_zero(&r, pzt));
            set_noise(&r, limit + SIZES[i].lambda + 40, sign);
            assert_false(tests_zero(&r, pzt));
        }
        rig_clear(&r);
    }
    mpz_clear(pzt);
}

static wl_digest cell_of(const wl_reading *reading, unsigned rounding) {
    wl_hash hash;
    wl_digest digest;
    wl_hash_init(&hash, "cell");
    wl_reading_hash(&hash, reading, rounding);
    wl_hash_final(&hash, digest.bytes);
    return digest;
}

/* Long runs of equal bits put many of these readings right on a boundary. */
static void the_rounding_keeps_close_readings_in_one_cell(void **state) {
    mpz_t value, offset;
    mpz_inits(value, offset, NULL);
    size_t split_otherwise = 0;
    for (int round = 0; round < 5000; round++) {
        wl_reading a = wl_reading_zero(80 + below(241)), b = a;
        mpz_rrandomb(value, chance, 64 * a.size + 5);
        mpz_rrandomb(offset, chance, 64 * a.size - a.margin_bits);
        wl_limbs_set(a.limbs, a.size, value);
        (round % 2 ? mpz_add : mpz_sub)(value, value, offset);
        wl_limbs_set(b.limbs, b.size, value);
        assert_true(wl_readings_agree(&a, &b));
        unsigned rounding = wl_reading_rounding(&a);
        wl_digest cells[] = {cell_of(&a, rounding), cell_of(&b, rounding), cell_of(&a, !rounding),
                             cell_of(&b, !rounding)};
        assert_true(wl_digest_equal(&cells[0], &cells[1]));
        split_otherwise += !wl_digest_equal(&cells[2], &cells[3]);
    }
    assert_true(split_otherwise > 100);
    mpz_clears(value, offset, NULL);
}

RUN_TESTS(TEST(an_encoding_is_its_numerator_over_its_level),
          TEST(the_zero_test_is_right_at_the_noise_limit),
          TEST(the_rounding_keeps_close_readings_in_one_cell))
