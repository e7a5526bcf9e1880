/* The tree's layout and its moduli. */
#include "arith/tree.h"

static void lay_out(wl_tree *tree, size_t first, size_t count, unsigned depth) {
    size_t limbs = wl_limbs_for(count * tree->slot_bits);
    tree->nodes[tree->node_count++] =
        (wl_tree_node){first, count, depth, tree->moduli_limbs, limbs, NULL};
    tree->moduli_limbs += limbs;
    if (count > 1) {
        lay_out(tree, first, count / 2, depth + 1);
        lay_out(tree, first + count / 2, count - count / 2, depth + 1);
    }
}

bool wl_tree_init(wl_tree *tree, const wl_ntt *ntt, size_t slot_count, size_t slot_bits,
                  wl_error *error) {
    *tree = (wl_tree){.slot_count = slot_count, .slot_bits = slot_bits, .ntt = ntt};
    tree->value_limbs = wl_limbs_for(slot_bits) + 1;
    tree->nodes = wl_alloc(2 * slot_count - 1, sizeof *tree->nodes, error);
    if (!tree->nodes)
        return false;
    lay_out(tree, 0, slot_count, 0);
    tree->moduli = wl_alloc(tree->moduli_limbs, sizeof(wl_limb), error);
    return tree->moduli != NULL;
}

void wl_tree_clear(wl_tree *tree) {
    wl_free(tree->nodes);
    wl_free(tree->moduli);
    wl_free(tree->kept);
    wl_fft_clear(&tree->fft);
    *tree = (wl_tree){0};
}

static size_t node_at(const wl_tree *tree, unsigned depth, size_t index) {
    size_t node = 0;
    while (depth-- > 0)
        node = index >> depth & 1 ? wl_tree_right(tree, node) : node + 1;
    return node;
}

static void join(wl_tree *tree, wl_multiplier *multiplier, size_t index) {
    const wl_tree_node *node = &tree->nodes[index], *left = node + 1;
    const wl_tree_node *right = &tree->nodes[wl_tree_right(tree, index)];
    wl_ntt_term term = {tree->moduli + left->offset, left->limbs, tree->moduli + right->offset,
                        right->limbs};
    wl_multiply_sum(multiplier, tree->moduli + node->offset, node->limbs, &term, 1);
}

void wl_tree_build_part(wl_tree *tree, unsigned depth, size_t part, wl_tree_leaf *leaf,
                        const void *context) {
    size_t root = node_at(tree, depth, part);
    wl_multiplier multiplier = {.ntt = tree->ntt};
    mpz_t modulus;
    mpz_init2(modulus, tree->slot_bits + 128);
    /* Reverse preorder has children before their parents. */
    for (size_t index = root + 2 * tree->nodes[root].count - 1; index-- > root;) {
        const wl_tree_node *node = &tree->nodes[index];
        if (node->count > 1) {
            join(tree, &multiplier, index);
        } else {
            leaf(context, modulus, node->first);
            wl_limbs_set(tree->moduli + node->offset, node->limbs, modulus);
        }
    }
    wl_mpz_wipe(modulus, NULL);
    wl_multiplier_clear(&multiplier);
}

static void join_alone(wl_tree *tree, size_t index, unsigned threads) {
    wl_multiplier multiplier = {.ntt = tree->ntt, .threads = threads};
    join(tree, &multiplier, index);
    wl_multiplier_clear(&multiplier);
}

void wl_tree_build_top(wl_tree *tree, unsigned depth, unsigned threads) {
    for (unsigned level = depth; level-- > 1;) {
#pragma omp parallel for num_threads(threads) schedule(dynamic)
        for (size_t index = 0; index < (size_t)1 << level; index++)
            join_alone(tree, node_at(tree, level, index), 1);
    }
    if (depth > 0)
        join_alone(tree, 0, threads);
}
