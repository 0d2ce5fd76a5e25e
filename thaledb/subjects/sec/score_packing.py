"""The scores of all pairs as rows of leading_pair and packed_score, which the view scored_pair unites.

A row for each of many millions of pairs would take longer to store than to score.
"""

from functools import reduce
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ...analytics.arrays import Indices
from ...analytics.compiled import compiled, in_threads
from ...analytics.sec.false_share import Tally
from ...analytics.sec.interaction_model import Millionths, Scorer

_BAND_ROWS = 128
# scored_pair.sql unpacks by these two.
_SCORES_IN_A_WORD = 3
_BITS = 20
_WORDS_IN_A_ROW = 64


class AllPairs(NamedTuple):
    """The stored rows, and the counts of all pairs, stored or not."""

    leading: pa.Table
    packed: pa.Table
    n_partners: Indices
    tally: Tally


def score_all(scorer: Scorer, compartments: Indices, least_stored: int, least_leading: int) -> AllPairs:
    """Scores and counts every pair that shares a run. The two bounds are in millionths."""

    def of_band(top: int) -> AllPairs:
        band = scorer.band(top, _BAND_ROWS)
        return AllPairs(
            _leading_rows(band, top, least_leading),
            _packed_rows(band, top, least_stored, least_leading),
            (band >= 0).sum(axis=1, dtype=np.int32),
            Tally.of(band, top, compartments),
        )

    bands = in_threads(of_band, range(0, scorer.features.n_proteins, _BAND_ROWS))
    leading, packed, n_partners, tallies = zip(*bands, strict=True)
    rows = pa.concat_tables(leading), pa.concat_tables(packed)
    return AllPairs(*rows, np.concatenate(n_partners), reduce(Tally.plus, tallies))


def _leading_rows(band: Millionths, top: int, least: int) -> pa.Table:
    rows, columns = np.divmod(np.flatnonzero(band >= least).astype(np.int32), band.shape[1])
    return pa.table({"number_a": rows + top, "number_b": columns + top, "millionths": band[rows, columns]})


def _packed_rows(band: Millionths, top: int, least: int, below: int) -> pa.Table:
    span = _SCORES_IN_A_WORD * _WORDS_IN_A_ROW
    words = np.zeros((len(band), -(-band.shape[1] // span), _WORDS_IN_A_ROW), np.int64)
    _pack(band, least, below, words.reshape(len(band), -1))
    rows, blocks = np.nonzero(words.any(axis=2))
    starts = np.arange(len(rows) + 1, dtype=np.int32) * _WORDS_IN_A_ROW
    return pa.table(
        {
            "number_a": (rows + top).astype(np.int32),
            "first_b": (blocks * span + top).astype(np.int32),
            "words": pa.ListArray.from_arrays(starts, words[rows, blocks].ravel()),
        }
    )


@compiled
def _pack(band: Millionths, least: int, below: int, words: NDArray[np.int64]) -> None:
    for i in range(band.shape[0]):
        for word in range(-(-band.shape[1] // _SCORES_IN_A_WORD)):
            bits, start = 0, word * _SCORES_IN_A_WORD
            for place in range(_SCORES_IN_A_WORD):
                if start + place < band.shape[1] and least <= band[i, start + place] < below:
                    bits |= (band[i, start + place] + 1) << (_BITS * place)
            words[i, word] = bits
