/* Names of files: their folders, the links that they lead through, and names beside them. */
#ifndef WL_BASE_PATH_H
#define WL_BASE_PATH_H

#include <limits.h>

#include "base/error.h"

/* The folder that holds `path`. */
void wl_path_folder(char folder[PATH_MAX], const char *path);

/* Where `path` leads if it is a symbolic link, and otherwise `path`. The target need not exist. */
WL_CHECKED bool wl_path_follow(char target[PATH_MAX], const char *path, wl_error *error);

/* The descriptor of this process that an output such as "-" or /dev/fd/3 names, or else -1. */
int wl_path_descriptor(const char *path);

/* `path` and then `suffix`. A name with no room for that has its end replaced by its hash. */
WL_CHECKED bool wl_path_beside(char beside[PATH_MAX], const char *path, const char *suffix,
                               wl_error *error);

#endif
