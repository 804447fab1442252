"""What both solvers return, before it is certified."""

from typing import NamedTuple

import numpy as np

from hideseek.game.arrays import Floats

NEGLIGIBLE = 1e-10
"""A part of a team that can only be rounding error."""


class Strategies(NamedTuple):
    coverage: Floats
    hiding: Floats
    undetected: float
    least_coverage: Floats | None
    """Less coverage that does as well, if there is any."""


def snapped(coverage: Floats, most: Floats | float) -> Floats:
    """Put coverage that only rounding parts from its maximum on it, so that 'always' is exact."""
    return np.where(coverage > most - NEGLIGIBLE / 10, most, coverage)
