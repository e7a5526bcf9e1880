#!/bin/bash
# Installs the packages, builds, and locks and opens a fresh key under mpirun.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

"$root/scripts/packages.sh" workstation cluster
build "$root/build"
use_local_mpi
PATH=$root/build/bin:$PATH
cp "$root/jobs/puzzles/sudoku-1.txt" "$work"
cd "$work"

set -x
head -c 32 /dev/urandom >key
mpirun -np 2 witlock encrypt --puzzle sudoku-1.txt --in key --out lock.h5 --security 48
witlock solve lock.h5 >solution
witlock decrypt lock.h5 --witness solution --out opened
cmp key opened
{ set +x; } 2>/dev/null
echo "The key came back. The programs are in $root/build/bin."
