#!/usr/bin/python3
"""The time and memory of `qlp-analyze report` on a corpus, and the size of what it writes.

The corpus is first run with the default settings and ranking, and each of its folders is a group.
With --results, that run is kept, so that it need not be repeated.
"""

import argparse
import glob
import json
import sys
import tempfile
from pathlib import Path

from common import BUILD, measure, qlp


def configuration(corpus: Path) -> str:
    folders = sorted(path for path in corpus.resolve().iterdir() if path.is_dir())
    if not folders:
        sys.exit(f"{corpus} has no folders of networks")
    return "[ranking]\n" + "".join(
        f"[[network]]\npath = {json.dumps(glob.escape(str(folder)) + '/*')}\n"
        f"group = {json.dumps(folder.name)}\n"
        for folder in folders
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="holds a folder of network files for each group")
    parser.add_argument("--results", type=Path, help="a run folder; used as it is once finished")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        results = arguments.results or Path(scratch, "results")
        if not (results / "results.h5").exists():
            config = Path(scratch, "corpus.toml")
            config.write_text(configuration(arguments.corpus))
            qlp("run", config, "--out", results, ranks=2)

        print("networks  seconds  peak MB  first page MB  files  all MB")
        for repeat in range(arguments.repeats):
            out = Path(scratch, f"report{repeat}")
            run = measure(
                [BUILD / "qlp-analyze", "report", results, "--out", out, "--layout=sweep"]
            )
            sizes = [path.stat().st_size / 1e6 for path in out.rglob("*") if path.is_file()]
            print(
                f"{len(list(out.glob('details/*.html'))):8} {run.seconds:8.1f}"
                f" {run.peak_megabytes:8.0f} {(out / 'index.html').stat().st_size / 1e6:14.2f}"
                f" {len(sizes):6} {sum(sizes):7.1f}"
            )


if __name__ == "__main__":
    main()
