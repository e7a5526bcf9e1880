/* The check before publishing. The file is read back from the disk as a stranger would read it,
 * opened with a stand-in for a cover, and compared in every slot with what it should hold. */
#include "cluster/job/stages.h"
#include "scheme/checksum.h"
#include "scheme/opener.h"
#include "scheme/payload.h"

enum { STAND_IN_SLOTS = 2 * WL_SLOT_BATCH };

typedef struct {
    wl_job *job;
    const wl_lock *lock;
    wl_reader reader;
    wl_opener opener;
    wl_limb *stand_in, *weights;
    wl_limb *buffers;     /* for each thread, a row and then a sum of rows */
    wl_checker *checkers; /* for each thread */
    atomic_size_t done;
    atomic_bool miscalculated;
} checking;

static bool miscalculated(checking *run, const char *what, wl_error *error) {
    run->miscalculated = true;
    return wl_fail(error, WITLOCK_DAMAGED, "%s", what);
}

static bool encode_stand_in(void *context, unsigned thread, size_t index, wl_error *error) {
    (void)thread;
    checking *run = context;
    wl_definer definer;
    wl_encoder encoder = {0};
    bool ok = wl_definer_init(&definer, run->lock, error) &&
              wl_encoder_init(&encoder, &run->lock->key, 0, error);
    wl_recipe recipe = wl_stand_in_recipe(&definer);
    size_t first = index * STAND_IN_SLOTS;
    size_t end = wl_min(first + STAND_IN_SLOTS, run->lock->header.params.slot_count);
    ok = ok && (wl_encode_slots(&encoder, run->stand_in, &recipe, first, end) ||
                miscalculated(run, "the noisiest cover would not fit a slot", error));
    wl_encoder_clear(&encoder);
    wl_definer_clear(&definer);
    return ok;
}

/* Not collective. */
static bool open_with_stand_in(checking *run, wl_error *error) {
    const wl_key *key = &run->lock->key;
    wl_limb *row = run->buffers;
    mpz_t view, product;
    if (!wl_reader_row(&run->reader, row, WL_PART_X0, error))
        return false;
    if (mpz_cmp(wl_view(view, row, key->row_limbs), key->x0.value) != 0)
        return miscalculated(run, "the stored x0 is wrong", error);
    wl_multiplier multiplier = {.ntt = &key->ntt, .threads = run->job->crew.threads};
    wl_tree_combine_together(&key->tree, run->stand_in, multiplier.threads);
    bool ok = wl_reader_encoding(&run->reader, row, WL_PART_PZT, key->x0.value, error) &&
              wl_opener_init(&run->opener, &run->lock->header, &key->x0, &multiplier,
                             wl_view(view, row, key->row_limbs),
                             wl_view(product, run->stand_in, key->row_limbs), error);
    wl_multiplier_clear(&multiplier);
    return ok;
}

/* On rank 0. */
static bool check_payload(checking *run, wl_error *error) {
    const wl_job *job = run->job;
    if (!wl_reader_check_payload(&run->reader, error))
        return false;
    if (run->lock->header.scheme != WL_SCHEME_KEM)
        return true;
    if (!wl_readings_agree(&run->opener.reading, &job->target))
        return miscalculated(run, "the noisiest cover would not give the payload's key", error);
    wl_hash hash;
    wl_digest digest;
    bool ok =
        wl_payload_open(wl_message_hasher(&hash, &job->state.head.seed),
                        wl_reader_payload(&run->reader), run->lock->header.message_bytes,
                        &run->opener.reading, &run->reader.header_digest, run->reader.name, error);
    wl_hash_final(&hash, digest.bytes);
    return ok && (wl_digest_equal(&digest, &job->state.head.message) ||
                  wl_fail(error, WITLOCK_DAMAGED, "%s changed while it was locked",
                          job->request->message->name));
}

static size_t sum_limbs(const checking *run) {
    return run->lock->key.row_limbs + 2;
}

static wl_limb *buffer_of(const checking *run, unsigned thread) {
    return run->buffers + 2 * (size_t)thread * sum_limbs(run);
}

static bool take_row(const checking *run, wl_limb *buffer, size_t row, wl_error *error) {
    if (!wl_reader_encoding(&run->reader, buffer, row, run->lock->key.x0.value, error))
        return false;
    wl_checksum_add(run->lock, buffer + sum_limbs(run), buffer, run->weights[row]);
    return true;
}

/* A task is a bit's two rows, or else a set's row. */
static bool read_back(void *context, unsigned thread, size_t index, wl_error *error) {
    checking *run = context;
    const wl_header *header = &run->lock->header;
    wl_limb *buffer = buffer_of(run, thread);
    size_t bits = wl_part_size(header, WL_PART_BITS);
    if (index >= bits)
        return take_row(run, buffer, wl_part_start(header, WL_PART_SETS) + index - bits, error);
    wl_reading sum = wl_reading_zero(header->params.margin_bits);
    for (wl_part part = WL_PART_SELECTORS; part <= WL_PART_BITS; part++) {
        if (!take_row(run, buffer, wl_part_start(header, part) + index, error))
            return false;
        wl_opener_add(&run->opener, &sum, part, buffer);
    }
    /* Which bit it was would tell of the message. */
    return wl_reading_is_zero(&sum) == wl_message_bit(run->lock->message, index) ||
           miscalculated(run, "the noisiest cover would not read the message", error);
}

/* Leaves the sum over all threads and ranks, modulo x0, in `total`. Halves of limbs can be added
 * by MPI with no carries. */
