/* Locking and opening, in one process, without MPI.
 *
 * This is a research scheme with no proof. A security level is a bound against known attacks,
 * and lambda is nominal: see docs/security.md.
 *
 * Arguments come in the order: context, outputs, inputs, error. Puzzles and witnesses are the bytes
 * of a file in any form that the command line reads. Locking and witlock_open call HDF5, so
 * unless that is built thread-safe, run one of them at a time. The library wipes the secrets in its
 * own memory. To wipe GMP's temporaries too, install a wiping mp_set_memory_functions. */
#ifndef WITLOCK_WITLOCK_H
#define WITLOCK_WITLOCK_H

#include <stddef.h>
#include <stdint.h>

#include <witlock/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Flags of a lock. Each is the command-line option of the same meaning. */
enum {
    WITLOCK_LOCK_KEM = 1,
    WITLOCK_LOCK_CONSERVATIVE = 2,
    WITLOCK_LOCK_FORCE = 4,
    WITLOCK_LOCK_RESUME = 8,
    WITLOCK_LOCK_ALLOW_UNSOLVABLE = 16
};

typedef struct witlock_options witlock_options;

/* Later releases may add options, and never change these. Exactly one of the levels must be set. */
typedef enum witlock_option {
    WITLOCK_OPTION_SECURITY = 1, /* 16 to 256: every known attack costs 2 to this power */
    WITLOCK_OPTION_LAMBDA = 2,   /* 16 to 256: the paper's nominal level */
    WITLOCK_OPTION_FLAGS = 3,    /* a sum of the flags above; at first 0 */
    WITLOCK_OPTION_MERGE = 4,    /* 0 leaves the sets unmerged, as lambda always does; at first 1 */
    WITLOCK_OPTION_THREADS = 5,  /* at first 0, for all the CPUs */
    WITLOCK_OPTION_MEMORY = 6    /* a budget in bytes; at first 0, for most of what is free */
} witlock_option;

/* On success the caller owns `*options`; otherwise it is NULL. */
WITLOCK_API WITLOCK_CHECKED witlock_status witlock_options_new(witlock_options **options,
                                                               witlock_error *error);

/* NULL is allowed. */
WITLOCK_API void witlock_options_free(witlock_options *options);

/* Refuses an unknown option or a value out of range, and then leaves `options` as it was. */
WITLOCK_API WITLOCK_CHECKED witlock_status witlock_options_set(witlock_options *options,
                                                               witlock_option option,
                                                               uint64_t value,
                                                               witlock_error *error);

/* Writes a ciphertext at `path`. The file appears only once it is checked. A failure leaves nothing
 * else, unless WITLOCK_LOCK_RESUME asks for the state. */
WITLOCK_API WITLOCK_CHECKED witlock_status witlock_lock_with(
    const witlock_options *options, const char *path, const void *puzzle, size_t puzzle_size,
    const void *message, size_t message_size, witlock_error *error);

/* The same, with lambda and flags as the only options. */
WITLOCK_API WITLOCK_CHECKED witlock_status witlock_lock(const char *path, const void *puzzle,
                                                        size_t puzzle_size, const void *message,
                                                        size_t message_size, unsigned lambda,
                                                        unsigned flags, witlock_error *error);

typedef struct witlock_ciphertext witlock_ciphertext;

/* Reads an untrusted file's header. On success the caller owns `*ciphertext`; otherwise it is NULL.
 */
WITLOCK_API WITLOCK_CHECKED witlock_status witlock_open(witlock_ciphertext **ciphertext,
                                                        const char *path, witlock_error *error);

/* NULL is allowed. */
WITLOCK_API void witlock_close(witlock_ciphertext *ciphertext);

WITLOCK_API size_t witlock_message_size(const witlock_ciphertext *ciphertext);

/* The puzzle as UTF-8 text, valid until witlock_close. */
WITLOCK_API const char *witlock_puzzle(const witlock_ciphertext *ciphertext);

/* Writes witlock_message_size bytes to `message`, which has room for `capacity`. After a failure it
 * holds no part of the secret. Threads may share a ciphertext. */
WITLOCK_API WITLOCK_CHECKED witlock_status witlock_decrypt(const witlock_ciphertext *ciphertext,
                                                           void *message, size_t capacity,
                                                           const void *witness, size_t witness_size,
                                                           witlock_error *error);

#ifdef __cplusplus
}
#endif
#endif
