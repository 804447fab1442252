"""What undo cannot take back: the seed, the days that were issued, and each second draw.

Columns of numbers are text, as `runs` writes it. Locations are positions in `Batch.names`.
"""

import secrets
from datetime import date, datetime
from itertools import pairwise
from typing import Literal

import msgspec

from hideseek.errors import InputError
from hideseek.game.fields import Field
from hideseek.game.model import Game
from hideseek.plan.runs import unpack, unpack_whole
from hideseek.plan.schedule import Method, Span, check_labels, check_teams

UNIT = 10**9
"""Integer coverage counts in parts of this."""


def fresh_secret() -> str:
    return secrets.token_hex(16)


class _Entry(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    pass


class NewSeed(_Entry, frozen=True, tag="new seed", tag_field="event"):
    at: datetime
    typed: bool


class Replan(Span, frozen=True, tag="re-plan", tag_field="event"):
    """The issued days of this span were withdrawn, to be drawn again."""

    at: datetime


Event = NewSeed | Replan


class IssuedOdds(_Entry, frozen=True):
    """The integer coverage for a number of teams and a day's rules."""

    teams: int
    must: tuple[str, ...]
    closed: tuple[str, ...]
    coverage: str
    share: float
    share_without_rules: float


class IssuedDay(_Entry, frozen=True, omit_defaults=True):
    date: date
    odds: int
    """A position in `Batch.odds`."""
    visits: tuple[str, ...]
    """For each shift, the location of each team."""
    edition: int = 0
    """How often the day had been re-planned when it was drawn."""
    kept_under: str = ""
    """The digest of other inputs, in spite of which a re-plan kept this day."""


class Batch(_Entry, frozen=True):
    """Issued days that were drawn from one table with one seed."""

    seed: str
    method: Method
    method_version: Literal[1]
    shifts: tuple[str, ...]
    team_names: tuple[str, ...]
    items: int
    names: tuple[str, ...]
    columns: dict[Field, str]
    odds: tuple[IssuedOdds, ...]
    days: tuple[IssuedDay, ...]

    def __post_init__(self) -> None:
        check_basis(self.seed, self.shifts, self.team_names, self.names, self.game())
        for odds in self.odds:
            check_teams(odds.teams)
            parts = unpack_whole(odds.coverage, UNIT)
            if len(parts) != len(self.names) or int(parts.sum()) > odds.teams * UNIT:
                raise InputError("An issued coverage does not fit its locations and teams.")
            if not (0 <= odds.share <= 1 and 0 <= odds.share_without_rules <= 1):
                raise InputError("An issued share is not between 0 and 1.")
        for day in self.days:
            if not (
                0 <= day.odds < len(self.odds)
                and day.edition >= 0
                and len(day.visits) == max(1, len(self.shifts))
                and all(self._fits(visits, self.odds[day.odds]) for visits in day.visits)
            ):
                raise InputError(f"The issued day {day.date} does not fit its shifts and teams.")

    def game(self) -> Game:
        """The table and the items. The teams differ from day to day."""
        columns = {field.value: unpack(self.columns.get(field, "")) for field in Field}
        return Game(teams=0, items=self.items, **columns)

    def _fits(self, visits: str, odds: IssuedOdds) -> bool:
        positions = unpack_whole(visits, len(self.names) - 1).tolist()
        return len(set(positions)) == len(positions) <= odds.teams


class Ledger(_Entry, frozen=True):
    seed: str = msgspec.field(default_factory=fresh_secret)
    salt: str = msgspec.field(default_factory=fresh_secret)
    """Keeps a record's fingerprint from giving a short seed away. It is no part of the draw."""
    recorded_until: date | None = None
    """The earliest day on which a saved record that holds this seed runs out."""
    history: tuple[Event, ...] = ()
    issued: tuple[Batch, ...] = ()

    def __post_init__(self) -> None:
        check_seed(self.seed)
        dates = self.issued_dates
        if len(set(dates)) < len(dates):
            raise InputError("A day is issued twice.")

    @property
    def issued_dates(self) -> list[date]:
        return sorted(day.date for batch in self.issued for day in batch.days)


def check_seed(seed: str) -> None:
    if not seed.strip():
        raise InputError("The seed is empty. Type one, or leave it to be made at random.")
    try:
        seed.encode()
    except UnicodeEncodeError:
        raise InputError("The seed holds bytes that are not text. Type it again.") from None


def check_basis(
    seed: str,
    shifts: tuple[str, ...],
    team_names: tuple[str, ...],
    names: tuple[str, ...],
    game: Game,
) -> None:
    """What stored days were drawn from, in a plan or in a record."""
    check_seed(seed)
    check_labels("shift", shifts)
    check_labels("team", team_names)
    if len(names) != len(game) or any(a >= b for a, b in pairwise(names)):
        raise InputError("There must be one name for each location, in ascending order.")
