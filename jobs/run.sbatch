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

config=${1:?give CONFIG}
out=${2:?give DIR}
# qlp stops when this file appears. A signal would not do, since not every launcher passes it on.
stop_file=$out/stop-${SLURM_JOB_ID:-$$}-${SLURM_RESTART_COUNT:-0}
rm -f -- "$stop_file"

mpirun "${QLP:-build/qlp}" run "$config" --out "$out" --stop-file "$stop_file" &
work=$!
# SLURM signals only this shell, which runs a trap only while it waits.
warned=
trap 'warned=yes' USR1
wait "$work"
status=$?
if [[ $warned && $status != 0 ]]; then
  # Let qlp save its work, but do not wait out a long task.
  mkdir -p -- "$out" && : >"$stop_file"
  timeout 90 tail --pid="$work" -s 0.2 -f /dev/null || kill "$work"
  wait "$work" && status=0 || status=75
  rm -f -- "$stop_file"
fi

if ((status == 75 && ${SLURM_RESTART_COUNT:-0} < 10)); then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
