#include "cluster/budget.h"

#include <math.h>

#include "clt/encoder.h"

/* The program with its libraries, MPI's buffers, and each thread's stack and heap. */
static const double PROCESS_BYTES = 18e6, MPI_BYTES = 14e6, THREAD_BYTES = 1e6;

wl_budget wl_budget_for(wl_kernel kernel, const wl_header *header, const wl_instance *instance,
                        bool under_mpi, unsigned threads, double limit) {
    const wl_params *params = &header->params;
    double row = 8 * (double)header->row_limbs;
    /* A rank has the puzzle twice: its own, and as read back from the file. */
    double puzzles =
        4 * (double)(instance->puzzle.clean.size + instance->merged.rows.elements.size +
                     instance->merged.rows.ends.size) +
        80 * (double)wl_row_count(header);
    double fixed = PROCESS_BYTES + (under_mpi ? MPI_BYTES : 0) + puzzles +
                   (double)wl_key_bytes(kernel, params);
    double all =
        (double)wl_tree_cost_of(kernel, params->slot_count, wl_params_slot_bits(params)).kept_bytes;
    double product = (double)wl_multiply_bytes(kernel, wl_modulus_product_limbs(header->row_limbs));
    double units = header->scheme == WL_SCHEME_BITS ? 2 * row : 0;
    for (;; threads--) {
        /* The weights and the check multiply whole rows, but no transforms are kept then. */
        double checking = fixed + product + 12 * row + threads * (THREAD_BYTES + 2 * row);
        double encoding = fixed + units +
                          threads * (THREAD_BYTES + (double)wl_encoder_bytes(kernel, params) + row);
        double least = fmax(checking, encoding);
        if (least > limit && threads > 1)
            continue;
        double kept = fmin(all, fmax(0, limit - encoding));
        return (wl_budget){threads, kept, all > 0 ? kept / all : 1, fmax(least, encoding + kept)};
    }
}
