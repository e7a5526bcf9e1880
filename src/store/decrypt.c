#include "store/decrypt.h"

#include <math.h>

#include "base/parallel.h"
#include "base/system.h"
#include "scheme/opener.h"
#include "scheme/payload.h"

/* The program and its libraries. */
static const double PROCESS_BYTES = 12e6;

/* At most, x0, its reciprocal, a row just read, the cover's product, and a product and its quotient
 * of twice that length. Going by pieces takes a sum and a part besides. */
enum { ROWS_HELD = 9, MOST_PIECES = 4 };

typedef struct {
    const wl_reader *reader;
    wl_choice choice; /* of rows */
    wl_ntt ntt;
    wl_multiplier multiplier;
    wl_modulus x0;
    mpz_t product;
    wl_limb *rows; /* one, and later one for each thread */
    wl_opener opener;
    wl_steps steps;
    uint8_t message[WL_BITS_MAX_BYTES];
} decryption;

static wl_decrypt_budget budget_of(wl_kernel kernel, const wl_header *header, unsigned threads,
                                   size_t pieces) {
    size_t most = 2 * wl_ceil_div(wl_modulus_product_limbs(header->row_limbs) / 2, pieces);
    double row = 8 * (double)header->row_limbs;
    double multiplying = ROWS_HELD * row + (pieces > 1 ? row + 8 * (double)most : 0) +
                         (double)wl_multiply_bytes(kernel, most, threads);
    /* Under bits, x0, its reciprocal and two fractions stay, and each thread reads a row. */
    double reading = header->scheme == WL_SCHEME_BITS ? (6 + threads) * row : 0;
    return (wl_decrypt_budget){threads, most,
                               PROCESS_BYTES + (double)wl_ntt_table_bytes(kernel, most) +
                                   fmax(multiplying, reading)};
}

wl_decrypt_budget wl_decrypt_budget_for(wl_kernel kernel, const wl_header *header, unsigned threads,
                                        double limit) {
    /* k pieces take about k times as long, so a thread is given up first only if it saves less. */
    wl_decrypt_budget best = budget_of(kernel, header, 1, MOST_PIECES);
    double best_speed = 0;
    for (size_t pieces = 1; pieces <= MOST_PIECES; pieces++)
        for (unsigned used = threads; (double)used / (double)pieces > best_speed; used--) {
            wl_decrypt_budget budget = budget_of(kernel, header, used, pieces);
            if (budget.peak_bytes <= limit) {
                best = budget;
                best_speed = (double)used / (double)pieces;
            }
        }
    return best;
}

static wl_limb *row_of(const decryption *d, unsigned thread) {
    return d->rows + thread * d->reader->header.row_limbs;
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
    wl_steps_advance(&d->steps);
    return true;
}

static bool take_x0(decryption *d, wl_error *error) {
    const wl_header *header = &d->reader->header;
    mpz_t view;
    if (!wl_reader_row(d->reader, d->rows, WL_PART_X0, error))
        return false;
    if (mpz_sizeinbase(wl_view(view, d->rows, header->row_limbs), 2) < header->params.modulus_bits)
        return wl_fail(error, WITLOCK_DAMAGED, "%s: x0 is too small", d->reader->name);
    wl_modulus_set(&d->x0, &d->multiplier, view);
    wl_steps_advance(&d->steps);
    return true;
}

