#!/bin/bash
# Fails if a program built against the last release could break with today's library.
# "abi.sh --record LIBRARY HEADERS" stores a release's interface, from a library built with -g.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

"$root/scripts/packages.sh" workstation abi
released=$root/tests/fixtures/libwitlock.abi

describe() {
    abidw --headers-dir "$2" --drop-private-types --exported-interfaces-only --no-corpus-path \
        --no-comp-dir-path --no-show-locs --short-locs --no-elf-needed --no-architecture "$1"
}

if [[ ${1:-} == --record ]]; then
    # The interface has no variables. OpenMP exports one for its own use, which is not promised.
    describe "$2" "$3" | sed '/<elf-variable-symbols>/,/<\/elf-variable-symbols>/d' >"$released"
    exit
fi
cmake -S "$root" -B "$work/build" -DCMAKE_BUILD_TYPE=Debug -DWITLOCK_MPI=OFF -DWITLOCK_AUDIT=OFF >/dev/null
cmake --build "$work/build" -j "$(nproc)" --target libwitlock >/dev/null
describe "$work/build/lib/libwitlock.so" "$root/include/witlock" >"$work/today.abi"
abidiff --no-added-syms "$released" "$work/today.abi" || fail "the library's interface has changed"
echo "The library keeps the interface of the last release."
