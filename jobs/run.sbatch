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
warned=
trap 'warned=yes' USR1
wait "$work"
status=$?
if [[ $warned && $status != 0 ]]; then
  # Let qlp save its work, but do not wait out a long task.
  kill -USR1 "$work"
  timeout 90 tail --pid="$work" -s 0.2 -f /dev/null || kill "$work"
  wait "$work" && exit 0
  status=75
fi

if ((status == 75 && ${SLURM_RESTART_COUNT:-0} < 10)); then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
