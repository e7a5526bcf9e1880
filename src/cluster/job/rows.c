/* The rows, dealt out and written by whichever rank makes them, and then the payload. */
#include "arith/lanes.h"
#include "cluster/job/stages.h"
#include "scheme/maker.h"
#include "scheme/payload.h"
#include "scheme/target.h"

/* Writeback is started after about this many bytes. */
enum { HURRY_BYTES = 16 << 20 };
enum { SHORTEST_RUN = 4 };

typedef struct {
    wl_row_maker maker;
    wl_limb *values; /* for each row of a run */
} worker;

typedef struct {
    wl_job *job;
    wl_reader earlier; /* the file as a resumed job found it */
    worker *workers;
    wl_choice starts; /* the first row of each run, and then the end */
    atomic_size_t reused, unhurried;
} writing;

/* Memory is taken only by threads that get a row. */
static bool worker_start(worker *w, const wl_job *job, wl_error *error) {
    if (w->values)
        return true;
    w->values = wl_alloc(job->outcome->budget.run * wl_values_limbs(&job->lock.key),
                         sizeof(wl_limb), error);
    return w->values && wl_row_maker_init(&w->maker, &job->lock, error);
}

static void worker_clear(worker *w) {
    wl_row_maker_clear(&w->maker);
    wl_free(w->values);
    w->values = NULL;
}

static void note_written(writing *run, size_t size) {
    if (atomic_fetch_add(&run->unhurried, size) + size >= HURRY_BYTES) {
        run->unhurried = 0;
        wl_writer_hurry(&run->job->writer);
    }
}

/* Runs get shorter toward the end, so that all threads finish together. Each takes a little less
 * than an equal share of what is left. A run fills whole vectors if it can, and a very short one
 * spends most of its time on what longer ones share. */
static size_t run_length(size_t left, size_t rows, size_t workers) {
    size_t length = wl_ceil_div(left, workers + workers / 4);
    size_t shortest = wl_min(SHORTEST_RUN, wl_ceil_div(rows, 8 * workers));
    return length > WL_MAX_LANES ? length - length % WL_MAX_LANES : wl_max(length, shortest);
}

/* Collective. */
static bool cut_in_runs(writing *run, wl_error *error) {
    const wl_crew *crew = &run->job->crew;
    uint64_t longest = run->job->outcome->budget.run, workers = crew->threads;
    wl_team_merge(crew->team, &longest, 1, WL_MERGE_MIN);
    wl_team_merge(crew->team, &workers, 1, WL_MERGE_SUM);
    size_t rows = wl_row_count(&run->job->lock.header);
    for (size_t row = 0; row < rows; row += wl_min(longest, run_length(rows - row, rows, workers)))
        wl_choice_add(&run->starts, row);
    wl_choice_add(&run->starts, rows);
    return wl_team_agree(crew->team, wl_buffer_check(&run->starts, error), error);
}

/* `room` is scratch space for the row. */
static bool is_there(writing *run, wl_limb *room, size_t row) {
    return run->job->briefing.resumed &&
           !sodium_is_zero(run->earlier.digests[row].bytes, WL_DIGEST_BYTES) &&
           wl_reader_row(&run->earlier, room, row, &(wl_error){0});
}

static bool write_row(writing *run, size_t row, const wl_limb *limbs, wl_error *error) {
    wl_job *job = run->job;
    bool ok = wl_writer_row(&job->writer, (wl_placer){wl_job_place, job}, row, limbs, error);
    note_written(run, job->lock.header.row_limbs * sizeof(wl_limb));
    return ok;
}

static bool refuse_numerator(wl_error *error) {
    return wl_fail(error, WITLOCK_SYSTEM, "a numerator does not fit its slot");
}

static bool write_run(void *context, unsigned thread, size_t index, wl_error *error) {
    writing *run = context;
    worker *w = &run->workers[thread];
    if (!worker_start(w, run->job, error))
        return false;
    size_t rows[WL_LONGEST_RUN], count = 0, end = wl_choice_at(&run->starts, index + 1);
    for (size_t row = wl_choice_at(&run->starts, index); row < end; row++) {
        if (is_there(run, w->values, row))
            run->reused++;
        else
            rows[count++] = row;
    }
    bool ok = !count || wl_make_rows(&w->maker, w->values, rows, count) || refuse_numerator(error);
    for (size_t i = 0; ok && i < count; i++)
        ok = write_row(run, rows[i], w->values + i * wl_values_limbs(&run->job->lock.key), error);
    return ok;
}

static bool write_chunk(void *context, const void *bytes, size_t size, wl_error *error) {
    writing *run = context;
    wl_sink sink = wl_writer_payload(&run->job->writer);
    note_written(run, size);
    wl_crew_report(&run->job->crew,
                   (double)run->job->writer.payload_written /
                       (double)wl_payload_size(run->job->lock.header.message_bytes));
    return wl_crew_go_on(&run->job->crew, error) && sink.write(sink.context, bytes, size, error);
}

/* On rank 0. */
static bool write_payload(writing *run, wl_error *error) {
    wl_job *job = run->job;
    if (job->lock.header.scheme == WL_SCHEME_KEM) {
        wl_crew_begin(&job->crew, "payload");
        job->target = wl_target_reading(&job->lock);
        if (!wl_payload_seal((wl_sink){write_chunk, run}, job->request->message, &job->target,
                             &job->briefing.header_digest, error))
            return false;
    }
    return wl_writer_end_payload(&run->job->writer, error);
}

static bool write_all(writing *run, wl_error *error) {
    wl_job *job = run->job;
    const wl_team *team = job->crew.team;
    wl_crew_begin(&job->crew, "rows");
    if (!cut_in_runs(run, error) ||
        !wl_deal(&job->crew, wl_choice_size(&run->starts) - 1, write_run, run, error))
        return false;
    job->outcome->reused_rows = run->reused;
    wl_team_merge(team, &job->outcome->reused_rows, 1, WL_MERGE_SUM);
    return wl_team_agree(team, team->rank > 0 || write_payload(run, error), error);
}

bool wl_job_write(wl_job *job, wl_error *error) {
    wl_crew *crew = &job->crew;
    const wl_team *team = crew->team;
    wl_tree *tree = &job->lock.key.tree;
    const char *path = job->briefing.partial;
    wl_crew_begin(crew, "transforms");
    writing run = {.job = job, .workers = wl_alloc(crew->threads, sizeof(worker), error)};
    bool ok = run.workers && wl_crew_go_on(crew, error) &&
              wl_lock_keep_units(&job->lock, crew->threads, error) &&
              wl_tree_keep(tree, (size_t)job->outcome->budget.kept_bytes, crew->threads, error);
    if (ok && job->briefing.resumed && !wl_reader_open_unfinished(&run.earlier, path, error))
        ok = wl_fail(error, WITLOCK_SYSTEM, "%s", error->message);
    wl_shared_file_use(crew, job->writer.fd, path);
    ok = wl_team_agree(team, ok, error) && write_all(&run, error);
    /* Every rank has reached the disk before any reads the file back. */
    bool settled = wl_file_settle(job->writer.fd, path, ok ? error : NULL);
    ok = ok && wl_team_agree(team, settled, error);
    wl_tree_drop_kept(tree);
    for (unsigned thread = 0; run.workers && thread < crew->threads; thread++)
        worker_clear(&run.workers[thread]);
    wl_lock_drop_units(&job->lock);
    wl_free(run.workers);
    wl_buffer_clear(&run.starts);
    wl_reader_close(&run.earlier);
    return ok;
}
