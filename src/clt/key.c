/* A key's memory, its primes and its tree. */
#include "clt/key.h"

#include "arith/primes.h"

static size_t derived_limbs_of(const wl_params *params, const wl_slot_shape *shape) {
    return params->slot_count * (WL_WEIGHT_COUNT * shape->prime_count * shape->prime_limbs +
                                 wl_limbs_for(params->plain_bits));
}

size_t wl_key_bytes(wl_kernel kernel, const wl_params *params) {
    wl_slot_shape shape = wl_params_shape(params);
    size_t row = wl_params_row_limbs(params);
    size_t primes = params->slot_count * shape.prime_count * (2 * shape.prime_limbs + 1);
    /* x0 takes one row, and its reciprocal keeps the room of two. */
    return (primes + derived_limbs_of(params, &shape) + 3 * row) * sizeof(wl_limb) +
           wl_ntt_table_bytes(kernel, wl_modulus_product_limbs(row)) +
           wl_tree_cost_of(kernel, params->slot_count, wl_params_slot_bits(params)).base_bytes;
}

bool wl_key_init(wl_key *key, wl_kernel kernel, const wl_params *params, const wl_seed *seed,
                 wl_level top, wl_error *error) {
    *key = (wl_key){.params = *params, .shape = wl_params_shape(params), .seed = *seed, .top = top};
    wl_modulus_init(&key->x0);
    if (!wl_params_check_limits(params, error) || !wl_random_start(error))
        return false;
    key->prime_total = params->slot_count * key->shape.prime_count;
    key->row_limbs = wl_params_row_limbs(params);
    key->derived_limbs = derived_limbs_of(params, &key->shape);
    size_t array = key->prime_total * key->shape.prime_limbs;
    key->gaps = wl_alloc(key->prime_total + 1, sizeof *key->gaps, error);
    key->primes = wl_alloc(2 * array, sizeof(wl_limb), error);
    key->derived = wl_alloc(key->derived_limbs, sizeof(wl_limb), error);
    if (!key->gaps || !key->primes || !key->derived)
        return false;
    for (size_t i = 0; i < WL_WEIGHT_COUNT; i++)
        key->weights[i] = key->derived + i * array;
    key->radix_squares = key->primes + array;
    key->plain_moduli = key->derived + WL_WEIGHT_COUNT * array;
    return wl_ntt_init(&key->ntt, kernel, wl_modulus_product_limbs(key->row_limbs), error) &&
           wl_tree_init(&key->tree, &key->ntt, params->slot_count, wl_params_slot_bits(params),
                        error);
}

void wl_key_clear(wl_key *key) {
    wl_free(key->gaps);
    wl_free(key->primes);
    wl_free(key->derived);
    wl_tree_clear(&key->tree);
    wl_ntt_clear(&key->ntt);
    wl_modulus_clear(&key->x0);
    wl_wipe(key, sizeof *key);
}

/* Primes from one sieve interval would be related, so each has a start of its own. */
static wl_limb *place_start(wl_key *key, size_t prime) {
    size_t slot = prime / key->shape.prime_count, index = prime % key->shape.prime_count;
    size_t bits = wl_params_prime_bits(&key->params, &key->shape, index);
    mpz_t start;
    mpz_init(start);
    wl_random_exact_bits(&key->seed, start, bits, (wl_draw){WL_DRAW_PRIME, index, slot});
    mpz_setbit(start, 0);
    if (mpz_scan0(start, 32) == bits)
        mpz_clrbit(start, 32);
    wl_limb *limbs = key->primes + prime * key->shape.prime_limbs;
    wl_limbs_set(limbs, key->shape.prime_limbs, start);
    wl_mpz_wipe(start, NULL);
    return limbs;
}

bool wl_key_find_primes(wl_key *key, size_t first, size_t count, wl_error *error) {
    assert(first + count <= key->prime_total);
    for (size_t i = 0; i < count; i++)
        place_start(key, first + i);
    return wl_prime_gaps(key->ntt.kernel, key->gaps + first,
                         key->primes + first * key->shape.prime_limbs, count, key->shape.prime_bits,
                         error);
}

void wl_key_place_primes(wl_key *key, unsigned threads) {
    size_t size = key->shape.prime_limbs;
    mpz_t square;
    mpz_init(square);
    mpz_setbit(square, 2 * wl_slot_radix_bits(key->ntt.kernel, &key->shape));
#pragma omp parallel for num_threads(threads)
    for (size_t prime = 0; prime < key->prime_total; prime++) {
        wl_limb *limbs = place_start(key, prime);
        mpn_add_1(limbs, limbs, (mp_size_t)size, key->gaps[prime]);
        mpz_t rest, view;
        mpz_init(rest);
        mpz_tdiv_r(rest, square, wl_view(view, limbs, size));
        wl_limbs_set(key->radix_squares + prime * size, size, rest);
        wl_mpz_wipe(rest, NULL);
    }
    mpz_clear(square);
}

static void slot_modulus(const void *context, mpz_ptr modulus, size_t slot) {
    const wl_key *key = context;
    mpz_t view;
    mpz_set_ui(modulus, 1);
    for (size_t i = 0; i < key->shape.prime_count; i++)
        mpz_mul(modulus, modulus, wl_key_prime(key, view, slot, i));
}

void wl_key_build_part(wl_key *key, unsigned depth, size_t part) {
    wl_tree_build_part(&key->tree, depth, part, slot_modulus, key);
}

void wl_key_build_top(wl_key *key, unsigned depth, unsigned threads) {
    wl_tree_build_top(&key->tree, depth, threads);
    wl_multiplier multiplier = {.ntt = &key->ntt, .threads = threads};
    mpz_t view;
    wl_modulus_set(&key->x0, &multiplier, wl_tree_modulus(&key->tree, view, 0));
    wl_multiplier_clear(&multiplier);
}

bool wl_key_generate(wl_key *key, unsigned threads, wl_error *error) {
    bool ok = true;
#pragma omp parallel for num_threads(threads) schedule(dynamic) reduction(&& : ok)
    for (size_t first = 0; first < key->prime_total; first += WL_PRIMES_AT_ONCE)
        ok = ok && wl_key_find_primes(key, first,
                                      wl_min(WL_PRIMES_AT_ONCE, key->prime_total - first), NULL);
    if (!ok)
        return wl_fail(error, WITLOCK_SYSTEM, "out of memory while finding primes");
    wl_key_place_primes(key, threads);
    wl_key_build_part(key, 0, 0);
    wl_key_build_top(key, 0, threads);
    return wl_key_derive(key, 0, key->params.slot_count, threads, NULL, NULL, error);
}
