"""Reads a file that a user has named."""

from os import PathLike, fspath
from pathlib import Path

from malaria_dash.errors import InputError, quoted


def read_file(path: str | PathLike[str], most_bytes: int) -> bytes:
    """One byte more than the limit is read, so that the caller can tell that a file is too large."""
    try:
        with Path(path).open("rb") as file:
            return file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(
            f"Cannot read {quoted(fspath(path))}: {(error.strerror or str(error)).lower()}."
        ) from None
