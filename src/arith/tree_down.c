/* Going down the tree, by Bernstein's scaled remainders: a node holds value / modulus mod 1, and a
 * child's fraction is its parent's times its sibling's modulus. Each step adds 2^-64 to the error
 * of the remainder, as fractions have one limb more than their moduli. */
#include <omp.h>
#include <stdatomic.h>
#include <string.h>

#include "arith/tree.h"

typedef struct {
    const wl_tree *tree;
    size_t first, end;
    wl_tree_visit *visit;
    void *context;
    atomic_bool failed;
    wl_error *error;
} descent;

/* The slots under one small node, which one thread descends and visits at once. */
typedef struct {
    mpz_t remainders[WL_TREE_BATCH];
    size_t first, count;
    wl_multiplier multiplier;
} batch;

static void give_up(descent *run, const wl_error *cause) {
    if (!atomic_exchange(&run->failed, true))
        wl_error_set(run->error, cause->status, "%s", cause->message);
}

static void take_leaf(const descent *run, batch *b, size_t index, const wl_limb *fraction) {
    const wl_tree_node *node = &run->tree->nodes[index];
    mpz_ptr remainder = b->remainders[b->count++];
    mpz_t modulus, view;
    mpz_init2(remainder, 128 * (node->limbs + 1));
    wl_tree_modulus(run->tree, modulus, index);
    mpz_mul(remainder, wl_view(view, fraction, node->limbs + 1), modulus);
    mpz_tdiv_q_2exp(remainder, remainder, 64 * (node->limbs + 1) - 1);
    mpz_cdiv_q_2exp(remainder, remainder, 1);
    if (mpz_cmp(remainder, modulus) == 0)
        mpz_set_ui(remainder, 0);
}

/* NULL if the child is out of range, or memory is short. */
static wl_limb *child_fraction(descent *run, wl_multiplier *multiplier, size_t child,
                               size_t sibling, wl_ntt_term parent) {
    const wl_tree_node *node = &run->tree->nodes[child], *other = &run->tree->nodes[sibling];
    if (node->first >= run->end || node->first + node->count <= run->first || run->failed)
        return NULL;
    wl_error cause;
    wl_limb *fraction = wl_alloc(parent.size, sizeof *fraction, &cause);
    if (!fraction) {
        give_up(run, &cause);
        return NULL;
    }
    parent.factor = run->tree->moduli + other->offset;
    parent.factor_size = other->limbs;
    wl_multiply_sum(multiplier, fraction, parent.size, &parent, 1);
    memmove(fraction, fraction + parent.size - (node->limbs + 1),
            (node->limbs + 1) * sizeof *fraction);
    return fraction;
}

/* Frees `fraction`. */
static void split(descent *run, wl_multiplier *multiplier, wl_limb *of_children[2], size_t index,
                  wl_limb *fraction) {
    size_t left = index + 1, right = wl_tree_right(run->tree, index);
    wl_ntt_term parent = {.limbs = fraction, .size = run->tree->nodes[index].limbs + 1};
    of_children[0] = child_fraction(run, multiplier, left, right, parent);
    of_children[1] = child_fraction(run, multiplier, right, left, parent);
    wl_free(fraction);
}

/* Frees `fraction`, which may be NULL. */
static void fill_batch(descent *run, batch *b, size_t index, wl_limb *fraction) {
    if (fraction && run->tree->nodes[index].count == 1) {
        take_leaf(run, b, index, fraction);
        wl_free(fraction);
    } else if (fraction) {
        wl_limb *of_children[2];
        split(run, &b->multiplier, of_children, index, fraction);
        fill_batch(run, b, index + 1, of_children[0]);
        fill_batch(run, b, wl_tree_right(run->tree, index), of_children[1]);
    }
}

static void visit_batch(descent *run, unsigned thread, size_t index, wl_limb *fraction) {
    batch b = {.first = wl_max(run->first, run->tree->nodes[index].first),
               .multiplier = {.ntt = run->tree->ntt}};
    wl_error cause;
    fill_batch(run, &b, index, fraction);
    wl_multiplier_clear(&b.multiplier);
    if (!run->failed && !run->visit(run->context, thread, b.first, b.count, b.remainders, &cause))
        give_up(run, &cause);
    for (size_t i = 0; i < b.count; i++)
        wl_mpz_wipe(b.remainders[i], NULL);
}

/* Frees `fraction`, which may be NULL. */
static void descend(descent *run, size_t index, wl_limb *fraction) {
    if (!fraction)
        return;
    if (run->tree->nodes[index].count <= WL_TREE_BATCH) {
        visit_batch(run, (unsigned)omp_get_thread_num(), index, fraction);
        return;
    }
    wl_multiplier multiplier = {.ntt = run->tree->ntt};
    wl_limb *of_children[2];
    split(run, &multiplier, of_children, index, fraction);
    wl_multiplier_clear(&multiplier);
    wl_limb *of_left = of_children[0];
#pragma omp task firstprivate(run, index, of_left)
    descend(run, index + 1, of_left);
    descend(run, wl_tree_right(run->tree, index), of_children[1]);
}

bool wl_tree_descend(const wl_tree *tree, const wl_modulus *product, mpz_srcptr value, size_t first,
                     size_t end, unsigned threads, wl_tree_visit *visit, void *context,
                     wl_error *error) {
    if (first == end)
        return true;
    descent run = {tree, first, end, visit, context, false, error};
    size_t size = tree->nodes[0].limbs + 1;
    wl_limb *fraction = wl_alloc(size, sizeof *fraction, error);
    if (!fraction)
        return false;
    wl_multiplier multiplier = {.ntt = tree->ntt, .threads = threads};
    wl_modulus_fraction(product, &multiplier, fraction, size, value);
    if (tree->slot_count <= WL_TREE_BATCH) {
        wl_multiplier_clear(&multiplier);
        visit_batch(&run, 0, 0, fraction);
        return !run.failed;
    }
    /* The threads share the root's products, and from there on they take nodes of their own. */
    size_t children[2] = {1, wl_tree_right(tree, 0)};
    wl_limb *of_children[2];
    split(&run, &multiplier, of_children, 0, fraction);
    wl_multiplier_clear(&multiplier);
#pragma omp parallel for num_threads(threads)
    for (size_t i = 0; i < 2; i++)
        descend(&run, children[i], of_children[i]);
    return !run.failed;
}
