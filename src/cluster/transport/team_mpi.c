/* The team, on MPI. An MPI error ends the whole job, with status 4. */
#include <math.h>
#include <mpi.h>
#include <sched.h>
#include <stdlib.h>

#include "base/system.h"
#include "cluster/transport/team.h"

/* Counts are int, and a reduction takes scratch space of its own size. */
enum { PIECE_BYTES = 4 << 20, DEAL_TAG = 1 };

/* A rank that waits in a blocking call burns a core that another could use. */
static void gather(void) {
    MPI_Request request;
    MPI_Ibarrier(MPI_COMM_WORLD, &request);
    for (int done = 0, polls = 0; !done; polls += polls < 100) {
        MPI_Test(&request, &done, MPI_STATUS_IGNORE);
        if (!done)
            wl_sleep(polls * 1e-5);
    }
}

static void broadcast(void *bytes, size_t size, unsigned root) {
    gather();
    for (size_t at = 0; at < size; at += PIECE_BYTES)
        MPI_Bcast((char *)bytes + at, (int)wl_min(PIECE_BYTES, size - at), MPI_BYTE, (int)root,
                  MPI_COMM_WORLD);
}

static void merge(uint64_t *words, size_t count, wl_merge how) {
    MPI_Op operation = how == WL_MERGE_OR ? MPI_BOR : how == WL_MERGE_SUM ? MPI_SUM : MPI_MIN;
    size_t piece = PIECE_BYTES / sizeof *words;
    gather();
    for (size_t at = 0; at < count; at += piece)
        MPI_Allreduce(MPI_IN_PLACE, words + at, (int)wl_min(piece, count - at), MPI_UINT64_T,
                      operation, MPI_COMM_WORLD);
}

static void send_message(unsigned to, const void *bytes, size_t size) {
    assert(size <= WL_MESSAGE_BYTES);
    MPI_Send(bytes, (int)size, MPI_BYTE, (int)to, DEAL_TAG, MPI_COMM_WORLD);
}

static size_t receive_message(unsigned *from, void *bytes, size_t capacity) {
    MPI_Status status;
    int waiting = 0, size = 0;
    /* The first probe may only move a message in. */
    for (int attempt = 0; attempt < 2 && !waiting; attempt++)
        MPI_Iprobe(MPI_ANY_SOURCE, DEAL_TAG, MPI_COMM_WORLD, &waiting, &status);
    if (waiting) {
        MPI_Recv(bytes, (int)capacity, MPI_BYTE, status.MPI_SOURCE, DEAL_TAG, MPI_COMM_WORLD,
                 &status);
        MPI_Get_count(&status, MPI_BYTE, &size);
        *from = (unsigned)status.MPI_SOURCE;
    }
    return (size_t)size;
}

static const wl_transport TRANSPORT = {broadcast, merge, send_message, receive_message};

/* Each CPU is divided among the node's ranks that may run on it. */
static void share_node(wl_team *team) {
    MPI_Comm node;
    int size, users[CPU_SETSIZE];
    cpu_set_t mine;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &size);
    if (sched_getaffinity(0, sizeof mine, &mine) != 0)
        CPU_ZERO(&mine);
    for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++)
        users[cpu] = CPU_ISSET(cpu, &mine) != 0;
    MPI_Allreduce(MPI_IN_PLACE, users, CPU_SETSIZE, MPI_INT, MPI_SUM, node);
    MPI_Comm_free(&node);
    double share = 0;
    for (size_t cpu = 0; cpu < CPU_SETSIZE; cpu++)
        share += CPU_ISSET(cpu, &mine) ? 1.0 / users[cpu] : 0;
    team->neighbours = (unsigned)size;
    if (!getenv("OMP_NUM_THREADS"))
        team->cpus = (unsigned)fmax(1, share + 1e-6);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): MPI fixes the signature. */
static void end_job(MPI_Comm *communicator, int *code, ...) {
    (void)code;
    MPI_Abort(*communicator, WITLOCK_SYSTEM);
}

bool wl_team_join(wl_team *team, wl_error *error) {
    *team = wl_team_solo();
    if (!getenv("OMPI_COMM_WORLD_SIZE") && !getenv("PMIX_RANK") && !getenv("PMI_RANK")) {
        const char *tasks = getenv("SLURM_STEP_NUM_TASKS");
        return !tasks || strtol(tasks, NULL, 10) <= 1 ||
               wl_fail(error, WITLOCK_BAD_INPUT,
                       "srun started these tasks without MPI; use srun --mpi=pmix, or mpirun");
    }
    int provided, rank, size;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided) != MPI_SUCCESS)
        return wl_fail(error, WITLOCK_SYSTEM, "MPI cannot start");
    MPI_Errhandler handler;
    MPI_Comm_create_errhandler(end_job, &handler);
    MPI_Comm_set_errhandler(MPI_COMM_WORLD, handler);
    MPI_Errhandler_free(&handler);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    team->rank = (unsigned)rank;
    team->size = (unsigned)size;
    team->transport = &TRANSPORT;
    share_node(team);
    return provided >= MPI_THREAD_SERIALIZED ||
           wl_fail(error, WITLOCK_SYSTEM, "this MPI library does not allow threads");
}

void wl_team_leave(const wl_team *team) {
    if (team->transport) {
        /* A rank that exits with an error gets the others killed, so rank 0 must have spoken. */
        gather();
        MPI_Finalize();
    }
}
