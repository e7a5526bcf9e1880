/* Secrets as text: hexadecimal, and Bitcoin's wallet import format. No error quotes a secret. */
#ifndef WL_WALLET_ENCODING_H
#define WL_WALLET_ENCODING_H

#include "puzzle/text.h"

enum { WL_WALLET_KEY_BYTES = 32 };

/* A WIF says more than the key, and the address depends on it. 0 is compressed, on mainnet. */
enum { WL_WIF_UNCOMPRESSED = 1, WL_WIF_TESTNET = 2 };

/* Spaces, line ends, colons and a leading 0x are allowed. */
WL_CHECKED bool wl_hex_read(wl_buffer *bytes, const wl_text *text, wl_error *error);
/* Appends lower-case digits. */
void wl_hex_write(wl_buffer *out, const uint8_t *bytes, size_t size);

/* Appends the one key of a text, and gives its WL_WIF_ flags. */
WL_CHECKED bool wl_wif_read(wl_buffer *key, size_t *form, const wl_text *text, wl_error *error);
/* Appends the key, in that form. */
void wl_wif_write(wl_buffer *out, const uint8_t key[WL_WALLET_KEY_BYTES], size_t form);

/* Base 58 with a checksum, of up to 34 bytes. */
void wl_base58_write(wl_buffer *out, const uint8_t *bytes, size_t size);

#endif
