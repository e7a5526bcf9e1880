#include "cluster/resume/state.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/path.h"

/* The number changes whenever a seed would give other rows. */
static const char MAGIC[16] = "witlock-resume1";

enum { FINISHED_AT = sizeof(wl_resume_head), RECORDS_AT = FINISHED_AT + sizeof(wl_digest) };

typedef struct {
    uint32_t gaps[WL_PRIMES_PER_RECORD];
    wl_digest tag;
} prime_record;

bool wl_partial_path(char path[PATH_MAX], const char *output, const wl_seed *seed,
                     wl_error *error) {
    wl_hash hash;
    uint8_t tag[WL_DIGEST_BYTES];
    wl_hash_init(&hash, "witlock partial");
    wl_hash_bytes(&hash, seed, sizeof *seed);
    wl_hash_final(&hash, tag);
    char suffix[32];
    snprintf(suffix, sizeof suffix, ".%02x%02x%02x%02x.partial", tag[0], tag[1], tag[2], tag[3]);
    return wl_path_beside(path, output, suffix, error);
}

static wl_digest checksum_of(const wl_resume_head *head) {
    wl_hash hash;
    wl_digest digest;
    wl_hash_init(&hash, "witlock resume");
    wl_hash_bytes(&hash, head, offsetof(wl_resume_head, checksum));
    wl_hash_final(&hash, digest.bytes);
    return digest;
}

static bool open_state(wl_resume *state, const char *output, int flags, wl_error *error) {
    *state = (wl_resume){0};
    if (!wl_path_beside(state->path, output, ".resume", error))
        return false;
    state->fd = open(state->path, flags | O_RDWR | O_CLOEXEC | O_NOFOLLOW, 0600);
    state->open = state->fd >= 0;
    /* An earlier run may have left pages in the cache that never reached the disk. */
    if (state->open)
        wl_ignore(wl_file_settle(state->fd, state->path, NULL));
    return state->open ||
           wl_fail_errno(error, state->path, flags ? "cannot create" : "cannot open");
}

static bool read_head(wl_resume *state, uint64_t size, wl_error *error) {
    static const wl_resume_head blank;
    wl_resume_head *head = &state->head;
    if (!wl_file_read_at(state->fd, head, wl_min(size, sizeof *head), 0, state->path, error))
        return false;
    /* A job that was killed before it wrote anything. */
    if (memcmp(head, &blank, sizeof blank) == 0)
        return true;
    wl_digest checksum = checksum_of(head);
    state->found = memcmp(head->magic, MAGIC, sizeof MAGIC) == 0 &&
                   wl_digest_equal(&checksum, &head->checksum);
    return state->found ||
           wl_fail(
               error, WITLOCK_BAD_INPUT,
               "%s: damaged, or not the state of a job of this release; remove it to start afresh",
               state->path);
}

bool wl_resume_claim(wl_resume *state, const char *output, wl_error *error) {
    if (!open_state(state, output, O_CREAT, error))
        return false;
    /* Where the file system has no locks, the seeds still keep two jobs' files apart. */
    struct stat held, named;
    bool busy = flock(state->fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    if (busy || fstat(state->fd, &held) != 0 || stat(state->path, &named) != 0 ||
        held.st_ino != named.st_ino)
        return wl_fail(error, WITLOCK_BAD_INPUT, "%s: another job is writing it", output);
    /* Whoever wrote the state chose the seed. */
    if (!S_ISREG(held.st_mode) || held.st_uid != geteuid())
        return wl_fail(error, WITLOCK_BAD_INPUT,
                       "%s: not a file of your own, so it cannot be trusted", state->path);
    fchmod(state->fd, 0600);
    return read_head(state, (uint64_t)held.st_size, error);
}

bool wl_resume_attach(wl_resume *state, const char *output, wl_error *error) {
    return open_state(state, output, 0, error) ||
           wl_fail(error, WITLOCK_SYSTEM,
                   "%s; the output must be on a file system that all ranks share", error->message);
}

void wl_resume_close(wl_resume *state) {
    if (state->open)
        close(state->fd);
    wl_wipe(state, sizeof *state);
}

void wl_resume_remove(wl_resume *state) {
    /* The name goes first, so that a kill never leaves a state with no seed in it. */
    static const wl_resume_head blank;
    unlink(state->path);
    if (wl_file_write_at(state->fd, &blank, sizeof blank, 0, state->path, NULL))
        fdatasync(state->fd);
}

uint64_t wl_resume_bytes(size_t prime_count) {
    return RECORDS_AT + wl_ceil_div(prime_count, WL_PRIMES_PER_RECORD) * sizeof(prime_record);
}

static bool put_durably(const wl_resume *state, const void *bytes, size_t size, uint64_t offset,
                        wl_error *error) {
    return wl_file_write_at(state->fd, bytes, size, offset, state->path, error) &&
           wl_file_settle(state->fd, state->path, error);
}

bool wl_resume_start(wl_resume *state, size_t prime_count, wl_error *error) {
    memcpy(state->head.magic, MAGIC, sizeof MAGIC);
    state->head.checksum = checksum_of(&state->head);
    return (ftruncate(state->fd, 0) == 0 || wl_fail_errno(error, state->path, "cannot write")) &&
           wl_file_reserve(state->fd, wl_resume_bytes(prime_count), state->path, error) &&
           put_durably(state, &state->head, sizeof state->head, 0, error);
}

static wl_digest tag_of(const prime_record *record, size_t number, const wl_seed *job_key) {
    wl_hash hash;
    wl_digest tag;
    wl_hash_init(&hash, "witlock primes");
    wl_hash_bytes(&hash, job_key, sizeof *job_key);
    wl_hash_number(&hash, number);
    wl_hash_bytes(&hash, record->gaps, sizeof record->gaps);
    wl_hash_final(&hash, tag.bytes);
    return tag;
}

bool wl_resume_load_primes(const wl_resume *state, uint32_t *gaps, size_t count, size_t record,
                           const wl_seed *job_key) {
    prime_record stored = {0};
    bool ok = wl_file_read_at(state->fd, &stored, sizeof stored,
                              RECORDS_AT + record * sizeof stored, state->path, NULL);
    wl_digest tag = tag_of(&stored, record, job_key);
    ok = ok && wl_digest_equal(&tag, &stored.tag);
    if (ok)
        memcpy(gaps, stored.gaps, count * sizeof *gaps);
    wl_wipe(&stored, sizeof stored);
    return ok;
}

bool wl_resume_save_primes(wl_placer placer, const uint32_t *gaps, size_t count, size_t record,
                           const wl_seed *job_key, wl_error *error) {
    prime_record stored = {0};
    memcpy(stored.gaps, gaps, count * sizeof *gaps);
    stored.tag = tag_of(&stored, record, job_key);
    bool ok = placer.write(placer.context, &stored, sizeof stored,
                           RECORDS_AT + record * sizeof stored, error);
    wl_wipe(&stored, sizeof stored);
    return ok;
}

bool wl_resume_note_finished(const wl_resume *state, const wl_digest *fingerprint,
                             wl_error *error) {
    return put_durably(state, fingerprint, sizeof *fingerprint, FINISHED_AT, error);
}

bool wl_resume_was_finished(const wl_resume *state, const wl_digest *fingerprint) {
    wl_digest noted;
    return wl_file_read_at(state->fd, &noted, sizeof noted, FINISHED_AT, state->path, NULL) &&
           wl_digest_equal(&noted, fingerprint);
}
