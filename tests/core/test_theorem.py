from fractions import Fraction
from itertools import combinations, product

import nashpy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hideseek import Game, solve
from tests.instances import CAPACITY, DETECTION, PATTERNS
from tests.oracles import exact_theorem, highs_hider_reply, highs_seeker_reply, highs_value
from tests.strategies import exact_games, games, plain_games


def worked(teams, items):
    return solve(Game(CAPACITY, DETECTION, teams, items))


def close_to(fractions):
    return pytest.approx([float(Fraction(part)) for part in fractions.split()], abs=1e-14)


def test_first_example_is_pattern_one():
    result = worked(3, 7)
    theorem = result.theorem
    assert (result.regime, theorem.i_star, theorem.k, theorem.ell) == (1, 1, 1, 1)
    assert result.coverage == close_to("0 1 40/43 40/129 50/129 16/43")
    assert result.hiding == close_to("2 2 60/43 20/43 25/43 24/43")
    assert [result.undetected, theorem.nu, theorem.tau] == close_to("479/86 449/80 289/40")
    sets = (theorem.set_i, theorem.set_j, theorem.set_k)
    assert [members.tolist() for members in sets] == [[0], [1], [2, 4, 5, 3]]


def test_second_example_uses_every_team_and_reports_that_five_suffice():
    result = worked(6, 6)
    assert (result.regime, result.theorem.k, result.theorem.ell) == (2, 5, 2)
    assert result.coverage.tolist() == [1] * 6
    assert result.least_coverage == close_to("1 1 1 1/3 5/12 2/5")
    assert result.hiding == close_to("2 2 2 0 0 0")
    assert [result.undetected, result.theorem.nu] == close_to("55/12 16")
    assert result.teams_needed == 5


def test_third_example_is_pattern_three():
    result = worked(4, 10)
    theorem = result.theorem
    assert (result.regime, theorem.i_star, theorem.k, theorem.ell) == (3, 2, 3, 1)
    assert result.coverage == close_to("0 6/25 1 4/5 1 24/25")
    assert result.hiding == close_to("2 2 4 1/2 9/10 3/5")
    assert [result.undetected, theorem.previous_tau, theorem.nu] == close_to("521/75 389/40 33/2")


@pytest.mark.parametrize("teams", PATTERNS)
def test_pattern_grid_of_the_worked_instance(teams):
    assert "".join(str(worked(teams, items).regime) for items in range(1, 19)) == PATTERNS[teams]


@settings(max_examples=600)
@given(exact_games())
def test_pattern_value_and_uniqueness_are_those_of_exact_fractions(arguments):
    result, exact = solve(Game(*arguments)), exact_theorem(*arguments)
    assert (result.regime, result.theorem.unique) == (exact.pattern, exact.unique)
    assert result.undetected == pytest.approx(float(exact.value), abs=1e-12)
    assert result.theorem.i_star == exact.i
    assert (result.theorem.k, result.theorem.ell) == (exact.k, exact.ell)
    assert result.theorem.tau == pytest.approx(float(exact.tau))


def test_one_item_beside_a_threshold_of_billions_is_no_tie():
    capacity = [10**9 - 1, 10**9, 10**9, 7 * 10**8]
    rates = [Fraction(1, 10), Fraction(3, 10), Fraction(7, 10), Fraction(1, 3)]
    nu = int(exact_theorem(capacity, rates, 3, 1).nu)
    for items in (nu - 1, nu, nu + 1):
        expected = exact_theorem(capacity, rates, 3, items).pattern
        assert solve(Game(capacity, rates, 3, items)).regime == expected


@given(plain_games())
def test_neither_player_can_do_better_according_to_highs(game):
    result, value = solve(game), highs_value(game)
    assert result.undetected == pytest.approx(value, abs=1e-9)
    assert highs_hider_reply(game, result.coverage) == pytest.approx(value, abs=1e-9)
    assert highs_seeker_reply(game, result.hiding) == pytest.approx(value, abs=1e-9)
    assert result.coverage.sum() == pytest.approx(game.teams)


@pytest.mark.parametrize("teams", [3, 400, 1500, 2900])
def test_large_games_agree_with_highs(teams):
    random = np.random.default_rng(teams)
    game = Game(random.integers(1, 50, 3000), random.uniform(0.05, 1, 3000), teams, 40_000)
    assert solve(game).undetected == pytest.approx(highs_value(game), rel=1e-9)


@settings(max_examples=40)
@given(exact_games(most=4, room=3))
def test_value_is_that_of_nashpy_on_the_full_payoff_matrix(arguments):
    capacity, rates, teams, items = arguments
    hidings = [y for y in product(*(range(c + 1) for c in capacity)) if sum(y) <= items]
    searches = list(combinations(range(len(capacity)), teams))
    missed = np.array(
        [[sum(y) - sum(rates[i] * y[i] for i in search) for search in searches] for y in hidings],
        dtype=float,
    )
    hider, seeker = nashpy.Game(missed).linear_program()
    assert solve(Game(*arguments)).undetected == pytest.approx(hider @ missed @ seeker, abs=1e-7)


@given(games(), st.randoms())
def test_twins_are_equal_and_row_order_changes_nothing(game, random):
    rows = [*range(len(game)), 0, 0]
    random.shuffle(rows)

    def arranged(rows):
        optional = (game.value[rows], game.min_coverage[rows], game.max_coverage[rows])
        budgets = (game.teams + 2 * bool(game.min_coverage[0]), game.items)
        return solve(Game(game.capacity[rows], game.detection[rows], *budgets, *optional))

    shuffled, ordered = arranged(rows), arranged(sorted(rows))
    places = [sorted(rows).index(row) for row in rows]
    assert shuffled.coverage.tolist() == ordered.coverage[places].tolist()
    assert shuffled.hiding.tolist() == ordered.hiding[places].tolist()
    assert shuffled.undetected == ordered.undetected


@given(games())
def test_teams_needed_is_the_fewest_that_do_as_well(game):
    result = solve(game)

    def value(teams):
        limits = (game.value, game.min_coverage, game.max_coverage)
        return highs_value(Game(game.capacity, game.detection, teams, game.items, *limits))

    assert value(result.teams_needed) == pytest.approx(result.undetected, abs=1e-9)
    if result.teams_needed - 1 >= game.min_coverage.sum() - 1e-9:
        assert value(result.teams_needed - 1) > result.undetected + 1e-9


def test_budgets_beyond_the_table_are_clamped():
    result = worked(50, 10**30)
    assert (result.teams, result.items, result.regime) == (6, 18, 3)
    left = sum((1 - rate) * room for rate, room in zip(DETECTION, CAPACITY, strict=True))
    assert result.undetected == pytest.approx(float(left))


@pytest.mark.parametrize(("teams", "items"), [(0, 7), (3, 0), (0, 0)])
def test_without_teams_or_items_there_is_no_regime(teams, items):
    result = worked(teams, items)
    assert (result.regime, result.share_found) == (None, 0)
    assert result.undetected == pytest.approx(items)
    assert result.coverage.sum() == pytest.approx(teams)
