#!/bin/bash
# Runs tests under ASan and UBSan. Arguments go to ctest: give "-R ." for all of them.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

"$root/scripts/packages.sh" workstation cluster audit test
build "$root/build-sanitize" -DWITLOCK_TESTS=ON -DWITLOCK_SANITIZE=address,undefined \
    -DCMAKE_BUILD_TYPE=None "-DCMAKE_C_FLAGS=-O1 -g1"
# The slowest are left out. Other tests still reach the same code.
(($#)) || set -- -E 'ntt_test|primes_test|test_(job|resume|security|dialects|manual)'
# A report must not pass for one of witlock's own exit statuses.
export ASAN_OPTIONS=exitcode=99:allocator_may_return_null=1 UBSAN_OPTIONS=exitcode=99
export LSAN_OPTIONS=suppressions=$root/scripts/leaks.supp:print_suppressions=0
export WITLOCK_FLIPS=${WITLOCK_FLIPS:-50}
ctest --test-dir "$root/build-sanitize" --output-on-failure -j "$(nproc)" "$@"
