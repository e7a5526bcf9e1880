/* The complex transform's passes, written once over the `vec` of the vector header before it.
 *
 * As in ntt_butterflies.h, a layer of butterflies splits a node in two, and a pass does several
 * layers in registers. All the terms go down the tree of nodes together. At the bottom they are
 * multiplied and summed, and the sums come back up while each node is still in the cache. */
#ifndef WL_ARITH_FFT_BUTTERFLIES_H
#define WL_ARITH_FFT_BUTTERFLIES_H

#include <string.h>

#include "arith/fft_ops.h"

/* A full pass holds LANES complex vectors, which fill half the registers. The last layers work on a
 * square of that many, transposed halfway. */
enum { SQUARE = LANES * LANES };

typedef struct {
    vec re, im;
} cvec;

/* One of the scratch space's arrays, from some point on. */
typedef struct {
    double *re, *im;
} planes;

WL_INLINE planes planes_of(const wl_fft_task *task, size_t array, size_t start) {
    size_t size = wl_fft_plane_size(task->shape);
    double *re = task->arrays + 2 * array * size + start;
    return (planes){re, re + size};
}

WL_INLINE cvec load(planes x, size_t at) {
    return (cvec){*(const vec *)(x.re + at), *(const vec *)(x.im + at)};
}

WL_INLINE void store(planes x, size_t at, cvec value) {
    *(vec *)(x.re + at) = value.re;
    *(vec *)(x.im + at) = value.im;
}

WL_INLINE cvec spread(wl_complex value) {
    return (cvec){vec_all(value.re), vec_all(value.im)};
}

WL_INLINE cvec times(cvec a, cvec b) {
    return (cvec){vec_fma(-a.im, b.im, a.re * b.re), vec_fma(a.im, b.re, a.re * b.im)};
}

WL_INLINE cvec add_product(cvec sum, cvec a, cvec b) {
    return (cvec){vec_fma(-a.im, b.im, vec_fma(a.re, b.re, sum.re)),
                  vec_fma(a.im, b.re, vec_fma(a.re, b.im, sum.im))};
}

/* A pass's roots. w[2j + 1] is i w[2j], so only the even nodes' are held: [0] for layer 0, and
 * then those of layer l from index 2^(l - 1). */
typedef struct {
    cvec even[LANES / 2];
} pass_roots;

/* The layer of even[index], and that root's node within the layer. */
WL_INLINE unsigned layer_of(unsigned index) {
    return index < 2 ? index : 2;
}

WL_INLINE unsigned place_of(unsigned index) {
    return index == 3 ? 2 : 0;
}

WL_INLINE cvec root_in(const pass_roots *roots, unsigned layer, unsigned place) {
    cvec even = roots->even[((1U << layer) + place) / 2];
    return place % 2 ? (cvec){-even.im, even.re} : even;
}

WL_INLINE pass_roots roots_below(const wl_fft *fft, size_t node, unsigned layers) {
    pass_roots roots;
    WL_UNROLL(4)
    for (unsigned i = 0; i < (1U << layers) / 2; i++)
        roots.even[i] = spread(fft->roots[(node << layer_of(i)) + place_of(i)]);
    return roots;
}

/* a + w b, and then a - w b as 2a less that, which takes six FMAs. */
WL_INLINE void forward_layers(cvec *v, const pass_roots *roots, unsigned layers) {
    vec two = vec_all(2);
    WL_UNROLL(3)
    for (unsigned layer = 0; layer < layers; layer++) {
        unsigned half = 1U << (layers - 1 - layer);
        WL_UNROLL(4)
        for (unsigned i = 0; i < 1U << (layers - 1); i++) {
            unsigned at = i / half * 2 * half + i % half;
            cvec a = v[at], sum = add_product(a, v[at + half], root_in(roots, layer, i / half));
            v[at] = sum;
            v[at + half] = (cvec){vec_fma(two, a.re, -sum.re), vec_fma(two, a.im, -sum.im)};
        }
    }
}

