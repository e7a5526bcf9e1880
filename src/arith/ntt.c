#include <omp.h>
#include <string.h>

#include "arith/ntt_ops.h"

/* Keeps arrays of power-of-two length from sharing cache sets. */
enum { PADDING = 40 };
/* The limbs that a run of coefficients carries into the next, and the most runs of one product. */
enum { SPILL = 3, MOST_RUNS = 16 };

wl_ntt_shape wl_ntt_shape_for(size_t limbs, size_t overlap) {
    wl_ntt_shape shape = {.points = wl_ceil_div(wl_max(limbs, 1), WL_NTT_GRAIN) * WL_NTT_GRAIN};
    shape.size = (size_t)1 << wl_bit_length(shape.points - 1);
    /* A column is below overlap * 2^128, and must be below the product of the primes. Four of
     * them cover any overlap that a size_t holds. */
    wl_wide high = (wl_wide)wl_ntt_primes[0] * wl_ntt_primes[1] >> 64;
    shape.field_count = overlap <= (size_t)(high * wl_ntt_primes[2] >> 64) ? 3 : 4;
    return shape;
}

/* From one field's residues to the next's. */
static size_t stride_of(wl_ntt_shape shape) {
    return shape.size + PADDING;
}

bool wl_ntt_fits(const wl_ntt *ntt, wl_ntt_shape shape) {
    return shape.points <= ntt->max_points && shape.field_count <= ntt->field_count;
}

/* A short operand is its own remainder at the top nodes, so its transform starts lower down.
 * Folding up to three eighths of a node costs less than one more layer. */
static size_t block_size(wl_ntt_shape shape, size_t limbs) {
    size_t size = WL_NTT_GRAIN;
    while (size < shape.size && size + size / 8 * 3 < limbs)
        size *= 2;
    return size;
}

/* 1/size, which a factor's transform carries for the inverse. */
static double scale_of(wl_ntt_shape shape, unsigned field) {
    uint64_t prime = wl_ntt_primes[field];
    return wl_ntt_centre(prime - (prime - 1) / shape.size, prime);
}

/* Multiplies one term at the points of `block`, which has all but its operands filled in. The
 * factor's transform goes to `spare`, which may be where the product lands. */
static void multiply_term(const wl_ntt *ntt, unsigned field, wl_ntt_block block,
                          const wl_ntt_term *term, double *spare) {
    wl_ntt_block of_factor = block;
    of_factor.limbs = term->factor;
    of_factor.limb_count = term->factor_size;
    of_factor.out = spare;
    ntt->ops->forward(&ntt->fields[field], &of_factor);
    block.limbs = term->limbs;
    block.limb_count = term->size;
    block.factor = spare;
    ntt->ops->forward(&ntt->fields[field], &block);
}

/* One node of a sum in one field. A whole node is inverted while it is still in the cache. */
static void sum_block(const wl_ntt *ntt, unsigned field, double *sum, wl_ntt_shape shape,
                      const wl_ntt_term *terms, size_t count, wl_ntt_block block) {
    size_t at = block.node * block.size;
    block.points = wl_min(block.size, shape.points - at);
    block.out = sum + at;
    block.scale = scale_of(shape, field);
    for (size_t i = 0; i < count; i++) {
        block.adds = i > 0;
        multiply_term(ntt, field, block, &terms[i],
                      i ? block.work + block.size + PADDING : block.out);
    }
    if (block.points == block.size)
        ntt->ops->inverse(&ntt->fields[field], block.out, block.size, block.node, block.size, 0);
}

/* Whole nodes of `done` points have been inverted already. */
static void finish_inverse(const wl_ntt *ntt, unsigned field, double *sum, wl_ntt_shape shape,
                           size_t done) {
    memset(sum + shape.points, 0, (shape.size - shape.points) * sizeof *sum);
    ntt->ops->inverse(&ntt->fields[field], sum, shape.size, 0, shape.points, done);
}

/* Adds up the coefficients d0 + d1 p0 + d2 p0 p1 + d3 p0 p1 p2, each one limb above the last.
 * It takes those from `first`, a multiple of WL_NTT_DIGIT_RUN, to `end`, and leaves in `spill` the
 * three limbs that belong at `end`. */
static void carry_run(const wl_ntt *ntt, wl_limb *out, wl_limb spill[SPILL], size_t first,
                      size_t end, wl_ntt_shape shape, const double *residues) {
    _Alignas(64) uint64_t digits[WL_NTT_PRIMES][WL_NTT_DIGIT_RUN];
    wl_limb one = wl_ntt_primes[0], two[2], three[3];
    two[1] = mpn_mul_1(two, &one, 1, wl_ntt_primes[1]);
    three[2] = mpn_mul_1(three, two, 2, wl_ntt_primes[2]);
    const wl_limb p0 = one, low = two[0], high = two[1];
    wl_wide carry = 0, next = 0;
    for (size_t at = first; at < end; at += WL_NTT_DIGIT_RUN) {
        size_t count = wl_min(WL_NTT_DIGIT_RUN, end - at);
        ntt->ops->digits(ntt->fields, shape.field_count, digits, residues + at, stride_of(shape),
                         count);
        for (size_t i = 0; shape.field_count == 3 && i < count; i++) {
            carry += (wl_wide)digits[1][i] * p0 + digits[0][i] + (wl_wide)digits[2][i] * low;
            out[at + i] = (wl_limb)carry;
            carry = (carry >> 64) + (wl_wide)digits[2][i] * high;
        }
        for (size_t i = 0; shape.field_count == 4 && i < count; i++) {
            wl_wide d2 = digits[2][i], d3 = digits[3][i];
            carry += (wl_wide)digits[1][i] * p0 + digits[0][i] + d2 * low + d3 * three[0];
            out[at + i] = (wl_limb)carry;
            carry = (carry >> 64) + d2 * high + d3 * three[1] + next;
            next = d3 * three[2];
        }
    }
    for (size_t i = 0; i < SPILL; i++) {
        spill[i] = (wl_limb)carry;
        carry = (carry >> 64) + next;
        next = 0;
    }
}

