/* The transform's passes, written once over the `vec` of whichever vector header came before.
 * wl_ntt_bounds_hold follows the reductions made here: change the two together.
 *
 * A transform splits a polynomial down a binary tree. A node holds it modulo x^size - w^2, and one
 * layer of butterflies gives its children, modulo x^half - w and x^half + w, where w is the node's
 * root. A pass does up to three layers in registers.
 *
 * A residue modulo a prime p below 2^50 is a signed integer, held exactly in a double. The bounds
 * below are on magnitudes. "Reduced" is at most (1/2 + 2^-40) p, and any sum up to 8p is exact. */
#ifndef WL_ARITH_NTT_BUTTERFLIES_H
#define WL_ARITH_NTT_BUTTERFLIES_H

#include "arith/ntt_ops.h"

/* The last layers work on a square of LANES vectors, transposed halfway. */
enum { SQUARE = LANES * LANES };
/* The layers of a full pass, and the vectors that it holds. A fourth layer would pass the bounds.
 */
enum { RADIX_BITS = 3, RADIX = 8 };

typedef struct {
    vec prime, reciprocal;
} modulus;

WL_INLINE modulus modulus_of(const wl_ntt_field *field) {
    return (modulus){vec_all(field->prime), vec_all(field->reciprocal)};
}

/* Takes off the nearest multiple of p, for |a| / p < 2^51. A double near 1.5 * 2^52 has no bits
 * below 1, so adding that constant and taking it away rounds the quotient. A sum comes out reduced.
 */
WL_INLINE vec reduce(vec a, modulus m) {
    vec rounder = vec_all(0x1.8p52);
    return vec_fma(-(vec_fma(a, m.reciprocal, rounder) - rounder), m.prime, a);
}

/* For a reduced b and |a| < 4p, gives at most p/2 + |a|/8. The FMA yields the exact error of the
 * rounded product, so nothing is lost. */
WL_INLINE vec multiply(vec a, vec b, modulus m) {
    vec high = a * b;
    return reduce(high, m) + vec_fma(a, b, -high);
}

WL_INLINE vec load(const double *from) {
    return *(const vec *)from;
}

WL_INLINE void store(double *to, vec value) {
    *(vec *)to = value;
}

/* Limbs past the end are 0. Gives at most a reduced value plus 2^32. */
WL_INLINE vec load_limbs(const wl_ntt_block *block, size_t at, modulus m) {
    if (at >= block->limb_count)
        return vec_all(0);
    size_t left = block->limb_count - at;
    words limbs =
        left < LANES ? words_load_first(block->limbs + at, left) : words_load(block->limbs + at);
    /* Each half becomes the mantissa of a double whose unit is 1 or 2^32. */
    vec low = (vec)((limbs & 0xFFFFFFFFLL) | (words)vec_all(0x1p52)) - vec_all(0x1p52);
    vec high = (vec)(words_high_halves(limbs) | (words)vec_all(0x1p84)) - vec_all(0x1p84);
    return reduce(high, m) + low;
}

/* Nodes 1 to 7, numbered as in a heap, lie in layers 0 to 2. */
WL_INLINE unsigned layer_of(unsigned node) {
    return node >= 4 ? 2 : node / 2;
}

/* roots[2^l - 1 + s] belongs to descendant s, l layers below `node`. */
WL_INLINE void spread_roots(vec *roots, const double *table, size_t node, unsigned layers) {
    WL_UNROLL(8)
    for (unsigned i = 1; i < 1U << layers; i++) {
        unsigned layer = layer_of(i);
        roots[i - 1] = vec_all(table[(node << layer) + i - (1U << layer)]);
    }
}

/* Takes at most 2.8p. Only the first layer reduces its plain inputs, and the three layers then
 * leave at most 1.35p, 2.02p and 2.8p. */
