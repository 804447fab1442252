"""Best replies, which bound the game's value without trusting any solver."""

import numpy as np

from hideseek.game.arrays import Floats
from hideseek.game.filling import Knapsack
from hideseek.game.model import Game, has_rules

TOLERANCE = 1e-9


def hiding_places(game: Game, coverage: Floats | float) -> Knapsack:
    """The locations as a hider who knows `coverage` sees them."""
    return Knapsack(game.value * (1 - game.detection * coverage), game.capacity)


def most_missed(game: Game, coverage: Floats | float) -> float:
    """The payoff of the hider's best reply to `coverage`: an upper bound."""
    return hiding_places(game, coverage).best(game.items)


def least_missed(game: Game, hiding: Floats) -> float:
    """The payoff of the seeker's best reply to `hiding`: a lower bound."""
    harm = game.value * hiding
    gain = game.detection * harm
    if has_rules(game):
        spare = max(0.0, game.teams - float(game.min_coverage.sum()))
        chosen = Knapsack(gain, game.max_coverage - game.min_coverage).best(spare)
        return float(harm.sum() - (gain * game.min_coverage).sum() - chosen)
    return float(harm.sum() - np.sort(gain)[max(0, len(game) - game.teams) :].sum())


def certify(game: Game, coverage: Floats, hiding: Floats) -> float:
    """Return the gap between the bounds, or raise `ArithmeticError` if this is no equilibrium."""
    feasible = (
        ((game.min_coverage <= coverage) & (coverage <= game.max_coverage)).all()
        and ((hiding >= 0) & (hiding <= game.capacity)).all()
        and coverage.sum() <= game.teams + TOLERANCE * max(1, game.teams)
        and hiding.sum() <= game.items * (1 + TOLERANCE)
    )
    if not feasible:
        raise ArithmeticError("The solver's strategies break the game's limits.")
    gap = abs(most_missed(game, coverage) - least_missed(game, hiding))
    if not gap <= TOLERANCE * game.items * game.value.max():
        raise ArithmeticError(f"The solver's strategies are {gap:.3g} short of an equilibrium.")
    return gap