/* Undoes them, but for a factor of 2 in each layer. A root's inverse is its conjugate. */
WL_INLINE void inverse_layers(cvec *v, const pass_roots *roots, unsigned layers) {
    WL_UNROLL(3)
    for (unsigned step = 0; step < layers; step++) {
        unsigned half = 1U << step, layer = layers - 1 - step;
        WL_UNROLL(4)
        for (unsigned i = 0; i < 1U << (layers - 1); i++) {
            unsigned at = i / half * 2 * half + i % half;
            cvec a = v[at], b = v[at + half], root = root_in(roots, layer, i / half);
            cvec difference = {a.re - b.re, a.im - b.im};
            v[at] = (cvec){a.re + b.re, a.im + b.im};
            v[at + half] = (cvec){vec_fma(difference.im, root.im, difference.re * root.re),
                                  vec_fma(-difference.re, root.im, difference.im * root.re)};
        }
    }
}

/* A number's 16-bit words, read as signed, are its digits once each has gained the sign bit of the
 * word below. So there is one more digit than words, and none passes 2^15 in magnitude. */
static vec digits_at_an_end(wl_fft_operand number, size_t at) {
    int16_t words_from_below[LANES + 1] = {0};
    size_t first = at ? at - 1 : 0, end = wl_min(at + LANES, WL_FFT_LIMB_DIGITS * number.size);
    if (first < end)
        memcpy(words_from_below + (at == 0), (const char *)number.limbs + 2 * first,
               2 * (end - first));
    return vec_of_signed_digits(words_from_below + 1);
}

WL_INLINE vec load_digits(wl_fft_operand number, size_t at) {
    size_t count = WL_FFT_LIMB_DIGITS * number.size;
    if (at > count)
        return vec_all(0);
    if (__builtin_expect(at == 0 || at + LANES > count, 0))
        return digits_at_an_end(number, at);
    return vec_of_signed_digits((const char *)number.limbs + 2 * at);
}

/* The first forward pass reads the number's digits, and the others work in place. */
typedef enum { FORWARD_FROM_DIGITS, FORWARD, INVERSE } pass_kind;

/* Some of the points of every array. */
typedef struct {
    size_t start, size, node;
} span;

WL_INLINE void pass_of(const wl_fft_task *task, size_t arrays, span s, unsigned layers,
                       pass_kind kind) {
    const pass_roots roots = roots_below(task->fft, s.node, layers);
    size_t stride = s.size >> layers;
    for (size_t array = 0; array < arrays; array++) {
        planes x = planes_of(task, array, s.start);
        wl_fft_operand number =
            kind == FORWARD_FROM_DIGITS ? task->operands[array] : (wl_fft_operand){0};
        for (size_t at = 0; at < stride; at += LANES) {
            cvec v[LANES];
            WL_UNROLL(8)
            for (unsigned i = 0; i < 1U << layers; i++)
                v[i] = kind == FORWARD_FROM_DIGITS
                           ? (cvec){load_digits(number, at + i * stride),
                                    load_digits(number, s.size + at + i * stride)}
                           : load(x, at + i * stride);
            if (kind == INVERSE)
                inverse_layers(v, &roots, layers);
            else
                forward_layers(v, &roots, layers);
            WL_UNROLL(8)
            for (unsigned i = 0; i < 1U << layers; i++)
                store(x, at + i * stride, v[i]);
        }
    }
}

/* Gives each count of layers its own unrolled loop. */
WL_INLINE void pass(const wl_fft_task *task, size_t arrays, span s, unsigned layers,
                    pass_kind kind) {
    if (layers == LANE_BITS)
        pass_of(task, arrays, s, LANE_BITS, kind);
    else if (layers == 2)
        pass_of(task, arrays, s, 2, kind);
    else if (layers == 1)
        pass_of(task, arrays, s, 1, kind);
    else
        pass_of(task, arrays, s, 0, kind);
}

WL_INLINE void transpose(cvec *v) {
    vec re[LANES], im[LANES];
    WL_UNROLL(8)
    for (size_t i = 0; i < LANES; i++) {
        re[i] = v[i].re;
        im[i] = v[i].im;
    }
    vec_transpose(re);
    vec_transpose(im);
    WL_UNROLL(8)
    for (size_t i = 0; i < LANES; i++)
        v[i] = (cvec){re[i], im[i]};
}

/* The kept transforms of a large node come from main memory. They are fetched a square ahead, and
 * a little at a time, so that the wait is hidden behind the butterflies. */
