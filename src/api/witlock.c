/* The half of <witlock/witlock.h> that opens. */
#include <witlock/witlock.h>

#include <string.h>

#include "store/decrypt.h"

const char *witlock_version(void) {
    return WITLOCK_VERSION;
}

struct witlock_ciphertext {
    wl_reader reader;
    char path[];
};

witlock_status witlock_open(witlock_ciphertext **ciphertext, const char *path,
                            witlock_error *error) {
    wl_error cause;
    size_t size = strlen(path) + 1;
    witlock_ciphertext *opened = wl_alloc(1, sizeof *opened + size, &cause);
    bool ok = opened && wl_reader_open(&opened->reader, memcpy(opened->path, path, size), &cause);
    if (!ok)
        witlock_close(opened);
    *ciphertext = ok ? opened : NULL;
    return wl_status_of(ok, &cause, error);
}

void witlock_close(witlock_ciphertext *ciphertext) {
    if (ciphertext)
        wl_reader_close(&ciphertext->reader);
    wl_free(ciphertext);
}

size_t witlock_message_size(const witlock_ciphertext *ciphertext) {
    return ciphertext->reader.header.message_bytes;
}

const char *witlock_puzzle(const witlock_ciphertext *ciphertext) {
    return ciphertext->reader.instance.puzzle.clean.data;
}

typedef struct {
    char *bytes;
    size_t size;
} filling;

static bool fill(void *context, const void *bytes, size_t size, wl_error *error) {
    (void)error;
    filling *out = context;
    if (size)
        memcpy(out->bytes + out->size, bytes, size);
    out->size += size;
    return true;
}

witlock_status witlock_decrypt(const witlock_ciphertext *ciphertext, void *message, size_t capacity,
                               const void *witness, size_t witness_size, witlock_error *error) {
    const wl_reader *reader = &ciphertext->reader;
    wl_error cause;
    wl_text text = {0};
    wl_choice choice = {0};
    filling out = {message, 0};
    bool ok = (capacity >= reader->header.message_bytes ||
               wl_fail(&cause, WITLOCK_BAD_INPUT, "the message needs %zu bytes",
                       reader->header.message_bytes)) &&
              wl_text_decode(&text, "the witness", witness, witness_size, &cause) &&
              wl_puzzle_read_witness(&reader->instance.puzzle, &choice, &text,
                                     &(wl_read_options){0}, &cause) &&
              wl_decrypt((wl_sink){fill, &out}, reader, &choice, &(wl_decrypt_limits){0}, &cause);
    if (!ok && out.size)
        wl_wipe(message, out.size);
    wl_buffer_clear(&choice);
    wl_text_clear(&text);
    return wl_status_of(ok, &cause, error);
}
