/* <witlock/witlock.h>, through the shared library. */
#include <witlock/witlock.h>

#include <unistd.h>

#include "support/support.h"

static const char PUZZLE[] = "3\n3\n0 1\n2\n1 2\n", SECRET[] = "attack at dawn";

static witlock_status lock(const char *path, const char *puzzle, unsigned flags) {
    return witlock_lock(path, puzzle, strlen(puzzle), SECRET, sizeof SECRET, 20, flags, &cause);
}

static void both_schemes_round_trip(void **state) {
    for (unsigned kem = 0; kem <= WITLOCK_LOCK_KEM; kem++) {
        witlock_ciphertext *ciphertext;
        char opened[sizeof SECRET];
        must(!lock(scratch("both.h5"), PUZZLE, kem | WITLOCK_LOCK_FORCE));
        must(!witlock_open(&ciphertext, scratch("both.h5"), &cause));
        assert_string_equal(witlock_puzzle(ciphertext), PUZZLE);
        assert_int_equal(witlock_message_size(ciphertext), sizeof SECRET);
        assert_int_equal(witlock_decrypt(ciphertext, opened, sizeof opened, "0 2", 3, NULL),
                         WITLOCK_UNSOLVED);
        assert_int_equal(witlock_decrypt(ciphertext, opened, sizeof opened - 1, "0 1", 3, NULL),
                         WITLOCK_BAD_INPUT);
        must(!witlock_decrypt(ciphertext, opened, sizeof opened, "0 1", 3, &cause));
        assert_string_equal(opened, SECRET);
        witlock_close(ciphertext);
    }
}

static void an_empty_message_may_be_null(void **state) {
    for (unsigned kem = 0; kem <= WITLOCK_LOCK_KEM; kem++) {
        witlock_ciphertext *ciphertext;
        must(!witlock_lock(scratch("empty.h5"), PUZZLE, strlen(PUZZLE), NULL, 0, 16,
                           kem | WITLOCK_LOCK_FORCE, &cause));
        must(!witlock_open(&ciphertext, scratch("empty.h5"), &cause));
        assert_int_equal(witlock_decrypt(ciphertext, NULL, 0, "1 0", 3, &cause), WITLOCK_OK);
        witlock_close(ciphertext);
    }
}

static void failures_have_the_statuses_of_the_command_line(void **state) {
    const char *path = scratch("failing.h5"), *unsolvable = "3\n2\n0 1\n1 2\n";
    witlock_ciphertext *ciphertext;
    assert_int_equal(lock(path, "nonsense", 0), WITLOCK_BAD_INPUT);
    assert_int_equal(lock(path, PUZZLE, 1U << 20), WITLOCK_BAD_INPUT);
    assert_int_equal(lock(path, unsolvable, 0), WITLOCK_UNSOLVED);
    assert_int_equal(witlock_open(&ciphertext, path, &cause), WITLOCK_BAD_INPUT);
    assert_int_equal(lock(path, unsolvable, WITLOCK_LOCK_ALLOW_UNSOLVABLE), WITLOCK_OK);
    assert_int_equal(lock(path, PUZZLE, 0), WITLOCK_BAD_INPUT);
    must(truncate(path, 1000) == 0);
    assert_int_equal(witlock_open(&ciphertext, path, &cause), WITLOCK_DAMAGED);
    assert_null(ciphertext);
}

static void options_set_a_security_level(void **state) {
    const char *path = scratch("options.h5");
    witlock_options *options;
    witlock_ciphertext *ciphertext;
    char opened[sizeof SECRET];
    must(!witlock_options_new(&options, &cause));
    assert_int_equal(
        witlock_lock_with(options, path, PUZZLE, strlen(PUZZLE), SECRET, sizeof SECRET, NULL),
        WITLOCK_BAD_INPUT);
    assert_int_equal(witlock_options_set(options, (witlock_option)99, 1, NULL), WITLOCK_BAD_INPUT);
    must(!witlock_options_set(options, WITLOCK_OPTION_SECURITY, 32, &cause));
    assert_int_equal(witlock_options_set(options, WITLOCK_OPTION_SECURITY, 15, NULL),
                     WITLOCK_BAD_INPUT);
    must(!witlock_options_set(options, WITLOCK_OPTION_FLAGS, WITLOCK_LOCK_FORCE, &cause));
    must(!witlock_lock_with(options, path, PUZZLE, strlen(PUZZLE), SECRET, sizeof SECRET, &cause));
    must(!witlock_open(&ciphertext, path, &cause));
    must(!witlock_decrypt(ciphertext, opened, sizeof opened, "0 1", 3, &cause));
    assert_string_equal(opened, SECRET);
    must(!witlock_options_set(options, WITLOCK_OPTION_LAMBDA, 20, &cause));
    assert_int_equal(
        witlock_lock_with(options, path, PUZZLE, strlen(PUZZLE), SECRET, sizeof SECRET, &cause),
        WITLOCK_BAD_INPUT);
    assert_cause(WITLOCK_BAD_INPUT, "excludes");
    witlock_close(ciphertext);
    witlock_options_free(options);
}

RUN_TESTS(TEST(options_set_a_security_level), TEST(both_schemes_round_trip),
          TEST(an_empty_message_may_be_null), TEST(failures_have_the_statuses_of_the_command_line))
