#include "scheme/lock.h"

#include <string.h>

#include "scheme/recent.h"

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
    /* The key must be made even on a failure, so that it can be cleared. */
    bool listed = wl_keyed_init(&lock->keyed, header, instance, error);
    wl_set elements = wl_choice_list(&lock->keyed.top);
    wl_level top = {elements.elements, elements.size};
    if (!wl_key_init(&lock->key, kernel, &header->params, job_key, top, error) || !listed)
        return false;
    lock->targets = wl_alloc(lock->target_limbs, sizeof(wl_limb), error);
    return lock->targets != NULL;
}

void wl_lock_clear(wl_lock *lock) {
    if (lock->instance)
        wl_key_clear(&lock->key);
    wl_keyed_clear(&lock->keyed);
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

wl_level wl_lock_set_level(const wl_lock *lock, size_t index) {
    wl_set set = wl_cover_set(&lock->keyed.sets, index);
    return (wl_level){set.elements, set.size};
}

wl_level wl_lock_universe(const wl_lock *lock) {
    return (wl_level){wl_choice_list(&lock->keyed.top).elements, lock->keyed.count};
}

size_t wl_lock_recent_sets(const wl_lock *lock) {
    return lock->instance->merged.group_count ? WL_RECENT_SETS : 1;
}

void wl_lock_element_product(const wl_lock *lock, wl_plains *out, wl_level level, wl_slots slots) {
    size_t limbs = wl_limbs_for(lock->header.params.plain_bits);
    wl_plains factor;
    for (size_t i = 0; level.count == 0 && i < slots.count * limbs; i++)
        out->limbs[i] = i % limbs == 0;
    for (size_t i = 0; i < level.count; i++) {
        wl_draw_plains(&lock->key, i ? &factor : out, WL_DRAW_ELEMENT, wl_level_at(level, i),
                       slots);
        if (i)
            wl_multiply_plains(&lock->key, out, factor.limbs, slots);
    }
    wl_wipe(&factor, slots.count * limbs * sizeof(wl_limb));
}

void wl_lock_derive_targets(wl_lock *lock, size_t first, size_t count) {
    size_t limbs = wl_limbs_for(lock->header.params.plain_bits);
    wl_plains target;
    for (size_t end = first + count; first < end; first += WL_SLOT_BATCH) {
        wl_slots slots = {first, wl_min(WL_SLOT_BATCH, end - first)};
        wl_lock_element_product(lock, &target, wl_lock_universe(lock), slots);
        memcpy(wl_lock_targets(lock, first), target.limbs, slots.count * limbs * sizeof(wl_limb));
    }
    wl_wipe(&target, sizeof target);
}
