#!/bin/bash
# fuzz.sh [SECONDS [READER...]]: runs libFuzzer on each reader, under ASan and UBSan.
# Corpora and findings stay in build-fuzz/READER.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

seconds=${1:-180}
readers=("${@:2}")
((${#readers[@]})) || readers=(any sudoku sets pentomino dlx cnf secret ciphertext)
"$root/scripts/packages.sh" workstation test fuzz
folder=$root/build-fuzz
build "$folder" -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=None "-DCMAKE_C_FLAGS=-O1 -g1" \
    -DWITLOCK_SANITIZE=fuzzer-no-link,address,undefined -DWITLOCK_TESTS=ON -DWITLOCK_MPI=OFF \
    -DWITLOCK_AUDIT=OFF
witlock=$folder/bin/witlock
export ASAN_OPTIONS=allocator_may_return_null=1 LSAN_OPTIONS=suppressions=$root/scripts/leaks.supp

# seed READER: fills ./corpus from the fixtures and the examples.
seed() {
    local fixture
    case $1 in
    ciphertext) cp --backup=numbered "$root"/tests/fixtures/v*/*.h5 corpus ;;
    secret)
        "$witlock" wallet new --force --out corpus/wif >/dev/null 2>&1
        "$witlock" wallet new --force --out corpus/hex --out-format hex >/dev/null 2>&1
        ;;
    *)
        cp "$root"/jobs/puzzles/* corpus
        for fixture in "$root"/tests/fixtures/v1/*.h5; do
            { "$witlock" inspect --show-puzzle "$fixture" && printf '\f' &&
                cat "${fixture%.h5}.witness"; } >"corpus/${fixture##*/}"
        done
        printf '\xef\xbb\xbf[[1,0,3,0],\r\n[0,4,0,0],[0,0,0,0],[0,0,0,1]]' >corpus/list
        printf '[Puzzle]\n1,,3,\n,4,,\n,,,\n,,,1\n' | iconv -t UTF-16 >corpus/table
        printf '1 . │ 3 .\n. 4 │ . .\n────┼────\n. . │ . .\n. . │ . 1\n' >corpus/ruled
        ;;
    esac
}

fuzz() (
    target=$1
    [[ $1 == secret || $1 == ciphertext ]] || target=puzzle
    [[ $target != puzzle || $1 == any ]] || export WITLOCK_FUZZ_TYPE=$1
    mkdir -p "$folder/$1/corpus"
    cd "$folder/$1"
    seed "$1"
    if ! "$folder/bin/fuzz_$target" -max_total_time="$seconds" -timeout=30 corpus 2>log; then
        tail -n 40 log >&2
        fail "$1: the input is in $PWD"
    fi
    echo "$1: $(grep ^Done log)"
)

export -f seed fuzz fail
export root folder witlock seconds
# shellcheck disable=SC2016
printf '%s\n' "${readers[@]}" | xargs -n 1 -P "$(nproc)" bash -euc 'fuzz "$1"' bash
