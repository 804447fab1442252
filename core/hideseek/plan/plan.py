"""A plan: everything that a user edits and saves."""

from dataclasses import dataclass, field

from hideseek.plan.ledger import Ledger
from hideseek.plan.locations import Locations
from hideseek.plan.schedule import Schedule


@dataclass(frozen=True)
class Plan:
    locations: Locations = field(default_factory=Locations.of)
    teams: int = 1
    items: int = 1
    schedule: Schedule = field(default_factory=Schedule)
    ledger: Ledger = field(default_factory=Ledger)
