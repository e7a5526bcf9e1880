#include "cluster/transport/team.h"

#include "base/system.h"

wl_team wl_team_solo(void) {
    return (wl_team){.size = 1, .neighbours = 1, .cpus = wl_cpu_count()};
}

void wl_team_broadcast(const wl_team *team, void *bytes, size_t size) {
    if (team->size > 1)
        team->transport->broadcast(bytes, size, 0);
}

void wl_team_merge(const wl_team *team, void *words, size_t count, wl_merge how) {
    if (team->size > 1)
        team->transport->merge(words, count, how);
}

bool wl_team_all_ok(const wl_team *team, bool ok, wl_error *error) {
    uint64_t culprit = ok ? team->size : team->rank;
    wl_team_merge(team, &culprit, 1, WL_MERGE_MIN);
    if (culprit == team->size)
        return true;
    if (culprit == team->rank && team->rank > 0)
        wl_error_set(error, error->status, "rank %u: %s", team->rank, error->message);
    if (team->size > 1)
        team->transport->broadcast(error, sizeof *error, (unsigned)culprit);
    return false;
}
