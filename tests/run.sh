#!/usr/bin/env bash
# Installs what is missing, builds, and runs every test. Arguments go to CMake.
# Tests on real networks read the folder named by QLP_TEST_DATA, and are skipped without it.
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/../jobs/setup.sh"

python_modules=(h5py pandas matplotlib pytest scipy sklearn xdist)

want_build_packages
want libgtest-dev has_header gtest/gtest.h
want libgmock-dev has_header gmock/gmock.h
want_python "${python_modules[@]}"
missing=("${missing[@]/python3-xdist/python3-pytest-xdist}")
install_missing
build_qlp -DQLP_TESTS=ON "$@"

allow_mpi_anywhere
ctest --test-dir "$build" --output-on-failure
QLP_BUILD_DIR=$build OPENBLAS_NUM_THREADS=1 "$(python_with "${python_modules[@]}")" \
  -m pytest -n "$(($(nproc) > 1 ? 3 : 1))" -ra -p no:cacheprovider "$root/tests"
