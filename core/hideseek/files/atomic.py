"""Writes that either replace a file whole or leave it as it was."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


@contextmanager
def atomic_write(path: Path, *, private: bool = False) -> Iterator[BinaryIO]:
    """Yield a stream whose bytes become `path` if the block ends well.

    With `private`, only the file's owner may read it.
    """
    temporary = path.with_name(f".hsgui-{secrets.token_hex(4)}.tmp")
    mode = 0o600 if private else 0o666
    try:
        with open(temporary, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def explain(error: OSError, path: Path) -> str:
    """Why a file could not be read or written, and what to do about it."""
    return f"“{path.name}” could not be used: {error.strerror}."
