/* The numerator of each row in each slot, under both schemes. These are the definitions, in plain
 * GMP: the encoder and the check both start from them. */
#ifndef WL_SCHEME_NUMERATORS_H
#define WL_SCHEME_NUMERATORS_H

#include "scheme/lock.h"
#include "scheme/recent.h"

/* One thread's means of working them out. */
typedef struct {
    const wl_lock *lock;
    size_t row;      /* of the last recipe */
    wl_limb *noise;  /* scratch space */
    wl_slots cached; /* the slots of `values` */
    wl_recent recent;
    wl_plains *values; /* of the puzzle's recent sets */
} wl_definer;

/* Clear it even if this fails. Clearing {0} is allowed. */
WL_CHECKED bool wl_definer_init(wl_definer *definer, const wl_lock *lock, wl_error *error);
/* Frees what it holds. */
void wl_definer_clear(wl_definer *definer);

/* Fills `out` for any row but x0. Rows of one group are cheapest in turn, at the same slots. */
void wl_row_numerators(wl_definer *definer, mpz_t *out, size_t row, wl_slots slots);

/* The whole definition of pzt, a selector or a bit. It holds until the definer gives another. */
wl_recipe wl_row_recipe(wl_definer *definer, size_t row);

/* A at the top level, with no noise. */
wl_recipe wl_target_recipe(wl_definer *definer);

/* A stand-in for a cover's product, with more noise than any cover has. It takes neither A nor Z
 * from the lock's tables, so a fault in those shows. */
wl_recipe wl_stand_in_recipe(wl_definer *definer);

#endif
