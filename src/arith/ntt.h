/* Sums of products by number-theoretic transforms, modulo primes below 2^50 held in doubles.
 * A limb is one coefficient. docs/internals.md gives the error bounds. */
#ifndef WL_ARITH_NTT_H
#define WL_ARITH_NTT_H

#include "arith/kernel.h"
#include "arith/limbs.h"

enum {
    WL_NTT_PRIMES = 4,
    WL_NTT_ROOT_BITS = 32,
    WL_NTT_GRAIN = 64,
    WL_NTT_TERMS = 2,
    WL_NTT_NEAR_POINTS = 1 << 16,
    WL_NTT_STRETCH = 16
};

extern const uint64_t wl_ntt_primes[WL_NTT_PRIMES];

/* Node j of a transform splits x^2h - w[j]^2 into x^h - w[j], node 2j, and x^h + w[j], node
 * 2j + 1. Roots lie in [-p/2, p/2]. Index 0 of each pair is w, and index 1 its inverse. */
typedef struct {
    double prime, reciprocal;
    double *roots[2];
    /* For the layers inside a vector, in the order of their use. Only the first WL_NTT_NEAR_POINTS
     * have theirs. A later stretch of WL_NTT_STRETCH squares has those of the first stretch, times
     * one of its `far_roots` for each layer. */
    double *lane_roots[2], *far_roots[2];
    double garner[WL_NTT_PRIMES]; /* the inverses of the earlier primes */
} wl_ntt_field;

/* Tables for one kernel. Threads may share them. */
typedef struct {
    wl_kernel kernel;
    const struct wl_ntt_ops *ops; /* NULL under WL_KERNEL_GMP */
    size_t max_points;
    unsigned field_count;
    wl_ntt_field fields[WL_NTT_PRIMES];
    double *tables;
} wl_ntt;

typedef struct {
    size_t size;   /* a power of two */
    size_t points; /* how many of them are evaluated */
    unsigned field_count;
} wl_ntt_shape;

/* One product of a sum: `limbs` times `factor`. */
typedef struct {
    const wl_limb *limbs;
    size_t size;
    const wl_limb *factor;
    size_t factor_size;
} wl_ntt_term;

/* Prepares for products of up to `max_limbs` limbs. */
WL_CHECKED bool wl_ntt_init(wl_ntt *ntt, wl_kernel kernel, size_t max_limbs, wl_error *error);
/* Frees what it holds. */
void wl_ntt_clear(wl_ntt *ntt);
/* What wl_ntt_init would allocate. */
size_t wl_ntt_table_bytes(wl_kernel kernel, size_t max_limbs);

/* Whether every intermediate value modulo `prime` stays exact. wl_ntt_init checks it. */
bool wl_ntt_bounds_hold(uint64_t prime);

/* The shape for products of up to `limbs` limbs, where at most `overlap` pairs of limbs meet in
 * one column of the whole sum. */
wl_ntt_shape wl_ntt_shape_for(size_t limbs, size_t overlap);
/* Whether the tables serve a transform of this shape. */
bool wl_ntt_fits(const wl_ntt *ntt, wl_ntt_shape shape);

/* The limbs of the longest number in some terms. */
static inline size_t wl_ntt_longest(const wl_ntt_term *terms, size_t count) {
    size_t longest = 0;
    for (size_t i = 0; i < count; i++)
        longest = wl_max(longest, wl_max(terms[i].size, terms[i].factor_size));
    return longest;
}

/* The doubles of scratch space for the sum below. */
size_t wl_ntt_scratch_size(wl_ntt_shape shape, size_t longest_limbs, size_t terms,
                           unsigned threads);

/* The low `out_size` limbs of the sum of up to WL_NTT_TERMS terms, whose work `threads` share.
 * `out` may overlap the terms. `scratch` must be aligned to 64 bytes. */
void wl_ntt_sum(const wl_ntt *ntt, wl_limb *out, size_t out_size, wl_ntt_shape shape,
                const wl_ntt_term *terms, size_t count, unsigned threads, double *scratch);

#endif
