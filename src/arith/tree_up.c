/* Going up the tree: by wide nodes where their transforms are kept, and else by pairs. */
#include "arith/lanes.h"
#include "arith/tree_wide.h"

/* Smaller pairs are faster by plain products. */
enum { PAIR_FROM_LIMBS = 80 };

/* `count` arrays of values, which each node takes in turn. */
typedef struct {
    const wl_tree *tree;
    wl_multiplier *multiplier;
    wl_limb *values;
    size_t count;
} ascent;

static wl_limb *value_of(const ascent *a, size_t array, size_t index) {
    const wl_tree *tree = a->tree;
    return a->values + (array * tree->slot_count + tree->nodes[index].first) * tree->value_limbs;
}

static wl_fft_operand operand_of(const ascent *a, size_t array, size_t index) {
    return (wl_fft_operand){value_of(a, array, index), a->tree->nodes[index].limbs + 1};
}

/* By plain products, which are exact. They take over any sum whose rounding is in doubt. */
static void join_children(const ascent *a, size_t index) {
    const wl_tree *tree = a->tree;
    size_t children[2] = {index + 1, wl_tree_right(tree, index)};
    wl_ntt_term terms[2];
    for (size_t array = 0; array < a->count; array++) {
        for (size_t i = 0; i < 2; i++) {
            const wl_tree_node *other = &tree->nodes[children[1 - i]];
            wl_fft_operand own = operand_of(a, array, children[i]);
            terms[i] =
                (wl_ntt_term){own.limbs, own.size, tree->moduli + other->offset, other->limbs};
        }
        wl_multiply_sum(a->multiplier, value_of(a, array, index), tree->nodes[index].limbs + 1,
                        terms, 2);
    }
}

/* A node with nothing kept transforms its children's moduli in scratch space, once for all the
 * arrays. False, with nothing done, if it is too small to gain or too large for that space. */
static bool join_pair(const ascent *a, size_t index) {
    const wl_tree *tree = a->tree;
    size_t limbs = tree->nodes[index].limbs, children[2] = {index + 1, wl_tree_right(tree, index)};
    if (limbs < PAIR_FROM_LIMBS)
        return false;
    size_t longer = tree->nodes[children[1]].limbs;
    wl_fft_shape shape = wl_fft_shape_for(2, longer + 1, longer);
    size_t kept_size = wl_fft_kept_size(shape), size = kept_size + wl_fft_scratch_size(shape);
    if (longer >= WL_FFT_MOST_LIMBS || shape.points > tree->fft_points || size > tree->scratch_size)
        return false;
    double *kept = wl_multiplier_scratch(a->multiplier, size);
    if (!kept)
        return false;
    for (size_t i = 0; i < 2; i++) {
        const wl_tree_node *other = &tree->nodes[children[1 - i]];
        wl_fft_keep(&tree->fft, kept, shape, i,
                    (wl_fft_operand){tree->moduli + other->offset, other->limbs}, kept + kept_size);
    }
    for (size_t array = 0; array < a->count; array++) {
        wl_fft_operand operands[2] = {operand_of(a, array, children[0]),
                                      operand_of(a, array, children[1])};
        if (!wl_fft_dot(&tree->fft, value_of(a, array, index), limbs + 1, shape, operands, kept,
                        kept + kept_size)) {
            /* Plain products overwrite the transforms, so they take the other arrays too. */
            join_children(&(ascent){tree, a->multiplier, value_of(a, array, 0), a->count - array},
                          index);
            break;
        }
    }
    return true;
}

/* Joins the nodes between `index` and its parts, by plain products. */
static void join_down_to(const ascent *a, size_t index, const size_t *parts, size_t arity) {
    for (size_t i = 0; i < arity; i++)
        if (parts[i] == index)
            return;
    join_down_to(a, index + 1, parts, arity);
    join_down_to(a, wl_tree_right(a->tree, index), parts, arity);
    join_children(a, index);
}

static void join_wide(const ascent *a, size_t index, const size_t *parts, size_t arity) {
    const wl_tree *tree = a->tree;
    const wl_tree_node *node = &tree->nodes[index];
    wl_fft_shape shape = wl_wide_shape(node->count, tree->slot_bits);
    wl_fft_operand operands[WL_FFT_TERMS];
    for (size_t array = 0; array < a->count; array++) {
        for (size_t i = 0; i < arity; i++)
            operands[i] = operand_of(a, array, parts[i]);
        double *scratch = wl_multiplier_scratch(a->multiplier, wl_fft_scratch_size(shape));
        if (!scratch || !wl_fft_dot(&tree->fft, value_of(a, array, index), node->limbs + 1, shape,
                                    operands, node->kept, scratch))
            join_down_to(&(ascent){tree, a->multiplier, value_of(a, array, 0), 1}, index, parts,
                         arity);
    }
}

