/* Sharing out memory among the wide nodes, and filling it with their transforms. */
#include "arith/tree_wide.h"

/* The product of the moduli under `node` that are not under `part`. */
static void cofactor_of(const wl_tree *tree, wl_multiplier *multiplier, mpz_ptr out, size_t node,
                        size_t part) {
    mpz_t view;
    mpz_set_ui(out, 1);
    while (node != part) {
        size_t right = wl_tree_right(tree, node), other = part < right ? right : node + 1;
        wl_multiply(multiplier, out, out, wl_tree_modulus(tree, view, other));
        node = part < right ? node + 1 : right;
    }
}

static bool keep_node(const wl_tree *tree, size_t index) {
    const wl_tree_node *node = &tree->nodes[index];
    size_t parts[WL_FFT_TERMS], arity = wl_wide_parts(tree, parts, index);
    wl_fft_shape shape = wl_wide_shape(node->count, tree->slot_bits);
    wl_multiplier multiplier = {.ntt = tree->ntt};
    mpz_t cofactor;
    mpz_init2(cofactor, 64 * (node->limbs + 4));
    bool ok = true;
    for (size_t i = 0; ok && i < arity; i++) {
        cofactor_of(tree, &multiplier, cofactor, index, parts[i]);
        double *scratch = wl_multiplier_scratch(&multiplier, wl_fft_scratch_size(shape));
        ok = scratch != NULL;
        if (ok)
            wl_fft_keep(&tree->fft, node->kept, shape, i,
                        (wl_fft_operand){mpz_limbs_read(cofactor), mpz_size(cofactor)}, scratch);
    }
    wl_mpz_wipe(cofactor, NULL);
    wl_multiplier_clear(&multiplier);
    return ok;
}

/* Shares out `budget` doubles among the wide nodes at `depth` under `index`. With `place`, points
 * them into tree->kept. Returns the doubles used so far. */
static size_t allot(wl_tree *tree, size_t index, unsigned depth, size_t used, size_t budget,
                    bool place) {
    wl_tree_node *node = &tree->nodes[index];
    if (node->depth == depth) {
        size_t size = wl_wide_kept_size(tree->ntt->kernel, node->count, tree->slot_bits);
        if (!size || used + size > budget)
            return used;
        if (place)
            node->kept = tree->kept + used;
        return used + size;
    }
    size_t parts[WL_FFT_TERMS];
    size_t arity = node->count > WL_FFT_TERMS ? wl_wide_parts(tree, parts, index) : 0;
    for (size_t i = 0; i < arity; i++)
        used = allot(tree, parts[i], depth, used, budget, place);
    return used;
}

static size_t allot_all(wl_tree *tree, size_t budget, bool place) {
    size_t used = 0;
    for (unsigned depth = 0; depth < wl_bit_length(tree->slot_count); depth += 2)
        used = allot(tree, 0, depth, used, budget / sizeof(double), place);
    return used;
}

void wl_tree_drop_kept(wl_tree *tree) {
    for (size_t index = 0; index < tree->node_count; index++)
        tree->nodes[index].kept = NULL;
    wl_free(tree->kept);
    tree->kept = NULL;
    wl_fft_clear(&tree->fft);
    tree->fft_points = 0;
}

bool wl_tree_keep(wl_tree *tree, size_t budget, unsigned threads, wl_error *error) {
    wl_tree_drop_kept(tree);
    wl_tree_cost cost = wl_tree_cost_of(tree->ntt->kernel, tree->slot_count, tree->slot_bits);
    if (!tree->ntt->ops || !cost.fft_points)
        return true;
    if (!wl_fft_init(&tree->fft, tree->ntt->kernel, cost.fft_points, error))
        return false;
    tree->fft_points = cost.fft_points;
    tree->scratch_size = cost.scratch_bytes / sizeof(double);
    size_t size = allot_all(tree, budget, false);
    if (!size)
        return true;
    tree->kept = wl_alloc(size, sizeof(double), error);
    if (!tree->kept)
        return false;
    allot_all(tree, budget, true);
    bool ok = true;
#pragma omp parallel for num_threads(threads) schedule(dynamic) reduction(&& : ok)
    for (size_t index = 0; index < tree->node_count; index++)
        ok = ok && (!tree->nodes[index].kept || keep_node(tree, index));
    return ok || wl_fail(error, WITLOCK_SYSTEM, "out of memory while transforming the CRT tree");
}
