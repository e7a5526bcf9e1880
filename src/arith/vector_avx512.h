/* Vectors of eight doubles or words, for the transform and the lanes. */
#ifndef WL_ARITH_VECTOR_AVX512_H
#define WL_ARITH_VECTOR_AVX512_H

#include <immintrin.h>
#include <stddef.h>

#include "arith/unroll.h"

enum { LANE_BITS = 3, LANES = 8 };
typedef __m512d vec;
typedef __m512i words;

WL_INLINE vec vec_all(double value) {
    return _mm512_set1_pd(value);
}

/* a b + c, rounded once. */
WL_INLINE vec vec_fma(vec a, vec b, vec c) {
    return _mm512_fmadd_pd(a, b, c);
}

WL_INLINE vec vec_add_if_negative(vec a, vec b) {
    return _mm512_mask_add_pd(a, _mm512_cmp_pd_mask(a, _mm512_setzero_pd(), _CMP_LT_OQ), a, b);
}

WL_INLINE vec vec_round(vec a) {
    return _mm512_roundscale_pd(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}

/* A bit for each lane where a < b. */
WL_INLINE unsigned vec_lanes_below(vec a, vec b) {
    return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
}

/* The greater of a and |b|. */
WL_INLINE vec vec_max_magnitude(vec a, vec b) {
    return _mm512_max_pd(a, _mm512_abs_pd(b));
}

/* LANES signed 16-bit words, each plus the sign bit of the word before it. */
WL_INLINE vec vec_of_signed_digits(const void *from) {
    __m256i own = _mm256_cvtepi16_epi32(_mm_loadu_si128(from));
    __m256i below = _mm256_cvtepi16_epi32(_mm_loadu_si128((const void *)((const char *)from - 2)));
    return _mm512_cvtepi32_pd(_mm256_add_epi32(own, _mm256_srli_epi32(below, 31)));
}

/* Both of these wrap around. */
WL_INLINE words words_subtract(words a, words b) {
    return _mm512_sub_epi64(a, b);
}

WL_INLINE words words_shift_up(words a, words counts) {
    return _mm512_sllv_epi64(a, counts);
}

WL_INLINE words words_high_halves(words a) {
    return _mm512_srli_epi64(a, 32);
}

WL_INLINE words words_load(const void *from) {
    return _mm512_loadu_si512(from);
}

/* The first `count` <= LANES words, and zeros. */
WL_INLINE words words_load_first(const void *from, size_t count) {
    return _mm512_maskz_loadu_epi64((__mmask8)((1U << count) - 1), from);
}

WL_INLINE void words_store_first(void *to, words value, size_t count) {
    _mm512_mask_storeu_epi64(to, (__mmask8)((1U << count) - 1), value);
}

WL_INLINE void vec_transpose(vec v[LANES]) {
    vec pairs[LANES], quads[LANES];
    WL_UNROLL(4)
    for (int i = 0; i < LANES; i += 2) {
        pairs[i] = _mm512_unpacklo_pd(v[i], v[i + 1]);
        pairs[i + 1] = _mm512_unpackhi_pd(v[i], v[i + 1]);
    }
    WL_UNROLL(4)
    for (int i = 0; i < 4; i++) {
        int at = i / 2 * 4 + i % 2;
        quads[at] = _mm512_shuffle_f64x2(pairs[at], pairs[at + 2], 0x88);
        quads[at + 2] = _mm512_shuffle_f64x2(pairs[at], pairs[at + 2], 0xDD);
    }
    WL_UNROLL(4)
    for (int i = 0; i < 4; i++) {
        v[i] = _mm512_shuffle_f64x2(quads[i], quads[i + 4], 0x88);
        v[i + 4] = _mm512_shuffle_f64x2(quads[i], quads[i + 4], 0xDD);
    }
}

#endif
