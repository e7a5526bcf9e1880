/* The shapes of sums, and the way from their columns back to limbs. */
#include <string.h>

#include "arith/fft_ops.h"

/* Pieces start at whole vectors of digits. */
enum { STEP_GRAIN = 2 };
/* The most columns that are rounded at once. */
enum { RUN = 1024 };

/* The layers whose nodes fit the caches. */
enum { CACHED_LAYERS = 15 };

/* In layers over one point of one array. A layer in main memory costs about five, and a product
 * about three, most of it to fetch the factor. */
double wl_fft_work(wl_fft_shape shape) {
    size_t layers = wl_bit_length(shape.points) - 1;
    size_t uncached = layers - wl_min(layers, CACHED_LAYERS);
    size_t at_a_point =
        (shape.terms + shape.pieces) * (layers + 4 * uncached) + 3 * shape.terms * shape.pieces;
    return (double)shape.points * (double)at_a_point;
}

wl_fft_shape wl_fft_shape_for(size_t terms, size_t limbs, size_t factor_limbs) {
    assert(terms <= WL_FFT_TERMS);
    wl_fft_shape best = {0};
    for (size_t pieces = 1; pieces <= WL_FFT_PIECES; pieces++) {
        size_t step = wl_ceil_div(factor_limbs, STEP_GRAIN * pieces) * STEP_GRAIN;
        /* Each number has one digit past its limbs, which takes one limb more. */
        size_t least = wl_max(WL_FFT_LEAST_POINTS, 2 * (limbs + step + 1));
        wl_fft_shape shape = {(size_t)1 << wl_bit_length(least - 1), terms, pieces, step};
        if (pieces == 1 || wl_fft_work(shape) < wl_fft_work(best))
            best = shape;
    }
    return best;
}

size_t wl_fft_kept_size(wl_fft_shape shape) {
    return 2 * shape.points * shape.terms * shape.pieces;
}

static size_t arrays_size(wl_fft_shape shape) {
    return 2 * wl_fft_plane_size(shape) * wl_max(shape.terms, shape.pieces);
}

/* The limbs that a sum's columns span. */
static size_t sum_limbs(wl_fft_shape shape) {
    return (shape.pieces - 1) * shape.step + shape.points / 2;
}

/* The arrays, a run of columns, and the sum with its last carry. */
size_t wl_fft_scratch_size(wl_fft_shape shape) {
    return arrays_size(shape) + RUN + sum_limbs(shape) + 1;
}

void wl_fft_keep(const wl_fft *fft, double *kept, wl_fft_shape shape, size_t term,
                 wl_fft_operand factor, double *scratch) {
    assert(term < shape.terms && factor.size <= shape.pieces * shape.step);
    wl_fft_operand pieces[WL_FFT_PIECES];
    for (size_t piece = 0; piece < shape.pieces; piece++) {
        size_t from = wl_min(factor.size, piece * shape.step);
        pieces[piece] =
            (wl_fft_operand){factor.limbs + from, wl_min(shape.step, factor.size - from)};
    }
    wl_fft_task task = {.fft = fft, .shape = shape, .operands = pieces, .term = term};
    task.arrays = scratch;
    task.keeping = kept;
    fft->ops->transform(&task);
}

/* The pieces' products overlap, and each lies in two planes. This lists the planes that hold column
 * `first` of the sum, from that column on, and lowers `*end` to where that list would change. */
static size_t planes_at(const wl_fft_task *task, const double **planes, size_t first, size_t *end) {
    wl_fft_shape shape = task->shape;
    size_t count = 0;
    for (size_t plane = 0; plane < 2 * shape.pieces; plane++) {
        size_t start = plane / 2 * shape.step * WL_FFT_LIMB_DIGITS + plane % 2 * shape.points;
        if (first < start) {
            *end = wl_min(*end, start);
        } else if (first < start + shape.points) {
            *end = wl_min(*end, start + shape.points);
            planes[count++] = task->arrays + plane * wl_fft_plane_size(shape) + (first - start);
        }
    }
    return count;
}

/* From columns as `round` leaves them. Returns what is carried on, which may be negative. */
static int64_t carry_run(wl_limb *out, size_t count, const int64_t *columns, int64_t carry) {
    for (size_t i = 0; i < count; i++, columns += WL_FFT_LIMB_DIGITS) {
        /* The high pair of columns weighs 2^32, so only its low half belongs in this limb. */
        int64_t high = columns[2] + columns[3], low = columns[0] + columns[1] + carry;
        bool over = __builtin_add_overflow((wl_limb)high << 32, (wl_limb)low, &out[i]);
        carry = (high >> 32) + (low >> 63) + over;
    }
    return carry;
}

bool wl_fft_dot(const wl_fft *fft, wl_limb *out, size_t out_size, wl_fft_shape shape,
                const wl_fft_operand *operands, const double *kept, double *scratch) {
    for (size_t term = 0; term < shape.terms; term++)
        assert(2 * (operands[term].size + shape.step + 1) <= shape.points);
    wl_fft_task task = {fft, shape, operands, scratch, kept, NULL, 0};
    fft->ops->transform(&task);
    int64_t *columns = (int64_t *)(scratch + arrays_size(shape)), carry = 0;
    wl_limb *sum = (wl_limb *)(columns + RUN);
    size_t size = wl_min(wl_ceil_div(out_size, STEP_GRAIN) * STEP_GRAIN, sum_limbs(shape));
    for (size_t first = 0, end; first < size * WL_FFT_LIMB_DIGITS; first = end) {
        const double *planes[WL_FFT_PIECES];
        end = wl_min(first + RUN, size * WL_FFT_LIMB_DIGITS);
        size_t count = planes_at(&task, planes, first, &end);
        if (!fft->ops->round(columns, planes, count, end - first))
            return false;
        carry = carry_run(sum + first / WL_FFT_LIMB_DIGITS, (end - first) / WL_FFT_LIMB_DIGITS,
                          columns, carry);
    }
    sum[size] = (wl_limb)carry;
    size = wl_min(out_size, size + 1);
    memcpy(out, sum, size * sizeof *out);
    memset(out + size, 0, (out_size - size) * sizeof *out);
    return true;
}
