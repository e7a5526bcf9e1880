/* The transform's primes, their roots of unity, and the proof that doubles stay exact. */
#include <fenv.h>

#include "arith/ntt_ops.h"

/* The largest primes below 2^50 that are 1 modulo 2^32. */
const uint64_t wl_ntt_primes[WL_NTT_PRIMES] = {0x3FFF300000001, 0x3FFED00000001, 0x3FFEB00000001,
                                               0x3FFC100000001};

/* Magnitudes, in units of the prime, between passes of up to three layers. */
static const double FORWARD_BOUND = 2.8, INVERSE_BOUND = 1.0;
/* What a reduction leaves. Roots and factors' transforms are no larger. */
static const double REDUCED = 0.5 + 0x1p-40;

/* The magnitude of a value of magnitude `input` times a root. The quotient is rounded by adding
 * 1.5 * 2^52, so it must be below 2^51, and two roundings put a relative error of 2^-52 on it. */
static double product_bound(double prime, double input, bool *exact) {
    double quotient = input * REDUCED * prime;
    *exact = *exact && quotient < 0x1p51;
    return 0.5 + quotient * 0x1.0001p-52;
}

bool wl_ntt_bounds_hold(uint64_t prime) {
    double p = (double)prime;
    /* Sums stay below 8p, and doubles hold integers up to 2^53. */
    bool exact = 8 * p <= 0x1p53;
    double loaded = REDUCED + 0x1p32 / p;
    double folded = loaded + product_bound(p, loaded, &exact);
    /* A forward pass reduces the untwisted inputs of its first layer. */
    double forward = REDUCED + product_bound(p, FORWARD_BOUND, &exact);
    for (int layer = 1; layer < 3; layer++)
        forward += product_bound(p, forward, &exact);
    double pointwise = product_bound(p, FORWARD_BOUND, &exact);
    /* An inverse pass adds at most four inputs, or two products, before it reduces. */
    double inverse = product_bound(p, 4 * INVERSE_BOUND, &exact);
    /* A digit is below the largest prime, and is taken from a residue or a product. */
    double garner = product_bound(p, INVERSE_BOUND + 0x1p50 / p, &exact);
    return exact && folded <= FORWARD_BOUND && forward <= FORWARD_BOUND &&
           pointwise <= INVERSE_BOUND && WL_NTT_TERMS * pointwise <= 8 &&
           inverse <= INVERSE_BOUND && garner < 1;
}

static uint64_t times(uint64_t a, uint64_t b, uint64_t prime) {
    /* The estimate is within 1 of the quotient, since all three are below 2^50. */
    int64_t p = (int64_t)prime;
    double estimate = (double)(int64_t)a * (double)(int64_t)b / (double)p;
    int64_t rest = (int64_t)(a * b - (uint64_t)(int64_t)estimate * prime);
    return (uint64_t)(rest < 0 ? rest + p : rest >= p ? rest - p : rest);
}

uint64_t wl_ntt_power(uint64_t base, uint64_t exponent, uint64_t prime) {
    uint64_t result = 1;
    for (base %= prime; exponent; exponent >>= 1, base = times(base, base, prime))
        if (exponent & 1)
            result = times(result, base, prime);
    return result;
}

/* w[j] is the product of steps[b] over the bits b of j, where steps[b] has order 2^(b+2). */
static uint64_t root_at(const uint64_t *steps, size_t index, uint64_t prime) {
    uint64_t root = 1;
    for (; index; index &= index - 1)
        root = times(root, steps[__builtin_ctzll(index)], prime);
    return root;
}

static size_t root_count(size_t points, size_t lanes) {
    return wl_ceil_div(points / (2 * lanes) + 1, 8) * 8;
}

static size_t lane_root_count(size_t points, size_t lanes) {
    return wl_ceil_div(wl_min(points, WL_NTT_NEAR_POINTS) / lanes * (lanes - 1), 8) * 8;
}

/* Each has WL_NTT_FAR_LAYERS of the far roots. */
static size_t stretch_count(size_t points, size_t lanes) {
    return points > WL_NTT_NEAR_POINTS ? wl_ceil_div(points, lanes * lanes * WL_NTT_STRETCH) : 0;
}

