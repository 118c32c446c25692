"""What qlp submit writes and says. Stand-ins give the answers that a real SLURM seldom does."""

import json
import os
import re
import resource
import shutil
import signal
import subprocess

import pytest
from run_folders import AWKWARD, SMALL_SWEEP, status_of, wait_for, write, write_ring


@pytest.fixture
def site(qlp, tmp_path):
    """A machine whose path has no SLURM, but for the commands that a test adds."""

    class Site:
        programs = tmp_path / "bin"
        environment = os.environ | {"PATH": str(programs)}

        def add(self, name, code=""):
            record = f'printf "%s\\n" "$@" >>"{self.programs}/{name}.words"'
            write(self.programs / name, f"#!/bin/bash\n{record}\n{code}\n").chmod(0o755)

        def words(self, name):
            path = self.programs / f"{name}.words"
            return path.read_text().splitlines() if path.exists() else []

        def submit(self, slurm, *words, sweep=SMALL_SWEEP, out="out", **options):
            write(tmp_path / "sweep.toml", f"{sweep}\n[slurm]\n{slurm}\n")
            words = ("submit", "sweep.toml", "--out", out, *words)
            return qlp(*words, env=self.environment, cwd=tmp_path, **options)

        def start_element(self, slurm, restarts=0, **options):
            script = self.submit(slurm, "--dry-run", **options).stdout.split("\n#!/bin/bash")[0]
            variables = {"ARRAY_JOB_ID": "7", "ARRAY_TASK_ID": "1", "RESTART_COUNT": str(restarts)}
            return subprocess.Popen(
                ["/bin/bash", write(tmp_path / "array.sbatch", script)],
                env=self.environment | {f"SLURM_{k}": v for k, v in variables.items()},
                cwd=tmp_path,
            )

    Site.programs.mkdir()
    for name in ("timeout", "tail", "sleep", "rm"):
        (Site.programs / name).symlink_to(shutil.which(name))
    return Site()


def test_a_dry_run_prints_both_scripts_and_writes_nothing(site, tmp_path):
    slurm = """
        partition = "long"
        account = 'the "A" team'
        time = "1-12"
        nodes = 2
        ranks_per_node = 8
        memory = "1.5GB"
        shards = 3
        max_running = 2
        options = ["--exclusive", "-C skylake"]
    """
    array, merge = site.submit(slurm, "--dry-run").stdout.split("\n#!/bin/bash")
    shared = {"--partition=long", r'--account="the \"A\" team"', "--time=36:00:00", "--mem=1536M"}
    shared |= {"--exclusive", "-C skylake"}
    own = {"--array=1-3%2", "--nodes=2", "--ntasks=16", "--signal=B:USR1@120", "--requeue"}
    assert set(re.findall("#SBATCH (.*)", array)) >= shared | own
    assert set(re.findall("#SBATCH (.*)", merge)) >= shared | {"--nodes=1", "--ntasks=1"}
    assert not (tmp_path / "out").exists()


