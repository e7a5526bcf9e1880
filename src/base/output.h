/* Output files that appear whole or not at all. */
#ifndef WL_BASE_OUTPUT_H
#define WL_BASE_OUTPUT_H

#include "base/file.h"
#include "base/path.h"

typedef struct {
    int fd;
    const char *path;
    bool replace;
    bool direct;              /* standard output, a pipe or a device: nothing can be taken back */
    char target[PATH_MAX];    /* `path`, past any symbolic links */
    char temporary[PATH_MAX]; /* empty while the file has no name */
} wl_output;

/* Whether `path` is "-", an open descriptor such as /dev/stdout, a device or a pipe. */
bool wl_output_is_stream(const char *path);

/* Refuses a path that is a folder, that is in none, or that exists unless `replace`. */
WL_CHECKED bool wl_output_check(const char *path, bool replace, wl_error *error);

/* Starts a file of mode 0600. "-" is standard output. Close it even if this fails. */
WL_CHECKED bool wl_output_open(wl_output *output, const char *path, bool replace, wl_error *error);
/* Appends to the output, which must outlive the sink. */
wl_sink wl_output_sink(wl_output *output);
/* Gives the file its name if `keep`, and otherwise removes it. True if it was kept. */
WL_CHECKED bool wl_output_close(wl_output *output, bool keep, wl_error *error);

/* Moves a finished file into place, and makes the move durable. */
WL_CHECKED bool wl_output_publish(const char *from, const char *to, bool replace, wl_error *error);

/* A new file of mode 0600, in the folder of `neighbour` or else in TMPDIR. */
WL_CHECKED bool wl_temporary_open(int *fd, char path[PATH_MAX], const char *neighbour,
                                  wl_error *error);

#endif
