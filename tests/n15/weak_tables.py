"""Simulated tables of weak 15N peptides, and a count of the false calls that a test makes in them."""

from dataclasses import dataclass

import numpy as np

from thaledb.analytics.n15.changes import Ratios, compare_as_limma, compare_ratios

BOUND = np.log2(100)
NOISES = {
    "normal": {},
    "heavy tails": {"tail_df": 3},
    "outlying peptides": {"outlying": 0.08},
    "censored": {"limit": 8.5},
    "lost at random": {"lost": 0.1},
    "nothing lost": {"limit": 0},
}


@dataclass
class Simulated:
    """The amounts have a row for each protein, a column for each run and a layer for each peptide."""

    light: np.ndarray
    heavy: np.ndarray
    directions: np.ndarray
    change: np.ndarray
    level: np.ndarray


def simulate(seed, n_runs, changed, biased=0.0, n=1500, tail_df=200, outlying=0.0, limit=7.0, lost=0.0):
    """Noise grows as the signal falls, and a form under the `limit` (in log2) is 0."""
    random, directions = np.random.default_rng(seed), np.resize([1.0, -1], n_runs)
    level = random.normal(10, 2, n)
    n_peptides = np.minimum(1 + random.poisson(2 ** (0.6 * (level - 10) + random.normal(0, 0.7, n))), 12)
    sizes = np.where(random.random(n) < 0.1, 12, random.uniform(0.6, 2.5, n))  # a tenth are on or off
    change = sizes * random.choice([-1, 1], n) * (random.random(n) < changed)
    bias = random.uniform(0.5, 2, n) * (random.random(n) < biased)
    spread = 0.12 * random.lognormal(0, 0.3, (n, 1))
    ratio = (np.outer(change, directions) + bias[:, None] + spread * random.normal(size=(n, n_runs)))[
        ..., None
    ]
    shape = (n, n_runs, 12)
    peptide = level[:, None, None] + random.normal(0, 1, (n, 1, 12)) + random.normal(0, 0.4, shape)
    is_seen = (np.arange(12) < n_peptides[:, None, None]) & (random.logistic(peptide - 8, 1.5) > 0)
    loss = lost * random.exponential(1, (n, 1, 12))
    forms = []
    for logs in (peptide + np.minimum(ratio, 0), peptide - np.maximum(ratio, 0)):
        noise = np.minimum(np.hypot(0.1, 0.3 * 2 ** ((8 - logs) / 2)), 1) * random.standard_t(tail_df, shape)
        logs = logs + noise + random.exponential(2, shape) * (random.random(shape) < outlying)
        forms.append(2**logs * (is_seen & (logs > limit) & (random.random(shape) > loss)))
    is_kept = (forms[0] + forms[1]).any(axis=(1, 2))
    return Simulated(forms[0][is_kept], forms[1][is_kept], directions, change[is_kept], level[is_kept])


def summarise(light, heavy):
    """What the store's SQL makes of such amounts, under the default settings."""
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = np.sort(np.clip(np.log2(light / heavy), -BOUND, BOUND), axis=2)
    n, signal = (~np.isnan(logs)).sum(axis=2), (light + heavy).sum(axis=2)
    lower, upper = (np.take_along_axis(logs, place[..., None], 2)[..., 0] for place in ((n - 1) // 2, n // 2))
    median = (lower + upper) / 2
    offset = np.nanmedian(np.take_along_axis(median, np.argsort(-signal, axis=0)[:100], 0), axis=0)
    middles = (
        np.where(abs(each) == BOUND, np.copysign(np.inf, each), each - offset) for each in (lower, upper)
    )
    return Ratios(median - offset, *middles, np.where(n, n, np.nan), np.where(n, signal, np.nan))


def calls(ratios, directions, label_bias=False, trend=True):
    """Each row's call at q < 0.05: 1 for up, -1 for down, or 0."""
    found = (
        compare_ratios(ratios, directions, label_bias)
        if trend
        else compare_as_limma(ratios.log2_ratio, directions, label_bias)
    )
    return np.sign(found.log2_fold_change) * (found.q_values(np.ones(len(found.p_value), bool)) < 0.05)


def tally(called, change, ratios, level):
    """Counts the false calls, the true calls and the changes.

    The rows are for all proteins, the weakest third, those of one peptide and those of one run.
    A call in the wrong direction is false.
    """
    n_runs = (~np.isnan(ratios.log2_ratio)).sum(axis=1)
    groups = [n_runs > 0, level < np.quantile(level, 1 / 3), ~(ratios.n_ions > 1).any(axis=1), n_runs == 1]
    is_right = called == np.sign(change)
    return np.array(groups, int) @ np.transpose(
        [(called != 0) & ~is_right, (called != 0) & is_right, change != 0]
    )