static void fill_roots(double *roots, double *lane_roots, double *far_roots, size_t points,
                       size_t lanes, uint64_t generator, uint64_t prime) {
    uint64_t steps[WL_NTT_ROOT_BITS - 1], first[32];
    for (size_t b = WL_COUNT(steps); b-- > 0; generator = times(generator, generator, prime))
        steps[b] = generator;
    for (size_t j = 0; j < WL_COUNT(first); j++)
        first[j] = root_at(steps, j, prime);
    for (size_t j = 0; j < root_count(points, lanes); j += 8) {
        uint64_t base = root_at(steps, j, prime);
        for (size_t i = 0; i < 8; i++)
            roots[j + i] = wl_ntt_centre(times(base, first[i], prime), prime);
    }
    for (size_t stretch = 0; stretch < stretch_count(points, lanes); stretch++)
        for (size_t layer = 0; (size_t)1 << layer < lanes; layer++)
            far_roots[stretch * WL_NTT_FAR_LAYERS + layer] = wl_ntt_centre(
                root_at(steps, stretch * WL_NTT_STRETCH * lanes << layer, prime), prime);
    for (size_t square = 0; square < wl_min(points, WL_NTT_NEAR_POINTS) / (lanes * lanes); square++)
        for (size_t nodes = 1; nodes < lanes; nodes *= 2) {
            uint64_t base = root_at(steps, square * lanes * nodes, prime);
            for (size_t node = 0; node < nodes; node++)
                for (size_t lane = 0; lane < lanes; lane++)
                    *lane_roots++ =
                        wl_ntt_centre(times(base, first[lane * nodes + node], prime), prime);
        }
}

static const wl_ntt_ops *ops_of(wl_kernel kernel) {
#ifdef WL_X86_KERNELS
    if (kernel != WL_KERNEL_GMP)
        return kernel == WL_KERNEL_AVX2 ? &wl_ntt_avx2 : &wl_ntt_avx512;
#endif
    (void)kernel;
    return NULL;
}

static size_t table_size(size_t points, size_t lanes) {
    return root_count(points, lanes) + lane_root_count(points, lanes) +
           wl_ceil_div(stretch_count(points, lanes) * WL_NTT_FAR_LAYERS, 8) * 8;
}

size_t wl_ntt_table_bytes(wl_kernel kernel, size_t max_limbs) {
    wl_ntt_shape shape = wl_ntt_shape_for(max_limbs, max_limbs / 2);
    const wl_ntt_ops *ops = ops_of(kernel);
    return ops ? 2 * sizeof(double) * shape.field_count * table_size(shape.points, ops->lanes) : 0;
}

static void fill_field(wl_ntt *ntt, unsigned index) {
    wl_ntt_field *field = &ntt->fields[index];
    uint64_t prime = wl_ntt_primes[index], nonresidue = 2;
    field->prime = (double)prime;
    field->reciprocal = 1 / field->prime;
    for (unsigned i = 0; i < index; i++)
        field->garner[i] = wl_ntt_centre(wl_ntt_power(wl_ntt_primes[i], prime - 2, prime), prime);
    while (wl_ntt_power(nonresidue, prime / 2, prime) == 1)
        nonresidue++;
    uint64_t generator = wl_ntt_power(nonresidue, prime >> WL_NTT_ROOT_BITS, prime);
    size_t points = ntt->max_points, lanes = ntt->ops->lanes;
    for (size_t side = 0; side < 2; side++) {
        field->roots[side] = ntt->tables + (2 * (size_t)index + side) * table_size(points, lanes);
        field->lane_roots[side] = field->roots[side] + root_count(points, lanes);
        field->far_roots[side] = field->lane_roots[side] + lane_root_count(points, lanes);
        fill_roots(field->roots[side], field->lane_roots[side], field->far_roots[side], points,
                   lanes, generator, prime);
        generator = wl_ntt_power(generator, prime - 2, prime);
    }
}

bool wl_ntt_init(wl_ntt *ntt, wl_kernel kernel, size_t max_limbs, wl_error *error) {
    /* The bounds assume rounding to nearest. GMP serves a program that has set another mode. */
    *ntt = (wl_ntt){.kernel = kernel, .ops = fegetround() == FE_TONEAREST ? ops_of(kernel) : NULL};
    if (!ntt->ops)
        return true;
    if (max_limbs > (size_t)1 << WL_NTT_ROOT_BITS)
        return wl_fail(error, WITLOCK_SYSTEM, "%zu limbs are past the transform's limit",
                       max_limbs);
    for (unsigned i = 0; i < WL_NTT_PRIMES; i++)
        if (!wl_ntt_bounds_hold(wl_ntt_primes[i]))
            return wl_fail(error, WITLOCK_SYSTEM, "the transform's error bounds do not hold");
    wl_ntt_shape shape = wl_ntt_shape_for(max_limbs, max_limbs / 2);
    ntt->tables = wl_alloc(wl_ntt_table_bytes(kernel, max_limbs), 1, error);
    if (!ntt->tables)
        return false;
    ntt->max_points = shape.points;
    ntt->field_count = shape.field_count;
    for (unsigned i = 0; i < shape.field_count; i++)
        fill_field(ntt, i);
    return true;
}

void wl_ntt_clear(wl_ntt *ntt) {
    wl_free(ntt->tables);
    *ntt = (wl_ntt){0};
}
