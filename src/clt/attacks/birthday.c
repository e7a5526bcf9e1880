/* GCD by birthday (Lee and Seo, 2014).
 *
 * Take two lists of small combinations of encodings that share a level. If two have the same
 * numerator in any one slot, the product of all the differences shares a factor with x0, and
 * multipoint evaluation gives that product in about one product modulo x0 for each entry. For
 * numerators with R free bits, lists of 2^(R/2) / sqrt(n) suffice, which costs
 *
 *     2^(R/2) gamma / sqrt(n). */
#include <math.h>

#include "base/real.h"
#include "clt/attacks.h"

static wl_attack birthday(const char *name, const wl_params *params, size_t free_bits) {
    double list_bits = ((double)free_bits - wl_log2((double)params->slot_count)) / 2;
    return (wl_attack){.name = name,
                       .cost = list_bits + wl_log2(wl_params_total_bits(params)),
                       .list_bits = list_bits};
}

/* Each selector has a value of its own, so its whole numerator is free. */
wl_attack wl_attack_selectors(const wl_params *params) {
    static const char name[] = "GCD by birthday, on selectors";
    if (!params->selector_noise_bits)
        return (wl_attack){.name = name, .cost = (double)NAN, .note = "this lock has none"};
    return birthday(name, params, params->selector_noise_bits + params->plain_bits);
}

/* Products that share a level also share their value, so alpha bits of them are not free. */
wl_attack wl_attack_sets(const wl_params *params, bool repeated_sets) {
    size_t factors = repeated_sets ? 1 : 2;
    return birthday(repeated_sets ? "GCD by birthday, on repeated sets"
                                  : "GCD by birthday, on products of two sets",
                    params, factors * wl_params_set_bits(params) - params->plain_bits);
}
