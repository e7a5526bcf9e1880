/* The command line. */
#ifndef WL_CLI_OPTIONS_H
#define WL_CLI_OPTIONS_H

#include "scheme/design.h"

typedef enum {
    WL_FLAG_PUZZLE,
    WL_FLAG_WITNESS,
    WL_FLAG_IN,
    WL_FLAG_OUT,
    WL_FLAG_SECURITY,
    WL_FLAG_MERGE,
    WL_FLAG_LAMBDA,
    WL_FLAG_SCHEME,
    WL_FLAG_MODEL,
    WL_FLAG_TYPE,
    WL_FLAG_INDEX,
    WL_FLAG_SYMBOLS,
    WL_FLAG_IN_FORMAT,
    WL_FLAG_OUT_FORMAT,
    WL_FLAG_MESSAGE_BYTES,
    WL_FLAG_RANKS,
    WL_FLAG_THREADS,
    WL_FLAG_MEMORY,
    WL_FLAG_SEED_FILE,
    WL_FLAG_RESUME,
    WL_FLAG_ALLOW_UNSOLVABLE,
    WL_FLAG_FULL,
    WL_FLAG_COUNT,
    WL_FLAG_TIME_LIMIT,
    WL_FLAG_SHOW_PUZZLE,
    WL_FLAG_SLOTS,
    WL_FLAG_KAPPA,
    WL_FLAG_ETA,
    WL_FLAG_ENCODINGS,
    WL_FLAG_ON,
    WL_FLAG_CONTROL,
    WL_FLAG_JSON,
    WL_FLAG_FORCE,
    WL_FLAG_QUIET,
    WL_FLAG_HELP,
    WL_FLAGS
} wl_flag;

/* One bit for each flag. */
typedef uint64_t wl_flag_set;
#define WL_BIT(flag) (UINT64_C(1) << WL_FLAG_##flag)

typedef enum { WL_FORMAT_RAW, WL_FORMAT_HEX, WL_FORMAT_WIF } wl_format;

typedef struct {
    const char *name, *usage, *summary;
    const char *example;           /* and any further words for its help */
    wl_flag_set allowed, required; /* --quiet and --help are always allowed */
    unsigned least_operands, most_operands;
} wl_syntax;

typedef struct {
    const char *operands[2];
    const char *text[WL_FLAGS]; /* as given; "" for a switch; NULL if absent */
    size_t number[WL_FLAGS]; /* a count, a size, milliseconds, or the place of a choice; else 0 */
} wl_options;

/* argv[0] is the command's name. With --help, nothing is required. */
WL_CHECKED bool wl_options_parse(wl_options *options, const wl_syntax *syntax, int argc,
                                 char **argv, wl_error *error);
/* To standard output. */
void wl_options_print_help(const wl_syntax *syntax);

/* Whether the flag was given. */
static inline bool wl_has(const wl_options *options, wl_flag flag) {
    return options->text[flag] != NULL;
}

/* Fails if any of `flags` was given, saying that `user` does not take it. */
WL_CHECKED bool wl_options_refuse(const wl_options *options, wl_flag_set flags, const char *user,
                                  wl_error *error);

/* What the flags say of how to read a puzzle. */
wl_read_options wl_options_for_reading(const wl_options *options);
/* What they say of a lock. The level is 0 if none is given. The message's size is left at 0. */
wl_settings wl_options_for_lock(const wl_options *options);

#endif
