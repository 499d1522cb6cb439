from itertools import combinations, pairwise

from hypothesis import given
from hypothesis import strategies as st

from loaders.build.rising import longest_rising


def rises(knots):
    return all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(sorted(knots)))


@given(st.lists(st.tuples(st.integers(1, 6), st.integers(1, 6)), max_size=8))
def test_keeps_as_many_points_as_a_search_of_every_subset(knots):
    kept = [knots[index] for index in longest_rising(knots, [0] * len(knots))]
    most = max(n for n in range(len(knots) + 1) if any(map(rises, combinations(knots, n))))
    assert rises(kept)
    assert len(kept) == most


def test_of_points_that_stall_the_best_fitting_stays():
    assert longest_rising([(1, 1), (2, 1), (3, 1), (4, 2)], [0.3, 0.1, 0.2, 0]) == [1, 3]
