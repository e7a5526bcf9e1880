/* The inputs that several commands take. */
#ifndef WL_CLI_INPUTS_H
#define WL_CLI_INPUTS_H

#include "cli/options.h"

/* A puzzle file, or the puzzle in a ciphertext. Clear the puzzle even if this fails. */
WL_CHECKED bool wl_load_puzzle(wl_puzzle *puzzle, const char *path, const wl_options *options,
                               wl_error *error);

/* A secret in hex or WIF. */
WL_CHECKED bool wl_decode_secret(wl_buffer *secret, size_t *wif_form, wl_format format,
                                 const wl_text *text, wl_error *error);

/* From --seed-file if it is given, and otherwise fresh. */
WL_CHECKED bool wl_load_seed(wl_seed *seed, const wl_options *options, wl_error *error);

/* Refuses an --out that is one of the inputs, even under --force. */
WL_CHECKED bool wl_check_distinct(const wl_options *options, wl_error *error);

#endif
