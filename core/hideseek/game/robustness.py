"""What a plan still guarantees if the number of items, or the detection rates, were misjudged."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from hideseek.game.arrays import Floats, Ints, evenly
from hideseek.game.certificate import hiding_places, most_missed
from hideseek.game.solver import Solution, Solver, share_of, solve
from hideseek.game.staffing import SAME_SHARE, best_shares, sample_count
from hideseek.limits import MIN_DETECTION
from hideseek.progress import Progress, silent

NEAR_BEST = 0.95
"""A plan is near the best while it finds this part of what the best plan finds."""


@dataclass(frozen=True, eq=False)
class Misjudged:
    """Shares found, by the true number of items."""

    items: Ints
    guaranteed: Floats
    best: Floats
    near_best: tuple[int, int]
    """The unbroken range, around the plan's own number, in which it is near the best."""


@dataclass(frozen=True)
class Weaker:
    """Shares found if every detection rate is lower by `fraction` of itself."""

    fraction: float
    guaranteed: float
    best: float


def misjudged_items(solver: Solver, plan: Solution, progress: Progress = silent) -> Misjudged:
    room, own = int(solver.game.capacity.sum()), max(1, plan.items)
    ends = [_reach(solver, plan, own, end, progress) for end in (1, room)]
    count = sample_count(solver)
    near = evenly(1, min(room, 4 * own), count // 2)
    items = np.union1d(np.union1d(evenly(1, room, count), near), [own, *ends])
    missed = hiding_places(solver.game, plan.coverage).best_each(items)
    stakes = solver.unguarded.best_each(items)
    guaranteed = np.array([share_of(*pair) for pair in zip(missed, stakes, strict=True)])
    best = best_shares(solver, [(plan.teams, number) for number in items.tolist()], progress)
    return Misjudged(items, guaranteed, best, (ends[0], ends[1]))


def _reach(solver: Solver, plan: Solution, own: int, end: int, progress: Progress) -> int:
    """The last number of items, going from `own` to `end`, before the plan falls behind.

    The plan's standing need not fall steadily, so bisection alone could skip a dip. But the game's
    value is concave in the items: a chord bounds it from below, and can clear a whole stretch.
    """
    places = hiding_places(solver.game, plan.coverage)

    @cache
    def value(items: int) -> float:
        progress(0)
        return solver.solve(plan.teams, items).undetected

    def cleared(low: int, high: int) -> bool:
        corners = np.append(places.taken[(low < places.taken) & (places.taken < high)], (low, high))
        chord = np.interp(corners, (low, high), (value(low), value(high)))
        stake = solver.unguarded.best_each(corners)
        found = stake - places.best_each(corners)
        return bool((found >= NEAR_BEST * (stake - chord) - SAME_SHARE * stake).all())

    def reach(start: int, stop: int) -> int:
        if cleared(min(start, stop), max(start, stop)):
            return stop
        if abs(stop - start) <= 1:
            return start
        middle = (start + stop) // 2
        reached = reach(start, middle)
        return reach(middle, stop) if reached == middle else reached

    return reach(own, end)


def weaker_detection(solver: Solver, plan: Solution, fraction: float) -> Weaker:
    rates = np.maximum(solver.game.detection * (1 - fraction), MIN_DETECTION)
    game = replace(solver.game, detection=rates)
    guaranteed = share_of(most_missed(game, plan.coverage), plan.stake)
    return Weaker(fraction, guaranteed, solve(game).share_found)
