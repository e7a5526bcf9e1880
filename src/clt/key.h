/* The secrets of a CLT13 instance, all expanded from one seed.
 *
 * Generation comes in steps that ranks can share. A step fills its own part of an array and leaves
 * the rest zero, so the parts merge by addition:
 *   wl_key_find_primes -> gaps, then wl_key_place_primes
 *   wl_key_build_part  -> tree.moduli, then wl_key_build_top
 *   wl_key_derive      -> derived */
#ifndef WL_CLT_KEY_H
#define WL_CLT_KEY_H

#include "arith/tree.h"
#include "clt/params.h"

/* A multiset of elements. NULL stands for 0 to count - 1. */
typedef struct {
    const uint32_t *elements;
    size_t count;
} wl_level;

/* What a numerator is multiplied by, modulo a prime q. Each includes the CRT weight (x0/q)^-1. */
typedef enum {
    WL_WEIGHT_PLAIN,     /* nothing else */
    WL_WEIGHT_TOP,       /* 1 / Z */
    WL_WEIGHT_ZERO_TEST, /* Z (x0/p) / g */
    WL_WEIGHT_COUNT
} wl_weight;

typedef struct {
    wl_params params;
    wl_slot_shape shape;
    wl_seed seed;
    wl_level top;
    size_t prime_total, row_limbs;
    uint32_t *gaps; /* from each random start to its prime; padded to whole limbs */
    wl_limb *primes;
    wl_limb *radix_squares; /* in the same block; not shared, since ranks' kernels may differ */
    wl_limb *derived;       /* holds the next two */
    wl_limb *weights[WL_WEIGHT_COUNT], *plain_moduli;
    size_t derived_limbs;
    wl_ntt ntt;
    wl_tree tree;
    wl_modulus x0;
} wl_key;

/* The key must not move, and `top` must outlive it. Clear it even if this fails. */
WL_CHECKED bool wl_key_init(wl_key *key, wl_kernel kernel, const wl_params *params,
                            const wl_seed *seed, wl_level top, wl_error *error);
/* Frees what it holds. */
void wl_key_clear(wl_key *key);

/* What a key holds besides its tree's kept transforms. */
size_t wl_key_bytes(wl_kernel kernel, const wl_params *params);

/* Primes are found fastest in batches of about this many. */
enum { WL_PRIMES_AT_ONCE = 128 };

/* Sets the gaps of `count` primes from `first`. Threads may take disjoint ranges. */
WL_CHECKED bool wl_key_find_primes(wl_key *key, size_t first, size_t count, wl_error *error);
/* Turns the gaps, which must all be there, into primes. */
void wl_key_place_primes(wl_key *key, unsigned threads);
/* As wl_tree_build_part, from the placed primes. */
void wl_key_build_part(wl_key *key, unsigned depth, size_t part);
/* As wl_tree_build_top, and sets x0. */
void wl_key_build_top(wl_key *key, unsigned depth, unsigned threads);

/* Derives slots [first, end). After each batch, calls `then`, which may be NULL. */
WL_CHECKED bool wl_key_derive(wl_key *key, size_t first, size_t end, unsigned threads,
                              wl_tree_visit *then, void *context, wl_error *error);

/* All the steps, in one process. */
WL_CHECKED bool wl_key_generate(wl_key *key, unsigned threads, wl_error *error);

/* Prime `index` of a slot. A larger index goes on into the next slots. */
static inline mpz_srcptr wl_key_prime(const wl_key *key, mpz_ptr view, size_t slot, size_t index) {
    size_t limbs = key->shape.prime_limbs;
    return wl_view(view, key->primes + (slot * key->shape.prime_count + index) * limbs, limbs);
}

/* g_i */
static inline mpz_srcptr wl_key_plain_modulus(const wl_key *key, mpz_ptr view, size_t slot) {
    size_t limbs = wl_limbs_for(key->params.plain_bits);
    return wl_view(view, key->plain_moduli + slot * limbs, limbs);
}

/* `index` is below the count. */
static inline size_t wl_level_at(wl_level level, size_t index) {
    assert(index < level.count);
    return level.elements ? level.elements[index] : index;
}

#endif
