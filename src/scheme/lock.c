#include "scheme/lock.h"

void wl_job_key(wl_seed *key, const wl_seed *seed, const wl_header *header,
                const wl_digest *header_digest, const wl_digest *message) {
    wl_hash hash;
    wl_hash_init(&hash, "witlock job key");
    wl_hash_bytes(&hash, seed, sizeof *seed);
    wl_hash_bytes(&hash, header_digest, sizeof *header_digest);
    if (header->scheme == WL_SCHEME_BITS)
        wl_hash_bytes(&hash, message, sizeof *message);
    wl_hash_final(&hash, key->bytes);
}

bool wl_lock_init(wl_lock *lock, wl_kernel kernel, const wl_header *header,
                  const wl_instance *instance, const uint8_t *message, const wl_seed *job_key,
                  wl_error *error) {
    const wl_cover *cover = &instance->puzzle.cover;
    *lock = (wl_lock){.header = *header, .instance = instance, .message = message};
    lock->selector = (uint32_t)cover->universe;
    lock->target_limbs = header->params.slot_count * wl_limbs_for(header->params.plain_bits);
    wl_level top = {NULL, cover->universe + (header->scheme == WL_SCHEME_BITS)};
    if (!wl_key_init(&lock->key, kernel, &header->params, job_key, top, error))
        return false;
    lock->targets = wl_alloc(lock->target_limbs, sizeof(wl_limb), error);
    return lock->targets != NULL;
}

void wl_lock_clear(wl_lock *lock) {
    if (lock->instance)
        wl_key_clear(&lock->key);
    wl_lock_drop_units(lock);
    wl_free(lock->targets);
    *lock = (wl_lock){0};
}

bool wl_lock_keep_units(wl_lock *lock, unsigned threads, wl_error *error) {
    const wl_params *params = &lock->header.params;
    size_t selector_bits = params->selector_noise_bits + params->plain_bits;
    return wl_part_size(&lock->header, WL_PART_BITS) == 0 ||
           (wl_unit_init(&lock->selector_unit, &lock->key, WL_WEIGHT_PLAIN,
                         (wl_level){&lock->selector, 1}, selector_bits, threads, error) &&
            wl_unit_init(&lock->bit_unit, &lock->key, WL_WEIGHT_TOP, (wl_level){0},
                         wl_params_product_bits(params), threads, error));
}

void wl_lock_drop_units(wl_lock *lock) {
    wl_unit_clear(&lock->selector_unit);
    wl_unit_clear(&lock->bit_unit);
}

static void draw_plain(const wl_lock *lock, mpz_ptr out, wl_purpose purpose, size_t row,
                       size_t slot) {
    mpz_t g;
    wl_random_nonzero(&lock->key.seed, out, wl_key_plain_modulus(&lock->key, g, slot),
                      (wl_draw){purpose, row, slot});
}

/* The product of the a_e of `level`, modulo g. */
static void element_product(const wl_lock *lock, mpz_ptr out, wl_level level, size_t slot,
                            mpz_ptr spare) {
    mpz_t g;
    wl_key_plain_modulus(&lock->key, g, slot);
    mpz_set_ui(out, 1);
    for (size_t i = 0; i < level.count; i++) {
        draw_plain(lock, spare, WL_DRAW_ELEMENT, wl_level_at(level, i), slot);
        wl_slot_multiply_lazily(out, spare, g);
    }
    mpz_mod(out, out, g);
}

static wl_level universe_of(const wl_lock *lock) {
    return (wl_level){NULL, lock->instance->puzzle.cover.universe};
}

void wl_lock_derive_target(wl_lock *lock, size_t slot) {
    size_t limbs = wl_limbs_for(lock->header.params.plain_bits);
    mpz_t target, spare;
    mpz_inits(target, spare, NULL);
    element_product(lock, target, universe_of(lock), slot, spare);
    wl_limbs_set(lock->targets + slot * limbs, limbs, target);
    wl_mpz_wipe(target, spare, NULL);
}

static mpz_srcptr target_of(const wl_lock *lock, mpz_ptr view, size_t slot) {
    size_t limbs = wl_limbs_for(lock->header.params.plain_bits);
    return wl_view(view, lock->targets + slot * limbs, limbs);
}

bool wl_row_maker_init(wl_row_maker *maker, const wl_lock *lock, wl_error *error) {
    *maker = (wl_row_maker){.lock = lock};
    mpz_init2(maker->spare, lock->header.params.modulus_bits + 1024);
    return wl_encoder_init(&maker->encoder, &lock->key, error);
}

void wl_row_maker_clear(wl_row_maker *maker) {
    if (maker->lock)
        wl_mpz_wipe(maker->spare, NULL);
    wl_encoder_clear(&maker->encoder);
    maker->lock = NULL;
}

