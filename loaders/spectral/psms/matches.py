"""The one form that every engine's peptide-spectrum matches are brought into."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

import pyarrow as pa

from ...errors import listed
from ...report import Report
from .scores import Score

SCHEMA = pa.schema(
    {
        "line": pa.int64(),
        "run": pa.dictionary(pa.int32(), pa.large_string()),
        "scan": pa.int64(),
        "spectrum": pa.large_string(),  # what tells it from the run's other spectra, if the scan does not
        "charge": pa.int16(),
        "peptide": pa.large_string(),
        "proteins": pa.large_string(),
        "score": pa.float64(),
        "q_value": pa.float64(),
        "mark": pa.int8(),
    }
)
# What 15N quantification also needs. `rt_unit_s` is null where the file leaves the unit of `rt` open.
PRECURSOR_SCHEMA = pa.schema(
    {"modified": pa.large_string(), "rt": pa.float64(), "rt_unit_s": pa.float64(), "mz": pa.float64()}
)
LOWER_RANK = "not the best match of their spectrum"
FURTHER_PROTEINS = "further proteins of a match, which were added to it"
LARGE_SHARE = 0.1
"""A rule that discards more of a file's matches than this brings a warning."""

_USUAL_FDR = 0.01


class Mark(IntEnum):
    """What the file itself says of a match, whatever its proteins are called."""

    NONE = 0
    DECOY = 1
    CONTAMINANT = 2
    REJECTED = 3


class Traits(NamedTuple):
    """The habits of a search engine that decide how its matches are filtered and counted."""

    is_filtered: bool = False
    """Whether the engine writes only what is within its FDR, as a rule."""
    names_one_protein: bool = False
    marks_proteins: bool = False
    """Whether all proteins of a match that is marked as a contaminant are contaminants."""
    has_chimeras: bool = False
    """Whether several matches to one spectrum are several peptides."""
    counts_each_row: bool = False
    """Whether each candidate for a spectrum has a q-value of its own and counts by it, as in Crux."""


def match_tables(
    matches: pa.Table, score: Score | None, traits: Traits, unread: Iterable[str] = ()
) -> dict[str, pa.Table]:
    """Returns the table `matches`, and the one-row table `about` with their score and the engine's traits.

    `unread` names values that could serve as a q-value or a score, for a search that turns out to have none.
    """
    name, sign, direction = score or Score("", 1)
    about = {"score": name, "sign": sign, "direction": direction, "unread": listed(unread, limit=6)}
    return {"matches": matches, "about": pa.Table.from_pylist([about | traits._asdict()])}


@dataclass
class LeftOut:
    """The lines of a file's matches that are left out, gathered for one note on each reason."""

    lines: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    n_confident: int = 0
    """Matches of lower rank whose own q-value would pass."""

    def count_confident(self, q_values: Iterable[float]) -> None:
        """Counts, among matches of lower rank with these q-values, those that could be second peptides."""
        self.n_confident += sum(q_value <= _USUAL_FDR for q_value in q_values)

    def note(self, report: Report) -> None:
        """Notes each reason, with a warning if it takes a large share or may take second peptides."""
        for reason, lines in self.lines.items():
            is_large = len(lines) > LARGE_SHARE * report.rows_read and reason != FURTHER_PROTEINS
            is_doubtful = reason == LOWER_RANK and self.n_confident > 0
            if is_doubtful:
                reason += (
                    f", though {self.n_confident:,} of them have a q-value of {_USUAL_FDR} or less. If the "
                    "search "
                    "was for chimeric spectra, count them with `second_peptides = true`"
                )
            report.dropped(sorted(lines), reason, "warning" if is_large or is_doubtful else "info")


def whole_number(text: str | None) -> int | None:
    """Returns the number in a text of up to nine digits, or None for any other text."""
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 10 else None
