/* The half of <witlock/witlock.h> that locks. */
#include <witlock/witlock.h>

#include "cluster/job/job.h"
#include "puzzle/strength.h"
#include "scheme/design.h"

enum { KNOWN_FLAGS = 2 * WITLOCK_LOCK_ALLOW_UNSOLVABLE - 1 };

struct witlock_options {
    uint64_t security, lambda, flags, threads, memory;
    bool merge_off;
};

witlock_status witlock_options_new(witlock_options **options, witlock_error *error) {
    wl_error cause;
    *options = wl_alloc(1, sizeof **options, &cause);
    return wl_status_of(*options != NULL, &cause, error);
}

void witlock_options_free(witlock_options *options) {
    wl_free(options);
}

static bool store(uint64_t *field, const char *name, uint64_t value, uint64_t least, uint64_t most,
                  wl_error *error) {
    if (value < least || value > most)
        return wl_fail(error, WITLOCK_BAD_INPUT, "%s is %zu, but must be from %zu to %zu", name,
                       value, least, most);
    *field = value;
    return true;
}

static bool set_option(witlock_options *options, witlock_option option, uint64_t value,
                       wl_error *error) {
    uint64_t merge = !options->merge_off;
    switch (option) {
    case WITLOCK_OPTION_SECURITY:
        return store(&options->security, "the security level", value, WL_LAMBDA_MIN, WL_LAMBDA_MAX,
                     error);
    case WITLOCK_OPTION_LAMBDA:
        return store(&options->lambda, "lambda", value, WL_LAMBDA_MIN, WL_LAMBDA_MAX, error);
    case WITLOCK_OPTION_FLAGS:
        return (value <= KNOWN_FLAGS ||
                wl_fail(error, WITLOCK_BAD_INPUT, "unknown flags %#zx", value)) &&
               store(&options->flags, "flags", value, 0, KNOWN_FLAGS, error);
    case WITLOCK_OPTION_MERGE:
        if (!store(&merge, "merge", value, 0, 1, error))
            return false;
        options->merge_off = !merge;
        return true;
    case WITLOCK_OPTION_THREADS:
        return store(&options->threads, "threads", value, 0, 4096, error);
    case WITLOCK_OPTION_MEMORY:
        return store(&options->memory, "memory", value, 0, UINT64_MAX, error);
    default:
        return wl_fail(error, WITLOCK_BAD_INPUT, "unknown option %d", (int)option);
    }
}

witlock_status witlock_options_set(witlock_options *options, witlock_option option, uint64_t value,
                                   witlock_error *error) {
    wl_error cause;
    return wl_status_of(set_option(options, option, value, &cause), &cause, error);
}

static bool settings_of(wl_settings *settings, const witlock_options *options, wl_error *error) {
    bool conservative = options->flags & WITLOCK_LOCK_CONSERVATIVE;
    wl_model by_lambda = conservative ? WL_MODEL_CONSERVATIVE : WL_MODEL_CLT13;
    settings->scheme = options->flags & WITLOCK_LOCK_KEM ? WL_SCHEME_KEM : WL_SCHEME_BITS;
    settings->model = options->security ? WL_MODEL_SECURITY : by_lambda;
    settings->level = options->security ? options->security : options->lambda;
    settings->merge = !options->merge_off;
    if (options->security && (options->lambda || conservative))
        return wl_fail(error, WITLOCK_BAD_INPUT, "a security level excludes lambda and its model");
    return settings->level || wl_fail(error, WITLOCK_BAD_INPUT, "set a security level, or lambda");
}

static bool check_solvable(const wl_puzzle *puzzle, wl_error *error) {
    wl_strength strength;
    return wl_puzzle_strength(&strength, puzzle, error) &&
           (strength.verdict != WL_NO_SOLUTION ||
            wl_fail(error, WITLOCK_UNSOLVED, "%s", strength.reason.message));
}

witlock_status witlock_lock_with(const witlock_options *options, const char *path,
                                 const void *puzzle, size_t puzzle_size, const void *message,
                                 size_t message_size, witlock_error *error) {
    wl_error cause;
    wl_instance instance = {0};
    wl_settings settings = {.message_bytes = message_size};
    wl_message secret = {.name = "the message", .size = message_size, .bytes = message};
    wl_request request = {.instance = &instance,
                          .message = &secret,
                          .output = path,
                          .replace = options->flags & WITLOCK_LOCK_FORCE,
                          .resume = options->flags & WITLOCK_LOCK_RESUME,
                          .disposable = !(options->flags & WITLOCK_LOCK_RESUME),
                          .threads = (unsigned)options->threads,
                          .memory = options->memory};
    wl_team team = wl_team_solo();
    wl_outcome outcome;
    bool ok = settings_of(&settings, options, &cause) &&
              wl_puzzle_parse(&instance.puzzle, "the puzzle", puzzle, puzzle_size,
                              &(wl_read_options){0}, &cause) &&
              wl_puzzle_check_open(&instance.puzzle, &cause) &&
              wl_design(&request.header, &instance, &settings, &cause) &&
              (options->flags & WITLOCK_LOCK_ALLOW_UNSOLVABLE ||
               check_solvable(&instance.puzzle, &cause)) &&
              wl_job_run(&team, &outcome, &request, &cause);
    wl_instance_clear(&instance);
    return wl_status_of(ok, &cause, error);
}

witlock_status witlock_lock(const char *path, const void *puzzle, size_t puzzle_size,
                            const void *message, size_t message_size, unsigned lambda,
                            unsigned flags, witlock_error *error) {
    witlock_options options = {0};
    wl_error cause;
    if (!set_option(&options, WITLOCK_OPTION_FLAGS, flags, &cause) ||
        !set_option(&options, WITLOCK_OPTION_LAMBDA, lambda, &cause))
        return wl_status_of(false, &cause, error);
    return witlock_lock_with(&options, path, puzzle, puzzle_size, message, message_size, error);
}
