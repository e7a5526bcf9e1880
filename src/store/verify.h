/* Checking a whole ciphertext, with no witness. */
#ifndef WL_STORE_VERIFY_H
#define WL_STORE_VERIFY_H

#include "base/monitor.h"
#include "store/reader.h"

/* Sets a flag for each row that is damaged, and one more for the payload. Fails only if the file
 * cannot be read. */
WL_CHECKED bool wl_verify(uint8_t *damaged, const wl_reader *reader, unsigned threads,
                          wl_monitor monitor, wl_error *error);

#endif
