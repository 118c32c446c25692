"""`qlp run` from a configuration to results.h5, against dense linear algebra."""

import csv
import os
import pty
import re
import subprocess
import sys

import h5py
import numpy as np
import pytest
import scipy.linalg

MIXED = """
folds = 3
t = [0, 0.01, 0.7, 5]
[[network]]
model = "karate"
[[network]]
model = "barabasi-albert"
nodes = 700
mean_degree = 4
[[network]]
name = "fragments"
model = "erdos-renyi"
nodes = 200
mean_degree = 1.2
"""


def run(qlp, folder, config, *words, **options):
    folder.mkdir(exist_ok=True)
    (folder / "c.toml").write_text(config)
    return qlp("run", folder / "c.toml", "--out", folder / "out", *words, **options)


def datasets(folder):
    found = {}

    def keep(name, item):
        if isinstance(item, h5py.Dataset):
            found[name] = item[()]

    with h5py.File(folder / "out/results.h5") as file:
        file["networks"].visititems(keep)
    return found


def adjacency(size, edges):
    a = np.zeros((size, size))
    a[tuple(edges.T)] = 1
    return a + a.T


def distributions(a, times):
    """(method, index into t, P) by Pade approximation and matrix powers."""
    for k, t in enumerate(times):
        walk = scipy.linalg.expm(1j * t * a)
        yield "even", (k,), walk.real**2 / len(a)
        yield "odd", (k,), walk.imag**2 / len(a)
    for n in (2, 3):
        power = np.linalg.matrix_power(a, n)
        yield f"a{n}", (), power / power.sum()
        yield f"a{n}_squared", (), power**2 / (power**2).sum()


def assert_exact(network, fold):
    size, edges = network.attrs["nodes"], network["edges"][:]
    out = network["fold"][:] == fold
    a, held_out = adjacency(size, edges[~out]), adjacency(size, edges[out])
    for method, time, p in distributions(a, network["t"][:]):
        group = network[f"{'full' if fold is None else 'cv'}/{method}"]
        index = time if fold is None else (fold, *time)
        good, correct = p[a + np.eye(size) == 0].sum(), (p * held_out).sum()
        assert group["p_good"][index] == pytest.approx(good, abs=1e-12)
        if time:
            assert group["p_total"][index] == pytest.approx(p.sum(), abs=1e-12)
        if fold is not None:
            assert group["p_correct"][index] == pytest.approx(correct, abs=1e-12)
            precision = correct / good if good else np.nan
            assert group["precision"][index] == pytest.approx(precision, rel=1e-7, nan_ok=True)


@pytest.fixture(scope="module")
def serial(qlp, tmp_path_factory):
    folder = tmp_path_factory.mktemp("serial")
    run(qlp, folder, MIXED)
    return folder


def test_every_value_matches_dense_algebra(serial):
    with h5py.File(serial / "out/results.h5") as file:
        assert len(file["networks"]) == 3
        for network in file["networks"].values():
            assert_exact(network, 2)
            assert network.attrs["audit_error"] < 1e-12
        assert_exact(file["networks/karate"], None)


def test_layout(serial):
    with h5py.File(serial / "out/results.h5") as file:
        assert file.attrs["format_version"] == 1
        assert file.attrs["config"] == MIXED
        karate = file["networks/karate"]
        assert [karate.attrs[key] for key in ("nodes", "edges", "max_degree")] == [34, 78, 17]
        assert karate["labels"].asstr()[:].tolist() == [str(node) for node in range(34)]
        assert np.bincount(karate["fold"]).tolist() == [26, 26, 26]
        assert karate["cv/odd/precision"].dims[1]["t"] == karate["t"]
        assert karate["full/a3/p_good"].shape == ()
        assert all(file["networks"][name].attrs["description"] for name in datasets(serial))


def test_a_network_can_be_copied_to_another_file(serial, tmp_path):
    with h5py.File(serial / "out/results.h5") as file, h5py.File(tmp_path / "copy.h5", "w") as copy:
        file.copy("networks/karate", copy)
        assert copy["karate"].attrs["engine"] == "chebyshev"


