"""The paper's worked instance."""

from fractions import Fraction

from hideseek.plan.locations import Locations
from hideseek.plan.plan import Plan

NAMES = ["A", "B", "C", "D", "E", "F"]
CAPACITY = [2, 2, 4, 2, 3, 5]
DETECTION = [Fraction(rate) for rate in ("1/8", "1/4", "1/3", "1", "4/5", "5/6")]


def worked_plan(teams=3, items=7, **columns):
    return Plan(Locations.of(NAMES, CAPACITY, DETECTION, **columns), teams, items)


PATTERNS = {
    6: "222222222222222233",
    5: "222222223333333333",
    4: "222213331333333313",
    3: "221131133111333331",
    2: "111111111111113333",
    1: "111111111111111111",
}
"""By teams, the pattern for 1 to 18 items, from exact fractions."""
