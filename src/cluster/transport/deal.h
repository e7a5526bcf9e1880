/* Tasks dealt to the threads of all ranks as they become free. Rank 0 deals, and works too. */
#ifndef WL_CLUSTER_TRANSPORT_DEAL_H
#define WL_CLUSTER_TRANSPORT_DEAL_H

#include "base/parallel.h"
#include "cluster/transport/crew.h"

/* Collective. A failure or a stop on any rank ends the dealing, and all ranks get its error. */
WL_CHECKED bool wl_deal(wl_crew *crew, size_t count, wl_task *task, void *context, wl_error *error);

#endif
