#!/bin/bash
# One MPI job that runs an experiment, and requeues itself if time runs out. Edit it to suit.
#
#   sbatch jobs/run.sbatch CONFIG DIR
#
#SBATCH --job-name=qlp
#SBATCH --ntasks=2
#SBATCH --time=1:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# Load here the modules that qlp was built with.

mpirun "${QLP:-build/qlp}" run "${1:?give CONFIG}" --out "${2:?give DIR}" &
work=$!
# SLURM signals only this shell, which runs a trap only while it waits.
trap 'kill -USR1 "$work"' USR1
wait "$work"
status=$?
if ((status > 128)); then
  wait "$work"
  status=$?
fi

if ((status == 75 && ${SLURM_RESTART_COUNT:-0} < 10)); then scontrol requeue "$SLURM_JOB_ID"; fi
exit "$status"
