"""Runs one command: keywords become its flags, and its messages become exceptions and warnings."""

import contextlib
import re
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .console import Console, has_viewer
from .errors import InputError, QlpError, warn
from .process import started

BAD_INPUT_STATUS = 2
ERROR_START = re.compile(r"^qlp: error( on rank \d+)?: ", re.MULTILINE)
# After a rank has failed, Open MPI 5's launcher adds a report of its own between lines of dashes.
LAUNCHER_REPORT = "\n" + 40 * "-"
WARNING_START = "qlp: warning: "
# Quoted text is the user's own, so a flag counts only outside quotes.
QUOTED_OR_FLAG = re.compile(r""""[^"]*"|(?<!\w)'[^']*'|(?<![^\s(])--(?!help)([a-z][a-z-]*)=?""")


@dataclass(frozen=True)
class Answer:
    output: Path
    """The file that holds the command's standard output."""
    notes: list[str]


@contextlib.contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="qlp-") as folder:
        yield Path(folder)


def refuse_keywords(options: Mapping[str, Any], *names: str) -> None:
    """For the flags that decide where the output goes, which this package sets itself."""
    for name in names:
        if name in options:
            raise InputError(f"{name} is not a keyword here, since the result is returned")


def run_command(
    command: str,
    file: Path,
    options: Mapping[str, Any],
    scratch: Path,
    reword: Callable[[str], str],
) -> Answer:
    """Runs `qlp COMMAND FILE`. `reword` puts each of its messages into the user's terms."""
    flags = {key: value for key, value in options.items() if value is not None}
    shows_progress = flags.pop("progress", has_viewer())
    words = [word for key, value in flags.items() for word in _flag_words(key, value)]
    output = scratch / "output"
    # The user has never seen the scratch files. Each is named after the argument that it holds.
    scratch_place = re.compile(rf"{re.escape(str(scratch))}/(\w+)(:\d+)*")

    def reworded(line: str) -> str:
        return scratch_place.sub(r"\1", reword(line))

    with (
        output.open("wb") as stream,
        Console(shows_progress, bool(flags.get("verbose")), reworded) as console,
        started([command, str(file), *words], scratch, stream, console.program_end) as process,
    ):
        lines = console.read_lines()
        status = process.wait()
    for line in lines:
        if line.startswith(WARNING_START):
            warn(_with_keywords(line.removeprefix(WARNING_START)))
    if status != 0:
        raise _failure(status, "\n".join(lines))
    return Answer(output, [_with_keywords(line.removeprefix("qlp: ")) for line in lines])


def _flag_words(keyword: str, value: object) -> list[str]:
    flag, text = "--" + keyword.replace("_", "-"), _flag_text(value)
    # With nothing after the equals sign, the program would take the next flag for the value.
    return [f"{flag}={text}"] if text else [flag, ""]


def _flag_text(value: object) -> str:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(_flag_text, value))
    return str(value)


def _with_keywords(message: str) -> str:
    """Writes a flag such as `--lo-alpha` as `lo_alpha=`."""
    return QUOTED_OR_FLAG.sub(
        lambda found: found[1].replace("-", "_") + "=" if found[1] else found[0], message
    )


def _failure(status: int, messages: str) -> QlpError:
    if start := ERROR_START.search(messages):
        text = messages[start.end() :].partition(LAUNCHER_REPORT)[0].strip()
        return InputError(_with_keywords(text)) if status == BAD_INPUT_STATUS else QlpError(text)
    ending = f"by signal {-status}" if status < 0 else f"with status {status}"
    return QlpError(f"qlp ended {ending}\n{messages}".strip())
