/* Rank 0's care of a job's files: OUT.resume, OUT.*.partial and, at the end, OUT. */
#include <string.h>
#include <unistd.h>

#include "base/output.h"
#include "base/system.h"
#include "cluster/job/stages.h"

static bool identify(wl_resume_head *head, const wl_job *job, wl_error *error) {
    head->puzzle = wl_puzzle_digest(&job->instance->puzzle);
    head->header = job->briefing.header_digest;
    return wl_message_digest(&head->message, job->request->message, &head->seed, error);
}

static bool check_same_job(const wl_job *job, wl_error *error) {
    const wl_resume_head *old = &job->state.head;
    const wl_seed *seed = job->request->seed;
    wl_resume_head now = {.seed = old->seed};
    bool ok = identify(&now, job, error);
    const char *other = !wl_digest_equal(&now.puzzle, &old->puzzle)     ? "another puzzle"
                        : !wl_digest_equal(&now.message, &old->message) ? "another message"
                        : !wl_digest_equal(&now.header, &old->header)   ? "other parameters"
                        : seed && sodium_memcmp(seed, &old->seed, sizeof *seed) != 0
                            ? "another seed"
                            : NULL;
    wl_wipe(&now, sizeof now);
    return ok && (!other || wl_fail(error, WITLOCK_BAD_INPUT,
                                    "%s: that unfinished job has %s; run it as it was, or give "
                                    "--force without --resume to discard it",
                                    job->state.path, other));
}

/* Whether a run was killed between moving its file into place and removing its state. */
static bool was_published(wl_job *job) {
    wl_reader reader;
    wl_error ignored;
    bool found = wl_is_ciphertext(job->briefing.output);
    if (found) {
        found = wl_reader_open(&reader, job->briefing.output, &ignored) &&
                wl_resume_was_finished(&job->state, &reader.fingerprint);
        job->outcome->fingerprint = reader.fingerprint;
        wl_reader_close(&reader);
    }
    return found;
}

static bool start_state(wl_job *job, wl_error *error) {
    const wl_request *request = job->request;
    wl_resume *state = &job->state;
    if (state->found &&
        wl_partial_path(job->briefing.partial, job->briefing.output, &state->head.seed, NULL))
        unlink(job->briefing.partial);
    job->owns_files = true;
    if (request->seed)
        state->head.seed = *request->seed;
    const wl_params *params = &request->header.params;
    return (request->seed || wl_seed_fresh(&state->head.seed, error)) &&
           identify(&state->head, job, error) &&
           wl_resume_start(state, params->slot_count * wl_params_shape(params).prime_count, error);
}

static bool settle_state(wl_job *job, wl_error *error) {
    const wl_request *request = job->request;
    wl_briefing *briefing = &job->briefing;
    if (!wl_resume_claim(&job->state, briefing->output, error))
        return false;
    job->owns_files = !job->state.found;
    briefing->resumed = job->state.found && request->resume;
    if (briefing->resumed) {
        if (!check_same_job(job, error))
            return false;
        job->owns_files = job->worth_resuming = true;
        briefing->published = was_published(job);
        return briefing->published || wl_output_check(request->output, request->replace, error);
    }
    if (job->state.found && !request->replace)
        return wl_fail(
            error, WITLOCK_BAD_INPUT,
            "%s: an unfinished job is here; --resume goes on with it, and --force discards it",
            job->state.path);
    return wl_output_check(request->output, request->replace, error) && start_state(job, error);
}

/* By what the disk holds. */
static bool partial_is_usable(const wl_job *job) {
    wl_reader reader;
    wl_error ignored;
    wl_ignore(wl_store_sync(job->briefing.partial, &ignored));
    bool usable = wl_reader_open_unfinished(&reader, job->briefing.partial, &ignored) &&
                  wl_digest_equal(&reader.header_digest, &job->briefing.header_digest);
    wl_reader_close(&reader);
    return usable;
}

static bool create_partial(const wl_job *job, wl_error *error) {
    const wl_briefing *briefing = &job->briefing;
    unlink(briefing->partial);
    bool ok =
        wl_check_disk(briefing->output, (uint64_t)wl_file_bytes(&briefing->header, job->instance),
                      error) &&
        wl_store_create(briefing->partial, &briefing->header, job->instance, error) &&
        wl_store_reserve(briefing->partial, error) &&
        (partial_is_usable(job) ||
         wl_fail(error, WITLOCK_SYSTEM, "%s: it does not read back as written", briefing->partial));
    if (!ok)
        unlink(briefing->partial);
    return ok;
}

bool wl_job_open_files(wl_job *job, wl_error *error) {
    const wl_request *request = job->request;
    wl_briefing *briefing = &job->briefing;
    const wl_resume_head *head = &job->state.head;
    briefing->header_digest = wl_header_digest(&briefing->header, job->instance);
    if (!wl_path_follow(briefing->output, request->output, error) ||
        !wl_output_check(briefing->output, true, error) || !settle_state(job, error) ||
        !wl_partial_path(briefing->partial, briefing->output, &head->seed, error))
        return false;
    wl_job_key(&briefing->job_key, &head->seed, &briefing->header, &briefing->header_digest,
               &head->message);
    if (briefing->header.scheme == WL_SCHEME_BITS &&
        !wl_message_read(request->message, briefing->message, briefing->header.message_bytes, 0,
                         error))
        return false;
    if (briefing->published)
        return true;
    return briefing->resumed && partial_is_usable(job) ? wl_store_reserve(briefing->partial, error)
                                                       : create_partial(job, error);
}

bool wl_job_publish(wl_job *job, wl_error *error) {
    const wl_briefing *briefing = &job->briefing;
    const wl_digest *fingerprint = &job->outcome->fingerprint;
    wl_reader reader = {0};
    bool ok = wl_writer_seal(&job->writer, fingerprint, error) &&
              wl_reader_open(&reader, briefing->partial, error);
    wl_reader_close(&reader);
    if (!ok)
        error->status = WITLOCK_SYSTEM;
    return ok && wl_resume_note_finished(&job->state, fingerprint, error) &&
           wl_output_publish(briefing->partial, briefing->output, job->request->replace, error);
}

void wl_job_close_files(wl_job *job, bool succeeded) {
    job->outcome->resumable =
        job->owns_files && !succeeded && job->worth_resuming && !job->request->disposable;
    if (job->owns_files && !job->outcome->resumable) {
        if (job->briefing.partial[0])
            unlink(job->briefing.partial);
        wl_resume_remove(&job->state);
    }
    wl_resume_close(&job->state);
}
