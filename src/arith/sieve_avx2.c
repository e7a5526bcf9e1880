#include "arith/vector_avx2.h"

#include "arith/sieve_vectors.h"

wl_sieve_marker *const wl_sieve_avx2 = sieve;
