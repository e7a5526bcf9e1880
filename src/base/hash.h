/* BLAKE2b-256, framed so that different inputs never give the same byte string. */
#ifndef WL_BASE_HASH_H
#define WL_BASE_HASH_H

#include <sodium.h>
#include <stdbool.h>

enum { WL_DIGEST_BYTES = 32 };

typedef struct {
    uint8_t bytes[WL_DIGEST_BYTES];
} wl_digest;

typedef crypto_generichash_state wl_hash;

/* Starts with `domain` as a field. */
void wl_hash_init(wl_hash *hash, const char *domain);
/* Adds the bytes, with no length before them. */
void wl_hash_bytes(wl_hash *hash, const void *bytes, size_t size);
/* Eight little-endian bytes. */
void wl_hash_number(wl_hash *hash, uint64_t number);
/* The size as a number, then the bytes. */
void wl_hash_field(wl_hash *hash, const void *bytes, size_t size);
/* A field, without the NUL. */
void wl_hash_string(wl_hash *hash, const char *string);
/* Wipes the state. */
void wl_hash_final(wl_hash *hash, uint8_t digest[WL_DIGEST_BYTES]);

/* Whether all their bytes agree. */
bool wl_digest_equal(const wl_digest *a, const wl_digest *b);

#endif
