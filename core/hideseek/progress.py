"""How long work reports its progress and learns that it should stop."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Called often with the fraction done. It raises `Cancelled` to stop the work."""


class Cancelled(Exception):
    """The work is no longer wanted."""


def silent(fraction: float) -> None:
    """The progress of work that nobody watches."""


def part(progress: Progress, start: float, end: float) -> Progress:
    """The progress of a step that spans `start` to `end` of the whole."""
    return lambda fraction: progress(start + (end - start) * fraction)
