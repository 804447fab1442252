"""The numbers that describe a location, and the range of each."""

from enum import Enum

import numpy as np

from hideseek.game.arrays import Bools, Floats, Ints
from hideseek.limits import MAX_CAPACITY, MAX_VALUE, MIN_DETECTION, MIN_VALUE


class Field(Enum):
    """A numeric column. Its value is its attribute's name on `Game` and on `Locations`."""

    CAPACITY = "capacity"
    DETECTION = "detection"
    VALUE = "value"
    MIN_COVERAGE = "min_coverage"
    MAX_COVERAGE = "max_coverage"

    @property
    def header(self) -> str:
        return "Detection rate" if self is Field.DETECTION else _capitalised(self.value)

    @property
    def default(self) -> float | None:
        """What an optional column holds where it is not used; None for a required one."""
        return _DEFAULTS.get(self)

    @property
    def is_rate(self) -> bool:
        return self not in (Field.CAPACITY, Field.VALUE)

    @property
    def requirement(self) -> str:
        """Completes 'It must be …'."""
        return _RANGES[self][2]

    def accepts(self, numbers: Floats | Ints | float) -> Bools:
        least, most, _ = _RANGES[self]
        array = np.asarray(numbers)
        inside = (array >= least) & (array <= most)
        if self is Field.CAPACITY and array.dtype.kind == "f":
            inside &= array == np.floor(array)
        return inside


def _capitalised(attribute: str) -> str:
    return attribute.replace("_", " ").capitalize()


_DEFAULTS = {Field.VALUE: 1.0, Field.MIN_COVERAGE: 0.0, Field.MAX_COVERAGE: 1.0}
_RANGES: dict[Field, tuple[float, float, str]] = {
    Field.CAPACITY: (1, MAX_CAPACITY, f"a whole number from 1 to {MAX_CAPACITY:,}"),
    Field.DETECTION: (MIN_DETECTION, 1, f"above 0 (at least {MIN_DETECTION:.9f}) and at most 100%"),
    Field.VALUE: (MIN_VALUE, MAX_VALUE, f"a number from {MIN_VALUE:.9f} to {MAX_VALUE:,.0f}"),
    Field.MIN_COVERAGE: (0, 1, "from 0 to 100%"),
    Field.MAX_COVERAGE: (0, 1, "from 0 to 100%"),
}