@pytest.mark.parametrize("name", ["full/odd/p_good", "full/a2/p_good", "edges"])
def test_a_damaged_number_is_an_error(qlp, tmp_path, name):
    network = 'name = "n"\nmodel = "erdos-renyi"\nnodes = 200\nmean_degree = 100'
    run(qlp, tmp_path, "folds = 0\nt = 0.1\n[[network]]\n" + network)
    path = tmp_path / "out/results.h5"
    stored, content = datasets(tmp_path)[f"n/{name}"].tobytes()[:64], bytearray(path.read_bytes())
    content[content.index(stored)] ^= 1
    path.write_bytes(content)
    with h5py.File(path) as file, pytest.raises((OSError, KeyError)):
        file[f"networks/n/{name}"][()]


@pytest.mark.parametrize(("ranks", "per_matrix"), [(2, 1), (3, 1), (2, 2), (3, 3), (4, 2)])
def test_any_division_of_the_work_gives_the_same_results(qlp, serial, tmp_path, ranks, per_matrix):
    # Ranks that outnumber the cores must yield while they wait for each other.
    environment = os.environ | {"OMPI_MCA_mpi_yield_when_idle": "1"}
    run(qlp, tmp_path, f"ranks_per_matrix = {per_matrix}" + MIXED, ranks=ranks, env=environment)
    expected, found = datasets(serial), datasets(tmp_path)
    assert found.keys() == expected.keys()
    for name, values in expected.items():
        if per_matrix == 1 or values.dtype != float:
            np.testing.assert_array_equal(found[name], values, name)
        elif name.endswith("precision"):
            np.testing.assert_allclose(found[name], values, rtol=1e-7, err_msg=name)
        else:
            np.testing.assert_allclose(found[name], values, rtol=0, atol=1e-12, err_msg=name)


@pytest.mark.parametrize("options", [[], ["--", "-mfn_type", "expokit"]])
def test_krylov_engine_with_more_ranks_than_rows(qlp, tmp_path, options):
    (tmp_path / "edge.txt").write_text("a b\n")
    config = 'engine = "krylov"\nranks_per_matrix = 3\nfolds = 0\nt = [0, 1, 50]\n'
    run(qlp, tmp_path, config + '[[network]]\npath = "edge.txt"', *options, ranks=3)
    found = datasets(tmp_path)
    assert found["edge/full/odd/p_total"] == pytest.approx(np.sin([0, 1, 50]) ** 2, abs=1e-12)
    assert found["edge/full/odd/p_good"].tolist() == [0, 0, 0]


def test_estimates_are_marked_and_their_intervals_cover(qlp, tmp_path):
    rng = np.random.default_rng(1)
    points = rng.random((500, 2))
    near = np.linalg.norm(points[:, None] - points, axis=2) < 0.09
    np.savetxt(tmp_path / "net.txt", np.argwhere(np.triu(near, 1)), "%d")
    config = f'folds = 2\nt = [0.5, 2]\nseed = {list(range(100))}\n[[network]]\npath = "net.txt"\n'
    run(qlp, tmp_path, config + 'sources = [128, "all"]')
    found = datasets(tmp_path)
    assert not [name for name in found if "stderr" in name and ("all/" in name or "/a" in name)]
    for quantity in ("p_total", "p_good", "p_correct", "precision"):
        covered = [
            abs(found[name] - found[name.replace("sources128", "sourcesall")])
            <= 2 * found[name + "_stderr"]
            for name in found
            if "sources128" in name and name.endswith((f"cv/even/{quantity}", f"cv/odd/{quantity}"))
        ]
        assert 0.92 < np.mean(covered) < 0.98, quantity


