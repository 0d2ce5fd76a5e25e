"""Which of a search's matches pass: their q-values, given or computed, and a status for each."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...analytics.arrays import Floats, Indices, Mask
from ...analytics.stats.fdr import q_values, q_values_from_probabilities
from ...loaders.errors import counted, listed, quoted
from ...loaders.report import Report
from ...loaders.spectral.psms.matches import LARGE_SHARE, Mark
from .combined_psms import Psms
from .engine_files import EngineFile
from .score_direction import score_signs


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
class FilteredPsms:
    """What became of each match."""

    status: NDArray[np.int8]
    q_value: Floats
    is_confident: Mask
    """Within the FDR, decoys too."""
    oriented_score: Floats | None
    """One score for all the matches, on which higher is better; None if there is none."""


class FdrLimit(NamedTuple):
    """The highest q-value that passes."""

    limit: float
    is_exclusive: bool = False
    """MSpC keeps only what is below the limit."""

    def admits(self, q_values: Floats) -> Mask:
        """Tells which q-values pass. A missing one does."""
        return ~(q_values >= self.limit) if self.is_exclusive and self.limit < 1 else ~(q_values > self.limit)


def filter_psms(
    psms: Psms, files: Sequence[EngineFile], fdr: FdrLimit, report: Report, keeps_decoys: bool = False
) -> FilteredPsms:
    """Gives each match a q-value and a status, with one winner for each spectrum."""

    def of_each_match(of_files: Iterable[int]) -> NDArray[np.int8]:
        return np.array(list(of_files), np.int8)[psms.file_index]

    signs = score_signs(psms, files, report)
    oriented_score, q_value = psms.score * signs[psms.file_index], psms.q_value.copy()
    has_q = (np.bincount(psms.file_index, ~np.isnan(q_value), len(files)) > 0)[psms.file_index]
    if (lacking := has_q & np.isnan(q_value)).any():
        report.warn(f"PSMs with no q-value, in files that give them, got 1: {lacking.sum():,}.")
        q_value[lacking] = 1

    is_outscored = np.zeros(len(oriented_score), np.bool_)
    has_chimeras = of_each_match(file.traits.has_chimeras for file in files) > 0
    counts_each_row = of_each_match(file.traits.counts_each_row for file in files) > 0
    competes = ~has_chimeras & ~(has_q & counts_each_row)
    losers, winners = _outscored(psms, oriented_score, np.flatnonzero(competes))
    is_outscored[losers] = True
    _note_outscored(psms, losers, winners, report)
    is_rejected = np.zeros(len(oriented_score), np.bool_)
    if len(rows := np.flatnonzero(~has_q & ~is_outscored)):
        bare = [files[number] for number in np.flatnonzero(np.bincount(psms.file_index[rows])).tolist()]
        has_decoys = bool((psms.mark[~has_q] == Mark.DECOY).any())
        is_decoy = psms.mark[rows] == Mark.DECOY if has_decoys else None
        sign = int(signs[psms.file_index[rows[0]]])
        if (found := _computed_q_values(oriented_score[rows], sign, is_decoy, bare, report)) is not None:
            q_value[rows] = found
        elif fdr.limit < 1:
            is_rejected[rows] = psms.mark[rows] == Mark.REJECTED
            _note_assumption(len(rows), int(is_rejected.sum()), bare, report)

    is_confident = fdr.admits(q_value) & ~is_rejected & ~is_outscored
    status = np.where(is_confident, np.int8(Status.PASSED), np.int8(Status.ABOVE_THE_FDR))
    if not keeps_decoys:
        status[psms.mark == Mark.DECOY] = Status.DECOY
        status[psms.mark == Mark.CONTAMINANT] = Status.CONTAMINANT
    status[is_outscored] = Status.OUTSCORED
    scores = {files[number].score.name for number in np.flatnonzero(np.bincount(psms.file_index)).tolist()}
    has_one_score = len(scores) == 1 and not np.isnan(oriented_score[is_confident]).any()
    return FilteredPsms(status, q_value, is_confident, oriented_score if has_one_score else None)


def _outscored(psms: Psms, oriented_score: Floats, rows: Indices) -> tuple[Indices, Indices]:
    """Returns all but the best match of each spectrum, and the best for each. On a tie the decoy wins."""
    rows = rows[psms.spectrum[rows] != 0]
    spectrum = (psms.spectrum[rows], psms.run[rows])
    ties = (psms.proteins[rows], psms.peptide[rows], psms.mark[rows] != Mark.DECOY)
    order = np.lexsort((*ties, -oriented_score[rows], psms.q_value[rows], *spectrum))
    is_loser = np.zeros(len(rows), np.bool_)
    is_loser[1:] = np.all([np.diff(key[order]) == 0 for key in spectrum], axis=0)
    winner = np.maximum.accumulate(np.where(is_loser, 0, np.arange(len(rows))))
    return rows[order[is_loser]], rows[order[winner[is_loser]]]


def _note_outscored(psms: Psms, losers: Indices, winners: Indices, report: Report) -> None:
    """Notes the outscored matches. If many targets lose to targets, it warns that spectra may be mixed."""
    if not len(losers):
        return
    message = f"PSMs outscored by another match to the same spectrum: {len(losers):,} of {len(psms.run):,}."
    is_target = psms.mark != Mark.DECOY
    # Some tables repeat a match for each of its proteins.
    is_repeat = (psms.peptide[losers] == psms.peptide[winners]) & (
        psms.proteins[losers] != psms.proteins[winners]
    )
    if np.sum(is_target[losers] & is_target[winners] & ~is_repeat) <= LARGE_SHARE * is_target.sum():
        report.info(message)
    else:
        report.warn(
            f'{message} If a table holds several runs, name their column with `columns = {{ run = "..." }}`. '
            "If "
            "each match is a spectrum or a second peptide of its own, set `second_peptides = true`."
        )


def _computed_q_values(
    oriented_score: Floats, sign: int, is_decoy: Mask | None, files: Sequence[EngineFile], report: Report
) -> Floats | None:
    """Computes q-values from decoys or from probabilities, or returns None if there are neither.

    `is_decoy` is None if the search had no decoys, which is not the same as their all being outscored.
    """
    scores = sorted({file.score.name for file in files})
    has_probabilities = all(file.score.is_probability and not file.traits.is_filtered for file in files)
    has_probabilities = has_probabilities and not (np.abs(oriented_score) > 1).any()
    if np.isnan(oriented_score).all() or (is_decoy is None and not has_probabilities):
        return None
    if len(scores) > 1:
        raise files[0].error(
            f"q-values must come from one score, but the files have {listed(scores)}. Give each search a "
            'source, or set `columns = { score = "..." }`.'
        )
    score = quoted(scores[0])
    if n_unscored := np.isnan(oriented_score).sum():
        report.warn(f"PSMs with no {score} rank last: {n_unscored:,}. `columns` can name another `score`.")
    if is_decoy is None:
        report.info(
            f"With no decoys, q-values were computed from {score}, as the mean chance of being wrong."
        )
        return q_values_from_probabilities(np.clip(np.nan_to_num(oriented_score + (sign < 0)), 0, 1))

    oriented_score = np.nan_to_num(oriented_score, nan=-np.inf)
    direction = "higher" if sign > 0 else "lower"
    report.info(
        f"q-values were computed from {counted(int(is_decoy.sum()), 'decoy')} among {len(is_decoy):,} PSMs, "
        f"as decoys over targets by {score}, on which {direction} is better."
    )
    return q_values(oriented_score, is_decoy)


def _note_assumption(n_psms: int, n_rejected: int, files: Sequence[EngineFile], report: Report) -> None:
    is_usual = all(file.traits.is_filtered for file in files)
    unread = next((file.unread for file in files if file.unread and not is_usual), "")
    report.add(
        "info" if is_usual else "warning",
        f"There are no q-values for {counted(n_psms, 'PSM')}, and no scored decoys to compute them from. "
        "It was assumed that they are filtered already, so all pass"
        + (f", but for {n_rejected:,} that the file rejects." if n_rejected else ".")
        + (unread and f" If one of {unread} is their q-value or score, name it so in `columns`."),
    )
