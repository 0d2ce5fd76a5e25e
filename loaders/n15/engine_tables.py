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
from .peptide_rows import charges_in, precursor_cells, with_chosen_columns

_MATCH_ROLES = {
    "id": "proteins",
    **{role: role for role in ("run", "scan", "charge", "q_value", "score", "decoy")},
}
_PRECURSOR_ROLES = {
    "sequence": "modified",
    **{role: role for role in ("modifications", "rt_min", "rt_s", "rt", "mz", "label")},
}


def load(file: InputFile, options: N15Options, report: Report) -> dict[str, pa.Table]:
    """Reads an engine's table of PSMs with their precursors. Returns the tables `matches` and `about`."""
    if others := sorted(options.columns.keys() - _MATCH_ROLES.keys() - _PRECURSOR_ROLES.keys()):
        raise InputError(
            f"a search engine's table is quantified from `spectra`, so `columns` can name no `{others[0]}`."
        )
    return read_matches(file, _Reader(file, options), options, report)


class _Reader(MatchReader):
    """A reader of matches that also takes the columns which 15N quantification needs."""

    def __init__(self, file: InputFile, options: N15Options) -> None:
        named = options.columns
        super().__init__(
            file,
            options.model_copy(
                update={"columns": {_MATCH_ROLES[role]: named[role] for role in named.keys() & _MATCH_ROLES}}
            ),
        )
        self._precursor_choices = {
            _PRECURSOR_ROLES[role]: named[role] for role in named.keys() & _PRECURSOR_ROLES
        }
        self._precursor: dict[str, int] = {}

    def choose_columns(self, table: Table) -> Collection[int]:
        match_columns = super().choose_columns(table)
        found = {
            role: columns[0]
            for role, names in self.engine.precursor.items()
            if (columns := table.named(names))
        }
        chosen = {role: table.locate(choice) for role, choice in self._precursor_choices.items()}
        self._precursor = with_chosen_columns({"modified": self._columns["peptide"]} | found, chosen)
        return [*match_columns, *self._precursor.values()]

    def matches(self, table: Table) -> pa.Table:
        rows = super().matches(table)
        table.refuse(
            table.is_missing(self._precursor["modified"]), self._precursor["modified"], "is no sequence."
        )
        charges = rows["charge"].combine_chunks()
        if "charge" in self._precursor and "charge" not in self._columns:  # a spectrum's name may say 0
            charges = charges_in(table, self._precursor["charge"])
        cells = precursor_cells(table, self._precursor, charges) | {"charge": charges}
        if "label" in self._precursor:
            cells["is_heavy"] = heavy_flags(table, self._precursor["label"])
        return pa.table(dict(zip(rows.column_names, rows.columns, strict=True)) | cells)
