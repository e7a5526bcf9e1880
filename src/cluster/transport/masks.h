/* Secrets between ranks. Rank 0 seals a fresh key to a fresh key pair of each rank, and every
 * secret is then masked with a stream of that key. That stops someone who listens. It does not stop
 * someone who can alter traffic, since nothing vouches for the public keys. */
#ifndef WL_CLUSTER_TRANSPORT_MASKS_H
#define WL_CLUSTER_TRANSPORT_MASKS_H

#include "base/random.h"
#include "cluster/transport/team.h"

/* Wipe it after use. */
typedef struct {
    const wl_team *team;
    wl_seed key;
    uint64_t exchanges; /* collective ones so far; no two share a stream */
} wl_masks;

/* Collective. Gives every rank the key. */
WL_CHECKED bool wl_masks_agree(wl_masks *masks, const wl_team *team, wl_error *error);

/* Collective. As wl_team_broadcast. */
void wl_masks_broadcast(wl_masks *masks, void *bytes, size_t size);

/* Collective. Leaves on every rank the sum of the ranks' 64-bit words, with no carries between
 * words. Where each rank has zeros in the others' parts, that gathers the parts. */
void wl_masks_sum(wl_masks *masks, void *words, size_t count);

/* Masks or unmasks a message from `sender`, who must never repeat a `serial`. */
void wl_masks_toggle(const wl_masks *masks, void *bytes, size_t size, unsigned sender,
                     uint64_t serial);

#endif
