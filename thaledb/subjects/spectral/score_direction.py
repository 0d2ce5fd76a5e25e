"""Whether higher or lower is better on a search's score, as its decoys show."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...analytics.arrays import Floats
from ...loaders.errors import quoted
from ...loaders.report import Report
from ...loaders.spectral.psms.matches import Mark
from .combined_psms import Psms
from .engine_files import EngineFile

_MOST_COMPARED = 50_000
_CLEAR_Z = 1.645  # one-sided, at 5%


def score_signs(psms: Psms, files: Sequence[EngineFile], report: Report) -> NDArray[np.int8]:
    """Returns for each file 1 if a higher score is better, or -1.

    Decoys must do worse than targets. If they clearly do not, a guessed direction is turned. Otherwise it is
    asked for, or only doubted where the manifest states it or the matches have q-values of their own.
    """
    signs = np.array([file.score.sign for file in files], np.int8)
    for score in dict.fromkeys(file.score for file in files if file.score.name):
        has_score = np.array([file.score == score for file in files])
        is_scored = has_score[psms.file_index] & ~np.isnan(psms.score)
        decoys, targets = (psms.score[is_scored & (psms.mark == mark)] for mark in (Mark.DECOY, Mark.NONE))
        lead = score.sign * _lead_of_targets(targets, decoys)
        if lead >= 0 or (lead > -_CLEAR_Z and score.direction != "assumed"):
            continue
        taken, other = ("higher", "lower")[:: score.sign]
        cause = f"Decoys do better than targets on {quoted(score.name)}, if {taken} is better."
        setting = f"`lower_is_better = {str(other == 'lower').lower()}`"
        if score.direction == "assumed" and lead <= -_CLEAR_Z:
            signs[has_score] = -score.sign
            report.warn(f"{cause} So {other} was taken to be better. To confirm that, set {setting}.")
        elif score.direction == "stated" or not np.isnan(psms.q_value[is_scored]).any():
            report.warn(f"{cause} Is `lower_is_better` the other way round?")
        else:
            raise files[int(has_score.argmax())].error(
                f"decoys do better than targets on {quoted(score.name)}, if {taken} is better. Say which way "
                "the "
                "score runs, with `lower_is_better = true` or `false`, and check what marks the decoys."
            )
    return signs


def _lead_of_targets(targets: Floats, decoys: Floats) -> float:
    """Returns the z of the rank-sum test that targets score higher than decoys, or 0 if either has none."""
    targets, decoys = (each[:: len(each) // _MOST_COMPARED + 1] for each in (targets, decoys))
    if not (n_pairs := len(targets) * len(decoys)):
        return 0.0
    decoys = np.sort(decoys)
    n_wins = (np.searchsorted(decoys, targets, "left") + np.searchsorted(decoys, targets, "right")).sum() / 2
    return float((n_wins - n_pairs / 2) / np.sqrt(n_pairs * (len(targets) + len(decoys) + 1) / 12))
