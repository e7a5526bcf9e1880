#include "arith/vector_avx512.h"

#include "arith/ntt_butterflies.h"

const wl_ntt_ops wl_ntt_avx512 = {LANES, forward, inverse, digits};
