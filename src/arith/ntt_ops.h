/* What each instruction set provides to the transform. */
#ifndef WL_ARITH_NTT_OPS_H
#define WL_ARITH_NTT_OPS_H

#include "arith/ntt.h"

/* Evaluates `limbs`, which may be up to twice `size` long, at the first `points` of one node, and
 * multiplies the values into `out`. */
typedef struct {
    const wl_limb *limbs;
    size_t limb_count;
    size_t size, node, points;
    double *work; /* `size` doubles */
    double *out;
    const double *factor; /* what multiplies each value, or NULL for `scale` */
    double scale;
    bool adds; /* to the products that are in `out` already */
} wl_ntt_block;

enum { WL_NTT_DIGIT_RUN = 256, WL_NTT_FAR_LAYERS = 3 };

typedef struct wl_ntt_ops {
    unsigned lanes;
    void (*forward)(const wl_ntt_field *field, const wl_ntt_block *block);
    /* From the first `points` values of a node, followed by the rest of its coefficients, to its
     * first `points` coefficients. Coefficients are scaled by `size`. Whole nodes of `done`
     * points have been inverted already. */
    void (*inverse)(const wl_ntt_field *field, double *values, size_t size, size_t node,
                    size_t points, size_t done);
    /* Mixed-radix digits of `count` coefficients, whose residues lie `stride` apart. */
    void (*digits)(const wl_ntt_field *fields, unsigned field_count,
                   uint64_t digits[WL_NTT_PRIMES][WL_NTT_DIGIT_RUN], const double *residues,
                   size_t stride, size_t count);
} wl_ntt_ops;

extern const wl_ntt_ops wl_ntt_avx2, wl_ntt_avx512;

/* base^exponent modulo one of the transform's primes. */
uint64_t wl_ntt_power(uint64_t base, uint64_t exponent, uint64_t prime);

/* The residue of least magnitude. */
static inline double wl_ntt_centre(uint64_t value, uint64_t prime) {
    return (double)((int64_t)value - (value > prime / 2 ? (int64_t)prime : 0));
}

#endif
