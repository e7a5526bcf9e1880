/* A merged row's 1/z is the product over its first half of sets times that over its second. Many
 * rows of a group share a half, so each half is worked out once, and rows with one first half are
 * added up before they are multiplied by it. The encoder walks prefixes, and shares none of this.
 */
#include "scheme/checksum.h"

#include <string.h>

#include "merge/families.h"

enum { MOST_HALVES = 160 };

/* Some of the puzzle's sets. Each array has an integer for every prime of a batch. */
typedef struct wl_half {
    wl_set sets;
    mpz_t *product; /* of their 1/z */
    mpz_t *sum;     /* of what waits to be multiplied by that, if `waiting` */
    bool waiting;
} half;

wl_limb *wl_checksum_weights(const wl_lock *lock, wl_error *error) {
    size_t count = wl_row_count(&lock->header);
    wl_limb *weights = wl_alloc(count, sizeof *weights, error);
    if (weights)
        wl_random_bytes(&lock->key.seed, weights, count * sizeof *weights,
                        (wl_draw){WL_DRAW_CHECK, 0, 0});
    return weights;
}

void wl_checksum_add(const wl_lock *lock, wl_limb *sum, const wl_limb *row, wl_limb weight) {
    size_t size = lock->key.row_limbs;
    mpn_add_1(sum + size, sum + size, 2, mpn_addmul_1(sum, row, (mp_size_t)size, weight));
}

static size_t half_count(const wl_merged *merged) {
    return merged->group_count ? MOST_HALVES : 0;
}

size_t wl_checker_bytes(const wl_params *params, const wl_merged *merged) {
    wl_slot_shape shape = wl_params_shape(params);
    return wl_residues_bytes(&shape, merged->rows.universe) +
           (3 * half_count(merged) + 12) * WL_SLOT_BATCH * (params->modulus_bits / 8 + 64);
}

bool wl_checker_init(wl_checker *c, const wl_lock *lock, const wl_limb *weights, wl_error *error) {
    const wl_slot_shape *shape = &lock->key.shape;
    size_t cells = WL_SLOT_BATCH * shape->prime_count, halves = half_count(&lock->instance->merged);
    *c = (wl_checker){.weights = weights,
                      .integer_count = 2 * (size_t)WL_SLOT_BATCH + 2 * (halves + 1) * cells,
                      .halves = wl_alloc(halves, sizeof(half), error)};
    c->numerators = wl_integers_new(c->integer_count, error);
    if (!c->halves || !c->numerators)
        return false;
    c->sums = c->numerators + WL_SLOT_BATCH;
    c->totals = c->sums + WL_SLOT_BATCH;
    c->products = c->totals + cells;
    for (size_t i = 0; i < halves; i++) {
        c->halves[i].product = c->products + (2 * i + 1) * cells;
        c->halves[i].sum = c->halves[i].product + cells;
    }
    return wl_definer_init(&c->definer, lock, error) &&
           wl_residues_init(&c->residues, &lock->key, lock->instance->merged.rows.universe, error);
}

void wl_checker_clear(wl_checker *c) {
    wl_definer_clear(&c->definer);
    wl_integers_free(c->numerators, c->integer_count);
    wl_free(c->halves);
    wl_residues_clear(&c->residues);
    *c = (wl_checker){0};
}

static const wl_key *key_of(const wl_checker *c) {
    return &c->definer.lock->key;
}

static size_t cell_count(const wl_checker *c) {
    return c->residues.cell_count;
}

/* Sets `sums` to the weighted sum of some rows' numerators. */
static void sum_rows(wl_checker *c, size_t first, size_t count) {
    for (size_t i = 0; i < c->residues.slots.count; i++)
        mpz_set_ui(c->sums[i], 0);
    for (size_t row = first; row < first + count; row++) {
        wl_row_numerators(&c->definer, c->numerators, row, c->residues.slots);
        for (size_t i = 0; i < c->residues.slots.count; i++)
            mpz_addmul_ui(c->sums[i], c->numerators[i], c->weights[row]);
    }
}

/* Adds `sums` at a level. */
static void add_at_level(wl_checker *c, wl_level level) {
    wl_residues_of_level(&c->residues, c->products, level);
    for (size_t cell = 0; cell < cell_count(c); cell++)
        mpz_addmul(c->totals[cell], c->products[cell],
                   c->sums[cell / key_of(c)->shape.prime_count]);
}

