"""All-pairs correlation against pandas, and against the function that users call."""

import duckdb
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from thaledb.analytics.sec import correlation_screen
from thaledb.analytics.sec.correlation import correlated_pairs, paired_r
from thaledb.analytics.sec.correlation_screen import as_tiles, may_correlate
from thaledb.store import add_functions


def all_pairs(profiles, windows=None, min_points=5, min_r=0.7, **options):
    profiles = np.array(profiles, float)
    windows = np.array(windows or [profiles.shape[1]] * len(profiles))
    bands = correlated_pairs(profiles, windows, min_points, min_r, **options)
    rows = [row for band in bands for row in zip(*(values.tolist() for values in band), strict=True)]
    found = {row[:2]: row[2:] for row in rows}
    assert len(found) == len(rows)
    return found


def simulated(seed, n_proteins, n_fractions, missing):
    random = np.random.default_rng(seed)
    shape = (n_proteins, n_fractions)
    return random.lognormal(10, 1.5, shape) * (random.random(shape) > missing)


@pytest.fixture(scope="module")
def sql():
    with duckdb.connect() as connection:
        add_functions(connection)
        yield lambda query, *parameters: connection.execute(query, parameters).fetchall()[0]


def test_the_same_pairs_as_pandas_across_tiles():
    profiles = simulated(1, 600, 20, 0.5)
    expected = pd.DataFrame(np.where(profiles > 0, profiles, np.nan).T).corr(min_periods=5).to_numpy()
    found = all_pairs(profiles)
    assert set(found) == set(map(tuple, np.argwhere(np.triu(expected >= 0.7, 1))))
    assert len(found) > 5000
    assert max(abs(r - expected[pair]) for pair, (r, *_) in found.items()) < 1e-9


@given(st.integers(0, 10**6), st.integers(3, 30), st.floats(0, 0.8))
def test_the_function_gives_the_very_digits_of_all_pairs(sql, seed, n_fractions, missing):
    profiles = simulated(seed, 5, n_fractions, missing)
    for (a, b), (r, *_) in all_pairs(profiles, min_points=3, min_r=-1).items():
        assert sql("select profile_correlation(?, ?)", profiles[b].tolist(), profiles[a].tolist()) == (r,)


def nasty(seed, n_fractions):
    """Profiles on which sums of squares cancel, underflow or overflow, with many an r on a round number."""
    random = np.random.default_rng(seed)
    shape = (45, n_fractions)

    def powers(low, high):
        return 10.0 ** random.uniform(low, high, (len(ramps), 1))

    ramps = np.arange(n_fractions) + random.normal(0, 1, shape).round() * random.integers(0, 9, (45, 1))
    ramps = np.abs(ramps[:, :: random.choice([1, -1])])
    flat = 1 + ramps * powers(-16, -1)
    tails = np.where(random.random(shape) < 1 / n_fractions, 1, flat * powers(-45, 0))
    peaks = np.exp(-(((np.arange(n_fractions) - powers(-1, 2)) / powers(-0.5, 1)) ** 2))
    kinds = [ramps * powers(-300, 300), flat, tails, peaks, random.integers(0, 4, shape), np.ones(shape)]
    profiles = np.concatenate(kinds)
    return profiles * (random.random(profiles.shape) > random.uniform(0, 0.7, (len(profiles), 1)))


