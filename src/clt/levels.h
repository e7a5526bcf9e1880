/* From a level to the sizes of an instance. docs/scheme.md gives the rules. */
#ifndef WL_CLT_LEVELS_H
#define WL_CLT_LEVELS_H

#include "clt/params.h"

/* A lock whose covers have up to `cover_bound` sets. `level` is lambda, or S under
 * WL_MODEL_SECURITY, and is refused unless it is from 16 to 256. */
WL_CHECKED bool wl_params_for_lock(wl_params *params, wl_model model, size_t level,
                                   size_t cover_bound, bool selectors, wl_error *error);

/* By lambda, under one of its two models: for numerators below 2^numerator_bits, with at least
 * `least_slots` slots and no selectors. */
WL_CHECKED bool wl_params_for_numerator(wl_params *params, wl_model model, size_t lambda,
                                        size_t degree, size_t numerator_bits, size_t least_slots,
                                        wl_error *error);

/* The smallest rows for which every priced attack costs 2^level or more, for a level in range.
 * The result is the same on every CPU and libm. */
wl_params wl_params_for_security(size_t level, size_t cover_bound, bool selectors);

#endif
