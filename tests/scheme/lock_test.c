/* The rows of the bits scheme, judged with plain GMP. */
#include "clt/levels.h"
#include "scheme/design.h"
#include "scheme/maker.h"
#include "support/support.h"

typedef struct {
    wl_instance instance;
    wl_lock lock;
    wl_row_maker maker;
    mpz_t *rows;
} rig;

static void rig_init(rig *r, const char *puzzle, size_t lambda, const uint8_t *message, size_t size,
                     size_t slots) {
    wl_seed seed = some_seed();
    wl_header header;
    wl_kernel kernel;
    r->instance = (wl_instance){.puzzle = puzzle_of(puzzle)};
    must(wl_kernel_select(&kernel, &cause));
    must(wl_design(&header, &r->instance,
                   &(wl_settings){WL_SCHEME_BITS, WL_MODEL_CLT13, lambda, size, false}, &cause));
    header.params.slot_count = slots;
    header.row_limbs = wl_params_row_limbs(&header.params);
    must(wl_lock_init(&r->lock, kernel, &header, &r->instance, message, &seed, &cause));
    must(wl_key_generate(&r->lock.key, 1, &cause));
    wl_lock_derive_targets(&r->lock, 0, slots);
    must(wl_lock_keep_units(&r->lock, 1, &cause) && wl_row_maker_init(&r->maker, &r->lock, &cause));
    r->rows = wl_integers_new(wl_row_count(&header), &cause);
    wl_limb *values = wl_alloc(wl_values_limbs(&r->lock.key), sizeof *values, &cause);
    for (size_t row = 0; row < wl_row_count(&header); row++) {
        mpz_t view;
        must(wl_make_rows(&r->maker, values, &row, 1));
        mpz_set(r->rows[row], wl_view(view, values, header.row_limbs));
    }
    wl_free(values);
}

static void rig_clear(rig *r) {
    wl_integers_free(r->rows, wl_row_count(&r->lock.header));
    wl_row_maker_clear(&r->maker);
    wl_lock_clear(&r->lock);
    wl_instance_clear(&r->instance);
}

static mpz_srcptr row_of(const rig *r, wl_part part, size_t index) {
    return r->rows[wl_part_start(&r->lock.header, part) + index];
}

/* Destroys `value`. */
static bool is_zero(const rig *r, mpz_ptr value) {
    mpz_srcptr x0 = row_of(r, WL_PART_X0, 0);
    mpz_mul(value, value, row_of(r, WL_PART_PZT, 0));
    mpz_mod(value, value, x0);
    if (mpz_sizeinbase(value, 2) + 1 >= mpz_sizeinbase(x0, 2))
        mpz_sub(value, x0, value);
    mpz_mul_2exp(value, value, r->lock.header.params.margin_bits);
    return mpz_cmp(value, x0) < 0;
}

/* Its covers have from one set to twelve. */
static const char UNEVEN[] = "12\n15\n0 1 2 3 4 5 6 7 8 9 10 11\n0\n1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n"
                             "11\n0 1 2 3 4\n5 6 7 8 9 10 11\n";

static size_t bits_read(const rig *r, size_t first_set, size_t set_count) {
    mpz_t product, value;
    mpz_init_set_ui(product, 1);
    mpz_init(value);
    for (size_t set = first_set; set < first_set + set_count; set++)
        mpz_mul(product, product, row_of(r, WL_PART_SETS, set));
    size_t right = 0;
    for (size_t j = 0; j < 8 * r->lock.header.message_bytes; j++) {
        mpz_set(value, row_of(r, WL_PART_BITS, j));
        mpz_submul(value, product, row_of(r, WL_PART_SELECTORS, j));
        right += is_zero(r, value) == wl_message_bit(r->lock.message, j);
    }
    mpz_clears(product, value, NULL);
    return right;
}

