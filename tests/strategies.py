"""Small random games, on round numbers so that ties are common."""

import math
from fractions import Fraction

from hypothesis import strategies as st

from hideseek import Game

RATES = sorted({Fraction(a, b) for b in (1, 2, 3, 4, 5, 6, 10) for a in range(1, b + 1)})
LIMITS = [(0, 1)] * 4 + [(0, 0), (1, 1), (0.5, 0.5), (0.25, 1), (1 / 3, 1), (0, 0.5), (0.25, 0.75)]


def _column(entries, n):
    return st.lists(entries, min_size=n, max_size=n)


@st.composite
def exact_games(draw, most=7, room=6):
    """Capacities, rates as fractions, teams and items, to which Theorem 1 applies."""
    n = draw(st.integers(1, most))
    capacity = draw(_column(st.integers(1, room), n))
    rates = draw(_column(st.sampled_from(RATES), n))
    return capacity, rates, draw(st.integers(1, n)), draw(st.integers(1, sum(capacity)))


def plain_games():
    return exact_games().map(lambda arguments: Game(*arguments))


@st.composite
def ruled_games(draw):
    capacity, rates, _, items = draw(exact_games())
    n = len(capacity)
    value = draw(_column(st.sampled_from([1, 1, 2, 5, 0.5]), n))
    least, most = zip(*draw(_column(st.sampled_from(LIMITS), n)), strict=True)
    teams = draw(st.integers(math.ceil(sum(least) - 1e-9), n))
    return Game(capacity, rates, teams, items, value, least, most)


def games():
    return plain_games() | ruled_games()
