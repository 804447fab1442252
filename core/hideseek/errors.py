"""The error for bad input, and the listing of names in its message."""

from collections.abc import Sequence


class InputError(ValueError):
    """Input that cannot be used. The message says where, why, and what to do."""


def listing(names: Sequence[str], most: int = 5) -> str:
    """Join the first few names for a message, and count the rest."""
    shown = list(names[:most])
    if len(names) > most:
        shown.append(f"{len(names) - most:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
