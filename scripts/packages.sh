#!/bin/bash
# Installs the Debian packages of the named groups, if any is missing.
set -euo pipefail

declare -A groups=(
    [workstation]="build-essential cmake pkg-config libgmp-dev libsodium-dev libhdf5-dev libaec-dev
                   zlib1g-dev libsecp256k1-dev nettle-dev"
    [cluster]="libopenmpi-dev openmpi-bin"
    [hdf5]="libhdf5-openmpi-dev"
    [audit]="libflint-dev fplll-tools"
    [test]="libcmocka-dev hdf5-tools python3 python3-h5py python3-gmpy2 python3-nacl python3-pandas
            minisat cadical clasp picosat cryptominisat z3 time procps strace"
    [lint]="clang-format clang-tidy libomp-dev shellcheck flake8 mypy git"
    [fuzz]="clang libclang-rt-dev libomp-dev"
    [package]="dpkg-dev file"
    [namespaces]="iproute2 util-linux"
    [slurm]="slurmctld slurmd slurm-client munge"
    [disks]="e2fsprogs mergerfs"
    [capture]="tcpdump"
    [mpich]="mpich libmpich-dev"
    [roots]="debootstrap debian-archive-keyring git"
    [aarch64]="gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user"
    [coverage]="gcovr"
    [abi]="abigail-tools"
    [plots]="python3-matplotlib"
)

usage() {
    echo "usage: $0 GROUP...   where a group is one of: ${!groups[*]}" >&2
    exit 2
}

(($#)) || usage
missing=()
for group in "$@"; do
    [[ -v groups[$group] ]] || usage
    for package in ${groups[$group]}; do
        state=$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null || true)
        [[ $state == installed ]] || missing+=("$package")
    done
done
((${#missing[@]})) || exit 0

if ! command -v apt-get >/dev/null; then
    echo "$0: this is not Debian. Install the equivalents of: ${missing[*]}" >&2
    exit 1
fi
as_root=(env DEBIAN_FRONTEND=noninteractive)
((EUID == 0)) || as_root=(sudo "${as_root[@]}")
echo "Installing ${missing[*]}" >&2
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
