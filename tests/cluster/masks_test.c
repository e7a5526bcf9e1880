/* What a listener sees of a sum and of a broadcast. The ranks take turns in one process. */
#include "cluster/transport/masks.h"
#include "support/support.h"

enum { RANKS = 4, WORDS = 5000 };

static uint64_t heard[RANKS][WORDS];
static unsigned speaker;

/* Notes what one rank sends, and answers with the sum of all that has been noted. */
static void listen_to_merge(uint64_t *words, size_t count, wl_merge how) {
    must(count == WORDS && how == WL_MERGE_SUM);
    memcpy(heard[speaker], words, sizeof heard[0]);
    memset(words, 0, sizeof heard[0]);
    for (size_t rank = 0; rank < RANKS; rank++)
        for (size_t i = 0; i < WORDS; i++)
            words[i] += heard[rank][i];
}

static void listen_to_broadcast(void *bytes, size_t size, unsigned root) {
    (void)root;
    memcpy(heard[speaker], bytes, size);
}

static const wl_transport LISTENER = {listen_to_broadcast, listen_to_merge, NULL, NULL};

static void no_partial_sum_is_in_the_clear(void **state) {
    (void)state;
    static uint64_t words[WORDS];
    for (speaker = 0; speaker < RANKS; speaker++) {
        wl_team team = {.rank = speaker, .size = RANKS, .transport = &LISTENER};
        wl_masks masks = {&team, {{1}}, 0};
        for (size_t i = 0; i < WORDS; i++)
            words[i] = i + speaker;
        wl_masks_sum(&masks, words, WORDS);
    }
    for (size_t i = 0; i < WORDS; i++) {
        assert_int_equal(words[i], RANKS * i + RANKS * (RANKS - 1) / 2);
        for (unsigned subset = 1; subset < 1U << RANKS; subset++) {
            uint64_t sum = 0;
            for (size_t rank = 0; rank < RANKS; rank++)
                sum += subset >> rank & 1 ? heard[rank][i] : 0;
            assert_true(sum > UINT32_MAX);
        }
    }
}

static void no_two_exchanges_share_a_mask(void **state) {
    (void)state;
    static uint64_t words[WORDS];
    wl_team team = {.size = RANKS, .transport = &LISTENER};
    wl_masks masks = {&team, {{1}}, 0};
    for (speaker = 0; speaker < 2; speaker++)
        wl_masks_broadcast(&masks, words, sizeof words);
    assert_int_equal(words[0], 0);
    assert_int_not_equal(heard[0][0], heard[1][0]);
    for (speaker = 0; speaker < 2; speaker++) {
        memset(words, 0, sizeof words);
        wl_masks_sum(&masks, words, WORDS);
    }
    assert_int_not_equal(heard[0][0], heard[1][0]);
}

RUN_TESTS(TEST(no_partial_sum_is_in_the_clear), TEST(no_two_exchanges_share_a_mask))
