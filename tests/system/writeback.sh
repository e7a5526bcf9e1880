#!/bin/bash
# A disk that takes writes into the cache and then fails them: a resume must see what was lost.
# shellcheck source=tests/system/common.sh
. "$(dirname "$0")/common.sh"
isolate cluster disks

# The image is sparse. Once the job has made its files, the tmpfs below it stops growing.
mkdir backing disk
mount -t tmpfs -o size=400m tmpfs backing
truncate --size 300M backing/image
mkfs.ext4 -q -b 4096 -N 64 -O ^has_journal -E nodiscard,lazy_itable_init=0 backing/image
mount -o loop backing/image disk
trap 'umount "$work/disk" "$work/backing"; rm -rf "$work"' EXIT
encrypt=(mpirun -np 2 witlock encrypt "${job[@]}" --out disk/lock.h5 --security 56 --scheme kem --resume)

"${encrypt[@]}" 2>log &
await grep -q '^job ' log
mount -o remount,size=40m backing
status=0
wait "$!" || status=$?
((status == 4)) || { cat log >&2 && fail "exit status $status"; }
says log 'cannot write.*--resume'

mount -o remount,size=400m backing
"${encrypt[@]}" 2>log || { cat log >&2 && fail "the resume failed"; }
grep reused log
umount disk
mount -o loop backing/image disk
witlock verify disk/lock.h5
opens disk/lock.h5
