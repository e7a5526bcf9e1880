#include "store/reader.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/output.h"
#include "clt/zero_test.h"
#include "scheme/payload.h"

static const char SIGNATURE[] = "\x89HDF\r\n\x1A\n";

/* Version 2 of HDF5's superblock, with 8-byte addresses. */
enum { SIGNATURE_BYTES = 8, SUPERBLOCK_BYTES = 48, END_ADDRESS_AT = 28 };

static bool damaged(const wl_reader *reader, wl_error *error) {
    return wl_fail(error, WITLOCK_DAMAGED, "%s: %s", reader->name, error->message);
}

static bool check_superblock(const wl_reader *reader, wl_error *error) {
    uint8_t start[SUPERBLOCK_BYTES] = {0};
    if (!wl_file_read_at(reader->fd, start, wl_min(sizeof start, reader->file_size), 0,
                         reader->name, error))
        return false;
    uint64_t end;
    memcpy(&end, start + END_ADDRESS_AT, sizeof end);
    const char *fault = NULL;
    if (memcmp(start, SIGNATURE, SIGNATURE_BYTES) != 0)
        fault =
            memmem(start, 16, "HDF", 3) || memmem(start, 16, "H\0D\0F", 5)
                ? "its start is damaged, as when a shell redirect or a transfer re-encodes it as "
                  "text; copy it again in binary mode, or write it with --out"
                : "not a witlock ciphertext";
    else if (reader->file_size >= sizeof start &&
             memcmp(start + SIGNATURE_BYTES, "\2\10\10", 3) != 0)
        fault = "it is HDF5, but not in the checksummed format of 1.8 that a ciphertext has; if "
                "h5repack rewrote one, get the original, or repack it with --low=1 --high=1";
    else if (reader->file_size < wl_max(end, sizeof start))
        fault = "it is truncated: the download or copy is incomplete";
    return !fault || wl_fail(error, WITLOCK_DAMAGED, "%s: %s", reader->name, fault);
}

/* These bounds keep all later arithmetic on the header from overflowing. */
static bool is_plausible(const wl_header *header, uint64_t file_size) {
    const wl_params *params = &header->params;
    size_t most = header->scheme == WL_SCHEME_BITS ? WL_BITS_MAX_BYTES : file_size;
    bool small = true;
    for (size_t i = 0; i < WL_HEADER_NUMBERS; i++)
        small = small && wl_header_number(header, i) <= 8 * file_size;
    return small && header->message_bytes <= most && header->wif_form <= 3 &&
           header->set_count <= WL_MAX_SETS && params->lambda >= WL_LAMBDA_MIN &&
           params->lambda <= WL_LAMBDA_MAX && params->margin_bits >= 64 &&
           params->margin_bits <= WL_MAX_MARGIN_BITS && params->slot_count > 0 &&
           params->modulus_bits > params->margin_bits && header->row_limbs <= (size_t)1 << 29 &&
           params->modulus_bits <= 64 * header->row_limbs / params->slot_count;
}

/* Free the result with wl_free. */
static void *read_dataset(const wl_reader *reader, const wl_directory *directory, size_t data,
                          wl_error *error) {
    size_t size =
        directory->extents[data].rows * directory->extents[data].columns * wl_datasets[data].width;
    void *bytes = wl_alloc(size, 1, error);
    if (bytes &&
        !wl_file_read_at(reader->fd, bytes, size, reader->offsets[data], reader->name, error)) {
        wl_free(bytes);
        return NULL;
    }
    return bytes;
}

static bool holds(const wl_reader *reader, const wl_directory *directory, size_t data, size_t skip,
                  const wl_buffer *expected, wl_error *error) {
    static const char zeros[sizeof(uint64_t)] = {0};
    char *bytes = read_dataset(reader, directory, data, error);
    bool ok = bytes &&
              ((memcmp(bytes, zeros, skip) == 0 &&
                (!expected->size || memcmp(bytes + skip, expected->data, expected->size) == 0)) ||
               wl_fail(error, WITLOCK_DAMAGED, "%s: %s does not match the puzzle", reader->name,
                       wl_datasets[data].path));
    wl_free(bytes);
    return ok;
}

