/* Lenstra's elliptic-curve method, on x0.
 *
 * exp(sqrt(2 ln p ln ln p)) products modulo x0 find one given prime p. Each costs gamma log gamma,
 * and tries all gamma / log p primes at once. One prime found counts as a break. */
#include <math.h>

#include "base/real.h"
#include "clt/attacks.h"

double wl_ecm_cost(size_t prime_bits, double total_bits) {
    double ln_p = (double)prime_bits * M_LN2, ln_ln_p = wl_log2(ln_p) * M_LN2;
    return sqrt(2 * ln_p * ln_ln_p) / M_LN2 + wl_log2((double)prime_bits * wl_log2(total_bits));
}

wl_attack wl_attack_ecm(const wl_params *params) {
    wl_slot_shape shape = wl_params_shape(params);
    return (wl_attack){
        .name = "ECM on x0",
        .cost = wl_ecm_cost(wl_params_prime_bits(params, &shape, 0), wl_params_total_bits(params))};
}
