#!/bin/bash
# Plants each fault of tests/faults.txt in a copy of the tree, and lists those that the tests miss.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

"$root/scripts/packages.sh" workstation cluster audit test
cp -r "$root"/{CMakeLists.txt,README.md,docs,include,jobs,scripts,src,tests} "$work"
root=$work
build "$work/build" -DWITLOCK_TESTS=ON -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS=-O1
cd "$work/tests/e2e"

rebuild() {
    cmake --build "$work/build" -j "$(nproc)" --target "$@" >"$work/build.log" 2>&1 ||
        { cat "$work/build.log" >&2 && fail "a fault does not compile"; }
}

# passes TEST: a CMocka program, or a name that Python's unittest takes.
passes() {
    local run=(/usr/bin/python3 -B -m unittest --failfast "$1") targets=(witlock witlock-encrypt)
    if [[ $1 == *_test ]]; then
        run=("$work/build/tests/$1")
        targets=("$1")
    fi
    rebuild "${targets[@]}"
    "${run[@]}" >"$work/test.log" 2>&1 </dev/null
}

# A test that fails by itself would seem to catch everything.
while read -r test; do
    passes "$test" || fail "$test fails with no fault"
done < <(sed -E '/^(#|$)/d' ../faults.txt | sed -n '3~5p' | sort -u)

missed=0
while IFS= read -r name && read -r file && read -r test && IFS= read -r old && read -r new; do
    original=$(<"$work/src/$file")
    [[ $original == *"$old"* ]] || fail "$file no longer has: $old"
    printf '%s\n' "${original/"$old"/"$new"}" >"$work/src/$file"
    if passes "$test"; then
        echo "MISSED by $test: $name"
        missed=$((missed + 1))
    else
        echo "caught by $test: $name"
    fi
    printf '%s\n' "$original" >"$work/src/$file"
done < <(sed -E '/^(#|$)/d' ../faults.txt)
((missed == 0)) || fail "$missed faults were missed"
