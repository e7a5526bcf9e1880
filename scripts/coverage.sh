#!/bin/bash
# Runs the tests with line counts, and fails if under 90% of src/ is covered. Arguments go to ctest.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

"$root/scripts/packages.sh" workstation cluster audit test coverage
folder=$root/build-coverage
# Atomic counters would be very slow in the kernels, and a lost count still leaves a line covered.
build "$folder" -DWITLOCK_TESTS=ON -DCMAKE_BUILD_TYPE=None \
    "-DCMAKE_C_FLAGS=-O1 --coverage -fprofile-update=single"
find "$folder" -name '*.gcda' -delete
# The slowest are left out, so the figure is a lower bound. Give "-R ." for all of them.
(($#)) || set -- -E 'ntt_test|tree_test|test_(job|resume|security|dialects|command_line)'
OMP_WAIT_POLICY=passive ctest --test-dir "$folder" --output-on-failure -j "$(nproc)" "$@"

absent=()
grep -qw avx2 /proc/cpuinfo || absent+=(--exclude '.*(avx2|barrett|butterflies|lanes_).*')
grep -qw avx512f /proc/cpuinfo || absent+=(--exclude '.*avx512.*')
grep -qw avx512ifma /proc/cpuinfo || absent+=(--exclude '.*ifma.*')
gcovr --root "$root" --filter "$root/src/" "${absent[@]}" --gcov-ignore-parse-errors \
    --fail-under-line 90 --print-summary --output "$folder/coverage.txt" "$folder"
