"""Whether the teams can meet the coverage limits."""

import math

import numpy as np

from hideseek.errors import InputError, listing
from hideseek.game.arrays import Ints
from hideseek.game.model import Game
from hideseek.game.strategies import NEGLIGIBLE


class RulesConflict(InputError):
    """The minimums need more teams than there are."""

    def __init__(self, message: str, needed: float, rows: Ints) -> None:
        super().__init__(message)
        self.needed = needed
        self.rows = rows
        """The positions that have a minimum, the largest first."""


def whole_teams(coverage: float) -> int:
    """The fewest teams that can give so much coverage in all."""
    return max(0, math.ceil(coverage - NEGLIGIBLE * max(1, coverage)))


def fewest_teams(game: Game) -> int:
    """The fewest teams that meet the minimums."""
    return whole_teams(float(game.min_coverage.sum()))


def check_rules(game: Game) -> None:
    if game.teams >= fewest_teams(game):
        return
    needed = float(game.min_coverage.sum())
    rows = np.argsort(-game.min_coverage, kind="stable")[: np.count_nonzero(game.min_coverage)]
    raise RulesConflict(
        f"The minimums need {needed:.12g} teams and you have {game.teams}. Add teams, or lower "
        f"min_coverage at location {listing([str(row + 1) for row in rows.tolist()])}.",
        needed,
        rows,
    )
