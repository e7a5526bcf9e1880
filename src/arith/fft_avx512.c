#include "arith/vector_avx512.h"

#include "arith/fft_butterflies.h"

const wl_fft_ops wl_fft_avx512 = {LANES, transform, round_columns};
