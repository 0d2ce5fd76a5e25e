"""The linear model, the normalisation and the test of counts, against plain calculations and simulations."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from thaledb.analytics.intensities.changes import compare_counts, compare_logarithms
from thaledb.analytics.intensities.normalisation import count_offsets, mode, mode_offsets
from thaledb.analytics.intensities.quality import (
    coefficients_of_variation,
    principal_components,
    resembled_conditions,
)
from thaledb.analytics.intensities.similarity import compare_samples
from thaledb.analytics.stats.linear_model import Design, fit_rows, indicators

pytestmark = pytest.mark.filterwarnings("error")
HALVES = Design(np.arange(8) > 3)


@given(st.integers(0, 10**6), st.integers(0, 3))
def test_each_row_is_fitted_as_least_squares_would(seed, n_blocks):
    random = np.random.default_rng(seed)
    design = Design(np.arange(10) > 4, [random.integers(0, 2 + number, 10) for number in range(n_blocks)])
    values = np.where(random.random((6, 10)) < 0.3, np.nan, random.normal(20, 1, (6, 10)))
    others = np.hstack([np.ones((10, 1)), *map(indicators, design.blocks)])
    for row, effect, unscaled, variance, df in zip(values, *fit_rows(values, design), strict=True):
        has = ~np.isnan(row)
        full = np.c_[design.is_test, others][has]
        terms, _, rank, _ = np.linalg.lstsq(full, row[has])
        assert df == has.sum() - rank
        assert variance * df == pytest.approx(((row[has] - full @ terms) ** 2).sum(), abs=1e-9)
        if has.any() and rank > np.linalg.matrix_rank(others[has]):
            assert (effect, unscaled) == pytest.approx(
                (terms[0], np.linalg.pinv(full.T @ full, rcond=1e-10)[0, 0])
            )
        else:
            assert np.isnan(effect)


def test_normalisation_withstands_a_third_of_the_proteins_rising():
    random = np.random.default_rng(1)
    offsets = random.normal(0, 1, 8)
    logs = random.normal(random.normal(24, 2, (3000, 1)), 0.2, (3000, 8)) + offsets
    logs[:1000, 4:] += random.uniform(0.5, 2, (1000, 1))
    logs[logs < 21] = np.nan
    found = mode_offsets(logs, compare_samples(logs).distance)
    np.testing.assert_allclose(found, offsets - offsets.mean(), atol=0.03)


@pytest.mark.parametrize(
    ("values", "expected"), [([], np.nan), ([1, np.nan], 1), ([2, 2, 2, 9], 2), ([1, 2, 3], 2)]
)
def test_the_mode_of_few_values(values, expected):
    assert mode(np.array(values, float)) == pytest.approx(expected, nan_ok=True, abs=1e-3)


def test_similarity_is_over_the_shared_proteins():
    logs = np.array([[20, 21], [22, 24], [25, 25], [23, np.nan], [27, 29]])
    found, shared = compare_samples(logs), logs[[0, 1, 2, 4]].T
    assert (found.n_shared[0, 1], found.r[0, 1]) == pytest.approx((4, np.corrcoef(shared)[0, 1]))
    assert found.distance[0, 1] == pytest.approx(np.std(shared[0] - shared[1]))


def test_components_and_variation():
    logs = np.random.default_rng(1).normal(20, 1, (50, 5))
    scores, shares, n_used = principal_components(logs)
    left, values, _ = np.linalg.svd((logs - logs.mean(axis=1, keepdims=True)).T, full_matrices=False)
    np.testing.assert_allclose(np.abs(scores), np.abs(left * values)[:, :3])
    assert (n_used, list(shares)) == (50, pytest.approx(values[:3] ** 2 / (values**2).sum()))
    assert coefficients_of_variation(np.log2([[1, 3, np.nan], [5, np.nan, np.nan]])) == pytest.approx(
        [2**0.5 / 2]
    )


@pytest.mark.parametrize(("labels", "expected"), [([0, 0, 1, 1], [-1] * 4), ([0, 1, 0, 1], [1, 0, 1, 0])])
def test_a_swap_between_pairs_of_replicates(labels, expected):
    random = np.random.default_rng(1)
    logs = random.normal(random.normal(24, 1, (300, 2))[:, [0, 0, 1, 1]], 0.2)
    assert list(resembled_conditions(logs, np.array(labels), compare_samples(logs).distance)) == expected


def test_replicates_that_are_copies_give_no_p_values():
    logs = np.repeat(np.random.default_rng(1).normal(20, 1, (200, 2)), 4, axis=1)
    found = compare_logarithms(logs, HALVES, 1.1, [logs[:, 0]])
    assert np.isnan(found.p_value).all()
    np.testing.assert_allclose(found.log2_fold_change, logs[:, 4] - logs[:, 0])


def test_counts_that_agree_too_well_are_tested_as_poisson():
    found = compare_counts(
        np.array([[10.0] * 4 + [20] * 4, [9, 9, 9, 9, 0, 0, 0, 0]]), np.zeros(8), HALVES, 1, False
    )
    deviances = 2 * (40 * np.log(40 / 60) + 80 * np.log(80 / 60)), 2 * 36 * np.log(2)
    np.testing.assert_allclose(found.p_value, stats.chi2.sf(deviances, 1))
    np.testing.assert_allclose(found.log2_fold_change, np.log2([20.125 / 10.125, 0.125 / 9.125]))


@pytest.mark.parametrize("blocks", [[], [np.arange(8) % 4]])
def test_overdispersed_counts_keep_their_error_rate(blocks):
    random = np.random.default_rng(1)
    sizes, is_changed = random.uniform(0.5, 2, 8), np.arange(3000) < 300
    means = (
        random.lognormal(1.5, 1.3, (3000, 1)) * sizes * np.where(np.outer(is_changed, HALVES.is_test), 4, 1)
    )
    for levels in blocks:
        means *= random.lognormal(0, 0.5, (3000, 4))[:, levels]
    counts = random.poisson(means * random.gamma(16, 1 / 16, means.shape)).astype(float)
    levels = count_offsets(counts[counts.any(axis=1)], HALVES.is_test)
    np.testing.assert_allclose(
        levels[4:].mean() - levels[:4].mean(), np.log2(sizes[4:] / sizes[:4]).mean(), atol=0.1
    )
    is_called = compare_counts(counts, levels, Design(HALVES.is_test, blocks), 1.1, True).q_value < 0.05
    assert is_called[is_changed].mean() > 0.5
    assert (~is_changed[is_called]).mean() < 0.05


@pytest.mark.parametrize(("fold", "depth"), [(4, 1), (4, 0.5), (0.25, 1), (2, 0.75)])
def test_the_sizes_of_counted_samples_withstand_a_third_of_the_proteins_changing(fold, depth):
    random = np.random.default_rng(1)
    changes = np.where(np.outer(np.arange(1500) < 500, HALVES.is_test), fold, 1)
    counts = random.poisson(
        random.lognormal(1.5, 1.2, (1500, 1)) * changes * np.where(HALVES.is_test, depth, 1)
    )
    offsets = count_offsets(counts[counts.any(axis=1)].astype(float), HALVES.is_test)
    assert offsets[4:].mean() - offsets[:4].mean() == pytest.approx(np.log2(depth), abs=0.15)
