#!/bin/bash
# The batch scripts under a private Slurm of two nodes, each with a stop by signal and a resume.
# shellcheck source=tests/system/common.sh
. "$(dirname "$0")/common.sh"
isolate cluster slurm

# Slurm's name lookup wants an address besides the loopback.
hostname localhost
ip link add near type veth peer name far
ip address add 192.0.2.1/24 dev near
ip link set near up
ip link set far up

mkdir slurm
export SLURM_CONF=$work/slurm/slurm.conf
echo CgroupPlugin=cgroup/v1 >slurm/cgroup.conf
cat >"$SLURM_CONF" <<END
ClusterName=witlock
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/slurm/munge.socket,cred_expire=5
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$work/slurm/state
SlurmdSpoolDir=$work/slurm/spool-%n
SlurmctldPidFile=$work/slurm/slurmctld.pid
SlurmdPidFile=$work/slurm/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=node[1-2] NodeHostname=localhost NodeAddr=127.0.0.1 Port=[17001-17002] CPUs=16 RealMemory=20000
PartitionName=all Nodes=ALL Default=YES State=UP
END
(umask 077 && head -c 128 /dev/urandom >slurm/munge.key)
munged --foreground --force --key-file "$work/slurm/munge.key" --socket "$work/slurm/munge.socket" \
    --pid-file "$work/slurm/munge.pid" --seed-file "$work/slurm/munge.seed" 2>slurm/munged.log &
await test -S slurm/munge.socket
slurmctld -D 2>slurm/slurmctld.log &
for node in node1 node2; do
    slurmd -D -N "$node" 2>"slurm/$node.log" &
done
idle() {
    [[ $(sinfo --noheader --states idle --format %D) == 2 ]]
}
await idle

# submit SCRIPT [SBATCH OPTION...]: sets $id.
submit() {
    id=$(sbatch --parsable --output "$1.log" "${@:2}" "$root/jobs/$1.slurm" "${job[@]}" \
        --out "$1.h5" --security 56)
}

# interrupt SCRIPT: sends what Slurm sends near the time limit, once some rows are written.
interrupt() {
    await grep -qE 'rows +[0-9]+%' "$1.log"
    scancel --batch --signal USR1 "$id"
    await grep -q 'stopped by a signal' "$1.log"
    [[ ! -e $1.h5 ]] || fail "a stopped job published a file"
}

shows() {
    scontrol show job "$id" | grep -E "$1"
}

# resumed SCRIPT
resumed() {
    await shows 'JobState=(COMPLETED|FAILED)'
    says "$1.log" 'reused +[1-9][0-9]* primes and [1-9][0-9]* rows'
    shows JobState=COMPLETED
    opens "$1.h5"
}

echo "One node: stopped, and submitted again"
submit one-node --cpus-per-task 1
interrupt one-node
await shows 'ExitCode=4:0'
submit one-node --cpus-per-task 2
resumed one-node

echo "Two nodes: stopped, and requeued by the script"
# Both nodes have one host name, so their shared memory would collide.
export OMPI_MCA_btl=self,tcp OMPI_MCA_btl_tcp_if_include=lo
submit many-nodes --nodes 2 --cpus-per-task 1
interrupt many-nodes
await shows 'Restarts=1'
resumed many-nodes
says many-nodes.log '2 ranks of 1 thread'
cmp one-node.h5 many-nodes.h5

echo "The recipe of docs/cluster.md, with plan's own options"
for level in 24 56; do
    read -ra options < <(witlock plan puzzle --security "$level" | sed -n 's/^ *sbatch //p')
    memory=$(grep -oP -- '--mem=\K[0-9]+' <<<"${options[*]}")
    # This Slurm enforces no memory, so the job is given the budget that a cgroup would leave it.
    sbatch --wait --output recipe.log "${options[@]}" "$root/jobs/many-nodes.slurm" "${job[@]}" \
        --out "$level.h5" --security "$level" --memory "$((memory * 4 / 5))MiB" ||
        { cat recipe.log >&2 && fail "the recipe at level $level"; }
    opens "$level.h5"
done
