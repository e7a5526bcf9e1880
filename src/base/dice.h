/* Random numbers for searches that must go the same way in every run. Never for secrets. */
#ifndef WL_BASE_DICE_H
#define WL_BASE_DICE_H

#include <stddef.h>
#include <stdint.h>

/* Start from {0}. */
typedef struct {
    uint64_t state;
} wl_dice;

/* In [0, bound), for a bound from 1 to 2^32. The generator is linear congruential, with Knuth's
 * constants for MMIX, and only its high half is used. */
static inline size_t wl_dice_below(wl_dice *dice, size_t bound) {
    dice->state = dice->state * 6364136223846793005U + 1442695040888963407U;
    return (dice->state >> 32) * bound >> 32;
}

#endif
