/* Wide nodes, which the tree's way up is made of.
 *
 * A wide node sums its four grandchildren, each times its cofactor: the product of the other
 * three's moduli. With the cofactors' transforms kept, two levels take four short forward
 * transforms, a few short inverse ones and one carry pass. Plain products would take twelve long
 * ones and four. */
#ifndef WL_ARITH_TREE_WIDE_H
#define WL_ARITH_TREE_WIDE_H

#include "arith/tree.h"

/* Lists the nodes that a wide node sums, and returns how many: its four grandchildren, or else all
 * of its few slots. */
size_t wl_wide_parts(const wl_tree *tree, size_t parts[WL_FFT_TERMS], size_t node);

/* The transform for a wide node of `count` slots. */
wl_fft_shape wl_wide_shape(size_t count, size_t slot_bits);

/* The doubles of its kept transforms, or 0 if a node of that size is not wide. */
size_t wl_wide_kept_size(wl_kernel kernel, size_t count, size_t slot_bits);

/* Whether a node of that size is left to the kernel's join_twig. */
bool wl_is_twig(wl_kernel kernel, size_t count, size_t slot_bits);

#endif