static wl_set first_half(wl_set sets) {
    return (wl_set){sets.elements, sets.size / 2};
}

static wl_set second_half(wl_set sets) {
    return (wl_set){sets.elements + sets.size / 2, sets.size - sets.size / 2};
}

static half *half_for(wl_checker *c, wl_set sets) {
    for (half *h = c->halves; h < c->halves + c->halves_used; h++)
        if (h->sets.size == sets.size &&
            memcmp(h->sets.elements, sets.elements, sets.size * sizeof *sets.elements) == 0)
            return h;
    half *h = &c->halves[c->halves_used++];
    h->sets = sets;
    if (sets.size == 1) {
        wl_residues_of_level(&c->residues, h->product,
                             wl_lock_set_level(c->definer.lock, *sets.elements));
        return h;
    }
    const half *left = half_for(c, first_half(sets)), *right = half_for(c, second_half(sets));
    for (size_t cell = 0; cell < cell_count(c); cell++)
        wl_residues_multiply(&c->residues, cell, h->product[cell], left->product[cell],
                             right->product[cell]);
    return h;
}

/* Adds all that waits to the totals, and forgets the halves. */
static void settle(wl_checker *c) {
    for (half *h = c->halves; h < c->halves + c->halves_used; h++) {
        for (size_t cell = 0; h->waiting && cell < cell_count(c); cell++)
            mpz_addmul(c->totals[cell], h->sum[cell], h->product[cell]);
        h->waiting = false;
    }
    c->halves_used = 0;
}

/* Adds `sums` at the level of two or more of the puzzle's sets. */
static void add_at_union(wl_checker *c, wl_set sets) {
    if (c->halves_used + 2 * (size_t)WL_FAMILY_SETS > MOST_HALVES)
        settle(c);
    half *left = half_for(c, first_half(sets));
    const half *right = half_for(c, second_half(sets));
    for (size_t cell = 0; cell < cell_count(c); cell++)
        (left->waiting ? mpz_addmul : mpz_mul)(left->sum[cell], right->product[cell],
                                               c->sums[cell / key_of(c)->shape.prime_count]);
    left->waiting = true;
}

static void add_sets(wl_checker *c) {
    const wl_lock *lock = c->definer.lock;
    const wl_merged *merged = &lock->instance->merged;
    uint32_t group = WL_LOOSE;
    for (size_t index = 0; index < lock->header.set_count; index++) {
        wl_set sets = wl_cover_set(&lock->keyed.members, index);
        if (merged->groups[*sets.elements] != group)
            settle(c);
        group = merged->groups[*sets.elements];
        sum_rows(c, wl_part_start(&lock->header, WL_PART_SETS) + index, 1);
        if (sets.size == 1)
            add_at_level(c, wl_lock_set_level(lock, *sets.elements));
        else
            add_at_union(c, sets);
    }
    settle(c);
}

bool wl_checker_verify(wl_checker *c, wl_slots slots, mpz_t *remainders, wl_error *error) {
    const wl_lock *lock = c->definer.lock;
    const wl_key *key = &lock->key;
    size_t bits = wl_part_size(&lock->header, WL_PART_BITS), limbs = key->shape.prime_limbs;
    size_t primes = key->shape.prime_count;
    wl_residues_start(&c->residues, slots);
    for (size_t cell = 0; cell < cell_count(c); cell++)
        mpz_neg(c->totals[cell], remainders[cell / primes]);
    add_sets(c);
    sum_rows(c, wl_part_start(&lock->header, WL_PART_SELECTORS), bits);
    add_at_level(c, (wl_level){&lock->selector, 1});
    sum_rows(c, wl_part_start(&lock->header, WL_PART_BITS), bits);
    for (size_t cell = 0; cell < cell_count(c); cell++) {
        /* 1/Z is the top weight over the plain one. The stand-in checks that ratio. */
        size_t at = (slots.first * primes + cell) * limbs;
        mpz_ptr total = c->totals[cell];
        mpz_t view;
        mpz_mul(total, total, wl_view(view, key->weights[WL_WEIGHT_PLAIN] + at, limbs));
        mpz_addmul(total, c->sums[cell / primes],
                   wl_view(view, key->weights[WL_WEIGHT_TOP] + at, limbs));
        if (!mpz_divisible_p(total, wl_key_prime(key, view, slots.first, cell)))
            return wl_fail(error, WITLOCK_DAMAGED, "a stored encoding is wrong in slot %zu",
                           slots.first + cell / primes);
    }
    return true;
}