typedef struct {
    const char *next;
    size_t lines; /* for each array of each pass */
} fetcher;

enum { LINE_BYTES = 64 };

WL_INLINE void fetch_some(fetcher *ahead) {
    WL_UNROLL(4)
    for (size_t line = 0; line < ahead->lines; line++, ahead->next += LINE_BYTES)
        __builtin_prefetch(ahead->next);
}

/* One of the two passes within a square, in each array.
 */
WL_INLINE void square_pass(const wl_fft_task *task, size_t arrays, size_t start,
                           const pass_roots *roots, pass_kind kind, bool then_transpose,
                           fetcher *ahead) {
    for (size_t array = 0; array < arrays; array++) {
        planes x = planes_of(task, array, start);
        cvec v[LANES];
        fetch_some(ahead);
        WL_UNROLL(8)
        for (size_t i = 0; i < LANES; i++)
            v[i] = load(x, i * LANES);
        if (kind == INVERSE)
            inverse_layers(v, roots, LANE_BITS);
        else
            forward_layers(v, roots, LANE_BITS);
        if (then_transpose)
            transpose(v);
        WL_UNROLL(8)
        for (size_t i = 0; i < LANES; i++)
            store(x, i * LANES, v[i]);
    }
}

/* After the transposition each lane holds a node of its own. Where j and k share no bits, w[j + k]
 * is w[j] w[k]. So the roots of any square are those of square 0, times one more for each layer. */
WL_INLINE pass_roots lane_roots_of(const wl_fft *fft, const pass_roots *of_first, size_t square) {
    pass_roots roots;
    WL_UNROLL(4)
    for (unsigned i = 0; i < LANES / 2; i++)
        roots.even[i] =
            times(of_first->even[i], spread(fft->lane_roots[square * LANE_BITS + layer_of(i)]));
    return roots;
}

static pass_roots lane_roots_of_first(const wl_fft *fft) {
    pass_roots roots;
    for (unsigned i = 0; i < LANES / 2; i++)
        for (unsigned lane = 0; lane < LANES; lane++) {
            wl_complex root = fft->roots[(lane << layer_of(i)) + place_of(i)];
            roots.even[i].re[lane] = root.re;
            roots.even[i].im[lane] = root.im;
        }
    return roots;
}

/* Kept transforms lie in the order of their use: by vector of points, by piece, and by term. */
WL_INLINE size_t kept_index(wl_fft_shape shape, size_t point, size_t piece, size_t term) {
    return (point / LANES * shape.pieces + piece) * shape.terms + term;
}

/* They carry the inverse's division by the number of points. */
static void keep_square(const wl_fft_task *task, size_t start) {
    cvec *kept = (cvec *)task->keeping;
    vec scale = vec_all(1 / (double)task->shape.points);
    for (size_t at = start; at < start + SQUARE; at += LANES)
        for (size_t piece = 0; piece < task->shape.pieces; piece++) {
            cvec value = load(planes_of(task, piece, 0), at);
            kept[kept_index(task->shape, at, piece, task->term)] =
                (cvec){value.re * scale, value.im * scale};
        }
}

WL_INLINE void multiply_square(const wl_fft_task *task, size_t start, size_t terms) {
    const cvec *kept = (const cvec *)task->kept + kept_index(task->shape, start, 0, 0);
    for (size_t at = start; at < start + SQUARE; at += LANES) {
        cvec values[WL_FFT_TERMS] = {0};
        WL_UNROLL(6)
        for (size_t term = 0; term < terms; term++)
            values[term] = load(planes_of(task, term, 0), at);
        for (size_t piece = 0; piece < task->shape.pieces; piece++, kept += terms) {
            cvec sum = times(values[0], kept[0]);
            WL_UNROLL(6)
            for (size_t term = 1; term < terms; term++)
                sum = add_product(sum, values[term], kept[term]);
            store(planes_of(task, piece, 0), at, sum);
        }
    }
}

static size_t operand_count(const wl_fft_task *task) {
    return task->keeping ? task->shape.pieces : task->shape.terms;
}

