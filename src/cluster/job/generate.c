/* The instance: the ranks divide the primes, the subtrees and the slots, and exchange each. */
#include "cluster/job/stages.h"

typedef struct {
    wl_job *job;
    unsigned depth;
    atomic_size_t done, reused;
} generation;

static bool find_primes(void *context, unsigned thread, size_t record, wl_error *error) {
    (void)thread;
    generation *run = context;
    wl_job *job = run->job;
    wl_key *key = &job->lock.key;
    size_t first = record * WL_PRIMES_PER_RECORD;
    size_t count = wl_min(WL_PRIMES_PER_RECORD, key->prime_total - first);
    if (job->briefing.resumed &&
        wl_resume_load_primes(&job->state, key->gaps + first, count, record, &key->seed)) {
        run->reused += count;
        return true;
    }
    return wl_key_find_primes(key, first, count, error) &&
           wl_resume_save_primes((wl_placer){wl_job_place, job}, key->gaps + first, count, record,
                                 &key->seed, error);
}

static bool build_part(void *context, unsigned thread, size_t part, wl_error *error) {
    (void)thread;
    (void)error;
    const generation *run = context;
    wl_key_build_part(&run->job->lock.key, run->depth, part);
    return true;
}

static bool finish_slots(void *context, unsigned thread, size_t first, size_t count, mpz_t *others,
                         wl_error *error) {
    (void)thread;
    (void)others;
    generation *run = context;
    wl_lock_derive_targets(&run->job->lock, first, count);
    return wl_job_slots_done(run->job, &run->done, count, error);
}

bool wl_job_generate(wl_job *job, wl_error *error) {
    wl_crew *crew = &job->crew;
    const wl_team *team = crew->team;
    wl_key *key = &job->lock.key;
    /* About eight subtrees for each rank, as far as the slots go. */
    generation run = {.job = job,
                      .depth = (unsigned)wl_min(wl_bit_length(team->size - 1) + 3,
                                                wl_bit_length(key->params.slot_count) - 1)};
    wl_crew_begin(crew, "primes");
    wl_shared_file_use(crew, job->state.fd, job->state.path);
    if (!wl_deal(crew, wl_ceil_div(key->prime_total, WL_PRIMES_PER_RECORD), find_primes, &run,
                 error))
        return false;
    job->outcome->reused_primes = run.reused;
    wl_team_merge(team, &job->outcome->reused_primes, 1, WL_MERGE_SUM);
    wl_masks_sum(&crew->masks, key->gaps, wl_ceil_div(key->prime_total, 2));
    wl_key_place_primes(key, crew->threads);

    wl_crew_begin(crew, "tree");
    crew->to = 0.5;
    if (!wl_deal(crew, (size_t)1 << run.depth, build_part, &run, error))
        return false;
    wl_masks_sum(&crew->masks, key->tree.moduli, key->tree.moduli_limbs);
    wl_key_build_top(key, run.depth, crew->threads);

    wl_crew_begin(crew, "weights");
    wl_share share = wl_job_share(job);
    bool ok = wl_crew_go_on(crew, error) &&
              wl_key_derive(key, share.first, share.end, crew->threads, finish_slots, &run, error);
    if (!wl_team_agree(team, ok, error))
        return false;
    wl_masks_sum(&crew->masks, key->derived, key->derived_limbs);
    wl_masks_sum(&crew->masks, job->lock.targets, job->lock.target_limbs);
    return true;
}