WL_INLINE void forward_layers(vec *v, const vec *roots, unsigned layers, modulus m) {
    WL_UNROLL(3)
    for (unsigned layer = 0; layer < layers; layer++) {
        unsigned half = 1U << (layers - 1 - layer);
        WL_UNROLL(4)
        for (unsigned i = 0; i < 1U << (layers - 1); i++) {
            unsigned at = i / half * 2 * half + i % half;
            vec plain = layer == 0 ? reduce(v[at], m) : v[at];
            vec twisted = multiply(v[at + half], roots[(1U << layer) - 1 + i / half], m);
            v[at] = plain + twisted;
            v[at + half] = plain - twisted;
        }
    }
}

/* Takes and gives at most p. Sums double in each step, so the sums of sums (4p) are reduced in the
 * second, and all sums in the last. No product then has a factor above 4p. */
WL_INLINE void inverse_layers(vec *v, const vec *roots, unsigned layers, modulus m) {
    WL_UNROLL(3)
    for (unsigned step = 0; step < layers; step++) {
        unsigned half = 1U << step, layer = layers - 1 - step;
        WL_UNROLL(4)
        for (unsigned i = 0; i < 1U << (layers - 1); i++) {
            unsigned at = i / half * 2 * half + i % half;
            vec sum = v[at] + v[at + half], difference = v[at] - v[at + half];
            bool of_sums = step == 1 && i % half == 0;
            v[at] = layer == 0 || of_sums ? reduce(sum, m) : sum;
            v[at + half] = multiply(difference, roots[(1U << layer) - 1 + i / half], m);
        }
    }
}

/* The first forward pass reads the number's limbs, and the others work in place. */
typedef enum { FORWARD_FROM_LIMBS, FORWARD, INVERSE } pass_kind;

/* x^size is this constant modulo the polynomial of `node`. */
WL_INLINE vec wrap_of(const wl_ntt_field *field, size_t node) {
    double root = field->roots[0][node / 2];
    return vec_all(node % 2 ? -root : root);
}

/* A number of up to twice the node's size wraps around. Gives under 1.1p. */
WL_INLINE vec load_folded(const wl_ntt_block *block, size_t at, vec wrap, modulus m) {
    vec value = load_limbs(block, at, m);
    if (at + block->size < block->limb_count)
        value += multiply(load_limbs(block, at + block->size, m), wrap, m);
    return value;
}

WL_INLINE void pass_of(const wl_ntt_field *field, const wl_ntt_block *from, double *x, size_t size,
                       size_t node, unsigned layers, pass_kind kind) {
    modulus m = modulus_of(field);
    vec roots[RADIX - 1], v[RADIX], wrap = wrap_of(field, node);
    /* A copy, since a vector store may alias anything. */
    const wl_ntt_block block = kind == FORWARD_FROM_LIMBS ? *from : (wl_ntt_block){0};
    spread_roots(roots, field->roots[kind == INVERSE], node, layers);
    size_t stride = size >> layers;
    for (size_t at = 0; at < stride; at += LANES) {
        WL_UNROLL(8)
        for (unsigned i = 0; i < 1U << layers; i++)
            v[i] = kind == FORWARD_FROM_LIMBS ? load_folded(&block, at + i * stride, wrap, m)
                                              : load(x + at + i * stride);
        if (kind == INVERSE)
            inverse_layers(v, roots, layers, m);
        else
            forward_layers(v, roots, layers, m);
        WL_UNROLL(8)
        for (unsigned i = 0; i < 1U << layers; i++)
            store(x + at + i * stride, v[i]);
    }
}

/* Gives each count of layers its own unrolled loop. */
WL_INLINE void pass(const wl_ntt_field *field, const wl_ntt_block *from, double *x, size_t size,
                    size_t node, unsigned layers, pass_kind kind) {
    if (layers == 3)
        pass_of(field, from, x, size, node, 3, kind);
    else if (layers == 2)
        pass_of(field, from, x, size, node, 2, kind);
    else if (layers == 1)
        pass_of(field, from, x, size, node, 1, kind);
    else
        pass_of(field, from, x, size, node, 0, kind);
}

/* The layers of the top pass from `size` down to `floor`. The passes below it are full. */
WL_INLINE unsigned top_layers(size_t size, size_t floor) {
    unsigned layers = (unsigned)(__builtin_ctzll(size) - __builtin_ctzll(floor));
    return layers ? (layers - 1) % RADIX_BITS + 1 : 0;
}

