/* Opening a ciphertext. */
#ifndef WL_STORE_DECRYPT_H
#define WL_STORE_DECRYPT_H

#include "base/monitor.h"
#include "store/reader.h"

/* What decryption may use. {0} is all the CPUs, and the memory that is free. */
typedef struct {
    unsigned threads;
    uint64_t memory;
    wl_monitor monitor;
} wl_decrypt_limits;

/* `choice` is an exact cover of the puzzle. Reads only its rows, and the message's. Under bits,
 * `out` gets one piece, at the end. Too little memory is refused before any work. */
WL_CHECKED bool wl_decrypt(wl_sink out, const wl_reader *reader, const wl_choice *choice,
                           const wl_decrypt_limits *limits, wl_error *error);

/* How decryption spends its memory. */
typedef struct {
    unsigned threads;
    size_t most_limbs; /* of one transform's product; a longer one goes by pieces */
    double peak_bytes;
} wl_decrypt_budget;

/* The fastest way within `limit`. peak_bytes is above that only when nothing helps. */
wl_decrypt_budget wl_decrypt_budget_for(wl_kernel kernel, const wl_header *header, unsigned threads,
                                        double limit);

#endif
