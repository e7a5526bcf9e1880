#include "cli/options.h"

#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"

typedef enum { SWITCH, TEXT, INPUT, CHOICE, NUMBER, SIZE, SECONDS } value_kind;

static const struct {
    const char *name, *value;
    value_kind kind;
    size_t least, most;
    const char *help;
} FLAGS[WL_FLAGS] = {
    {"puzzle", "FILE", INPUT, 0, 0, "the puzzle, which may also stand alone; its kind is detected"},
    {"witness", "FILE", INPUT, 0, 0, "a solution, in the puzzle's own form"},
    {"in", "FILE", INPUT, 0, 0, "the secret"},
    {"out", "FILE", TEXT, 0, 0, "where to write"},
    {"security", "BITS", NUMBER, WL_LAMBDA_MIN, WL_LAMBDA_MAX,
     "every known attack costs 2^BITS, for 16 to 256"},
    {"merge", "auto|off", CHOICE, 0, 0, "merge sets for a smaller file (default auto)"},
    {"lambda", "N", NUMBER, WL_LAMBDA_MIN, WL_LAMBDA_MAX,
     "the paper's nominal level, in place of --security"},
    {"scheme", "bits|kem", CHOICE, 0, 0, "bits (default) takes 1,024 bytes, kem any size"},
    {"model", "clt13|conservative", CHOICE, 0, 0, "how --lambda counts slots (default clt13)"},
    {"type", "sudoku|sets|pentomino|dlx|cnf", CHOICE, 0, 0, "the puzzle's kind"},
    {"index", "N", NUMBER, 1, UINT32_MAX, "which grid of a file of several, from 1"},
    {"symbols", "TEXT", TEXT, 0, 0, "a Sudoku's symbols, in order"},
    {"in-format", "raw|hex|wif", CHOICE, 0, 0, "the form of the secret that is read"},
    {"out-format", "raw|hex|wif", CHOICE, 0, 0, "the form of the secret that is written"},
    {"message-bytes", "SIZE", SIZE, 0, 0, "the secret's size (default 32)"},
    {"ranks", "N", NUMBER, 1, 1000000, "MPI ranks (default 1)"},
    {"threads", "N", NUMBER, 1, 4096, "threads in each rank (default: its share of the CPUs)"},
    {"memory", "SIZE", SIZE, 1, 0, "a budget for each process, such as 800M or 6GiB"},
    {"seed-file", "FILE", INPUT, 0, 0, "32 secret bytes that make the rows repeatable"},
    {"resume", "", SWITCH, 0, 0, "go on with an unfinished job, if there is one"},
    {"allow-unsolvable", "", SWITCH, 0, 0, "lock to a puzzle that is known to have no solution"},
    {"full", "", SWITCH, 0, 0, "keep a Sudoku's clues as sets"},
    {"count", "", SWITCH, 0, 0, "print the number of solutions"},
    {"time-limit", "SECONDS", SECONDS, 0, 0, "give up after this long, with status 4"},
    {"show-puzzle", "", SWITCH, 0, 0, "print the puzzle alone, in a form that solvers read"},
    {"slots", "N", NUMBER, 1, 4096, "the least number of slots"},
    {"kappa", "N", NUMBER, 3, 1000, "the degree of the instance"},
    {"eta", "N", NUMBER, 20, 400, "lattice: attack a scale model with primes of N bits"},
    {"encodings", "N", NUMBER, 2, 4096, "lattice: the encodings that the attack gets"},
    {"on", "selectors|products", CHOICE, 0, 0, "gcd: what to attack (default selectors)"},
    {"control", "", SWITCH, 0, 0, "take the attack's precondition away"},
    {"json", "", SWITCH, 0, 0, "print JSON"},
    {"force", "", SWITCH, 0, 0, "replace an existing output"},
    {"quiet", "", SWITCH, 0, 0, "print only results, warnings and errors"},
    {"help", "", SWITCH, 0, 0, "print this help"}};

static wl_flag_set allowed_in(const wl_syntax *syntax) {
    return syntax->allowed | syntax->required | WL_BIT(QUIET) | WL_BIT(HELP);
}

