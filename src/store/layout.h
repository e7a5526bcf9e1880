/* The datasets of a file, and its digests. docs/format.md is the specification. */
#ifndef WL_STORE_LAYOUT_H
#define WL_STORE_LAYOUT_H

#include "scheme/header.h"

/* The first five are the parts, in wl_part's order. */
typedef enum {
    WL_DATA_PAYLOAD = WL_PART_COUNT,
    WL_DATA_OFFSETS,
    WL_DATA_ELEMENTS,
    WL_DATA_PUZZLE,
    WL_DATA_DIGESTS,
    WL_DATA_FINGERPRINT,
    WL_DATA_COMPLETE,
    WL_DATA_GROUPS,
    WL_DATA_COUNT
} wl_data;

typedef struct {
    const char *path;
    unsigned rank, width; /* dimensions, and bytes in an unsigned item */
} wl_dataset;

extern const wl_dataset wl_datasets[WL_DATA_COUNT];

/* A dataset of one dimension has 1 column. */
typedef struct {
    uint64_t rows, columns;
} wl_extent;

/* Whether a file with this header has that dataset. */
bool wl_data_present(const wl_header *header, size_t data);
/* The shape that the dataset must have. */
wl_extent wl_data_extent(const wl_header *header, const wl_instance *instance, size_t data);

/* The file's size, with a generous allowance for HDF5's own records. */
double wl_file_bytes(const wl_header *header, const wl_instance *instance);

/* The payload's digest is entry wl_row_count. */
void wl_entry_hash_init(wl_hash *hash, size_t entry);
/* Of header->row_limbs limbs. */
wl_digest wl_row_digest(const wl_header *header, size_t row, const wl_limb *limbs);
/* `digests` has one for each row, and then the payload's. */
wl_digest wl_fingerprint(const wl_header *header, const wl_digest *header_digest,
                         const wl_digest *digests);

/* As in "/encodings/sets[17]". */
typedef struct {
    char text[64];
} wl_entry_name;
/* `entry` is a row, or wl_row_count for the payload. */
wl_entry_name wl_name_entry(const wl_header *header, size_t entry);

#endif
