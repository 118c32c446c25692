#!/usr/bin/env bash
# Installs what is missing, builds, runs a small experiment on two ranks and writes its report.
# The last line of output is the report's path. Running it again reuses what is finished.
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/setup.sh"

want_build_packages
install_missing
build_qlp -DQLP_TESTS=OFF

out=$root/results/quickstart
allow_mpi_anywhere
mpirun -n 2 "$build/qlp" run "$root/configs/quickstart.toml" --out "$out" </dev/null
"$build/qlp-analyze" report "$out/results.h5" --out "$out/report"
