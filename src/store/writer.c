#include "store/writer.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "store/directory.h"

bool wl_writer_open(wl_writer *writer, const char *path, const wl_header *header, wl_error *error) {
    *writer = (wl_writer){.path = path, .header = header, .fd = open(path, O_WRONLY | O_CLOEXEC)};
    wl_entry_hash_init(&writer->payload_hash, wl_row_count(header));
    struct stat status;
    wl_directory directory;
    if (writer->fd < 0 || fstat(writer->fd, &status) != 0)
        return wl_fail_errno(error, path, "cannot open");
    /* A failure here is an earlier run's, and what that lost will be found missing. */
    wl_ignore(wl_file_settle(writer->fd, path, NULL));
    if (!wl_directory_read(&directory, path, (uint64_t)status.st_size, error))
        return wl_fail(error, WITLOCK_SYSTEM, "%s: %s", path, error->message);
    memcpy(writer->offsets, directory.offsets, sizeof writer->offsets);
    return true;
}

void wl_writer_close(wl_writer *writer) {
    if (writer->path && writer->fd >= 0)
        close(writer->fd);
    writer->path = NULL;
}

static bool put(const wl_writer *writer, const void *bytes, size_t size, uint64_t offset,
                wl_error *error) {
    return wl_file_write_at(writer->fd, bytes, size, offset, writer->path, error);
}

static uint64_t digest_offset(const wl_writer *writer, size_t entry) {
    return writer->offsets[WL_DATA_DIGESTS] + entry * sizeof(wl_digest);
}

bool wl_writer_row(const wl_writer *writer, wl_placer placer, size_t row, const wl_limb *limbs,
                   wl_error *error) {
    size_t index, size = writer->header->row_limbs * sizeof *limbs;
    wl_part part = wl_part_of(writer->header, &index, row);
    wl_digest digest = wl_row_digest(writer->header, row, limbs);
    return placer.write(placer.context, limbs, size, writer->offsets[part] + index * size, error) &&
           placer.write(placer.context, &digest, sizeof digest, digest_offset(writer, row), error);
}

static bool put_payload(void *context, const void *bytes, size_t size, wl_error *error) {
    wl_writer *writer = context;
    uint64_t offset = writer->offsets[WL_DATA_PAYLOAD] + writer->payload_written;
    wl_hash_bytes(&writer->payload_hash, bytes, size);
    writer->payload_written += size;
    return put(writer, bytes, size, offset, error);
}

wl_sink wl_writer_payload(wl_writer *writer) {
    return (wl_sink){put_payload, writer};
}

bool wl_writer_end_payload(wl_writer *writer, wl_error *error) {
    wl_digest digest;
    wl_hash_final(&writer->payload_hash, digest.bytes);
    return put(writer, &digest, sizeof digest, digest_offset(writer, wl_row_count(writer->header)),
               error);
}

void wl_writer_hurry(const wl_writer *writer) {
    sync_file_range(writer->fd, 0, 0, SYNC_FILE_RANGE_WRITE);
}

bool wl_writer_seal(wl_writer *writer, const wl_digest *fingerprint, wl_error *error) {
    return put(writer, fingerprint, sizeof *fingerprint, writer->offsets[WL_DATA_FINGERPRINT],
               error) &&
           put(writer, &(uint8_t){1}, 1, writer->offsets[WL_DATA_COMPLETE], error) &&
           wl_file_settle(writer->fd, writer->path, error);
}
