#include <stdio.h>

#include "base/system.h"
#include "cluster/job/stages.h"

/* What the other ranks must know before they can take the instance. */
typedef struct {
    wl_header header;
    size_t text_bytes, set_count;
    char kind[32];
} notice;

static bool rebuild_instance(wl_instance *instance, const notice *told, const char *text,
                             const uint32_t *groups, wl_error *error) {
    const wl_cover *cover = &instance->puzzle.cover;
    return wl_puzzle_parse(&instance->puzzle, "the puzzle", text, told->text_bytes,
                           &(wl_read_options){.type = told->kind}, error) &&
           (told->header.version == 1
                ? wl_merged_copy(&instance->merged, cover, error)
                : wl_merged_expand(&instance->merged, cover, groups, WL_MAX_SETS, error));
}

/* The other ranks start from the clean text and the groups, as a reader of the file does. */
static bool share_instance(wl_job *job, wl_error *error) {
    const wl_team *team = job->crew.team;
    const wl_instance *own = team->rank == 0 ? job->request->instance : NULL;
    notice told = {0};
    if (own) {
        told.header = job->request->header;
        told.text_bytes = own->puzzle.clean.size;
        told.set_count = own->puzzle.cover.set_count;
        snprintf(told.kind, sizeof told.kind, "%s", own->puzzle.kind->name);
    }
    wl_team_broadcast(team, &told, sizeof told);
    job->briefing.header = told.header;
    job->instance = own ? own : &job->received;
    char *text = own ? NULL : wl_alloc(told.text_bytes, 1, error);
    uint32_t *groups = own ? NULL : wl_alloc(told.set_count, sizeof *groups, error);
    bool ok = wl_team_agree(team, own || (text && groups), error);
    if (ok) {
        wl_team_broadcast(team, own ? own->puzzle.clean.data : text, told.text_bytes);
        wl_team_broadcast(team, own ? own->merged.groups : groups, told.set_count * sizeof *groups);
        ok = own || rebuild_instance(&job->received, &told, text, groups, error);
    }
    wl_free(text);
    wl_free(groups);
    return wl_team_agree(team, ok, error);
}

/* Not collective. Refuses what this rank cannot hold or write. */
static bool fit_rank(wl_job *job, wl_error *error) {
    const wl_request *request = job->request;
    const wl_team *team = job->crew.team;
    const wl_header *header = &job->briefing.header;
    wl_outcome *outcome = job->outcome;
    if (!wl_random_start(error) || !wl_kernel_select(&outcome->kernel, error) ||
        !wl_params_check_limits(&header->params, error))
        return false;
    double available = (double)wl_memory_available(team->neighbours);
    bool capped = request->memory && (double)request->memory <= available;
    double limit = capped ? (double)request->memory : available;
    /* Unless told otherwise, a job leaves a fifth of the memory to the page cache and to others. */
    unsigned threads = request->threads ? request->threads : team->cpus;
    outcome->budget = wl_budget_for(outcome->kernel, header, job->instance, team->transport != NULL,
                                    threads, capped ? limit : 0.8 * limit);
    job->crew.threads = outcome->budget.threads;
    if (outcome->budget.peak_bytes > limit)
        return wl_fail(error, WITLOCK_SYSTEM,
                       "not enough memory: a rank needs %s or more, but %s %s",
                       wl_bytes_label(outcome->budget.peak_bytes).text,
                       capped ? "--memory is" : "its share of what is available is",
                       wl_bytes_label(limit).text);
    return wl_check_file_limit("the ciphertext", (uint64_t)wl_file_bytes(header, job->instance),
                               error);
}

/* NFS keeps a removed file under another name while any client has it open. */
static void let_go(wl_job *job) {
    wl_resume_close(&job->state);
    wl_writer_close(&job->writer);
}

static bool run(wl_job *job, wl_error *error) {
    const wl_team *team = job->crew.team;
    wl_briefing *briefing = &job->briefing;
    if (!share_instance(job, error) || !wl_team_agree(team, fit_rank(job, error), error) ||
        !wl_team_agree(team, team->rank > 0 || wl_job_open_files(job, error), error))
        return false;
    if (!wl_masks_agree(&job->crew.masks, team, error))
        return false;
    wl_masks_broadcast(&job->crew.masks, briefing, sizeof *briefing);
    job->outcome->resumed = briefing->resumed;
    if (briefing->published)
        return true;
    bool ready = (team->rank == 0 || wl_resume_attach(&job->state, briefing->output, error)) &&
                 wl_writer_open(&job->writer, briefing->partial, &briefing->header, error) &&
                 wl_lock_init(&job->lock, job->outcome->kernel, &briefing->header, job->instance,
                              briefing->message, &briefing->job_key, error);
    if (!wl_team_agree(team, ready, error))
        return false;
    job->worth_resuming = true;
    if (!wl_job_generate(job, error) || !wl_job_write(job, error) || !wl_job_check(job, error))
        return false;
    wl_crew_begin(&job->crew, "publish");
    if (team->rank > 0)
        let_go(job);
    if (!wl_team_agree(team, team->rank > 0 || wl_job_publish(job, error), error))
        return false;
    wl_crew_begin(&job->crew, NULL);
    return true;
}

bool wl_job_run(const wl_team *team, wl_outcome *outcome, const wl_request *request,
                wl_error *error) {
    *outcome = (wl_outcome){0};
    wl_job job = {.request = request,
                  .outcome = outcome,
                  .crew = {.team = team, .monitor = request->monitor}};
    pthread_mutex_init(&job.crew.mutex, NULL);
    bool ok = run(&job, error);
    wl_writer_close(&job.writer);
    wl_job_close_files(&job, ok);
    wl_lock_clear(&job.lock);
    wl_instance_clear(&job.received);
    pthread_mutex_destroy(&job.crew.mutex);
    wl_wipe(&job, sizeof job);
    return ok;
}
