/* Wide nodes, which the tree's way up is made of.
 *
 * A wide node sums its four grandchildren, each times the product of the other three. With those
 * cofactors' transforms kept, two levels take five transforms and one carry pass. Plain products
 * would take twelve and four. A cofactor is three times as long as what it multiplies, so it is cut
 * in pieces, which shortens the four forward transforms and adds short inverse ones. */
#ifndef WL_ARITH_TREE_WIDE_H
#define WL_ARITH_TREE_WIDE_H

#include "arith/tree.h"

/* Lists the nodes that a wide node sums, and returns how many: its four grandchildren, or else all
 * of its few slots. */
size_t wl_wide_parts(const wl_tree *tree, size_t parts[WL_NTT_TERMS], size_t node);

/* The cheapest transform for a wide node of `count` slots. */
wl_ntt_shape wl_wide_shape(size_t count, size_t slot_bits);

/* The doubles of its kept transforms, or 0 if it is too small to be wide. */
size_t wl_wide_kept_size(size_t count, size_t slot_bits);

/* The doubles of scratch space for a node of `limbs`, which is enough for every node below it. */
size_t wl_wide_scratch_size(size_t limbs);

#endif
