/* A team is the ranks of a job, and the calls that they make together. Only team_mpi.c knows of
 * MPI, so the library runs jobs without it. */
#ifndef WL_CLUSTER_TRANSPORT_TEAM_H
#define WL_CLUSTER_TRANSPORT_TEAM_H

#include "base/memory.h"

typedef enum { WL_MERGE_OR, WL_MERGE_SUM, WL_MERGE_MIN } wl_merge;

/* Short enough that MPI sends it without waiting for the receiver. */
enum { WL_MESSAGE_BYTES = 3072 };

/* One thread at a time may call these. */
typedef struct {
    void (*broadcast)(void *bytes, size_t size, unsigned root);
    void (*merge)(uint64_t *words, size_t count, wl_merge how);
    /* At most WL_MESSAGE_BYTES. Messages from one rank arrive in order. */
    void (*send)(unsigned to, const void *bytes, size_t size);
    /* The size of the message that it took, or 0 if none waits. Never blocks. */
    size_t (*receive)(unsigned *from, void *bytes, size_t capacity);
} wl_transport;

typedef struct {
    unsigned rank, size;
    unsigned neighbours;           /* ranks on this node, this one included */
    unsigned cpus;                 /* this rank's share of the node's */
    const wl_transport *transport; /* may be NULL for a team of one */
} wl_team;

/* A team of this process alone. */
wl_team wl_team_solo(void);

/* The rest are collective: every rank makes the same calls in the same order. */

/* From rank 0, in the clear. masks.h has the calls for secrets. */
void wl_team_broadcast(const wl_team *team, void *bytes, size_t size);
/* Leaves the same 64-bit words on every rank. */
void wl_team_merge(const wl_team *team, void *words, size_t count, wl_merge how);

/* Use wl_team_agree, which lets the analyser see that true implies `ok`. */
WL_CHECKED bool wl_team_all_ok(const wl_team *team, bool ok, wl_error *error);

/* True if `ok` is true on every rank. Otherwise all get the error of the lowest that failed. */
WL_CHECKED static inline bool wl_team_agree(const wl_team *team, bool ok, wl_error *error) {
    return wl_team_all_ok(team, ok, error) && ok;
}

/* Joins the ranks that a launcher started, or makes a team of one, without MPI, if there is no
 * launcher. Only witlock-encrypt has these. */
WL_CHECKED bool wl_team_join(wl_team *team, wl_error *error);
/* Waits for the other ranks, and ends MPI. */
void wl_team_leave(const wl_team *team);

#endif
