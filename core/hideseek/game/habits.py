"""Three common ways to inspect, each against a hider who knows the way."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from hideseek.game.arrays import Floats, stable_order, unsorted
from hideseek.game.certificate import most_missed
from hideseek.game.filling import pour, take_in_order
from hideseek.game.model import Game
from hideseek.game.rules import fewest_teams
from hideseek.game.solver import Solution, share_of
from hideseek.game.staffing import SAME_SHARE
from hideseek.progress import Progress, silent


@dataclass(frozen=True)
class Outcome:
    undetected: float
    share_found: float
    teams_to_match: int
    """The fewest teams with which the habit finds as much as the plan."""
    does_as_well: bool


def _uniform(game: Game) -> Callable[[int], Floats]:
    least, most = game.min_coverage, game.max_coverage
    return partial(pour, least, most, least, most)


def _proportional(game: Game) -> Callable[[int], Floats]:
    least, most = game.min_coverage, game.max_coverage
    return partial(pour, least, most, least / game.capacity, most / game.capacity)


def _fixed(game: Game) -> Callable[[int], Floats]:
    least, most = game.min_coverage, game.max_coverage
    # Single precision makes 0.1 × 3 and 0.3 × 1 a tie. Ties go by the other columns, never by row.
    potential = (game.detection * game.capacity).astype(np.float32).astype(np.float64)
    order = stable_order(potential, game.value, game.detection, game.capacity, least, most)[::-1]
    room = (most - least)[order]
    return lambda teams: least + unsorted(take_in_order(room, teams - float(least.sum())), order)


HABITS = {"uniform": _uniform, "proportional": _proportional, "fixed": _fixed}
"""Each gives a game's coverage by number of teams, and keeps to its coverage limits."""


def compare(game: Game, plan: Solution, progress: Progress = silent) -> dict[str, Outcome]:
    return {
        name: _outcome(game, plan, habit(game), partial(progress, index / len(HABITS)))
        for index, (name, habit) in enumerate(HABITS.items())
    }


def _outcome(
    game: Game, plan: Solution, coverage: Callable[[int], Floats], check_in: Callable[[], None]
) -> Outcome:
    def matches(teams: int) -> bool:
        check_in()
        share = share_of(most_missed(game, coverage(teams)), plan.stake)
        return share >= plan.share_found - SAME_SHARE

    # With a team for every location, each habit is at every maximum, and nothing does better.
    needed = bisect_left(range(len(game)), True, lo=fewest_teams(game), key=matches)
    missed = most_missed(game, coverage(plan.teams))
    return Outcome(missed, share_of(missed, plan.stake), needed, needed <= plan.teams)
