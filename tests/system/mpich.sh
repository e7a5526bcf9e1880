#!/bin/bash
# The main job under MPICH, and the choices of HDF5 that must be honoured or refused.
# shellcheck source=tests/system/common.sh
. "$(dirname "$0")/common.sh"
"$root/scripts/packages.sh" workstation cluster hdf5 mpich
build "$work/build" -DWITLOCK_MPI=ON -DMPI_C_COMPILER=mpicc.mpich -DWITLOCK_AUDIT=OFF
PATH=$work/build/bin:$PATH
prepare
ldd "$work/build/bin/witlock-encrypt" >libraries
says libraries libmpich
! grep 'libmpi\.so' libraries || fail "two MPIs are linked"
mpirun.mpich -launcher fork -np 2 witlock encrypt "${job[@]}" --out lock.h5 --security 48 2>log
says log '2 ranks'
opens lock.h5

# refused PATTERN CMAKE_OPTION...
refused() {
    rm -rf trial
    ! cmake -S "$root" -B trial "${@:2}" >configure.log 2>&1 || fail "accepted: ${*:2}"
    says configure.log "$1"
}

# root_of FLAVOUR: gathers one of Debian's copies of HDF5 under one prefix.
root_of() {
    mkdir -p "$1"
    ln -sfn "/usr/include/hdf5/$1" "$1/include"
    ln -sfn /usr/lib/*/hdf5/"$1" "$1/lib"
    echo "-DHDF5_ROOT=$PWD/$1"
}

refused 'WITLOCK_HDF5 is PARALLEL' -DWITLOCK_HDF5=PARALLEL "$(root_of serial)"
refused 'WITLOCK_HDF5 is SERIAL' -DWITLOCK_HDF5=SERIAL "$(root_of openmpi)"
refused 'This HDF5 was built with' -DMPI_C_COMPILER=mpicc.mpich "$(root_of openmpi)"
refused 'HDF5_ROOT is' -DHDF5_ROOT=/nonexistent
echo "$0 passed"
