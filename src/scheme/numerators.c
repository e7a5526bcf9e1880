#include "scheme/numerators.h"

bool wl_definer_init(wl_definer *d, const wl_lock *lock, wl_error *error) {
    /* The noise of d_j is the longest. It fits a slot, unless the parameters are at fault. */
    size_t noise_limbs = wl_limbs_for(wl_params_product_bits(&lock->header.params));
    *d = (wl_definer){.lock = lock,
                      .noise = wl_alloc(WL_SLOT_BATCH * noise_limbs, sizeof(wl_limb), error),
                      .recent = {.capacity = wl_lock_recent_sets(lock)}};
    d->values = wl_alloc(d->recent.capacity + 2, sizeof *d->values, error);
    return d->noise && d->values;
}

void wl_definer_clear(wl_definer *d) {
    wl_free(d->noise);
    wl_free(d->values);
    *d = (wl_definer){0};
}

/* Two spare batches of plaintexts follow the recent ones. */
static wl_plains *spare(const wl_definer *d, size_t index) {
    return d->values + d->recent.capacity + index;
}

static mpz_srcptr plain_at(const wl_definer *d, mpz_ptr view, const wl_limb *plains, size_t index) {
    size_t limbs = wl_limbs_for(d->lock->header.params.plain_bits);
    return wl_view(view, plains + index * limbs, limbs);
}

static void set_from(const wl_definer *d, mpz_t *out, const wl_limb *plains, size_t count) {
    mpz_t view;
    for (size_t i = 0; i < count; i++)
        mpz_set(out[i], plain_at(d, view, plains, i));
}

/* The product of the a_e of one of the puzzle's sets. */
static const wl_plains *value_of_set(wl_definer *d, uint32_t index, wl_slots slots) {
    if (slots.first != d->cached.first || slots.count != d->cached.count)
        d->recent.taken = 0;
    d->cached = slots;
    bool fresh;
    wl_plains *value = d->values + wl_recent_find(&d->recent, &fresh, index);
    if (fresh)
        wl_lock_element_product(d->lock, value, wl_lock_set_level(d->lock, index), slots);
    return value;
}

static void set_values(wl_definer *d, mpz_t *out, size_t index, wl_slots slots) {
    wl_set members = wl_cover_set(&d->lock->keyed.members, index);
    wl_plains *product = spare(d, 0);
    *product = *value_of_set(d, members.elements[0], slots);
    for (size_t i = 1; i < members.size; i++)
        wl_multiply_plains(&d->lock->key, product,
                           value_of_set(d, members.elements[i], slots)->limbs, slots);
    set_from(d, out, product->limbs, slots.count);
}

static void selector_values(wl_definer *d, mpz_t *out, size_t index, wl_slots slots) {
    wl_draw_plains(&d->lock->key, spare(d, 0), WL_DRAW_SELECTOR, index, slots);
    set_from(d, out, spare(d, 0)->limbs, slots.count);
}

/* A 1 is A b, and a 0 is any other value. A uniform one would read as 1 once in 2^alpha, given one
 * slot. */
static void bit_values(wl_definer *d, mpz_t *out, size_t index, wl_slots slots) {
    const wl_lock *lock = d->lock;
    wl_plains *blinded = spare(d, 0), *decoy = spare(d, 1);
    wl_draw_plains(&lock->key, blinded, WL_DRAW_SELECTOR, index, slots);
    wl_draw_plains(&lock->key, decoy, WL_DRAW_DECOY, index, slots);
    wl_multiply_plains(&lock->key, blinded, wl_lock_targets(lock, slots.first), slots);
    set_from(d, out, blinded->limbs, slots.count);
    mpz_t view;
    for (size_t i = 0; i < slots.count; i++) {
        mpz_addmul_ui(out[i], plain_at(d, view, decoy->limbs, i),
                      !wl_message_bit(lock->message, index));
        if (mpz_cmp(out[i], wl_key_plain_modulus(&lock->key, view, slots.first + i)) >= 0)
            mpz_sub(out[i], out[i], view);
    }
}

void wl_row_numerators(wl_definer *d, mpz_t *out, size_t row, wl_slots slots) {
    const wl_params *params = &d->lock->header.params;
    size_t index, noise_bits;
    switch (wl_part_of(&d->lock->header, &index, row)) {
    case WL_PART_SETS:
        set_values(d, out, index, slots);
        noise_bits = params->noise_bits;
        break;
    case WL_PART_SELECTORS:
        selector_values(d, out, index, slots);
        noise_bits = params->selector_noise_bits;
        break;
    case WL_PART_BITS:
        bit_values(d, out, index, slots);
        /* Flooded, since small noise at the top level would show through pzt. */
        noise_bits = wl_params_product_bits(params) - params->plain_bits;
        break;
    default:
        wl_zero_test_multipliers(&d->lock->key, out, 0, slots);
        return;
    }
    wl_add_noise(&d->lock->key, out, noise_bits, row, slots, d->noise);
    for (size_t i = 0; i < slots.count; i++)
        assert(mpz_sizeinbase(out[i], 2) <= noise_bits + params->plain_bits);
}

static void of_present_row(void *context, mpz_t *out, wl_slots slots) {
    wl_definer *d = context;
    wl_row_numerators(d, out, d->row, slots);
}

wl_recipe wl_row_recipe(wl_definer *d, size_t row) {
    const wl_lock *lock = d->lock;
    size_t index;
    wl_part part = wl_part_of(&lock->header, &index, row);
    wl_recipe recipe = {WL_WEIGHT_PLAIN, {0}, of_present_row, d, NULL};
    d->row = row;
    if (part == WL_PART_SELECTORS) {
        recipe.level = (wl_level){&lock->selector, 1};
        recipe.unit = &lock->selector_unit;
    } else {
        recipe.weight = part == WL_PART_BITS ? WL_WEIGHT_TOP : WL_WEIGHT_ZERO_TEST;
        recipe.unit = part == WL_PART_BITS ? &lock->bit_unit : NULL;
    }
    return recipe;
}

static void of_target(void *context, mpz_t *out, wl_slots slots) {
    const wl_definer *d = context;
    set_from(d, out, wl_lock_targets(d->lock, slots.first), slots.count);
}

wl_recipe wl_target_recipe(wl_definer *d) {
    return (wl_recipe){WL_WEIGHT_TOP, {0}, of_target, d, NULL};
}

/* A set's numerator is below 2^rho g, so K of them multiply to less than 2^(K B - alpha) g. All
 * slots take that bound with one sign, so that their terms add up in the zero test. */
static void of_stand_in(void *context, mpz_t *out, wl_slots slots) {
    const wl_definer *d = context;
    const wl_lock *lock = d->lock;
    const wl_params *params = &lock->header.params;
    size_t bound = lock->instance->merged.bound;
    wl_lock_element_product(lock, spare(d, 0), wl_lock_universe(lock), slots);
    mpz_t view;
    for (size_t i = 0; i < slots.count; i++) {
        mpz_set_ui(out[i], 0);
        if (bound)
            mpz_mul_2exp(out[i], wl_key_plain_modulus(&lock->key, view, slots.first + i),
                         bound * wl_params_set_bits(params) - params->plain_bits);
        mpz_add(out[i], out[i], plain_at(d, view, spare(d, 0)->limbs, i));
    }
}

wl_recipe wl_stand_in_recipe(wl_definer *d) {
    return (wl_recipe){WL_WEIGHT_PLAIN, wl_lock_universe(d->lock), of_stand_in, d, NULL};
}
