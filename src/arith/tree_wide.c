/* The shapes of wide nodes, and what they cost. */
#include "arith/tree_wide.h"

#include "arith/lanes.h"

/* Smaller nodes are left to GMP. */
enum { WIDE_FROM_LIMBS = 48 };

/* A node of a few slots takes them all at once. */
static size_t arity_of(size_t count) {
    return count <= WL_FFT_TERMS ? count : 4;
}

size_t wl_wide_parts(const wl_tree *tree, size_t parts[WL_FFT_TERMS], size_t node) {
    size_t count = tree->nodes[node].count, found = 0;
    if (count <= WL_FFT_TERMS) {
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

/* A part's value has one limb more than its modulus. */
static size_t part_limbs(size_t count, size_t slot_bits) {
    return wl_limbs_for(wl_ceil_div(count, arity_of(count)) * slot_bits) + 1;
}

wl_fft_shape wl_wide_shape(size_t count, size_t slot_bits) {
    size_t arity = arity_of(count);
    return wl_fft_shape_for(arity, part_limbs(count, slot_bits),
                            wl_limbs_for((count - count / arity) * slot_bits));
}

bool wl_is_twig(wl_kernel kernel, size_t count, size_t slot_bits) {
    const wl_lanes *lanes = wl_lanes_of(kernel);
    return lanes && lanes->join_twig && count <= WL_LANES_TWIG_SLOTS &&
           wl_limbs_for(count * slot_bits) <= WL_LANES_TWIG_LIMBS;
}

size_t wl_wide_kept_size(wl_kernel kernel, size_t count, size_t slot_bits) {
    bool wide = kernel != WL_KERNEL_GMP && count > 1 && !wl_is_twig(kernel, count, slot_bits) &&
                wl_limbs_for(count * slot_bits) >= WIDE_FROM_LIMBS &&
                part_limbs(count, slot_bits) <= WL_FFT_MOST_LIMBS;
    return wide ? wl_fft_kept_size(wl_wide_shape(count, slot_bits)) : 0;
}

/* The scratch space of the root as a plain node. */
static size_t plain_scratch_bytes(wl_kernel kernel, size_t limbs) {
    if (kernel == WL_KERNEL_GMP)
        return wl_multiply_bytes(kernel, limbs, 1);
    return wl_ntt_scratch_size(wl_ntt_shape_for(limbs + 2, limbs + 2), limbs / 2 + 2, 2, 1) *
           sizeof(double);
}

wl_tree_cost wl_tree_cost_of(wl_kernel kernel, size_t slot_count, size_t slot_bits) {
    size_t limbs = wl_limbs_for(slot_count * slot_bits);
    wl_tree_cost cost = {.scratch_bytes = plain_scratch_bytes(kernel, limbs)};
    cost.base_bytes = (wl_bit_length(slot_count - 1) + 1) * limbs * sizeof(wl_limb) +
                      2 * slot_count * (sizeof(wl_tree_node) + sizeof(wl_limb));
    /* At each depth the nodes have one of two counts. */
    for (size_t nodes = 1;; nodes *= 4) {
        size_t count = slot_count / nodes, larger = slot_count % nodes;
        for (size_t extra = 0; extra < 2; extra++) {
            size_t many = extra ? larger : nodes - larger;
            if (!many || count + extra < 2)
                continue;
            wl_fft_shape shape = wl_wide_shape(count + extra, slot_bits);
            size_t kept = wl_wide_kept_size(kernel, count + extra, slot_bits);
            cost.work += (double)many * wl_fft_work(shape);
            if (kept) {
                cost.kept_bytes += many * kept * sizeof(double);
                cost.scratch_bytes =
                    wl_max(cost.scratch_bytes, wl_fft_scratch_size(shape) * sizeof(double));
                cost.fft_points = wl_max(cost.fft_points, shape.points);
            }
        }
        if (count + (larger > 0) <= WL_FFT_TERMS) {
            cost.base_bytes += cost.fft_points ? wl_fft_table_bytes(cost.fft_points) : 0;
            return cost;
        }
    }
}
