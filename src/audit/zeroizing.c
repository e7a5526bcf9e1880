/* CHLRS15: first on CRT-ACD with its auxiliary input, then on the symmetric scheme, whose encodings
 * of zero turn pzt into that input. */
#include "audit/audit.h"
#include "audit/eigenvalues.h"
#include "base/system.h"
#include "clt/graded.h"
#include "clt/levels.h"

enum { DEFAULT_SLOTS = 32, DEFAULT_DEGREE = 3, MOST_SLOTS = 256 };

static bool attack(wl_audit_result *result, const wl_bilinear *form, const wl_key *key,
                   wl_error *error) {
    mpz_t *factors = wl_integers_new(form->slot_count, error);
    if (!factors)
        return false;
    double start = wl_now();
    size_t count = wl_factor_by_eigenvalues(factors, form);
    result->seconds = wl_now() - start;
    size_t recovered = wl_audit_count_moduli(key, factors, count);
    result->params = key->params;
    result->encodings = 2 * form->slot_count + 1;
    result->succeeded = recovered == form->slot_count;
    wl_audit_note(result, "moduli_recovered", (double)recovered);
    wl_integers_free(factors, form->slot_count);
    return true;
}

static void small_residues(void *context, mpz_t *out, wl_slots slots) {
    const witlock_secret *secret = context;
    for (size_t i = 0; i < slots.count; i++)
        wl_random_bits(&secret->key.seed, out[i], 2 * secret->key.params.lambda,
                       (wl_draw){WL_DRAW_SAMPLE, secret->next_row, slots.first + i});
}

/* The sum of x0 / p_i. */
static void auxiliary_input(mpz_ptr out, const wl_key *key) {
    mpz_t term, view;
    mpz_init(term);
    for (size_t node = 0; node < key->tree.node_count; node++)
        if (key->tree.nodes[node].count == 1) {
            mpz_divexact(term, key->x0.value, wl_tree_modulus(&key->tree, view, node));
            mpz_add(out, out, term);
        }
    mpz_clear(term);
}

bool wl_audit_crt_acd(wl_audit_result *result, const wl_audit_request *request, wl_error *error) {
    wl_params params;
    size_t degree = request->degree ? request->degree : DEFAULT_DEGREE;
    if (!wl_params_for_numerator(&params, WL_MODEL_CLT13, request->lambda, degree,
                                 degree * 2 * request->lambda,
                                 request->slots ? request->slots : DEFAULT_SLOTS, error) ||
        !wl_audit_check_size(&params, MOST_SLOTS, error))
        return false;
    witlock_scheme *scheme = NULL;
    witlock_secret *secret = NULL;
    size_t n = params.slot_count;
    bool ok = wl_graded_generate(&scheme, &secret, &params, &(unsigned){1}, 1, 0, 2 * n + 2,
                                 request->seed.bytes, error);
    if (ok) {
        mpz_t *samples = scheme->numbers;
        mpz_ptr auxiliary = samples[2 * n + 1];
        for (size_t i = 0; i <= 2 * n; i++)
            wl_secret_encode(secret, samples[i],
                             &(wl_recipe){WL_WEIGHT_PLAIN, {0}, small_residues, secret, NULL});
        if (request->control)
            wl_random_nonzero(&request->seed, auxiliary, scheme->x0.value,
                              (wl_draw){WL_DRAW_DECOY, 0, 0});
        else
            auxiliary_input(auxiliary, &secret->key);
        wl_bilinear form = {scheme->x0.value, auxiliary, samples[2 * n],   samples,
                            samples + n,      n,         2 * params.lambda};
        ok = attack(result, &form, &secret->key, error);
    }
    witlock_secret_free(secret);
    witlock_scheme_free(scheme);
    return ok;
}

bool wl_audit_zeroizing(wl_audit_result *result, const wl_audit_request *request, wl_error *error) {
    witlock_scheme *scheme;
    witlock_secret *secret;
    unsigned kappa = request->degree ? (unsigned)request->degree : DEFAULT_DEGREE;
    bool ok = wl_symmetric_generate(&scheme, &secret, (unsigned)request->lambda, kappa,
                                    request->slots ? request->slots : DEFAULT_SLOTS,
                                    request->seed.bytes, error) &&
              wl_audit_check_size(&scheme->params, MOST_SLOTS, error);
    if (ok) {
        size_t n = scheme->params.slot_count;
        mpz_t multiplier;
        mpz_init_set(multiplier, scheme->zero_tests[0]);
        for (unsigned level = 1; level < kappa; level++)
            wl_scheme_multiply(scheme, multiplier, multiplier, scheme->one);
        /* The control has level-1 encodings of random values in place of the zeros. */
        for (size_t i = 0; request->control && i < n; i++)
            wl_scheme_multiply(scheme, scheme->zeros[i], scheme->samples[n + 1 + i], scheme->one);
        wl_bilinear form = {scheme->x0.value, multiplier, scheme->samples[n],       scheme->samples,
                            scheme->zeros,    n,          2 * scheme->params.lambda};
        ok = attack(result, &form, &secret->key, error);
        mpz_clear(multiplier);
    }
    witlock_secret_free(secret);
    witlock_scheme_free(scheme);
    return ok;
}
