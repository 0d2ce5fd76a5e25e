"""An engine's table of proteins: Morpheus's and MaxQuant's groups, or the proteins that FragPipe reports."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ...columns.protein_lists import listed_proteins
from ...errors import InputError, NoRowsError, quoted
from ...io.files import InputFile
from ...options import ReadOptions
from ...report import Report
from ...table import Layout, Table, read_table
from ...table.widths import check_engine_widths
from .match_cells import flags, q_values
from .matches import Mark, whole_number

Member = tuple[str, int | None, str | None]
"""Identifier, length and sequence."""

_LAYOUT = Layout(
    {
        "name": ["Protein IDs", "Protein", "Protein Description"],
        "members": ["Majority protein IDs"],
        "sequences": ["Protein Sequence"],
        "lengths": ["Sequence lengths", "Length", "Protein Length"],
        "q_value": ["Q-Value (%)", "Q-value"],
    },
    is_value=str.isdigit,
    ragged=True,
)
_FLAGS = {
    Mark.REJECTED: ["Only identified by site"],
    Mark.CONTAMINANT: ["Potential contaminant", "Contaminant"],
    Mark.DECOY: ["Decoy", "Reverse"],
}
_PROTEIN_SCHEMA = pa.schema({"identifier": pa.string(), "length": pa.int64(), "sequence": pa.string()})


def protein_rows(rows: Sequence[Member]) -> pa.Table:
    """Makes a table of proteins from rows of identifier, length and sequence."""
    return pa.table(list(zip(*rows, strict=True)) or [()] * len(_PROTEIN_SCHEMA), _PROTEIN_SCHEMA)


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    """Reads an engine's protein groups. Returns the table `members`, or no table if there are no groups.

    `members` has a row for each protein of each group. FragPipe's groups hold for one run alone.
    """
    try:
        table = read_table(file.read(), _LAYOUT, options.model_copy(update={"columns": {}}), report)
    except NoRowsError:
        report.warn("The file holds no protein groups.")
        return {}
    is_morpheus, is_maxquant = bool(table.find_all("sequences")), bool(table.find_all("members"))
    name_column, q_column = table.require("name", "proteins"), table.find("q_value")
    check_engine_widths(table, [name_column, *table.find_all("q_value")])
    table.drop(table.is_missing(name_column), "no protein", "warning")
    names = table.text(name_column)
    cells = (table.text(table.find(role)).to_pylist() for role in ("members", "lengths", "sequences"))
    proteins, row_of_protein = [], []
    for row, (name, majority, lengths, sequences) in enumerate(zip(names.to_pylist(), *cells, strict=True)):
        line = int(table.lines[row])
        found = (
            _morpheus_members(name, sequences, line)
            if is_morpheus
            else _members_with_lengths(name, majority, lengths, line)
        )
        proteins += found
        row_of_protein += [row] * len(found)
    group_columns = {
        "line": table.lines[row_of_protein],
        "name": names.take(row_of_protein),
        "q_value": q_values(table, q_column)[row_of_protein],
        "mark": _marks(table)[row_of_protein],
        "is_of_search": np.full(len(row_of_protein), is_morpheus or is_maxquant),
    }
    if is_morpheus:
        proteins = _with_distinct_names(
            proteins, [each for name in names.to_pylist() for each in name.split(";; ")]
        )
    members = protein_rows(proteins)
    return {"members": pa.table({**group_columns, **{name: members[name] for name in members.column_names}})}


def _marks(table: Table) -> NDArray[np.int8]:
    marks = np.zeros(len(table), np.int8)
    for mark, headers in _FLAGS.items():
        for column in table.named(headers):
            marks[flags(table, column, mark)] = mark
    return marks


def _with_distinct_names(proteins: list[Member], descriptions: list[str]) -> list[Member]:
    """Names proteins by their whole descriptions where different ones start with the same word."""
    n_sequences = Counter(name for name, _ in {(name, sequence) for name, _, sequence in proteins})
    return [
        (description if n_sequences[name] > 1 else name, length, sequence)
        for (name, length, sequence), description in zip(proteins, descriptions, strict=True)
    ]


def _morpheus_members(name: str, cell: str | None, line: int) -> list[Member]:
    """Returns the members of one of Morpheus's groups, from its descriptions and sequences."""
    descriptions, sequences = name.split(";; "), (cell or "").upper().split(";; ")
    if len(descriptions) != len(sequences) or not all(map(str.isalpha, sequences)):
        raise InputError("this group does not have one sequence for each of its proteins.", line)
    return [
        (description.strip().partition(" ")[0], len(sequence), sequence)
        for description, sequence in zip(descriptions, sequences, strict=True)
    ]


def _members_with_lengths(name: str, majority: str | None, cell: str | None, line: int) -> list[Member]:
    """Returns the members of one of MaxQuant's or FragPipe's groups, with their lengths.

    MaxQuant gives a length for each protein, but only the majority proteins are members.
    """
    names, lengths = listed_proteins(name, ";"), (cell or "").split(";")
    if cell and not all(whole_number(length) is not None for length in lengths):
        raise InputError(f"{quoted(cell)} is not a list of lengths.", line)
    known = dict(zip(names, map(int, lengths), strict=True)) if cell and len(names) == len(lengths) else {}
    return [(each, known.get(each) or None, None) for each in listed_proteins(majority or name, ";")]
