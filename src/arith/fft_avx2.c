#include "arith/vector_avx2.h"

#include "arith/fft_butterflies.h"

const wl_fft_ops wl_fft_avx2 = {LANES, transform, round_columns};
