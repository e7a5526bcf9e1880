#include "cluster/plan/plan.h"

#include <math.h>

#include "scheme/maker.h"
#include "store/decrypt.h"

/* Starting MPI, a copy through the page cache, and the kem's cipher. */
static const double LAUNCH_SECONDS = 0.3, COPY_SECONDS_PER_BYTE = 3e-10,
                    STREAM_SECONDS_PER_BYTE = 1e-9;

wl_plan wl_plan_for(wl_kernel kernel, const wl_unit_costs *c, const wl_header *header,
                    const wl_instance *instance, unsigned ranks, unsigned threads, double memory) {
    wl_plan plan = {.budget = wl_budget_for(kernel, header, instance, ranks > 1, threads, memory),
                    .file_bytes = wl_file_bytes(header, instance),
                    .decrypt_bytes =
                        wl_decrypt_budget_for(kernel, header, 1, (double)INFINITY).peak_bytes};
    double own = plan.budget.threads, cores = ranks * own, kept = plan.budget.kept_share;
    double rows = (double)wl_row_count(header);
    double bits = (double)wl_part_size(header, WL_PART_BITS), row = 8 * (double)header->row_limbs;
    double slots = (double)header->params.slot_count;
    double payload = header->scheme == WL_SCHEME_KEM ? (double)header->message_bytes : 0;
    double read = c->hash + row * COPY_SECONDS_PER_BYTE;

    /* A run of r rows works out what they share once, so that part of its cost falls as 1/r. */
    double run = fmin((double)plan.budget.run, fmax(1, rows / (2 * cores)));
    double shared = (1 / run - 1.0 / WL_LONGEST_RUN) / (1 - 1.0 / WL_LONGEST_RUN);
    double in_slots = c->sets_in_runs + shared * fmax(0, c->sets_alone - c->sets_in_runs) +
                      bits * (c->selector + c->bit);
    /* A node with nothing kept takes three transforms for each row, and two for the run. */
    double paired = c->tree_paired * (3 + 2 / run) / (3 + 2.0 / WL_SAMPLE_PAIRED_RUN);
    plan.row_seconds = in_slots / rows + kept * c->tree_kept + (1 - kept) * paired + read +
                       row * COPY_SECONDS_PER_BYTE;
    double by_slot = c->weights + c->stand_in + c->check + 2 * c->descend;
    double by_task = c->primes + rows * read + 2 * bits * c->pass;
    double units = bits > 0 ? 6 * c->bit : 0;
    /* A rank's descents start at the root, whatever its share. */
    plan.repeated_seconds = (c->build / 2 + kept * c->keep + units) / own +
                            (2 * c->tree_plain + 7 * c->product) / fmin(own, 4);
    plan.encrypt_seconds = (ranks > 1 ? LAUNCH_SECONDS : 0) + plan.repeated_seconds +
                           by_slot / fmin(cores, slots) + (by_task + c->build / 2) / cores +
                           ceil(rows / cores) * plan.row_seconds +
                           payload * (2 * STREAM_SECONDS_PER_BYTE + 4 * c->hash / row);
    wl_slot_shape shape = wl_params_shape(&header->params);
    if (ranks > 1)
        plan.exchanged_bytes = row * (ceil(log2(slots)) + 4) +
                               24 * slots * (double)(shape.prime_count * shape.prime_limbs);

    double factors = (double)header->params.degree;
    plan.decrypt_seconds = (factors + (bits > 0 ? 2 : 1.5)) * c->product +
                           (factors + 2 * bits) * read + 2 * bits * c->pass +
                           payload * STREAM_SECONDS_PER_BYTE;
    return plan;
}

wl_suggestion wl_plan_suggest(wl_kernel kernel, const wl_unit_costs *costs, const wl_header *header,
                              const wl_instance *instance, double memory) {
    wl_suggestion best = {1, 1, wl_plan_for(kernel, costs, header, instance, 1, 1, memory)};
    while (best.plan.encrypt_seconds > (best.threads < 16 ? 60 : 3600)) {
        wl_suggestion next = best;
        *(next.threads < 16 ? &next.threads : &next.ranks) *= 2;
        next.plan = wl_plan_for(kernel, costs, header, instance, next.ranks, next.threads, memory);
        if (next.plan.encrypt_seconds > 0.75 * best.plan.encrypt_seconds)
            break;
        best = next;
    }
    return best;
}
