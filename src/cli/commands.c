#include "cli/commands.h"

#include "cli/process.h"

#define READING (WL_BIT(TYPE) | WL_BIT(INDEX) | WL_BIT(SYMBOLS))
#define LEVEL (WL_BIT(SECURITY) | WL_BIT(MERGE) | WL_BIT(LAMBDA) | WL_BIT(MODEL))
#define SIZING (LEVEL | WL_BIT(SCHEME) | WL_BIT(THREADS) | WL_BIT(MEMORY))

const wl_syntax wl_syntaxes[WL_COMMANDS] = {
    {"encrypt", "--puzzle FILE --in FILE --out FILE.h5 --security BITS [OPTIONS]",
     "Lock a secret to a puzzle, alone or under mpirun",
     "witlock encrypt sudoku.txt --in key --out lock.h5 --security 48",
     READING | SIZING | WL_BIT(IN_FORMAT) | WL_BIT(SEED_FILE) | WL_BIT(RESUME) |
         WL_BIT(ALLOW_UNSOLVABLE) | WL_BIT(FORCE),
     WL_BIT(PUZZLE) | WL_BIT(IN) | WL_BIT(OUT), 0, 1},
    {"decrypt", "FILE.h5 --witness FILE [OPTIONS]", "Open a ciphertext with a solution",
     "witlock decrypt lock.h5 --witness solution --out opened",
     WL_BIT(OUT) | WL_BIT(OUT_FORMAT) | WL_BIT(INDEX) | WL_BIT(SYMBOLS) | WL_BIT(THREADS) |
         WL_BIT(MEMORY) | WL_BIT(FORCE),
     WL_BIT(WITNESS), 1, 1},
    {"plan", "--puzzle FILE --security BITS [OPTIONS]",
     "Estimate a job's size, memory, time and security",
     "witlock plan sudoku.txt --security 48 --scheme kem",
     READING | SIZING | WL_BIT(RANKS) | WL_BIT(MESSAGE_BYTES) | WL_BIT(JSON), WL_BIT(PUZZLE), 0, 1},
    {"reduce", "PUZZLE|FILE.h5 [OPTIONS]", "Print a puzzle's Exact Cover instance as a set list",
     "witlock reduce sudoku.txt > sets.txt", READING | WL_BIT(FULL), WL_BIT(PUZZLE), 0, 1},
    {"solve", "PUZZLE|FILE.h5 [OPTIONS]", "Print a witness, or count them",
     "witlock solve lock.h5 > solution", READING | WL_BIT(COUNT) | WL_BIT(TIME_LIMIT),
     WL_BIT(PUZZLE), 0, 1},
    {"inspect", "FILE.h5 [OPTIONS]", "Show a ciphertext's parameters, puzzle and security",
     "witlock inspect lock.h5 --json", WL_BIT(JSON) | WL_BIT(SHOW_PUZZLE), 0, 1, 1},
    {"verify", "FILE.h5 [OPTIONS]", "Check every row of a ciphertext, with no witness",
     "witlock verify lock.h5", WL_BIT(THREADS), 0, 1, 1},
    {"wallet", "new --out FILE | address --in FILE [OPTIONS]",
     "Make a Bitcoin key, or print a key's address", "witlock wallet new --out prize.wif",
     WL_BIT(IN) | WL_BIT(OUT) | WL_BIT(IN_FORMAT) | WL_BIT(OUT_FORMAT) | WL_BIT(FORCE), 0, 1, 2},
    {"audit", "crt-acd|zeroizing|shared-bits|lattice|gcd [OPTIONS]",
     "Run a known attack on a fresh instance",
     "witlock audit lattice --security 20\n\n"
     "  crt-acd      factors x0 from samples and an auxiliary input, which no lock gives\n"
     "  zeroizing    factors x0 from the symmetric scheme's published zeros\n"
     "  shared-bits  reads the paper's own scheme with no witness, and fails on ours\n"
     "  lattice      finds relations among encodings, and factors x0: this sets the slots\n"
     "  gcd          factors x0 by a birthday search for equal noise: this sets the noise",
     WL_BIT(SECURITY) | WL_BIT(ETA) | WL_BIT(ENCODINGS) | WL_BIT(ON) | WL_BIT(LAMBDA) |
         WL_BIT(SLOTS) | WL_BIT(KAPPA) | WL_BIT(CONTROL) | WL_BIT(SEED_FILE) | WL_BIT(JSON),
     0, 1, 1}};

int wl_command_main(wl_command_name name, wl_command *run, int argc, char **argv) {
    wl_options options;
    wl_error error;
    bool ok = wl_options_parse(&options, &wl_syntaxes[name], argc, argv, &error);
    if (ok && wl_has(&options, WL_FLAG_HELP))
        wl_options_print_help(&wl_syntaxes[name]);
    else if (ok)
        ok = run(&options, &error);
    return wl_process_finish(ok, &error);
}
