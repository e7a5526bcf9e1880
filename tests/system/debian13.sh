#!/bin/bash
# debian13.sh [MIRROR]: both of the README's commands, on the last commit, in a Debian 13 root.
# shellcheck source=tests/system/common.sh
. "$(dirname "$0")/common.sh"
((EUID == 0)) || fail "$0 needs root"
"$root/scripts/packages.sh" namespaces roots
debootstrap --variant=minbase trixie "$work/root" "$@" >"$work/log" || { tail "$work/log" && fail debootstrap; }
mkdir "$work/root/witlock"
git -C "$root" archive HEAD | tar -x -C "$work/root/witlock"

# The mounts end with their namespace, before the scratch folder is removed.
# shellcheck disable=SC2016
unshare --mount --pid --kill-child sh -c '
    mount --rbind /dev "$1/dev" && mount --rbind /sys "$1/sys" && mount -t proc proc "$1/proc" &&
    exec chroot "$1" env PATH=/usr/sbin:/usr/bin sh -c \
        "cd /witlock && scripts/demo.sh && scripts/test.sh -j $(nproc)"' sh "$work/root"
echo "$0 passed"
