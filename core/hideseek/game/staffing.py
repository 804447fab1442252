"""How the share found grows with the number of teams."""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from hideseek.errors import InputError
from hideseek.game.arrays import Floats, Ints, evenly
from hideseek.game.model import placed_items
from hideseek.game.rules import fewest_teams
from hideseek.game.solver import Solver
from hideseek.progress import Progress, part, silent

SAME_SHARE = 1e-12
"""Shares that differ by less are equal but for rounding."""
_EFFORT = 2_000_000


@dataclass(frozen=True)
class Target:
    """The answer to 'how many teams find this share?'"""

    share: float
    teams: int | None
    """None where no number of teams does."""
    reached: float
    """What those teams find, or else the ceiling."""
    ceiling: float
    ceiling_teams: int


@dataclass(frozen=True, eq=False)
class Curves:
    teams: Ints
    shares: dict[int, Floats]
    """By number of items."""


def teams_for(solver: Solver, share: float, progress: Progress = silent) -> Target:
    if not 0 <= share <= 1:
        raise InputError(f"The target is {share:g}. It must be a share from 0 to 1, such as 0.25.")
    best = solver.solve(teams=len(solver.game))
    if best.share_found < share - SAME_SHARE:
        return Target(share, None, best.share_found, best.share_found, best.teams_needed)

    def reaches(teams: int) -> bool:
        progress(0)
        return solver.solve(teams).share_found >= share - SAME_SHARE

    choices = range(best.teams_needed)
    teams = bisect_left(choices, True, lo=fewest_teams(solver.game), key=reaches)
    return Target(
        share, teams, solver.solve(teams).share_found, best.share_found, best.teams_needed
    )


def sample_count(solver: Solver) -> int:
    """How many solves a curve can afford."""
    return min(60, max(10, _EFFORT // len(solver.game)))


def staffing_curves(solver: Solver, progress: Progress = silent) -> Curves:
    """Exact shares at sampled team counts, for the game's items and for a few other numbers."""
    game = solver.game
    items, room = max(1, placed_items(game)), int(game.capacity.sum())
    fewest, present = fewest_teams(game), min(game.teams, len(game))
    count = sample_count(solver)
    # Half the samples go near the present plan, which in a large table is often near zero.
    near = evenly(fewest, min(len(game), max(fewest, 4 * present)), count // 2)
    teams = np.union1d(np.union1d(evenly(fewest, len(game), count), near), [max(fewest, present)])
    others = dict.fromkeys(min(room, max(1, n)) for n in (items // 2, items * 2, room, items // 4))
    numbers = sorted([items, *[n for n in others if n != items][:3]])
    shares = {}
    for index, number in enumerate(numbers):
        step = part(progress, index / len(numbers), (index + 1) / len(numbers))
        shares[number] = best_shares(solver, [(t, number) for t in teams.tolist()], step)
    return Curves(teams, shares)


def best_shares(solver: Solver, budgets: list[tuple[int, int]], progress: Progress) -> Floats:
    shares = np.empty(len(budgets))
    for index, (teams, items) in enumerate(budgets):
        progress(index / len(budgets))
        shares[index] = solver.solve(teams, items).share_found
    return shares
