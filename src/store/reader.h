/* Reading a ciphertext, which is untrusted. Once it is open, any thread may read rows. */
#ifndef WL_STORE_READER_H
#define WL_STORE_READER_H

#include "base/file.h"
#include "store/directory.h"

typedef struct {
    const char *name;
    int fd;
    uint64_t file_size;
    wl_header header;
    wl_instance instance;
    uint64_t offsets[WL_DATA_COUNT];
    wl_digest *digests; /* of each row, then of the payload */
    wl_digest header_digest, fingerprint;
} wl_reader;

/* For programs, before any other call: HDF5's exit handler can crash or spin after it has met a
 * damaged file or a full disk. It also turns plugins off. */
void wl_store_prepare_process(void);

/* Checks all but the rows and the payload. "-" is standard input. Close it even if this fails. */
WL_CHECKED bool wl_reader_open(wl_reader *reader, const char *path, wl_error *error);
/* The same for a job's own file, which has no mark or stored fingerprint yet. */
WL_CHECKED bool wl_reader_open_unfinished(wl_reader *reader, const char *path, wl_error *error);
/* Closing {0} is allowed. */
void wl_reader_close(wl_reader *reader);

/* Whether the file at `path` starts as a ciphertext does. Never reads a pipe. */
bool wl_is_ciphertext(const char *path);

/* Fails with WITLOCK_DAMAGED if the row does not match its digest. */
WL_CHECKED bool wl_reader_row(const wl_reader *reader, wl_limb *limbs, size_t row, wl_error *error);
/* The same, and also if the row is not below `x0`. */
WL_CHECKED bool wl_reader_encoding(const wl_reader *reader, wl_limb *limbs, size_t row,
                                   mpz_srcptr x0, wl_error *error);

/* The payload's bytes, unchecked. */
wl_source wl_reader_payload(const wl_reader *reader);
/* Fails with WITLOCK_DAMAGED if the payload does not match its digest. */
WL_CHECKED bool wl_reader_check_payload(const wl_reader *reader, wl_error *error);

#endif
