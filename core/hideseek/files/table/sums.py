"""Recognises rows that add up other rows, by their numbers.

Small round numbers add up by chance, so each coincidence is weighed by how unlikely it is.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from hideseek.game.arrays import Bools, Ints

_EVIDENT = math.log(100)
_PER_EXTRA_ROW = math.log(5)
_OF_EVERYTHING = math.log(4)

_Found = list[tuple[int, float]]
"""Places, each with the logarithm of the odds against chance."""


@dataclass(frozen=True, eq=False)
class _Runs:
    """For each place, the later places that hold the sum of all rows from it up to them."""

    starts: list[int]
    ends: list[int]

    def ends_from(self, start: int) -> list[int]:
        return self.ends[bisect_left(self.starts, start) : bisect_left(self.starts, start + 1)]


def unmarked_sums(capacity: Ints, after_gap: Bools) -> list[int]:
    """The places of evident sums among positive capacities. `after_gap` follows a break."""
    if len(capacity) < 3:
        return []
    unit = int(np.gcd.reduce(capacity))
    before = np.cumsum(capacity) - capacity
    starts = np.searchsorted(before, before - capacity)
    ends = np.flatnonzero(before[starts] == before - capacity)
    ends = ends[ends - starts[ends] >= 2]
    ends = ends[np.argsort(starts[ends], kind="stable")]
    runs = _Runs(starts[ends].tolist(), ends.tolist())
    sizes = (capacity // unit).tolist()

    # The groups start at the top, or just below a total that heads the table.
    chain = max(_chain(sizes, runs, 0), _chain(sizes, runs, 1, least=2), key=_evidence)
    chain += _overall(sizes, chain)
    found = {place for place, _ in chain} if _evidence(chain) >= _EVIDENT else set()
    closes_block = np.append(after_gap[1:], True)
    blocks = ends[closes_block[ends] & after_gap[starts[ends]]].tolist()
    enough = _EVIDENT + math.log(1 + after_gap.sum() / max(1, len(blocks)))
    found.update(end for end in blocks if _weight(sizes[end], end - int(starts[end])) >= enough)
    return sorted(found)


def labelled_sums(capacity: Ints, labelled: list[int], breaks: Bools) -> tuple[list[int], bool]:
    """Which of the rows with a word like Total add up their neighbours, and whether evidently.

    `breaks` marks the rows that follow a sure total.
    """
    sizes = capacity.tolist()
    above = _confirmed(sizes, labelled, np.flatnonzero(breaks).tolist())
    last = len(sizes) - 1
    below = _confirmed(sizes[::-1], [last - place for place in reversed(labelled)], [])
    found = dict(above) if len(above) >= len(below) else {last - p: rows for p, rows in below}
    rest = sum(sizes) - sum(sizes[place] for place in found)
    found |= {
        place: len(sizes) - 1
        for place in labelled
        if place not in found and 2 * sizes[place] == rest
    }
    if all(rows < 2 for rows in found.values()):
        return [], False
    place, rows = next(iter(found.items()))
    weight = _weight(sizes[place] // int(np.gcd.reduce(capacity)), rows) + _OF_EVERYTHING
    return sorted(found), len(found) > 1 or (rows == last and weight >= _EVIDENT)


def _confirmed(sizes: list[int], labelled: list[int], breaks: list[int]) -> list[tuple[int, int]]:
    """Labelled places that sum the rows since an earlier total or the top, and how many rows."""
    found = []
    anchors = {0: 0}
    total = done = 0
    candidates, starts = set(labelled), set(breaks)
    for place in sorted(candidates | starts):
        total += sum(sizes[done:place])
        done = place
        if place in starts:
            anchors.setdefault(total, place)
        if place in candidates and total - sizes[place] in anchors:
            found.append((place, place - anchors[total - sizes[place]]))
            done = anchors[total] = place + 1
    return found


def _chain(sizes: list[int], runs: _Runs, start: int, least: int = 1) -> _Found:
    """Follow groups, each closed by its sum, for as long as one comes straight after another."""
    found: _Found = []
    subtotals: list[int] = []
    subtotal = 0
    while True:
        ends = runs.ends_from(start)
        # An early coincidence, such as 2 + 2 = 4, gives way to a sum that more groups follow.
        end = next((e for e in reversed(ends) if runs.ends_from(e + 1)), ends[-1] if ends else None)
        if end is not None:
            found.append((end, _weight(sizes[end], end - start)))
        elif _is_lone_group(sizes, runs, start) and (found or runs.ends_from(start + 2)):
            end = start + 1
            found.append((end, 0))
        else:
            return found if sum(weight > 0 for _, weight in found) >= least else []
        subtotals.append(end)
        subtotal += sizes[end]
        start = end + 1
        if len(subtotals) > 1 and sizes[start : start + 1] == [subtotal]:
            found.append((start, _weight(subtotal, len(subtotals))))
            subtotals, subtotal, start = [], 0, start + 1


def _is_lone_group(sizes: list[int], runs: _Runs, start: int) -> bool:
    """One row and its sum, followed by a larger group or by little more than the end."""
    if start + 1 >= len(sizes) or sizes[start] != sizes[start + 1]:
        return False
    following = sizes[start + 2 : start + 4]
    return len(following) < 2 or (following[0] != sizes[start] and bool(runs.ends_from(start + 2)))


def _overall(sizes: list[int], chain: _Found) -> _Found:
    """The last or the first row, if it is the sum of all the others that are no sums."""
    places = {place for place, _ in chain}
    rest = sum(sizes) - sum(sizes[place] for place in places)
    last = len(sizes) - 1
    if last in places:
        return [(last, _OF_EVERYTHING)] if len(places) == 1 else []
    for place in (last, 0):
        if 2 * sizes[place] == rest:
            return [(place, _weight(sizes[place], last - len(places)) + _OF_EVERYTHING)]
    return []


def _weight(size: int, rows: int) -> float:
    return math.log(size) + _PER_EXTRA_ROW * min(2, rows - 2)


def _evidence(found: _Found) -> float:
    return sum(weight for _, weight in found)
