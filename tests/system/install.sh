#!/bin/bash
# From a clone of the last commit: the Debian packages, an install, and builds with fewer libraries.
# shellcheck source=tests/system/common.sh
. "$(dirname "$0")/common.sh"

"$root/scripts/packages.sh" workstation cluster hdf5 audit package
prepare
git clone --quiet "file://$root" clone
root=$work/clone
system_path=$PATH

# round_trip FOLDER [LAUNCHER...]: with the programs in that folder.
round_trip() {
    PATH=$1:$system_path
    "${@:2}" witlock encrypt "${job[@]}" --out lock.h5 --lambda 30 --force 2>log ||
        { cat log >&2 && fail "encrypt from $1"; }
    opens lock.h5
}

# link_against PREFIX: builds the example with pkg-config and with CMake, and opens the last lock.
link_against() {
    local pc flags program
    pc=$(find "$1" -name witlock.pc)
    read -ra flags < <(pkg-config --cflags --libs "$pc")
    rm -rf user && mkdir user
    cp "$root/docs/examples/open_lock.c" user
    cc -o user/plain user/open_lock.c "${flags[@]}" -Wl,-rpath,"$(pkg-config --variable libdir "$pc")"
    printf '%s\n' 'cmake_minimum_required(VERSION 3.18)' 'project(user C)' \
        'find_package(witlock 1 REQUIRED)' 'add_executable(open_lock open_lock.c)' \
        'target_link_libraries(open_lock witlock::witlock)' >user/CMakeLists.txt
    cmake -S user -B user -DCMAKE_PREFIX_PATH="$1" >/dev/null
    cmake --build user >/dev/null
    for program in user/plain user/open_lock; do
        witlock solve --quiet puzzle | "$program" lock.h5 | cmp - key
    done
}

echo "The clone"
build full -DCMAKE_INSTALL_PREFIX=/usr
round_trip "$work/full/bin" mpirun -np 2
cmake --install full --prefix "$work/prefix" >/dev/null
(cd full && cpack -B "$work/packages" >/dev/null)
rm -rf full

echo "The install"
round_trip "$work/prefix/bin" mpirun -np 2
link_against "$work/prefix"

echo "The packages"
for package in packages/*.deb; do
    # shellcheck disable=SC2016
    dpkg-deb --show --showformat '${Package}: ${Depends}\n' "$package" | tee -a depends
    dpkg-deb --extract "$package" unpacked
done
says depends '^witlock-encrypt: .*openmpi'
says depends '^witlock: .*libgmp'
if grep -E '^witlock: .*(mpi|curl|ssl|krb|hdf5)' depends; then fail "the workstation package is heavy"; fi
round_trip "$work/unpacked/usr/bin" mpirun -np 2
link_against "$work/unpacked/usr"
for file in man/man1/witlock.1 bash-completion/completions/witlock witlock/jobs/many-nodes.slurm; do
    [[ -s unpacked/usr/share/$file ]] || fail "the packages lack $file"
done

for flavour in SERIAL PARALLEL; do
    echo "With $flavour HDF5 alone"
    build "$flavour" -DWITLOCK_HDF5="$flavour"
    round_trip "$work/$flavour/bin" mpirun -np 2
done

echo "With no MPI, wallet or audits"
build light -DWITLOCK_MPI=OFF -DWITLOCK_WALLET=OFF -DWITLOCK_AUDIT=OFF
round_trip "$work/light/bin"
if ldd light/bin/* | grep libmpi; then fail "MPI is linked"; fi
echo "$0 passed"
