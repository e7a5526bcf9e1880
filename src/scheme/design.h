/* From what a user asks to the rows and the header of a lock. */
#ifndef WL_SCHEME_DESIGN_H
#define WL_SCHEME_DESIGN_H

#include "scheme/header.h"

typedef struct {
    wl_scheme scheme;
    wl_model model;
    size_t level; /* lambda, or S under WL_MODEL_SECURITY */
    size_t message_bytes;
    bool merge; /* counts only under WL_MODEL_SECURITY */
} wl_settings;

/* Fills in `header`, and instance->merged from instance->puzzle. */
WL_CHECKED bool wl_design(wl_header *header, wl_instance *instance, const wl_settings *settings,
                          wl_error *error);

#endif
