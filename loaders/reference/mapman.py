"""MapMan's bins: its mapping files, which Mercator and GoMapMan write too, and bin codes in any table."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from ..errors import counted
from ..table import Layout, Rows, Table
from ..table.names import name_key
from ..table.numbers import blank_missing
from ..table.rows import Integers, as_mask

LAYOUT = Layout(
    {"id": ["IDENTIFIER"], "term": ["BINCODE"], "name": ["NAME"], "type": ["TYPE"]},
    is_value=lambda cell: re.fullmatch(r"'?\d+(\.\d+)*'?", cell) is not None,
    ragged=True,
)
# A # or a quote before a code keeps Excel from making a date of it.
_AROUND_CODE = r"(?i)['#]|GMM:"
_CODES = r"\d+(?:\.\d+)*(?:[\s;,|]+\d+(?:\.\d+)*)*[\s;,|]*"


def is_mapping_file(rows: Rows) -> bool:
    """Tells whether the rows have the header of a mapping file."""
    return any({"bincode", "identifier"} <= set(map(name_key, row)) for row in rows.head(50))


def mapping(table: Table) -> tuple[dict[str, object], dict[str, object]]:
    """Reads a mapping file. Returns the columns of the bins' members, and those of the bins."""

    def unquoted(role: str) -> pa.Array:
        return blank_missing(pc.utf8_trim(table.text(table.find(role)), "' "))

    table.drop(as_mask(unquoted("term").is_null()), "no bin code", "warning")
    table.drop(as_mask(pc.equal(pc.ascii_upper(unquoted("type")), "M")), "metabolites")
    # A spreadsheet takes the bin 1.2 for a number, and may save it as 1,2.
    bins, identifiers = pc.replace_substring(unquoted("term"), ",", "."), unquoted("id")
    column = table.require("term", "bin codes")
    table.refuse(
        ~as_mask(pc.match_substring_regex(bins, r"^-?\d+(\.\d+)*$")), column, "is not a MapMan bin code."
    )
    _warn_of_numbers(table, column)
    # A row without an identifier only names its bin.
    is_member = as_mask(identifiers.is_valid())
    return (
        {
            "line": table.lines[is_member],
            "identifier": identifiers.drop_null(),
            "term": bins.filter(is_member),
        },
        {"line": table.lines, "term": bins, "name": unquoted("name")},
    )


def bin_columns(table: Table) -> list[int]:
    """Finds the columns of bin codes. Some cell must have three levels or several codes, unlike a number."""
    found = table.columns_where(lambda cell: re.fullmatch(_CODES, re.sub(_AROUND_CODE, "", cell)) is not None)
    return [
        column
        for column in found
        if table.matches(column, r"\d\.\d+\.\d|\.\d+ \d{1,2}\b|\d \d{1,2}\.\d").any()
    ]


def terms(table: Table, column: int) -> tuple[Integers, pa.Array]:
    """Splits cells that list terms. Returns the index of each term's row, and the terms.

    Bin codes may be parted by spaces or commas. Other terms may hold those, and are parted by `;` or `|`.
    """
    cells = table.text(column)
    bare = pc.replace_substring_regex(cells, _AROUND_CODE, "")
    is_codes = as_mask(pc.match_substring_regex(bare, f"^{_CODES}$"))
    is_decimal = as_mask(pc.match_substring_regex(bare, r"^\d+,\d+$"))
    if is_decimal.any() and not (is_codes & ~is_decimal & table.matches(column, ",")).any():
        bare = pc.replace_substring(bare, ",", ".")
        table.report.warn(
            f"{counted(int(is_decimal.sum()), 'cell')} such as {cells.filter(is_decimal)[0]} read as one bin "
            "that a spreadsheet gave a decimal comma. If they list two bins, part them with a semicolon.",
            int(table.lines[is_decimal][0]),
        )
    _warn_of_numbers(table, column)
    parted = pc.if_else(is_codes, pc.replace_substring_regex(bare, r"[\s,]+", ";"), cells)
    lists = pc.split_pattern_regex(parted, r"\s*[;|]\s*")
    found = blank_missing(pc.utf8_ltrim(lists.flatten(), "#"))
    return pc.list_parent_indices(lists).filter(found.is_valid()).to_numpy(), found.drop_null()


def _warn_of_numbers(table: Table, column: int) -> None:
    is_number = table.rows.is_stored_number(column) & table.matches(column, r"\.")
    if is_number.any():
        table.report.warn(
            f"The workbook stores {counted(int(is_number.sum()), 'bin code')} as a number, so a bin such as "
            "26.10 has become 26.1. Use the provider's own text file.",
            int(table.lines[is_number][0]),
        )
