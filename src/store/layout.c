#include "store/layout.h"

#include <stdio.h>

#include "scheme/payload.h"

const wl_dataset wl_datasets[WL_DATA_COUNT] = {{"/public/x0", 1, 8},
                                               {"/public/pzt", 1, 8},
                                               {"/encodings/sets", 2, 8},
                                               {"/encodings/selectors", 2, 8},
                                               {"/encodings/bits", 2, 8},
                                               {"/payload", 1, 1},
                                               {"/instance/offsets", 1, 8},
                                               {"/instance/elements", 1, 4},
                                               {"/instance/puzzle", 1, 1},
                                               {"/integrity/digests", 2, 1},
                                               {"/integrity/fingerprint", 1, 1},
                                               {"/integrity/complete", 1, 1},
                                               {"/instance/groups", 1, 4}};

bool wl_data_present(const wl_header *header, size_t data) {
    if (data == WL_PART_SELECTORS || data == WL_PART_BITS)
        return header->scheme == WL_SCHEME_BITS;
    if (data == WL_DATA_GROUPS)
        return header->version > 1;
    return data != WL_DATA_PAYLOAD || header->scheme == WL_SCHEME_KEM;
}

wl_extent wl_data_extent(const wl_header *header, const wl_instance *instance, size_t data) {
    switch (data) {
    case WL_PART_X0:
    case WL_PART_PZT:
        return (wl_extent){header->row_limbs, 1};
    case WL_DATA_PAYLOAD:
        return (wl_extent){
            header->scheme == WL_SCHEME_KEM ? wl_payload_size(header->message_bytes) : 0, 1};
    case WL_DATA_OFFSETS:
        return (wl_extent){header->set_count + 1, 1};
    case WL_DATA_ELEMENTS:
        return (wl_extent){wl_cover_entries(&instance->merged.rows), 1};
    case WL_DATA_PUZZLE:
        return (wl_extent){instance->puzzle.clean.size, 1};
    case WL_DATA_DIGESTS:
        return (wl_extent){wl_row_count(header) + 1, WL_DIGEST_BYTES};
    case WL_DATA_FINGERPRINT:
        return (wl_extent){WL_DIGEST_BYTES, 1};
    case WL_DATA_COMPLETE:
        return (wl_extent){1, 1};
    case WL_DATA_GROUPS:
        return (wl_extent){header->version > 1 ? instance->puzzle.cover.set_count : 0, 1};
    default:
        return (wl_extent){wl_part_size(header, (wl_part)data), header->row_limbs};
    }
}

double wl_file_bytes(const wl_header *header, const wl_instance *instance) {
    double bytes = 12288;
    for (size_t data = 0; data < WL_DATA_COUNT; data++) {
        wl_extent extent = wl_data_extent(header, instance, data);
        bytes += (double)extent.rows * (double)extent.columns * wl_datasets[data].width;
    }
    return bytes;
}

void wl_entry_hash_init(wl_hash *hash, size_t entry) {
    wl_hash_init(hash, "witlock row");
    wl_hash_number(hash, entry);
}

wl_digest wl_row_digest(const wl_header *header, size_t row, const wl_limb *limbs) {
    wl_hash hash;
    wl_digest digest;
    wl_entry_hash_init(&hash, row);
    wl_hash_bytes(&hash, limbs, header->row_limbs * sizeof *limbs);
    wl_hash_final(&hash, digest.bytes);
    return digest;
}

wl_digest wl_fingerprint(const wl_header *header, const wl_digest *header_digest,
                         const wl_digest *digests) {
    wl_hash hash;
    wl_digest digest;
    wl_hash_init(&hash, "witlock fingerprint");
    wl_hash_bytes(&hash, header_digest, sizeof *header_digest);
    wl_hash_bytes(&hash, digests, (wl_row_count(header) + 1) * sizeof *digests);
    wl_hash_final(&hash, digest.bytes);
    return digest;
}

wl_entry_name wl_name_entry(const wl_header *header, size_t entry) {
    wl_entry_name name;
    size_t index = 0;
    size_t data =
        entry < wl_row_count(header) ? (size_t)wl_part_of(header, &index, entry) : WL_DATA_PAYLOAD;
    if (wl_datasets[data].rank == 2)
        snprintf(name.text, sizeof name.text, "%s[%zu]", wl_datasets[data].path, index);
    else
        snprintf(name.text, sizeof name.text, "%s", wl_datasets[data].path);
    return name;
}
