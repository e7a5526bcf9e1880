/* The numerators of a real file, recovered with its secret primes by plain GMP. */
#include <stdio.h>

#include "cluster/job/job.h"
#include "scheme/design.h"
#include "scheme/lock.h"
#include "store/reader.h"
#include "support/support.h"

typedef struct {
    wl_reader reader;
    wl_lock lock;
    wl_limb *row;
} opened;

static void lock_and_open(opened *o, wl_model model, size_t level) {
    static char output[PATH_MAX];
    snprintf(output, sizeof output, "%s", scratch("secrecy.h5"));
    wl_instance instance = {.puzzle = puzzle_of("1...\n....\n....\n....\n")};
    wl_message message = {.name = "message", .size = 2, .bytes = (const uint8_t *)"\xF1\x70"};
    wl_seed seed = some_seed(), job_key;
    wl_request request = {.instance = &instance,
                          .message = &message,
                          .seed = &seed,
                          .output = output,
                          .replace = true};
    wl_team team = wl_team_solo();
    wl_outcome outcome;
    wl_digest digest;
    must(wl_design(&request.header, &instance,
                   &(wl_settings){WL_SCHEME_BITS, model, level, 2, true}, &cause));
    must(wl_job_run(&team, &outcome, &request, &cause));
    must(wl_reader_open(&o->reader, output, &cause));
    must(wl_message_digest(&digest, &message, &seed, &cause));
    wl_job_key(&job_key, &seed, &o->reader.header, &o->reader.header_digest, &digest);
    must(wl_lock_init(&o->lock, WL_KERNEL_GMP, &o->reader.header, &o->reader.instance, NULL,
                      &job_key, &cause));
    must(wl_key_generate(&o->lock.key, 2, &cause));
    o->row = wl_alloc(o->reader.header.row_limbs, sizeof *o->row, &cause);
    wl_instance_clear(&instance);
}

/* The residue of least magnitude of (the row in o->row) * (the z's of `level`), modulo p. */
static void recover(mpz_ptr out, const opened *o, wl_level level, size_t slot) {
    const wl_key *key = &o->lock.key;
    const wl_slot_shape *shape = &key->shape;
    wl_limb *factors = wl_alloc(shape->prime_count * shape->factor_limbs, sizeof *factors, &cause);
    mpz_t modulus, residue, inverse, view, prime;
    mpz_inits(residue, inverse, NULL);
    mpz_init_set_ui(modulus, 1);
    mpz_set_ui(out, 0);
    for (size_t index = 0; index < shape->prime_count; index++) {
        wl_key_prime(key, prime, slot, index);
        mpz_mod(residue, wl_view(view, o->row, key->row_limbs), prime);
        for (size_t i = 0; i < level.count; i++) {
            wl_draw_factors(key, factors, wl_level_at(level, i), (wl_slots){slot, 1});
            wl_view(view, factors + index * shape->factor_limbs, shape->factor_limbs);
            must(mpz_invert(inverse, view, prime));
            mpz_mul(residue, residue, inverse);
            mpz_mod(residue, residue, prime);
        }
        must(mpz_invert(inverse, modulus, prime));
        mpz_sub(residue, residue, out);
        mpz_mul(residue, residue, inverse);
        mpz_mod(residue, residue, prime);
        mpz_addmul(out, residue, modulus);
        mpz_mul(modulus, modulus, prime);
    }
    if (mpz_sizeinbase(out, 2) + 4 > mpz_sizeinbase(modulus, 2))
        mpz_sub(out, out, modulus);
    mpz_clears(modulus, residue, inverse, NULL);
    wl_free(factors);
}

static wl_level level_of(const opened *o, wl_part part, size_t index) {
    if (part != WL_PART_SETS)
        return part == WL_PART_BITS ? o->lock.key.top : (wl_level){&o->lock.selector, 1};
    static uint32_t keyed[64];
    wl_set set = wl_cover_set(&o->reader.instance.merged.rows, index);
    wl_level level = {keyed, 0};
    for (size_t i = 0; i < set.size; i++)
        for (size_t at = 0; at < o->lock.keyed.count; at++)
            if (wl_choice_at(&o->lock.keyed.top, at) == set.elements[i])
                keyed[level.count++] = set.elements[i];
    return level;
}

