"""Has a release write the run folders and the outputs that test_releases.py holds later ones to.

    python3 tests/releases/record.py BUILD FOLDER

BUILD is the folder `build` in a checkout of the release, and FOLDER has its `inputs`. What is
recorded is never recorded again: a new release gets a new folder, and this script its commands.
"""

import itertools
import json
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SHARDS_RUN = ["1/7", "3/7", "4/7", "6/7"]
SCORES = "even odd ctqw a2 a3 aa ra l3 pa lo katz jaccard ch2_l2 ch3_l2 ch2_l3 ch3_l3"
TABLES = "networks full cv ranking sampling queries tuning verdicts comparisons tallies mean_ranks"

COMMANDS = [
    "qlp info messages.txt",
    "qlp info visits.csv --json --bipartite --where 'visits >= 2' --largest-component",
    *(f"qlp predict messages.txt --method {method} --top 8" for method in SCORES.split()),
    "qlp predict messages.txt --method odd --t 0.2,0.5,2 --seed 2 --top 8",
    "qlp predict messages.txt --method lo --lo-alpha 0.1 --top 4 --node p7",
    "qlp predict messages.txt --method katz --katz-beta 0.01 --pairs pairs.txt",
    "qlp predict visits.csv --bipartite --method l3 --candidates across --top 8",
    *(
        f"qlp sample messages.txt --method {method} --count 12 --seed 3"
        for method in ["qlp", "circuit", "a2", "a3"]
    ),
    "qlp plan experiment.toml",
    "qlp submit experiment.toml --out fresh --dry-run",
    "qlp status finished",
    *(f"qlp status {folder} --json" for folder in ["finished", "some_shards", "stopped"]),
    *(
        f"qlp-analyze export finished --table {table} --out table.csv"
        for table in [*TABLES.split(), "structure"]
    ),
    "qlp merge finished",
    "qlp merge some_shards",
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

    def stop_after(seconds, command):
        with subprocess.Popen(words_of(command), cwd=work, stderr=subprocess.PIPE) as job:
            assert any(b"tasks to run" in line for line in job.stderr)
            time.sleep(seconds)
            job.send_signal(signal.SIGUSR1)
            assert job.wait() == 75

    run("qlp run experiment.toml --out finished")
    for shard in SHARDS_RUN:
        run(f"qlp run experiment.toml --out some_shards --shard {shard}")
    # A task that is cut short is not stored, so each attempt gets a little longer.
    for tenths in itertools.count(1):
        stop_after(tenths / 10, "qlp run experiment.toml --out stopped")
        if share_done("stopped") > 0.3:
            break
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
    flags = {name: sorted(set(re.findall(r"--[\w-]+", text))) for name, text in helps.items()}
    public_names = subprocess.check_output(
        [sys.executable, "-c", "import qlp_analysis; print(*qlp_analysis.__all__)"],
        cwd=build.parent / "analysis",
        text=True,
    ).split()
    recorded = {"flags": flags, "python_names": public_names, "commands": outputs}
    text = json.dumps(recorded, indent=1, ensure_ascii=False)
    (folder / "outputs.json").write_text(text + "\n")
    shutil.rmtree(work)


if __name__ == "__main__":
    main(*(Path(word).resolve() for word in sys.argv[1:]))
