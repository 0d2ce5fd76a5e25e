"""Where a fraction of a condition's first run lies in a replicate, which may be numbered otherwise."""

from collections.abc import Callable
from statistics import median

from ...snapshot_reader import Snapshot

_FEWEST_SHARED, _LEAST_AGREEMENT = 30, 0.65
_SAME_CUT = 0.25  # a slope this near 1 or -1 is taken for it where the runs have equally many fractions


def place_in_replicate(snapshot: Snapshot, first: str, run: str) -> Callable[[float], float] | None:
    """Returns the line from the first run's fractions to this run's, or None if that cannot be told.

    It follows the apexes of the proteins in both, and serves only to place shading.
    """
    if run == first:
        return float
    pairs = snapshot.rows(
        """
        select theirs.apex_fraction as x, own.apex_fraction as y
        from sec_protein as theirs join sec_protein as own using (protein_id)
        where theirs.run = ? and own.run = ? and min(theirs.n_fractions, own.n_fractions) >= 3
        order by x, protein_id
        """,
        first,
        run,
    )
    theirs, own = (
        snapshot.values("select fraction from sec_fraction where run = ? order by fraction", each)
        for each in (first, run)
    )
    slopes = [
        (late["y"] - early["y"]) / (late["x"] - early["x"])
        for early, late in zip(pairs, pairs[(len(pairs) + 1) // 2 :], strict=False)
        if late["x"] > early["x"]
    ]
    n_agreeing = max(sum(each > 0 for each in slopes), sum(each < 0 for each in slopes))
    if len(pairs) < _FEWEST_SHARED or n_agreeing <= _LEAST_AGREEMENT * len(slopes):
        return float if own == theirs else None
    slope, if_cut_alike = median(slopes), (own[-1] - own[0]) / (theirs[-1] - theirs[0])
    if len(own) == len(theirs) and abs(abs(slope) / if_cut_alike - 1) <= _SAME_CUT:
        slope = if_cut_alike if slope > 0 else -if_cut_alike
    offset = median(pair["y"] - slope * pair["x"] for pair in pairs)
    return lambda fraction: slope * fraction + offset
