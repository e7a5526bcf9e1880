/* Errors. Internal functions return false and describe the cause in their last argument. */
#ifndef WL_BASE_ERROR_H
#define WL_BASE_ERROR_H

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>

#include <witlock/status.h>

typedef witlock_error wl_error;

#define WL_PRINTF(string, first) __attribute__((format(printf, string, first)))
/* On every function that can fail. */
#define WL_CHECKED __attribute__((warn_unused_result))
#define WL_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* `error` may be NULL, and the arguments may refer to its present message. */
void wl_error_set(wl_error *error, witlock_status status, const char *format, ...) WL_PRINTF(3, 4);

/* Sets "NAME: ACTION: cause", from errno. A full or failing system is WITLOCK_SYSTEM, and a path
 * that the user should correct is WITLOCK_BAD_INPUT. */
void wl_error_set_errno(wl_error *error, const char *name, const char *action);

#define wl_fail(...) (wl_error_set(__VA_ARGS__), false)
#define wl_fail_errno(...) (wl_error_set_errno(__VA_ARGS__), false)

/* Takes the result of a call whose failure changes nothing. */
static inline void wl_ignore(bool result) {
    (void)result;
}

/* Ends a public function: hands `cause` to the caller's optional `error` unless `ok`. */
witlock_status wl_status_of(bool ok, const wl_error *cause, witlock_error *error);

#endif
