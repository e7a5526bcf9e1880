/* The value of each row, under both schemes. */
#ifndef WL_SCHEME_LOCK_H
#define WL_SCHEME_LOCK_H

#include "clt/encoder.h"
#include "scheme/header.h"

typedef struct {
    wl_header header;
    const wl_instance *instance;
    const uint8_t *message; /* under bits */
    uint32_t selector;      /* u, the element after the universe */
    wl_key key;
    wl_limb *targets; /* A, in each slot; filled and merged like key.derived */
    size_t target_limbs;
    wl_unit selector_unit, bit_unit;
} wl_lock;

/* `message` is a digest of it, which only the bits scheme uses. */
void wl_job_key(wl_seed *key, const wl_seed *seed, const wl_header *header,
                const wl_digest *header_digest, const wl_digest *message);

/* The lock must not move, and `instance` and `message` must outlive it. Clear it even on failure.
 */
bool wl_lock_init(wl_lock *lock, wl_kernel kernel, const wl_header *header,
                  const wl_instance *instance, const uint8_t *message, const wl_seed *job_key,
                  wl_error *error);
void wl_lock_clear(wl_lock *lock);

/* Needs the slot's g, from wl_key_derive. */
void wl_lock_derive_target(wl_lock *lock, size_t slot);

/* Makes selectors and bits faster, for the memory of two rows. Needs the whole key. */
bool wl_lock_keep_units(wl_lock *lock, unsigned threads, wl_error *error);
void wl_lock_drop_units(wl_lock *lock);

static inline bool wl_message_bit(const uint8_t *message, size_t index) {
    return message[index / 8] >> (7 - index % 8) & 1;
}

/* One thread's means of making rows. */
typedef struct {
    const wl_lock *lock;
    wl_encoder encoder;
    size_t row, index;
    mpz_t spare;
} wl_row_maker;

/* Clear it even if this fails. Clearing {0} is allowed. */
bool wl_row_maker_init(wl_row_maker *maker, const wl_lock *lock, wl_error *error);
void wl_row_maker_clear(wl_row_maker *maker);

/* Each recipe holds until the maker gives another. x0, row 0, has none. */
wl_recipe wl_row_recipe(wl_row_maker *maker, size_t row);
/* A at the top level, with no noise. */
wl_recipe wl_target_recipe(wl_row_maker *maker);
/* A stand-in for a cover's product, with more noise than any cover has. It takes neither A nor Z
 * from the lock's tables, so a fault in those shows. */
wl_recipe wl_stand_in_recipe(wl_row_maker *maker);

/* Leaves the row in the first row_limbs of `values`, which has wl_values_limbs. */
bool wl_row_make(wl_row_maker *maker, wl_limb *values, size_t row);

#endif
