/* Memory that may hold secrets: zeroed at first, wiped when freed. */
#ifndef WL_BASE_MEMORY_H
#define WL_BASE_MEMORY_H

#include <stdint.h>

#include "base/error.h"

/* `count` items, aligned to 64 bytes. NULL, with `error` set, only when memory is short. */
void *wl_alloc(size_t count, size_t size, wl_error *error);

/* Wipes and frees a block from wl_alloc. NULL is allowed. */
void wl_free(void *block);

/* Zeroes the bytes, in a way that the compiler cannot drop. */
void wl_wipe(void *bytes, size_t size);

/* Bytes that grow at the end, followed by a NUL. Start from {0}. A shortage of memory is
 * remembered, so a run of appends needs one wl_buffer_check. */
typedef struct {
    char *data;
    size_t size, capacity;
    bool failed;
} wl_buffer;

/* A lack of memory is remembered for wl_buffer_check. */
void wl_buffer_append(wl_buffer *buffer, const void *bytes, size_t size);
/* Appends formatted text, in the same way. */
void wl_buffer_printf(wl_buffer *buffer, const char *format, ...) WL_PRINTF(2, 3);
/* On success, `data` is not NULL. */
WL_CHECKED bool wl_buffer_check(wl_buffer *buffer, wl_error *error);
/* Wipes and frees it, and leaves {0}. */
void wl_buffer_clear(wl_buffer *buffer);

/* The lesser. */
static inline size_t wl_min(size_t a, size_t b) {
    return a < b ? a : b;
}

/* The greater. */
static inline size_t wl_max(size_t a, size_t b) {
    return a > b ? a : b;
}

/* a / b, rounded up, with no overflow. */
static inline size_t wl_ceil_div(size_t a, size_t b) {
    return a / b + (a % b != 0);
}

/* 0 for 0. */
static inline unsigned wl_bit_length(uint64_t value) {
    return value ? 64U - (unsigned)__builtin_clzll(value) : 0;
}

#endif