static bool parse_choice(size_t *place, const char *choices, const char *text) {
    wl_span rest = {choices, choices + strlen(choices)}, word;
    for (*place = 0; wl_span_word(&rest, &word, "|"); ++*place)
        if (wl_span_equal(word, (wl_span){text, text + strlen(text)}))
            return true;
    return false;
}

/* Digits with an optional point, so that no sign, exponent or "nan" gets through strtod. */
static bool parse_decimal(double *value, const char **rest, const char *text) {
    char *end;
    *value = strtod(text, &end);
    *rest = end;
    return end > text && wl_span_is_all((wl_span){text, end}, "0123456789.");
}

/* k, M, G and T are powers of 1,000, with or without a B. KiB and its like are powers of 1,024. */
static bool parse_size(size_t *size, const char *text) {
    static const char prefixes[] = "KMGT";
    double value;
    if (!parse_decimal(&value, &text, text))
        return false;
    const char *prefix = *text ? strchr(prefixes, wl_upper(*text)) : NULL;
    if (prefix) {
        bool binary = wl_upper(*++text) == 'I';
        text += binary;
        value *= pow(binary ? 1024 : 1000, (double)(prefix - prefixes + 1));
    }
    text += wl_upper(*text) == 'B';
    *size = (size_t)fmin(value, 0x1p60);
    return !*text && value < 0x1p60;
}

static bool parse_value(size_t *number, wl_flag flag, const char *text, wl_error *error) {
    const char *name = FLAGS[flag].name, *rest;
    double seconds;
    switch (FLAGS[flag].kind) {
    case CHOICE:
        return parse_choice(number, FLAGS[flag].value, text) ||
               wl_fail(error, WITLOCK_BAD_INPUT, "--%s takes %s, not '%s'", name, FLAGS[flag].value,
                       text);
    case NUMBER:
        return (wl_span_number((wl_span){text, text + strlen(text)}, number) &&
                *number >= FLAGS[flag].least && *number <= FLAGS[flag].most) ||
               wl_fail(error, WITLOCK_BAD_INPUT,
                       "--%s takes a whole number from %zu to %zu, not '%s'", name,
                       FLAGS[flag].least, FLAGS[flag].most, text);
    case SIZE:
        return (parse_size(number, text) && *number >= FLAGS[flag].least) ||
               wl_fail(error, WITLOCK_BAD_INPUT, "--%s takes a size such as 800M or 6GiB, not '%s'",
                       name, text);
    case SECONDS:
        if (!parse_decimal(&seconds, &rest, text) || *rest || seconds <= 0 || seconds > 1e9)
            return wl_fail(error, WITLOCK_BAD_INPUT,
                           "--%s takes a positive number of seconds, not '%s'", name, text);
        *number = (size_t)ceil(seconds * 1000);
        return true;
    default:
        return FLAGS[flag].kind == SWITCH || *text ||
               wl_fail(error, WITLOCK_BAD_INPUT, "--%s is empty", name);
    }
}

static bool take_flag(wl_options *options, const wl_syntax *syntax, wl_flag flag,
                      const char *written, wl_error *error) {
    /* An abbreviation would break when a later release adds a flag. */
    if (strncmp(written + 2, FLAGS[flag].name, strlen(FLAGS[flag].name)) != 0 &&
        strcmp(written, "-h") != 0)
        return wl_fail(error, WITLOCK_BAD_INPUT, "write --%s in full", FLAGS[flag].name);
    if (!(allowed_in(syntax) >> flag & 1))
        return wl_fail(error, WITLOCK_BAD_INPUT, "%s does not take --%s", syntax->name,
                       FLAGS[flag].name);
    if (options->text[flag] && FLAGS[flag].kind != SWITCH)
        return wl_fail(error, WITLOCK_BAD_INPUT, "--%s is given twice", FLAGS[flag].name);
    options->text[flag] = FLAGS[flag].kind == SWITCH ? "" : optarg;
    return parse_value(&options->number[flag], flag, options->text[flag], error);
}

bool wl_options_refuse(const wl_options *options, wl_flag_set flags, const char *user,
                       wl_error *error) {
    for (wl_flag flag = 0; flag < WL_FLAGS; flag++)
        if (flags >> flag & 1 && wl_has(options, flag))
            return wl_fail(error, WITLOCK_BAD_INPUT, "%s does not take --%s", user,
                           FLAGS[flag].name);
    return true;
}

