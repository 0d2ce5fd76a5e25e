"""The rows of interaction_false_share, and the note on what they rest on."""

import pyarrow as pa

from ...analytics.sec.false_share import FEWEST_MARKERS, LEAST_MARKED_SHARE, FalseShares, Tally
from ...analytics.sec.interaction_model import MILLION


def false_share_rows(shares: FalseShares, tally: Tally) -> pa.Table:
    """Returns a row for each step of the score that has a pair."""
    n_rows = len(shares.millionths)
    return pa.table(
        {
            "score": shares.millionths / MILLION,
            "n_pairs": shares.n_pairs,
            "n_located": shares.n_located,
            "n_apart": shares.n_apart,
            "chance_apart": pa.array([tally.chance_apart] * n_rows, pa.float64()),
            "false_share": shares.false_share,
            "basis": ["markers" if shares.by_markers else "held-out pairs"] * n_rows,
        }
    )


def without_markers_note(tally: Tally) -> str:
    """Says why the markers cannot check the scores, and what is used instead."""
    if tally.has_enough_markers:
        cause = (
            "Most of the scored proteins' markers are of one compartment, so location cannot check the pairs."
        )
    else:
        cause = (
            f"The default marker set locates {tally.n_markers:,} of the {len(tally.best_steps):,} scored "
            f"proteins, and a check by location needs {LEAST_MARKED_SHARE:.0%} and at least {FEWEST_MARKERS}."
        )
    return (
        f"{cause} The false share of confident_interaction is therefore the held-out rate of false positives "
        "times all pairs. That is rough, and may be too high or too low, since the proteins of known "
        "complexes are not typical of the rest."
    )
