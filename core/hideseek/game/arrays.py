"""Array types, and the grouping that makes results independent of row order."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Twins:
    """Rows in one canonical order, in which identical rows stand side by side."""

    order: Ints
    starts: Ints
    """Where in `order` each group of identical rows begins."""

    @property
    def sizes(self) -> Ints:
        return np.diff(self.starts, append=len(self.order))

    @property
    def leaders(self) -> Ints:
        """One row of each group."""
        return self.order[self.starts]

    def spread(self, per_group: Floats) -> Floats:
        """Give each row, in input order, its group's entry."""
        result = np.empty(len(self.order))
        alone = len(self.starts) == len(self.order)
        result[self.order] = per_group if alone else np.repeat(per_group, self.sizes)
        return result

    def average(self, in_order: Floats) -> Floats:
        """Average canonically ordered entries over each group, and return them in input order."""
        if len(self.starts) == len(self.order):
            return self.spread(in_order)
        # Averaging the differences leaves a group of equal entries exactly as it is.
        first, sizes = in_order[self.starts], self.sizes
        excess = np.add.reduceat(in_order - np.repeat(first, sizes), self.starts)
        return self.spread(first + excess / sizes)


def find_twins(*keys: Floats | Ints) -> Twins:
    """Sort rows by the first key, then by the next, and so on.

    `np.lexsort` would do, but takes several times as long: it sorts every key stably, and most
    tables need only the first.
    """
    order = np.argsort(keys[0])
    fresh = _changes(keys[0][order])
    for key in keys[1:]:
        if fresh.all():
            break
        ordered = key[order]
        if (_changes(ordered) & ~fresh).any():
            by_key = np.argsort(ordered)
            combined = np.cumsum(fresh) * (len(order) + 1)
            combined[by_key] += np.cumsum(_changes(ordered[by_key]))
            refined = np.argsort(combined)
            order, fresh = order[refined], _changes(combined[refined])
    return Twins(order, np.flatnonzero(fresh))


def _changes(ordered: Floats | Ints) -> Bools:
    return np.concatenate(([True], ordered[1:] != ordered[:-1]))


def stable_order(key: Floats | Ints) -> Ints:
    """What a stable argsort gives, by way of NumPy's much faster unstable sorts."""
    order = np.argsort(key)
    fresh = _changes(key[order])
    if fresh.all():
        return order
    combined = (np.cumsum(fresh) << 32) | order
    combined.sort()
    positions: Ints = combined & 0xFFFFFFFF
    return positions


def running_total(amounts: Floats | Ints) -> Floats:
    """Entry `j` is the sum of the first `j` amounts."""
    totals = np.empty(len(amounts) + 1)
    totals[0] = 0
    np.cumsum(amounts, out=totals[1:])
    return totals


def evenly(first: int, last: int, most: int) -> Ints:
    """The whole numbers from `first` to `last`, or `most` of them, evenly spaced."""
    return np.unique(np.linspace(first, last, min(most, last - first + 1)).round().astype(np.int64))
