#!/bin/bash
# A capture of a job over TCP holds none of its secrets. With the masks left out, it holds them all.
# shellcheck source=tests/system/common.sh
. "$(dirname "$0")/common.sh"
[[ -v WITLOCK_ISOLATED ]] || {
    "$root/scripts/packages.sh" workstation cluster test
    build "$root/build-unmasked" -DWITLOCK_TESTS=ON -DCMAKE_C_FLAGS=-DWL_TEST_WITHOUT_MASKS
}
isolate cluster capture
export OMPI_MCA_btl=self,tcp OMPI_MCA_btl_tcp_if_include=lo

# search PROGRAMS: prints the kinds of secret that the job's traffic holds.
search() {
    tcpdump -Z root --immediate-mode -B 65536 -U -i lo -w traffic 2>tcpdump.log &
    await grep -q listening tcpdump.log
    mpirun -np 3 "$1/witlock" encrypt "${job[@]}" --out lock.h5 --security 40 --force 2>log
    sleep 1
    kill "$!"
    wait "$!"
    says tcpdump.log '^0 packets dropped by kernel'
    "$root/build-unmasked/bin/find_secrets" lock.h5 seed key traffic
    rm tcpdump.log
}

search "$root/build-unmasked/bin" >found
[[ $(xargs <found) == "job-key message prime stand-in" ]] || fail "the search found only: $(cat found)"
search "$root/build/bin" >found
[[ ! -s found ]] || fail "the traffic holds: $(cat found)"
opens lock.h5
