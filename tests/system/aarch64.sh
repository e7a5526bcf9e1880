#!/bin/bash
# aarch64.sh [MIRROR]: a cross build, under qemu, opens every fixture.
# shellcheck source=tests/system/common.sh
. "$(dirname "$0")/common.sh"
((EUID == 0)) || fail "$0 needs root"
"$root/scripts/packages.sh" workstation roots aarch64
build "$root/build"

# The target's libraries are only unpacked, so nothing of it has to run.
system=$work/system
debootstrap --variant=minbase --arch=arm64 --download-only \
    --include=libgmp-dev,libsodium-dev,libhdf5-dev,libaec-dev,zlib1g-dev,libgomp1 \
    bookworm "$work/download" "$@" >"$work/log" || { tail "$work/log" && fail debootstrap; }
for package in "$work"/download/var/cache/apt/archives/{lib,zlib}*.deb; do
    dpkg-deb --extract "$package" "$system"
done
while read -r link target; do
    ln -sfn "$system$target" "$link"
done < <(find "$system" -lname '/*' -printf '%p %l\n')

libraries=$system/usr/lib/aarch64-linux-gnu
PKG_CONFIG_SYSROOT_DIR=$system PKG_CONFIG_LIBDIR=$libraries/pkgconfig build "$work/build" \
    -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_SYSROOT="$system" \
    -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc -DWITLOCK_MPI=OFF -DWITLOCK_AUDIT=OFF

for lock in "$root"/tests/fixtures/v*/*.h5; do
    open=(decrypt --quiet "$lock" --witness "${lock%.h5}.witness")
    qemu-aarch64 -L "$system" "$work/build/bin/witlock" "${open[@]}" >"$work/opened"
    "$root/build/bin/witlock" "${open[@]}" | cmp - "$work/opened"
done
echo "$0 passed"