static void add_spill(wl_limb *out, size_t out_size, size_t at, const wl_limb spill[SPILL]) {
    if (at < out_size)
        mpn_add(out + at, out + at, (mp_size_t)(out_size - at), spill,
                (mp_size_t)wl_min(SPILL, out_size - at));
}

static void carry_out(const wl_ntt *ntt, wl_limb *out, size_t out_size, wl_ntt_shape shape,
                      const double *residues, unsigned threads) {
    size_t end = wl_min(out_size, shape.points), runs = wl_min(threads, MOST_RUNS);
    wl_limb spills[MOST_RUNS][SPILL];
    memset(out + end, 0, (out_size - end) * sizeof *out);
    if (runs <= 1) {
        carry_run(ntt, out, spills[0], 0, end, shape, residues);
        add_spill(out, out_size, end, spills[0]);
        return;
    }
    size_t step = wl_ceil_div(end, runs * WL_NTT_DIGIT_RUN) * WL_NTT_DIGIT_RUN;
#pragma omp parallel for num_threads(threads)
    for (size_t run = 0; run < runs; run++)
        carry_run(ntt, out, spills[run], run * step, wl_min(end, (run + 1) * step), shape,
                  residues);
    for (size_t run = 0; run < runs; run++)
        add_spill(out, out_size, wl_min(end, (run + 1) * step), spills[run]);
}

/* The tasks are the blocks of each field. More threads than that would only take memory. */
static unsigned useful_threads(wl_ntt_shape shape, size_t block, unsigned threads) {
    return (unsigned)wl_min(threads, shape.field_count * wl_ceil_div(shape.points, block));
}

/* A thread's own scratch space: a block's work, and the factor of a second term. */
static size_t own_size(size_t block, size_t terms) {
    return terms * (block + PADDING);
}

size_t wl_ntt_scratch_size(wl_ntt_shape shape, size_t longest_limbs, size_t terms,
                           unsigned threads) {
    size_t block = block_size(shape, longest_limbs);
    return shape.field_count * stride_of(shape) +
           useful_threads(shape, block, threads) * own_size(block, terms);
}

static void sum_alone(const wl_ntt *ntt, wl_ntt_shape shape, size_t size, const wl_ntt_term *terms,
                      size_t count, double *scratch) {
    wl_ntt_block block = {.size = size, .work = scratch + shape.field_count * stride_of(shape)};
    for (unsigned field = 0; field < shape.field_count; field++) {
        double *sum = scratch + field * stride_of(shape);
        for (block.node = 0; block.node * size < shape.points; block.node++)
            sum_block(ntt, field, sum, shape, terms, count, block);
        finish_inverse(ntt, field, sum, shape, size);
    }
}

static void sum_together(const wl_ntt *ntt, wl_ntt_shape shape, size_t size,
                         const wl_ntt_term *terms, size_t count, unsigned threads,
                         double *scratch) {
    size_t stride = stride_of(shape), fields = shape.field_count;
#pragma omp parallel num_threads(useful_threads(shape, size, threads))
    {
        double *work =
            scratch + fields * stride + (size_t)omp_get_thread_num() * own_size(size, count);
#pragma omp for schedule(dynamic)
        for (size_t task = 0; task < fields * wl_ceil_div(shape.points, size); task++)
            sum_block(ntt, (unsigned)(task % fields), scratch + task % fields * stride, shape,
                      terms, count,
                      (wl_ntt_block){.size = size, .node = task / fields, .work = work});
#pragma omp for schedule(dynamic)
        for (unsigned field = 0; field < fields; field++)
            finish_inverse(ntt, field, scratch + field * stride, shape, size);
    }
}

void wl_ntt_sum(const wl_ntt *ntt, wl_limb *out, size_t out_size, wl_ntt_shape shape,
                const wl_ntt_term *terms, size_t count, unsigned threads, double *scratch) {
    assert(count <= WL_NTT_TERMS);
    size_t size = block_size(shape, wl_ntt_longest(terms, count));
    if (threads > 1)
        sum_together(ntt, shape, size, terms, count, threads, scratch);
    else
        sum_alone(ntt, shape, size, terms, count, scratch);
    carry_out(ntt, out, out_size, shape, scratch, threads);
}
