/* Kernels that work on several independent integers at once, one in each lane of a vector. */
#ifndef WL_ARITH_LANES_H
#define WL_ARITH_LANES_H

#include "arith/slot.h"

/* Longer slots and longer prime candidates are left to GMP. */
enum { WL_MAX_LANES = 8, WL_LANES_SLOT_BITS = 48000, WL_LANES_PRIME_BITS = 5120 };

/* A primality test takes so many vectors of candidates. */
enum { WL_TEST_VECTORS = 2, WL_MAX_CANDIDATES = WL_TEST_VECTORS * WL_MAX_LANES };

/* A small subtree of the CRT tree, in several arrays of values. */
enum { WL_LANES_TWIG_LIMBS = 200, WL_LANES_TWIG_SLOTS = 48 };
typedef struct {
    size_t slot_count, slot_bits;
    const wl_limb *moduli[WL_LANES_TWIG_SLOTS];
    wl_limb *values; /* the first array's, for the first slot */
    size_t value_limbs, out_limbs;
    size_t array_count, array_stride;
} wl_twig;

/* The vectors of scratch space that any twig takes. */
enum { WL_LANES_TWIG_SCRATCH = 16 * WL_LANES_TWIG_LIMBS };

/* Each array has WL_TEST_VECTORS * `count` numbers of wl_limbs_for(bits) limbs, and each modulus n
 * is odd. */
typedef struct {
    size_t count;
    /* 2^exponent mod n, in [0, n]. */
    void (*power_of_two)(wl_limb *out, const wl_limb *moduli, const wl_limb *exponents,
                         size_t bits);
    /* V_k and V_(k + 1) mod n, in [0, n], of the Lucas sequence with Q = 1 and each lane's P. */
    void (*lucas)(wl_limb *out, wl_limb *out_next, const wl_limb *moduli, const wl_limb *indices,
                  const wl_limb *parameters, size_t bits);
    /* Replaces each array's values with their sum, as a node of the tree would, with an array in
     * each lane. NULL where a transform is as fast. */
    void (*join_twig)(const wl_twig *twig, void *scratch);
    wl_slot_ops slots;
} wl_lanes;

extern const wl_lanes wl_lanes_avx2, wl_lanes_ifma;

/* NULL for plain GMP. */
static inline const wl_lanes *wl_lanes_of(wl_kernel kernel) {
#ifdef WL_X86_KERNELS
    if (kernel != WL_KERNEL_GMP)
        return kernel == WL_KERNEL_IFMA ? &wl_lanes_ifma : &wl_lanes_avx2;
#endif
    (void)kernel;
    return NULL;
}

#endif
