#include "store/verify.h"

#include "base/parallel.h"

typedef struct {
    const wl_reader *reader;
    wl_limb *x0, *rows;
    uint8_t *damaged;
    wl_steps steps;
} verification;

static bool verify_entry(verification *v, wl_limb *row, size_t entry, wl_error *error) {
    const wl_header *header = &v->reader->header;
    mpz_t x0;
    bool ok;
    if (entry == wl_row_count(header))
        ok = wl_reader_check_payload(v->reader, error);
    else if (entry == WL_PART_X0 || v->damaged[WL_PART_X0])
        ok = wl_reader_row(v->reader, row, entry, error);
    else
        ok =
            wl_reader_encoding(v->reader, row, entry, wl_view(x0, v->x0, header->row_limbs), error);
    v->damaged[entry] = !ok;
    wl_steps_advance(&v->steps);
    return ok || error->status == WITLOCK_DAMAGED;
}

static bool verify_after_x0(void *context, unsigned thread, size_t index, wl_error *error) {
    verification *v = context;
    return verify_entry(v, v->rows + thread * v->reader->header.row_limbs, index + 1, error);
}

bool wl_verify(uint8_t *damaged, const wl_reader *reader, unsigned threads, wl_monitor monitor,
               wl_error *error) {
    size_t limbs = reader->header.row_limbs;
    verification v = {.reader = reader,
                      .x0 = wl_alloc((threads + 1) * limbs, sizeof(wl_limb), error)};
    if (!v.x0)
        return false;
    v.rows = v.x0 + limbs;
    v.damaged = damaged;
    v.steps = wl_steps_begin(monitor, "verify", wl_row_count(&reader->header) + 1);
    bool ok = verify_entry(&v, v.x0, WL_PART_X0, error) &&
              wl_parallel(wl_row_count(&reader->header), threads, verify_after_x0, &v, error);
    wl_free(v.x0);
    return ok;
}