def test_a3_squared_is_estimated_where_counting_would_be_slow(qlp, tmp_path):
    """Four hubs make the count slow for qlp, while 4 x 4 algebra gives the exact value."""
    size, rng = 30_000, np.random.default_rng(2)
    linked = rng.random((size, 4)) < [0.7, 0.5, 0.4, 0.2]
    linked[~linked.any(axis=1), 0] = True
    np.savetxt(tmp_path / "hubs.txt", np.argwhere(linked) + np.array([4, 0]), "%d")
    config = (
        'folds = 0\nt = 0.01\nsources = 200\nseed = [1, 2, 3, 4]\n[[network]]\npath = "hubs.txt"'
    )
    run(qlp, tmp_path, config, ranks=2)

    # A³ is B BᵀB between the other nodes and the hubs, and zero within either side.
    b = linked.astype(float)
    squares = (b @ (b.T @ b)) ** 2
    exact = squares[~linked].sum() / squares.sum()
    found = datasets(tmp_path)
    paths = [f"hubs_seed{seed}/full/a3_squared/p_good" for seed in (1, 2, 3, 4)]
    values, errors = (np.array([found[p + end] for p in paths]) for end in ("", "_stderr"))
    assert len(set(values)) == 4
    as_in_the_first_release = (0.13682580605129183, 0.003945757132713576)
    assert (values[0], errors[0]) == pytest.approx(as_in_the_first_release, rel=1e-9)
    assert (errors < 0.1 * exact).all()
    assert 0.05 < np.mean(((values - exact) / errors) ** 2) < 4
    assert "hubs_seed1/full/a3/p_good_stderr" not in found


def test_the_summary_agrees_with_the_verdict_where_a_fold_has_no_precision(qlp, tmp_path):
    """Without its tail the graph is a triangle, in which no pair is good."""
    (tmp_path / "paw.txt").write_text("0 1\n1 2\n0 2\n2 3\n")
    config = 'folds = 4\nt = [0.5, 1, 1.5, 2, 2.5]\n[[network]]\npath = "paw.txt"'
    printed = run(qlp, tmp_path, config).stdout
    assert np.isnan(datasets(tmp_path)["paw/cv/even/precision"]).any()
    export = ["export", tmp_path / "out", "--table", "verdicts", "--out", tmp_path / "v.csv"]
    subprocess.run([qlp.path.with_name("qlp-analyze"), *export], check=True)
    for verdict in csv.DictReader((tmp_path / "v.csv").read_text().splitlines()):
        cells = re.search(rf"{verdict['method']}:a\d(.*)", printed)[1].split()[:4]
        keys = ["t", "p_good", "precision", "baseline_precision"]
        assert [*map(float, cells)] == pytest.approx([float(verdict[k]) for k in keys], rel=5e-3)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        (["-mfn_max_it", "1"], "SLEPc MFN did not converge"),
        (["-mfn_tol", "0.5", "-mfn_ncv", "4"], "audit failed"),
        (["-eps_max_it", "1", "-eps_tol", "1e-14"], "SLEPc EPS did not converge"),
    ],
)
def test_a_bad_solve_fails_its_task(qlp, tmp_path, options, reason):
    config = 'folds = 0\nt = 1\n[[network]]\nmodel = "erdos-renyi"\nnodes = 900\nmean_degree = 4'
    assert reason in run(qlp, tmp_path, config, "--", *options, status=1).stderr
    assert not (tmp_path / "out/results.h5").exists()


def test_a_petsc_error_in_a_group_fails_only_its_task(qlp, tmp_path):
    config = 'ranks_per_matrix = 2\nfolds = 0\nt = 1\n[[network]]\nmodel = "karate"'
    errors = run(qlp, tmp_path, config, "--", "-mfn_type", "bogus", ranks=2, status=1).stderr
    assert "karate, whole graph" in errors
    assert "bogus" in errors
    assert "0 pending, 1 failed" in qlp("status", tmp_path / "out").stdout


KARATE = '[[network]]\nmodel = "karate"\n'
BAD_INPUT = [
    ('[[network]]\npath = "absent.txt"', "absent.txt"),
    ('[[network]]\npath = "empty.txt"', "empty.txt"),
    (KARATE + '[[network]]\npath = "bad.txt"', "bad.txt:3"),
    ("\nengin = 1", "c.toml:2: unknown key 'engin'"),
    ("t = [-1]\n" + KARATE, "c.toml:1: t must be"),
    ("folds = 79\n" + KARATE, "78 edges, too few for 79 folds"),
    (KARATE + KARATE, "duplicate network name"),
    ("ranks_per_matrix = 3\n" + KARATE, "does not divide"),
    ('[[network]]\nmodel = "erdos-renyi"\nnodes = 1e9\nmean_degree = 1000', "of memory a rank"),
]


