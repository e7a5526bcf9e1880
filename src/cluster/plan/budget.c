#include "cluster/plan/budget.h"

#include <math.h>

#include "scheme/checksum.h"
#include "scheme/maker.h"

/* The program with its libraries, MPI's buffers, and each thread's stack and heap. */
static const double PROCESS_BYTES = 18e6, MPI_BYTES = 14e6, THREAD_BYTES = 1e6;

/* Unmerged rows share only the tree's nodes, and gain little from a run longer than this. */
enum { PLAIN_RUN = 8 };

static double cover_bytes(const wl_cover *cover) {
    return (double)(cover->elements.size + cover->ends.size);
}

/* A rank has the instance twice: its own, and as read back from the file. Its keyed elements take
 * less than that again, and buffers grow by doubling.
 */
static double instance_bytes(const wl_header *header, const wl_instance *instance) {
    return 5 * ((double)instance->puzzle.clean.size + cover_bytes(&instance->puzzle.cover) +
                cover_bytes(&instance->merged.rows) + cover_bytes(&instance->merged.members)) +
           80 * (double)wl_row_count(header);
}

wl_budget wl_budget_for(wl_kernel kernel, const wl_header *header, const wl_instance *instance,
                        bool under_mpi, unsigned threads, double limit) {
    const wl_params *params = &header->params;
    const wl_merged *merged = &instance->merged;
    double row = 8 * (double)header->row_limbs;
    double values = 8 * (double)params->slot_count * (double)wl_params_shape(params).value_limbs;
    double fixed = PROCESS_BYTES + (under_mpi ? MPI_BYTES : 0) + instance_bytes(header, instance) +
                   (double)wl_key_bytes(kernel, params);
    double all =
        (double)wl_tree_cost_of(kernel, params->slot_count, wl_params_slot_bits(params)).kept_bytes;
    double units = header->scheme == WL_SCHEME_BITS ? 2 * values : 0;
    double maker = THREAD_BYTES + (double)wl_row_maker_bytes(kernel, params, merged) + values + row;
    double checker = THREAD_BYTES + (double)wl_checker_bytes(params, merged) + 2 * row;
    size_t longest = wl_modulus_product_limbs(header->row_limbs);
    for (;; threads--) {
        /* The weights and the check multiply whole rows, but no transforms are kept then. */
        double checking = fixed + (double)wl_multiply_bytes(kernel, longest, threads) + 14 * row +
                          threads * checker;
        double encoding = fixed + units + threads * maker, least = fmax(checking, encoding);
        if (least > limit && threads > 1)
            continue;
        /* Longer runs get up to a quarter of what is spare, and the transforms the rest. */
        double spare = fmax(0, limit - encoding);
        size_t useful = wl_min(merged->group_count ? WL_LONGEST_RUN : PLAIN_RUN,
                               wl_max(1, wl_row_count(header) / (2 * (size_t)threads)));
        double more =
            fmin((double)useful - 1, floor(fmax(spare / 4, spare - all) / (threads * values)));
        encoding += more * threads * values;
        double kept = fmin(all, fmax(0, limit - encoding));
        return (wl_budget){threads, 1 + (size_t)more, kept, all > 0 ? kept / all : 1,
                           fmax(least, encoding + kept)};
    }
}
