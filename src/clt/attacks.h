/* What the known attacks are estimated to cost. Each has a file in attacks/, with its formula and
 * its source, and docs/security.md has the measurements. Costs are log2 of CPU cycles. */
#ifndef WL_CLT_ATTACKS_H
#define WL_CLT_ATTACKS_H

#include "clt/params.h"

typedef struct {
    const char *name;
    double cost;      /* not finite where there is no figure */
    const char *note; /* why there is none */
    size_t dimension; /* of a lattice attack; otherwise 0 */
    size_t block;     /* of its reduction, where LLL's is 2 */
    double list_bits; /* log2 of the length of a birthday attack's lists; otherwise 0 */
} wl_attack;

/* log2 of the Hermite factor that LLL reaches in practice, or BKZ with a block of 50 or more. */
double wl_reduction_slope(size_t block);

/* The least dimension in which a reduction of this slope finds the relations among numerators of
 * `numerator_bits`. Infinite where none will do. */
double wl_lattice_dimension(double modulus_bits, double slot_count, double numerator_bits,
                            double slope);

/* The orthogonal-lattice attack, with the best block size. */
wl_attack wl_attack_lattice(const wl_params *params);

/* The same attack as it was priced in 2013, which is what gives --lambda its slots. */
wl_attack wl_attack_lattice_2013(const wl_params *params);

/* The birthday attack on the selectors, which only the bits scheme has. */
wl_attack wl_attack_selectors(const wl_params *params);

/* The birthday attack on products of two sets, or on single ones if `repeated_sets` says that two
 * rows share a level. */
wl_attack wl_attack_sets(const wl_params *params, bool repeated_sets);

/* What ECM takes to find some prime of `prime_bits` in a number of `total_bits`. */
double wl_ecm_cost(size_t prime_bits, double total_bits);

/* ECM on the shortest primes of x0. */
wl_attack wl_attack_ecm(const wl_params *params);

/* The fewest slots that keep the attacks on mostly-zero slots away, with a margin of lambda. */
size_t wl_least_filled_slots(const wl_params *params);

/* These have no figure, only a condition. */
wl_attack wl_attack_zero_slots(const wl_params *params);

enum { WL_ATTACK_COUNT = 8 };

typedef struct {
    wl_attack attacks[WL_ATTACK_COUNT];
    size_t cheapest; /* of those with a figure */
    bool toy;        /* the cheapest is within reach of a well-equipped attacker */
} wl_assessment;

/* Prices every attack on a lock. `repeated_sets` is as for wl_attack_sets. */
wl_assessment wl_assess(const wl_params *params, bool repeated_sets);

#endif