static bool rebuild_rows(wl_reader *reader, const wl_directory *directory, wl_error *error) {
    const wl_cover *cover = &reader->instance.puzzle.cover;
    if (reader->header.version == 1)
        return wl_merged_copy(&reader->instance.merged, cover, error);
    if (directory->extents[WL_DATA_GROUPS].rows != cover->set_count)
        return wl_fail(error, WITLOCK_DAMAGED, "its groups do not match its puzzle");
    uint32_t *groups = read_dataset(reader, directory, WL_DATA_GROUPS, error);
    bool ok = groups && wl_merged_expand(&reader->instance.merged, cover, groups,
                                         reader->header.set_count, error);
    wl_free(groups);
    return ok;
}

/* A solver works from the puzzle, and the rows from the sets, so the two must agree. */
static bool read_instance(wl_reader *reader, const wl_directory *directory, wl_error *error) {
    size_t size = directory->extents[WL_DATA_PUZZLE].rows;
    if (size > WL_TEXT_LIMIT)
        return wl_fail(error, WITLOCK_DAMAGED, "%s: its puzzle is too large", reader->name);
    char *text = read_dataset(reader, directory, WL_DATA_PUZZLE, error);
    wl_puzzle *puzzle = &reader->instance.puzzle;
    const wl_cover *sets = &reader->instance.merged.rows;
    bool ok = text && wl_puzzle_parse(puzzle, wl_datasets[WL_DATA_PUZZLE].path, text, size,
                                      &(wl_read_options){.type = directory->kind}, error);
    wl_free(text);
    if (!ok || !rebuild_rows(reader, directory, error))
        return error->status != WITLOCK_SYSTEM && damaged(reader, error);
    if (sets->universe != directory->universe || sets->set_count != reader->header.set_count)
        return wl_fail(error, WITLOCK_DAMAGED, "%s: its sets do not match its puzzle",
                       reader->name);
    for (size_t data = 0; data < WL_DATA_COUNT; data++) {
        wl_extent expected = wl_data_extent(&reader->header, &reader->instance, data),
                  found = directory->extents[data];
        if (wl_data_present(&reader->header, data) &&
            (expected.rows != found.rows || expected.columns != found.columns))
            return wl_fail(error, WITLOCK_DAMAGED, "%s: %s has the wrong size", reader->name,
                           wl_datasets[data].path);
    }
    return holds(reader, directory, WL_DATA_PUZZLE, 0, &puzzle->clean, error) &&
           holds(reader, directory, WL_DATA_OFFSETS, sizeof(uint64_t), &sets->ends, error) &&
           holds(reader, directory, WL_DATA_ELEMENTS, 0, &sets->elements, error);
}

static bool read_metadata(wl_reader *reader, const char *path, wl_error *error) {
    struct stat status;
    if (fstat(reader->fd, &status) != 0)
        return wl_fail_errno(error, reader->name, "cannot read");
    reader->file_size = (uint64_t)status.st_size;
    wl_directory directory;
    if (!check_superblock(reader, error))
        return false;
    if (!wl_directory_read(&directory, path, reader->file_size, error))
        return damaged(reader, error);
    reader->header = directory.header;
    memcpy(reader->offsets, directory.offsets, sizeof reader->offsets);
    if (!is_plausible(&reader->header, reader->file_size))
        return wl_fail(error, WITLOCK_DAMAGED, "%s: its parameters are out of range", reader->name);
    if (!read_instance(reader, &directory, error))
        return false;
    reader->digests = read_dataset(reader, &directory, WL_DATA_DIGESTS, error);
    if (!reader->digests)
        return false;
    reader->header_digest = wl_header_digest(&reader->header, &reader->instance);
    reader->fingerprint = wl_fingerprint(&reader->header, &reader->header_digest, reader->digests);
    return true;
}

bool wl_reader_open_unfinished(wl_reader *reader, const char *path, wl_error *error) {
    *reader = (wl_reader){.name = wl_input_name(path), .fd = -1};
    if (!wl_random_start(error) || !wl_input_open(&reader->fd, path, error))
        return false;
    struct stat status;
    if (!wl_path_is_stream(path) && fstat(reader->fd, &status) == 0 && S_ISREG(status.st_mode))
        return read_metadata(reader, path, error);
    /* HDF5 seeks, so a pipe is copied first. */
    char temporary[PATH_MAX];
    wl_output copy = {.path = temporary};
    if (!wl_temporary_open(&copy.fd, temporary, NULL, error))
        return false;
    bool ok = wl_file_copy(wl_output_sink(&copy), reader->fd, reader->name, error);
    close(reader->fd);
    reader->fd = copy.fd;
    ok = ok && read_metadata(reader, temporary, error);
    unlink(temporary);
    return ok;
}

