#!/usr/bin/env bash
# Runs the unit tests, at 1, 2 and 3 ranks, under AddressSanitizer and UBSan. Arguments go to CMake.
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/../jobs/setup.sh"

want_build_packages
want libgtest-dev has_header gtest/gtest.h
want libgmock-dev has_header gmock/gmock.h
install_missing

cmake -S "$root" -B "$build-sanitize" -DQLP_SANITIZE=ON "$@"
cmake --build "$build-sanitize" --parallel "$(nproc)" --target qlp_tests

allow_mpi_anywhere
# Open MPI, PETSc and HDF5 keep memory until the process ends.
ASAN_OPTIONS=detect_leaks=0 UBSAN_OPTIONS=print_stacktrace=1 \
  ctest --test-dir "$build-sanitize" --output-on-failure
