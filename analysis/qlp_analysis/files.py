"""Atomic writes: a failure leaves the earlier file as it was."""

import os
from pathlib import Path

PathName = str | os.PathLike[str]
_DESCRIPTOR_FOLDERS = ("/dev", "/dev/fd", "/proc/self/fd")


def write_atomically(path: Path, content: bytes) -> None:
    """Writes a temporary file beside `path`, and renames it. Creates missing folders."""
    # A pipe, a device or whatever /dev/stdout stands for must be written to directly. For a folder,
    # this raises the right error.
    if path.exists() and (not path.is_file() or str(path.parent) in _DESCRIPTOR_FOLDERS):
        with path.open("ab") as stream:
            stream.write(content)
        return
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        temporary.write_bytes(content)
        temporary.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        temporary.unlink(missing_ok=True)
