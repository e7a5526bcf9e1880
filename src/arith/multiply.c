#include "arith/multiply.h"

/* Below this many limbs in the shorter operand, GMP is faster. */
enum { TRANSFORM_FROM = 80 };
/* Below this many points, starting threads costs more than it gains. */
enum { THREADS_FROM = 1 << 15 };

void wl_multiplier_clear(wl_multiplier *multiplier) {
    wl_free(multiplier->scratch);
    multiplier->scratch = NULL;
    multiplier->capacity = 0;
}

double *wl_multiplier_scratch(wl_multiplier *multiplier, size_t size) {
    if (size > multiplier->capacity) {
        wl_multiplier_clear(multiplier);
        multiplier->scratch = wl_alloc(size, sizeof(double), NULL);
        multiplier->capacity = multiplier->scratch ? size : 0;
    }
    return multiplier->scratch;
}

/* How the transform takes a sum. */
typedef struct {
    wl_ntt_shape shape;
    unsigned threads;
    double *scratch; /* NULL leaves the sum to GMP */
} method;

static method method_for(wl_multiplier *multiplier, const wl_ntt_term *terms, size_t count) {
    size_t limbs = 0, overlap = 0;
    for (size_t i = 0; i < count; i++) {
        limbs = wl_max(limbs, terms[i].size + terms[i].factor_size);
        overlap += wl_min(terms[i].size, terms[i].factor_size);
    }
    if (overlap < TRANSFORM_FROM)
        return (method){0};
    method m = {.shape = wl_ntt_shape_for(limbs - 1, overlap)};
    m.threads = m.shape.points < THREADS_FROM || !multiplier->threads ? 1 : multiplier->threads;
    if (wl_ntt_fits(multiplier->ntt, m.shape))
        m.scratch = wl_multiplier_scratch(
            multiplier,
            wl_ntt_scratch_size(m.shape, wl_ntt_longest(terms, count), count, m.threads));
    return m;
}

void wl_multiply_sum(wl_multiplier *multiplier, wl_limb *out, size_t out_size,
                     const wl_ntt_term *terms, size_t count) {
    method m = method_for(multiplier, terms, count);
    if (m.scratch) {
        wl_ntt_sum(multiplier->ntt, out, out_size, m.shape, terms, count, m.threads, m.scratch);
        return;
    }
    mpz_t sum, a, b;
    mpz_init2(sum, 64 * (out_size + 4));
    for (size_t i = 0; i < count; i++)
        mpz_addmul(sum, wl_view(a, terms[i].limbs, terms[i].size),
                   wl_view(b, terms[i].factor, terms[i].factor_size));
    wl_limbs_set(out, out_size, sum);
    wl_mpz_wipe(sum, NULL);
}

static void multiply_whole(wl_multiplier *multiplier, mpz_ptr out, mpz_srcptr a, mpz_srcptr b) {
    wl_ntt_term term = {.size = mpz_size(a), .factor_size = mpz_size(b)};
    method m = method_for(multiplier, &term, 1);
    if (!m.scratch) {
        mpz_mul(out, a, b);
        return;
    }
    size_t size = term.size + term.factor_size;
    /* This may move an operand, so it comes before they are read. */
    wl_limb *limbs = mpz_limbs_modify(out, (mp_size_t)size);
    term.limbs = mpz_limbs_read(a);
    term.factor = mpz_limbs_read(b);
    wl_ntt_sum(multiplier->ntt, limbs, size, m.shape, &term, 1, m.threads, m.scratch);
    mpz_limbs_finish(out, (mp_size_t)size);
}

/* Schoolbook, on pieces of up to half of most_limbs. */
static void multiply_in_pieces(wl_multiplier *multiplier, mpz_ptr out, mpz_srcptr a, mpz_srcptr b) {
    size_t piece = multiplier->most_limbs / 2, size = mpz_size(a) + mpz_size(b);
    mpz_t sum, part, left, right;
    mpz_init2(sum, 64 * size);
    mpz_init2(part, 128 * piece);
    wl_limb *limbs = mpz_limbs_write(sum, (mp_size_t)size);
    mpn_zero(limbs, (mp_size_t)size);
    for (size_t i = 0; i < mpz_size(a); i += piece)
        for (size_t j = 0; j < mpz_size(b); j += piece) {
            multiply_whole(multiplier, part,
                           wl_view(left, mpz_limbs_read(a) + i, wl_min(piece, mpz_size(a) - i)),
                           wl_view(right, mpz_limbs_read(b) + j, wl_min(piece, mpz_size(b) - j)));
            if (mpz_size(part))
                mpn_add(limbs + i + j, limbs + i + j, (mp_size_t)(size - i - j),
                        mpz_limbs_read(part), (mp_size_t)mpz_size(part));
        }
    mpz_limbs_finish(sum, (mp_size_t)size);
    mpz_swap(out, sum);
    wl_mpz_wipe(sum, part, NULL);
}

void wl_multiply(wl_multiplier *multiplier, mpz_ptr out, mpz_srcptr a, mpz_srcptr b) {
    bool whole = !multiplier->most_limbs || mpz_size(a) + mpz_size(b) <= multiplier->most_limbs;
    (whole ? multiply_whole : multiply_in_pieces)(multiplier, out, a, b);
}

size_t wl_multiply_bytes(wl_kernel kernel, size_t limbs, unsigned threads) {
    if (kernel == WL_KERNEL_GMP)
        return 5 * limbs * sizeof(wl_limb);
    return wl_ntt_scratch_size(wl_ntt_shape_for(limbs, limbs / 2), limbs / 2, 1, threads) *
           sizeof(double);
}
