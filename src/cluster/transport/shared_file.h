/* One file, written by the tasks of a deal. A client of a network file system writes back whole
 * pages, so two hosts that share a page undo each other's writes. Here a rank writes only the pages
 * that its bytes fill. It sends the ends to rank 0 in parcels, and rank 0 writes them. */
#ifndef WL_CLUSTER_TRANSPORT_SHARED_FILE_H
#define WL_CLUSTER_TRANSPORT_SHARED_FILE_H

#include "cluster/transport/crew.h"

/* Collective. Names the file for the deals that follow. Each rank gives its own descriptor. */
void wl_shared_file_use(wl_crew *crew, int fd, const char *name);

/* From a task, without the mutex. No two calls may overlap in the file. The bytes have all been
 * written when wl_deal returns true. */
WL_CHECKED bool wl_shared_file_write(wl_crew *crew, const void *bytes, size_t size, uint64_t offset,
                                     wl_error *error);

/* On rank 0: unmasks a parcel in place, and writes it. */
WL_CHECKED bool wl_shared_file_deliver(const wl_crew *crew, unsigned from, void *message,
                                       size_t size, wl_error *error);

#endif
