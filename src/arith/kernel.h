/* The choice of instruction set, made at run time. Every kernel gives the same numbers. */
#ifndef WL_ARITH_KERNEL_H
#define WL_ARITH_KERNEL_H

#include "base/error.h"

typedef enum {
    WL_KERNEL_GMP,    /* plain GMP */
    WL_KERNEL_AVX2,   /* transforms on four doubles, and four slots or prime candidates at a time */
    WL_KERNEL_AVX512, /* transforms on eight doubles */
    WL_KERNEL_IFMA,   /* the same, and eight slots or candidates at a time */
    WL_KERNEL_COUNT
} wl_kernel;

/* As WITLOCK_KERNEL spells it. */
const char *wl_kernel_name(wl_kernel kernel);
/* Whether this build has it, and this CPU runs it. */
bool wl_kernel_supported(wl_kernel kernel);

/* The kernel named by WITLOCK_KERNEL, or else the fastest that this CPU runs. */
WL_CHECKED bool wl_kernel_select(wl_kernel *kernel, wl_error *error);

#endif
