"""From the store's profiles and complexes to the model, and from the model to rows."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from scipy import sparse
from threadpoolctl import threadpool_limits

from ...analytics.arrays import Indices, Mask
from ...analytics.sec.interaction_model import (
    N_FOLDS,
    KnownComplexes,
    TooFewKnownPairsError,
    Trainer,
    score_all,
)
from ...analytics.sec.pair_features import FEWEST_FRACTIONS, Features, Pairing, Run, Singles
from ...loaders.report import Report
from ..arrow_columns import matrix
from .score_evaluation import Evaluation, evaluate, evaluate_model, mean_r

_MILLION = 1_000_000


class ScoreJob(NamedTuple):
    max_complex_size: int
    min_training_pairs: int
    target_precision: float
    min_score: float
    first_seed: int
    n_seeds: int
    proteins: pa.Table
    profiles: pa.Table
    members: pa.Table
    edges: pa.Table


def learn_and_score(job: ScoreJob, report: Report) -> dict[str, pa.Table]:
    """Trains and evaluates the model and scores all pairs, or warns that too few pairs are known."""
    try:
        # One thread for each product keeps the digits the same whatever the number of processors.
        with threadpool_limits(1):
            return _tables(job, report)
    except TooFewKnownPairsError as error:
        report.warn(
            f"There is no interaction_score: one of its models would have {error.n_true:,} pairs within "
            f"known complexes to learn from and {error.n_false:,} between them, and each needs "
            f"{job.min_training_pairs:,} of both (`min_training_pairs`). A model sees the complexes of "
            f"at most {job.max_complex_size:,} members in {N_FOLDS - 2} of {N_FOLDS} folds, and complexes "
            "that share a protein are in one fold."
        )
        return {}


def _tables(job: ScoreJob, report: Report) -> dict[str, pa.Table]:
    names = job.proteins["protein_id"].combine_chunks()
    runs, min_points = _runs(job.profiles, names)
    if not runs:
        raise TooFewKnownPairsError(0, 0)
    features = Features(runs, job.proteins["mass_da"].to_numpy())
    known = _known(job.members, names, job.max_complex_size, features)
    trainer = Trainer(features, known, job.min_training_pairs, job.first_seed)
    folds = known.folds(job.first_seed)
    held_out = trainer.held_out_scores(folds)

    evaluations = _for_each_seed(job, trainer, known, held_out)
    if n_failed := job.n_seeds - len(evaluations):
        report.info(f"Of {job.n_seeds} fold seeds, {n_failed} left a model too few known pairs.")
    judged, in_network = np.triu(known.judged), _linked(job.edges, names.take(known.proteins))
    papers_r = mean_r(runs, min_points, known.proteins)
    evaluations.append(evaluate("paper_rule", known.together[judged], papers_r[judged], in_network[judged]))

    model = trainer.fit(np.ones(len(known.proteins), np.bool_))
    least = min(job.min_score, evaluations[0].threshold or job.min_score)
    bands, n_partners = [], np.zeros(len(names), np.intp)
    for first, second, scores in score_all(features, len(names), model, known, held_out):
        bands.append(_pair_rows(first, second, scores, least))
        n_partners += np.bincount(first, minlength=len(names))
    fold_of = np.zeros(len(names), np.intp)
    fold_of[known.proteins] = folds + 1
    numbered = {"protein_number": np.arange(len(names)), "protein_id": names, "n_partners": n_partners}
    return {
        "scored_protein": pa.table({**numbered, "fold": pa.array(fold_of, mask=fold_of == 0)}),
        "scored_pair": pa.concat_tables(bands),
        "interaction_evaluation": pa.Table.from_pylist([each._asdict() for each in evaluations]),
    }


def _for_each_seed(
    job: ScoreJob, trainer: Trainer, known: KnownComplexes, stored: Singles
) -> list[Evaluation]:
    judged = np.triu(known.judged)

    def of(held_out: Singles, seed: int) -> Evaluation:
        as_stored = _millionths(held_out[judged]) / _MILLION
        return evaluate_model(known.together[judged], as_stored, job.target_precision, seed)

    evaluations = [of(stored, job.first_seed)._replace(is_stored=True)]
    for seed in range(job.first_seed + 1, job.first_seed + job.n_seeds):
        with suppress(TooFewKnownPairsError):
            evaluations.append(of(trainer.held_out_scores(known.folds(seed)), seed))
    return evaluations


def _indices(proteins: pa.ChunkedArray, names: pa.Array) -> Indices:
    """Finds each protein among the names, with -1 for one that is not there."""
    return np.asarray(pc.index_in(proteins, names).fill_null(-1).to_numpy(), np.intp)


def _runs(profiles: pa.Table, names: pa.Array) -> tuple[list[Run], list[int]]:
    runs, min_points = [], []
    for name in profiles["run"].unique():
        rows = profiles.filter(pc.equal(profiles["run"], name))
        indices, values = _indices(rows["protein_id"], names), matrix(rows["intensities"])
        taking_part = (indices >= 0) & ((values > 0).sum(axis=1) >= FEWEST_FRACTIONS)
        if taking_part.sum() > 1:
            runs.append(Run(indices[taking_part], values[taking_part]))
            min_points.append(rows["min_points"][0].as_py())
    return runs, min_points


def _known(members: pa.Table, names: pa.Array, max_complex_size: int, features: Features) -> KnownComplexes:
    indices, complexes = _indices(members["protein_id"], names), members["complex"].to_numpy()
    is_small = members["size"].to_numpy() <= max_complex_size
    proteins = np.unique(indices[is_small & (indices >= 0)])

    def share_one(chosen: Mask) -> Mask:
        chosen = chosen & np.isin(indices, proteins)
        cells = (np.searchsorted(proteins, indices[chosen]), complexes[chosen])
        membership = sparse.csr_array(
            (np.ones(chosen.sum(), np.bool_), cells), (len(proteins), complexes.max() + 1)
        )
        return np.asarray((membership @ membership.T).toarray(), np.bool_)

    together = share_one(is_small)
    share_a_run = features.n_shared_runs(Pairing(proteins, proteins, is_grid=True)) > 0
    judged = share_a_run & (together | ~share_one(~is_small))
    np.fill_diagonal(judged, False)
    return KnownComplexes(proteins, together, judged)


def _linked(edges: pa.Table, names: pa.Array) -> Mask:
    a, b = (_indices(end, names) for end in edges.columns)
    linked = np.zeros((len(names), len(names)), np.bool_)
    linked[a[(a >= 0) & (b >= 0)], b[(a >= 0) & (b >= 0)]] = True
    return linked


def _millionths(scores: Singles) -> NDArray[np.int32]:
    return np.rint(scores * _MILLION).astype(np.int32)


def _pair_rows(first: Indices, second: Indices, scores: Singles, min_score: float) -> pa.Table:
    millionths = _millionths(scores)
    kept = millionths / _MILLION >= min_score
    numbers = {"number_a": first[kept].astype(np.int32), "number_b": second[kept].astype(np.int32)}
    return pa.table({**numbers, "millionths": millionths[kept]})
