#!/bin/bash
# sbatch [SBATCH OPTIONS] one-node.slurm PUZZLE --in FILE --out FILE.h5 --security BITS [OPTIONS]
# One rank, whose threads share one tree. After a stop, submit it again to go on.
#SBATCH --job-name=witlock
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --mem=16G
#SBATCH --time=60
#SBATCH --signal=B:USR1@120

export OMP_NUM_THREADS=$SLURM_CPUS_PER_TASK
exec witlock encrypt --resume "$@"
