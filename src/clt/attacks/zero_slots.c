/* Mostly-zero slots (Gentry, Lewko and Waters; Coron and Notarnicola).
 *
 * For a top-level c, the fraction c pzt / x0 is within 2^-nu of one whose denominator is the
 * product of the g_i of its nonzero slots. Lattice reduction finds that product if it has fewer
 * than about nu bits. A lock fills every slot, so only the number of slots matters. */
#include <math.h>

#include "clt/attacks.h"

size_t wl_least_filled_slots(const wl_params *params) {
    return wl_ceil_div(2 * params->margin_bits + params->lambda, params->plain_bits);
}

wl_attack wl_attack_zero_slots(const wl_params *params) {
    bool enough = params->slot_count >= wl_least_filled_slots(params);
    return (wl_attack){.name = "mostly-zero slots",
                       .cost = (double)NAN,
                       .note = enough ? "every slot is filled"
                                      : "every slot is filled, but there are too few to be safe"};
}
