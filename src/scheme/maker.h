/* Making rows, several at a time. Rows of one group then share their products in each slot, and all
 * share each node of the tree while it is in the cache. */
#ifndef WL_SCHEME_MAKER_H
#define WL_SCHEME_MAKER_H

#include "scheme/numerators.h"

/* A longer run gains little more. */
enum { WL_LONGEST_RUN = 32 };

/* One thread's means of making rows. */
typedef struct {
    wl_definer definer;
    wl_encoder encoder;
} wl_row_maker;

/* Clear it even if this fails. Clearing {0} is allowed. */
WL_CHECKED bool wl_row_maker_init(wl_row_maker *maker, const wl_lock *lock, wl_error *error);
/* Frees what it holds. */
void wl_row_maker_clear(wl_row_maker *maker);

/* Its memory, without the values of any row. */
size_t wl_row_maker_bytes(wl_kernel kernel, const wl_params *params, const wl_merged *merged);

/* Makes `count` rows, whose numbers rise. `values` has wl_values_limbs for each, and each row is
 * left at the start of its own. False if a numerator does not fit its slot. */
bool wl_make_rows(wl_row_maker *maker, wl_limb *values, const size_t *rows, size_t count);

/* Its first half: the slots' values, for any rows but x0. wl_tree_combine is the second. */
bool wl_make_slots(wl_row_maker *maker, wl_limb *values, const size_t *rows, size_t count);

#endif
