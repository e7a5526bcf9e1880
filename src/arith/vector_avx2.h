/* Vectors of four doubles or words, for the transform and the lanes. */
#ifndef WL_ARITH_VECTOR_AVX2_H
#define WL_ARITH_VECTOR_AVX2_H

#include <immintrin.h>
#include <stddef.h>

#include "arith/unroll.h"

enum { LANE_BITS = 2, LANES = 4 };
typedef __m256d vec;
typedef __m256i words;

WL_INLINE vec vec_all(double value) {
    return _mm256_set1_pd(value);
}

/* a b + c, rounded once. */
WL_INLINE vec vec_fma(vec a, vec b, vec c) {
    return _mm256_fmadd_pd(a, b, c);
}

WL_INLINE vec vec_add_if_negative(vec a, vec b) {
    return a + _mm256_and_pd(b, _mm256_cmp_pd(a, _mm256_setzero_pd(), _CMP_LT_OQ));
}

WL_INLINE vec vec_round(vec a) {
    return _mm256_round_pd(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}

/* A bit for each lane where a < b. */
WL_INLINE unsigned vec_lanes_below(vec a, vec b) {
    return (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ));
}

/* The greater of a and |b|. */
WL_INLINE vec vec_max_magnitude(vec a, vec b) {
    return _mm256_max_pd(a, _mm256_andnot_pd(vec_all(-0.0), b));
}

/* LANES signed 16-bit words, each plus the sign bit of the word before it. */
WL_INLINE vec vec_of_signed_digits(const void *from) {
    __m128i own = _mm_cvtepi16_epi32(_mm_loadl_epi64(from));
    __m128i below = _mm_cvtepi16_epi32(_mm_loadl_epi64((const void *)((const char *)from - 2)));
    return _mm256_cvtepi32_pd(_mm_add_epi32(own, _mm_srli_epi32(below, 31)));
}

/* Both of these wrap around. */
WL_INLINE words words_subtract(words a, words b) {
    return _mm256_sub_epi64(a, b);
}

WL_INLINE words words_shift_up(words a, words counts) {
    return _mm256_sllv_epi64(a, counts);
}

WL_INLINE words words_high_halves(words a) {
    return _mm256_srli_epi64(a, 32);
}

WL_INLINE words words_load(const void *from) {
    return _mm256_loadu_si256(from);
}

WL_INLINE words first_lanes(size_t count) {
    return _mm256_cmpgt_epi64(_mm256_set1_epi64x((long long)count), _mm256_setr_epi64x(0, 1, 2, 3));
}

/* The first `count` <= LANES words, and zeros. */
WL_INLINE words words_load_first(const void *from, size_t count) {
    return _mm256_maskload_epi64(from, first_lanes(count));
}

/* A masked store is slow on AMD's CPUs. */
WL_INLINE void words_store_first(void *to, words value, size_t count) {
    if (count == LANES)
        _mm256_storeu_si256(to, value);
    else
        _mm256_maskstore_epi64(to, first_lanes(count), value);
}

WL_INLINE void vec_transpose(vec v[LANES]) {
    vec a = _mm256_unpacklo_pd(v[0], v[1]), b = _mm256_unpackhi_pd(v[0], v[1]);
    vec c = _mm256_unpacklo_pd(v[2], v[3]), d = _mm256_unpackhi_pd(v[2], v[3]);
    v[0] = _mm256_permute2f128_pd(a, c, 0x20);
    v[1] = _mm256_permute2f128_pd(b, d, 0x20);
    v[2] = _mm256_permute2f128_pd(a, c, 0x31);
    v[3] = _mm256_permute2f128_pd(b, d, 0x31);
}

#endif
