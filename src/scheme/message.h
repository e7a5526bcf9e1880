/* The secret to lock: of any size, of known length, and readable more than once. */
#ifndef WL_SCHEME_MESSAGE_H
#define WL_SCHEME_MESSAGE_H

#include "base/file.h"
#include "base/hash.h"
#include "base/random.h"

enum { WL_CHUNK_BYTES = 1 << 16 };

/* For bytes in memory, set `name`, `size` and `bytes` alone. */
typedef struct {
    const char *name;
    uint64_t size;
    const uint8_t *bytes; /* NULL if it is in `fd` */
    size_t wif_form;
    wl_buffer held;
    int fd;
    bool in_file, spooled;
    wl_seed spool_key;
} wl_message;

/* A long pipe is copied to a nameless file, in the folder of `spool_beside`, under a key that
 * stays in memory. If that is NULL, a long message is cut short: enough to refuse it.
 * Clear the message even if this fails. */
WL_CHECKED bool wl_message_open(wl_message *message, const char *path, const char *spool_beside,
                                wl_error *error);
/* Frees what it holds. */
void wl_message_clear(wl_message *message);

/* `offset` is a multiple of WL_CHUNK_BYTES. */
WL_CHECKED bool wl_message_read(const wl_message *message, void *bytes, size_t size,
                                uint64_t offset, wl_error *error);

/* Hashes a message as it passes: give it to `sink`, then call wl_hash_final. */
wl_sink wl_message_hasher(wl_hash *hash, const wl_seed *salt);
/* The same hash, of a whole message. */
WL_CHECKED bool wl_message_digest(wl_digest *digest, const wl_message *message, const wl_seed *salt,
                                  wl_error *error);

#endif
