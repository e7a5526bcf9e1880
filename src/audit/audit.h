/* Known attacks. Each audit generates its own instance, gives the attack public values alone, and
 * compares the result with the secrets. None can be pointed at a file. */
#ifndef WL_AUDIT_AUDIT_H
#define WL_AUDIT_AUDIT_H

#include "scheme/maker.h"

typedef struct {
    wl_model model;
    size_t lambda;        /* S under WL_MODEL_SECURITY */
    size_t slots, degree; /* 0 for the audit's own */
    size_t encodings;     /* of the lattice audit; likewise */
    size_t modulus_bits;  /* not 0 for the lattice audit's scale model */
    bool on_products;     /* the gcd audit takes products of two sets, and not selectors */
    bool control;         /* takes the attack's precondition away */
    wl_seed seed;
} wl_audit_request;

typedef struct {
    bool succeeded;
    wl_params params;
    size_t encodings; /* that the attack was given */
    double seconds;   /* of the attack alone */
    struct {
        const char *name;
        double value;
    } findings[6];
    size_t finding_count;
} wl_audit_result;

/* False only if the audit could not be run. */
typedef bool wl_audit(wl_audit_result *result, const wl_audit_request *request, wl_error *error);

wl_audit wl_audit_crt_acd, wl_audit_zeroizing, wl_audit_shared_bits, wl_audit_lattice, wl_audit_gcd;

/* Adds a finding. `name` must outlive the result. */
void wl_audit_note(wl_audit_result *result, const char *name, double value);

/* Refuses an instance of more than `most` slots. */
WL_CHECKED bool wl_audit_check_size(const wl_params *params, size_t most, wl_error *error);

/* How many of the key's moduli p_i are among `found`. */
size_t wl_audit_count_moduli(const wl_key *key, mpz_t *found, size_t count);

/* A lock on a random message, as the encryptor makes it, for a puzzle of the requested degree. */
typedef struct {
    wl_instance instance;
    uint8_t message[WL_BITS_MAX_BYTES];
    wl_lock lock;
    wl_row_maker maker;
    wl_limb *values;
} wl_specimen;

/* Clear it even if this fails. */
WL_CHECKED bool wl_specimen_init(wl_specimen *specimen, const wl_audit_request *request,
                                 wl_scheme scheme, size_t message_bytes, size_t most_slots,
                                 wl_error *error);
/* The same, for a specimen that is {0} but for its puzzle's cover. */
WL_CHECKED bool wl_specimen_lock(wl_specimen *specimen, const wl_audit_request *request,
                                 wl_scheme scheme, size_t message_bytes, size_t most_slots,
                                 wl_error *error);
/* Frees what it holds. */
void wl_specimen_clear(wl_specimen *specimen);
/* Any encoding under the specimen's key, and one of its own rows. */
void wl_specimen_encode(wl_specimen *specimen, mpz_ptr out, const wl_recipe *recipe);
/* Row `index` of that part, as a lock would hold it. */
void wl_specimen_row(wl_specimen *specimen, mpz_ptr out, wl_part part, size_t index);

#endif
