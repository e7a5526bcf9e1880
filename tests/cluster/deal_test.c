/* The dealing protocol and the shared file, against a transport that plays the other side. */
#include <fcntl.h>
#include <unistd.h>

#include "base/file.h"
#include "cluster/transport/deal.h"
#include "cluster/transport/shared_file.h"
#include "support/support.h"

enum { WANT, FAILED, LEAVING, TASKS = 40, MOST_MESSAGES = 200 };
static const uint64_t NO_TASK = UINT64_MAX;

typedef struct {
    size_t count, taken, sizes[MOST_MESSAGES];
    uint64_t words[MOST_MESSAGES][WL_MESSAGE_BYTES / 8];
} queue;

static struct {
    queue in, out;
    size_t dealt, to_deal; /* as rank 0, it answers each WANT */
    bool deals;
    atomic_int runs[TASKS];
    size_t failing_task;
    atomic_bool holds_tasks; /* until the next message is sent */
} peer;

static void push(queue *q, const void *bytes, size_t size) {
    must(q->count < MOST_MESSAGES);
    memcpy(q->words[q->count], bytes, size);
    q->sizes[q->count++] = size;
}

static void push_word(queue *q, uint64_t word) {
    push(q, &word, sizeof word);
}

static void mock_send(unsigned to, const void *bytes, size_t size) {
    (void)to;
    push(&peer.out, bytes, size);
    peer.holds_tasks = false;
    if (peer.deals && size == 8 && *(const uint64_t *)bytes == WANT)
        push_word(&peer.in, peer.dealt < peer.to_deal ? peer.dealt++ : NO_TASK);
}

static size_t mock_receive(unsigned *from, void *bytes, size_t capacity) {
    if (peer.in.taken == peer.in.count)
        return 0;
    size_t at = peer.in.taken++;
    must(peer.in.sizes[at] <= capacity);
    *from = !peer.deals;
    memcpy(bytes, peer.in.words[at], peer.in.sizes[at]);
    return peer.in.sizes[at];
}

/* The other side never fails, and adds nothing. */
static void mock_broadcast(void *bytes, size_t size, unsigned root) {
    (void)bytes, (void)size, (void)root;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the transport fixes the signature. */
static void mock_merge(uint64_t *words, size_t count, wl_merge how) {
    (void)words, (void)count, (void)how;
}

static const wl_transport MOCK = {mock_broadcast, mock_merge, mock_send, mock_receive};
static wl_team team;
static wl_crew crew;

static void start_as(unsigned rank) {
    memset(&peer, 0, sizeof peer);
    peer.deals = rank > 0;
    peer.to_deal = peer.failing_task = TASKS;
    team = (wl_team){.rank = rank, .size = 2, .transport = &MOCK};
    crew = (wl_crew){
        .team = &team, .masks = {&team, {{7}}}, .threads = 3, .mutex = PTHREAD_MUTEX_INITIALIZER};
}

static bool run_task(void *context, unsigned thread, size_t index, wl_error *error) {
    (void)context, (void)thread;
    while (peer.holds_tasks)
        usleep(100);
    peer.runs[index]++;
    return index != peer.failing_task || wl_fail(error, WITLOCK_SYSTEM, "planted");
}

static size_t sent(uint64_t word) {
    size_t count = 0;
    for (size_t i = 0; i < peer.out.count; i++)
        count += peer.out.words[i][0] == word;
    return count;
}

static void the_dealer_gives_each_task_once(void **state) {
    (void)state;
    start_as(0);
    for (size_t i = 0; i < 25; i++)
        push_word(&peer.in, WANT);
    push_word(&peer.in, LEAVING);
    must(wl_deal(&crew, TASKS, run_task, NULL, &cause));
    assert_int_equal(peer.out.count, 25);
    for (size_t task = 0; task < TASKS; task++)
        assert_int_equal(peer.runs[task] + sent(task), 1);
}

static void the_dealer_gives_nothing_after_a_failure(void **state) {
    (void)state;
    start_as(0);
    peer.holds_tasks = true;
    push_word(&peer.in, FAILED);
    push_word(&peer.in, WANT);
    push_word(&peer.in, LEAVING);
    must(wl_deal(&crew, TASKS, run_task, NULL, &cause));
    assert_int_equal(sent(NO_TASK), 1);
}

static void a_worker_takes_every_answer_before_it_leaves(void **state) {
    (void)state;
    for (size_t failing = 0; failing <= TASKS; failing += 10) {
        start_as(1);
        peer.failing_task = failing;
        assert_int_equal(wl_deal(&crew, TASKS, run_task, NULL, &cause), failing == TASKS);
        assert_int_equal(peer.in.taken, sent(WANT));
        assert_int_equal(sent(FAILED), failing < TASKS);
        assert_int_equal(peer.out.words[peer.out.count - 1][0], LEAVING);
        for (size_t task = 0; task < wl_min(failing + 1, TASKS); task++)
            assert_int_equal(peer.runs[task], 1);
    }
    start_as(1);
    peer.failing_task = 0;
    assert_false(wl_deal(&crew, TASKS, run_task, NULL, &cause));
    assert_cause(WITLOCK_SYSTEM, "rank 1: planted");
}

static void a_worker_writes_whole_pages_and_posts_the_rest_masked(void **state) {
    (void)state;
    enum { PAGE = 4096, ROOM = 6 * PAGE };
    static uint8_t bytes[ROOM], found[ROOM];
    memset(bytes, 0xAB, ROOM);
    for (int round = 0; round < 50; round++) {
        size_t offset = round ? below(ROOM / 2) : PAGE, size = round ? below(ROOM / 2) : PAGE;
        int fd = open(scratch("shared"), O_RDWR | O_CREAT | O_TRUNC, 0600);
        must(ftruncate(fd, ROOM) == 0);
        start_as(1);
        wl_shared_file_use(&crew, fd, "shared");
        crew.page_bytes = PAGE;
        must(wl_shared_file_write(&crew, bytes, size, offset, &cause));
        must(wl_file_read_at(fd, found, ROOM, 0, "shared", &cause));
        for (size_t at = 0; at < ROOM; at++) {
            size_t page = at / PAGE * PAGE;
            assert_int_equal(found[at] != 0, page >= offset && page + PAGE <= offset + size);
        }
        for (size_t i = 0; i < peer.out.count; i++) {
            assert_null(memmem(peer.out.words[i], peer.out.sizes[i], bytes, 8));
            must(wl_shared_file_deliver(&crew, 1, peer.out.words[i], peer.out.sizes[i], &cause));
        }
        must(wl_file_read_at(fd, found, ROOM, 0, "shared", &cause));
        for (size_t at = 0; at < ROOM; at++)
            assert_int_equal(found[at], at >= offset && at < offset + size ? 0xAB : 0);
        close(fd);
    }
}

RUN_TESTS(TEST(the_dealer_gives_each_task_once), TEST(the_dealer_gives_nothing_after_a_failure),
          TEST(a_worker_takes_every_answer_before_it_leaves),
          TEST(a_worker_writes_whole_pages_and_posts_the_rest_masked))
