"""A drawn roster. Locations are positions in name order."""

import hashlib
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

import msgspec

from hideseek.errors import InputError, listing
from hideseek.game.arrays import Ints
from hideseek.game.fields import Field
from hideseek.game.model import Game
from hideseek.plan.ledger import Ledger
from hideseek.plan.schedule import WEEKDAYS, Method
from hideseek.roster.draw import Occasion, most_visits


@dataclass(frozen=True, eq=False)
class Basis:
    """What many days are drawn from. The teams of `game` play no part."""

    seed: str
    method: Method
    shifts: tuple[str, ...]
    team_names: tuple[str, ...]
    names: tuple[str, ...]
    game: Game

    @cached_property
    def digest(self) -> str:
        """Equal for equal inputs, whatever the seed."""
        labels = (self.method, self.shifts, self.team_names, self.game.items, self.names)
        digest = hashlib.sha256(msgspec.json.encode(labels))
        for field in Field:
            digest.update(getattr(self.game, field.value).astype(">f8").tobytes())
        return digest.hexdigest()

    @property
    def shift_labels(self) -> tuple[str, ...]:
        """A day without named shifts has one draw all the same."""
        return self.shifts or ("",)

    def occasions(self, day: date, edition: int) -> list[Occasion]:
        return [Occasion(self.method, self.seed, day, s, edition) for s in self.shift_labels]

    def position(self, name: str) -> int | None:
        at = bisect_left(self.names, name)
        return at if self.names[at : at + 1] == (name,) else None

    def team_label(self, team: int) -> str:
        return self.team_names[team] if team < len(self.team_names) else str(team + 1)

    def team_position(self, label: str) -> int | None:
        if label in self.team_names:
            return self.team_names.index(label)
        team = int(label) - 1 if label.isdecimal() and len(label) < 16 else -1
        return team if team >= 0 and self.team_label(team) == label else None


@dataclass(frozen=True)
class Terms:
    """What the calendar sets for a day."""

    teams: int
    must: tuple[str, ...] = ()
    closed: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Odds:
    """The solution for some terms. Days with the same basis and terms share one."""

    basis: Basis
    terms: Terms
    parts: Ints
    """The integer coverage."""
    share: float
    share_without_rules: float
    """The share found by as many teams without the day's own rules."""

    @cached_property
    def slots(self) -> int:
        """How many teams can have work."""
        return most_visits(self.parts)


@dataclass(frozen=True, eq=False)
class Day:
    date: date
    odds: Odds
    edition: int
    visits: tuple[Ints, ...]
    """For each shift, the locations of the teams from `first_team` on."""
    issued: bool = False
    outdated: bool = False
    """Whether it was issued under inputs that have changed since."""
    first_team: int = 0

    @property
    def basis(self) -> Basis:
        return self.odds.basis

    @property
    def size(self) -> int:
        return sum(map(len, self.visits))

    def shift_label(self, shift: int) -> str:
        return self.basis.shift_labels[shift] if self.odds.terms.teams else ""


class Row(NamedTuple):
    date: date
    shift: str
    team: str
    location: str

    @property
    def weekday(self) -> str:
        return WEEKDAYS[self.date.weekday()]

    def labels(self, has_shifts: bool) -> tuple[str, ...]:
        """The cells that follow the date and the weekday."""
        return self[1:] if has_shifts else self[2:]


@dataclass(frozen=True)
class Scope:
    """A part of a roster. None leaves that side open."""

    first: date | None = None
    last: date | None = None
    team: str | None = None


@dataclass(frozen=True, eq=False)
class Roster:
    days: tuple[Day, ...]
    """Consecutive dates, days off included."""
    has_shifts: bool
    ledger: Ledger
    team: str | None = None
    """The one team to which it is limited."""

    @property
    def first(self) -> date:
        return self.days[0].date

    @property
    def last(self) -> date:
        return self.days[-1].date

    @property
    def headers(self) -> tuple[str, ...]:
        return ("Date", "Day", *["Shift"] * self.has_shifts, "Team", "Location")

    @cached_property
    def size(self) -> int:
        return sum(day.size for day in self.days)

    @cached_property
    def bases(self) -> tuple[Basis, ...]:
        return tuple(dict.fromkeys(day.basis for day in self.days))

    @cached_property
    def teams(self) -> tuple[str, ...]:
        """The labels of the teams that can have work."""
        if self.team is not None:
            return (self.team,)
        most = dict.fromkeys(self.bases, 0)
        for day in self.days:
            most[day.basis] = max(most[day.basis], day.odds.slots)
        labels = (basis.team_label(team) for basis, count in most.items() for team in range(count))
        return tuple(dict.fromkeys(labels))

    @property
    def status(self) -> str:
        issued = sum(day.issued for day in self.days)
        return "Draft" if not issued else "Issued" if issued == len(self.days) else "Partly issued"

    def rows(self) -> Iterator[Row]:
        for day in self.days:
            yield from rows_of(day)

    def lines(self) -> list[tuple[Day, int]]:
        """The rows of the grid: each shift of each day, and a day off once."""
        return [
            (day, shift)
            for day in self.days
            for shift in range(len(day.visits) if day.odds.terms.teams else 1)
        ]

    def limited(self, scope: Scope) -> "Roster":
        """Only the days and the team of `scope`. The rest is dropped, not merely hidden."""
        first, last = scope.first or self.first, scope.last or self.last
        days = tuple(day for day in self.days if first <= day.date <= last)
        if not days:
            raise InputError(
                f"No day lies from {first} to {last}. "
                f"The roster runs from {self.first} to {self.last}."
            )
        if scope.team is None:
            return replace(self, days=days)
        if scope.team not in self.teams:
            known = f"Its teams are {listing(self.teams)}." if self.teams else "It has no teams."
            raise InputError(f"The roster has no team “{scope.team}”. {known}")
        return replace(self, days=tuple(_of_team(day, scope.team) for day in days), team=scope.team)


def rows_of(day: Day) -> Iterator[Row]:
    basis = day.basis
    for shift, visits in zip(basis.shift_labels, day.visits, strict=True):
        for team, position in enumerate(visits.tolist(), day.first_team):
            yield Row(day.date, shift, basis.team_label(team), basis.names[position])


def team_title(label: str) -> str:
    return f"Team {label}" if label.isdecimal() else label


def location_of(day: Day, shift: int, label: str) -> str:
    """Where a team goes. Empty if it has nothing to inspect."""
    team = day.basis.team_position(label)
    at = -1 if team is None else team - day.first_team
    return day.basis.names[day.visits[shift][at]] if 0 <= at < len(day.visits[shift]) else ""


def _of_team(day: Day, label: str) -> Day:
    team = day.basis.team_position(label)
    if team is None:
        return replace(day, visits=tuple(visits[:0] for visits in day.visits))
    at = team - day.first_team
    return replace(day, visits=tuple(visits[at : at + 1] for visits in day.visits), first_team=team)


def roster_of(days: list[Day], ledger: Ledger) -> Roster:
    ordered = tuple(sorted(days, key=lambda day: day.date))
    return Roster(ordered, any(day.basis.shifts for day in days), ledger)
