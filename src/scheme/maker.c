#include "scheme/maker.h"

#include "merge/families.h"

/* Register d, up to this, holds the weight over the z's of a row's first d sets. Those after it
 * hold the z's of the puzzle's recent sets. */
static size_t deepest_prefix(const wl_merged *merged) {
    return merged->group_count ? WL_FAMILY_SETS : 1;
}

static size_t register_count(const wl_merged *merged) {
    return deepest_prefix(merged) + 1 + (merged->group_count ? WL_RECENT_SETS : 1);
}

bool wl_row_maker_init(wl_row_maker *maker, const wl_lock *lock, wl_error *error) {
    *maker = (wl_row_maker){0};
    return wl_definer_init(&maker->definer, lock, error) &&
           wl_encoder_init(&maker->encoder, &lock->key, register_count(&lock->instance->merged),
                           error);
}

void wl_row_maker_clear(wl_row_maker *maker) {
    wl_definer_clear(&maker->definer);
    wl_encoder_clear(&maker->encoder);
}

size_t wl_row_maker_bytes(wl_kernel kernel, const wl_params *params, const wl_merged *merged) {
    return wl_encoder_bytes(kernel, params, register_count(merged));
}

static size_t common_prefix(wl_set a, wl_set b) {
    size_t length = 0;
    while (length < a.size && length < b.size && a.elements[length] == b.elements[length])
        length++;
    return length;
}

/* A group's rows are sorted by their sets, so each shares a prefix with the one before it. */
static bool make_sets_in(wl_row_maker *maker, wl_limb *values, const size_t *rows, size_t count,
                         wl_slots slots) {
    const wl_lock *lock = maker->definer.lock;
    const wl_merged *merged = &lock->instance->merged;
    wl_encoder *encoder = &maker->encoder;
    wl_registers *registers = &encoder->registers;
    wl_recent recent = {.capacity = wl_lock_recent_sets(lock)};
    wl_set before = {0};
    wl_encoder_start(encoder, WL_WEIGHT_PLAIN, slots, wl_params_set_bits(&lock->header.params));
    for (size_t i = 0; i < count; i++, values += wl_values_limbs(&lock->key)) {
        wl_set members = wl_cover_set(&lock->keyed.members,
                                      rows[i] - wl_part_start(&lock->header, WL_PART_SETS));
        for (size_t depth = common_prefix(before, members); depth < members.size; depth++) {
            bool fresh;
            size_t level = deepest_prefix(merged) + 1 +
                           wl_recent_find(&recent, &fresh, members.elements[depth]);
            if (fresh)
                wl_encoder_load(encoder, level, wl_lock_set_level(lock, members.elements[depth]));
            registers->ops->multiply(registers, depth + 1, depth, level);
        }
        wl_row_numerators(&maker->definer, encoder->integers, rows[i], slots);
        if (!wl_encoder_take(encoder, slots.count) ||
            encoder->numerators.bits > registers->numerator_bits)
            return false;
        registers->ops->finish(registers, values + slots.first * lock->key.shape.value_limbs,
                               members.size, &encoder->numerators);
        before = members;
    }
    return true;
}

bool wl_make_slots(wl_row_maker *maker, wl_limb *values, const size_t *rows, size_t count) {
    const wl_lock *lock = maker->definer.lock;
    size_t slot_count = lock->header.params.slot_count, index;
    bool ok = true;
    for (size_t at = 0, end = 0; ok && at < count; at = end) {
        wl_limb *out = values + at * wl_values_limbs(&lock->key);
        while (end < count && wl_part_of(&lock->header, &index, rows[end]) == WL_PART_SETS)
            end++;
        for (size_t first = 0; ok && end > at && first < slot_count; first += WL_SLOT_BATCH)
            ok = make_sets_in(maker, out, rows + at, end - at,
                              (wl_slots){first, wl_min(WL_SLOT_BATCH, slot_count - first)});
        if (end == at) {
            wl_recipe recipe = wl_row_recipe(&maker->definer, rows[end++]);
            ok = wl_encode_slots(&maker->encoder, out, &recipe, 0, slot_count);
        }
    }
    return ok;
}

bool wl_make_rows(wl_row_maker *maker, wl_limb *values, const size_t *rows, size_t count) {
    assert(count <= WL_LONGEST_RUN);
    const wl_key *key = &maker->definer.lock->key;
    if (count && rows[0] == WL_PART_X0) {
        wl_limbs_set(values, key->row_limbs, key->x0.value);
        return wl_make_rows(maker, values + wl_values_limbs(key), rows + 1, count - 1);
    }
    if (!wl_make_slots(maker, values, rows, count))
        return false;
    wl_tree_combine(&key->tree, &maker->encoder.multiplier, values, count);
    return true;
}
