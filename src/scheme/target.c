/* An encoding of A, times pzt, over x0, is the sum of (A h / g mod p) / p over the slots, modulo 1.
 * So its leading bits take no product of whole rows. */
#include "scheme/target.h"

/* Adds one slot's term to `sum`, which has `bits` after the point. `term` comes in as its h. */
static void add_slot(const wl_lock *lock, mpz_ptr sum, size_t bits, size_t slot, mpz_ptr term,
                     mpz_ptr multiple) {
    const wl_key *key = &lock->key;
    mpz_t p, g, target;
    wl_tree_slot_modulus(&key->tree, p, slot);
    wl_key_plain_modulus(key, g, slot);
    mpz_mul(term, term,
            wl_view(target, wl_lock_targets(lock, slot), wl_limbs_for(key->params.plain_bits)));
    /* g is short, so dividing by it modulo p is adding the multiple of p that makes that exact. */
    mpz_invert(multiple, p, g);
    mpz_mul(multiple, multiple, term);
    mpz_neg(multiple, multiple);
    mpz_mod(multiple, multiple, g);
    mpz_addmul(term, multiple, p);
    mpz_divexact(term, term, g);
    mpz_mul_2exp(term, term, bits);
    mpz_tdiv_q(term, term, p);
    mpz_add(sum, sum, term);
}

wl_reading wl_target_reading(const wl_lock *lock) {
    const wl_params *params = &lock->header.params;
    wl_reading reading = wl_reading_zero(params->margin_bits);
    /* A limb more than the reading takes the slots' rounding. */
    size_t bits = 64 * (reading.size + 1);
    mpz_t sum, term, multiple;
    mpz_inits(sum, term, multiple, NULL);
    for (size_t slot = 0; slot < params->slot_count; slot++) {
        wl_zero_test_multipliers(&lock->key, &term, 0, (wl_slots){slot, 1});
        add_slot(lock, sum, bits, slot, term, multiple);
    }
    mpz_tdiv_q_2exp(sum, sum, 64);
    wl_limbs_set(reading.limbs, reading.size, sum);
    wl_mpz_wipe(sum, term, multiple, NULL);
    return reading;
}
