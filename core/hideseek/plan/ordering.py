"""Sorts many texts without holding up other threads."""

from collections.abc import Sequence

import numpy as np

from hideseek.game.arrays import Ints

_PREFIX = 32


def text_order(texts: Sequence[str]) -> Ints:
    """The stable order by code point.

    `sorted` keeps the interpreter's lock to its end, which would freeze the window, and NumPy
    does not. But NumPy pads every text to the longest, so it gets their beginnings only.
    """
    width = min(_PREFIX, max(map(len, texts), default=1))
    beginnings = np.array(texts, f"U{width}")
    order = np.argsort(beginnings, kind="stable")
    beginnings = beginnings[order]
    if (beginnings[1:] == beginnings[:-1]).any():
        return np.array(sorted(order.tolist(), key=texts.__getitem__), np.int64)
    return order
