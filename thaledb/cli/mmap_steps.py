"""The steps of `thaledb mmap`, and what it says about a list."""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from duckdb import DuckDBPyConnection

from ..errors import SourceError, ThaledbError
from ..export.cell_text import write_delimited
from ..loaders.errors import InputError, counted, listed, quoted
from ..loaders.io.files import InputFile
from ..subjects.composition import list_matching
from ..subjects.composition.list_composition import compose
from ..subjects.composition.list_matching import Match
from .output import print_query
from .terminal import say

_MOST_NAMED = 50


def choose_marker_set(store: DuckDBPyConnection, wanted: str | None) -> str:
    """Returns the marker set that was asked for, if the store has it, or the default if none was."""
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
    """Reads a list, matches its identifiers to the store's proteins, and says what became of them.

    `choices` are the command's options; those for this list start with `prefix`.
    """
    name = "standard input" if file == "-" else file
    try:
        data = sys.stdin.buffer.read() if file == "-" else InputFile(Path(file)).read()
    except InputError as error:
        raise SourceError(error.located(name)) from error
    list_options = {
        option: choices[(prefix + option).replace("-", "_")] for option in ("column", "count-column", "sheet")
    }
    identifiers, notes = list_matching.read_identifiers(data, name, list_options, f"--{prefix}{{}}")
    for note in notes:
        say(note)
    matches = list_matching.match(store, identifiers)
    n_proteins = len(list_matching.proteins_of(matches))
    say(f"{name}: {counted(len(matches), 'identifier')}, {counted(n_proteins, 'distinct protein')}.")
    for outcome, names in list_matching.by_outcome(matches).items():
        say(f"  {outcome} ({len(names):,}): {listed(names, _MOST_NAMED)}")
    list_matching.require_proteins(matches, name)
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
    """Estimates a list's composition and prints it, and writes its contaminants if a file is given."""
    reference_ids = None if reference is None else [match.identifier for match in reference]
    composition = compose(store, [match.identifier for match in sample], marker_set, reference_ids, tissue)
    for note in composition.notes:
        say(note)
    if contaminants:
        with contaminants.open("w", encoding="utf-8", newline="") as stream:
            rows = (list(row.values()) for row in composition.contaminants.to_pylist())
            write_delimited(stream, composition.contaminants.column_names, rows)
    print_query(store.register("composition", composition.shares), "from composition", output_format)
