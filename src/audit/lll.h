/* Lattice reduction by the fplll program, whose library has no C interface. */
#ifndef WL_AUDIT_LLL_H
#define WL_AUDIT_LLL_H

#include <gmp.h>
#include <stdio.h>

#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>

#include "base/error.h"

/* Reduces the rows in place. WITLOCK_LLL names another program that speaks fplll's format. */
WL_CHECKED bool wl_lll(fmpz_mat_t basis, wl_error *error);

#endif
