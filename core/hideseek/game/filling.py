"""Two ways to share out a budget: greedily by worth, and level like water."""

from bisect import bisect_left

import numpy as np

from hideseek.game.arrays import Floats, Ints, running_total


class Knapsack:
    """Divisible lots, taken in falling order of their worth per unit."""

    def __init__(self, worth: Floats, room: Floats | Ints, order: Ints | None = None) -> None:
        """Pass the falling `order` of `worth`, if it is known, to save the sort."""
        order = np.argsort(worth)[::-1] if order is None else order
        self.worth, self._room = worth[order], room[order]
        self.taken = running_total(self._room)
        """The amounts at which each lot begins, and at which the last ends."""

    def best(self, budget: float) -> float:
        """The most that `budget` units can be worth."""
        whole = self._whole_lots(budget)
        rest = min(budget - self.taken[whole], self._room[whole])
        return float((self.worth[:whole] * self._room[:whole]).sum() + rest * self.worth[whole])

    def best_each(self, budgets: Floats | Ints) -> Floats:
        totals: Floats = np.interp(budgets, self.taken, running_total(self.worth * self._room))
        return totals

    def last_worth(self, budget: float) -> float:
        """The worth of the last unit taken."""
        return float(self.worth[self._whole_lots(budget)])

    def _whole_lots(self, budget: float) -> int:
        return int(np.searchsorted(self.taken[1:-1], budget))


def take_in_order(room: Floats | Ints, budget: float) -> Floats:
    """How much of each lot is taken when `budget` goes to the first lots first."""
    taken: Floats = np.clip(budget - running_total(room)[:-1], 0, room)
    return taken


def pour(
    start: Floats, full: Floats, begins: Floats, ends: Floats, total: float, sizes: Ints | int = 1
) -> Floats:
    """Raise a common level until the entries, each counted `sizes` times, sum to `total`.

    An entry rises evenly from `start` to `full` while the level goes from `begins` to `ends`.
    """
    marks = np.sort(np.concatenate((begins, ends)))
    span = np.where(ends > begins, ends - begins, 1)

    def at(mark: int) -> Floats:
        if not 0 <= mark < len(marks):
            return start if mark < 0 else full
        share = np.maximum((marks[mark] - begins) / span, 0)
        return np.where(share >= 1, full, start + (full - start) * share)

    def used(mark: int) -> float:
        return float((at(mark) * sizes).sum())

    above = bisect_left(range(len(marks)), total, key=used)
    least, most = used(above - 1), used(above)
    if not least < total < most:
        return at(above if most <= total else above - 1).copy()
    below = at(above - 1)
    return below + (at(above) - below) * ((total - least) / (most - least))
