"""From the store's profiles and complexes to the model, and from the model to rows."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from scipy import sparse
from threadpoolctl import threadpool_limits

from ...analytics.arrays import Floats, Indices, Mask
from ...analytics.correlation import correlated_pairs
from ...analytics.interaction_model import N_FOLDS, Known, TooFewKnownPairsError, Trainer, score_all
from ...analytics.pair_features import FEWEST_FRACTIONS, Features, Pairing, Run, Singles
from ...analytics.ranking import FEWEST_PREDICTED, ranking, threshold_for
from ...loaders.report import Report
from .analysis import matrix

Row = dict[str, object]

_MILLION = 1_000_000


def learn_and_score(
    report: Report,
    max_complex_size: int,
    min_training_pairs: int,
    target_precision: float,
    min_score: float,
    first_seed: int,
    n_seeds: int,
    proteins: pa.Table,
    profiles: pa.Table,
    members: pa.Table,
    edges: pa.Table,
) -> dict[str, pa.Table]:
    names = proteins["protein_id"].combine_chunks()
    runs, min_points = _runs(profiles, names)
    # One thread for each product keeps the digits the same whatever the number of processors.
    with threadpool_limits(1):
        try:
            if not runs:
                raise TooFewKnownPairsError(0)
            features = Features(runs, proteins["mass_da"].to_numpy())
            known = _known(members, names, max_complex_size, features)
            trainer = Trainer(features, known, min_training_pairs, first_seed)
            folds = known.folds(first_seed)
            held_out = trainer.held_out_scores(folds)
        except TooFewKnownPairsError as error:
            report.warn(
                f"There is no interaction_score: a model would have {error.n_pairs:,} pairs to learn from, "
                f"and `min_training_pairs` is {min_training_pairs:,}. It learns from complexes of at most "
                f"{max_complex_size:,} members whose proteins share a run, less 2 of {N_FOLDS} folds, and "
                "complexes that share a protein are in one fold."
            )
            return {}
        judged = np.triu(known.judged)
        is_true = known.together[judged]
        evaluations = [
            _of_model(is_true, held_out[judged], target_precision, first_seed) | {"is_stored": True}
        ]
        for seed in range(first_seed + 1, first_seed + n_seeds):
            with suppress(TooFewKnownPairsError):
                scores = trainer.held_out_scores(known.folds(seed))[judged]
                evaluations.append(_of_model(is_true, scores, target_precision, seed))
        _note_limits(report, evaluations, n_seeds, target_precision)
        in_network = _linked(edges, names.take(known.proteins))[judged]
        paper = _evaluation(is_true, _mean_r(runs, min_points, known.proteins)[judged], in_network)

        model = trainer.fit(np.ones(len(known.proteins), np.bool_))
        bands = [
            _pair_rows(*band, min_score) for band in score_all(features, len(names), model, known, held_out)
        ]

    fold_of = np.zeros(len(names), np.intp)
    fold_of[known.proteins] = folds + 1
    numbered = {
        "protein_number": np.arange(len(names)),
        "protein_id": names,
        "fold": pa.array(fold_of, mask=fold_of == 0),
    }
    return {
        "scored_protein": pa.table(numbered),
        "scored_pair": pa.concat_tables(bands),
        "interaction_evaluation": pa.Table.from_pylist([*evaluations, paper]),
    }


def _places(proteins: pa.ChunkedArray, names: pa.Array) -> Indices:
    """-1 for a protein that is not among the names."""
    return np.asarray(pc.index_in(proteins, names).fill_null(-1).to_numpy(), np.intp)


def _runs(profiles: pa.Table, names: pa.Array) -> tuple[list[Run], list[int]]:
    runs, min_points = [], []
    for name in profiles["run"].unique():
        rows = profiles.filter(pc.equal(profiles["run"], name))
        places, values = _places(rows["protein_id"], names), matrix(rows["intensities"])
        taking_part = (places >= 0) & ((values > 0).sum(axis=1) >= FEWEST_FRACTIONS)
        if taking_part.sum() > 1:
            runs.append(Run(places[taking_part], values[taking_part]))
            min_points.append(rows["min_points"][0].as_py())
    return runs, min_points


def _known(members: pa.Table, names: pa.Array, max_complex_size: int, features: Features) -> Known:
    places, complexes = _places(members["protein_id"], names), members["complex"].to_numpy()
    is_small = members["size"].to_numpy() <= max_complex_size
    proteins = np.unique(places[is_small & (places >= 0)])

    def share_one(chosen: Mask) -> Mask:
        chosen = chosen & np.isin(places, proteins)
        cells = (np.searchsorted(proteins, places[chosen]), complexes[chosen])
        membership = sparse.csr_array(
            (np.ones(chosen.sum(), np.bool_), cells), (len(proteins), complexes.max() + 1)
        )
        return np.asarray((membership @ membership.T).toarray(), np.bool_)

    together = share_one(is_small)
    share_a_run = features.n_shared_runs(Pairing(proteins, proteins, is_grid=True)) > 0
    judged = share_a_run & (together | ~share_one(~is_small))
    np.fill_diagonal(judged, False)
    return Known(proteins, together, judged)


def _linked(edges: pa.Table, names: pa.Array) -> Mask:
    a, b = (_places(end, names) for end in edges.columns)
    linked = np.zeros((len(names), len(names)), np.bool_)
    linked[a[(a >= 0) & (b >= 0)], b[(a >= 0) & (b >= 0)]] = True
    return linked


def _mean_r(runs: Sequence[Run], min_points: Sequence[int], proteins: Indices) -> Floats:
    """The papers' r, over the runs in which a pair has one."""
    total, count = np.zeros((2, len(proteins), len(proteins)))
    for run, least in zip(runs, min_points, strict=True):
        is_known = np.isin(run.proteins, proteins)
        places, profiles = np.searchsorted(proteins, run.proteins[is_known]), run.profiles[is_known]
        for pairs in correlated_pairs(profiles, np.full(len(profiles), profiles.shape[1]), least, -1):
            total[places[pairs.first], places[pairs.second]] += pairs.r
            count[places[pairs.first], places[pairs.second]] += 1
    return np.asarray(total / np.where(count > 0, count, np.nan))


