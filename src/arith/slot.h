/* Arithmetic within slots, modulo each of the small primes of their moduli.
 *
 * For each prime q of the modulus p, a slot forms t = weight * factors * numerator mod q. Its
 * value, for the CRT tree, is the sum of t p / q. Kernels differ by small multiples of p.
 *
 * Work goes by batches of consecutive slots, and each array holds one slot after another. */
#ifndef WL_ARITH_SLOT_H
#define WL_ARITH_SLOT_H

#include "arith/kernel.h"
#include "arith/limbs.h"

/* A factor is this much longer than its prime, so its residue is within 2^-32 of uniform. */
enum { WL_SLOT_BATCH = 32, WL_FACTOR_EXTRA_BITS = 32 };
/* A slot's value is below its modulus times 2 to this power. */
enum { WL_VALUE_EXTRA_BITS = 24 };

typedef struct {
    size_t prime_count;
    size_t prime_bits; /* of the longest */
    size_t prime_limbs, factor_limbs;
    size_t value_limbs; /* also the room for a numerator */
} wl_slot_shape;

/* A batch's numerators. */
typedef struct {
    wl_limb *magnitudes; /* value_limbs each */
    size_t bits;         /* the length of the longest */
    uint32_t negative;   /* one bit for each slot */
} wl_numerators;

/* Returns a batch's factors number `index`, valid until the next call. */
typedef const wl_limb *wl_factor_source(void *context, size_t index);

/* Registers. Each holds a residue for every prime of a batch, in its kernel's own form. */
typedef struct {
    const struct wl_slot_ops *ops;
    const wl_slot_shape *shape;
    size_t register_count;
    size_t slot_count;     /* in the present batch */
    size_t numerator_bits; /* a bound on its numerators */
    size_t power_for;      /* the number of factors that the kept power of R serves */
    const wl_limb *primes;
    void *memory;
} wl_registers;

/* What each kernel provides. */
typedef struct wl_slot_ops {
    size_t digit_bits; /* 0 for GMP, which has no Montgomery form */
    /* Sets register 0 to the weights. `radix_squares` has R^2 mod q. */
    void (*start)(wl_registers *r, const wl_limb *weights, const wl_limb *radix_squares);
    /* Sets a register to the product of one or more factors. */
    void (*load)(wl_registers *r, size_t out, size_t factor_count, wl_factor_source *factors,
                 void *context);
    /* `product` must descend from register 0, and `factor` from `load`. `out` may be `product`. */
    void (*multiply)(wl_registers *r, size_t out, size_t product, size_t factor);
    /* The slots' values, for a descendant of register 0 times the numerators. */
    void (*finish)(wl_registers *r, wl_limb *values, size_t product,
                   const wl_numerators *numerators);
    /* numerator * weight / 2^wl_slot_scale_shift, modulo the whole p. `moduli` has p, and `weights`
     * numbers below it, in value_limbs each. It needs no `start`, and spoils the registers. */
    void (*scale)(wl_registers *r, wl_limb *values, size_t slot_count, const wl_limb *moduli,
                  const wl_limb *weights, const wl_numerators *numerators);
} wl_slot_ops;

extern const wl_slot_ops wl_slot_gmp;

/* `shape` must outlive them. Clear them even if this fails. Clearing {0} is allowed. */
WL_CHECKED bool wl_registers_init(wl_registers *r, wl_kernel kernel, const wl_slot_shape *shape,
                                  size_t count, wl_error *error);
/* Frees what it holds. */
void wl_registers_clear(wl_registers *r);
/* What wl_registers_init would allocate. */
size_t wl_registers_bytes(const wl_slot_shape *shape, size_t count);

/* Begins a batch of up to WL_SLOT_BATCH slots, with the weights in register 0. */
void wl_registers_start(wl_registers *r, size_t slot_count, size_t numerator_bits,
                        const wl_limb *primes, const wl_limb *weights,
                        const wl_limb *radix_squares);

/* The length of Montgomery's R, in a kernel's digits and in bits. A factor is below R/4. */
static inline size_t wl_slot_radix_digits(const wl_slot_shape *shape, size_t digit_bits) {
    return wl_ceil_div(shape->prime_bits + WL_FACTOR_EXTRA_BITS + 2, digit_bits);
}
/* The same radix in bits, for the digits of `kernel`. */
size_t wl_slot_radix_bits(wl_kernel kernel, const wl_slot_shape *shape);

/* What `scale` divides by, as a power of two, for numerators of this length. */
size_t wl_slot_scale_shift(wl_kernel kernel, const wl_slot_shape *shape, size_t numerator_bits);

#endif
