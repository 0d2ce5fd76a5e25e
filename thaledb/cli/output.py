"""Results on standard output, in each format."""

import json
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain
from typing import TYPE_CHECKING, Any

from ..errors import ThaledbError
from ..export.cell_text import for_json, readable_number, write_delimited
from .terminal import printable, say

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection, DuckDBPyRelation

Row = Sequence[Any]

_MOST_TABLE_ROWS = 1000
_BATCH_ROWS = 10_000


def print_query(
    store: "DuckDBPyConnection",
    query: str,
    output_format: str | None,
    parameters: Sequence[object] | None = None,
    verbatim: bool = False,
) -> None:
    """Runs a query and prints its rows: by default as a table on a terminal, and as CSV elsewhere."""
    output_format = output_format or ("table" if sys.stdout.isatty() else "csv")
    if output_format == "parquet":
        _print_parquet(store.sql(query, params=parameters))
        return
    columns = [column[0] for column in store.execute(query, parameters).description or ()]
    if not columns:
        return
    first = store.fetchmany(_BATCH_ROWS)  # a query that fails prints no header
    rows = chain(first, chain.from_iterable(iter(lambda: store.fetchmany(_BATCH_ROWS), [])))
    if output_format == "table":
        print_table(columns, first[:_MOST_TABLE_ROWS])
        if len(first) > _MOST_TABLE_ROWS:
            say(f"Only the first {_MOST_TABLE_ROWS:,} rows are shown. `--format csv` gives all.")
    elif output_format == "json":
        _print_json(columns, rows)
    else:
        write_delimited(sys.stdout, columns, rows, "," if output_format == "csv" else "\t", verbatim)


def print_table(columns: Sequence[str], rows: Sequence[Row]) -> None:
    """Prints rows in aligned columns. Nothing is cut to fit the screen, since a cut number is a wrong one."""
    cells = [[_for_reading(value) for value in row] for row in (columns, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    is_number = [
        any(isinstance(row[index], int | float | Decimal) for row in rows) for index in range(len(columns))
    ]
    cells.insert(1, ["-" * width for width in widths])
    for row in cells:
        aligned = zip(row, widths, is_number, strict=True)
        print(
            "  ".join(
                cell.rjust(width) if right else cell.ljust(width) for cell, width, right in aligned
            ).rstrip()
        )


def _for_reading(value: object) -> str:
    if isinstance(value, float):
        return readable_number(value)
    return "" if value is None else printable(str(value))


def _print_json(columns: Sequence[str], rows: Iterable[Row]) -> None:
    from ..loaders.table.names import distinct_names

    names = distinct_names(columns)
    print("[", end="")
    for index, row in enumerate(rows):
        record = json.dumps(for_json(dict(zip(names, row, strict=True))), ensure_ascii=False, default=str)
        print(",\n" if index else "\n", record, sep="", end="")
    print("\n]")


def _print_parquet(result: "DuckDBPyRelation | None") -> None:
    import pyarrow.parquet as pq

    if result is None:
        raise ThaledbError("This statement gives no rows to write as Parquet.")
    if sys.stdout.isatty():
        raise ThaledbError("Parquet is not text. Send it to a file: `> result.parquet`.")
    pq.write_table(result.to_arrow_table(), sys.stdout.buffer)
