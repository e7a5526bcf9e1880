#include "clt/residues.h"

#include "arith/folding.h"

static size_t table_limbs(const wl_slot_shape *shape) {
    return wl_fold_table_limbs(shape->prime_limbs);
}

size_t wl_residues_bytes(const wl_slot_shape *shape) {
    return WL_SLOT_BATCH * shape->prime_count * (table_limbs(shape) + shape->factor_limbs) *
           sizeof(wl_limb);
}

bool wl_residues_init(wl_residues *r, const wl_key *key, wl_error *error) {
    const wl_slot_shape *shape = &key->shape;
    *r = (wl_residues){.key = key, .tables = wl_alloc(wl_residues_bytes(shape), 1, error)};
    mpz_init2(r->spare, 256 * shape->factor_limbs);
    if (r->tables)
        r->factors = r->tables + WL_SLOT_BATCH * shape->prime_count * table_limbs(shape);
    return r->tables != NULL;
}

void wl_residues_clear(wl_residues *r) {
    if (r->key)
        wl_mpz_wipe(r->spare, NULL);
    wl_free(r->tables);
    *r = (wl_residues){0};
}

void wl_residues_start(wl_residues *r, wl_slots slots) {
    const wl_slot_shape *shape = &r->key->shape;
    mpz_t prime;
    r->slots = slots;
    r->cell_count = slots.count * shape->prime_count;
    for (size_t cell = 0; cell < r->cell_count; cell++)
        wl_fold_prepare(r->tables + cell * table_limbs(shape), shape->prime_limbs,
                        wl_key_prime(r->key, prime, slots.first, cell));
}

void wl_residues_multiply(wl_residues *r, size_t cell, mpz_ptr out, mpz_srcptr a, mpz_srcptr b) {
    const wl_slot_shape *shape = &r->key->shape;
    mpz_mul(r->spare, a, b);
    wl_fold(out, r->spare, r->tables + cell * table_limbs(shape), shape->prime_limbs);
}

void wl_residues_of_level(wl_residues *r, mpz_t *products, wl_level level) {
    size_t limbs = r->key->shape.factor_limbs;
    mpz_t factor;
    for (size_t cell = 0; level.count == 0 && cell < r->cell_count; cell++)
        mpz_set_ui(products[cell], 1);
    for (size_t at = 0; at < level.count; at++) {
        wl_draw_factors(r->key, r->factors, wl_level_at(level, at), r->slots);
        for (size_t cell = 0; cell < r->cell_count; cell++) {
            wl_view(factor, r->factors + cell * limbs, limbs);
            if (at == 0)
                mpz_set(products[cell], factor);
            else
                wl_residues_multiply(r, cell, products[cell], products[cell], factor);
        }
    }
}