def _millionths(scores: Singles) -> NDArray[np.int32]:
    return np.rint(scores * _MILLION).astype(np.int32)


def _of_model(is_true: Mask, held_out: Singles, precision: float, seed: int) -> Row:
    scores = _millionths(held_out) / _MILLION  # as stored
    threshold = threshold_for(is_true, scores, precision)
    predicted = scores >= (np.inf if threshold is None else threshold)
    own = {"method": "interaction_score", "fold_seed": seed, "threshold": threshold}
    return _evaluation(is_true, scores, predicted) | own


def _evaluation(is_true: Mask, scores: Floats, predicted: Mask) -> Row:
    n_right, n_predicted = int((is_true & predicted).sum()), int(predicted.sum())
    return {
        "method": "paper_rule",
        "fold_seed": None,
        "is_stored": False,
        "n_pairs": len(is_true),
        "n_known_pairs": int(is_true.sum()),
        **ranking(is_true, scores)._asdict(),
        "threshold": None,
        "n_predicted": n_predicted,
        "precision": n_right / n_predicted if n_predicted else None,
        "recall": n_right / int(is_true.sum()),
    }


def _note_limits(report: Report, evaluations: Sequence[Row], n_seeds: int, precision: float) -> None:
    if evaluations[0]["threshold"] is None:
        report.warn(
            f"No interaction_score reaches a held-out precision of {precision:g} on {FEWEST_PREDICTED} "
            "pairs or more, so predicted_interaction is empty. Lower `target_precision`, or add runs."
        )
    if len(evaluations) < n_seeds:
        report.info(
            f"Of {n_seeds} fold seeds, {n_seeds - len(evaluations)} left a model too few known pairs."
        )


def _pair_rows(first: Indices, second: Indices, scores: Singles, min_score: float) -> pa.Table:
    millionths = _millionths(scores)
    kept = millionths / _MILLION >= min_score
    numbers = {"number_a": first[kept].astype(np.int32), "number_b": second[kept].astype(np.int32)}
    return pa.table({**numbers, "millionths": millionths[kept]})
