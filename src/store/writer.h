/* Writing a ciphertext. One process creates it whole, with every dataset allocated, and from then
 * on only raw data changes. So any number of processes can fill it, and a kill cannot tear it. */
#ifndef WL_STORE_WRITER_H
#define WL_STORE_WRITER_H

#include "base/file.h"
#include "store/layout.h"

/* Replaces anything at `path`. */
bool wl_store_create(const char *path, const wl_header *header, const wl_instance *instance,
                     wl_error *error);

/* Claims the disk space of the whole file, and makes what it has durable. */
bool wl_store_reserve(const char *path, wl_error *error);

/* Adjusts an HDF5 file access list, as for MPI-IO. */
typedef bool wl_access_hook(int64_t access);

/* One thread at a time may use it. */
typedef struct {
    const char *path;
    const wl_header *header;
    int fd;
    int64_t file, datasets[WL_DATA_COUNT];
    uint64_t payload_written;
    wl_hash payload_hash;
} wl_writer;

/* With MPI-IO, opening and closing are collective. Close it even if opening fails. */
bool wl_writer_open(wl_writer *writer, const char *path, const wl_header *header,
                    wl_access_hook *hook, wl_error *error);
bool wl_writer_close(wl_writer *writer, wl_error *error);

/* The digest goes after the row, so a row with the right digest is whole. */
bool wl_writer_row(wl_writer *writer, size_t row, const wl_limb *limbs, const wl_digest *digest,
                   wl_error *error);

/* Takes the payload, from its start. wl_writer_end_payload follows, even where there is none. */
wl_sink wl_writer_payload(wl_writer *writer);
bool wl_writer_end_payload(wl_writer *writer, wl_error *error);

/* Asks the system to start writing to the disk, so that little is left for the last sync. Any
 * thread may call it at any time. */
void wl_writer_hurry(const wl_writer *writer);

/* Waits until all that this machine wrote to `path` is on the disk. */
bool wl_store_sync(const char *path, wl_error *error);

/* Stores the fingerprint and the completion mark, durably. */
bool wl_store_seal(const char *path, const wl_header *header, const wl_digest *fingerprint,
                   wl_error *error);

#endif