/* Takes a small node in one step, if the kernel can and more than one of its lanes would be busy.
 */
static bool join_twig(const ascent *a, size_t index) {
    const wl_tree *tree = a->tree;
    const wl_tree_node *node = &tree->nodes[index];
    const wl_lanes *lanes = wl_lanes_of(tree->ntt->kernel);
    if (a->count == 1 || !wl_is_twig(tree->ntt->kernel, node->count, tree->slot_bits))
        return false;
    double *scratch = wl_multiplier_scratch(a->multiplier, WL_LANES_TWIG_SCRATCH * lanes->count);
    if (!scratch)
        return false;
    wl_twig twig = {.slot_bits = tree->slot_bits,
                    .values = value_of(a, 0, index),
                    .value_limbs = tree->value_limbs,
                    .out_limbs = node->limbs + 1,
                    .array_count = a->count,
                    .array_stride = tree->slot_count * tree->value_limbs};
    for (const wl_tree_node *below = node; twig.slot_count < node->count; below++)
        if (below->count == 1)
            twig.moduli[twig.slot_count++] = tree->moduli + below->offset;
    lanes->join_twig(&twig, scratch);
    return true;
}

static void combine_node(const ascent *a, size_t index) {
    const wl_tree_node *node = &a->tree->nodes[index];
    if (node->count == 1 || join_twig(a, index))
        return;
    if (node->kept) {
        size_t parts[WL_FFT_TERMS], arity = wl_wide_parts(a->tree, parts, index);
        for (size_t i = 0; i < arity; i++)
            combine_node(a, parts[i]);
        join_wide(a, index, parts, arity);
    } else {
        combine_node(a, index + 1);
        combine_node(a, wl_tree_right(a->tree, index));
        if (!join_pair(a, index))
            join_children(a, index);
    }
}

/* Takes the root's sum modulo the product. */
static void reduce_root(const wl_tree *tree, wl_limb *values) {
    /* The quotient is below 2^56, so the three leading limbs give it to within 1. */
    mpz_t view, top, divisor, quotient;
    size_t size = mpz_size(wl_tree_modulus(tree, view, 0)), skipped = size > 2 ? size - 2 : 0;
    const wl_limb *product = tree->moduli;
    mpz_init(quotient);
    mpz_tdiv_q(quotient, wl_view(top, values + skipped, size + 1 - skipped),
               wl_view(divisor, product + skipped, size - skipped));
    values[size] -= mpn_submul_1(values, product, (mp_size_t)size, mpz_get_ui(quotient));
    if (values[size])
        values[size] += mpn_add_n(values, values, product, (mp_size_t)size);
    wl_mpz_wipe(quotient, NULL);
}

void wl_tree_combine(const wl_tree *tree, wl_multiplier *multiplier, wl_limb *values,
                     size_t count) {
    ascent a = {tree, multiplier, NULL, count};
    a.values = values;
    combine_node(&a, 0);
    for (size_t array = 0; array < count; array++)
        reduce_root(tree, value_of(&a, array, 0));
}

/* Each thread gets about four subtrees, so that they end together. */
static void combine_in_tasks(const wl_tree *tree, wl_limb *values, size_t index, unsigned threads) {
    const wl_tree_node *node = &tree->nodes[index];
    wl_multiplier multiplier = {.ntt = tree->ntt};
    ascent a = {tree, &multiplier, values, 1};
    if (node->count == 1 || node->depth > wl_bit_length(threads)) {
        combine_node(&a, index);
    } else {
#pragma omp task firstprivate(tree, values, index, threads)
        combine_in_tasks(tree, values, index + 1, threads);
        combine_in_tasks(tree, values, wl_tree_right(tree, index), threads);
#pragma omp taskwait
        join_children(&a, index);
    }
    wl_multiplier_clear(&multiplier);
}

void wl_tree_combine_together(const wl_tree *tree, wl_limb *values, unsigned threads) {
    if (tree->slot_count > 1) {
        size_t children[2] = {1, wl_tree_right(tree, 0)};
#pragma omp parallel for num_threads(threads)
        for (size_t i = 0; i < 2; i++)
            combine_in_tasks(tree, values, children[i], threads);
        wl_multiplier multiplier = {.ntt = tree->ntt, .threads = threads};
        join_children(&(ascent){tree, &multiplier, values, 1}, 0);
        wl_multiplier_clear(&multiplier);
    }
    reduce_root(tree, values);
}