WL_INLINE fetcher fetcher_for(const wl_fft_task *task, size_t start) {
    wl_fft_shape shape = task->shape;
    if (task->keeping || start == shape.points)
        return (fetcher){0};
    unsigned lines = (unsigned)(kept_index(shape, SQUARE, 0, 0) * sizeof(cvec) / LINE_BYTES);
    return (fetcher){(const char *)((const cvec *)task->kept + kept_index(shape, start, 0, 0)),
                     lines / (2 * (unsigned)(shape.terms + shape.pieces))};
}

static void finish_square(const wl_fft_task *shared, const pass_roots *of_first, size_t start,
                          size_t node) {
    /* A copy, since a vector store may alias anything. */
    const wl_fft_task task = *shared;
    const pass_roots roots = roots_below(task.fft, node, LANE_BITS);
    const pass_roots lane_roots = lane_roots_of(task.fft, of_first, node);
    fetcher ahead = fetcher_for(&task, start + SQUARE);
    square_pass(&task, operand_count(&task), start, &roots, FORWARD, true, &ahead);
    square_pass(&task, operand_count(&task), start, &lane_roots, FORWARD, false, &ahead);
    if (task.keeping) {
        keep_square(shared, start);
        return;
    }
    if (task.shape.terms == 4)
        multiply_square(&task, start, 4);
    else
        multiply_square(&task, start, task.shape.terms);
    square_pass(&task, task.shape.pieces, start, &lane_roots, INVERSE, true, &ahead);
    square_pass(&task, task.shape.pieces, start, &roots, INVERSE, false, &ahead);
}

static void transform_node(const wl_fft_task *task, const pass_roots *of_first, span s) {
    unsigned layers = (unsigned)wl_min(LANE_BITS, (size_t)__builtin_ctzll(s.size / SQUARE));
    if (s.size == task->shape.points)
        pass(task, operand_count(task), s, layers, FORWARD_FROM_DIGITS);
    else
        pass(task, operand_count(task), s, layers, FORWARD);
    for (size_t i = 0; i < (size_t)1 << layers; i++) {
        span part = {s.start + i * (s.size >> layers), s.size >> layers, (s.node << layers) + i};
        if (part.size == SQUARE)
            finish_square(task, of_first, part.start, part.node);
        else
            transform_node(task, of_first, part);
    }
    if (!task->keeping && layers)
        pass(task, task->shape.pieces, s, layers, INVERSE);
}

static void transform(const wl_fft_task *task) {
    pass_roots of_first = lane_roots_of_first(task->fft);
    transform_node(task, &of_first, (span){0, task->shape.points, WL_FFT_TOP_NODE});
}

/* A double near 1.5 * 2^52 has no bits below 1. Adding that constant rounds a column, and leaves
 * the integer in the low bits. */
WL_INLINE bool round_sums(int64_t *out, const double *const *sources, size_t source_count,
                          size_t count) {
    const vec rounder = vec_all(0x1.8p52);
    vec furthest = vec_all(0), largest = vec_all(0);
    const vec *from[WL_FFT_PIECES] = {(const vec *)sources[0]};
    for (size_t source = 1; source < source_count; source++)
        from[source] = (const vec *)sources[source];
    words shifts = {0};
    for (size_t lane = 1; lane < LANES; lane += 2)
        shifts[lane] = WL_FFT_DIGIT_BITS;
    for (size_t i = 0; i < count / LANES; i++) {
        vec column = from[0][i];
        for (size_t source = 1; source < source_count; source++)
            column += from[source][i];
        vec rounded = column + rounder;
        furthest = vec_max_magnitude(furthest, column - (rounded - rounder));
        largest = vec_max_magnitude(largest, column);
        ((words *)out)[i] = words_shift_up(words_subtract((words)rounded, (words)rounder), shifts);
    }
    unsigned sure =
        vec_lanes_below(furthest, vec_all(0.125)) & vec_lanes_below(largest, vec_all(0x1p46));
    return sure == (1U << LANES) - 1;
}

/* Gives the usual counts of planes loops of their own. */
static bool round_columns(int64_t *out, const double *const *sources, size_t source_count,
                          size_t count) {
    return source_count == 1   ? round_sums(out, sources, 1, count)
           : source_count == 2 ? round_sums(out, sources, 2, count)
           : source_count == 3 ? round_sums(out, sources, 3, count)
                               : round_sums(out, sources, source_count, count);
}

#endif
