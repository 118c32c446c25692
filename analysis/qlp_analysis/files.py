"""Writing a file so that a failure leaves the old one whole."""

import os
from pathlib import Path

PathName = str | os.PathLike[str]


def publish(path: Path, content: bytes) -> None:
    if path.exists() and not path.is_file():  # A pipe cannot be replaced; a folder fails here.
        path.write_bytes(content)
        return
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        draft.unlink(missing_ok=True)