static void the_smallest_and_the_largest_cover_both_open(void **state) {
    static const uint8_t message[] = {0xFF, 0x00, 0xA5, 0x3C};
    rig r;
    rig_init(&r, UNEVEN, 24, message, sizeof message, 13);
    assert_int_equal(r.lock.header.params.degree, 13);
    assert_int_equal(bits_read(&r, 0, 1), 32);
    assert_int_equal(bits_read(&r, 1, 12), 32);
    assert_int_equal(bits_read(&r, 13, 2), 32);
    /* What is no cover reads only the zeros rightly. */
    assert_int_equal(bits_read(&r, 1, 11), 16);
    rig_clear(&r);
}

static void no_difference_of_two_bits_is_zero(void **state) {
    static const uint8_t message[] = {0xFF, 0xFF, 0xFF, 0x00, 0x00, 0x5A, 0xFF, 0xFF};
    rig r;
    mpz_t difference;
    mpz_init(difference);
    rig_init(&r, UNEVEN, 24, message, sizeof message, 13);
    for (size_t i = 0; i < 8 * sizeof message; i++)
        for (size_t j = 0; j < i; j++) {
            mpz_sub(difference, row_of(&r, WL_PART_BITS, i), row_of(&r, WL_PART_BITS, j));
            assert_false(is_zero(&r, difference));
        }
    mpz_clear(difference);
    rig_clear(&r);
}

static void numerator_of(rig *r, mpz_ptr out, wl_part part, size_t index) {
    mpz_t *room = r->maker.encoder.integers;
    wl_row_numerators(&r->maker.definer, room, wl_part_start(&r->lock.header, part) + index,
                      (wl_slots){0, 1});
    mpz_set(out, room[0]);
}

static void the_bits_are_flooded(void **state) {
    rig r;
    mpz_t numerator;
    mpz_init(numerator);
    rig_init(&r, UNEVEN, 24, (const uint8_t *)"\xF0", 1, 13);
    for (size_t j = 0; j < 8; j++) {
        numerator_of(&r, numerator, WL_PART_BITS, j);
        assert_in_range(mpz_sizeinbase(numerator, 2), 13 * 48 - 24, 13 * 48);
    }
    mpz_clear(numerator);
    rig_clear(&r);
}

/* A large puzzle at a low lambda has one slot. A 0 that encoded a uniform value would then read as
 * 1 once in 2^alpha, when that value is A b. */
static void a_zero_reads_rightly_where_a_uniform_value_would_not(void **state) {
    static const uint8_t zeros[WL_BITS_MAX_BYTES] = {0};
    mpz_t uniform, blinded, view, g;
    mpz_inits(uniform, blinded, NULL);
    wl_params large;
    must(wl_params_for_lock(&large, WL_MODEL_CLT13, 16, 40000, false, &cause));
    assert_int_equal(large.slot_count, 1);
    size_t collisions = 0;
    while (!collisions) {
        rig r;
        rig_init(&r, "1\n1\n0\n", 16, zeros, sizeof zeros, 1);
        wl_key_plain_modulus(&r.lock.key, g, 0);
        for (size_t j = 0; j < 8 * sizeof zeros; j++) {
            numerator_of(&r, blinded, WL_PART_SELECTORS, j);
            mpz_mul(blinded, blinded, wl_view(view, r.lock.targets, 1));
            wl_random_nonzero(&r.lock.key.seed, uniform, g, (wl_draw){WL_DRAW_DECOY, j, 0});
            collisions += mpz_congruent_p(uniform, blinded, g) != 0;
        }
        assert_int_equal(bits_read(&r, 0, 1), 8 * sizeof zeros);
        rig_clear(&r);
    }
    mpz_clears(uniform, blinded, NULL);
}

RUN_TESTS(TEST(the_smallest_and_the_largest_cover_both_open),
          TEST(no_difference_of_two_bits_is_zero), TEST(the_bits_are_flooded),
          TEST(a_zero_reads_rightly_where_a_uniform_value_would_not))
