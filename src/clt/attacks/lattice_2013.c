/* The orthogonal-lattice attack as Coron, Lepoint and Tibouchi priced it in 2013. It asks when the
 * first vector of a reduction of slope i is sure to be short, which needs the dimension
 *
 *     m = (eta - sqrt(eta^2 - 4 i (gamma - lambda))) / 2i.
 *
 * LLL then takes 0.06 m^4 gamma cycles, and BKZ-20 takes 0.36 m^4.2 gamma. The attack is far
 * cheaper today. This price stays because it defines --lambda, and so can never change. */
#include <math.h>

#include "clt/attacks.h"

static double dimension_for(const wl_params *params, double hermite_factor) {
    double eta = (double)params->modulus_bits, slope = log2(hermite_factor);
    double square = eta * eta - 4 * slope * (wl_params_total_bits(params) - (double)params->lambda);
    return square < 0 ? (double)INFINITY : ceil((eta - sqrt(square)) / (2 * slope));
}

wl_attack wl_attack_lattice_2013(const wl_params *params) {
    wl_attack attack = {.name = "orthogonal lattice, 2013 model",
                        .cost = (double)NAN,
                        .note = "defines --lambda, and has no part in --security"};
    if (params->model == WL_MODEL_SECURITY)
        return attack;
    double gamma = wl_params_total_bits(params);
    double for_lll = dimension_for(params, 1.021), for_bkz = dimension_for(params, 1.013);
    double lll = 0.06 * pow(for_lll, 4) * gamma, bkz = 0.36 * pow(for_bkz, 4.2) * gamma;
    attack.cost = log2(fmin(lll, bkz));
    attack.note = "out of reach of the reductions that it prices";
    if (isfinite(attack.cost)) {
        attack.dimension = (size_t)(lll <= bkz ? for_lll : for_bkz);
        attack.block = lll <= bkz ? 2 : 20;
    }
    return attack;
}
