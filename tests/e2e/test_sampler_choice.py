"""`classical_samplers` chooses which samplers an experiment compares with QLP."""

import h5py
import pytest
from qlp_analysis import load
from qlp_analysis.cli import main as analyze
from run_folders import write, write_ring


@pytest.mark.parametrize("chosen", [[], ["a3"]])
def test_the_tables_and_the_report_have_the_chosen_samplers(qlp, tmp_path, chosen):
    settings = f"t = 1\nfolds = 2\nsamples = 20\nclassical_samplers = {chosen}\n"
    config = write(tmp_path / "few.toml", settings + '[[network]]\nmodel = "karate"\n')
    qlp("run", config, "--out", tmp_path / "out")
    assert set(load(tmp_path / "out").queries["method"]) == {*chosen, "qlp"}
    assert analyze(["report", str(tmp_path / "out"), "--out", str(tmp_path / "report")]) == 0


WALKING = ("vote2", "vote3", "scout2", "scout3", "hub2", "hub3")
LOCAL = (
    "['a2_rejection', " + ", ".join(f"{{ name = '{name}', walks = 8 }}" for name in WALKING) + "]"
)


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_samplers_without_set_up_draw_in_a_run_what_qlp_sample_draws(qlp, tmp_path, ranks):
    ring = write_ring(tmp_path / "ring.txt", 500)
    settings = f"t = 1\nfolds = 0\nsamples = 5\nranks_per_matrix = {ranks}\n"
    network = f"classical_samplers = {LOCAL}\n[[network]]\npath = 'ring.txt'\n"
    config = write(tmp_path / "local.toml", settings + network)
    qlp("run", config, "--out", tmp_path / "out", ranks=ranks)
    with h5py.File(tmp_path / "out/results.h5") as results:
        labels = results["networks/ring/labels"].asstr()[:]
        stored = results["networks/ring/sampling"]
        assert stored["vote2"].attrs["walks"] == 8
        for method in ("a2_rejection", *WALKING):
            done = qlp("sample", ring, "--method", method, "--count", 5, "--walks", 8)
            pairs = [row.split("\t")[:2] for row in done.stdout.splitlines()[1:]]
            assert labels[stored[method]["pairs"][0]].tolist() == pairs
            queries = stored[method]["curve/queries"][0, -1]
            assert f" {queries:.0f} distinct queries" in done.stderr
            assert queries < 500


def test_samplers_without_set_up_are_reported_with_no_time_and_no_crossover(qlp, tmp_path):
    settings = f"t = 1\nfolds = 2\nsamples = 20\nclassical_samplers = {LOCAL}\n"
    config = write(tmp_path / "few.toml", settings + '[[network]]\nmodel = "karate"\nseed = [1, 2]')
    qlp("run", config, "--out", tmp_path / "out")
    votes = load(tmp_path / "out").sampling.query("method == 'vote3'")
    assert votes["useful"].tolist() == [20] * 4
    assert votes[["t", "crossover"]].isna().all(axis=None)
    assert analyze(["report", str(tmp_path / "out"), "--out", str(tmp_path / "report")]) == 0


def test_a_vote_needs_its_number_of_walks(qlp, tmp_path):
    words = ["sample", write_ring(tmp_path / "ring.txt", 9), "--method", "vote2", "--count", 1]
    assert "vote2 needs --walks" in qlp(*words, status=2).stderr
    assert "--walks must be a whole number from 1" in qlp(*words, "--walks", 0, status=2).stderr
    config = write(
        tmp_path / "c.toml", "classical_samplers = ['vote2']\n[[network]]\nmodel = 'karate'"
    )
    assert "a table with name and walks" in qlp("plan", config, status=2).stderr


def test_a_sampler_with_two_numbers_of_walks_is_refused(qlp, tmp_path):
    samplers = "[{ name = 'vote2', walks = 1 }, { name = 'vote2', walks = 2 }]"
    config = write(
        tmp_path / "c.toml", f"classical_samplers = {samplers}\n[[network]]\nmodel = 'karate'"
    )
    assert "c.toml:1: vote2 is listed twice" in qlp("plan", config, status=2).stderr
