"""A plain table with a row for each protein and sample."""

from collections.abc import Sequence

from ..columns.annotation_columns import is_no_sample
from ..columns.protein_column import refuse_peptide_rows
from ..columns.quantities import find_quantities
from ..columns.sample_columns import REPLICATE_HEADERS, n_distinct
from ..errors import listed, quoted
from ..table import Table
from ..table.names import name_key
from .long_rows import LongColumns, LongRows
from .matrix import Matrix
from .options import IntensityOptions

_MOST_LABELS = 5000


def is_long(table: Table, id_column: int) -> bool:
    """Tells whether the table has a row for each protein and sample."""
    if "sample" in table.options.columns:
        return True
    if find_quantities(dict(enumerate(table.headers)), 2):
        return False
    if set(table.find_all("sample")) & set(table.text_columns()) - {id_column} and table.find_all(
        "intensity"
    ):
        return True
    return 4 * n_distinct(table, [id_column]) <= 3 * len(table)


def read_long(table: Table, id_column: int, options: IntensityOptions) -> Matrix:
    """Reads the table. Where no one column names the samples, those that tell a protein's rows apart do."""
    if not table.find_all("sample"):
        refuse_peptide_rows(table, id_column)
    n_proteins = n_distinct(table, [id_column])
    labels = [
        column
        for column in range(len(table.names))
        if column != id_column
        and column not in table.find_all("intensity")
        and n_distinct(table, [column]) <= min(_MOST_LABELS, len(table) - n_proteins + 1)
        and (column in table.find_all("sample") or n_distinct(table, [id_column, column]) > n_proteins)
    ]
    numbers = [
        column
        for column in table.number_columns()
        if column not in (id_column, *table.named(REPLICATE_HEADERS))
    ]
    numbers = [column for column in numbers if not is_no_sample(table.headers[column])]
    value = (
        table.locate(options.intensity)
        if options.intensity
        else table.require(
            "intensity", "intensities", [each for each in numbers if each not in labels] or numbers
        )
    )
    labels = [column for column in labels if column != value]
    sample = _sample_columns(table, id_column, labels)
    if n_distinct(table, [id_column, *sample]) < n_distinct(table, [id_column, value, *sample]):
        refuse_peptide_rows(table, id_column)
    factors = {table.names[column]: column for column in labels if [column] != sample}
    conditions = [column for column in sample if column not in table.named(REPLICATE_HEADERS)]
    if len(conditions) == 1 < len(sample):
        factors["condition"] = conditions[0]
    named_by = listed(table.names[column] for column in sample)
    table.report.info(f"Samples were read from {named_by}, and values from {quoted(table.names[value])}.")
    rows = LongRows(LongColumns(id_column, sample, value, factors), options)
    rows.add(table, {})
    return rows.matrix(table, "a long table")


def _sample_columns(table: Table, id_column: int, labels: Sequence[int]) -> list[int]:
    """Returns the column that is headed as the samples, or the fewest that tell a protein's rows apart."""
    named = table.find_all("sample")
    if "sample" in table.options.columns:
        return named
    labels = [column for column in labels if column in named or not is_no_sample(table.headers[column])]
    if not labels and not named:
        raise table.error(
            'proteins have several rows, but no column names the samples. Set `columns = { sample = "..." }`.'
        )
    columns = list(dict.fromkeys([*labels, *named[:1]]))
    n_cells = n_distinct(table, [id_column, *columns])
    needed_last = [*table.named(REPLICATE_HEADERS), *reversed(named)]
    for column in [*(each for each in reversed(columns) if each not in needed_last), *needed_last]:
        fewer = [other for other in columns if other != column]
        if fewer and n_distinct(table, [id_column, *fewer]) == n_cells:
            columns = fewer
    if any(
        "pept" in name_key(table.headers[column]) or "sequence" in name_key(table.headers[column])
        for column in columns
    ):
        refuse_peptide_rows(table, id_column)
    return columns