static void add_sums(const checking *run, mpz_ptr total) {
    size_t size = sum_limbs(run);
    wl_limb *low = run->buffers, *high = low + size;
    for (unsigned thread = 1; thread < run->job->crew.threads; thread++)
        mpn_add_n(high, high, buffer_of(run, thread) + size, (mp_size_t)size);
    for (size_t i = 0; i < size; i++) {
        low[i] = high[i] & UINT32_MAX;
        high[i] >>= 32;
    }
    wl_masks_sum(&run->job->crew.masks, run->buffers, 2 * size);
    mpz_t view;
    mpz_mul_2exp(total, wl_view(view, high, size), 32);
    mpz_add(total, total, wl_view(view, low, size));
    mpz_mod(total, total, run->lock->key.x0.value);
}

static bool check_batch(void *context, unsigned thread, size_t first, size_t count,
                        mpz_t *remainders, wl_error *error) {
    checking *run = context;
    wl_checker *checker = &run->checkers[thread];
    if (!checker->weights && !wl_checker_init(checker, run->lock, run->weights, error))
        return false;
    if (wl_checker_verify(checker, (wl_slots){first, count}, remainders, error))
        return wl_job_slots_done(run->job, &run->done, count, error);
    if (error->status == WITLOCK_DAMAGED)
        run->miscalculated = true;
    return false;
}

static bool check_slots(checking *run, wl_error *error) {
    const wl_key *key = &run->lock->key;
    wl_share share = wl_job_share(run->job);
    mpz_t total;
    mpz_init(total);
    add_sums(run, total);
    wl_opener_clear(&run->opener);
    unsigned threads = run->job->crew.threads;
    run->checkers = wl_alloc(threads, sizeof *run->checkers, error);
    bool ok = run->checkers && wl_tree_descend(&key->tree, &key->x0, total, share.first, share.end,
                                               threads, check_batch, run, error);
    for (unsigned thread = 0; run->checkers && thread < threads; thread++)
        wl_checker_clear(&run->checkers[thread]);
    wl_free(run->checkers);
    mpz_clear(total);
    return wl_team_agree(run->job->crew.team, ok, error);
}

static void next_part(wl_crew *crew, double to) {
    crew->from = crew->to;
    crew->to = to;
}

/* On rank 0, from the header and the rows that the file holds. */
static bool check_degree(checking *run, wl_error *error) {
    const wl_instance *stored = &run->reader.instance;
    const wl_params *params = &run->reader.header.params;
    size_t sets = params->degree - (run->reader.header.scheme == WL_SCHEME_BITS);
    if (wl_params_product_bits(params) > wl_params_numerator_bits(params))
        return miscalculated(run, "eta is too small for kappa", error);
    if (wl_merged_check(&stored->merged, &stored->puzzle.cover, sets, error))
        return true;
    run->miscalculated = error->status != WITLOCK_SYSTEM;
    return false;
}

static bool check(checking *run, wl_error *error) {
    wl_job *job = run->job;
    wl_crew *crew = &job->crew;
    const wl_header *header = &run->lock->header;
    size_t values = wl_values_limbs(&run->lock->key);
    run->stand_in = wl_alloc(values, sizeof(wl_limb), error);
    run->weights = wl_checksum_weights(run->lock, error);
    run->buffers = wl_alloc(2 * (size_t)crew->threads * sum_limbs(run), sizeof(wl_limb), error);
    bool ok = run->stand_in && run->weights && run->buffers &&
              wl_reader_open_unfinished(&run->reader, job->briefing.partial, error) &&
              (wl_digest_equal(&run->reader.header_digest, &job->briefing.header_digest) ||
               wl_fail(error, WITLOCK_DAMAGED, "the stored header is wrong")) &&
              (crew->team->rank > 0 || check_degree(run, error));
    crew->to = 0.1;
    if (!wl_team_agree(crew->team, ok, error) ||
        !wl_deal(crew, wl_ceil_div(header->params.slot_count, STAND_IN_SLOTS), encode_stand_in, run,
                 error))
        return false;
    wl_masks_sum(&crew->masks, run->stand_in, values);
    ok = open_with_stand_in(run, error) && (crew->team->rank > 0 || check_payload(run, error));
    wl_free(run->stand_in);
    run->stand_in = NULL;
    next_part(crew, 0.5);
    if (!wl_team_agree(crew->team, ok, error) ||
        !wl_deal(crew, wl_part_size(header, WL_PART_BITS) + header->set_count, read_back, run,
                 error))
        return false;
    next_part(crew, 1);
    return check_slots(run, error);
}

bool wl_job_check(wl_job *job, wl_error *error) {
    checking run = {.job = job, .lock = &job->lock};
    wl_crew_begin(&job->crew, "check");
    bool ok = check(&run, error);
    job->outcome->fingerprint = run.reader.fingerprint;
    /* A row that was lost can be made again. One that is wrong under a right digest cannot be
     * told from the others, so nothing of such a job is kept. */
    uint64_t wrong = run.miscalculated;
    wl_team_merge(job->crew.team, &wrong, 1, WL_MERGE_OR);
    job->worth_resuming = !wrong;
    if (!ok && error->status != WITLOCK_SYSTEM)
        wl_error_set(error, WITLOCK_SYSTEM, "the check before publishing failed: %s",
                     error->message);
    wl_opener_clear(&run.opener);
    wl_reader_close(&run.reader);
    wl_free(run.stand_in);
    wl_free(run.weights);
    wl_free(run.buffers);
    return ok;
}