bool wl_reader_open(wl_reader *reader, const char *path, wl_error *error) {
    uint8_t complete;
    wl_digest stored;
    if (!wl_reader_open_unfinished(reader, path, error) ||
        !wl_file_read_at(reader->fd, &complete, 1, reader->offsets[WL_DATA_COMPLETE], reader->name,
                         error) ||
        !wl_file_read_at(reader->fd, &stored, sizeof stored, reader->offsets[WL_DATA_FINGERPRINT],
                         reader->name, error))
        return false;
    if (complete != 1)
        return wl_fail(error, WITLOCK_DAMAGED,
                       "%s: it is unfinished; the job that wrote it goes on with --resume",
                       reader->name);
    return wl_digest_equal(&stored, &reader->fingerprint) ||
           wl_fail(error, WITLOCK_DAMAGED,
                   "%s: its header, puzzle or digests do not match its fingerprint", reader->name);
}

void wl_reader_close(wl_reader *reader) {
    if (reader->name && reader->fd >= 0)
        close(reader->fd);
    wl_instance_clear(&reader->instance);
    wl_free(reader->digests);
    *reader = (wl_reader){0};
}

bool wl_is_ciphertext(const char *path) {
    struct stat status;
    if (wl_path_is_stream(path) || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    char start[4] = {0};
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    bool found =
        fd >= 0 && read(fd, start, sizeof start) > 0 && memcmp(start, SIGNATURE, sizeof start) == 0;
    if (fd >= 0)
        close(fd);
    return found;
}

static bool check_entry(const wl_reader *reader, size_t entry, bool sound, wl_error *error) {
    return sound || wl_fail(error, WITLOCK_DAMAGED, "%s: %s is damaged", reader->name,
                            wl_name_entry(&reader->header, entry).text);
}

bool wl_reader_row(const wl_reader *reader, wl_limb *limbs, size_t row, wl_error *error) {
    size_t index, size = reader->header.row_limbs * sizeof *limbs;
    wl_part part = wl_part_of(&reader->header, &index, row);
    if (!wl_file_read_at(reader->fd, limbs, size, reader->offsets[part] + index * size,
                         reader->name, error))
        return false;
    wl_digest digest = wl_row_digest(&reader->header, row, limbs);
    return check_entry(reader, row, wl_digest_equal(&digest, &reader->digests[row]), error);
}

bool wl_reader_encoding(const wl_reader *reader, wl_limb *limbs, size_t row, mpz_srcptr x0,
                        wl_error *error) {
    mpz_t view;
    return wl_reader_row(reader, limbs, row, error) &&
           check_entry(reader, row, mpz_cmp(wl_view(view, limbs, reader->header.row_limbs), x0) < 0,
                       error);
}

static bool read_payload(const void *context, void *bytes, size_t size, uint64_t offset,
                         wl_error *error) {
    const wl_reader *reader = context;
    return wl_file_read_at(reader->fd, bytes, size, reader->offsets[WL_DATA_PAYLOAD] + offset,
                           reader->name, error);
}

wl_source wl_reader_payload(const wl_reader *reader) {
    return (wl_source){read_payload, reader};
}

bool wl_reader_check_payload(const wl_reader *reader, wl_error *error) {
    size_t entry = wl_row_count(&reader->header);
    uint64_t total = wl_data_extent(&reader->header, &reader->instance, WL_DATA_PAYLOAD).rows;
    uint8_t piece[WL_CHUNK_BYTES];
    wl_hash hash;
    wl_entry_hash_init(&hash, entry);
    for (uint64_t at = 0; at < total; at += sizeof piece) {
        size_t size = wl_min(sizeof piece, total - at);
        if (!read_payload(reader, piece, size, at, error))
            return false;
        wl_hash_bytes(&hash, piece, size);
    }
    wl_digest digest;
    wl_hash_final(&hash, digest.bytes);
    return check_entry(reader, entry, wl_digest_equal(&digest, &reader->digests[entry]), error);
}
