#!/usr/bin/env bash
# Installs what is missing, builds, and writes a Debian package into the build folder.
#
#   jobs/package.sh [CMAKE_OPTION...]
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/setup.sh"

want_build_packages
# CPack uses these two to find the packages of the libraries that qlp links.
want dpkg-dev command -v dpkg-shlibdeps
want file command -v file
install_missing
build_qlp -DQLP_TESTS=OFF "$@"

cd "$build"
cpack
