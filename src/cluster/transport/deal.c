/* The protocol, between rank 0's serving thread and each other rank:
 *
 *     rank 0                      rank r
 *        |<-------- WANT -----------|   once for each task, and sometimes one ahead
 *        |---- a task, or NO_TASK ->|   answers come in the order of the requests
 *        |<------- a parcel --------|   bytes for rank 0 to write: see shared_file.h
 *        |<------- FAILED ----------|   if a task failed; every later answer is NO_TASK
 *        |<------- LEAVING ---------|   when its threads are done, and it has had every answer
 *
 * A parcel is longer than one word, and all other messages are one word. */
#include "cluster/transport/deal.h"

#include <omp.h>

#include "base/system.h"
#include "cluster/transport/shared_file.h"

enum { WANT, FAILED, LEAVING };
static const uint64_t NO_TASK = UINT64_MAX;

typedef struct {
    wl_crew *crew;
    size_t count;
    size_t next;      /* on rank 0 */
    size_t unclaimed; /* elsewhere: requests sent ahead */
    bool failed, cancelled;
    wl_error error;
} dealer;

static void send_word(const wl_crew *crew, unsigned to, uint64_t word) {
    crew->team->transport->send(to, &word, sizeof word);
}

/* With the mutex. */
static void note_failure(dealer *d, const wl_error *cause) {
    if (!d->failed) {
        d->error = *cause;
        if (d->crew->team->rank > 0)
            send_word(d->crew, 0, FAILED);
    }
    d->failed = d->cancelled = true;
}

static size_t worker_count(const wl_crew *crew) {
    return (size_t)crew->team->size * crew->threads;
}

/* On rank 0, with the mutex. */
static uint64_t next_task(dealer *d) {
    if (d->cancelled || d->next == d->count)
        return NO_TASK;
    if (d->next > worker_count(d->crew))
        wl_crew_report_locked(d->crew,
                              (double)(d->next - worker_count(d->crew)) / (double)d->count);
    return d->next++;
}

/* On rank 0, with the mutex. Returns whether the sender has left. */
static bool answer(dealer *d, unsigned from, uint64_t *message, size_t size) {
    wl_error cause;
    if (size > sizeof *message) {
        if (!wl_shared_file_deliver(d->crew, from, message, size, &cause))
            note_failure(d, &cause);
        return false;
    }
    if (*message == WANT)
        send_word(d->crew, from, next_task(d));
    d->cancelled = d->cancelled || *message == FAILED;
    return *message == LEAVING;
}

static void *serve(void *context) {
    dealer *d = context;
    const wl_team *team = d->crew->team;
    uint64_t message[WL_MESSAGE_BYTES / sizeof(uint64_t)];
    for (unsigned present = team->size - 1; present > 0;) {
        unsigned from;
        size_t size;
        pthread_mutex_lock(&d->crew->mutex);
        while (present > 0 && (size = team->transport->receive(&from, message, sizeof message)))
            present -= answer(d, from, message, size);
        pthread_mutex_unlock(&d->crew->mutex);
        if (present > 0)
            wl_sleep(1e-3);
    }
    wl_wipe(message, sizeof message);
    return NULL;
}

/* Away from rank 0, with the mutex, which it gives up while it waits. */
static uint64_t await_answer(dealer *d) {
    unsigned from;
    uint64_t task;
    while (!d->crew->team->transport->receive(&from, &task, sizeof task)) {
        pthread_mutex_unlock(&d->crew->mutex);
        wl_sleep(2e-4);
        pthread_mutex_lock(&d->crew->mutex);
    }
    return task;
}

static uint64_t request_task(dealer *d) {
    if (d->unclaimed)
        d->unclaimed--;
    else
        send_word(d->crew, 0, WANT);
    uint64_t task = await_answer(d);
    /* Asking ahead hides the wait. Near the end it would keep a task from an idle rank. */
    if (task != NO_TASK && !d->unclaimed && task + 2 * worker_count(d->crew) < d->count) {
        send_word(d->crew, 0, WANT);
        d->unclaimed++;
    }
    return task;
}

static uint64_t take(dealer *d) {
    pthread_mutex_lock(&d->crew->mutex);
    uint64_t task = d->failed ? NO_TASK : d->crew->team->rank == 0 ? next_task(d) : request_task(d);
    pthread_mutex_unlock(&d->crew->mutex);
    return task;
}

static void give_up(dealer *d, const wl_error *cause) {
    pthread_mutex_lock(&d->crew->mutex);
    note_failure(d, cause);
    pthread_mutex_unlock(&d->crew->mutex);
}

bool wl_deal(wl_crew *crew, size_t count, wl_task *task, void *context, wl_error *error) {
    const wl_team *team = crew->team;
    dealer d = {.crew = crew, .count = count};
    pthread_t server;
    bool serves = team->rank == 0 && team->size > 1;
    bool started = serves && pthread_create(&server, NULL, serve, &d) == 0;
    if (serves && !started)
        give_up(&d, &(wl_error){WITLOCK_SYSTEM, "cannot start a thread"});
#pragma omp parallel num_threads(crew->threads)
    for (uint64_t index = take(&d); index != NO_TASK; index = take(&d)) {
        wl_error cause;
        if (!wl_crew_go_on(crew, &cause) ||
            !task(context, (unsigned)omp_get_thread_num(), index, &cause))
            give_up(&d, &cause);
    }
    if (started) {
        pthread_join(server, NULL);
    } else if (serves) {
        serve(&d);
    } else if (team->rank > 0) {
        /* Answers come in order, so after NO_TASK or a failure these hold no work that counts. */
        pthread_mutex_lock(&crew->mutex);
        for (; d.unclaimed > 0; d.unclaimed--)
            await_answer(&d);
        send_word(crew, 0, LEAVING);
        pthread_mutex_unlock(&crew->mutex);
    }
    if (d.failed)
        *error = d.error;
    return wl_team_agree(team, !d.failed, error);
}
