#include "arith/vector_avx2.h"

#include "arith/ntt_butterflies.h"

const wl_ntt_ops wl_ntt_avx2 = {LANES, forward, inverse, digits};
