"""Which of the things that are known of the samples is their condition."""

import re
from collections.abc import Mapping, Sequence

import pyarrow as pa

from ..table.names import name_key

Factors = Mapping[str, Sequence[str | None]]
"""What is known of the samples, by the column's header: a value for each sample."""

CONDITION = "condition"
CONDITION_HEADERS = (CONDITION, "conditions", "R.Condition", "group", "sample group", "experimental group")
PART_OF_CONDITION_HEADERS = ("genotype", "treatment", "bait", "tissue", "organ", "time", "time point")
_FACTOR_VALUE = re.compile(r"(?i)factor.value")
_UNKNOWN = re.compile(r"(?i)not (defined|available|applicable)|#?N/?A|NaN")


def condition_columns(factors: Factors) -> list[str]:
    """Returns the header that names the conditions, or those that do so together. There may be none."""
    by_key = {name_key(header): header for header, cells in factors.items() if any(map(is_known, cells))}
    if named := [by_key[key] for key in map(name_key, CONDITION_HEADERS) if key in by_key]:
        return named[:1]
    parts = [header for header in by_key.values() if _FACTOR_VALUE.match(header)] or [
        header for key, header in by_key.items() if key in map(name_key, PART_OF_CONDITION_HEADERS)
    ]
    return [header for header in parts if len(set(factors[header])) > 1] or parts[:1]


def with_condition(factors: Factors, columns: Sequence[str]) -> Factors:
    """Returns the factors with a `condition`, which joins the values of these columns."""
    parts = zip(*(factors[header] for header in columns), strict=True)
    conditions = [" ".join(filter(None, cells)) or None for cells in parts]
    others = {header: cells for header, cells in factors.items() if header.lower() != CONDITION}
    return {**others, CONDITION: conditions} if columns else others


def factor_rows(factors: Factors) -> pa.Table:
    """Returns a row for each sample and factor, with the condition among them where the headers show it."""
    rows = [
        {"position": position, "factor": header, "value": cell}
        for header, cells in with_condition(factors, condition_columns(factors)).items()
        for position, cell in enumerate(cells)
        if is_known(cell)
    ]
    return pa.Table.from_pylist(
        rows, pa.schema({"position": pa.int64(), "factor": pa.string(), "value": pa.string()})
    )


def is_known(cell: str | None) -> bool:
    """Tells whether a cell has a value, and not the words that programs write for none."""
    return cell is not None and not _UNKNOWN.fullmatch(cell)
