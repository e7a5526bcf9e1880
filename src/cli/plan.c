#include "cluster/plan/plan.h"

#include <math.h>

#include "base/system.h"
#include "cli/commands.h"
#include "cli/inputs.h"
#include "cli/safety.h"

typedef struct {
    wl_kernel kernel;
    wl_instance instance;
    wl_header header;
    wl_safety safety;
    unsigned ranks;
    double memory;
    wl_plan plan;
    wl_suggestion suggestion;
    char batch[160];
    wl_error obstacle; /* its status is WITLOCK_OK if there is none */
} estimate;

static void print_json(const estimate *e) {
    wl_json json = {0};
    wl_json_open(&json, NULL, '{');
    wl_report_lock_json(&json, &e->header, &e->instance, e->plan.file_bytes);
    wl_json_string(&json, "kernel", wl_kernel_name(e->kernel));
    wl_json_number(&json, "ranks", e->ranks);
    wl_json_number(&json, "threads", e->plan.budget.threads);
    wl_json_number(&json, "memory_bytes_per_rank", e->plan.budget.peak_bytes);
    wl_json_number(&json, "kept_share", e->plan.budget.kept_share);
    wl_json_number(&json, "encrypt_seconds", e->plan.encrypt_seconds);
    wl_json_number(&json, "repeated_seconds", e->plan.repeated_seconds);
    wl_json_number(&json, "row_seconds", e->plan.row_seconds);
    wl_json_number(&json, "exchanged_bytes", e->plan.exchanged_bytes);
    wl_json_number(&json, "decrypt_seconds", e->plan.decrypt_seconds);
    wl_json_number(&json, "decrypt_memory_bytes", e->plan.decrypt_bytes);
    wl_json_bool(&json, "feasible", e->obstacle.status == WITLOCK_OK);
    if (e->obstacle.status != WITLOCK_OK)
        wl_json_string(&json, "obstacle", e->obstacle.message);
    wl_json_open(&json, "suggested", '{');
    wl_json_number(&json, "ranks", e->suggestion.ranks);
    wl_json_number(&json, "threads", e->suggestion.threads);
    wl_json_number(&json, "encrypt_seconds", e->suggestion.plan.encrypt_seconds);
    wl_json_string(&json, "sbatch", e->batch);
    wl_json_close(&json, '}');
    wl_safety_print_json(&json, &e->safety);
    wl_json_close(&json, '}');
}

static void print_text(const estimate *e) {
    const wl_plan *plan = &e->plan;
    double here = (double)wl_memory_available(1);
    wl_report_lock(stdout, &e->header, &e->instance, plan->file_bytes);
    wl_report_line(stdout, "encrypt", "about %s on %u x %u (ranks x threads), with kernel %s",
                   wl_seconds_label(plan->encrypt_seconds).text, e->ranks, plan->budget.threads,
                   wl_kernel_name(e->kernel));
    wl_report_line(stdout, "memory", "%s a rank, keeping %.0f%% of the transforms%s",
                   wl_bytes_label(plan->budget.peak_bytes).text, 100 * plan->budget.kept_share,
                   plan->budget.peak_bytes > here ? "; more than this machine has (see --memory)"
                                                  : "");
    wl_report_line(stdout, "decrypt", "about %s on one core, in %s",
                   wl_seconds_label(plan->decrypt_seconds).text,
                   wl_bytes_label(plan->decrypt_bytes).text);
    if (e->obstacle.status != WITLOCK_OK) {
        wl_report_line(stdout, "cannot run", "%s", e->obstacle.message);
    } else {
        wl_report_line(stdout, "suggested", "%u x %u, about %s", e->suggestion.ranks,
                       e->suggestion.threads,
                       wl_seconds_label(e->suggestion.plan.encrypt_seconds).text);
        wl_report_line(stdout, "", "sbatch %s", e->batch);
    }
    wl_safety_print(stdout, &e->safety, true);
}

static bool work_out(estimate *e, const wl_options *options, wl_error *error) {
    const size_t *number = options->number;
    wl_unit_costs costs;
    wl_settings settings = wl_options_for_lock(options);
    settings.message_bytes =
        wl_has(options, WL_FLAG_MESSAGE_BYTES) ? number[WL_FLAG_MESSAGE_BYTES] : 32;
    if (!wl_kernel_select(&e->kernel, error) ||
        !wl_design(&e->header, &e->instance, &settings, error) ||
        !wl_safety_judge(&e->safety, &e->header, &e->instance, error) ||
        !wl_calibrate(&costs, e->kernel, &e->header, &e->instance, error))
        return false;
    e->ranks = (unsigned)wl_max(1, number[WL_FLAG_RANKS]);
    e->memory = number[WL_FLAG_MEMORY] ? (double)number[WL_FLAG_MEMORY] : (double)INFINITY;
    size_t threads =
        number[WL_FLAG_THREADS] ? number[WL_FLAG_THREADS] : wl_max(1, wl_cpu_count() / e->ranks);
    e->plan = wl_plan_for(e->kernel, &costs, &e->header, &e->instance, e->ranks, (unsigned)threads,
                          e->memory);
    e->suggestion = wl_plan_suggest(e->kernel, &costs, &e->header, &e->instance, e->memory);
    if (wl_params_check_limits(&e->header.params, &e->obstacle) &&
        e->plan.budget.peak_bytes > e->memory)
        wl_error_set(&e->obstacle, WITLOCK_SYSTEM, "a rank needs %s or more",
                     wl_bytes_label(e->plan.budget.peak_bytes).text);
    /* Room for the fifth that a job leaves free, and for MPI and its launcher. Time for a node that
     * is half as fast, and for the batch scripts' warning, which may come 11 minutes early. */
    enum { MPI_MEBIBYTES = 100, WARNING_MINUTES = 12 };
    const wl_plan *suggested = &e->suggestion.plan;
    snprintf(e->batch, sizeof e->batch,
             "--nodes=%u --ntasks-per-node=1 --cpus-per-task=%u --mem=%.0fM --time=%.0f",
             e->suggestion.ranks, e->suggestion.threads,
             ceil(1.3 * suggested->budget.peak_bytes / 0x1p20) + MPI_MEBIBYTES,
             ceil(2 * suggested->encrypt_seconds / 60) + WARNING_MINUTES);
    return true;
}

/* What would stop encrypt. */
static void warn(const estimate *e, const wl_options *options) {
    wl_error cause;
    if (!wl_puzzle_check_open(&e->instance.puzzle, &cause))
        fprintf(stderr, "witlock: warning: %s, and encrypt will refuse it\n", cause.message);
    if (e->safety.puzzle.verdict == WL_NO_SOLUTION)
        fprintf(stderr, "witlock: warning: %s, so encrypt will need --allow-unsolvable\n",
                e->safety.puzzle.reason.message);
    if (e->obstacle.status != WITLOCK_OK)
        fprintf(stderr, "witlock: warning: this job cannot run%s: %s\n",
                e->plan.budget.peak_bytes > e->memory && wl_has(options, WL_FLAG_MEMORY)
                    ? " within --memory"
                    : "",
                e->obstacle.message);
}

bool wl_run_plan(const wl_options *options, wl_error *error) {
    estimate e = {0};
    bool ok = wl_load_puzzle(&e.instance.puzzle, options->text[WL_FLAG_PUZZLE], options, error) &&
              work_out(&e, options, error);
    if (ok) {
        warn(&e, options);
        (wl_has(options, WL_FLAG_JSON) ? print_json : print_text)(&e);
    }
    wl_instance_clear(&e.instance);
    return ok;
}