/* The roots of a transposed square, from the table or else worked out in `spare`. */
WL_INLINE const vec *lane_roots_of(const wl_ntt_field *field, vec *spare, size_t side,
                                   size_t square, modulus m) {
    const vec *table = (const vec *)field->lane_roots[side];
    if (square < WL_NTT_NEAR_POINTS / SQUARE)
        return table + square * (LANES - 1);
    const double *far = field->far_roots[side] + square / WL_NTT_STRETCH * WL_NTT_FAR_LAYERS;
    table += square % WL_NTT_STRETCH * (LANES - 1);
    WL_UNROLL(8)
    for (unsigned i = 1; i < LANES; i++)
        spare[i - 1] = reduce(multiply(table[i - 1], vec_all(far[layer_of(i)]), m), m);
    return spare;
}

WL_INLINE void load_square(vec *v, const double *from) {
    WL_UNROLL(8)
    for (size_t i = 0; i < LANES; i++)
        v[i] = load(from + i * LANES);
}

WL_INLINE void store_square(double *to, const vec *v) {
    WL_UNROLL(8)
    for (size_t i = 0; i < LANES; i++)
        store(to + i * LANES, v[i]);
}

/* Each product is under p. A sum of two is reduced, so the inverse takes at most p. */
WL_INLINE void multiply_points(const wl_ntt_block *block, size_t start, size_t end, bool adds,
                               modulus m) {
    const double *values = block->work, *factor = block->factor;
    double *out = block->out;
    for (size_t at = start; at < end; at += LANES) {
        vec product = multiply(load(values + at), load(factor + at), m);
        store(out + at, adds ? reduce(product + load(out + at), m) : product);
    }
}

static void forward_squares(const wl_ntt_field *field, const wl_ntt_block *block, size_t start,
                            size_t node, size_t count) {
    modulus m = modulus_of(field);
    double *work = block->work;
    vec roots[LANES - 1], v[LANES];
    /* One loop would be a chain too long for the CPU to overlap with the next square's. */
    for (size_t square = 0; square < count; square++) {
        double *x = work + start + square * SQUARE;
        load_square(v, x);
        spread_roots(roots, field->roots[0], node + square, LANE_BITS);
        forward_layers(v, roots, LANE_BITS, m);
        vec_transpose(v);
        store_square(x, v);
    }
    size_t end = start + count * SQUARE;
    for (size_t at = start; at < end; at += SQUARE, node++) {
        load_square(v, work + at);
        forward_layers(v, lane_roots_of(field, roots, 0, node, m), LANE_BITS, m);
        store_square(work + at, v);
    }
    if (block->factor && block->adds)
        multiply_points(block, start, end, true, m);
    else if (block->factor)
        multiply_points(block, start, end, false, m);
    else
        for (size_t at = start; at < end; at += LANES)
            store(block->out + at, reduce(multiply(load(work + at), vec_all(block->scale), m), m));
}

/* Depth first, so that each node is finished while it is in the cache. */
static void forward_node(const wl_ntt_field *field, const wl_ntt_block *block, size_t start,
                         size_t size, size_t node, size_t points) {
    unsigned layers = points < size ? 1 : top_layers(size, SQUARE);
    if (size == block->size)
        pass(field, block, block->work, size, node, layers, FORWARD_FROM_LIMBS);
    else if (layers)
        pass(field, NULL, block->work + start, size, node, layers, FORWARD);
    size_t part = size >> layers;
    node <<= layers;
    if (part == SQUARE) {
        forward_squares(field, block, start, node, points / SQUARE);
        return;
    }
    for (size_t at = 0; at < points; at += part, node++)
        forward_node(field, block, start + at, part, node, wl_min(part, points - at));
}

static void forward(const wl_ntt_field *field, const wl_ntt_block *block) {
    forward_node(field, block, 0, block->size, block->node, block->points);
}

