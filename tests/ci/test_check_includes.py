import subprocess
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).resolve().parents[2] / ".ci/check_includes.py"


@pytest.mark.parametrize(
    ("file", "line", "complaint"),
    [
        ("plan/a.cpp", '#include "walk/engine.h"', None),
        ("walk/a.cpp", '#include "walk/krylov/krylov.h"', None),
        ("walk/a.h", "#include <vector>", None),
        ("walk/krylov/a.h", '#include "plan/plan.h"', "a.h:1: walk may not include plan/plan.h"),
        ("walk/a.cpp", "#include <plan/plan.h>", "may not include"),
        ("walk/a.cpp", '#include "../plan/plan.h"', "may not include"),
        ("plan/a.cpp", '#include "walk/krylov/krylov.h"', "private to walk"),
        ("extra/a.cpp", "", "extra is no library"),
    ],
)
def test_only_a_wrong_include_fails(tmp_path, file, line, complaint):
    files = {"CMakeLists.txt": "qlp_library(walk A)\nqlp_library(plan B)", "plan/plan.h": ""}
    for name, text in (files | {file: line}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    done = subprocess.run([sys.executable, CHECK, tmp_path], capture_output=True, text=True)
    assert done.returncode == (complaint is not None)
    assert (complaint or "") in done.stderr
