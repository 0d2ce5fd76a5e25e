"""What is measured: a peptide in one charge and one slice, however often it was identified."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...analytics.arrays import Floats, Indices
from ...analytics.n15.peptides import Peptide
from ...loaders.n15.peptide_rows import PEAKS
from ..spectral.engine_files import EngineFile
from .identifications import USED, Identifications


@dataclass(frozen=True)
class Ions:
    of_row: Indices
    """For each identification its ion, or -1."""
    rows: list[list[int]]
    first_rows: Indices
    peptides: list[Peptide]
    atoms: Indices
    charges: Floats


class Peaks(NamedTuple):
    """A row for each ion, with NaN for a peak that was not looked for."""

    values: Floats
    mz: Floats | None = None
    n_scans: Indices | None = None
    error_ppm: Floats | None = None


def gather_ions(found: Identifications, files: Sequence[EngineFile], has_spectra: bool) -> Ions:
    """Groups identifications into ions. A row of measurements is one by itself, unless it lacks peaks."""
    charges, is_part = found.rows["charge"].fill_null(0).to_pylist(), found.rows["is_part"].to_pylist()
    by_key: dict[tuple[str, str, int, str, int], list[int]] = {}
    for row in np.flatnonzero(found.status == USED).tolist():
        own = ("", -1) if has_spectra else (";".join(found.proteins[row]), -1 if is_part[row] else row)
        key = (found.peptides[row].modified_sequence, found.slice_names[row], charges[row], *own)
        by_key.setdefault(key, []).append(row)
    rows = [by_key[key] for key in sorted(by_key)]
    first_rows, of_row = np.array([each[0] for each in rows]), np.full(len(found.status), -1)
    of_row[np.concatenate(rows)] = np.repeat(np.arange(len(rows)), list(map(len, rows)))
    peptides = [found.peptides[row] for row in first_rows]
    ions = Ions(
        of_row,
        rows,
        first_rows,
        peptides,
        np.array([each.atoms for each in peptides]),
        found.numbers("charge")[first_rows],
    )
    if not has_spectra:
        _refuse_repeats(ions, found, files)
    return ions


def tabled_peaks(ions: Ions, found: Identifications) -> Peaks:
    values, is_used = np.full((len(ions.rows), len(PEAKS)), np.nan), ions.of_row >= 0
    np.fmax.at(values, ions.of_row[is_used], np.transpose([found.numbers(name)[is_used] for name in PEAKS]))
    return Peaks(values)


def _refuse_repeats(ions: Ions, found: Identifications, files: Sequence[EngineFile]) -> None:
    for name in PEAKS:
        rows = np.flatnonzero((ions.of_row >= 0) & ~np.isnan(found.numbers(name)))
        for row in np.delete(rows, np.unique(ions.of_row[rows], return_index=True)[1])[:1]:
            raise files[found.file_index[row]].error(
                "an earlier row has the same peak of this peptide and charge. If a column tells their "
                "replicates "
                'apart, name it with `columns = { run = "..." }`.',
                found.rows["line"][row].as_py(),
            )
