/* The CRT tree: a balanced product tree over the slots' moduli.
 *
 * Going up, it forms the sum of value_i * (product / modulus_i). Going down, it gives a number's
 * remainder in every slot. Sizes follow from bounds, so the layout is the same on every rank. */
#ifndef WL_ARITH_TREE_H
#define WL_ARITH_TREE_H

#include "arith/fft.h"
#include "arith/modulus.h"

typedef struct {
    size_t first, count; /* its slots; the left child is the next node */
    unsigned depth;
    size_t offset, limbs; /* of its modulus */
    double *kept;         /* the transforms of its cofactors, if it is a wide node that has them */
} wl_tree_node;

typedef struct {
    size_t slot_count, slot_bits;
    size_t value_limbs; /* the room for each slot's value, which must be below 2^24 moduli */
    size_t node_count;
    wl_tree_node *nodes; /* in preorder */
    wl_limb *moduli;
    size_t moduli_limbs;
    double *kept;
    /* These are set by wl_tree_keep. */
    wl_fft fft;
    size_t fft_points;   /* the most that its tables serve */
    size_t scratch_size; /* the doubles that a thread may take on its way up */
    const wl_ntt *ntt;
} wl_tree;

/* What a tree takes, known before it is built. */
typedef struct {
    size_t base_bytes;    /* nodes and moduli */
    size_t kept_bytes;    /* all the transforms */
    size_t scratch_bytes; /* for each thread that goes up it */
    size_t fft_points;    /* of its longest complex transform, or 0 */
    double work;          /* proportional to the time to go up it */
} wl_tree_cost;

/* What a tree of that size takes, without building it. */
wl_tree_cost wl_tree_cost_of(wl_kernel kernel, size_t slot_count, size_t slot_bits);

/* Each modulus is below 2^slot_bits. `ntt` must outlive the tree. */
WL_CHECKED bool wl_tree_init(wl_tree *tree, const wl_ntt *ntt, size_t slot_count, size_t slot_bits,
                             wl_error *error);
/* Frees what it holds. */
void wl_tree_clear(wl_tree *tree);

/* Building is split at a depth d with 2^d <= slot_count. Each of the 2^d parts fills its own limbs
 * of `moduli` and leaves the rest zero. The top is built once `moduli` has every part. */
typedef void wl_tree_leaf(const void *context, mpz_ptr modulus, size_t slot);
/* Builds subtree `part` of the 2^depth at `depth`. */
void wl_tree_build_part(wl_tree *tree, unsigned depth, size_t part, wl_tree_leaf *leaf,
                        const void *context);
/* Builds the nodes above `depth`. */
void wl_tree_build_top(wl_tree *tree, unsigned depth, unsigned threads);

/* Prepares the complex transform, and keeps up to `budget` bytes of transforms, largest nodes
 * first, in place of any kept before. */
WL_CHECKED bool wl_tree_keep(wl_tree *tree, size_t budget, unsigned threads, wl_error *error);
/* Frees all that wl_tree_keep made. The way up is then by exact products alone. */
void wl_tree_drop_kept(wl_tree *tree);

/* `values` holds `count` arrays, each with value_limbs for every slot. The sum of each, modulo the
 * product, replaces its start. */
void wl_tree_combine(const wl_tree *tree, wl_multiplier *multiplier, wl_limb *values, size_t count);

/* The same for one array, on several threads. */
void wl_tree_combine_together(const wl_tree *tree, wl_limb *values, unsigned threads);

enum { WL_TREE_BATCH = 32 };

/* Gets from 1 to WL_TREE_BATCH slots from `first`. `thread` is below the number of threads, and no
 * two running visits share it. Returning false ends the descent. */
typedef bool wl_tree_visit(void *context, unsigned thread, size_t first, size_t count,
                           mpz_t *remainders, wl_error *error);

/* Visits the slots in [first, end) with the remainders of `value`, which is below `product`. */
WL_CHECKED bool wl_tree_descend(const wl_tree *tree, const wl_modulus *product, mpz_srcptr value,
                                size_t first, size_t end, unsigned threads, wl_tree_visit *visit,
                                void *context, wl_error *error);

/* The right child of an inner node. */
static inline size_t wl_tree_right(const wl_tree *tree, size_t node) {
    return node + 2 * (tree->nodes[node].count / 2);
}

/* A read-only view, valid while the tree is. Node 0 gives x0. */
static inline mpz_srcptr wl_tree_modulus(const wl_tree *tree, mpz_ptr view, size_t node) {
    return wl_view(view, tree->moduli + tree->nodes[node].offset, tree->nodes[node].limbs);
}

/* A read-only view of one slot's modulus. */
static inline mpz_srcptr wl_tree_slot_modulus(const wl_tree *tree, mpz_ptr view, size_t slot) {
    size_t node = 0;
    for (size_t count = tree->slot_count; count > 1;) {
        size_t half = count / 2;
        bool left = slot < half;
        node += left ? 1 : 2 * half;
        slot -= left ? 0 : half;
        count = left ? half : count - half;
    }
    return wl_tree_modulus(tree, view, node);
}

#endif
