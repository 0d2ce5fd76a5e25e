"""What else a table of locations says: confidence scores, and fluorescent-protein evidence."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from ..columns.compartments import compartment_code, compartments_of
from ..errors import listed
from ..table import Table
from ..table.numbers import Floats

SCORE_HEADERS = (
    "score",
    "SUBAcon score",
    "location score",
    "consensus score",
    "confidence",
    "confidence score",
    "probability",
)
FLUORESCENCE_HEADERS = ("Location GFP", "GFP", "Location FP", "FP", "fluorescent protein")

_FEWEST_SCORE_COLUMNS = 3
_SCHEMA = pa.schema(
    {"line": pa.int64(), "identifier": pa.large_string(), "compartment": pa.string(), "study": pa.string()}
)


def scores(table: Table, rows: np.typing.NDArray[np.intp], compartments: Sequence[str]) -> Floats | None:
    """Returns the confidence score of each location, or None if the table has no scores.

    A location is one of `rows` with the matching one of `compartments`. Its score comes from one column of
    scores, or from a column for each compartment.
    """
    if (column := table.find("score")) is not None:
        return np.asarray(table.numbers([column], signed=True)[0][rows])
    headed = [
        (compartment_code(re.sub(r"(?i)score|subacon|_", " ", table.headers[each])), each)
        for each in table.number_columns()
    ]
    columns = {code: each for code, each in headed if code}
    if len(columns) < _FEWEST_SCORE_COLUMNS:
        return None
    for code, each in headed:
        if code and columns[code] != each:
            both = listed([table.names[each], table.names[columns[code]]])
            raise table.error(f"{both} could both be the scores of {code}. Remove or rename one.")
    values = dict(zip(columns, table.numbers(list(columns.values()), signed=True), strict=True))
    return np.array(
        [
            values[code][row] if code in values else np.nan
            for row, code in zip(rows, compartments, strict=True)
        ]
    )


def fluorescence(table: Table, id_column: int) -> pa.Table:
    """Returns a row for each protein, compartment and study with fluorescent-protein evidence.

    It reads cells like `nucleus:21908688;plastid:in house`. A location with no study is one observation.
    """
    rows, items = table.split(table.find("fluorescence"), "[;|]")
    lines, identifiers = table.lines[rows].tolist(), table.text(id_column).take(rows).to_pylist()
    found = [
        (
            line,
            identifier,
            compartment,
            study.strip() or f"item {index - int(np.searchsorted(rows, rows[index]))}",
        )
        for index, (line, identifier, item) in enumerate(
            zip(lines, identifiers, items.to_pylist(), strict=True)
        )
        for label, _, study in [item.partition(":")]
        for compartment in compartments_of(label)
    ]
    return pa.table(list(zip(*found, strict=True)) or [()] * len(_SCHEMA), _SCHEMA)
