"""A search engine's table of matches, with their modifications, times and masses."""

from collections.abc import Collection

import pyarrow as pa

from ..columns.isotope_labels import heavy_flags
from ..errors import InputError
from ..io.files import InputFile
from ..report import Report
from ..spectral.psms.psm_tables import MatchReader, read_matches
from ..table import Table
from .options import N15Options
from .peptide_rows import charges_in, precursor_cells, with_chosen

_OF_MATCHES = {
    "id": "proteins",
    **{role: role for role in ("run", "scan", "charge", "q_value", "score", "decoy")},
}
_OF_PRECURSORS = {
    "sequence": "modified",
    **{role: role for role in ("modifications", "rt_min", "rt_s", "rt", "mz", "label")},
}


def load(file: InputFile, options: N15Options, report: Report) -> dict[str, pa.Table]:
    if others := sorted(options.columns.keys() - _OF_MATCHES.keys() - _OF_PRECURSORS.keys()):
        raise InputError(
            f"a search engine's table is quantified from `spectra`, so `columns` can name no `{others[0]}`."
        )
    return read_matches(file, _Reader(file, options), options, report)


class _Reader(MatchReader):
    def __init__(self, file: InputFile, options: N15Options) -> None:
        named = options.columns
        super().__init__(
            file,
            options.model_copy(
                update={"columns": {_OF_MATCHES[role]: named[role] for role in named.keys() & _OF_MATCHES}}
            ),
        )
        self._named = {_OF_PRECURSORS[role]: named[role] for role in named.keys() & _OF_PRECURSORS}
        self._further: dict[str, int] = {}

    def choose_columns(self, table: Table) -> Collection[int]:
        of_matches = super().choose_columns(table)
        found = {
            role: columns[0]
            for role, names in self.engine.precursor.items()
            if (columns := table.named(names))
        }
        chosen = {role: table.locate(choice) for role, choice in self._named.items()}
        self._further = with_chosen({"modified": self._columns["peptide"]} | found, chosen)
        return [*of_matches, *self._further.values()]

    def matches(self, table: Table) -> pa.Table:
        rows = super().matches(table)
        table.refuse(
            table.is_missing(self._further["modified"]), self._further["modified"], "is no sequence."
        )
        charges = rows["charge"].combine_chunks()
        if "charge" in self._further and "charge" not in self._columns:  # a spectrum's name may say 0
            charges = charges_in(table, self._further["charge"])
        cells = precursor_cells(table, self._further, charges) | {"charge": charges}
        if "label" in self._further:
            cells["is_heavy"] = heavy_flags(table, self._further["label"])
        return pa.table(dict(zip(rows.column_names, rows.columns, strict=True)) | cells)
