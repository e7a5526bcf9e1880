/* What every cover reads as under kem, which keys the payload. */
#ifndef WL_SCHEME_TARGET_H
#define WL_SCHEME_TARGET_H

#include "clt/zero_test.h"
#include "scheme/lock.h"

/* The reading of A at the top level, with no noise. It needs the whole key, and A. */
wl_reading wl_target_reading(const wl_lock *lock);

#endif