@pytest.mark.parametrize("n_fractions", [3, 5, 20, 64, 65, 400])
@pytest.mark.parametrize("seed", range(3))
def test_the_screen_loses_no_pair_of_the_exact_loop(seed, n_fractions, monkeypatch):
    monkeypatch.setattr(correlation_screen, "_TILE", 240)  # so that these few profiles fill more than one
    profiles = nasty(seed, n_fractions)
    first, second = np.triu_indices(len(profiles), 1)
    r, n_points = paired_r(profiles[first], profiles[second])
    # Thresholds that some pairs meet exactly leave the screen no room.
    met = np.random.default_rng(seed).choice(r[np.isfinite(r)], 6)
    for min_r in (-1, -0.5, 0, 0.7, 0.9999999, 1, *met):
        bands = correlated_pairs(profiles, np.full(len(profiles), n_fractions), 3, min_r)
        kept = (r >= min_r) & (n_points >= 3)
        expected = (first, second, r, n_points, n_points)
        for parts, values in zip(zip(*bands, strict=True), expected, strict=True):
            assert np.array_equal(np.concatenate(parts), values[kept]), min_r


def test_the_screen_passes_few_pairs_in_vain():
    profiles = simulated(1, 300, 20, 0.5)
    marks = may_correlate(as_tiles(profiles / profiles.max(axis=1, keepdims=True)), 0, 300, 5, 0.7)
    assert 1 <= marks.sum() / len(all_pairs(profiles)) < 1.01


def test_profiles_that_meet_in_a_nearly_flat_tail_keep_their_digits():
    steps = np.array([1, 2, 3, 5, 4])
    [(r, n_points, _)] = all_pairs([[1e15, 0, *(1e6 + steps)], [0, 1e15, *(1e6 + np.sort(steps))]]).values()
    assert (r, n_points) == (pytest.approx(0.9, abs=1e-8), 5)


def test_a_flat_profile_has_no_r():
    assert not all_pairs([[7, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1], [0, 1, 2, 3, 4, 5, 6]], min_r=-1)
    assert np.isnan(paired_r(np.zeros((1, 4)), np.ones((1, 4)))[0]).all()


def test_an_r_exactly_on_the_threshold_is_kept():
    assert all_pairs([[1, 2, 3, 4, 5], [1, 2, 5, 3, 4]]) == {(0, 1): (0.7, 5, 5)}


def test_the_window_is_the_shorter_one_and_limits_r_only_on_request():
    profiles = [[1, 2, 3, 4, 5, 9, 1], [2, 4, 6, 8, 10, 1, 9]]
    whole = round(np.corrcoef(profiles)[0, 1], 10)
    assert all_pairs(profiles, [7, 5], min_r=-1) == {(0, 1): (whole, 7, 5)}
    assert all_pairs(profiles, [7, 5], inside_window=True) == {(0, 1): (1, 5, 5)}
    assert not all_pairs(profiles, [4, 7], min_r=-1)


def test_the_function_on_missing_and_bad_values(sql):
    assert sql("select profile_correlation([1, null, 2, 0, 3], [2, 9, 4, 9, 6])") == (1,)
    assert sql("select profile_correlation([1, 2], [1, 2]), profile_correlation(null, [1])") == (None, None)
    assert sql("select profile_correlation([], [])") == (None,)
    for arguments, cause in (
        ("[1, 2, 3], [1, 2]", "different numbers"),
        ("[1, -2, 3], [1, 2, 3]", "negative"),
    ):
        with pytest.raises(duckdb.Error, match=cause):
            sql(f"select profile_correlation({arguments})")


def test_the_tests_of_a_table_of_counts(sql):
    assert sql("select chi_square(65, 23553, 614, 403037)")[0] == pytest.approx(21.311, abs=5e-4)
    assert sql("select chi_square(65, 23553, 549, 379484)")[0] == pytest.approx(25.03, abs=5e-3)
    # Three or four hits among four draws: (16 + 1) / 70 from an urn, and 13 / 256 at the rate 1 / 4.
    found = sql("select fisher_p(3, 1, 1, 3), binomial_p(3, 1, 1, 3), chi_square_p(3, 1, 1, 3)")
    assert found == pytest.approx((17 / 70, 13 / 256, 0.1572992))
    assert (
        sql("select binomial_p(3, 1, 0, 9), chi_square(0, 0, 1, 2), fisher_p(null, 1, 1, 1)") == (None,) * 3
    )