/* A level is given in one way, and a command that merges sets needs one. */
static bool check_level(const wl_options *options, const wl_syntax *syntax, wl_error *error) {
    wl_flag_set levels = WL_BIT(SECURITY) | WL_BIT(LAMBDA) | WL_BIT(KAPPA);
    if (wl_has(options, WL_FLAG_ETA))
        return wl_options_refuse(options, levels, "--eta", error);
    if (wl_has(options, WL_FLAG_SECURITY))
        return wl_options_refuse(options, WL_BIT(LAMBDA) | WL_BIT(MODEL) | WL_BIT(SLOTS),
                                 "--security sets every parameter, and", error);
    if (wl_has(options, WL_FLAG_MERGE))
        return wl_fail(error, WITLOCK_BAD_INPUT, "--merge needs --security BITS");
    return !(syntax->allowed & WL_BIT(MERGE)) || wl_has(options, WL_FLAG_LAMBDA) ||
           wl_fail(error, WITLOCK_BAD_INPUT,
                   "%s needs --security BITS, or the paper's --lambda N; 'witlock plan' shows what "
                   "each level costs",
                   syntax->name);
}

/* A stray word is not repeated, in case it is a secret. */
static bool refuse_operand(const wl_syntax *syntax, wl_error *error) {
    return wl_fail(error, WITLOCK_BAD_INPUT, "too many arguments; usage: witlock %s %s",
                   syntax->name, syntax->usage);
}

/* A puzzle may be the operand or follow --puzzle, and ends as the flag. */
static bool place_puzzle(wl_options *options, const wl_syntax *syntax, unsigned *operands,
                         wl_error *error) {
    const char **flagged = &options->text[WL_FLAG_PUZZLE];
    if (!(syntax->required & WL_BIT(PUZZLE)) || !*operands)
        return true;
    if (*flagged)
        return refuse_operand(syntax, error);
    *flagged = options->operands[0];
    options->operands[0] = NULL;
    *operands = 0;
    return true;
}

/* The fewest insertions, deletions and replacements that turn one word into the other. */
static size_t distance(const char *word, size_t size, const char *name) {
    size_t row[32], length = strlen(name);
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (size_t i = 0; i < size; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replaced = diagonal + (word[i] != name[j - 1]);
            diagonal = row[j];
            row[j] = wl_min(replaced, 1 + wl_min(row[j], row[j - 1]));
        }
    }
    return row[length];
}

static bool refuse_unknown(const wl_syntax *syntax, const char *written, wl_error *error) {
    size_t size = strcspn(written, "="), dashes = strspn(written, "-"), best = 3;
    const char *meant = NULL;
    for (wl_flag flag = 0; flag < WL_FLAGS; flag++) {
        size_t edits = distance(written + dashes, size - dashes, FLAGS[flag].name);
        if (allowed_in(syntax) >> flag & 1 && edits < best && 2 * edits < size - dashes) {
            best = edits;
            meant = FLAGS[flag].name;
        }
    }
    if (meant && (best > 0 || dashes != 2))
        return wl_fail(error, WITLOCK_BAD_INPUT, "%.*s is not an option; did you mean --%s?",
                       (int)size, written, meant);
    return wl_fail(error, WITLOCK_BAD_INPUT,
                   "%.*s is not an option in this form; see 'witlock %s --help'", (int)size,
                   written, syntax->name);
}

static bool check_whole(const wl_options *options, const wl_syntax *syntax, unsigned operands,
                        wl_error *error) {
    size_t streams = operands && wl_path_is_stream(options->operands[0]);
    for (wl_flag flag = 0; flag < WL_FLAGS; flag++) {
        if (syntax->required >> flag & 1 && !options->text[flag])
            return wl_fail(error, WITLOCK_BAD_INPUT, "%s needs --%s %s", syntax->name,
                           FLAGS[flag].name, FLAGS[flag].value);
        streams += FLAGS[flag].kind == INPUT && options->text[flag] &&
                   wl_path_is_stream(options->text[flag]);
    }
    if (operands < syntax->least_operands)
        return wl_fail(error, WITLOCK_BAD_INPUT, "usage: witlock %s %s", syntax->name,
                       syntax->usage);
    if (streams > 1)
        return wl_fail(error, WITLOCK_BAD_INPUT, "only one input can be '-', standard input");
    return check_level(options, syntax, error);
}

