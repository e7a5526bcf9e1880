/* A key's values in each slot: g, the z's, and the weights that fold them into the CRT. */
#include "clt/residues.h"

_Static_assert((int)WL_TREE_BATCH <= (int)WL_SLOT_BATCH, "a descent visits a batch of slots");

static void draw_plain_modulus(wl_key *key, mpz_ptr g, size_t slot) {
    size_t bits = key->params.plain_bits, limbs = wl_limbs_for(bits), attempt = 0;
    do {
        wl_random_exact_bits(&key->seed, g, bits,
                             (wl_draw){WL_DRAW_PLAIN_MODULUS, attempt++, slot});
        mpz_nextprime(g, g);
    } while (mpz_sizeinbase(g, 2) > bits);
    wl_limbs_set(key->plain_moduli + slot * limbs, limbs, g);
}

typedef struct {
    wl_key *key;
    wl_tree_visit *then;
    void *context;
} derivation;

static void store_mod(const wl_key *key, wl_limb *array, size_t prime, mpz_ptr value,
                      mpz_srcptr q) {
    mpz_mod(value, value, q);
    wl_limbs_set(array + prime * key->shape.prime_limbs, key->shape.prime_limbs, value);
}

/* `others` is x0/p modulo p, and `tops` has 1/Z for each prime. */
static bool store_weights(wl_key *key, size_t slot, mpz_srcptr others, mpz_t *tops) {
    mpz_t g, p, inner, outer, inverse, value, q;
    mpz_inits(g, inner, outer, inverse, value, NULL);
    mpz_init_set_ui(p, 1);
    draw_plain_modulus(key, g, slot);
    for (size_t i = 0; i < key->shape.prime_count; i++)
        mpz_mul(p, p, wl_key_prime(key, q, slot, i));
    bool units = true;
    for (size_t i = 0; units && i < key->shape.prime_count; i++) {
        size_t prime = slot * key->shape.prime_count + i;
        mpz_divexact(inner, p, wl_key_prime(key, q, slot, i));
        mpz_mod(inner, inner, q);
        mpz_mod(outer, others, q);
        mpz_mod(tops[i], tops[i], q);
        /* One inversion, of (p/q) (x0/p) (g/Z), serves all three weights. */
        mpz_mul(value, tops[i], g);
        mpz_mul(inverse, inner, outer);
        mpz_mul(inverse, inverse, value);
        units = mpz_invert(inverse, inverse, q) != 0;
        mpz_mul(value, value, inverse);
        store_mod(key, key->weights[WL_WEIGHT_PLAIN], prime, value, q);
        mpz_mul(value, value, tops[i]);
        store_mod(key, key->weights[WL_WEIGHT_TOP], prime, value, q);
        mpz_mul(value, inverse, outer);
        store_mod(key, key->weights[WL_WEIGHT_ZERO_TEST], prime, value, q);
    }
    wl_mpz_wipe(g, p, inner, outer, inverse, value, NULL);
    return units;
}

static bool derive_slots(void *context, unsigned thread, size_t first, size_t count, mpz_t *others,
                         wl_error *error) {
    const derivation *run = context;
    wl_key *key = run->key;
    size_t primes = key->shape.prime_count;
    mpz_t *tops = wl_integers_new(count * primes, error);
    wl_residues residues;
    bool ok = wl_residues_init(&residues, key, 1, error) && tops;
    if (ok) {
        wl_residues_start(&residues, (wl_slots){first, count});
        wl_residues_of_level(&residues, tops, key->top);
    }
    for (size_t i = 0; ok && i < count; i++)
        ok = store_weights(key, first + i, others[i], tops + i * primes) ||
             wl_fail(error, WITLOCK_SYSTEM, "slot %zu has no inverse: the arithmetic is faulty",
                     first + i);
    wl_residues_clear(&residues);
    wl_integers_free(tops, count * primes);
    return ok && (!run->then || run->then(run->context, thread, first, count, others, error));
}

bool wl_key_derive(wl_key *key, size_t first, size_t end, unsigned threads, wl_tree_visit *then,
                   void *context, wl_error *error) {
    if (first == end)
        return true;
    /* The sum of all x0/p is x0/p modulo each p. */
    const wl_tree *tree = &key->tree;
    wl_limb *sum = wl_alloc(tree->slot_count * tree->value_limbs, sizeof *sum, error);
    if (!sum)
        return false;
    for (size_t slot = 0; slot < tree->slot_count; slot++)
        sum[slot * tree->value_limbs] = 1;
    wl_tree_combine_together(tree, sum, threads);
    derivation run = {key, then, context};
    mpz_t view;
    bool ok = wl_tree_descend(tree, &key->x0, wl_view(view, sum, key->row_limbs), first, end,
                              threads, derive_slots, &run, error);
    wl_free(sum);
    return ok;
}
