"""When and how a roster is drawn."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import Literal, get_args

import msgspec

from hideseek.errors import InputError
from hideseek.limits import MAX_BUDGET, MAX_DAYS

Method = Literal["shuffled", "compact"]
METHODS: tuple[Method, ...] = get_args(Method)
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
# Spreadsheets disagree about dates in 1900, and hold none before it.
EARLIEST = date(1901, 1, 1)
LATEST = date(9998, 12, 31)


class Span(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """The dates from `first` to `last`, both included."""

    first: date
    last: date

    def __post_init__(self) -> None:
        if self.last < self.first:
            raise InputError("The last date is before the first. Swap them.")

    @property
    def length(self) -> int:
        return (self.last - self.first).days + 1

    def holds(self, day: date) -> bool:
        return self.first <= day <= self.last


class DatedTeams(Span, frozen=True):
    """Another number of teams on some dates. With 0 they are days off."""

    teams: int

    def __post_init__(self) -> None:
        Span.__post_init__(self)
        check_teams(self.teams)


class DatedRule(Span, frozen=True):
    """Locations that must be inspected, or are closed, on some dates."""

    kind: Literal["must", "closed"]
    locations: tuple[str, ...]

    def __post_init__(self) -> None:
        Span.__post_init__(self)
        if not self.locations:
            raise InputError("A rule needs at least one location. Choose one.")


class Schedule(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    start: date = msgspec.field(default_factory=lambda: date.today() + timedelta(1))
    days: int = 28
    method: Method = "shuffled"
    weekday_teams: tuple[int | None, ...] = (None,) * 7
    """From Monday on. None is the plan's usual number, and 0 is not a working day."""
    dated_teams: tuple[DatedTeams, ...] = ()
    rules: tuple[DatedRule, ...] = ()
    shifts: tuple[str, ...] = ()
    team_names: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not 1 <= self.days <= MAX_DAYS:
            raise InputError(f"A roster has from 1 to {MAX_DAYS:,} days, not {self.days:,}.")
        if self.start < EARLIEST or (LATEST - self.start).days < self.days - 1:
            raise InputError(
                f"A roster must lie in the years {EARLIEST.year} to {LATEST.year}. "
                "Choose another start date."
            )
        if len(self.weekday_teams) != len(WEEKDAYS):
            raise InputError("weekday_teams needs seven entries, from Monday to Sunday.")
        for teams in self.weekday_teams:
            check_teams(teams or 0)
        check_labels("shift", self.shifts)
        check_labels("team", self.team_names)

    @property
    def dates(self) -> list[date]:
        return [self.start + timedelta(offset) for offset in range(self.days)]

    def teams_on(self, day: date, usual: int) -> int:
        """The shortest entry for the day wins. Only a single date can override a weekly day off."""
        weekly = self.weekday_teams[day.weekday()]
        entries = [
            entry
            for entry in reversed(self.dated_teams)
            if entry.holds(day) and (weekly != 0 or entry.length == 1)
        ]
        if entries:
            return min(entries, key=lambda entry: entry.length).teams
        return usual if weekly is None else weekly

    def varies(self, usual: int) -> bool:
        """Whether some working days have rules, or other teams than the usual ones."""
        last = self.start + timedelta(self.days - 1)
        entries = [*self.rules, *(e for e in self.dated_teams if e.teams not in (0, usual))]
        return any(teams not in (None, 0, usual) for teams in self.weekday_teams) or any(
            entry.first <= last and self.start <= entry.last for entry in entries
        )

    def renamed(self, names: Mapping[str, str]) -> "Schedule":
        """Follow locations from their old names to their new ones."""
        rules = tuple(
            msgspec.structs.replace(rule, locations=tuple(names.get(n, n) for n in rule.locations))
            for rule in self.rules
        )
        return self if rules == self.rules else msgspec.structs.replace(self, rules=rules)


def check_teams(teams: int) -> None:
    if not 0 <= teams <= MAX_BUDGET:
        raise InputError(f"A day has from 0 to {MAX_BUDGET:,} teams, not {teams:,}.")


def check_labels(noun: str, labels: Sequence[str]) -> None:
    seen: set[str] = set()
    for label in labels:
        if not label.strip():
            raise InputError(f"A {noun} has an empty name. Type one, or remove the {noun}.")
        if label in seen:
            raise InputError(f"Two {noun}s are called “{label}”. Rename one of them.")
        seen.add(label)
