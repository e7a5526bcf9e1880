/* find_secrets LOCK SEED MESSAGE CAPTURE: works out the secrets of a lock under bits from its seed,
 * and prints each kind that the capture holds. */
#include <stdio.h>

#include "scheme/message.h"
#include "scheme/numerators.h"
#include "store/reader.h"
#include "support/support.h"

enum { NEEDLE_BYTES = 24 };

static wl_buffer contents_of(const char *path) {
    wl_buffer contents = {0};
    must(wl_input_read(&contents, path, SIZE_MAX, &cause));
    return contents;
}

static void search(const wl_buffer *capture, const char *kind, const void *secrets, size_t count,
                   size_t stride) {
    for (size_t i = 0; i < count; i++)
        if (memmem(capture->data, capture->size, (const char *)secrets + i * stride,
                   NEEDLE_BYTES)) {
            puts(kind);
            return;
        }
}

int main(int argc, char **argv) {
    must(argc == 5 && wl_random_start(&cause));
    wl_buffer seed = contents_of(argv[2]), text = contents_of(argv[3]),
              capture = contents_of(argv[4]);
    wl_message message = {.name = "message", .size = text.size, .bytes = (uint8_t *)text.data};
    wl_reader reader;
    wl_digest digest;
    wl_seed job_key;
    wl_lock lock;
    must(wl_reader_open(&reader, argv[1], &cause));
    must(wl_message_digest(&digest, &message, (wl_seed *)seed.data, &cause));
    wl_job_key(&job_key, (wl_seed *)seed.data, &reader.header, &reader.header_digest, &digest);
    must(wl_lock_init(&lock, WL_KERNEL_GMP, &reader.header, &reader.instance, message.bytes,
                      &job_key, &cause));
    wl_key *key = &lock.key;
    size_t slots = key->params.slot_count;
    must(wl_key_generate(key, 1, &cause));
    wl_lock_derive_targets(&lock, 0, slots);

    wl_definer definer;
    wl_encoder encoder;
    wl_limb *stand_in = wl_alloc(wl_values_limbs(key), sizeof *stand_in, &cause);
    must(stand_in && wl_definer_init(&definer, &lock, &cause) &&
         wl_encoder_init(&encoder, key, 0, &cause));
    wl_recipe recipe = wl_stand_in_recipe(&definer);
    must(wl_encode_slots(&encoder, stand_in, &recipe, 0, slots));

    search(&capture, "job-key", &job_key, 1, 0);
    search(&capture, "message", text.data, 1, 0);
    search(&capture, "prime", key->primes, key->prime_total,
           key->shape.prime_limbs * sizeof(wl_limb));
    search(&capture, "stand-in", stand_in, slots, key->shape.value_limbs * sizeof(wl_limb));
    return 0;
}
