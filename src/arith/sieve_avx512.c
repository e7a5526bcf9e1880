#include "arith/vector_avx512.h"

#include "arith/sieve_vectors.h"

wl_sieve_marker *const wl_sieve_avx512 = sieve;
