/* Takes the place of team_mpi.c where there is no MPI: one process, with threads. */
#include <stdlib.h>

#include "cluster/transport/team.h"

bool wl_team_join(wl_team *team, wl_error *error) {
    const char *ranks = getenv("OMPI_COMM_WORLD_SIZE");
    ranks = ranks ? ranks : getenv("PMI_SIZE");
    *team = wl_team_solo();
    return !ranks || strtol(ranks, NULL, 10) <= 1 ||
           wl_fail(error, WITLOCK_BAD_INPUT, "this build has no MPI; run it without mpirun");
}

void wl_team_leave(const wl_team *team) {
    (void)team;
}
