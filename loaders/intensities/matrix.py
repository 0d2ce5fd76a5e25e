"""What every layout of intensities is read into."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pyarrow as pa

from ..columns.quantities import Measure
from ..table.numbers import Floats
from ..table.rows import Integers


@dataclass(frozen=True, kw_only=True)
class Matrix:
    """A table's values as written, with a row for each protein group and a column for each sample."""

    layout: str
    """The program or the shape that was recognised."""
    quantity: str
    measure: Measure = "mass"
    headers: Sequence[str]
    """The file's own text for each sample."""
    are_runs: bool = False
    """Whether those texts are names of runs, in which a word such as LFQ is no quantity."""
    factors: Mapping[str, Sequence[str | None]] = field(default_factory=dict)
    """What the file says of each sample, such as its condition."""
    values: Floats
    identifiers: pa.Array
    lines: Integers
    n_rows: Integers
    """How many of the file's rows each group stands for."""
    n_peptides: Floats | None = None
    lengths: Floats | None = None
