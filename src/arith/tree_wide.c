/* The shapes of wide nodes, and what they cost. */
#include "arith/tree_wide.h"

#include <math.h>

/* Smaller nodes are left to GMP. */
enum { WIDE_FROM_LIMBS = 48 };

/* A node of a few slots takes them all at once. */
static size_t arity_of(size_t count) {
    return count <= WL_NTT_TERMS ? count : 4;
}

size_t wl_wide_parts(const wl_tree *tree, size_t parts[WL_NTT_TERMS], size_t node) {
    size_t count = tree->nodes[node].count, found = 0;
    if (count <= WL_NTT_TERMS) {
        for (size_t index = node; found < count; index++)
            if (tree->nodes[index].count == 1)
                parts[found++] = index;
        return found;
    }
    size_t right = wl_tree_right(tree, node);
    parts[0] = node + 2;
    parts[1] = wl_tree_right(tree, node + 1);
    parts[2] = right + 1;
    parts[3] = wl_tree_right(tree, right);
    return 4;
}

/* A part's value has one limb more than its modulus, and rounding to limbs adds one more. */
static size_t overlap_of(size_t limbs) {
    return limbs + 2 * (size_t)WL_NTT_TERMS;
}

/* With room for plain factors, so that no node below has to grow it. */
size_t wl_wide_scratch_size(size_t limbs) {
    return wl_ntt_scratch_size(wl_ntt_shape_for(limbs + 1, overlap_of(limbs)), 2);
}

/* In products at one point. A forward transform takes about four a point, and an inverse five. */
static size_t work_of(wl_ntt_shape shape, size_t arity) {
    return shape.points * ((4 + shape.pieces) * arity + 5 * shape.pieces);
}

wl_ntt_shape wl_wide_shape(size_t count, size_t slot_bits) {
    size_t arity = arity_of(count), limbs = wl_limbs_for(count * slot_bits);
    size_t longest = wl_limbs_for(wl_ceil_div(count, arity) * slot_bits) + 1;
    size_t cofactor = wl_limbs_for((count - count / arity) * slot_bits);
    wl_ntt_shape best = wl_ntt_shape_for(limbs + 1, overlap_of(limbs));
    for (size_t pieces = 2; pieces <= WL_NTT_PIECES; pieces++) {
        wl_ntt_shape shape = wl_ntt_shape_in_pieces(longest, cofactor, pieces, overlap_of(limbs));
        if (work_of(shape, arity) < work_of(best, arity) &&
            wl_ntt_scratch_size(shape, 0) <= wl_wide_scratch_size(limbs))
            best = shape;
    }
    return best;
}

size_t wl_wide_kept_size(size_t count, size_t slot_bits) {
    bool wide = count > 1 && wl_limbs_for(count * slot_bits) >= WIDE_FROM_LIMBS;
    return wide ? arity_of(count) * wl_ntt_kept_size(wl_wide_shape(count, slot_bits)) : 0;
}

wl_tree_cost wl_tree_cost_of(wl_kernel kernel, size_t slot_count, size_t slot_bits) {
    size_t limbs = wl_limbs_for(slot_count * slot_bits);
    wl_tree_cost cost = {0};
    cost.base_bytes = (wl_bit_length(slot_count - 1) + 1) * limbs * sizeof(wl_limb) +
                      2 * slot_count * (sizeof(wl_tree_node) + sizeof(wl_limb));
    cost.scratch_bytes = kernel == WL_KERNEL_GMP ? wl_multiply_bytes(kernel, limbs, 1)
                                                 : wl_wide_scratch_size(limbs) * sizeof(double);
    /* At each depth the nodes have one of two counts. */
    for (size_t nodes = 1;; nodes *= 4) {
        size_t count = slot_count / nodes, larger = slot_count % nodes;
        for (size_t extra = 0; extra < 2; extra++) {
            size_t many = extra ? larger : nodes - larger;
            size_t kept = many * wl_wide_kept_size(count + extra, slot_bits);
            cost.kept_bytes += kernel == WL_KERNEL_GMP ? 0 : kept * sizeof(double);
            if (kept) {
                wl_ntt_shape shape = wl_wide_shape(count + extra, slot_bits);
                cost.work +=
                    (double)(many * shape.field_count * work_of(shape, arity_of(count + extra))) *
                    log2((double)shape.points);
            }
        }
        if (count + (larger > 0) <= WL_NTT_TERMS)
            return cost;
    }
}
