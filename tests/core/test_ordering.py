from hypothesis import given
from hypothesis import strategies as st

from hideseek.plan.ordering import text_order

LETTERS = st.sampled_from("aB é\0\ud800\uffff😀")
NAMES = st.builds(str.__add__, st.sampled_from(["", "x" * 31, "x" * 40]), st.text(LETTERS))


@given(st.lists(NAMES))
def test_the_order_is_pythons_own_also_for_long_names_and_equal_ones(names):
    assert text_order(names).tolist() == sorted(range(len(names)), key=names.__getitem__)
