#include "cluster/transport/masks.h"

#include <sodium.h>
#include <string.h>

/* tests/system/capture.sh builds a copy with no masks, to show that its search finds secrets. */
#ifdef WL_TEST_WITHOUT_MASKS
enum { MASKING = 0 };
#else
enum { MASKING = 1 };
#endif

enum { SEALED_BYTES = crypto_box_SEALBYTES + WL_SEED_BYTES, PAD_WORDS = 2048 };

/* XChaCha20's nonce. */
typedef struct {
    uint64_t kind, rank, serial;
} stream;
enum { OF_EXCHANGE, OF_MESSAGE };

static void toggle(const wl_masks *masks, void *bytes, size_t size, stream nonce, uint64_t block) {
    if (MASKING)
        crypto_stream_xchacha20_xor_ic(bytes, bytes, size, (const uint8_t *)&nonce, block,
                                       masks->key.bytes);
}

static bool seal_to_all(uint8_t *sealed, wl_masks *masks, const uint8_t *public_keys,
                        wl_error *error) {
    bool ok = wl_seed_fresh(&masks->key, error);
    for (size_t rank = 0; ok && rank < masks->team->size; rank++)
        ok = crypto_box_seal(sealed + rank * SEALED_BYTES, masks->key.bytes, WL_SEED_BYTES,
                             public_keys + rank * crypto_box_PUBLICKEYBYTES) == 0 ||
             wl_fail(error, WITLOCK_SYSTEM, "rank %zu sent a bad public key", rank);
    return ok;
}

bool wl_masks_agree(wl_masks *masks, const wl_team *team, wl_error *error) {
    *masks = (wl_masks){.team = team};
    if (team->size == 1)
        return true;
    uint8_t secret_key[crypto_box_SECRETKEYBYTES];
    uint8_t *public_keys = wl_alloc(team->size, crypto_box_PUBLICKEYBYTES, error);
    uint8_t *sealed = wl_alloc(team->size, SEALED_BYTES, error);
    bool ok = wl_team_agree(team, public_keys && sealed && wl_random_start(error), error);
    if (ok) {
        uint8_t *own = public_keys + (size_t)team->rank * crypto_box_PUBLICKEYBYTES;
        crypto_box_keypair(own, secret_key);
        wl_team_merge(team, public_keys, (size_t)team->size * crypto_box_PUBLICKEYBYTES / 8,
                      WL_MERGE_OR);
        ok = team->rank > 0 || seal_to_all(sealed, masks, public_keys, error);
        wl_team_broadcast(team, sealed, (size_t)team->size * SEALED_BYTES);
        ok = ok &&
             (crypto_box_seal_open(masks->key.bytes, sealed + (size_t)team->rank * SEALED_BYTES,
                                   SEALED_BYTES, own, secret_key) == 0 ||
              wl_fail(error, WITLOCK_SYSTEM, "the sealed key did not arrive whole"));
        ok = wl_team_agree(team, ok, error);
    }
    wl_wipe(secret_key, sizeof secret_key);
    wl_free(public_keys);
    wl_free(sealed);
    return ok;
}

void wl_masks_broadcast(wl_masks *masks, void *bytes, size_t size) {
    if (masks->team->size == 1)
        return;
    stream nonce = {OF_EXCHANGE, 0, masks->exchanges++};
    toggle(masks, bytes, size, nonce, 0);
    wl_team_broadcast(masks->team, bytes, size);
    toggle(masks, bytes, size, nonce, 0);
}

/* Adds the pad of `rank` in this exchange, or takes it away. */
static void add_pad(const wl_masks *masks, uint8_t *words, size_t count, unsigned rank, bool away) {
    uint64_t pad[PAD_WORDS];
    for (size_t first = 0; first < count; first += PAD_WORDS) {
        size_t size = wl_min(PAD_WORDS, count - first);
        memset(pad, 0, size * sizeof *pad);
        toggle(masks, pad, size * sizeof *pad, (stream){OF_EXCHANGE, rank, masks->exchanges},
               first / 8);
        for (size_t i = 0; i < size; i++) {
            uint64_t word;
            memcpy(&word, words + (first + i) * sizeof word, sizeof word);
            word += away ? -pad[i] : pad[i];
            memcpy(words + (first + i) * sizeof word, &word, sizeof word);
        }
    }
    wl_wipe(pad, sizeof pad);
}

/* Rank r adds P(r) - P(r+1), and the last adds its own pad alone. These masks are independent, so
 * every partial sum is hidden, and the whole sum is off by just P(0). */
void wl_masks_sum(wl_masks *masks, void *words, size_t count) {
    const wl_team *team = masks->team;
    if (team->size == 1)
        return;
    add_pad(masks, words, count, team->rank, false);
    if (team->rank + 1 < team->size)
        add_pad(masks, words, count, team->rank + 1, true);
    wl_team_merge(team, words, count, WL_MERGE_SUM);
    add_pad(masks, words, count, 0, true);
    masks->exchanges++;
}

void wl_masks_toggle(const wl_masks *masks, void *bytes, size_t size, unsigned sender,
                     uint64_t serial) {
    toggle(masks, bytes, size, (stream){OF_MESSAGE, sender, serial}, 0);
}
