"""Has a release write the run folders and the outputs that test_releases.py holds later ones to.

    python3 tests/releases/record.py BUILD FOLDER

BUILD is the release's build folder, and FOLDER has its `inputs`. What is recorded is never
recorded again: a new release gets a new folder.
"""

import json
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BAD_SOLVER = "-- -mfn_tol 0.5 -mfn_ncv 4"
SHARDS_RUN = ["1/7", "3/7", "4/7", "6/7"]

COMMANDS = [
    "qlp info contacts.csv",
    "qlp info contacts.csv --json --largest-component --columns source,target --header yes",
    "qlp convert contacts.csv contacts.petsc",
    "qlp info contacts.petsc --json",
    *(
        f"qlp predict contacts.csv --method {method} --top 8"
        for method in ["a2", "a3", "aa", "ra", "l3", "pa", "even"]
    ),
    "qlp predict contacts.csv --method odd --t auto --seed 2 --top 8 --engine krylov",
    "qlp predict contacts.csv --method odd --t 0.5 --top 4 --node Café3",
    *(
        f"qlp sample contacts.csv --method {method} --count 12 --seed 3"
        for method in ["qlp", "circuit", "a2", "a3"]
    ),
    "qlp sample contacts.csv --method qlp --count 5 --t 0.5 --engine krylov --tolerance 1e-10",
    "qlp plan experiment.toml",
    "qlp submit experiment.toml --out fresh --dry-run",
    *(
        f"qlp status {folder}{flag}"
        for folder in ["finished", "some_shards", "stopped", "large"]
        for flag in ["", " --json"]
    ),
    *(
        f"qlp-analyze export finished --table {table} --out table.csv"
        for table in ["networks", "full", "cv", "ranking", "sampling", "queries", "verdicts"]
    ),
    "qlp merge finished",
    "qlp merge some_shards",
    "qlp status absent",
    "qlp predict contacts.csv --method even --top 0",
]
NAMES = ["run", "plan", "submit", "status", "merge", "predict", "sample", "info", "convert"]


def main(build, folder):
    work = Path(tempfile.gettempdir()) / "qlp-release"
    shutil.copytree(folder / "inputs", work)

    def words_of(command):
        program, *words = shlex.split(command)
        return [build / program, *words]

    def run(command, status=0):
        done = subprocess.run(words_of(command), cwd=work, capture_output=True, text=True)
        assert status in (None, done.returncode), done.stderr
        return done

    def share_done(name):
        status = json.loads(run(f"qlp status {name} --json").stdout)
        return status["done"] / status["tasks"]

    def stop_after_a_moment(command):
        with subprocess.Popen(words_of(command), cwd=work, stderr=subprocess.PIPE) as job:
            while b"tasks to run" not in job.stderr.readline():
                pass
            time.sleep(0.3)
            job.send_signal(signal.SIGUSR1)
            assert job.wait() == 75

    run("qlp run experiment.toml --out finished")
    for shard in SHARDS_RUN:
        run(f"qlp run experiment.toml --out some_shards --shard {shard}")
    # Far enough to be within the second pass of a ranking.
    while not (work / "stopped").exists() or share_done("stopped") < 0.8:
        stop_after_a_moment("qlp run experiment.toml --out stopped")
    (work / "first.toml").write_text((work / "large.toml").read_text().split("\n\n")[0])
    run("qlp run first.toml --out large")
    run("qlp run large.toml --out large --shard 1/1000000000")
    run("qlp merge large --partial")
    for name in ["failed_audit", "audited_again"]:
        run(f"qlp run audit.toml --out {name} {BAD_SOLVER}", status=1)
    run("qlp run audit.toml --out audited_again")
    run("qlp run audit.toml --out unaudited --shard 1/1")
    for made in work.iterdir():
        if made.is_dir():
            shutil.copytree(made, folder / made.name, ignore=shutil.ignore_patterns(".lock"))

    outputs = []
    for command in COMMANDS:
        done = run(command, status=None)
        printed = (work / "table.csv").read_text() if "export" in command else done.stdout
        lines = printed.replace(str(build), "BUILD").splitlines()
        outputs.append({"command": command, "status": done.returncode, "output": lines})
    helps = {name: run(f"qlp {name} --help").stdout for name in NAMES}
    flags = {
        name: sorted({word for word in text.replace(",", " ").split() if word.startswith("--")})
        for name, text in helps.items()
    }
    text = json.dumps({"flags": flags, "commands": outputs}, indent=1, ensure_ascii=False)
    (folder / "outputs.json").write_text(text + "\n")
    shutil.rmtree(work)


if __name__ == "__main__":
    main(*(Path(word).resolve() for word in sys.argv[1:]))