bool wl_options_parse(wl_options *options, const wl_syntax *syntax, int argc, char **argv,
                      wl_error *error) {
    enum { FIRST_CODE = 256, OPERAND = 1 };
    struct option table[WL_FLAGS + 1] = {{0}};
    for (int flag = 0; flag < WL_FLAGS; flag++)
        table[flag] =
            (struct option){FLAGS[flag].name, FLAGS[flag].kind != SWITCH, NULL, FIRST_CODE + flag};
    *options = (wl_options){0};
    unsigned operands = 0;
    bool ended = false;
    for (optind = 1; optind < argc;) {
        const char *written = argv[optind];
        int code = ended ? OPERAND : getopt_long(argc, argv, "-:h", table, NULL);
        if (code == OPERAND && operands == syntax->most_operands)
            return refuse_operand(syntax, error);
        if (code == OPERAND)
            options->operands[operands++] = ended ? argv[optind++] : written;
        else if (code == -1)
            ended = true;
        else if (code == ':')
            return wl_fail(error, WITLOCK_BAD_INPUT, "%s needs a value; see 'witlock %s --help'",
                           written, syntax->name);
        else if (code == '?')
            return refuse_unknown(syntax, written, error);
        else if (!take_flag(options, syntax,
                            code == 'h' ? WL_FLAG_HELP : (wl_flag)(code - FIRST_CODE), written,
                            error))
            return false;
    }
    return wl_has(options, WL_FLAG_HELP) || (place_puzzle(options, syntax, &operands, error) &&
                                             check_whole(options, syntax, operands, error));
}

/* Some flags mean something else to one command. */
static const char *help_of(wl_flag flag, const wl_syntax *syntax) {
    static const struct {
        const char *command;
        wl_flag flag;
        const char *help;
    } own[] = {{"decrypt", WL_FLAG_INDEX, "which solution of a file of several, from 1"},
               {"decrypt", WL_FLAG_THREADS, "threads (default: all the CPUs)"},
               {"decrypt", WL_FLAG_MEMORY, "a budget, such as 800M; less memory takes longer"},
               {"decrypt", WL_FLAG_OUT, "where to write the secret (default: standard output)"},
               {"verify", WL_FLAG_THREADS, "threads (default: all the CPUs)"},
               {"wallet", WL_FLAG_IN, "the key"},
               {"audit", WL_FLAG_SECURITY, "attack an instance of this level"},
               {"audit", WL_FLAG_SEED_FILE, "32 bytes that make the instance repeatable"}};
    for (size_t i = 0; i < WL_COUNT(own); i++)
        if (own[i].flag == flag && strcmp(own[i].command, syntax->name) == 0)
            return own[i].help;
    return FLAGS[flag].help;
}

void wl_options_print_help(const wl_syntax *syntax) {
    printf("usage: witlock %s %s\n\n%s.\n\n", syntax->name, syntax->usage, syntax->summary);
    for (wl_flag flag = 0; flag < WL_FLAGS; flag++) {
        if (!(allowed_in(syntax) >> flag & 1))
            continue;
        int width = printf("  --%s %s", FLAGS[flag].name, FLAGS[flag].value);
        printf("%*s%s\n", width < 30 ? 30 - width : 2, "", help_of(flag, syntax));
    }
    printf("\nFor example:\n  %s\n", syntax->example);
}

wl_read_options wl_options_for_reading(const wl_options *options) {
    return (wl_read_options){options->text[WL_FLAG_TYPE], options->number[WL_FLAG_INDEX],
                             options->text[WL_FLAG_SYMBOLS], wl_has(options, WL_FLAG_FULL)};
}

wl_settings wl_options_for_lock(const wl_options *options) {
    bool by_security = wl_has(options, WL_FLAG_SECURITY);
    return (wl_settings){.scheme = (wl_scheme)options->number[WL_FLAG_SCHEME],
                         .model = by_security ? WL_MODEL_SECURITY
                                              : (wl_model)options->number[WL_FLAG_MODEL],
                         .level = options->number[by_security ? WL_FLAG_SECURITY : WL_FLAG_LAMBDA],
                         .merge = options->number[WL_FLAG_MERGE] == 0};
}
