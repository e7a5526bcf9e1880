#include "audit/audit.h"

#include "base/system.h"
#include "clt/levels.h"
#include "scheme/design.h"

/* Those of the paper's first Sudoku under bits: as it stands, and merged. */
enum { PLAIN_DEGREE = 58, MERGED_DEGREE = 10 };

void wl_audit_note(wl_audit_result *result, const char *name, double value) {
    result->findings[result->finding_count].name = name;
    result->findings[result->finding_count++].value = value;
}

bool wl_audit_check_size(const wl_params *params, size_t most, wl_error *error) {
    return params->slot_count <= most ||
           wl_fail(error, WITLOCK_BAD_INPUT,
                   "that instance has %zu slots, and this audit takes up to %zu; lower the level",
                   params->slot_count, most);
}

size_t wl_audit_count_moduli(const wl_key *key, mpz_t *found, size_t count) {
    size_t matched = 0;
    mpz_t view;
    for (size_t node = 0; node < key->tree.node_count; node++) {
        bool present = false;
        for (size_t i = 0; key->tree.nodes[node].count == 1 && i < count; i++)
            present = present || mpz_cmp(found[i], wl_tree_modulus(&key->tree, view, node)) == 0;
        matched += present;
    }
    return matched;
}

bool wl_specimen_init(wl_specimen *s, const wl_audit_request *request, wl_scheme scheme,
                      size_t message_bytes, size_t most_slots, wl_error *error) {
    size_t usual = request->model == WL_MODEL_SECURITY ? MERGED_DEGREE : PLAIN_DEGREE;
    *s = (wl_specimen){0};
    wl_cover *cover = &s->instance.puzzle.cover;
    cover->universe = (request->degree ? request->degree : usual) - 1;
    for (uint32_t element = 0; element < cover->universe; element++)
        if (!wl_cover_add(cover, (wl_set){&element, 1}, error))
            return false;
    return wl_specimen_lock(s, request, scheme, message_bytes, most_slots, error);
}

static bool add_slots(wl_params *params, size_t least, wl_error *error) {
    size_t selector_noise_bits = params->selector_noise_bits;
    bool ok =
        !least || wl_params_for_numerator(params, params->model, params->lambda, params->degree,
                                          wl_params_product_bits(params), least, error);
    params->selector_noise_bits = selector_noise_bits;
    return ok;
}

bool wl_specimen_lock(wl_specimen *s, const wl_audit_request *request, wl_scheme scheme,
                      size_t message_bytes, size_t most_slots, wl_error *error) {
    wl_header header;
    wl_kernel kernel;
    wl_params *params = &header.params;
    wl_settings settings = {scheme, request->model, request->lambda, message_bytes, false};
    if (!wl_kernel_select(&kernel, error) || !wl_design(&header, &s->instance, &settings, error) ||
        !add_slots(params, request->slots, error) ||
        !wl_audit_check_size(params, most_slots, error))
        return false;
    header.row_limbs = wl_params_row_limbs(params);
    wl_random_bytes(&request->seed, s->message, message_bytes, (wl_draw){WL_DRAW_SAMPLE, 0, 0});
    if (!wl_lock_init(&s->lock, kernel, &header, &s->instance, s->message, &request->seed, error) ||
        !wl_key_generate(&s->lock.key, wl_cpu_count(), error))
        return false;
    wl_lock_derive_targets(&s->lock, 0, params->slot_count);
    s->values = wl_alloc(wl_values_limbs(&s->lock.key), sizeof(wl_limb), error);
    return s->values && wl_row_maker_init(&s->maker, &s->lock, error);
}

void wl_specimen_clear(wl_specimen *s) {
    wl_row_maker_clear(&s->maker);
    wl_lock_clear(&s->lock);
    wl_instance_clear(&s->instance);
    wl_free(s->values);
}

void wl_specimen_encode(wl_specimen *s, mpz_ptr out, const wl_recipe *recipe) {
    mpz_t view;
    wl_encode(&s->maker.encoder, s->values, recipe);
    mpz_set(out, wl_view(view, s->values, s->lock.key.row_limbs));
}

void wl_specimen_row(wl_specimen *s, mpz_ptr out, wl_part part, size_t index) {
    size_t row = wl_part_start(&s->lock.header, part) + index;
    mpz_t view;
    wl_make_rows(&s->maker, s->values, &row, 1);
    mpz_set(out, wl_view(view, s->values, s->lock.key.row_limbs));
}
