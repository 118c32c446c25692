#!/usr/bin/env bash
# Makes the source archive, installs it with pip into a bare virtual environment, and uses it from
# outside the checkout. Needs PyPI.
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/../jobs/setup.sh"

"$root/jobs/setup.sh" --packages-only
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset PYTHONPATH QLP_PROGRAM

/usr/bin/python3 -m venv builder
builder/bin/pip install --quiet build
builder/bin/python -m build --sdist --outdir . "$root" >/dev/null

/usr/bin/python3 -m venv user
user/bin/pip install --quiet --no-compile qlp-*.tar.gz

# The environment is not activated, so the package has to find the program without the PATH.
allow_mpi_anywhere
user/bin/python - <<'END'
import qlp

kite = [("ann", "bob"), ("ann", "cy"), ("bob", "cy"), ("bob", "di"), ("cy", "di"), ("di", "eve")]
best = qlp.predict(kite, method="even", t=0.1, top=1, ranks=2)
assert list(best.iloc[0, :2]) == ["ann", "di"], best
qlp.run({"club": {"model": "karate"}}, "run", folds=2, t=[0.5, 1])
END
user/bin/qlp status run
grep --quiet club "$(user/bin/qlp-analyze report run --out report)"
echo "The installation with pip passed."
