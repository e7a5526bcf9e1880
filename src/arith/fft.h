/* Sums of products with fixed factors, by complex transforms in doubles. Rows go up the CRT tree
 * this way, in about two thirds of the time of the exact transform of ntt.h.
 *
 * A number is cut in signed digits of 16 bits. A column of a product is then an integer, which the
 * transforms give only nearly, and which is rounded. For random digits it is off by far less than
 * 1/2, but no such bound holds for all numbers. So each sum measures how far its columns lie from
 * integers, and refuses if any is far. docs/internals.md has the margins. */
#ifndef WL_ARITH_FFT_H
#define WL_ARITH_FFT_H

#include "arith/kernel.h"
#include "arith/limbs.h"

enum { WL_FFT_TERMS = 6, WL_FFT_PIECES = 6 };

/* Columns of longer operands would often be too large to be accepted. */
enum { WL_FFT_MOST_LIMBS = 1 << 25 };

typedef struct {
    double re, im;
} wl_complex;

/* Tables for one kernel. Threads may share them. Start from {0}.
 *
 * Node j of a transform splits x^2h - w[j]^2 into x^h - w[j], node 2j, and x^h + w[j], node
 * 2j + 1. */
typedef struct {
    const struct wl_fft_ops *ops;
    wl_complex *roots;      /* w, for the nodes of a whole vector or more */
    wl_complex *lane_roots; /* w[lanes * j * 2^layer], for each j and each layer within a vector */
} wl_fft;

/* A factor is longer than what it multiplies, so it is cut in pieces. An operand then takes one
 * short transform, which serves every piece. */
typedef struct {
    size_t points; /* complex, and a power of two; they hold a product of points / 2 limbs */
    size_t terms, pieces;
    size_t step; /* the limbs of a piece */
} wl_fft_shape;

typedef struct {
    const wl_limb *limbs;
    size_t size;
} wl_fft_operand;

/* For a vector kernel, and transforms of up to `points`. Clear it even if this fails. */
WL_CHECKED bool wl_fft_init(wl_fft *fft, wl_kernel kernel, size_t points, wl_error *error);
/* Frees what it holds. */
void wl_fft_clear(wl_fft *fft);
/* The most that wl_fft_init would allocate. */
size_t wl_fft_table_bytes(size_t points);

/* The cheapest shape for up to WL_FFT_TERMS operands of up to `limbs`, whose factors have up to
 * `factor_limbs`. */
wl_fft_shape wl_fft_shape_for(size_t terms, size_t limbs, size_t factor_limbs);
/* Proportional to the time of a sum. */
double wl_fft_work(wl_fft_shape shape);

/* The doubles that the transforms of all a sum's factors take. They must be aligned to 64 bytes. */
size_t wl_fft_kept_size(wl_fft_shape shape);
/* The doubles of scratch space for either call below, likewise aligned. */
size_t wl_fft_scratch_size(wl_fft_shape shape);

/* Puts the transform of one term's factor in its place in `kept`. */
void wl_fft_keep(const wl_fft *fft, double *kept, wl_fft_shape shape, size_t term,
                 wl_fft_operand factor, double *scratch);

/* The low `out_size` limbs of the sum of each operand times its factor. `out` may overlap them.
 * False, with `out` untouched, if the rounding is in doubt. */
WL_CHECKED bool wl_fft_dot(const wl_fft *fft, wl_limb *out, size_t out_size, wl_fft_shape shape,
                           const wl_fft_operand *operands, const double *kept, double *scratch);

#endif
