/* What HDF5 says of an untrusted file. Everything after this step is plain reads at offsets. */
#ifndef WL_STORE_DIRECTORY_H
#define WL_STORE_DIRECTORY_H

#include "store/layout.h"

typedef struct {
    wl_header header;
    char kind[32];
    size_t universe;
    wl_extent extents[WL_DATA_COUNT];
    uint64_t offsets[WL_DATA_COUNT];
} wl_directory;

/* On success every dataset has its type, is stored plainly, and lies within `file_size`. The
 * message of a failure does not name the file. */
WL_CHECKED bool wl_directory_read(wl_directory *directory, const char *path, uint64_t file_size,
                                  wl_error *error);

#endif
