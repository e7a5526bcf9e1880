/* OUT.resume: what an unfinished job needs to go on. It holds the seed, so it opens the lock.
 * Rows need no record here, since the unfinished ciphertext has their digests. */
#ifndef WL_CLUSTER_RESUME_STATE_H
#define WL_CLUSTER_RESUME_STATE_H

#include <limits.h>

#include "base/file.h"
#include "base/hash.h"
#include "base/random.h"

enum { WL_PRIMES_PER_RECORD = 128 };

typedef struct {
    char magic[16];
    wl_seed seed;
    wl_digest puzzle, header, message;
    wl_digest checksum;
} wl_resume_head;

typedef struct {
    char path[PATH_MAX];
    int fd;
    bool open;
    bool found; /* `head` is that of an earlier run */
    wl_resume_head head;
} wl_resume;

/* On rank 0: opens the state of `output`, or creates it empty, and keeps other jobs from it. */
WL_CHECKED bool wl_resume_claim(wl_resume *state, const char *output, wl_error *error);
/* On the other ranks, for the primes. */
WL_CHECKED bool wl_resume_attach(wl_resume *state, const char *output, wl_error *error);
/* Closing {0} is allowed. */
void wl_resume_close(wl_resume *state);
/* Unlinks the state, and overwrites its seed. */
void wl_resume_remove(wl_resume *state);

/* Starts the file anew from state->head, with room for `prime_count` primes. */
WL_CHECKED bool wl_resume_start(wl_resume *state, size_t prime_count, wl_error *error);
/* The size of the state's file. */
uint64_t wl_resume_bytes(size_t prime_count);

/* The unfinished ciphertext of a seed. Jobs with different seeds never share one. */
WL_CHECKED bool wl_partial_path(char path[PATH_MAX], const char *output, const wl_seed *seed,
                                wl_error *error);

/* A record has the gaps of up to WL_PRIMES_PER_RECORD primes, authenticated under the job key.
 * Loading gives false for one that is missing or torn. */
bool wl_resume_load_primes(const wl_resume *state, uint32_t *gaps, size_t count, size_t record,
                           const wl_seed *job_key);
/* `placer` writes to the state's file. */
WL_CHECKED bool wl_resume_save_primes(wl_placer placer, const uint32_t *gaps, size_t count,
                                      size_t record, const wl_seed *job_key, wl_error *error);

/* The fingerprint of the checked file, noted just before it is moved into place. */
WL_CHECKED bool wl_resume_note_finished(const wl_resume *state, const wl_digest *fingerprint,
                                        wl_error *error);
/* Whether that fingerprint was noted. */
bool wl_resume_was_finished(const wl_resume *state, const wl_digest *fingerprint);

#endif
