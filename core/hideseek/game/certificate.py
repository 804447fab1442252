"""Best replies, which bound the game's value without trusting any solver."""

from hideseek.game.arrays import Floats
from hideseek.game.filling import Knapsack
from hideseek.game.model import Game

TOLERANCE = 1e-9
_ROUNDING = 1e-13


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
    chosen = Knapsack(gain, game.max_coverage - game.min_coverage).best(_spare_teams(game))
    return float((harm - gain * game.min_coverage).sum()) - chosen


def _spare_teams(game: Game) -> float:
    return max(0.0, game.teams - float(game.min_coverage.sum()))


def _dual_gap(game: Game, coverage: Floats, hiding: Floats) -> float:
    """At least the gap, without a sort: any prices for an item and a team bound the best replies.

    The prices taken are the best that each player passes up, which at an equilibrium are exact.
    """
    worth = game.value * (1 - game.detection * coverage)
    item_price = (worth * (hiding < game.capacity)).max()
    upper = game.items * item_price + (game.capacity * (worth - item_price).clip(0)).sum()
    harm = game.value * hiding
    gain = game.detection * harm
    team_price = (gain * (coverage < game.max_coverage)).max()
    surplus = (game.max_coverage - game.min_coverage) * (gain - team_price).clip(0)
    lower = (harm - gain * game.min_coverage - surplus).sum() - team_price * _spare_teams(game)
    return abs(float(upper - lower))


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
    at_stake = game.items * float(game.value.max())
    gap = _dual_gap(game, coverage, hiding)
    if gap > _ROUNDING * at_stake:
        gap = abs(most_missed(game, coverage) - least_missed(game, hiding))
    if not gap <= TOLERANCE * at_stake:
        raise ArithmeticError(f"The solver's strategies are {gap:.3g} short of an equilibrium.")
    return gap
