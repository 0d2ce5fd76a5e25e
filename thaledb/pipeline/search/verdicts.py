"""Which of a search's matches pass: their q-values, given or computed, and a status for each."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from ...analytics.arrays import Floats, Indices, Mask
from ...analytics.stats.fdr import q_values, q_values_from_probabilities
from ...loaders.errors import counted, listed, quoted
from ...loaders.report import Report
from ...loaders.spectral.psms.matches import Mark
from .parts import Keys, Part, is_within, keeps_decoys
from .spectra import Spectra

_FEWEST_TO_COMPARE = 20


class Status(IntEnum):
    PASSED = 0
    ABOVE_THE_FDR = 1
    DECOY = 2
    CONTAMINANT = 3
    OUTSCORED = 4

    @property
    def words(self) -> str:
        return self.name.lower().replace("_", " ").replace("fdr", "FDR")


@dataclass(frozen=True)
class Verdicts:
    status: NDArray[np.int8]
    q_value: Floats
    is_confident: Mask
    """Within the FDR, decoys too."""
    merit: Floats | None
    """One score for all the matches, on which higher is better; None if there is none."""


def judge(spectra: Spectra, parts: Sequence[Part], keys: Keys, report: Report) -> Verdicts:
    def of_file(trait: str) -> NDArray[np.int8]:
        return np.array([part.has("about") and part.about[trait] for part in parts], np.int8)[spectra.part]

    merit, q_value = spectra.score * of_file("sign"), spectra.q_value.copy()
    has_q = (np.bincount(spectra.part, ~np.isnan(q_value), len(parts)) > 0)[spectra.part]
    if (lacking := has_q & np.isnan(q_value)).any():
        report.warn(f"PSMs with no q-value, in files that give them, got 1: {lacking.sum():,}.")
        q_value[lacking] = 1

    is_outscored = np.zeros(len(merit), np.bool_)
    competes = (of_file("has_chimeras") == 0) & ~(has_q & (of_file("counts_each_row") > 0))
    is_outscored[_outscored(spectra, merit, np.flatnonzero(competes))] = True
    if is_outscored.any():
        report.info(f"PSMs outscored by another of the same run and scan: {is_outscored.sum():,}.")
    is_rejected = np.zeros(len(merit), np.bool_)
    if len(rows := np.flatnonzero(~has_q & ~is_outscored)):
        bare = [parts[number] for number in np.flatnonzero(np.bincount(spectra.part[rows])).tolist()]
        has_decoys = bool((spectra.mark[~has_q] == Mark.DECOY).any())
        is_decoy = spectra.mark[rows] == Mark.DECOY if has_decoys else None
        if (found := _computed_q_values(merit[rows], is_decoy, bare, report)) is not None:
            q_value[rows] = found
        elif keys["psm_fdr"] < 1:
            is_rejected[rows] = spectra.mark[rows] == Mark.REJECTED
            _note_assumption(len(rows), int(is_rejected.sum()), bare, report)

    is_confident = is_within(q_value, keys["psm_fdr"], keys) & ~is_rejected & ~is_outscored
    status = np.where(is_confident, np.int8(Status.PASSED), np.int8(Status.ABOVE_THE_FDR))
    if not keeps_decoys(parts, keys):
        status[spectra.mark == Mark.DECOY] = Status.DECOY
        status[spectra.mark == Mark.CONTAMINANT] = Status.CONTAMINANT
    status[is_outscored] = Status.OUTSCORED
    scores = {parts[number].about["score"] for number in np.flatnonzero(np.bincount(spectra.part)).tolist()}
    has_one_score = len(scores) == 1 and not np.isnan(merit[is_confident]).any()
    return Verdicts(status, q_value, is_confident, merit if has_one_score else None)


def _outscored(spectra: Spectra, merit: Floats, rows: Indices) -> Indices:
    """All but the best match of each spectrum. On a tie the decoy wins, to be safe."""
    rows = rows[spectra.scan.take(rows).is_valid().to_numpy()]
    spectrum = (spectra.scan.take(rows).to_numpy(), spectra.run[rows])
    ties = (spectra.proteins[rows], spectra.peptide[rows], spectra.mark[rows] != Mark.DECOY)
    order = np.lexsort((*ties, -merit[rows], spectra.q_value[rows], *spectrum))
    is_same = np.all([np.diff(key[order]) == 0 for key in spectrum], axis=0)
    return np.asarray(rows[order][1:][is_same])


def _computed_q_values(
    merit: Floats, is_decoy: Mask | None, parts: Sequence[Part], report: Report
) -> Floats | None:
    """`is_decoy` is None if the search had no decoys, which is not the same as their all being outscored."""
    scores = sorted({part.about["score"] for part in parts})
    has_probabilities = all(
        "prophet" in part.about["score"] and not part.about["is_filtered"] for part in parts
    )
    if np.isnan(merit).all() or (is_decoy is None and not has_probabilities):
        return None
    if len(scores) > 1:
        raise parts[0].error(
            f"q-values must come from one score, but the files have {listed(scores)}. Give each search a "
            'source, or set `columns = { score = "..." }`.'
        )
    score = quoted(scores[0])
    if n_unscored := np.isnan(merit).sum():
        report.warn(f"PSMs with no {score} rank last: {n_unscored:,}. `columns` can name another `score`.")
    if is_decoy is None:
        report.info(
            f"With no decoys, q-values were computed from {score}, as the mean chance of being wrong."
        )
        return q_values_from_probabilities(np.nan_to_num(merit))

    merit = np.nan_to_num(merit, nan=-np.inf)
    direction = "higher" if parts[0].about["sign"] > 0 else "lower"
    report.info(
        f"q-values were computed from {counted(int(is_decoy.sum()), 'decoy')} among {len(merit):,} PSMs, as "
        f"decoys over targets by {score}, on which {direction} is better."
    )
    if is_decoy.sum() >= _FEWEST_TO_COMPARE and not is_decoy.all():
        low, high = np.quantile(merit, [0.2, 0.8], method="nearest")
        if is_decoy[merit >= high].mean() > 2 * is_decoy[merit <= low].mean():
            report.warn(
                f"Decoys do better than targets on {score}. Is `lower_is_better` the other way round?"
            )
    return q_values(merit, is_decoy)


def _note_assumption(n_psms: int, n_rejected: int, parts: Sequence[Part], report: Report) -> None:
    report.add(
        "info" if all(part.about["is_filtered"] for part in parts) else "warning",
        f"There are no q-values for {counted(n_psms, 'PSM')}, and no scored decoys to compute them from. "
        "It was assumed that they are filtered already, so all pass"
        + (f", but for {n_rejected:,} that the file rejects." if n_rejected else "."),
    )
