/* The orthogonal-lattice attack (Coron, Lepoint and Tibouchi, 2013), on m encodings of one level.
 *
 * Their m - n true relations form a dense sublattice, which a reduction of slope i finds when
 *
 *     i < eta/m - B/(m - n),
 *
 * for numerators of B bits. Some m meets that whenever n i < (sqrt(eta) - sqrt(B))^2. The attacker
 * is granted any number of such encodings, with numerators as short as a set's.
 *
 * Recursive reduction (Ryan and Heninger) takes 45 m^2.1 gamma cycles, a little under every run in
 * docs/data. Where LLL's slope is too steep, BKZ with a block b of 50 or more adds
 * 8 m sieves of 2^(0.292 b + 16.4). */
#include <math.h>

#include "base/real.h"
#include "clt/attacks.h"

enum { LLL_BLOCK = 2, LEAST_BLOCK = 50, MOST_BLOCK = 4000 };

double wl_reduction_slope(size_t block) {
    if (block < LEAST_BLOCK)
        return wl_log2(1.021);
    double b = (double)block;
    return (wl_log2(M_PI * b) / b + wl_log2(b / (2 * M_PI * M_E))) / (2 * (b - 1));
}

double wl_lattice_dimension(double modulus_bits, double slot_count, double numerator_bits,
                            double slope) {
    /* The condition is i m^2 - (eta - B + i n) m + eta n < 0. Its lower root is written so that
     * nothing cancels. */
    double gamma = modulus_bits * slot_count;
    double linear = modulus_bits - numerator_bits + slope * slot_count;
    double gap = sqrt(modulus_bits) - sqrt(numerator_bits);
    if (gap <= 0 || slot_count * slope >= gap * gap)
        return (double)INFINITY;
    return floor(2 * gamma / (linear + sqrt(fmax(0, linear * linear - 4 * slope * gamma)))) + 1;
}

static double dimension_for(const wl_params *params, size_t block) {
    return wl_lattice_dimension((double)params->modulus_bits, (double)params->slot_count,
                                (double)wl_params_set_bits(params), wl_reduction_slope(block));
}

static double sieving_cost(double dimension, size_t block) {
    return wl_log2(8 * dimension) + 0.292 * (double)block + 16.4;
}

/* Keeps the attack with this block, if it is cheaper than `best`. */
static void try_block(wl_attack *best, const wl_params *params, size_t block) {
    double m = dimension_for(params, block);
    double cost = wl_log2(45 * wl_params_total_bits(params)) + 2.1 * wl_log2(m);
    if (block != LLL_BLOCK)
        cost = wl_log2_sum(cost, sieving_cost(m, block));
    if (cost < best->cost) {
        best->cost = cost;
        best->dimension = (size_t)m;
        best->block = block;
    }
}

/* A larger block always has a flatter slope. */
static size_t least_block_that_works(const wl_params *params) {
    size_t low = LEAST_BLOCK, high = MOST_BLOCK;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (isinf(dimension_for(params, middle)))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

wl_attack wl_attack_lattice(const wl_params *params) {
    wl_attack best = {.name = "orthogonal lattice, current algorithms",
                      .cost = (double)INFINITY,
                      .note = "no block size suffices"};
    try_block(&best, params, LLL_BLOCK);
    /* No dimension is below n, so the sieves alone rule out the later blocks. */
    for (size_t block = least_block_that_works(params);
         block < MOST_BLOCK && sieving_cost((double)params->slot_count, block) < best.cost; block++)
        try_block(&best, params, block);
    return best;
}