static wl_level level_of_set(const wl_row_maker *maker) {
    wl_set set = wl_cover_set(&maker->lock->instance->merged.rows, maker->index);
    return (wl_level){set.elements, set.size};
}

static void add_noise(wl_row_maker *maker, mpz_ptr value, size_t bits, size_t slot) {
    wl_add_noise(&maker->lock->key, value, bits, maker->row, slot, maker->spare);
}

static void zero_test_numerator(void *context, mpz_ptr out, size_t slot) {
    const wl_row_maker *maker = context;
    wl_zero_test_multiplier(&maker->lock->key, out, 0, slot);
}

static void set_numerator(void *context, mpz_ptr out, size_t slot) {
    wl_row_maker *maker = context;
    element_product(maker->lock, out, level_of_set(maker), slot, maker->spare);
    add_noise(maker, out, maker->lock->header.params.noise_bits, slot);
}

static void selector_numerator(void *context, mpz_ptr out, size_t slot) {
    wl_row_maker *maker = context;
    draw_plain(maker->lock, out, WL_DRAW_SELECTOR, maker->index, slot);
    add_noise(maker, out, maker->lock->header.params.selector_noise_bits, slot);
}

static void bit_numerator(void *context, mpz_ptr out, size_t slot) {
    wl_row_maker *maker = context;
    const wl_lock *lock = maker->lock;
    const wl_params *params = &lock->header.params;
    mpz_t view;
    draw_plain(lock, out, WL_DRAW_SELECTOR, maker->index, slot);
    mpz_mul(out, out, target_of(lock, view, slot));
    /* A 0 is any value but A b. A uniform one would read as 1 once in 2^alpha, given one slot. */
    draw_plain(lock, maker->spare, WL_DRAW_DECOY, maker->index, slot);
    mpz_addmul_ui(out, maker->spare, !wl_message_bit(lock->message, maker->index));
    mpz_mod(out, out, wl_key_plain_modulus(&lock->key, view, slot));
    /* Flooded, since small noise at the top level would show through pzt. */
    add_noise(maker, out, wl_params_product_bits(params) - params->plain_bits, slot);
}

wl_recipe wl_row_recipe(wl_row_maker *maker, size_t row) {
    maker->row = row;
    switch (wl_part_of(&maker->lock->header, &maker->index, row)) {
    case WL_PART_SETS:
        return (wl_recipe){WL_WEIGHT_PLAIN, level_of_set(maker), set_numerator, maker, NULL};
    case WL_PART_SELECTORS:
        return (wl_recipe){WL_WEIGHT_PLAIN,
                           {&maker->lock->selector, 1},
                           selector_numerator,
                           maker,
                           &maker->lock->selector_unit};
    case WL_PART_BITS:
        return (wl_recipe){WL_WEIGHT_TOP, {0}, bit_numerator, maker, &maker->lock->bit_unit};
    default:
        return (wl_recipe){WL_WEIGHT_ZERO_TEST, {0}, zero_test_numerator, maker, NULL};
    }
}

static void target_numerator(void *context, mpz_ptr out, size_t slot) {
    const wl_row_maker *maker = context;
    mpz_t view;
    mpz_set(out, target_of(maker->lock, view, slot));
}

wl_recipe wl_target_recipe(wl_row_maker *maker) {
    return (wl_recipe){WL_WEIGHT_TOP, {0}, target_numerator, maker, NULL};
}

/* A fresh numerator is below 2^rho g, so K of them multiply to less than 2^(K (rho + alpha) -
 * alpha) g. All slots take that bound with one sign, so that their terms add up in the zero test.
 */
static void stand_in_numerator(void *context, mpz_ptr out, size_t slot) {
    wl_row_maker *maker = context;
    const wl_lock *lock = maker->lock;
    const wl_params *params = &lock->header.params;
    mpz_t g;
    element_product(lock, out, universe_of(lock), slot, maker->spare);
    size_t bound = lock->instance->merged.bound;
    if (bound) {
        mpz_mul_2exp(maker->spare, wl_key_plain_modulus(&lock->key, g, slot),
                     bound * wl_params_set_bits(params) - params->plain_bits);
        mpz_add(out, out, maker->spare);
    }
}

wl_recipe wl_stand_in_recipe(wl_row_maker *maker) {
    return (wl_recipe){WL_WEIGHT_PLAIN, universe_of(maker->lock), stand_in_numerator, maker, NULL};
}

bool wl_row_make(wl_row_maker *maker, wl_limb *values, size_t row) {
    if (row == WL_PART_X0) {
        wl_limbs_set(values, maker->lock->key.row_limbs, maker->lock->key.x0.value);
        return true;
    }
    wl_recipe recipe = wl_row_recipe(maker, row);
    return wl_encode(&maker->encoder, values, &recipe);
}
