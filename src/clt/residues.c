#include "clt/residues.h"

#include "arith/folding.h"

enum { REMEMBERED_LIMBS = 1 << 18 };

static size_t table_limbs(const wl_slot_shape *shape) {
    return wl_fold_table_limbs(shape->prime_limbs);
}

static size_t batch_primes(const wl_slot_shape *shape) {
    return WL_SLOT_BATCH * shape->prime_count;
}

static size_t entry_limbs(const wl_slot_shape *shape) {
    return batch_primes(shape) * shape->factor_limbs;
}

static size_t entry_count(const wl_slot_shape *shape, size_t elements) {
    return wl_max(1, wl_min(elements, REMEMBERED_LIMBS / entry_limbs(shape)));
}

size_t wl_residues_bytes(const wl_slot_shape *shape, size_t elements) {
    return batch_primes(shape) * table_limbs(shape) * sizeof(wl_limb) +
           entry_count(shape, elements) * (entry_limbs(shape) * sizeof(wl_limb) + sizeof(size_t));
}

bool wl_residues_init(wl_residues *r, const wl_key *key, size_t elements, wl_error *error) {
    const wl_slot_shape *shape = &key->shape;
    *r = (wl_residues){.key = key, .entry_count = entry_count(shape, elements)};
    mpz_init2(r->spare, 256 * shape->factor_limbs);
    r->tables = wl_alloc(batch_primes(shape) * table_limbs(shape), sizeof(wl_limb), error);
    r->factors = wl_alloc(r->entry_count * entry_limbs(shape), sizeof(wl_limb), error);
    r->drawn = wl_alloc(r->entry_count, sizeof *r->drawn, error);
    return r->tables && r->factors && r->drawn;
}

void wl_residues_clear(wl_residues *r) {
    if (r->key)
        wl_mpz_wipe(r->spare, NULL);
    wl_free(r->tables);
    wl_free(r->factors);
    wl_free(r->drawn);
    *r = (wl_residues){0};
}

void wl_residues_start(wl_residues *r, wl_slots slots) {
    const wl_slot_shape *shape = &r->key->shape;
    mpz_t prime;
    r->slots = slots;
    r->cell_count = slots.count * shape->prime_count;
    for (size_t entry = 0; entry < r->entry_count; entry++)
        r->drawn[entry] = SIZE_MAX;
    for (size_t cell = 0; cell < r->cell_count; cell++)
        wl_fold_prepare(r->tables + cell * table_limbs(shape), shape->prime_limbs,
                        wl_key_prime(r->key, prime, slots.first, cell));
}

void wl_residues_multiply(wl_residues *r, size_t cell, mpz_ptr out, mpz_srcptr a, mpz_srcptr b) {
    const wl_slot_shape *shape = &r->key->shape;
    mpz_mul(r->spare, a, b);
    wl_fold(out, r->spare, r->tables + cell * table_limbs(shape), shape->prime_limbs);
}

static const wl_limb *factors_of(wl_residues *r, size_t element) {
    size_t entry = element % r->entry_count;
    wl_limb *factors = r->factors + entry * entry_limbs(&r->key->shape);
    if (r->drawn[entry] != element)
        wl_draw_factors(r->key, factors, element, r->slots);
    r->drawn[entry] = element;
    return factors;
}

void wl_residues_of_level(wl_residues *r, mpz_t *products, wl_level level) {
    size_t limbs = r->key->shape.factor_limbs;
    mpz_t factor;
    for (size_t cell = 0; level.count == 0 && cell < r->cell_count; cell++)
        mpz_set_ui(products[cell], 1);
    for (size_t at = 0; at < level.count; at++) {
        const wl_limb *factors = factors_of(r, wl_level_at(level, at));
        for (size_t cell = 0; cell < r->cell_count; cell++) {
            wl_view(factor, factors + cell * limbs, limbs);
            if (at == 0)
                mpz_set(products[cell], factor);
            else
                wl_residues_multiply(r, cell, products[cell], products[cell], factor);
        }
    }
}