@pytest.mark.parametrize(("config", "message"), BAD_INPUT)
def test_bad_input_gets_one_message_and_harms_nothing(qlp, tmp_path, config, message):
    (tmp_path / "empty.txt").write_text("")
    (tmp_path / "bad.txt").write_text("1 2\n2 3\n4\n")
    (tmp_path / "out").mkdir()
    (tmp_path / "out/results.h5").write_text("earlier")
    errors = run(qlp, tmp_path, config, ranks=2, status=2).stderr
    assert message in errors
    assert errors.count("qlp: error") == 1
    assert [path.read_text() for path in (tmp_path / "out").iterdir()] == ["earlier"]


def test_a_folder_that_cannot_be_made(qlp, tmp_path):
    (tmp_path / "out").write_text("a file")
    assert "cannot write to the folder" in run(qlp, tmp_path, KARATE, ranks=2, status=2).stderr


def test_a_job_that_cannot_fit_is_refused_before_it_starts(qlp, tmp_path):
    config = 'sources = 16\n[[network]]\nmodel = "erdos-renyi"\nnodes = 200000\nmean_degree = 4'
    done = run(qlp, tmp_path, config, status=2, env=os.environ | {"SLURM_MEM_PER_NODE": "160"})
    assert "ranks_per_matrix = " in done.stderr
    assert not (tmp_path / "out").exists()


def test_plan_shows_each_network_and_writes_nothing(qlp, tmp_path):
    (tmp_path / "c.toml").write_text(MIXED)
    lines = qlp("plan", "c.toml", cwd=tmp_path).stdout.splitlines()
    assert lines[1].split()[:3] == ["karate", "34", "78"]
    assert "core-hours" in lines[-1]
    assert [path.name for path in tmp_path.iterdir()] == ["c.toml"]


def test_plan_counts_the_memory_of_the_merge(qlp, tmp_path):
    model = 'model = "erdos-renyi"\nnodes = 30\nmean_degree = 4'
    (tmp_path / "c.toml").write_text(f"seed = {list(range(500))}\n[[network]]\n{model}")
    *rows, total = re.findall(r"(\d+) MB", qlp("plan", tmp_path / "c.toml").stdout)
    assert int(total) > 1.3 * max(map(int, rows))


def test_a_terminal_gets_a_bar(qlp, tmp_path):
    """The run is far too long to finish, so the bar must come whatever the machine's speed."""
    (tmp_path / "c.toml").write_text('engine = "krylov"\nfolds = 78\nt = 1000\n' + KARATE)
    ours, theirs = pty.openpty()
    command = qlp.command("run", tmp_path / "c.toml", "--out", tmp_path / "out", ranks=2)
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=theirs) as job:
        os.close(theirs)
        seen = b""
        while b"left" not in seen:
            seen += os.read(ours, 1000)
        job.terminate()
    os.close(ours)
    assert b"\r[" in seen


def test_whole_real_networks_match_the_published_table(qlp, data, tmp_path):
    with open(data / "expected.tsv") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    files = sorted({row["file"] for row in rows})
    config = "folds = 0\nt = [0.01, 0.1, 1, 5]\n"
    config += "".join(
        f'[[network]]\nname = "{i}"\npath = "{data / f}"\n' for i, f in enumerate(files)
    )
    run(qlp, tmp_path, config, ranks=2)
    found = datasets(tmp_path)
    for row in rows:
        index = [0.01, 0.1, 1, 5].index(float(row["t"])) if row["t"] else ()
        for key in filter(row.get, ("p_total", "p_good")):
            value = found[f"{files.index(row['file'])}/full/{row['method']}/{key}"][index]
            assert value == pytest.approx(float(row[key]), rel=1e-9, abs=0), row


def test_cora_passes_the_dense_reference(qlp, data, tmp_path):
    config = f'folds = 3\nt = [0.01, 5]\n[[network]]\npath = "{data}/networks/cora.cites"'
    run(qlp, tmp_path, config, ranks=2)
    reference = [sys.executable, data.parent / "tools/reference.py", "--folds=1"]
    assert subprocess.run([*reference, tmp_path / "out/results.h5"]).returncode == 0
