/* The elements that get a z and an a of their own.
 *
 * Elements that lie in exactly the same rows only ever appear together, and a product of random
 * units is one random unit. So under --security only the first of them is keyed, and the others
 * count as 1. That halves the work in a merged lock's slots, and changes nothing that is public. */
#ifndef WL_SCHEME_KEYED_H
#define WL_SCHEME_KEYED_H

#include "scheme/header.h"

typedef struct {
    wl_choice top;    /* the keyed elements, and then the selectors' element, if there is one */
    size_t count;     /* of the former */
    wl_cover sets;    /* the puzzle's sets, less the other elements; some may be empty */
    wl_cover members; /* each row's sets, less those that are empty; one at least is left */
} wl_keyed;

/* Clear it even if this fails. Clearing {0} is allowed. */
WL_CHECKED bool wl_keyed_init(wl_keyed *keyed, const wl_header *header, const wl_instance *instance,
                              wl_error *error);
/* Frees what it holds. */
void wl_keyed_clear(wl_keyed *keyed);

#endif
