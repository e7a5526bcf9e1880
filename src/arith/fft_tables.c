/* The complex transform's roots of unity. */
#include <math.h>

#include "arith/fft_ops.h"

/* The angle of w[j] is pi times the bits of j, read backwards after the point. */
static wl_complex root_at(size_t node) {
    double turn = 0;
    for (; node; node &= node - 1)
        turn += 0.5 / (double)((size_t)1 << __builtin_ctzll(node));
    return (wl_complex){cos(M_PI * turn), sin(M_PI * turn)};
}

/* Nodes of `size` points, under the top one of any transform, are numbered below this. */
static size_t node_limit(size_t points, size_t size) {
    return (WL_FFT_TOP_NODE + 1) * points / size;
}

/* The first square's lanes take theirs from here too. */
static size_t root_count(size_t points, size_t lanes) {
    return wl_max(node_limit(points, 2 * lanes), lanes * lanes / 2);
}

static size_t lane_root_count(size_t points, size_t lanes) {
    return node_limit(points, lanes * lanes) * (wl_bit_length(lanes) - 1);
}

size_t wl_fft_table_bytes(size_t points) {
    enum { FEWEST_LANES = 4 };
    return (root_count(points, FEWEST_LANES) + lane_root_count(points, FEWEST_LANES)) *
           sizeof(wl_complex);
}

bool wl_fft_init(wl_fft *fft, wl_kernel kernel, size_t points, wl_error *error) {
    *fft = (wl_fft){0};
#ifdef WL_X86_KERNELS
    if (kernel != WL_KERNEL_GMP)
        fft->ops = kernel == WL_KERNEL_AVX2 ? &wl_fft_avx2 : &wl_fft_avx512;
#endif
    if (!fft->ops)
        return wl_fail(error, WITLOCK_SYSTEM, "the %s kernel has no complex transform",
                       wl_kernel_name(kernel));
    size_t lanes = fft->ops->lanes, layers = wl_bit_length(lanes) - 1;
    size_t count = root_count(points, lanes), lane_count = lane_root_count(points, lanes);
    fft->roots = wl_alloc(count + lane_count, sizeof(wl_complex), error);
    if (!fft->roots)
        return false;
    fft->lane_roots = fft->roots + count;
    for (size_t node = 0; node < count; node++)
        fft->roots[node] = root_at(node);
    for (size_t i = 0; i < lane_count; i++)
        fft->lane_roots[i] = root_at(i / layers * lanes << i % layers);
    return true;
}

void wl_fft_clear(wl_fft *fft) {
    wl_free(fft->roots);
    *fft = (wl_fft){0};
}
