import numpy as np
import pytest

from hideseek import Game, InputError, solve
from tests.oracles import exact_theorem

GOOD = {"capacity": [2, 2, 4], "detection": [0.125, 0.25, 0.5], "teams": 2, "items": 3}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"capacity": [2, 4.5, 4]}, "capacity of location 2 .* whole number"),
        ({"capacity": [2, 2, 0]}, "capacity of location 3"),
        ({"capacity": [2, 10**9 + 1, 4]}, "capacity of location 2 .* 1,000,000,000"),
        ({"capacity": [2, 10**400, 4]}, "capacity of location 2"),
        ({"capacity": [2, "2", 4]}, "capacity of location 2 .* must be a number"),
        ({"capacity": [[2, 2], [4]]}, "capacity must be a flat list"),
        ({"capacity": [], "detection": []}, "at least one location"),
        ({"capacity": np.ones(1_000_001)}, "limit is 1,000,000"),
        ({"detection": [0.5, 0, 0.5]}, "detection of location 2"),
        ({"detection": [0.5, 0.5, float("nan")]}, "detection of location 3"),
        ({"detection": [None, 0.5, 0.5]}, "detection of location 1"),
        ({"detection": [1e-10, 0.5, 0.5]}, "detection of location 1"),
        ({"detection": [0.5, 80, 0.5]}, "detection of location 2"),
        ({"detection": [0.5, 0.5]}, "detection has 2 entries and capacity has 3"),
        ({"value": [1, float("inf"), 1]}, "value of location 2"),
        ({"min_coverage": [0, 0.6, 0], "max_coverage": [1, 0.5, 1]}, "min_coverage of location 2"),
        ({"teams": -1}, "teams"),
        ({"teams": 1.5}, "teams"),
        ({"teams": True}, "teams"),
        ({"items": float("nan")}, "items"),
        ({"items": "3"}, "items"),
    ],
)
def test_bad_input_names_the_field_and_the_location(change, message):
    with pytest.raises(InputError, match=message):
        Game(**GOOD | change)


def test_a_game_keeps_its_own_copy_of_the_arrays():
    rates = np.array([0.5, 0.5])
    game = Game([1, 1], rates, np.int64(1), 1.0)
    rates[0] = 1
    assert solve(game).undetected == 0.75
    with pytest.raises(ValueError, match="read-only"):
        game.detection[0] = 1


def test_neutral_values_and_limits_leave_the_plain_game():
    game = Game(**GOOD, value=[1, 1, 1], min_coverage=[-0.0, 0, 0], max_coverage=[1, 1, 1])
    assert solve(game).regime == exact_theorem([2, 2, 4], [0.125, 0.25, 0.5], 2, 3).pattern
