/* Whole reads and writes on descriptors. `name` is what an error calls the file. */
#ifndef WL_BASE_FILE_H
#define WL_BASE_FILE_H

#include "base/memory.h"

/* Takes a stream piece by piece. */
typedef struct {
    bool (*write)(void *context, const void *bytes, size_t size, wl_error *error);
    void *context;
} wl_sink;

/* Gives exactly `size` bytes from `offset`. */
typedef struct {
    bool (*read)(const void *context, void *bytes, size_t size, uint64_t offset, wl_error *error);
    const void *context;
} wl_source;

/* Puts `size` bytes at `offset`. */
typedef struct {
    bool (*write)(void *context, const void *bytes, size_t size, uint64_t offset, wl_error *error);
    void *context;
} wl_placer;

/* Appends to `buffer`. */
wl_sink wl_sink_of_buffer(wl_buffer *buffer);

/* Whether it is "-". */
bool wl_path_is_stream(const char *path);
/* "standard input" for "-". */
const char *wl_input_name(const char *path);
/* "-" gives a copy of standard input. */
WL_CHECKED bool wl_input_open(int *fd, const char *path, wl_error *error);
/* Reads a whole file, and refuses one of more than `limit` bytes. */
WL_CHECKED bool wl_input_read(wl_buffer *contents, const char *path, size_t limit, wl_error *error);

/* `*got` < `size` only at the end of the file. */
WL_CHECKED bool wl_file_read(int fd, void *bytes, size_t size, size_t *got, const char *name,
                             wl_error *error);
/* Reads exactly `size` bytes. The end of the file is an error. */
WL_CHECKED bool wl_file_read_at(int fd, void *bytes, size_t size, uint64_t offset, const char *name,
                                wl_error *error);
/* Writes all the bytes, at the file's position. */
WL_CHECKED bool wl_file_write(int fd, const void *bytes, size_t size, const char *name,
                              wl_error *error);
/* Writes all the bytes. Any thread may call it. */
WL_CHECKED bool wl_file_write_at(int fd, const void *bytes, size_t size, uint64_t offset,
                                 const char *name, wl_error *error);
/* Copies what is left of `from`. */
WL_CHECKED bool wl_file_copy(wl_sink to, int from, const char *name, wl_error *error);

/* Waits for the disk, and then drops the file's cached pages, even if that failed. Linux keeps
 * pages that it could not write as if it had, so only a read after this tells what the disk holds.
 */
WL_CHECKED bool wl_file_settle(int fd, const char *name, wl_error *error);

/* Claims disk blocks for the first `size` bytes, where the file system can. */
WL_CHECKED bool wl_file_reserve(int fd, uint64_t size, const char *name, wl_error *error);

/* Whether both paths lead to one regular file. "-" is standard input in `input`, and standard
 * output in `output`. */
bool wl_same_file(const char *input, const char *output);

#endif
