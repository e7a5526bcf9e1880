#include "cli/process.h"

#include <errno.h>
#include <fcntl.h>
#include <gmp.h>
#include <malloc.h>
#include <omp.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/file.h"
#include "store/reader.h"

static bool finished, silent;

/* GMP has no way to report a failure. The launcher ends the other ranks when this one exits. */
static void *gmp_allocate(size_t size) {
    static atomic_flag reported = ATOMIC_FLAG_INIT;
    void *block = malloc(size);
    if (block)
        return block;
    while (atomic_flag_test_and_set(&reported))
        pause();
    fprintf(stderr, "witlock: out of memory: cannot allocate %zu bytes\n", size);
    _exit(WITLOCK_SYSTEM);
}

static void gmp_free(void *block, size_t size) {
    wl_wipe(block, size);
    free(block);
}

static void *gmp_reallocate(void *old, size_t old_size, size_t size) {
    void *block = memcpy(gmp_allocate(size), old, wl_min(old_size, size));
    gmp_free(old, old_size);
    return block;
}

/* OpenMP exits with 1 if it cannot start a thread, and 1 would mean a wrong witness. */
static void guard_status(void) {
    if (!finished)
        _exit(WITLOCK_SYSTEM);
}

void wl_process_start(void) {
    /* A closed standard stream must not become the descriptor of an output file. */
    for (int fd = 0; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0)
            open("/dev/null", O_RDONLY);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    /* A core that is piped to a program ignores the limit, but not this filter. */
    int filter = open("/proc/self/coredump_filter", O_WRONLY | O_CLOEXEC);
    if (filter >= 0) {
        wl_ignore(wl_file_write(filter, "0", 1, "", NULL));
        close(filter);
    }
#ifdef M_MMAP_THRESHOLD
    /* Large blocks go back to the system when freed, so that a memory budget holds. */
    mallopt(M_MMAP_THRESHOLD, 4 << 20);
    mallopt(M_TRIM_THRESHOLD, 8 << 20);
#endif
    mp_set_memory_functions(gmp_allocate, gmp_reallocate, gmp_free);
    signal(SIGXFSZ, SIG_IGN);
    wl_store_prepare_process();
    atexit(guard_status);
}

bool wl_process_unbind(void) {
    if (omp_get_proc_bind() == omp_proc_bind_false || omp_get_num_places() == 0)
        return false;
    cpu_set_t all;
    int cpus[CPU_SETSIZE];
    CPU_ZERO(&all);
    for (int place = 0; place < omp_get_num_places(); place++) {
        int count = omp_get_place_num_procs(place);
        if (count > CPU_SETSIZE)
            continue;
        omp_get_place_proc_ids(place, cpus);
        for (int i = 0; i < count; i++)
            CPU_SET((size_t)cpus[i], &all);
    }
    sched_setaffinity(0, sizeof all, &all);
    unsetenv("OMP_PLACES");
    unsetenv("GOMP_CPU_AFFINITY");
    setenv("OMP_PROC_BIND", "false", 1);
    return true;
}

void wl_process_set_speaker(bool speaker) {
    silent = !speaker;
}

static bool parent_has_variable(const char *name) {
    char path[64], entry[64];
    wl_buffer environment = {0};
    snprintf(path, sizeof path, "/proc/%d/environ", (int)getppid());
    size_t size = (size_t)snprintf(entry, sizeof entry, "%s=", name);
    bool found = wl_input_read(&environment, path, 1 << 24, NULL) && environment.size &&
                 memmem(environment.data, environment.size, entry, size);
    wl_buffer_clear(&environment);
    return found;
}

bool wl_process_yields_to_first_rank(const char *command) {
    static const char *const variables[] = {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"};
    for (size_t i = 0; i < WL_COUNT(variables); i++) {
        const char *text = getenv(variables[i]);
        long rank = text ? strtol(text, NULL, 10) : 0;
        if (rank <= 0 || parent_has_variable(variables[i]))
            continue;
        if (rank == 1)
            fprintf(stderr, "witlock: %s needs no mpirun, and runs on rank 0 alone\n", command);
        return true;
    }
    return false;
}

int wl_process_finish(bool ok, const wl_error *error) {
    finished = true;
    bool written = fflush(stdout) == 0 && !ferror(stdout);
    if (ok && !written)
        fprintf(stderr, "witlock: standard output: cannot write: %s\n", strerror(errno));
    else if (!ok && !silent)
        fprintf(stderr, "witlock: %s\n", error->message);
    return (int)(!ok ? error->status : written ? WITLOCK_OK : WITLOCK_SYSTEM);
}
