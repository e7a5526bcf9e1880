#include "store/decrypt.h"

#include "base/parallel.h"
#include "base/system.h"
#include "scheme/opener.h"
#include "scheme/payload.h"

typedef struct {
    const wl_reader *reader;
    wl_choice choice; /* of rows */
    unsigned threads;
    wl_ntt ntt;
    wl_modulus x0;
    wl_limb *rows;              /* one for each thread */
    wl_multiplier *multipliers; /* likewise */
    mpz_t *products;            /* likewise */
    wl_opener opener;
    uint8_t message[WL_BITS_MAX_BYTES];
} decryption;

double wl_decrypt_bytes(wl_kernel kernel, const wl_header *header, unsigned threads) {
    size_t longest = wl_modulus_product_limbs(header->row_limbs);
    double row = 8 * (double)header->row_limbs;
    return 12e6 + (double)wl_ntt_table_bytes(kernel, longest) + 9 * row +
           threads * ((double)wl_multiply_bytes(kernel, longest) + 5 * row);
}

static wl_limb *row_of(const decryption *d, unsigned thread) {
    return d->rows + thread * d->reader->header.row_limbs;
}

static void multiply_in(decryption *d, unsigned thread, mpz_srcptr factor) {
    mpz_ptr product = d->products[thread];
    if (mpz_cmp_ui(product, 1) == 0)
        mpz_set(product, factor);
    else if (mpz_cmp_ui(factor, 1) != 0)
        wl_modulus_multiply(&d->x0, &d->multipliers[thread], product, product, factor);
}

static bool take_set(void *context, unsigned thread, size_t index, wl_error *error) {
    decryption *d = context;
    const wl_header *header = &d->reader->header;
    size_t row = wl_part_start(header, WL_PART_SETS) + wl_choice_at(&d->choice, index);
    if (!wl_reader_encoding(d->reader, row_of(d, thread), row, d->x0.value, error))
        return false;
    mpz_t view;
    multiply_in(d, thread, wl_view(view, row_of(d, thread), header->row_limbs));
    return true;
}

static bool read_byte(void *context, unsigned thread, size_t byte, wl_error *error) {
    decryption *d = context;
    const wl_header *header = &d->reader->header;
    for (size_t bit = 8 * byte; bit < 8 * byte + 8; bit++) {
        wl_reading sum = wl_reading_zero(header->params.margin_bits);
        for (wl_part part = WL_PART_SELECTORS; part <= WL_PART_BITS; part++) {
            if (!wl_reader_encoding(d->reader, row_of(d, thread), wl_part_start(header, part) + bit,
                                    d->x0.value, error))
                return false;
            wl_opener_add(&d->opener, &sum, part, row_of(d, thread));
        }
        d->message[byte] = (uint8_t)(d->message[byte] << 1 | wl_reading_is_zero(&sum));
    }
    return true;
}

static bool multiply_cover(decryption *d, wl_error *error) {
    const wl_header *header = &d->reader->header;
    for (unsigned thread = 0; thread < d->threads; thread++) {
        d->multipliers[thread].ntt = &d->ntt;
        mpz_set_ui(d->products[thread], 1);
    }
    mpz_t view;
    if (!wl_reader_row(d->reader, d->rows, WL_PART_X0, error))
        return false;
    if (mpz_sizeinbase(wl_view(view, d->rows, header->row_limbs), 2) < header->params.modulus_bits)
        return wl_fail(error, WITLOCK_DAMAGED, "%s: x0 is too small", d->reader->name);
    wl_modulus_set(&d->x0, d->multipliers, view);
    if (!wl_parallel(wl_choice_size(&d->choice), d->threads, take_set, d, error))
        return false;
    for (unsigned thread = 1; thread < d->threads; thread++)
        multiply_in(d, 0, d->products[thread]);
    return wl_reader_encoding(d->reader, d->rows, WL_PART_PZT, d->x0.value, error) &&
           wl_opener_init(&d->opener, header, &d->x0, d->multipliers,
                          wl_view(view, d->rows, header->row_limbs), d->products[0], error);
}

bool wl_decrypt(wl_sink out, const wl_reader *reader, const wl_choice *choice, unsigned threads,
                wl_error *error) {
    const wl_header *header = &reader->header;
    wl_kernel kernel;
    if (!wl_kernel_select(&kernel, error))
        return false;
    if (!threads)
        for (threads = wl_cpu_count(); threads > 1 && wl_decrypt_bytes(kernel, header, threads) >
                                                          (double)wl_memory_available(1);)
            threads--;
    decryption d = {.reader = reader, .threads = threads};
    wl_modulus_init(&d.x0);
    d.rows = wl_alloc(threads * header->row_limbs, sizeof(wl_limb), error);
    d.multipliers = wl_alloc(threads, sizeof *d.multipliers, error);
    d.products = wl_integers_new(threads, error);
    bool ok = d.rows && d.multipliers && d.products &&
              wl_merged_map(&d.choice, &reader->instance.merged, &reader->instance.puzzle.cover,
                            choice, error) &&
              wl_ntt_init(&d.ntt, kernel, wl_modulus_product_limbs(header->row_limbs), error) &&
              multiply_cover(&d, error);
    if (header->scheme == WL_SCHEME_KEM)
        ok = ok && wl_payload_open(out, wl_reader_payload(reader), header->message_bytes,
                                   &d.opener.reading, &reader->header_digest, reader->name, error);
    else
        ok = ok && wl_parallel(header->message_bytes, threads, read_byte, &d, error) &&
             out.write(out.context, d.message, header->message_bytes, error);
    for (unsigned thread = 0; d.multipliers && thread < threads; thread++)
        wl_multiplier_clear(&d.multipliers[thread]);
    wl_opener_clear(&d.opener);
    wl_integers_free(d.products, threads);
    wl_free(d.multipliers);
    wl_free(d.rows);
    wl_buffer_clear(&d.choice);
    wl_modulus_clear(&d.x0);
    wl_ntt_clear(&d.ntt);
    wl_wipe(d.message, sizeof d.message);
    return ok;
}

typedef struct {
    const wl_reader *reader;
    wl_limb *x0, *rows;
    uint8_t *damaged;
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
    return ok || error->status == WITLOCK_DAMAGED;
}

static bool verify_after_x0(void *context, unsigned thread, size_t index, wl_error *error) {
    verification *v = context;
    return verify_entry(v, v->rows + thread * v->reader->header.row_limbs, index + 1, error);
}

bool wl_verify(uint8_t *damaged, const wl_reader *reader, unsigned threads, wl_error *error) {
    size_t limbs = reader->header.row_limbs;
    verification v = {.reader = reader,
                      .x0 = wl_alloc((threads + 1) * limbs, sizeof(wl_limb), error)};
    if (!v.x0)
        return false;
    v.rows = v.x0 + limbs;
    v.damaged = damaged;
    bool ok = verify_entry(&v, v.x0, WL_PART_X0, error) &&
              wl_parallel(wl_row_count(&reader->header), threads, verify_after_x0, &v, error);
    wl_free(v.x0);
    return ok;
}
