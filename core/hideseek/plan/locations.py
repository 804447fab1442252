"""The table of named locations."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hideseek.errors import InputError
from hideseek.game.arrays import Floats, Ints
from hideseek.game.fields import Field
from hideseek.game.model import checked_columns
from hideseek.plan.ordering import text_order

NAME_HEADER = "Location"


@dataclass(frozen=True, eq=False)
class Locations:
    """Columns of equal length, with distinct names. Make one with `Locations.of`.

    An edit shares the columns that it leaves alone, so undo steps are cheap and `is` tells what
    changed.
    """

    names: tuple[str, ...]
    capacity: Ints
    detection: Floats
    value: Floats
    min_coverage: Floats
    max_coverage: Floats

    @classmethod
    def of(
        cls,
        names: Iterable[str] = (),
        capacity: ArrayLike = (),
        detection: ArrayLike = (),
        value: ArrayLike | None = None,
        min_coverage: ArrayLike | None = None,
        max_coverage: ArrayLike | None = None,
    ) -> "Locations":
        names = _checked_names(names)
        if np.size(capacity) != len(names):
            raise InputError("Give one name for each location.")
        given = (capacity, detection, value, min_coverage, max_coverage)
        return cls(names, **_checked(names, dict(zip(Field, given, strict=True))))

    def __len__(self) -> int:
        return len(self.names)

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Locations)
            and self.names == other.names
            and all(np.array_equal(self.column(field), other.column(field)) for field in Field)
        )

    def column(self, field: Field) -> Floats | Ints:
        column: Floats | Ints = getattr(self, field.value)
        return column

    @cached_property
    def used_fields(self) -> tuple[Field, ...]:
        """The required columns, and the optional ones in which something is set."""
        return tuple(
            field
            for field in Field
            if field.default is None or (self.column(field) != field.default).any()
        )

    @cached_property
    def name_order(self) -> Ints:
        """The rows by name, in code point order: the order of every solve and draw."""
        return text_order(self.names)

    def with_numbers(self, changes: Mapping[Field, tuple[ArrayLike, ArrayLike]]) -> "Locations":
        """Set, for each field, the given rows to the given number or numbers."""
        columns: dict[Field, ArrayLike | None] = {field: self.column(field) for field in Field}
        for field, (rows, numbers) in changes.items():
            column = columns[field] = self.column(field).astype(np.float64)
            column[np.asarray(rows, dtype=np.int64)] = numbers
        checked = _checked(self.names, columns)
        changed = replace(self, **{field.value: checked[field.value] for field in changes})
        if "name_order" in vars(self):
            vars(changed)["name_order"] = self.name_order
        return changed

    def with_names(self, changes: Mapping[int, str]) -> "Locations":
        names = list(self.names)
        for row, name in changes.items():
            names[row] = name
        return replace(self, names=_checked_names(names))

    def take(self, rows: Ints) -> "Locations":
        names = [self.names[row] for row in rows.tolist()]
        return Locations.of(names, *(self.column(field)[rows] for field in Field))

    def joined(self, other: "Locations") -> "Locations":
        columns = (np.concatenate((self.column(field), other.column(field))) for field in Field)
        return Locations.of(self.names + other.names, *columns)


def _checked(names: Sequence[str], columns: dict[Field, ArrayLike | None]) -> dict[str, Any]:
    return checked_columns(columns, lambda row: f"“{names[row]}”")


def _checked_names(given: Iterable[str]) -> tuple[str, ...]:
    names = tuple(given)
    if not all(map(str.strip, names)):
        raise InputError("A location needs a name. Type one.")
    if len(set(names)) < len(names):
        seen: set[str] = set()
        for name in names:
            if name in seen:
                raise InputError(f"Another location is already called “{name}”. Pick another name.")
            seen.add(name)
    return names
