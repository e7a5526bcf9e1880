#!/bin/bash
# sbatch [SBATCH OPTIONS] many-nodes.slurm PUZZLE --in FILE --out FILE.h5 --security BITS [OPTIONS]
# One rank on each node. Near the time limit it stops cleanly, goes back in the queue and resumes.
#SBATCH --job-name=witlock
#SBATCH --nodes=8
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --mem=0
#SBATCH --time=240
#SBATCH --signal=B:USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append

# The tree and the check start afresh in each run, so a time limit can be too short ever to finish.
most_restarts=20

export OMP_NUM_THREADS=$SLURM_CPUS_PER_TASK
mpirun --bind-to none -x OMP_NUM_THREADS witlock encrypt --resume "$@" &
launcher=$!
warned=false
trap 'warned=true; kill -USR1 "$launcher"' USR1

# A trapped signal ends a wait early.
while kill -0 "$launcher" 2>/dev/null; do
    wait "$launcher"
done
wait "$launcher"
status=$?

if ((status != 0)) && $warned && ((${SLURM_RESTART_COUNT:-0} < most_restarts)); then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
