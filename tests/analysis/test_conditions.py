"""The kernel, solver options and build that a network's quantum values were computed under."""

import re

import pandas as pd
from qlp_analysis import export, load
from qlp_analysis.sections import provenance

CONDITIONS = ["kernel", "solver_options", "build"]
RELEASED_COLUMNS = (
    "network file nodes edges mean_degree max_degree origin input_hash seed folds sources engine "
    "tolerance audit_error model model_mean_degree"
).split()
ONE_SET = {"kernel": "avx2", "solver_options": "", "build": "new"}
THREE_SETS = {
    "kernel": "not recorded\nportable\navx2",
    "solver_options": "not recorded\n-mfn_type <expokit>\n",
    "build": "not recorded\nold\nnew",
}


def conditions_shown(results):
    """The rows of the report's table of conditions, without its header."""
    tables = [part for part in provenance(results) if "Solver options" in part]
    return [
        [re.sub("<.*?>", "", cell) for cell in re.findall("<t[hd][ >].*?</t[hd]>", row)]
        for row in re.findall("<tr>.*?</tr>", "".join(tables))[1:]
    ]


def test_an_older_file_has_the_columns_but_no_values(results):
    first = [*RELEASED_COLUMNS, *CONDITIONS, "probes"]
    assert list(results.networks.columns[: len(first)]) == first
    assert (results.networks["probes"] == 0).all()
    assert results.networks[CONDITIONS].isna().all(axis=None)
    assert conditions_shown(results) == []


def test_the_table_and_the_csv_keep_every_line(copy, edit, tmp_path):
    with edit("karate", "estimated") as file:
        file["networks/karate"].attrs.update(THREE_SETS)
        file["networks/estimated"].attrs.update(ONE_SET)
    results = load(copy)
    assert results.networks[CONDITIONS].to_dict("records") == [THREE_SETS, ONE_SET]
    export(results, tmp_path / "networks.csv", "networks")
    exported = pd.read_csv(tmp_path / "networks.csv", keep_default_na=False)
    assert exported[CONDITIONS].to_dict("records") == [THREE_SETS, ONE_SET]


def test_the_report_lists_each_set_of_conditions_once(copy, edit):
    with edit() as file:
        for network in file["networks"].values():
            network.attrs.update(ONE_SET)
        file["networks/karate"].attrs.update(THREE_SETS)
    assert conditions_shown(load(copy)) == [
        ["karate", "not recorded", "not recorded", "not recorded"],
        ["karate", "portable", "-mfn_type &lt;expokit&gt;", "old"],
        ["all", "avx2", "none", "new"],
    ]


def test_networks_without_conditions_are_not_credited_with_those_of_others(copy, edit):
    with edit() as file:
        file["networks/karate"].attrs.update(ONE_SET)
    recorded, (names, *unrecorded) = conditions_shown(load(copy))
    assert recorded == ["karate", "avx2", "none", "new"]
    assert names.endswith(" and 2 more")
    assert unrecorded == ["not recorded"] * 3
