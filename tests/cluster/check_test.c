/* The check before publishing, against faults planted in a running job's file. */
#include <glob.h>
#include <stdio.h>
#include <unistd.h>

#include "clt/levels.h"
#include "cluster/job/job.h"
#include "scheme/design.h"
#include "store/reader.h"
#include "store/writer.h"
#include "support/support.h"

typedef enum { NO_FAULT, LOST_ROW, FLIPPED_BIT, OTHER_ROW } fault_kind;

typedef struct {
    fault_kind kind;
    wl_part part;
} fault;

static bool write_directly(void *context, const void *bytes, size_t size, uint64_t offset,
                           wl_error *error) {
    const wl_writer *writer = context;
    return wl_file_write_at(writer->fd, bytes, size, offset, writer->path, error);
}

/* But for a lost row, the digest is made to match, as if the arithmetic had gone wrong. */
static void plant(void *context, const char *phase, double fraction) {
    const fault *f = context;
    if (strcmp(phase, "check") != 0 || fraction != 0 || f->kind == NO_FAULT)
        return;
    glob_t found;
    wl_reader reader;
    wl_writer writer;
    must(glob(scratch("*.partial"), 0, NULL, &found) == 0);
    must(wl_reader_open_unfinished(&reader, found.gl_pathv[0], &cause));
    const wl_header *header = &reader.header;
    size_t row = wl_part_start(header, f->part + 1) - 1;
    wl_limb *limbs = wl_alloc(header->row_limbs, sizeof *limbs, &cause);
    must(f->kind == LOST_ROW ||
         wl_reader_row(&reader, limbs, row - (f->kind == OTHER_ROW), &cause));
    limbs[0] ^= f->kind == FLIPPED_BIT ? 2 : 0;
    must(wl_writer_open(&writer, found.gl_pathv[0], header, &cause));
    wl_placer placer = {write_directly, &writer};
    must(wl_writer_row(&writer, placer, row, limbs, &cause));
    if (f->kind == LOST_ROW)
        must(placer.write(placer.context, reader.digests, wl_row_count(header) * sizeof(wl_digest),
                          writer.offsets[WL_DATA_DIGESTS], &cause));
    wl_writer_close(&writer);
    wl_free(limbs);
    wl_reader_close(&reader);
    globfree(&found);
}

/* What is wrong with a job's parameters. {0} is nothing. */
typedef struct {
    size_t bound;    /* the K that they are made for */
    bool keep_kappa; /* only eta is too small */
    bool believed;   /* the encryptor takes that K for the true one, so its stand-in fits */
} shortfall;

static wl_model model;

static bool run_job(wl_outcome *outcome, wl_scheme scheme, fault f, shortfall planted) {
    char output[PATH_MAX];
    snprintf(output, sizeof output, "%s", scratch("out.h5"));
    wl_instance instance = {.puzzle = puzzle_of("1.3.\n.4..\n....\n...1\n")};
    wl_message message = {.name = "message", .size = 2, .bytes = (const uint8_t *)"\xF1\x70"};
    wl_seed seed = {{7}};
    wl_request request = {.instance = &instance,
                          .message = &message,
                          .seed = &seed,
                          .output = output,
                          .resume = true,
                          .monitor = {plant, &f}};
    wl_header *header = &request.header;
    wl_settings settings = {scheme, model, 24, 2, !planted.bound};
    must(wl_design(header, &instance, &settings, &cause));
    size_t kappa = header->params.degree;
    must(!planted.bound || wl_params_for_lock(&header->params, model, 24, planted.bound,
                                              scheme == WL_SCHEME_BITS, &cause));
    header->params.degree = planted.keep_kappa ? kappa : header->params.degree;
    if (planted.believed)
        instance.merged.bound = planted.bound;
    header->row_limbs = wl_params_row_limbs(&header->params);
    wl_team team = wl_team_solo();
    bool ok = wl_job_run(&team, outcome, &request, &cause);
    assert_int_equal(unlink(output) == 0, ok);
    wl_instance_clear(&instance);
    return ok;
}

static void assert_caught(wl_scheme scheme, fault f, shortfall planted) {
    wl_outcome outcome;
    assert_false(run_job(&outcome, scheme, f, planted));
    assert_cause(WITLOCK_SYSTEM, "the check before publishing failed");
    assert_int_equal(outcome.resumable, f.kind == LOST_ROW);
}

static void remove_partials(void) {
    glob_t found = {0};
    glob(scratch("*.partial"), 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++)
        unlink(found.gl_pathv[i]);
    globfree(&found);
}

static void a_wrong_row_of_any_part_is_caught(void **state) {
    for (wl_scheme scheme = WL_SCHEME_BITS; scheme <= WL_SCHEME_KEM; scheme++)
        for (wl_part part = 0; part <= (scheme == WL_SCHEME_KEM ? WL_PART_SETS : WL_PART_BITS);
             part++) {
            assert_caught(scheme, (fault){FLIPPED_BIT, part}, (shortfall){0});
            if (part >= WL_PART_SETS)
                assert_caught(scheme, (fault){OTHER_ROW, part}, (shortfall){0});
        }
}

/* The puzzle's covers have 12 sets. */
static void every_kappa_too_small_for_the_covers_is_caught(void **state) {
    wl_outcome outcome;
    for (wl_scheme scheme = WL_SCHEME_BITS; scheme <= WL_SCHEME_KEM; scheme++) {
        for (size_t bound = 1; bound < 12; bound++) {
            assert_caught(scheme, (fault){NO_FAULT, 0}, (shortfall){bound, false});
            assert_caught(scheme, (fault){NO_FAULT, 0}, (shortfall){bound, .believed = true});
            assert_false(run_job(&outcome, scheme, (fault){NO_FAULT, 0}, (shortfall){bound, true}));
            assert_int_equal(cause.status, WITLOCK_SYSTEM);
            unlink(scratch("out.h5.resume"));
            remove_partials();
        }
        must(run_job(&outcome, scheme, (fault){NO_FAULT, 0}, (shortfall){12, false}));
    }
}

static void a_lost_row_is_caught_and_then_made_again(void **state) {
    wl_outcome sound, mended;
    must(run_job(&sound, WL_SCHEME_BITS, (fault){NO_FAULT, 0}, (shortfall){0}));
    assert_caught(WL_SCHEME_BITS, (fault){LOST_ROW, WL_PART_SETS}, (shortfall){0});
    must(run_job(&mended, WL_SCHEME_BITS, (fault){NO_FAULT, 0}, (shortfall){0}));
    assert_true(mended.reused_rows > 32);
    assert_true(wl_digest_equal(&sound.fingerprint, &mended.fingerprint));
}

static int by_lambda(void **state) {
    model = WL_MODEL_CLT13;
    return 0;
}

static int by_security(void **state) {
    model = WL_MODEL_SECURITY;
    return 0;
}

#define BOTH_WAYS(test)                                                                            \
    cmocka_unit_test_setup(test, by_lambda), cmocka_unit_test_setup(test, by_security)

RUN_TESTS(BOTH_WAYS(a_wrong_row_of_any_part_is_caught),
          BOTH_WAYS(every_kappa_too_small_for_the_covers_is_caught),
          BOTH_WAYS(a_lost_row_is_caught_and_then_made_again))
