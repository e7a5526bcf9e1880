/* The kem scheme's payload: a rounding byte, then libsodium's secretstream in 64 KiB chunks. */
#ifndef WL_SCHEME_PAYLOAD_H
#define WL_SCHEME_PAYLOAD_H

#include "clt/zero_test.h"
#include "scheme/message.h"

/* The bytes that a sealed message takes. */
uint64_t wl_payload_size(uint64_t message_bytes);

/* `reading` is that of any top-level encoding of A. The nonce is fresh. */
WL_CHECKED bool wl_payload_seal(wl_sink out, const wl_message *message, const wl_reading *reading,
                                const wl_digest *header, wl_error *error);

/* Gives `out` each chunk once it is authenticated. `name` is what errors call the ciphertext. */
WL_CHECKED bool wl_payload_open(wl_sink out, wl_source in, uint64_t message_bytes,
                                const wl_reading *reading, const wl_digest *header,
                                const char *name, wl_error *error);

#endif
