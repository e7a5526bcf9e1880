/* The CRT tree against its definition in GMP. */
#include "arith/tree.h"
#include "support/support.h"

/* Those that go up at once are more than one vector of lanes. */
enum { ARRAYS = 11 };

typedef struct {
    mpz_t *moduli, *remainders;
} forest;

static void leaf(const void *context, mpz_ptr modulus, size_t slot) {
    mpz_set(modulus, ((const forest *)context)->moduli[slot]);
}

static bool note(void *context, unsigned thread, size_t first, size_t count, mpz_t *remainders,
                 wl_error *error) {
    for (size_t i = 0; i < count; i++)
        mpz_set(((forest *)context)->remainders[first + i], remainders[i]);
    return true;
}

static void check_up(wl_tree *tree, const forest *f, mpz_srcptr product, mpz_ptr sum) {
    size_t limbs = tree->slot_count * tree->value_limbs;
    wl_limb *given = wl_alloc((ARRAYS + 1) * limbs, sizeof *given, &cause), *values = given + limbs;
    wl_multiplier multiplier = {.ntt = tree->ntt};
    mpz_t value, others, view;
    mpz_inits(value, others, NULL);
    for (size_t slot = 0; slot < tree->slot_count; slot++) {
        mpz_rrandomb(value, chance, tree->slot_bits + 20);
        wl_limbs_set(given + slot * tree->value_limbs, tree->value_limbs, value);
        mpz_divexact(others, product, f->moduli[slot]);
        mpz_addmul(sum, value, others);
    }
    mpz_mod(sum, sum, product);
    size_t all = wl_tree_cost_of(tree->ntt->kernel, tree->slot_count, tree->slot_bits).kept_bytes;
    static const size_t thirds[] = {0, 1, 2, 3, 0, 3};
    for (size_t round = 0; round < WL_COUNT(thirds); round++) {
        must(wl_tree_keep(tree, all * thirds[round] / 3, 2, &cause));
        /* The last two rounds spoil a root, so that plain products must take over every sum. */
        if (round >= 4 && all > 0)
            tree->fft.roots[2].re += 1e-6;
        for (size_t copy = 0; copy < ARRAYS; copy++)
            memcpy(values + copy * limbs, given, limbs * sizeof *values);
        wl_tree_combine(tree, &multiplier, values, ARRAYS - 1);
        wl_tree_combine_together(tree, values + (ARRAYS - 1) * limbs, 2);
        for (size_t copy = 0; copy < ARRAYS; copy++)
            assert_mpz_equal(wl_view(view, values + copy * limbs, tree->nodes[0].limbs), sum);
    }
    assert_int_equal(tree->nodes[0].kept != NULL, all > 0);
    mpz_clears(value, others, NULL);
    wl_multiplier_clear(&multiplier);
    wl_free(given);
}

static void check_down(const wl_tree *tree, forest *f, mpz_srcptr product, mpz_srcptr value) {
    wl_multiplier multiplier = {.ntt = tree->ntt};
    wl_modulus modulus;
    wl_modulus_init(&modulus);
    wl_modulus_set(&modulus, &multiplier, product);
    size_t cut = below(tree->slot_count + 1);
    must(wl_tree_descend(tree, &modulus, value, 0, cut, 1, note, f, &cause));
    must(wl_tree_descend(tree, &modulus, value, cut, tree->slot_count, 2, note, f, &cause));
    for (size_t slot = 0; slot < tree->slot_count; slot++) {
        assert_true(mpz_congruent_p(value, f->remainders[slot], f->moduli[slot]));
        assert_true(mpz_cmp(f->remainders[slot], f->moduli[slot]) < 0);
    }
    wl_modulus_clear(&modulus);
    wl_multiplier_clear(&multiplier);
}

static void check_tree(wl_kernel kernel, size_t count, size_t bits) {
    forest f = {wl_integers_new(count, &cause), wl_integers_new(count, &cause)};
    mpz_t product, sum, view;
    mpz_init_set_ui(product, 1);
    mpz_init(sum);
    for (size_t slot = 0; slot < count; slot++) {
        mpz_rrandomb(f.moduli[slot], chance, bits - below(4));
        mpz_mul(product, product, f.moduli[slot]);
    }
    wl_ntt ntt;
    wl_tree tree;
    must(wl_ntt_init(&ntt, kernel, wl_modulus_product_limbs(wl_limbs_for(count * bits)), &cause));
    must(wl_tree_init(&tree, &ntt, count, bits, &cause));
    unsigned depth = (unsigned)below(wl_bit_length(count));
    for (size_t part = 0; part < (size_t)1 << depth; part++)
        wl_tree_build_part(&tree, depth, part, leaf, &f);
    wl_tree_build_top(&tree, depth, 2);
    assert_mpz_equal(wl_tree_modulus(&tree, view, 0), product);
    check_up(&tree, &f, product, sum);
    check_down(&tree, &f, product, sum);
    mpz_sub_ui(sum, product, 1);
    check_down(&tree, &f, product, sum);
    wl_tree_clear(&tree);
    wl_ntt_clear(&ntt);
    mpz_clears(product, sum, NULL);
    wl_integers_free(f.moduli, count);
    wl_integers_free(f.remainders, count);
}

static void every_small_count_and_some_large(void **state) {
    for_each_kernel(kernel) {
        for (size_t count = 1; count <= 40; count++)
            check_tree(kernel, count, count % 3 ? 200 + below(5000) : 64 * (3 + below(70)));
        check_tree(kernel, 413, 1000);
        check_tree(kernel, 100 + below(100), 7174);
    }
}

RUN_TESTS(TEST(every_small_count_and_some_large))