static void inverse_squares(const wl_ntt_field *field, double *x, size_t node, size_t count) {
    modulus m = modulus_of(field);
    vec roots[LANES - 1], v[LANES];
    for (size_t square = 0; square < count; square++) {
        load_square(v, x + square * SQUARE);
        inverse_layers(v, lane_roots_of(field, roots, 1, node + square, m), LANE_BITS, m);
        vec_transpose(v);
        store_square(x + square * SQUARE, v);
    }
    for (; count > 0; count--, x += SQUARE, node++) {
        load_square(v, x);
        spread_roots(roots, field->roots[1], node, LANE_BITS);
        inverse_layers(v, roots, LANE_BITS, m);
        store_square(x, v);
    }
}

/* The inverse of a whole node. Its descendants of size `done`, unless that is 0, are done already.
 */
static void inverse_whole(const wl_ntt_field *field, double *x, size_t size, size_t node,
                          size_t done) {
    done = done <= size ? done : 0;
    unsigned layers = top_layers(size, done ? done : SQUARE);
    size_t part = size >> layers, count = (size_t)1 << layers;
    if (part != done && part == SQUARE)
        inverse_squares(field, x, node << layers, count);
    else if (part != done)
        for (size_t i = 0; i < count; i++)
            inverse_whole(field, x + i * part, part, (node << layers) + i, done);
    if (layers)
        pass(field, NULL, x, size, node, layers, INVERSE);
}

/* van der Hoeven's truncated inverse. A node a + b x^half has children a + w b and a - w b, and
 * any two of these four give the others. */
static void inverse(const wl_ntt_field *field, double *x, size_t size, size_t node, size_t points,
                    size_t done) {
    if (points == size) {
        inverse_whole(field, x, size, node, done);
        return;
    }
    modulus m = modulus_of(field);
    size_t half = size / 2;
    double *y = x + half;
    vec root = vec_all(field->roots[0][node]);
    /* Only the left child has known points. Its other coefficients follow from the node's. */
    if (points < half) {
        vec one_half = vec_all((1 - field->prime) / 2);
        for (size_t i = points; i < half; i += LANES)
            store(x + i, multiply(load(x + i) + multiply(load(y + i), root, m), one_half, m));
        inverse(field, x, half, 2 * node, points, done);
        for (size_t i = 0; i < points; i += LANES)
            store(x + i, reduce(load(x + i) + load(x + i) - multiply(load(y + i), root, m), m));
        return;
    }
    /* The left child is whole, and gives the coefficients that the right one lacks. */
    inverse_whole(field, x, half, 2 * node, done);
    for (size_t i = points - half; i < half; i += LANES) {
        vec left = load(x + i), right = reduce(left - multiply(load(y + i), root, m), m);
        store(x + i, reduce(left + right, m));
        store(y + i, right);
    }
    if (points > half)
        inverse(field, y, half, 2 * node + 1, points - half, done);
    vec back = vec_all(field->roots[1][node]);
    for (size_t i = 0; i < points - half; i += LANES) {
        vec pair[2] = {load(x + i), load(y + i)};
        inverse_layers(pair, &back, 1, m);
        store(x + i, pair[0]);
        store(y + i, pair[1]);
    }
}

/* Garner's method. Digits pass between the loops as doubles, so that each loop has short chains. */
static void digits(const wl_ntt_field *fields, unsigned field_count,
                   uint64_t out[WL_NTT_PRIMES][WL_NTT_DIGIT_RUN], const double *residues,
                   size_t stride, size_t count) {
    vec found[WL_NTT_PRIMES][WL_NTT_DIGIT_RUN / LANES];
    for (size_t index = 0; index < field_count; index++) {
        modulus m = modulus_of(&fields[index]);
        for (size_t i = 0; i * LANES < count; i++) {
            vec digit = load(residues + index * stride + i * LANES);
            for (size_t below = 0; below < index; below++)
                digit = multiply(digit - found[below][i], vec_all(fields[index].garner[below]), m);
            /* The magnitude is below p, or else the digit is a residue as the inverse left it. */
            digit = vec_add_if_negative(index ? digit : reduce(digit, m), m.prime);
            found[index][i] = digit;
            ((words *)out[index])[i] = (words)(digit + vec_all(0x1p52)) ^ (words)vec_all(0x1p52);
        }
    }
}

#endif
