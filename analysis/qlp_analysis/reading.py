"""Opens one results file, and says what is wrong with one that cannot be used."""

import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py

from .tables import LAYOUTS, Block, ranking_scores

FORMAT_VERSION = 1

NETWORK_ATTRIBUTES = {
    "nodes": int,
    "edges": int,
    "mean_degree": float,
    "max_degree": int,
    "origin": str,
    "input_hash": str,
    "seed": int,
    "folds": int,
    "sources": int,
    "engine": str,
    "tolerance": float,
    "audit_error": float,
}
# What the quantum values were computed and audited under. Each has a line for every distinct set of
# conditions, and line k of each belongs to set k. Files of release 1.0.0 lack them.
CONDITIONS = ("kernel", "solver_options", "build")
NETWORK_COLUMNS = ["file", *NETWORK_ATTRIBUTES, "model", "model_mean_degree", *CONDITIONS, "probes"]


class ResultsError(Exception):
    """A results file cannot be used. The message names the file and the cause."""


@dataclass(frozen=True)
class Network:
    name: str
    attributes: dict[str, Any]
    rows: dict[str, list[Block]]
    scores_over_time: list[str]


@dataclass(frozen=True)
class RunFile:
    path: Path
    attributes: dict[str, Any]
    networks: list[Network]


def read_file(path: Path) -> RunFile:
    _check_readable(path)
    try:
        with _open(path) as file:
            _check_version(path, file)
            groups = file["networks"]
            networks = [_network(path, name, groups[name]) for name in groups]
            return RunFile(path, _file_attributes(file), sorted(networks, key=_order))
    # h5py has no error class of its own: damage surfaces as any of these.
    except (OSError, KeyError, ValueError, TypeError, AttributeError, RuntimeError) as error:
        raise ResultsError(
            f"{path} is damaged: {error}. qlp merge writes it again from its run folder"
        ) from error


def _order(network: Network) -> tuple[bool, str]:
    """Sort key: real networks before models, then natural order (n500 before n1000)."""
    padded = re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), network.name)
    return network.attributes["model"] is not None, padded.casefold()


def _check_readable(path: Path) -> None:
    try:
        path.open("rb").close()
    except OSError as error:
        unmerged = isinstance(error, FileNotFoundError) and (path.parent / "parts").is_dir()
        hint = ". For a run that has not finished, use qlp merge --partial" if unmerged else ""
        raise ResultsError(f"cannot read {path}: {error.strerror}{hint}") from error
    if not h5py.is_hdf5(path):
        raise ResultsError(f"{path} is not an HDF5 file; qlp run writes its results to results.h5")


def _open(path: Path) -> h5py.File:
    try:
        return h5py.File(path, "r")
    except OSError:
        # Cluster file systems may refuse locks. They are not needed: qlp never edits in place.
        return h5py.File(path, "r", locking=False)


def _check_version(path: Path, file: h5py.File) -> None:
    if "format_version" not in file.attrs:
        raise ResultsError(f"{path} is an HDF5 file, but not a results file of qlp")
    if (version := int(file.attrs["format_version"])) > FORMAT_VERSION:
        raise ResultsError(
            f"{path} has format version {version}, and this qlp-analyze reads up to version "
            f"{FORMAT_VERSION}. Install the one that came with the qlp that wrote it"
        )


def _file_attributes(file: h5py.File) -> dict[str, Any]:
    return {
        "partial": bool(file.attrs["partial"]),
        "missing_networks": str(file.attrs.get("missing_networks", "")),
        "format_version": int(file.attrs["format_version"]),
        **{
            f"{name}_version": str(file.attrs[f"{name}_version"])
            for name in ("qlp", "petsc", "slepc", "mpi", "hdf5")
        },
        "config": str(file.attrs["config"]),
    }


def _network(path: Path, name: str, group: h5py.Group) -> Network:
    attributes = {
        "file": str(path),
        **{key: kind(group.attrs[key]) for key, kind in NETWORK_ATTRIBUTES.items()},
        "model": group.attrs.get("model"),
        "model_mean_degree": float(group.attrs.get("model_mean_degree", math.nan)),
        **{key: str(group.attrs[key]) if key in group.attrs else None for key in CONDITIONS},
        "probes": int(group.attrs.get("probes", 0)),
    }
    rows = {table: layout.rows(group) for table, layout in LAYOUTS.items()}
    over_time = [score for score, has_time_axis in ranking_scores(group).items() if has_time_axis]
    return Network(name, attributes, rows, over_time)
