/* The ciphertext reader, then verification and decryption. The fingerprint is not compared, since
 * whoever forges a file can compute it. */
#include <stdlib.h>
#include <unistd.h>

#include "store/decrypt.h"
#include "store/verify.h"

static void use(const wl_reader *reader) {
    wl_error error;
    wl_solutions found = {0};
    wl_buffer message = {0};
    const wl_instance *instance = &reader->instance;
    /* Any grouping that the reader takes must be sound. */
    if (!wl_merged_check(&instance->merged, &instance->puzzle.cover, instance->merged.bound,
                         &error))
        abort();
    uint8_t *damaged = wl_alloc(wl_row_count(&reader->header) + 1, 1, &error);
    if (damaged && wl_verify(damaged, reader, 1, (wl_monitor){0}, &error) &&
        wl_puzzle_solve(&found, &reader->instance.puzzle, false, 0.01, &error) && found.count &&
        wl_decrypt(wl_sink_of_buffer(&message), reader, &found.first,
                   &(wl_decrypt_limits){.threads = 1}, &error) &&
        message.size != reader->header.message_bytes)
        abort();
    wl_free(damaged);
    wl_buffer_clear(&message);
    wl_buffer_clear(&found.first);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    char path[] = "fuzzed-XXXXXX";
    int fd = mkstemp(path);
    wl_error error;
    wl_reader reader;
    wl_store_prepare_process();
    if (fd < 0 || !wl_file_write(fd, bytes, size, path, &error))
        abort();
    close(fd);
    if (wl_reader_open_unfinished(&reader, path, &error))
        use(&reader);
    wl_reader_close(&reader);
    unlink(path);
    return 0;
}