/* The threads share each product, and so its buffers. */
static bool multiply_cover(decryption *d, wl_error *error) {
    const wl_header *header = &d->reader->header;
    mpz_t view;
    for (size_t i = 0; i < wl_choice_size(&d->choice); i++) {
        size_t row = wl_part_start(header, WL_PART_SETS) + wl_choice_at(&d->choice, i);
        if (!wl_reader_encoding(d->reader, d->rows, row, d->x0.value, error))
            return false;
        wl_view(view, d->rows, header->row_limbs);
        if (i == 0)
            mpz_set(d->product, view);
        else
            wl_modulus_multiply(&d->x0, &d->multiplier, d->product, d->product, view);
        wl_steps_advance(&d->steps);
    }
    mpz_realloc2(d->product, 64 * header->row_limbs);
    bool ok = wl_reader_encoding(d->reader, d->rows, WL_PART_PZT, d->x0.value, error) &&
              wl_opener_init(&d->opener, header, &d->x0, &d->multiplier,
                             wl_view(view, d->rows, header->row_limbs), d->product, error);
    wl_multiplier_clear(&d->multiplier);
    if (ok)
        wl_steps_advance(&d->steps);
    return ok;
}

static bool read_bits(wl_sink out, decryption *d, wl_error *error) {
    const wl_header *header = &d->reader->header;
    unsigned threads = d->multiplier.threads;
    wl_free(d->rows);
    d->rows = wl_alloc(threads * header->row_limbs, sizeof(wl_limb), error);
    d->steps = wl_steps_begin(d->steps.monitor, "bits", header->message_bytes);
    return d->rows && wl_parallel(header->message_bytes, threads, read_byte, d, error) &&
           out.write(out.context, d->message, header->message_bytes, error);
}

static bool fit_memory(wl_decrypt_budget *budget, wl_kernel kernel, const wl_header *header,
                       const wl_decrypt_limits *limits, wl_error *error) {
    uint64_t available = wl_memory_available(1);
    bool capped = limits->memory && limits->memory <= available;
    double limit = (double)(capped ? limits->memory : available);
    *budget = wl_decrypt_budget_for(kernel, header,
                                    limits->threads ? limits->threads : wl_cpu_count(), limit);
    return budget->peak_bytes <= limit ||
           wl_fail(error, WITLOCK_SYSTEM, "not enough memory: opening needs %s or more, but %s %s",
                   wl_bytes_label(budget->peak_bytes).text,
                   capped ? "--memory is" : "what is available is", wl_bytes_label(limit).text);
}

bool wl_decrypt(wl_sink out, const wl_reader *reader, const wl_choice *choice,
                const wl_decrypt_limits *limits, wl_error *error) {
    const wl_header *header = &reader->header;
    const wl_instance *instance = &reader->instance;
    wl_kernel kernel;
    wl_decrypt_budget budget;
    if (!wl_kernel_select(&kernel, error) || !fit_memory(&budget, kernel, header, limits, error))
        return false;
    decryption d = {.reader = reader, .rows = wl_alloc(header->row_limbs, sizeof(wl_limb), error)};
    d.multiplier =
        (wl_multiplier){.ntt = &d.ntt, .threads = budget.threads, .most_limbs = budget.most_limbs};
    wl_modulus_init(&d.x0);
    mpz_init_set_ui(d.product, 1);
    bool ok = d.rows &&
              wl_merged_map(&d.choice, &instance->merged, &instance->puzzle.cover, choice, error) &&
              wl_ntt_init(&d.ntt, kernel, budget.most_limbs, error);
    d.steps = wl_steps_begin(limits->monitor, "product", wl_choice_size(&d.choice) + 2);
    ok = ok && take_x0(&d, error) && multiply_cover(&d, error);
    if (header->scheme == WL_SCHEME_KEM)
        ok = ok && wl_payload_open(out, wl_reader_payload(reader), header->message_bytes,
                                   &d.opener.reading, &reader->header_digest, reader->name, error);
    else
        ok = ok && read_bits(out, &d, error);
    wl_multiplier_clear(&d.multiplier);
    wl_opener_clear(&d.opener);
    wl_mpz_wipe(d.product, NULL);
    wl_free(d.rows);
    wl_buffer_clear(&d.choice);
    wl_modulus_clear(&d.x0);
    wl_ntt_clear(&d.ntt);
    wl_wipe(d.message, sizeof d.message);
    return ok;
}
