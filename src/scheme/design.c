#include "scheme/design.h"

#include "clt/levels.h"
#include "merge/optimise.h"

static bool header_for(wl_header *header, const wl_settings *settings, size_t bound, size_t sets,
                       wl_error *error) {
    *header = (wl_header){.version = settings->model == WL_MODEL_SECURITY ? 2 : 1,
                          .scheme = settings->scheme,
                          .message_bytes = settings->message_bytes,
                          .set_count = sets};
    if (!wl_params_for_lock(&header->params, settings->model, settings->level, bound,
                            settings->scheme == WL_SCHEME_BITS, error))
        return false;
    header->row_limbs = wl_params_row_limbs(&header->params);
    return true;
}

static double row_bytes_for(const void *context, size_t bound) {
    const wl_settings *settings = context;
    wl_params params =
        wl_params_for_security(settings->level, bound, settings->scheme == WL_SCHEME_BITS);
    return 8 * (double)wl_params_row_limbs(&params);
}

static bool choose_rows(wl_instance *instance, const wl_settings *settings, size_t other_rows,
                        wl_error *error) {
    const wl_cover *cover = &instance->puzzle.cover;
    wl_merged_clear(&instance->merged);
    if (settings->model != WL_MODEL_SECURITY)
        return wl_merged_copy(&instance->merged, cover, error);
    wl_tariff tariff = {row_bytes_for, settings, other_rows};
    return settings->merge
               ? wl_merged_optimise(&instance->merged, &instance->puzzle, &tariff, error)
               : wl_merged_expand(&instance->merged, cover, NULL, WL_MAX_SETS, error);
}

bool wl_design(wl_header *header, wl_instance *instance, const wl_settings *settings,
               wl_error *error) {
    if (settings->scheme == WL_SCHEME_BITS && settings->message_bytes > WL_BITS_MAX_BYTES)
        return wl_fail(error, WITLOCK_BAD_INPUT,
                       "the message is longer than the %d bytes that the bits scheme takes; "
                       "--scheme kem takes any size",
                       WL_BITS_MAX_BYTES);
    /* A header with no sets checks the level, and counts the other rows. */
    return header_for(header, settings, 1, 0, error) &&
           choose_rows(instance, settings, wl_row_count(header), error) &&
           header_for(header, settings, instance->merged.bound, instance->merged.rows.set_count,
                      error);
}
