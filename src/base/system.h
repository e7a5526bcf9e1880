/* What this process may use of the machine. */
#ifndef WL_BASE_SYSTEM_H
#define WL_BASE_SYSTEM_H

#include <stdint.h>

#include "base/error.h"

/* Seconds on a clock that never goes back. */
double wl_now(void);
/* A signal may end it early. */
void wl_sleep(double seconds);

/* The CPUs in the affinity mask, or OMP_NUM_THREADS. */
unsigned wl_cpu_count(void);

/* Bytes that each of `sharers` processes on this node can take: the least that the free memory,
 * the cgroup and the address-space limit allow. */
uint64_t wl_memory_available(unsigned sharers);

/* The tightest memory limit on the cgroups listed in the file `membership`, and on their
 * ancestors, as mounted at `root`. UINT64_MAX if there is none. */
uint64_t wl_cgroup_limit(const char *membership, const char *root);

/* Refuses a file of `size` bytes at `path` that is past this process's file size limit. */
WL_CHECKED bool wl_check_file_limit(const char *path, uint64_t size, wl_error *error);
/* Refuses a new file of `size` bytes at `path` that does not fit its disk. */
WL_CHECKED bool wl_check_disk(const char *path, uint64_t size, wl_error *error);

/* Three digits and a decimal unit, as in "1.09 MB". */
typedef struct {
    char text[32];
} wl_label;
/* As in "3.03 GB", in powers of 1,000. */
wl_label wl_bytes_label(double bytes);
/* As in "45 s", "3 min" or "2.5 h". */
wl_label wl_seconds_label(double seconds);

#endif
