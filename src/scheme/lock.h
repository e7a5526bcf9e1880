/* A lock's secrets: its key, the value A of a cover, and the message. */
#ifndef WL_SCHEME_LOCK_H
#define WL_SCHEME_LOCK_H

#include "clt/encoder.h"
#include "scheme/keyed.h"

typedef struct {
    wl_header header;
    const wl_instance *instance;
    const uint8_t *message; /* under bits */
    uint32_t selector;      /* u, the element after the universe */
    wl_keyed keyed;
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
WL_CHECKED bool wl_lock_init(wl_lock *lock, wl_kernel kernel, const wl_header *header,
                             const wl_instance *instance, const uint8_t *message,
                             const wl_seed *job_key, wl_error *error);
/* Frees what it holds. */
void wl_lock_clear(wl_lock *lock);

/* The keyed elements of one of the puzzle's sets, and those of the whole puzzle. */
wl_level wl_lock_set_level(const wl_lock *lock, size_t index);
/* Valid while the lock is. */
wl_level wl_lock_universe(const wl_lock *lock);

/* How many of the puzzle's sets are worth remembering while rows are made. */
size_t wl_lock_recent_sets(const wl_lock *lock);

/* The product of the a_e of `level`, modulo each g. Needs those g's, from wl_key_derive. */
void wl_lock_element_product(const wl_lock *lock, wl_plains *out, wl_level level, wl_slots slots);

/* Fills in A, for any number of slots. Likewise. */
void wl_lock_derive_targets(wl_lock *lock, size_t first, size_t count);

/* A, in the slots from `first` on. */
static inline wl_limb *wl_lock_targets(const wl_lock *lock, size_t first) {
    return lock->targets + first * wl_limbs_for(lock->header.params.plain_bits);
}

/* Makes selectors and bits faster, for the memory of two rows. Needs the whole key. */
WL_CHECKED bool wl_lock_keep_units(wl_lock *lock, unsigned threads, wl_error *error);
/* Frees them. Rows stay the same. */
void wl_lock_drop_units(wl_lock *lock);

/* Bit 0 is the top bit of the first byte. */
static inline bool wl_message_bit(const uint8_t *message, size_t index) {
    return message[index / 8] >> (7 - index % 8) & 1;
}

#endif
