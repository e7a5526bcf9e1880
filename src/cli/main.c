/* witlock: the workstation tool, and the way in to the other two programs. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/output.h"
#include "cli/commands.h"
#include "cli/process.h"

static void print_usage(FILE *to) {
    fputs("usage: witlock COMMAND [ARGUMENTS]\n\n"
          "Witness encryption on the CLT13 multilinear map: a research scheme with no proof.\n\n",
          to);
    for (size_t i = 0; i < WL_COMMANDS; i++)
        fprintf(to, "  %-9s%s\n", wl_syntaxes[i].name, wl_syntaxes[i].summary);
    fputs(
        "\n'witlock COMMAND --help' lists its options. '-' is a standard stream.\n"
        "Exit status: 0 done, 1 not solved, 2 bad input, 3 bad ciphertext, 4 failed or stopped.\n",
        to);
}

/* Looks beside this program, then on the PATH. Returns only if that fails. */
static bool hand_over(const char *command, char **argv, wl_error *error) {
    char self[PATH_MAX] = {0}, sibling[PATH_MAX], name[32];
    snprintf(name, sizeof name, "witlock-%s", command);
    argv[0] = name;
    wl_process_unbind();
    if (readlink("/proc/self/exe", self, sizeof self - 1) > 0) {
        wl_path_folder(sibling, self);
        size_t length = strlen(sibling);
        snprintf(sibling + length, sizeof sibling - length, "/%s", name);
        execv(sibling, argv);
    }
    execvp(name, argv);
    return wl_fail(error, WITLOCK_SYSTEM,
                   "cannot run %s, a separate program that may not be installed: %s", name,
                   strerror(errno));
}

int main(int argc, char **argv) {
    static wl_command *const commands[WL_COMMANDS] = {
        [WL_DECRYPT] = wl_run_decrypt, [WL_PLAN] = wl_run_plan,       [WL_REDUCE] = wl_run_reduce,
        [WL_SOLVE] = wl_run_solve,     [WL_INSPECT] = wl_run_inspect, [WL_VERIFY] = wl_run_verify,
        [WL_WALLET] = wl_run_wallet};
    wl_process_start();
    wl_error error;
    const char *word = argc > 1 ? argv[1] : "";
    bool help = strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
    for (wl_command_name name = 0; name < WL_COMMANDS; name++) {
        if (help && argc > 2 && strcmp(argv[2], wl_syntaxes[name].name) == 0) {
            wl_options_print_help(&wl_syntaxes[name]);
            return wl_process_finish(true, NULL);
        }
        if (strcmp(word, wl_syntaxes[name].name) == 0)
            return commands[name] ? wl_command_main(name, commands[name], argc - 1, argv + 1)
                                  : wl_process_finish(hand_over(word, argv + 1, &error), &error);
    }
    bool version = strcmp(word, "--version") == 0;
    if (version)
        printf("witlock %s\n", WITLOCK_VERSION);
    else
        print_usage(help ? stdout : stderr);
    wl_error_set(&error, WITLOCK_BAD_INPUT, argc > 1 ? "unknown command '%s'" : "no command%s",
                 word);
    return wl_process_finish(help || version, &error);
}
