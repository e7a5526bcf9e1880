/* What is freed is wiped first. This program's own sodium_memzero takes the place of the library's.
 */
#include <sodium.h>

#include "support/support.h"

static uintptr_t watched;
static size_t wiped;

void sodium_memzero(void *const pnt, const size_t len) {
    if ((uintptr_t)pnt == watched)
        wiped = len;
    if (len)
        explicit_bzero(pnt, len);
}

static void watch(const void *block) {
    watched = (uintptr_t)block;
    wiped = 0;
}

static void a_block_is_wiped_whole(void **state) {
    (void)state;
    void *block = wl_alloc(100, 3, &cause);
    watch(block);
    wl_free(block);
    assert_int_equal(wiped, 300);
}

static void a_buffer_that_grows_leaves_no_copy(void **state) {
    (void)state;
    static const char more[1000];
    wl_buffer buffer = {0};
    wl_buffer_append(&buffer, "secret", 6);
    watch(buffer.data);
    wl_buffer_append(&buffer, more, sizeof more);
    assert_true(wiped >= 6);
    wl_buffer_clear(&buffer);
}

RUN_TESTS(TEST(a_block_is_wiped_whole), TEST(a_buffer_that_grows_leaves_no_copy))
