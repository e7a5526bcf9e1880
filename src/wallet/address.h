/* Bitcoin addresses. An optional part of the build: see WL_HAVE_WALLET. */
#ifndef WL_WALLET_ADDRESS_H
#define WL_WALLET_ADDRESS_H

#include "wallet/encoding.h"

/* Appends the key's pay-to-public-key-hash address. Fails if it is not a secp256k1 key. */
WL_CHECKED bool wl_address_write(wl_buffer *out, const uint8_t key[WL_WALLET_KEY_BYTES],
                                 size_t form, wl_error *error);

#endif
