"""The steps of `thaledb mmap`, and what it says about a list."""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from ..composition import compose
from ..errors import SourceError, ThaledbError
from ..loaders.errors import InputError, counted, listed, place, quoted
from ..loaders.files import InputFile, unpack
from ..loaders.options import ReadOptions
from ..loaders.protein_list import read_list
from ..loaders.report import Report
from .output import print_query, write_delimited
from .terminal import say

_MOST_NAMED = 50
# The loaders' messages name manifest keys; here options take their place.
_OPTIONS = {
    '`sheet = "..."`': "sheet",
    '`columns = { id = "..." }`': "column",
    '`columns = { count = "..." }`': "count-column",
}
_OUTCOMES = {
    "not recognised": "Not recognised, and left out",
    "ambiguous symbol": "Symbols of several proteins, left out",
    "decoy or contaminant": "Decoys and contaminants, left out",
    "not in the reference": "Not in the reference data, and counted as unassigned",
}


class Match(NamedTuple):
    identifier: str
    protein_id: str | None
    status: str


def choose_marker_set(store: DuckDBPyConnection, wanted: str | None) -> str:
    names: list[str] = [
        name for (name,) in store.sql("select marker_set from marker_set order by not is_default").fetchall()
    ]
    if not names:
        raise ThaledbError("The store has no marker set. Add a `markers` source and rebuild.")
    if wanted is not None and wanted not in names:
        raise ThaledbError(f"There is no marker set {quoted(wanted)}. The store has {listed(names)}.")
    if wanted is None and len(names) > 1:
        say(f"Markers: {quoted(names[0])}. --markers chooses from {listed(names)}.")
    return wanted or names[0]


def read_and_match(
    store: DuckDBPyConnection, file: str, choices: Mapping[str, str | None], prefix: str = ""
) -> list[Match]:
    """`choices` are the command's options; those for this list start with `prefix`."""

    def chosen(option: str) -> str | int | None:
        text = choices[(prefix + option).replace("-", "_")] or None
        return int(text) if text and text.isascii() and text.isdigit() and int(text) else text

    def with_flags(message: str) -> str:
        for key, option in _OPTIONS.items():
            message = message.replace(key, f"--{prefix}{option}")
        return message

    name = "standard input" if file == "-" else file
    columns = {"id": chosen("column"), "count": chosen("count-column")}
    # The store knows its own decoys and contaminants.
    options = ReadOptions(
        columns={role: choice for role, choice in columns.items() if choice},
        sheet=chosen("sheet"),
        decoy_prefixes=[],
        decoy_suffixes=[],
        contaminant_prefixes=[],
    )
    report = Report()
    try:
        data = unpack(sys.stdin.buffer.read()) if file == "-" else InputFile(Path(file)).read()
        items = read_list(data, options, report)
    except InputError as error:
        raise SourceError(with_flags(error.located(name))) from error
    for note in report.notes:
        say(f"{note.level}: {place(name, note.line)}: {with_flags(note.message)}")

    rows = store.execute("from match_identifiers(?)", [[item.text for item in items]]).fetchall()
    matches = list(map(Match._make, rows))
    proteins = {match.protein_id for match in matches} - {None}
    say(f"{name}: {counted(len(matches), 'identifier')}, {counted(len(proteins), 'distinct protein')}.")
    for status, outcome in _OUTCOMES.items():
        if names := list(dict.fromkeys(match.identifier for match in matches if match.status == status)):
            say(f"  {outcome} ({len(names):,}): {listed(names, _MOST_NAMED)}")
    if not proteins:
        raise SourceError(
            f"{name}: no identifier was recognised. Accessions need an `aliases` source in the store."
        )
    return matches


def print_composition(
    store: DuckDBPyConnection,
    sample: Sequence[Match],
    marker_set: str,
    reference: Sequence[Match] | None,
    tissue: str | None,
    output_format: str | None,
    contaminants: Path | None,
) -> None:
    reference_ids = None if reference is None else [match.identifier for match in reference]
    found = compose(store, [match.identifier for match in sample], marker_set, reference_ids, tissue)
    for note in found.notes:
        say(note)
    if contaminants:
        with contaminants.open("w", encoding="utf-8", newline="") as stream:
            rows = (list(row.values()) for row in found.contaminants.to_pylist())
            write_delimited(stream, found.contaminants.column_names, rows)
    print_query(store.register("composition", found.shares), "from composition", output_format)
