#include "base/path.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/hash.h"

enum { MOST_LINKS = 40, KEPT_NAME_BYTES = 200 };

static const char *last_part(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool refuse_length(wl_error *error) {
    return wl_fail(error, WITLOCK_BAD_INPUT, "the output's name is too long");
}

void wl_path_folder(char folder[PATH_MAX], const char *path) {
    const char *slash = strrchr(path, '/');
    if (slash)
        snprintf(folder, PATH_MAX, "%.*s", slash == path ? 1 : (int)(slash - path), path);
    else
        snprintf(folder, PATH_MAX, ".");
}

/* Replaces a link's name by what it holds. False if it is no link. */
static bool step(char path[PATH_MAX]) {
    char held[PATH_MAX] = {0};
    ssize_t size = readlink(path, held, sizeof held - 1);
    size_t kept = held[0] == '/' ? 0 : (size_t)(last_part(path) - path);
    if (size <= 0 || kept + (size_t)size >= PATH_MAX)
        return false;
    memcpy(path + kept, held, (size_t)size + 1);
    return true;
}

bool wl_path_follow(char target[PATH_MAX], const char *path, wl_error *error) {
    struct stat status;
    /* The system refuses loops, and links that another user planted in a shared folder. */
    if (stat(path, &status) != 0 && errno != ENOENT)
        return wl_fail_errno(error, path, "cannot create");
    if (snprintf(target, PATH_MAX, "%s", path) >= PATH_MAX)
        return refuse_length(error);
    for (int links = 0; links < MOST_LINKS && step(target);)
        links++;
    return true;
}

int wl_path_descriptor(const char *path) {
    char name[PATH_MAX], folder[PATH_MAX], real[PATH_MAX], own[PATH_MAX];
    if (wl_path_is_stream(path))
        return STDOUT_FILENO;
    if (!realpath("/proc/self/fd", own) || snprintf(name, sizeof name, "%s", path) >= PATH_MAX)
        return -1;
    for (int links = 0; links < MOST_LINKS; links++) {
        wl_path_folder(folder, name);
        char *end;
        long number = strtol(last_part(name), &end, 10);
        if (end > last_part(name) && !*end && realpath(folder, real) && strcmp(real, own) == 0)
            return number <= INT_MAX ? (int)number : -1;
        if (!step(name))
            break;
    }
    return -1;
}

bool wl_path_beside(char beside[PATH_MAX], const char *path, const char *suffix, wl_error *error) {
    const char *name = last_part(path);
    if (strlen(name) + strlen(suffix) <= NAME_MAX)
        return snprintf(beside, PATH_MAX, "%s%s", path, suffix) < PATH_MAX || refuse_length(error);
    wl_hash hash;
    wl_digest digest;
    wl_hash_init(&hash, "witlock name");
    wl_hash_bytes(&hash, name, strlen(name));
    wl_hash_final(&hash, digest.bytes);
    char tag[17];
    sodium_bin2hex(tag, sizeof tag, digest.bytes, sizeof tag / 2);
    const char *end = name + KEPT_NAME_BYTES;
    while (end > name && ((uint8_t)*end & 0xC0) == 0x80) /* inside a UTF-8 character */
        end--;
    return snprintf(beside, PATH_MAX, "%.*s~%s%s", (int)(end - path), path, tag, suffix) <
               PATH_MAX ||
           refuse_length(error);
}
