/* witlock-encrypt. Rank 0 reads the inputs and speaks for the job. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/output.h"
#include "base/system.h"
#include "cli/commands.h"
#include "cli/inputs.h"
#include "cli/process.h"
#include "cli/progress.h"
#include "cli/safety.h"
#include "cluster/job/job.h"
#include "store/layout.h"

static atomic_bool stop_requested;

static void request_stop(int signal_number) {
    (void)signal_number;
    stop_requested = true;
}

static void catch_signals(void) {
    static const int signals[] = {SIGUSR1, SIGTERM, SIGINT};
    /* A second SIGINT kills at once. Batch systems send the others more than once. */
    for (size_t i = 0; i < WL_COUNT(signals); i++) {
        struct sigaction action = {.sa_handler = request_stop,
                                   .sa_flags =
                                       SA_RESTART | (signals[i] == SIGINT ? (int)SA_RESETHAND : 0)};
        sigaction(signals[i], &action, NULL);
    }
}

typedef struct {
    wl_instance instance;
    wl_message message;
    wl_seed seed;
    char staging[PATH_MAX]; /* where a ciphertext for a stream is built */
} inputs;

/* HDF5 seeks, so a stream gets a copy of a finished file. */
static bool stage_stream(inputs *in, const wl_team *team, const wl_options *options,
                         wl_error *error) {
    const char *out = options->text[WL_FLAG_OUT];
    int descriptor = wl_path_descriptor(out);
    if (team->transport || (descriptor >= 0 && isatty(descriptor)) ||
        wl_has(options, WL_FLAG_RESUME))
        return wl_fail(
            error, WITLOCK_BAD_INPUT,
            "--out %s needs a pipe or a file, and neither mpirun nor --resume; name a file", out);
    int fd;
    if (!wl_temporary_open(&fd, in->staging, NULL, error))
        return false;
    close(fd);
    return true;
}

static bool load_message(wl_message *message, const wl_options *options, const char *output,
                         wl_error *error) {
    const char *path = options->text[WL_FLAG_IN];
    wl_format format = (wl_format)options->number[WL_FLAG_IN_FORMAT];
    if (format == WL_FORMAT_RAW)
        return wl_message_open(
            message, path, options->number[WL_FLAG_SCHEME] == WL_SCHEME_KEM ? output : NULL, error);
    wl_text text;
    bool ok = wl_text_load(&text, path, error) &&
              wl_decode_secret(&message->held, &message->wif_form, format, &text, error);
    wl_text_clear(&text);
    message->name = wl_input_name(path);
    message->bytes = (const uint8_t *)message->held.data;
    message->size = message->held.size;
    return ok;
}

static bool heed_solver(const wl_strength *strength, const wl_options *options, wl_error *error) {
    const char *reason = strength->reason.message;
    if (strength->verdict == WL_SOLVED)
        fputs("witlock: warning: the solver found a solution within a second, so anyone can open "
              "this lock that fast\n",
              stderr);
    if (strength->verdict != WL_NO_SOLUTION)
        return true;
    if (!wl_has(options, WL_FLAG_ALLOW_UNSOLVABLE))
        return wl_fail(error, WITLOCK_UNSOLVED, "%s: %s; --allow-unsolvable locks to it anyway",
                       wl_input_name(options->text[WL_FLAG_PUZZLE]), reason);
    fprintf(stderr, "witlock: warning: %s, so no witness can open this lock\n", reason);
    return true;
}

static bool check_open(const wl_puzzle *puzzle, const wl_options *options, wl_error *error) {
    return wl_puzzle_check_open(puzzle, error) ||
           wl_fail(error, error->status, "%s: %s", wl_input_name(options->text[WL_FLAG_PUZZLE]),
                   error->message);
}

static bool prepare(wl_request *request, inputs *in, const wl_team *team, const wl_options *options,
                    wl_error *error) {
    bool stream = wl_output_is_stream(options->text[WL_FLAG_OUT]);
    request->instance = &in->instance;
    request->message = &in->message;
    request->seed = wl_has(options, WL_FLAG_SEED_FILE) ? &in->seed : NULL;
    request->output = stream ? in->staging : options->text[WL_FLAG_OUT];
    request->replace = stream || wl_has(options, WL_FLAG_FORCE);
    request->resume = wl_has(options, WL_FLAG_RESUME);
    if (!wl_check_distinct(options, error) || (stream && !stage_stream(in, team, options, error)) ||
        !wl_output_check(request->output, request->replace || request->resume, error) ||
        !wl_load_puzzle(&in->instance.puzzle, options->text[WL_FLAG_PUZZLE], options, error) ||
        !check_open(&in->instance.puzzle, options, error) ||
        !wl_load_seed(&in->seed, options, error) ||
        !load_message(&in->message, options, request->output, error))
        return false;
    wl_settings settings = wl_options_for_lock(options);
    settings.message_bytes = in->message.size;
    if (!wl_design(&request->header, &in->instance, &settings, error))
        return wl_fail(error, error->status, "%s: %s", in->message.name, error->message);
    request->header.wif_form = in->message.wif_form;
    wl_safety safety;
    if (!wl_safety_judge(&safety, &request->header, &in->instance, error))
        return false;
    if (!wl_has(options, WL_FLAG_QUIET)) {
        wl_report_lock(stderr, &request->header, &in->instance,
                       wl_file_bytes(&request->header, &in->instance));
        wl_safety_print(stderr, &safety, false);
    }
    if (in->message.size == 0)
        fprintf(stderr, "witlock: warning: %s is empty, so the lock holds nothing\n",
                in->message.name);
    if (options->number[WL_FLAG_IN_FORMAT] == WL_FORMAT_WIF)
        fputs("witlock: warning: this scheme is unproven; do not lock real funds with it\n",
              stderr);
    return heed_solver(&safety.puzzle, options, error);
}

