"""From the store's profiles and complexes to the model, and from the model to rows."""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse
from threadpoolctl import threadpool_limits

from ...analytics.arrays import Floats, Indices, Mask, Singles
from ...analytics.sec.false_share import FalseShares, false_shares
from ...analytics.sec.interaction_model import (
    MILLION,
    N_FOLDS,
    KnownComplexes,
    Scorer,
    TooFewKnownPairsError,
    Trainer,
    millionths,
)
from ...analytics.sec.likeness import Pairing
from ...analytics.sec.pair_features import FEWEST_FRACTIONS, Features, Run
from ...loaders.report import Report
from ..arrow_columns import matrix
from .score_evaluation import Evaluation, evaluate, evaluate_model, mean_r
from .score_false_share import false_share_rows, without_markers_note
from .score_packing import AllPairs, score_all


class ScoreJob(NamedTuple):
    max_complex_size: int
    min_training_pairs: int
    target_precision: float
    min_score: float
    max_false_share: float
    first_seed: int
    n_seeds: int
    proteins: pa.Table
    profiles: pa.Table
    members: pa.Table
    edges: pa.Table
    paxdb: pa.Table
    markers: pa.Table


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
    features = Features(runs, job.proteins["mass_da"].to_numpy(), _abundances(job.paxdb, names))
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
    scorer = Scorer(features, model, known, held_out)
    pairs, shares = _all_pairs(job, scorer, _compartments(job.markers, names), evaluations[0].threshold)
    if not shares.by_markers:
        report.info(without_markers_note(pairs.tally))
    fold_of = np.zeros(len(names), np.intp)
    fold_of[known.proteins] = folds + 1
    numbered = {"protein_number": np.arange(len(names)), "protein_id": names, "n_partners": pairs.n_partners}
    return {
        "scored_protein": pa.table({**numbered, "fold": pa.array(fold_of, mask=fold_of == 0)}),
        "leading_pair": pairs.leading,
        "packed_score": pairs.packed,
        "interaction_evaluation": pa.Table.from_pylist([each._asdict() for each in evaluations]),
        "interaction_false_share": false_share_rows(shares, pairs.tally),
    }


def _all_pairs(
    job: ScoreJob, scorer: Scorer, compartments: Indices, threshold: float | None
) -> tuple[AllPairs, FalseShares]:
    """Scores all pairs and estimates their false shares. Predicted and confident pairs are always kept."""
    least_stored = math.ceil(round(job.min_score * MILLION, 6))
    least_predicted = MILLION + 1 if threshold is None else round(threshold * MILLION)
    pairs = score_all(scorer, compartments, least_stored, least_predicted)
    judged = np.triu(scorer.known.judged)
    shares = false_shares(pairs.tally, millionths(scorer.held_out[judged]), scorer.known.together[judged])
    least_confident = shares.lowest_within(job.max_false_share)
    if least_confident is not None and least_confident < least_predicted:
        # Scoring twice is seldom needed, and spares holding every score until the estimate is known.
        pairs = score_all(scorer, compartments, least_stored, least_confident)
    return pairs, shares


def _for_each_seed(
    job: ScoreJob, trainer: Trainer, known: KnownComplexes, stored: Singles
) -> list[Evaluation]:
    judged = np.triu(known.judged)

    def of(held_out: Singles, seed: int) -> Evaluation:
        as_stored = millionths(held_out[judged]) / MILLION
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


def _abundances(paxdb: pa.Table, names: pa.Array) -> Floats:
    rows, columns = _indices(paxdb["protein_id"], names), paxdb["dataset"].to_numpy()
    abundances = np.zeros((len(names), columns.max(initial=-1) + 1))
    abundances[rows[rows >= 0], columns[rows >= 0]] = paxdb["ppm"].to_numpy()[rows >= 0]
    return abundances


def _compartments(markers: pa.Table, names: pa.Array) -> Indices:
    rows, compartments = _indices(markers["protein_id"], names), np.full(len(names), -1)
    compartments[rows[rows >= 0]] = markers["compartment"].to_numpy()[rows >= 0]
    return compartments
