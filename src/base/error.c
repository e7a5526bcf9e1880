#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/utf8.h"

void wl_error_set(wl_error *error, witlock_status status, const char *format, ...) {
    if (!error)
        return;
    char message[sizeof error->message] = {0};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    wl_utf8_make_printable(message);
    error->status = status;
    memcpy(error->message, message, sizeof message);
}

void wl_error_set_errno(wl_error *error, const char *name, const char *action) {
    int cause = errno;
    bool path = cause == ENOENT || cause == EACCES || cause == EISDIR || cause == ENOTDIR ||
                cause == ENAMETOOLONG || cause == ELOOP || cause == EEXIST || cause == EROFS;
    wl_error_set(error, path ? WITLOCK_BAD_INPUT : WITLOCK_SYSTEM, "%s: %s: %s", name, action,
                 strerror(cause));
}

witlock_status wl_status_of(bool ok, const wl_error *cause, witlock_error *error) {
    if (ok)
        return WITLOCK_OK;
    if (error)
        *error = *cause;
    return cause->status;
}
