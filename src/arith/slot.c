#include "arith/slot.h"

#include "arith/lanes.h"

static const wl_slot_ops *ops_for(wl_kernel kernel, const wl_slot_shape *shape) {
    const wl_lanes *lanes = wl_lanes_of(kernel);
    bool fits = (shape->prime_count + 1) * (shape->prime_bits + 128) <= WL_LANES_SLOT_BITS;
    return lanes && fits ? &lanes->slots : &wl_slot_gmp;
}

size_t wl_slot_radix_bits(wl_kernel kernel, const wl_slot_shape *shape) {
    size_t digit_bits = ops_for(kernel, shape)->digit_bits;
    return digit_bits ? wl_slot_radix_digits(shape, digit_bits) * digit_bits : 0;
}

size_t wl_slot_scale_shift(wl_kernel kernel, const wl_slot_shape *shape, size_t numerator_bits) {
    size_t digit_bits = ops_for(kernel, shape)->digit_bits;
    return digit_bits ? wl_ceil_div(numerator_bits, digit_bits) * digit_bits : 0;
}

/* The shortest digits take the most room. lanes_slots.h draws the layout. */
size_t wl_registers_bytes(const wl_slot_shape *shape, size_t count) {
    size_t slot_words = shape->prime_count * (wl_slot_radix_digits(shape, 29) + 1);
    return ((count + 4) * WL_SLOT_BATCH * slot_words + (12 * slot_words + 128) * WL_MAX_LANES) *
           sizeof(wl_limb);
}

bool wl_registers_init(wl_registers *r, wl_kernel kernel, const wl_slot_shape *shape, size_t count,
                       wl_error *error) {
    *r = (wl_registers){.ops = ops_for(kernel, shape),
                        .shape = shape,
                        .register_count = count,
                        .memory = wl_alloc(wl_registers_bytes(shape, count), 1, error)};
    return r->memory != NULL;
}

void wl_registers_clear(wl_registers *r) {
    wl_free(r->memory);
    *r = (wl_registers){0};
}

void wl_registers_start(wl_registers *r, size_t slot_count, size_t numerator_bits,
                        const wl_limb *primes, const wl_limb *weights,
                        const wl_limb *radix_squares) {
    r->slot_count = slot_count;
    r->numerator_bits = numerator_bits;
    r->power_for = 0;
    r->primes = primes;
    r->ops->start(r, weights, radix_squares);
}