static bool copy_to_stream(const char *out, const char *path, wl_error *error) {
    int fd;
    if (!wl_input_open(&fd, path, error))
        return false;
    unlink(path);
    wl_output output;
    bool ok = wl_output_open(&output, out, false, error) &&
              wl_file_copy(wl_output_sink(&output), fd, path, error);
    close(fd);
    return wl_output_close(&output, ok, error);
}

typedef struct {
    const wl_team *team;
    const wl_outcome *outcome;
    wl_progress progress;
    bool introduced;
} narrator;

static void introduce(const wl_team *team, const wl_outcome *outcome) {
    const wl_budget *budget = &outcome->budget;
    wl_report_line(stderr, "job", "%u rank%s of %u thread%s, kernel %s, about %s a rank%s",
                   team->size, team->size == 1 ? "" : "s", budget->threads,
                   budget->threads == 1 ? "" : "s", wl_kernel_name(outcome->kernel),
                   wl_bytes_label(budget->peak_bytes).text, outcome->resumed ? ", resumed" : "");
    if (budget->kept_share < 1)
        wl_report_line(stderr, "",
                       "memory allows keeping %.0f%% of the transforms, so rows are slower",
                       100 * budget->kept_share);
}

/* The job has settled its budget by the time of its first report. */
static void narrate(void *context, const char *phase, double fraction) {
    narrator *n = context;
    if (!n->introduced)
        introduce(n->team, n->outcome);
    n->introduced = true;
    wl_progress_show(&n->progress, phase, fraction);
}

static void report_end(const wl_outcome *outcome, bool in_full) {
    if (in_full && outcome->resumed)
        wl_report_line(stderr, "reused", "%zu primes and %zu rows", outcome->reused_primes,
                       outcome->reused_rows);
    wl_report_line(stderr, "fingerprint", "%s", wl_digest_hex(&outcome->fingerprint).text);
}

static bool run(const wl_team *team, const wl_options *options, wl_error *error) {
    bool leader = team->rank == 0, speaks = leader && !wl_has(options, WL_FLAG_QUIET);
    inputs in = {0};
    wl_outcome outcome = {0};
    wl_request request = {.threads = (unsigned)options->number[WL_FLAG_THREADS],
                          .memory = options->number[WL_FLAG_MEMORY]};
    bool ok = wl_team_agree(team, !leader || prepare(&request, &in, team, options, error), error);
    narrator teller = {team, &outcome, wl_progress_start(), false};
    request.monitor = (wl_monitor){speaks ? narrate : NULL, &teller, &stop_requested};
    request.disposable = in.staging[0] != '\0';
    catch_signals();
    ok = ok && wl_job_run(team, &outcome, &request, error);
    wl_progress_end(&teller.progress);
    if (outcome.resumable)
        wl_error_set(error, error->status, "%s; run the command again with --resume to go on",
                     error->message);
    if (in.staging[0]) {
        ok = ok && copy_to_stream(options->text[WL_FLAG_OUT], in.staging, error);
        unlink(in.staging);
    }
    if (ok && leader)
        report_end(&outcome, speaks);
    wl_instance_clear(&in.instance);
    wl_message_clear(&in.message);
    wl_wipe(&in.seed, sizeof in.seed);
    return ok;
}

int main(int argc, char **argv) {
    if (wl_process_unbind())
        execv("/proc/self/exe", argv);
    wl_process_start();
    /* A batch system's warning may come while MPI is still starting. */
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = request_stop, .sa_flags = SA_RESTART},
              NULL);
    wl_team team;
    wl_options options;
    wl_error error;
    bool ok = wl_team_join(&team, &error);
    wl_process_set_speaker(team.rank == 0);
    ok = ok && wl_team_agree(
                   &team, wl_options_parse(&options, &wl_syntaxes[WL_ENCRYPT], argc, argv, &error),
                   &error);
    if (ok && !wl_has(&options, WL_FLAG_HELP))
        ok = run(&team, &options, &error);
    else if (ok && team.rank == 0)
        wl_options_print_help(&wl_syntaxes[WL_ENCRYPT]);
    int status = wl_process_finish(ok, &error);
    wl_team_leave(&team);
    return status;
}
