/* What a ciphertext says of itself, and the numbering of its rows. */
#ifndef WL_SCHEME_HEADER_H
#define WL_SCHEME_HEADER_H

#include "base/hash.h"
#include "clt/params.h"
#include "scheme/instance.h"

enum { WL_LATEST_VERSION = 2, WL_BITS_MAX_BYTES = 1024 };

typedef enum { WL_SCHEME_BITS, WL_SCHEME_KEM } wl_scheme;

extern const char *const wl_scheme_names[2];

typedef struct {
    size_t version; /* of the format: 1 under --lambda, and 2 under --security */
    wl_scheme scheme;
    wl_params params;
    size_t message_bytes;
    size_t wif_form; /* how a key that came as WIF is written again; see wallet/encoding.h */
    size_t set_count, row_limbs;
} wl_header;

/* The header's numbers, under their names in the file and in the order that they are hashed. */
enum { WL_HEADER_NUMBERS = 11 };
extern const char *const wl_header_number_names[WL_HEADER_NUMBERS];
/* How many of them the header's version stores. Version 1 lacks the last. */
size_t wl_header_stored_numbers(const wl_header *header);
/* The field that has that name's index. */
size_t *wl_header_number_at(wl_header *header, size_t index);
/* Its value. */
size_t wl_header_number(const wl_header *header, size_t index);

/* Of the puzzle alone, however it is merged. */
wl_digest wl_puzzle_digest(const wl_puzzle *puzzle);
/* Of everything in a file that is not a row or the payload. */
wl_digest wl_header_digest(const wl_header *header, const wl_instance *instance);

/* Rows are numbered through these parts, in order. */
typedef enum {
    WL_PART_X0,
    WL_PART_PZT,
    WL_PART_SETS,      /* c_i */
    WL_PART_SELECTORS, /* e_j */
    WL_PART_BITS,      /* d_j */
    WL_PART_COUNT
} wl_part;

/* The rows in a part. */
size_t wl_part_size(const wl_header *header, wl_part part);
/* The number of the part's first row. WL_PART_COUNT gives the number of rows. */
size_t wl_part_start(const wl_header *header, wl_part part);
/* Also sets the row's index within its part. */
wl_part wl_part_of(const wl_header *header, size_t *index, size_t row);

/* The rows in all parts, x0 and pzt among them. */
static inline size_t wl_row_count(const wl_header *header) {
    return wl_part_start(header, WL_PART_COUNT);
}

#endif
