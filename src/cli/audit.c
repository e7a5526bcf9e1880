/* witlock-audit */
#include "audit/audit.h"

#include <math.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/inputs.h"
#include "cli/process.h"
#include "cli/report.h"

enum { DEFAULT_LEVEL = 20 };

static void print_result(const char *name, const wl_audit_result *result, bool as_json) {
    const wl_params *p = &result->params;
    const struct {
        const char *name;
        size_t value;
    } sizes[] = {{"lambda", p->lambda},
                 {"kappa", p->degree},
                 {"eta", p->modulus_bits},
                 {"slots", p->slot_count},
                 {"encodings", result->encodings}};
    if (!as_json) {
        printf("%s: %s in %.2f s\n", name, result->succeeded ? "succeeded" : "failed",
               result->seconds);
        for (size_t i = 0; i < WL_COUNT(sizes); i++)
            printf("  %-24s%zu\n", sizes[i].name, sizes[i].value);
        for (size_t i = 0; i < result->finding_count; i++)
            if (isfinite(result->findings[i].value))
                printf("  %-24s%g\n", result->findings[i].name, result->findings[i].value);
        return;
    }
    wl_json json = {0};
    wl_json_open(&json, NULL, '{');
    wl_json_string(&json, "attack", name);
    wl_json_bool(&json, "succeeded", result->succeeded);
    wl_json_number(&json, "seconds", result->seconds);
    for (size_t i = 0; i < WL_COUNT(sizes); i++)
        wl_json_number(&json, sizes[i].name, (double)sizes[i].value);
    for (size_t i = 0; i < result->finding_count; i++)
        wl_json_number(&json, result->findings[i].name, result->findings[i].value);
    wl_json_close(&json, '}');
}

#define LEVELS (WL_BIT(LAMBDA) | WL_BIT(SLOTS) | WL_BIT(KAPPA))
#define SHAPING (LEVELS | WL_BIT(SECURITY) | WL_BIT(ETA) | WL_BIT(ENCODINGS) | WL_BIT(ON))

static bool run_audit(const wl_options *options, wl_error *error) {
    static const struct {
        const char *name;
        wl_audit *run;
        wl_flag_set takes; /* of the flags in SHAPING */
    } audits[] = {{"crt-acd", wl_audit_crt_acd, LEVELS},
                  {"zeroizing", wl_audit_zeroizing, LEVELS},
                  {"shared-bits", wl_audit_shared_bits, LEVELS | WL_BIT(SECURITY)},
                  {"lattice", wl_audit_lattice, SHAPING & ~WL_BIT(ON)},
                  {"gcd", wl_audit_gcd, LEVELS | WL_BIT(SECURITY) | WL_BIT(ON)}};
    const char *name = options->operands[0];
    wl_settings settings = wl_options_for_lock(options);
    wl_audit_request request = {.model = settings.model,
                                .lambda = settings.level ? settings.level : DEFAULT_LEVEL,
                                .slots = options->number[WL_FLAG_SLOTS],
                                .degree = options->number[WL_FLAG_KAPPA],
                                .encodings = options->number[WL_FLAG_ENCODINGS],
                                .modulus_bits = options->number[WL_FLAG_ETA],
                                .on_products = options->number[WL_FLAG_ON] == 1,
                                .control = wl_has(options, WL_FLAG_CONTROL)};
    /* At the default lambda, the birthday attack would take hours. */
    if (strcmp(name, "gcd") == 0 && !settings.level && !request.slots)
        request.model = WL_MODEL_SECURITY;
    for (size_t i = 0; i < WL_COUNT(audits); i++) {
        wl_audit_result result = {0};
        if (strcmp(name, audits[i].name) != 0)
            continue;
        if (!wl_options_refuse(options, SHAPING & ~audits[i].takes, name, error) ||
            !wl_random_start(error) || !wl_load_seed(&request.seed, options, error) ||
            !audits[i].run(&result, &request, error))
            return false;
        print_result(name, &result, wl_has(options, WL_FLAG_JSON));
        return result.succeeded || wl_fail(error, WITLOCK_UNSOLVED, "the attack failed");
    }
    return wl_fail(error, WITLOCK_BAD_INPUT,
                   "unknown audit '%s': choose crt-acd, zeroizing, shared-bits, lattice or gcd",
                   name);
}

int main(int argc, char **argv) {
    wl_process_start();
    return wl_command_main(WL_AUDIT, run_audit, argc, argv);
}
