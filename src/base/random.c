#include "base/random.h"

#include <sodium.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "streams, hashes and rows are read as little-endian words");

bool wl_random_start(wl_error *error) {
    return sodium_init() >= 0 || wl_fail(error, WITLOCK_SYSTEM, "libsodium cannot start");
}

bool wl_seed_fresh(wl_seed *seed, wl_error *error) {
    if (!wl_random_start(error))
        return false;
    randombytes_buf(seed->bytes, sizeof seed->bytes);
    return true;
}

void wl_random_bytes(const wl_seed *seed, void *out, size_t size, wl_draw draw) {
    assert(draw.row < UINT32_MAX && draw.slot < UINT32_MAX);
    uint32_t nonce[3] = {(uint32_t)draw.purpose, (uint32_t)draw.row, (uint32_t)draw.slot};
    crypto_stream_chacha20_ietf(out, size, (const unsigned char *)nonce, seed->bytes);
}

void wl_random_range(const wl_seed *seed, void *out, size_t size, uint64_t offset,
                     wl_purpose purpose, size_t row) {
    enum { BLOCK = 64 };
    const uint32_t words[3] = {(uint32_t)purpose, (uint32_t)row, UINT32_MAX};
    const unsigned char *nonce = (const unsigned char *)words;
    unsigned char *bytes = memset(out, 0, size);
    uint32_t block = (uint32_t)(offset / BLOCK);
    size_t skipped = offset % BLOCK;
    if (skipped) {
        unsigned char first[BLOCK] = {0};
        size_t taken = size < BLOCK - skipped ? size : BLOCK - skipped;
        crypto_stream_chacha20_ietf_xor_ic(first, first, BLOCK, nonce, block++, seed->bytes);
        memcpy(bytes, first + skipped, taken);
        sodium_memzero(first, BLOCK);
        bytes += taken;
        size -= taken;
    }
    crypto_stream_chacha20_ietf_xor_ic(bytes, bytes, size, nonce, block, seed->bytes);
}
