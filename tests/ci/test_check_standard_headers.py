import subprocess
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).resolve().parents[2] / ".ci/check_standard_headers.py"


@pytest.mark.parametrize(
    ("code", "own_header", "complaint"),
    [
        ("std::copy_n(a, 1, b);", "", "a.cpp: include <algorithm>"),
        ("std::ranges::sort(a);", "#include <vector>", "a.cpp: include <algorithm>"),
        ("std::ranges::sort(a);", "#include <algorithm>", ""),
        ("#include <cstdint>\nstd::int64_t a;  // no std::vector", "", ""),
    ],
)
def test_only_a_missing_header_fails(tmp_path, code, own_header, complaint):
    (tmp_path / "a.cpp").write_text(code)
    (tmp_path / "a.h").write_text(own_header)
    done = subprocess.run(
        [sys.executable, CHECK, "a.cpp"], capture_output=True, text=True, cwd=tmp_path
    )
    assert (done.returncode, done.stderr.strip()) == (bool(complaint), complaint)
