#!/usr/bin/env bash
# Installs the Debian packages that are missing, and builds qlp.
#
#   jobs/setup.sh [CMAKE_OPTION...]
#   jobs/setup.sh --packages-only      # builds nothing; this prepares for `pip install .`
#
# QLP_BUILD_DIR names the build folder (default: build). Other scripts source this file for its
# functions.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${QLP_BUILD_DIR:-$root/build}
missing=()
optional=()

# want PACKAGE PROBE...: notes PACKAGE unless PROBE finds what it provides, from whatever source.
want() {
  local package=$1
  shift
  "$@" >/dev/null 2>&1 || missing+=("$package")
}

# would_like PACKAGE PROBE...: likewise, for a package that qlp can be built without.
would_like() {
  local package=$1
  shift
  "$@" >/dev/null 2>&1 || optional+=("$package")
}

has_header() {
  echo "#if !__has_include(<$1>)
#error
#endif" | "${CXX:-c++}" -E -x c++ -
}

# has_library MODULE [FOLDER]: known to pkg-config, or in the folder that a cluster module names.
has_library() {
  [[ -d ${2:-} ]] || pkg-config --exists "$1"
}

# Prints the first Python that has these modules. Debian's belong to /usr/bin/python3, which need
# not be the first on the path.
python_with() {
  local python
  for python in ${QLP_PYTHON:+"$QLP_PYTHON"} /usr/bin/python3 python3; do
    if "$python" -c 'import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))' \
      "$@" 2>/dev/null; then
      echo "$python"
      return
    fi
  done
  return 1
}

want_python() {
  local module
  python_with "$@" >/dev/null && return
  for module in "$@"; do want "python3-$module" /usr/bin/python3 -c "import $module"; done
}

want_venv() { want python3-venv /usr/bin/python3 -c 'import ensurepip'; }

want_build_packages() {
  want g++ command -v "${CXX:-c++}"
  want make command -v make
  want cmake command -v cmake
  want pkg-config command -v pkg-config
  want openmpi-bin command -v mpirun
  want libopenmpi-dev command -v mpicc
  want libpetsc-real-dev has_library PETSc "${PETSC_DIR:-}"
  want libslepc-real-dev has_library SLEPc "${SLEPC_DIR:-}"
  want libhdf5-openmpi-dev has_library hdf5 "${HDF5_ROOT:-${HDF5_DIR:-}}"
  # A PETSc from a module brings its own BLAS.
  want libopenblas-dev has_library openblas "${PETSC_DIR:-}"
  want libigraph-dev has_library igraph
  want libhwy-dev has_library libhwy
  want libxxhash-dev has_library libxxhash
  want zlib1g-dev has_header zlib.h
  want libboost-dev has_header boost/math/special_functions/gamma.hpp
  want libcli11-dev has_header CLI/CLI.hpp
  want libfmt-dev has_header fmt/format.h
  want librandom123-dev has_header Random123/philox.h
  want libtomlplusplus-dev has_header toml++/toml.h
  want nlohmann-json3-dev has_header nlohmann/json.hpp
  would_like libarchive-dev has_library libarchive
  would_like libxml2-dev has_library libxml-2.0
  would_like libutf8proc-dev has_library libutf8proc
  want_python h5py pandas matplotlib scipy
}

can_install_unasked() {
  command -v apt-get >/dev/null && { ((EUID == 0)) || sudo -n true 2>/dev/null; }
}

install_missing() {
  # Optional packages alone are no reason to ask for a password, or to fail.
  if ((${#missing[@]} == 0 && ${#optional[@]} > 0)); then
    if ! { can_install_unasked && install_packages_now "${optional[@]}"; }; then
      echo "Building without ${optional[*]}; docs/installing.md says what that leaves out." >&2
    fi
  elif ((${#missing[@]} > 0)); then
    install_packages_now "${missing[@]}" "${optional[@]}"
  fi
  missing=()
  optional=()
}

install_packages_now() {
  local sudo=()
  ((EUID == 0)) || sudo=(sudo)
  if ! command -v apt-get >/dev/null || ! command -v "${sudo[0]:-env}" >/dev/null; then
    echo "Cannot install from here. Load or install these, or their equivalents: ${missing[*]}" >&2
    ((${#optional[@]} == 0)) || echo "These are optional: ${optional[*]}" >&2
    exit 1
  fi
  echo "Installing with ${sudo[*]:+sudo }apt-get: $*" >&2
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "$@"
}

build_qlp() {
  cmake -S "$root" -B "$build" -DCMAKE_BUILD_TYPE=Release "$@"
  cmake --build "$build" --parallel "$(nproc)"
}

# Lets Open MPI start as root, and with more ranks than cores. Version 5 reads the PRTE variables.
allow_mpi_anywhere() {
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none
  export PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe PRTE_MCA_hwloc_default_binding_policy=none
}

if [[ ${BASH_SOURCE[0]} == "$0" ]]; then
  want_build_packages
  if [[ ${1:-} == --packages-only ]]; then
    want_venv
    install_missing
  else
    install_missing
    build_qlp -DQLP_TESTS=OFF "$@"
  fi
fi
