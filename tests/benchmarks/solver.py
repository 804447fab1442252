"""A certified solve, from plain arrays, beside HiGHS and beside one sort."""

from functools import partial

import numpy as np
from scipy.optimize import linprog

from hideseek import Game, solve
from tests.benchmarks.measure import peak_megabytes, report, side_by_side
from tests.oracles import seeker_program

SHAPES = {
    "few teams": {"teams": 0.1, "items": 0.25},
    "many teams": {"teams": 0.5, "items": 0.6},
    "round rates": {"teams": 0.1, "items": 0.25, "decimals": 2},
}


def random_arguments(n, teams, items, decimals=15, rules=False):
    random = np.random.default_rng(n)
    capacity = random.integers(1, 101, n)
    arguments = {
        "capacity": capacity,
        "detection": random.uniform(0.05, 1, n).round(decimals),
        "teams": int(teams * n),
        "items": int(items * capacity.sum()),
    }
    if rules:
        arguments["value"] = random.uniform(1, 10, n).round(decimals)
        arguments["min_coverage"] = np.where(random.random(n) < 0.3, 0.1, 0)
        arguments["max_coverage"] = np.where(random.random(n) < 0.3, 0.6, 1)
    return arguments


def build_and_solve(arguments):
    return solve(Game(**arguments))


def run() -> None:
    for rules, target in ((False, 200), (True, 25)):
        for name, shape in SHAPES.items():
            arguments = random_arguments(10_000, **shape, rules=rules)
            work = partial(build_and_solve, arguments)
            program = seeker_program(Game(**arguments))
            assert np.isclose(linprog(**program).fun, work().undetected, rtol=1e-7)
            methods = ("highs-ds", "highs-ipm")
            theirs = [(partial(linprog, **program, method=m), 1) for m in methods]
            ours, *highs = side_by_side((work, 41), *theirs)
            label = f"Solve 10,000{', values and limits' if rules else ''}, {name}"
            report(label, ours, min(highs), peak_megabytes(work), faster=target)
    sort = partial(np.argsort, np.random.default_rng(0).random(1_000_000))
    for name, shape in SHAPES.items():
        work = partial(build_and_solve, random_arguments(1_000_000, **shape))
        ours, theirs = side_by_side((work, 1), (sort, 3))
        report(f"Solve 1,000,000, {name}", ours, theirs, peak_megabytes(work), at_most=20)
