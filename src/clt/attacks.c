#include "clt/attacks.h"

#include <math.h>

/* 2^64 cycles are about 300 core-years. */
static const double TOY_BELOW = 64;

wl_assessment wl_assess(const wl_params *params, bool repeated_sets) {
    wl_assessment result = {
        .attacks = {wl_attack_lattice_2013(params),
                    wl_attack_lattice(params),
                    wl_attack_sets(params, repeated_sets),
                    wl_attack_selectors(params),
                    wl_attack_ecm(params),
                    {.name = "zeroizing",
                     .cost = (double)NAN,
                     .note = "no way is known to form the zeros that it needs without a witness"},
                    wl_attack_zero_slots(params),
                    {.name = "search for a witness",
                     .cost = (double)NAN,
                     .note = "depends on the puzzle alone, and is often the cheapest"}}};
    double least = (double)INFINITY;
    for (size_t i = 0; i < WL_ATTACK_COUNT; i++)
        if (result.attacks[i].cost < least) {
            least = result.attacks[i].cost;
            result.cheapest = i;
        }
    result.toy = least < TOY_BELOW;
    return result;
}
