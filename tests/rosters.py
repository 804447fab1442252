"""Plans with calendars, and their rosters."""

from dataclasses import replace
from datetime import date

import msgspec

from hideseek.plan.answer import answer
from hideseek.plan.ledger import Ledger
from hideseek.plan.locations import Locations
from hideseek.plan.plan import Plan
from hideseek.plan.schedule import DatedRule, Schedule
from hideseek.roster.build import draw_roster
from hideseek.roster.issuing import issue
from tests.instances import worked_plan

SEED = "correct horse 4711 battery"
AWKWARD = ["007", "=1+1", "Peña, “el 2º”", "3-1", "<r>x</r>", 'Dock "B"; north']


def january(day):
    return date(2027, 1, day)


def planned(plan=None, seed=SEED, **schedule):
    """By default, the worked instance for 28 days from Monday 4 January 2027."""
    schedule = Schedule(**({"start": january(4)} | schedule))
    return replace(plan or worked_plan(), schedule=schedule, ledger=Ledger(seed))


def equal_sites(names, teams, **schedule):
    table = Locations.of(names, [1] * len(names), [0.5] * len(names))
    return planned(Plan(table, teams, 1), **schedule)


def rescheduled(plan, **changes):
    return replace(plan, schedule=msgspec.structs.replace(plan.schedule, **changes))


def rule(kind, locations, first, last=None):
    return DatedRule(january(first), january(last or first), kind, tuple(locations))


def drawn(plan):
    return draw_roster(answer(plan))


def rows(plan):
    return list(drawn(plan).rows())


def issued(plan, last=date.max):
    return replace(plan, ledger=issue(drawn(plan), last))
