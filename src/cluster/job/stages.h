/* The stages of a job, and the state that they share. Each is collective unless it says not. */
#ifndef WL_CLUSTER_JOB_STAGES_H
#define WL_CLUSTER_JOB_STAGES_H

#include "clt/zero_test.h"
#include "cluster/job/job.h"
#include "cluster/resume/state.h"
#include "cluster/transport/shared_file.h"
#include "scheme/lock.h"
#include "store/reader.h"
#include "store/writer.h"

/* A briefing is what rank 0 tells the other ranks once it has the files. It is sent masked. */
typedef struct {
    wl_header header;
    wl_digest header_digest;
    wl_seed job_key;
    uint8_t message[WL_BITS_MAX_BYTES];
    char output[PATH_MAX], partial[PATH_MAX];
    bool resumed, published;
} wl_briefing;

typedef struct {
    wl_writer writer; /* of the partial file */
    const wl_request *request;
    wl_outcome *outcome;
    wl_crew crew;
    wl_briefing briefing;
    wl_instance received; /* away from rank 0 */
    const wl_instance *instance;
    wl_resume state;
    bool owns_files;     /* on rank 0: the state and the partial file are this job's */
    bool worth_resuming; /* they hold work that is not known to be wrong */
    wl_lock lock;
    wl_reading target; /* on rank 0, under kem: the reading of A, which keys the payload */
} wl_job;

/* On rank 0 alone. Starts or resumes the state and the partial file, and fills the briefing. */
WL_CHECKED bool wl_job_open_files(wl_job *job, wl_error *error);
/* On rank 0 alone. */
WL_CHECKED bool wl_job_publish(wl_job *job, wl_error *error);
/* Removes what is finished with, or of no use. Not collective. */
void wl_job_close_files(wl_job *job, bool succeeded);

/* A wl_placer's function, for tasks. Its context is the job. */
WL_CHECKED static inline bool wl_job_place(void *job, const void *bytes, size_t size,
                                           uint64_t offset, wl_error *error) {
    return wl_shared_file_write(&((wl_job *)job)->crew, bytes, size, offset, error);
}

/* The primes, the tree and the weights. */
WL_CHECKED bool wl_job_generate(wl_job *job, wl_error *error);
/* The rows and the payload. */
WL_CHECKED bool wl_job_write(wl_job *job, wl_error *error);
/* Reads the file back, checks it, and sets the outcome's fingerprint. */
WL_CHECKED bool wl_job_check(wl_job *job, wl_error *error);

/* This rank's slots are [first, end). */
typedef struct {
    size_t first, end;
} wl_share;

/* Not collective. The shares differ by one slot at most. */
static inline wl_share wl_job_share(const wl_job *job) {
    const wl_team *team = job->crew.team;
    size_t count = job->briefing.header.params.slot_count;
    return (wl_share){count * team->rank / team->size, count * (team->rank + 1) / team->size};
}

/* Not collective. Counts more of this rank's slots as done, and fails if the job is to stop. */
WL_CHECKED static inline bool wl_job_slots_done(wl_job *job, atomic_size_t *done, size_t count,
                                                wl_error *error) {
    wl_share share = wl_job_share(job);
    size_t total = atomic_fetch_add(done, count) + count;
    wl_crew_report(&job->crew, (double)total / (double)(share.end - share.first));
    return wl_crew_go_on(&job->crew, error);
}

#endif
