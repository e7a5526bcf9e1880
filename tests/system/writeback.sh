#!/bin/bash
# A disk that takes writes into the cache and then fails them: a resume must see what was lost.
# shellcheck source=tests/system/common.sh
. "$(dirname "$0")/common.sh"
isolate cluster disks

# The image has a hole where the rows go, on a tmpfs that has no room to fill it.
mkdir backing disk
mount -t tmpfs -o size=64m tmpfs backing
dd if=/dev/zero of=backing/image bs=1M count=48 status=none
mkfs.ext4 -q -E nodiscard,lazy_itable_init=0,lazy_journal_init=0 backing/image
fallocate --punch-hole --offset 12M --length 36M backing/image
mount -o loop backing/image disk
trap 'umount "$work/disk" "$work/backing"; rm -rf "$work"' EXIT
cat /dev/zero >backing/filler 2>/dev/null || true
encrypt=(mpirun -np 2 witlock encrypt "${job[@]}" --out disk/lock.h5 --lambda 34 --resume)

status=0
"${encrypt[@]}" 2>log || status=$?
((status == 4)) || fail "exit status $status"
says log 'cannot write.*--resume'

rm backing/filler
"${encrypt[@]}" 2>log || { cat log >&2 && fail "the resume failed"; }
grep reused log
umount disk
mount -o loop backing/image disk
witlock verify disk/lock.h5
opens disk/lock.h5
