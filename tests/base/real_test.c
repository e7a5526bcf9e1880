#include <math.h>

#include "base/real.h"
#include "support/support.h"

static void they_agree_with_libm(void **state) {
    for (int round = 0; round < 10000; round++) {
        double x = ((double)below(2000000) - 1000000) / 1013;
        assert_true(fabs(wl_exp2(x) / exp2(x) - 1) < 1e-14);
        assert_true(fabs(wl_log2(exp2(x)) - x) < 1e-14 * (1 + fabs(x)));
    }
    assert_true(wl_log2(1024) == 10 && wl_exp2(-3) == 0.125 && isinf(wl_exp2(2000)));
    assert_true(fabs(wl_log2_sum(5000, 5000) - 5001) < 1e-9 && wl_log2_sum(0, 5000) == 5000);
}

RUN_TESTS(TEST(they_agree_with_libm))
