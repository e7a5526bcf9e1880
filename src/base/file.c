#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIECE = 1 << 16 };

static bool append(void *buffer, const void *bytes, size_t size, wl_error *error) {
    wl_buffer_append(buffer, bytes, size);
    return wl_buffer_check(buffer, error);
}

wl_sink wl_sink_of_buffer(wl_buffer *buffer) {
    return (wl_sink){append, buffer};
}

bool wl_path_is_stream(const char *path) {
    return strcmp(path, "-") == 0;
}

const char *wl_input_name(const char *path) {
    return wl_path_is_stream(path) ? "standard input" : path;
}

bool wl_input_open(int *fd, const char *path, wl_error *error) {
    *fd = wl_path_is_stream(path) ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                  : open(path, O_RDONLY | O_CLOEXEC);
    return *fd >= 0 || wl_fail_errno(error, wl_input_name(path), "cannot open");
}

bool wl_input_read(wl_buffer *contents, const char *path, size_t limit, wl_error *error) {
    int fd;
    if (!wl_input_open(&fd, path, error))
        return false;
    const char *name = wl_input_name(path);
    struct stat status;
    bool fits =
        fstat(fd, &status) != 0 || !S_ISREG(status.st_mode) || (uint64_t)status.st_size <= limit;
    bool ok = true;
    char piece[PIECE];
    for (size_t got = PIECE; ok && fits && got == PIECE; fits = contents->size <= limit)
        ok = wl_file_read(fd, piece, PIECE, &got, name, error) &&
             append(contents, piece, got, error);
    wl_wipe(piece, PIECE);
    close(fd);
    return ok && (fits || wl_fail(error, WITLOCK_BAD_INPUT,
                                  "%s: larger than the limit of %zu bytes", name, limit));
}

bool wl_file_read(int fd, void *bytes, size_t size, size_t *got, const char *name,
                  wl_error *error) {
    for (*got = 0; *got < size;) {
        ssize_t count = read(fd, (char *)bytes + *got, size - *got);
        if (count == 0)
            break;
        if (count > 0)
            *got += (size_t)count;
        else if (errno != EINTR)
            return wl_fail_errno(error, name, "cannot read");
    }
    return true;
}

bool wl_file_read_at(int fd, void *bytes, size_t size, uint64_t offset, const char *name,
                     wl_error *error) {
    for (size_t done = 0; done < size;) {
        ssize_t count = pread(fd, (char *)bytes + done, size - done, (off_t)(offset + done));
        if (count == 0)
            return wl_fail(error, WITLOCK_SYSTEM, "%s: it shrank while it was read", name);
        if (count > 0)
            done += (size_t)count;
        else if (errno != EINTR)
            return wl_fail_errno(error, name, "cannot read");
    }
    return true;
}

/* A negative offset writes at the file's position. */
static bool write_all(int fd, const char *bytes, size_t size, off_t offset, const char *name,
                      wl_error *error) {
    for (size_t done = 0; done < size;) {
        ssize_t count = offset < 0 ? write(fd, bytes + done, size - done)
                                   : pwrite(fd, bytes + done, size - done, offset + (off_t)done);
        if (count >= 0)
            done += (size_t)count;
        else if (errno != EINTR)
            return wl_fail_errno(error, name, "cannot write");
    }
    return true;
}

bool wl_file_write(int fd, const void *bytes, size_t size, const char *name, wl_error *error) {
    return write_all(fd, bytes, size, -1, name, error);
}

bool wl_file_write_at(int fd, const void *bytes, size_t size, uint64_t offset, const char *name,
                      wl_error *error) {
    return write_all(fd, bytes, size, (off_t)offset, name, error);
}

bool wl_file_copy(wl_sink to, int from, const char *name, wl_error *error) {
    char piece[PIECE];
    bool ok = true;
    for (size_t got = PIECE; ok && got == PIECE;)
        ok = wl_file_read(from, piece, PIECE, &got, name, error) &&
             to.write(to.context, piece, got, error);
    wl_wipe(piece, PIECE);
    return ok;
}

bool wl_file_settle(int fd, const char *name, wl_error *error) {
    bool ok = fdatasync(fd) == 0 || wl_fail_errno(error, name, "cannot write");
    posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED);
    return ok;
}

bool wl_file_reserve(int fd, uint64_t size, const char *name, wl_error *error) {
    while (fallocate(fd, 0, 0, (off_t)size) != 0 && errno != EOPNOTSUPP && errno != ENOSYS)
        if (errno != EINTR)
            return wl_fail_errno(error, name, "cannot reserve disk space");
    return true;
}

static bool status_of(struct stat *status, const char *path, int stream) {
    return (wl_path_is_stream(path) ? fstat(stream, status) : stat(path, status)) == 0;
}

bool wl_same_file(const char *input, const char *output) {
    struct stat a, b;
    return status_of(&a, input, STDIN_FILENO) && status_of(&b, output, STDOUT_FILENO) &&
           S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}
