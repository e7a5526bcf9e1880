/* Writing a ciphertext. One process creates it whole, with every dataset allocated, and from then
 * on only raw data changes. So any number of processes can fill it, and a kill cannot tear it. */
#ifndef WL_STORE_WRITER_H
#define WL_STORE_WRITER_H

#include "base/file.h"
#include "store/layout.h"

/* Replaces anything at `path`. */
WL_CHECKED bool wl_store_create(const char *path, const wl_header *header,
                                const wl_instance *instance, wl_error *error);

/* Claims the disk space of the whole file, and makes what it has durable. */
WL_CHECKED bool wl_store_reserve(const char *path, wl_error *error);

/* HDF5 only says where each dataset lies. The data goes there by plain writes, which need no
 * collective call and no lock, and are the same under either flavour of HDF5. */
typedef struct {
    const char *path;
    const wl_header *header;
    int fd;
    uint64_t offsets[WL_DATA_COUNT];
    uint64_t payload_written;
    wl_hash payload_hash;
} wl_writer;

/* Opens a file that wl_store_create made, as the disk holds it. Close it even if this fails. */
WL_CHECKED bool wl_writer_open(wl_writer *writer, const char *path, const wl_header *header,
                               wl_error *error);
/* Closing {0} is allowed. Only wl_file_settle on `fd` tells whether the writes arrived. */
void wl_writer_close(wl_writer *writer);

/* Gives `placer` a row and its digest. Any thread may call it. */
WL_CHECKED bool wl_writer_row(const wl_writer *writer, wl_placer placer, size_t row,
                              const wl_limb *limbs, wl_error *error);

/* Takes the payload, from its start. wl_writer_end_payload follows, even where there is none. */
wl_sink wl_writer_payload(wl_writer *writer);
/* Stores the digest of what the sink took. */
WL_CHECKED bool wl_writer_end_payload(wl_writer *writer, wl_error *error);

/* Asks the system to start writing to the disk, so that little is left for the last sync. Any
 * thread may call it at any time. */
void wl_writer_hurry(const wl_writer *writer);

/* wl_file_settle, by name. */
WL_CHECKED bool wl_store_sync(const char *path, wl_error *error);

/* Stores the fingerprint and the completion mark, durably. */
WL_CHECKED bool wl_writer_seal(wl_writer *writer, const wl_digest *fingerprint, wl_error *error);

#endif
