/* Randomness: fresh seeds, and streams that depend on nothing but a seed and a position. */
#ifndef WL_BASE_RANDOM_H
#define WL_BASE_RANDOM_H

#include <stdint.h>

#include "base/error.h"

enum { WL_SEED_BYTES = 32 };

typedef struct {
    uint8_t bytes[WL_SEED_BYTES];
} wl_seed;

/* The numbers fix the rows that a seed gives, and so what an unfinished job holds. */
typedef enum {
    WL_DRAW_PRIME = 1,
    WL_DRAW_PLAIN_MODULUS = 2,
    WL_DRAW_LEVEL = 3,
    WL_DRAW_ZERO_TEST = 4,
    WL_DRAW_NOISE = 5,
    WL_DRAW_ELEMENT = 6,
    WL_DRAW_SELECTOR = 7,
    WL_DRAW_DECOY = 8,
    WL_DRAW_CHECK = 9,
    WL_DRAW_SAMPLE = 10
} wl_purpose;

/* Where in a seed's output a value comes from. */
typedef struct {
    wl_purpose purpose;
    size_t row, slot; /* both below 2^32 - 1 */
} wl_draw;

/* Starts libsodium, which picks its fastest code then. Safe to repeat. */
WL_CHECKED bool wl_random_start(wl_error *error);

/* From the system's randomness. */
WL_CHECKED bool wl_seed_fresh(wl_seed *seed, wl_error *error);

/* ChaCha20, with the draw as its nonce. */
void wl_random_bytes(const wl_seed *seed, void *out, size_t size, wl_draw draw);

/* Bytes from `offset` on, of one stream that serves all the slots of a row. */
void wl_random_range(const wl_seed *seed, void *out, size_t size, uint64_t offset,
                     wl_purpose purpose, size_t row);

#endif
