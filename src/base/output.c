#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool refuse_existing(const char *path, wl_error *error) {
    return wl_fail(error, WITLOCK_BAD_INPUT, "%s: exists already; --force replaces it", path);
}

bool wl_output_check(const char *path, bool replace, wl_error *error) {
    struct stat status;
    if (!*path)
        return wl_fail(error, WITLOCK_BAD_INPUT, "the output's name is empty");
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return wl_fail(error, WITLOCK_BAD_INPUT, "%s: not a regular file", path);
    if (lstat(path, &status) == 0)
        return replace || refuse_existing(path, error);
    if (errno != ENOENT)
        return wl_fail_errno(error, path, "cannot create");
    char folder[PATH_MAX];
    wl_path_folder(folder, path);
    return stat(folder, &status) == 0 ||
           wl_fail(error, WITLOCK_BAD_INPUT, "%s: cannot create: there is no folder %s", path,
                   folder);
}

bool wl_temporary_open(int *fd, char path[PATH_MAX], const char *neighbour, wl_error *error) {
    const char *shared = getenv("TMPDIR");
    if (neighbour)
        wl_path_folder(path, neighbour);
    else
        snprintf(path, PATH_MAX, "%s", shared && *shared ? shared : "/tmp");
    size_t length = strlen(path);
    snprintf(path + length, PATH_MAX - length, "/.witlock-XXXXXX");
    *fd = mkostemp(path, O_CLOEXEC);
    if (*fd >= 0)
        return true;
    wl_error_set_errno(error, neighbour ? neighbour : path, "cannot create");
    path[0] = '\0';
    return false;
}

bool wl_output_is_stream(const char *path) {
    struct stat status;
    return wl_path_descriptor(path) >= 0 ||
           (stat(path, &status) == 0 && (S_ISCHR(status.st_mode) || S_ISFIFO(status.st_mode)));
}

bool wl_output_open(wl_output *output, const char *path, bool replace, wl_error *error) {
    *output = (wl_output){.fd = -1, .path = path, .replace = replace};
    output->direct = wl_output_is_stream(path);
    if (output->direct) {
        int descriptor = wl_path_descriptor(path);
        output->path = wl_path_is_stream(path) ? "standard output" : path;
        output->fd = descriptor >= 0 ? dup(descriptor) : open(path, O_WRONLY | O_CLOEXEC);
        return output->fd >= 0 || wl_fail_errno(error, output->path, "cannot open");
    }
    if (!wl_output_check(path, replace, error) || !wl_path_follow(output->target, path, error))
        return false;
    /* A file with no name leaves no part of a secret behind if the process is killed. */
    char folder[PATH_MAX];
    wl_path_folder(folder, output->target);
    if (access("/proc/self/fd", X_OK) == 0)
        output->fd = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600);
    return output->fd >= 0 ||
           wl_temporary_open(&output->fd, output->temporary, output->target, error);
}

static bool write_piece(void *context, const void *bytes, size_t size, wl_error *error) {
    const wl_output *output = context;
    return wl_file_write(output->fd, bytes, size, output->path, error);
}

wl_sink wl_output_sink(wl_output *output) {
    return (wl_sink){write_piece, output};
}

static bool give_temporary_name(wl_output *output, wl_error *error) {
    int placeholder;
    if (!wl_temporary_open(&placeholder, output->temporary, output->target, error))
        return false;
    close(placeholder);
    unlink(output->temporary);
    char self[64];
    snprintf(self, sizeof self, "/proc/self/fd/%d", output->fd);
    return linkat(AT_FDCWD, self, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0 ||
           wl_fail_errno(error, output->path, "cannot create");
}

bool wl_output_close(wl_output *output, bool keep, wl_error *error) {
    if (keep && !output->direct)
        keep = (fsync(output->fd) == 0 || wl_fail_errno(error, output->path, "cannot write")) &&
               (output->temporary[0] || give_temporary_name(output, error)) &&
               wl_output_publish(output->temporary, output->target, output->replace, error);
    if (!keep && output->temporary[0])
        unlink(output->temporary);
    if (output->fd >= 0)
        close(output->fd);
    output->fd = -1;
    return keep;
}

/* Network file systems lack RENAME_NOREPLACE, and FAT lacks links. */
static int rename_unless_present(const char *from, const char *to) {
    int result = renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE);
    if (result == 0 || (errno != EINVAL && errno != ENOSYS))
        return result;
    if (link(from, to) == 0)
        return unlink(from);
    return errno == EEXIST ? -1 : rename(from, to);
}

bool wl_output_publish(const char *from, const char *to, bool replace, wl_error *error) {
    if ((replace ? rename(from, to) : rename_unless_present(from, to)) != 0)
        return errno == EEXIST ? refuse_existing(to, error)
                               : wl_fail_errno(error, to, "cannot create");
    char folder[PATH_MAX];
    wl_path_folder(folder, to);
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd >= 0) {
        fsync(fd);
        close(fd);
    }
    return true;
}
