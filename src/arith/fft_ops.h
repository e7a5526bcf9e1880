/* What each instruction set provides to the complex transform. */
#ifndef WL_ARITH_FFT_OPS_H
#define WL_ARITH_FFT_OPS_H

#include "arith/fft.h"

enum { WL_FFT_DIGIT_BITS = 16, WL_FFT_LIMB_DIGITS = 4, WL_FFT_LEAST_POINTS = 64 };

/* A real polynomial modulo x^2n + 1 is a complex one modulo x^n - i, which is node 2. Point j holds
 * digit j as its real part, and digit n + j as its imaginary part. */
enum { WL_FFT_TOP_NODE = 2 };

/* The scratch space has an array for each term, and its pieces' sums then take their place. An
 * array is two planes: the real parts, and the imaginary ones. This gives the doubles from one
 * plane to the next, padded so that they do not share cache sets. */
static inline size_t wl_fft_plane_size(wl_fft_shape shape) {
    return shape.points + 72;
}

typedef struct {
    const wl_fft *fft;
    wl_fft_shape shape;
    const wl_fft_operand *operands;
    double *arrays;
    const double *kept; /* the factors, for a sum */
    double *keeping;    /* or else where the operands go, which are the pieces of factor `term` */
    size_t term;
} wl_fft_task;

typedef struct wl_fft_ops {
    size_t lanes;
    void (*transform)(const wl_fft_task *task);
    /* Adds up `count` columns of each of some planes, rounds the sums to integers, and shifts every
     * second one up by a digit. False if any is far from an integer, or so large that the shift
     * could overflow. Arrays are aligned, and `count` is whole vectors. */
    bool (*round)(int64_t *out, const double *const *planes, size_t plane_count, size_t count);
} wl_fft_ops;

extern const wl_fft_ops wl_fft_avx2, wl_fft_avx512;

#endif