def test_less_time_or_fewer_ranks_make_more_shards(site):
    sweep = '[[network]]\nmodel = "barabasi-albert"\nnodes = 20000\nmean_degree = 10\n'

    def shards(slurm):
        script = site.submit(slurm, "--dry-run", sweep=sweep).stdout
        return int(re.search(r"shard K of (\d+)", script)[1])

    many = shards("time = 1\nranks_per_node = 1")
    assert 8 < many < 1000
    assert shards("time = 1\nranks_per_node = 4") == -(-many // 4)
    assert shards('time = "30-0"') == 1


def test_ranks_suit_every_matrix(site):
    sweep = '[[network]]\nmodel = "karate"\nranks_per_matrix = [3, 4]\n'
    assert "--ntasks=12\n" in site.submit("nodes = 2", "--dry-run", sweep=sweep).stdout
    refusal = site.submit("ranks_per_node = 4", "--dry-run", sweep=sweep, status=2).stderr
    assert "no multiple of ranks_per_matrix = 3" in refusal


@pytest.mark.parametrize(
    ("slurm", "out", "complaint"),
    [
        ('memory = "1G"\nranks_per_node = 128', "out", "memory / ranks_per_node in [slurm]"),
        ("", "two\nlines", r"two\u000alines"),
        ("", "back\\slash", "has a backslash"),
    ],
)
def test_what_cannot_work_is_refused_before_anything_is_written(
    site, tmp_path, slurm, out, complaint
):
    assert complaint in site.submit(slurm, out=out, status=2).stderr
    assert not (tmp_path / out).exists()


def test_names_and_paths_stay_text(qlp, site, tmp_path):
    site.add("module")
    site.add("launch")
    slurm = f"modules = ['gcc/12', '''{AWKWARD}''']\nsetup = 'N=5'\nlauncher = 'launch -n $N'"
    assert site.start_element(slurm, out=AWKWARD).wait(240) == 0
    assert site.words("module") == ["load", "gcc/12", AWKWARD]
    out = str(tmp_path / AWKWARD)
    assert site.words("launch") == [
        *("-n", "5", str(qlp.path), "run", f"{out}/slurm/1/plan.json"),
        *("--out", out, "--shard", "1/1", "--stop-file", f"{out}/slurm/1/stop-7_1-0"),
    ]


@pytest.mark.parametrize(
    ("status", "restarts", "requeued"), [(75, 1, True), (75, 2, False), (1, 0, False)]
)
def test_only_a_stop_requeues_and_only_so_often(site, status, restarts, requeued):
    site.add("mpirun", f"exit {status}")
    site.add("scontrol")
    assert site.start_element("requeues = 2", restarts).wait(240) == status
    assert site.words("scontrol") == ["show", "config", *(["requeue", "7_1"] if requeued else [])]


def test_a_task_that_outlasts_the_notice_does_not_cost_the_requeue(site):
    site.add("mpirun", "trap '' USR1; ready; exec sleep 200")
    site.add("ready")
    site.add("scontrol")
    element = site.start_element("notice = 10")
    wait_for(lambda: site.words("ready"), "the launcher")
    element.send_signal(signal.SIGUSR1)
    assert element.wait(100) == 75
    assert site.words("scontrol")[-2:] == ["requeue", "7_1"]


def test_the_merge_follows_the_array_to_its_cluster(site):
    job = '[[ $* = *afterany* ]] && echo "44;far" || echo "42;far"'
    site.add("sbatch", f'echo "Welcome"; {job}; export >"$0.environment"')
    assert site.submit("").stdout == "array 42;far\nmerge 44;far\n"
    assert site.words("sbatch")[-3:-1] == ["--dependency=afterany:42", "--clusters=far"]
    # Jobs inherit it, and their mpirun would take the settings of qlp's own MPI.
    passed = set(re.findall(r"-x (\w+)", (site.programs / "sbatch.environment").read_text()))
    assert passed - site.environment.keys() <= {"OLDPWD", "PWD", "SHLVL"}


def test_a_refused_merge_job_says_what_state_it_leaves(qlp, site, tmp_path):
    site.add(
        "sbatch", '[[ $* != *--dependency* ]] || { echo "too many jobs" >&2; exit 1; }; echo 42'
    )
    log = site.submit("", status=1).stderr
    assert "too many jobs" in log
    assert "queued as job 42 and will run" in log
    assert f"qlp merge {tmp_path}/out" in log
    assert status_of(qlp, tmp_path / "out")["done"] == 0

    site.add("squeue", "echo 42")
    assert "`scancel 42`" in site.submit("", status=2).stderr
    site.add("squeue", "echo 'no controller' >&2; exit 1")
    assert "no controller" in site.submit("", status=1).stderr
    site.add("squeue", "echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1")
    site.add("sbatch", "echo 43")
    assert site.submit("").stdout.startswith("array 43")


@pytest.mark.parametrize("in_job", [False, True])
def test_settings_reach_the_jobs_and_the_facts_of_another_job_do_not(site, in_job):
    settings = {"SLURM_PMIX_DIRECT_CONN_UCX", "SLURM_MPI_TYPE", "PMI_MMAP_SYNC_WAIT_TIME"}
    either = {"SLURM_CPU_BIND", "SLURM_EXPORT_ENV"}
    given = settings | either | ({"SLURM_JOB_ID", "SLURM_MEM_PER_NODE"} if in_job else set())
    site.environment = {"PATH": str(site.programs)} | dict.fromkeys(given, "9999")
    site.add("sbatch", 'echo 42; export >"$0.environment"')
    site.submit("")
    passed = set(re.findall(r"-x (\w+)", (site.programs / "sbatch.environment").read_text()))
    assert passed & given == (settings if in_job else settings | either)


def test_a_limit_on_submitted_jobs_gets_a_hint(site):
    site.add("sbatch", "echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1")
    assert "Lower shards in [slurm]" in site.submit("", status=1).stderr
    site.add("sbatch", "echo 'sbatch: error: Invalid account' >&2; exit 1")
    assert "shards in [slurm]" not in site.submit("", status=1).stderr


def test_long_rankings_get_an_array_for_each_stage(site):
    sweep = 'folds = 5\n[ranking]\n[[network]]\nmodel = "barabasi-albert"\n'
    sweep += "nodes = 200000\nmean_degree = 10\n"
    site.add("sbatch", 'echo $(($(<"$0.last") + 1)) >"$0.last"; echo "$(<"$0.last")"')
    write(site.programs / "sbatch.last", "10")
    done = site.submit("", sweep=sweep)
    assert done.stdout == "array 11\narray 12\nmerge 13\n"
    after = [word for word in site.words("sbatch") if word.startswith("--dependency")]
    assert after == ["--dependency=afterany:11", "--dependency=afterany:12"]
    stages = re.findall(
        r"stage \d: (\d+) of (\d+) shards .* about (\d+) min of its 60", done.stderr
    )
    assert len(stages) == 2
    for used, shards, minutes in stages:
        assert used == shards
        assert int(minutes) <= 30


def test_a_network_too_large_for_the_login_node_is_planned_in_a_job(site):
    sweep = '[[network]]\nmodel = "erdos-renyi"\nnodes = 5000000\nmean_degree = 20\n'

    def small_login_node():
        resource.setrlimit(resource.RLIMIT_AS, (700 << 20,) * 2)

    done = site.submit("", "--dry-run", sweep=sweep, preexec_fn=small_login_node)
    planning, merge = done.stdout.split("\n#!/bin/bash")
    assert re.search(r"--mem-per-cpu=\d{4}M", planning)
    assert "--continue 1" in planning
    assert " merge " in merge
    done = site.submit("plan_in_job = false", sweep=sweep, preexec_fn=small_login_node, status=2)
    assert "drawing erdos-renyi" in done.stderr


def test_a_missing_file_is_found_before_a_planning_job_is_queued(site):
    sweep = '[[network]]\npath = "gone.txt"\nexpand = false\n'
    assert "gone.txt" in site.submit("plan_in_job = true", sweep=sweep, status=2).stderr


def test_a_plan_made_elsewhere_is_submitted_without_its_networks(qlp, site, tmp_path):
    ring = write_ring(tmp_path / "ring.txt", 30)
    config = write(tmp_path / "c.toml", '[[network]]\npath = "ring.txt"\n[slurm]\nqos = "high"')
    qlp("plan", config, "--save", tmp_path / "plan.json")
    ring.unlink()
    words = ("submit", tmp_path / "plan.json", "--out", tmp_path / "out", "--dry-run")
    assert "--qos=high" in qlp(*words, env=site.environment).stdout


def test_an_earlier_experiment_is_not_shown_as_the_one_that_is_to_be_planned(qlp, site, tmp_path):
    earlier, out = write(tmp_path / "a.toml", '[[network]]\nmodel = "karate"'), tmp_path / "out"
    qlp("run", earlier, "--out", out)
    site.add("sbatch", "echo 42")
    site.add("squeue")
    site.submit("plan_in_job = true")
    done = qlp("status", out, "--json", env=site.environment)
    assert json.loads(done.stdout).items() >= {"complete": False, "results": "outdated"}.items()
    assert "slurm/1/plan.log" in done.stderr
    qlp("run", earlier, "--out", out)
    assert status_of(qlp, out)["complete"]


@pytest.mark.parametrize("second", ["sweep.toml", "plan.json --continue 1"])
def test_what_starts_while_sbatch_is_slow_queues_nothing_twice(qlp, site, tmp_path, second):
    """That is another qlp submit, or the planning job itself."""
    qlp("plan", write(tmp_path / "a.toml", SMALL_SWEEP), "--save", tmp_path / "plan.json")
    rival = f"({qlp.path} submit {second} --out out; echo $? >ended) >rival.log 2>&1 & sleep 2"
    site.add("sbatch", f"[[ -e began ]] || {{ : >began; {rival}; }}; echo 42")
    site.add("squeue", "echo 42")
    site.add("scontrol")
    site.submit("plan_in_job = true")
    ended = tmp_path / "ended"
    status = wait_for(lambda: ended.exists() and ended.read_text(), "the second command")
    assert int(status) == (0 if "continue" in second else 2), (tmp_path / "rival.log").read_text()
    assert sum(word.endswith("merge.sbatch") for word in site.words("sbatch")) == 1


def test_a_missing_or_mute_sbatch_is_an_error(site):
    assert "cannot run sbatch" in site.submit("", status=1).stderr
    site.add("sbatch", "echo 'Batch job held'")
    assert "no job id but 'Batch job held'" in site.submit("", status=1).stderr