/* A numerator is r g + m, for r uniform below 2^noise in magnitude and g from 2^(alpha - 1) up. So
 * its mean length is about 1.4 bits under noise + alpha. No noise may serve two rows, or two slots.
 */
static void assert_noise(opened *o, wl_part part, size_t noise_bits) {
    const wl_header *header = &o->reader.header;
    size_t rows = wl_min(16, wl_part_size(header, part)),
           slots = wl_min(70, header->params.slot_count);
    size_t count = rows * slots, bound = noise_bits + header->params.plain_bits;
    size_t lengths = 0, negative = 0, repeats = 0, zero_values = 0;
    must(count > 0);
    mpz_t *noise = wl_integers_new(count, &cause), g;
    for (size_t i = 0; i < count; i++) {
        if (i % slots == 0)
            must(
                wl_reader_row(&o->reader, o->row, wl_part_start(header, part) + i / slots, &cause));
        recover(noise[i], o, level_of(o, part, i / slots), i % slots);
        assert_true(mpz_sizeinbase(noise[i], 2) <= bound);
        lengths += mpz_sizeinbase(noise[i], 2);
        negative += mpz_sgn(noise[i]) < 0;
        zero_values +=
            mpz_divisible_p(noise[i], wl_key_plain_modulus(&o->lock.key, g, i % slots)) != 0;
        mpz_fdiv_q(noise[i], noise[i], g);
        for (size_t before = 0; before < i; before++)
            repeats += mpz_cmp(noise[before], noise[i]) == 0;
    }
    assert_in_range(10 * lengths / count, 10 * bound - 20, 10 * bound - 10);
    assert_in_range(100 * negative / count, 35, 65);
    assert_true(repeats <= 2 * (count * count >> wl_min(noise_bits + 2, 63)) + 8);
    assert_true(zero_values <= (part == WL_PART_BITS));
    wl_integers_free(noise, count);
}

static bool holds(wl_set set, size_t element) {
    bool found = false;
    for (size_t i = 0; i < set.size; i++)
        found = found || set.elements[i] == element;
    return found;
}

/* Otherwise some product that is no cover would reach the top level. */
static void assert_every_element_has_one_keyed_twin(const opened *o) {
    const wl_cover *rows = &o->reader.instance.merged.rows;
    for (size_t element = 0; element < rows->universe; element++) {
        size_t twins = 0;
        for (size_t at = 0; at < o->lock.keyed.count; at++) {
            bool same = true;
            for (size_t row = 0; row < rows->set_count; row++)
                same = same &&
                       holds(wl_cover_set(rows, row), element) ==
                           holds(wl_cover_set(rows, row), wl_choice_at(&o->lock.keyed.top, at));
            twins += same;
        }
        assert_true(twins == 1 || (twins > 1 && o->reader.header.version == 1));
    }
}

static void every_kind_of_row_has_its_noise(void **state) {
    for (int by_security = 0; by_security < 2; by_security++) {
        opened o;
        lock_and_open(&o, by_security ? WL_MODEL_SECURITY : WL_MODEL_CLT13, by_security ? 36 : 30);
        const wl_params *params = &o.reader.header.params;
        size_t set_bits = params->noise_bits + params->plain_bits;
        assert_int_equal(params->selector_noise_bits > params->noise_bits, by_security);
        assert_every_element_has_one_keyed_twin(&o);
        assert_noise(&o, WL_PART_SETS, params->noise_bits);
        assert_noise(&o, WL_PART_SELECTORS, params->selector_noise_bits);
        assert_noise(&o, WL_PART_BITS,
                     (params->degree - 1) * set_bits + params->selector_noise_bits);
        wl_free(o.row);
        wl_lock_clear(&o.lock);
        wl_reader_close(&o.reader);
    }
}

RUN_TESTS(TEST(every_kind_of_row_has_its_noise))
