#!/bin/bash
# Two ranks, each behind its own write-back cache of one folder, as two NFS clients are.
# Runs ten times with each flavour of HDF5.
# shellcheck source=tests/system/common.sh
. "$(dirname "$0")/common.sh"
[[ -v WITLOCK_ISOLATED ]] || {
    "$root/scripts/packages.sh" workstation cluster hdf5
    build "$root/build-parallel" -DWITLOCK_HDF5=PARALLEL
}
isolate cluster disks

mkdir server client0 client1 shared
for client in client0 client1; do
    mergerfs -o cache.files=auto-full,cache.writeback=true,use_ino,minfreespace=1M server "$client"
done
trap 'umount "$work"/client?; rm -rf "$work"' EXIT

# Each rank sees its own client at one path.
cat >as-client <<'END'
#!/bin/sh
exec unshare --mount sh -c 'mount --bind "client$PMIX_RANK" shared && exec "$@"' sh "$@"
END
chmod +x as-client

witlock encrypt "${job[@]}" --out alone.h5 --security 44 2>log
for programs in "$root/build/bin" "$root/build-parallel/bin"; do
    for run in {1..10}; do
        mpirun -np 2 ./as-client "$programs/witlock" encrypt "${job[@]}" --security 44 \
            --out "shared/$run.h5" 2>log || { cat log >&2 && fail "run $run of $programs"; }
        cmp alone.h5 "server/$run.h5"
        rm "client0/$run.h5"
    done
done
