"""One co-fractionation run: a protein table of MaxQuant, FragPipe or DIA-NN, or a plain one, wide or long."""

import numpy as np
import pyarrow as pa

from ..columns.mass_column import MASS_ROLES, find_mass_column
from ..columns.protein_column import ID_HEADERS, drop_non_proteins, find_id_column
from ..columns.quantities import looks_like_logarithms
from ..errors import InputError, listed
from ..io.files import InputFile
from ..report import Report
from ..table import Layout, Table, read_table
from .elution import Elution, fraction_columns, read_long, read_wide
from .options import SecOptions

LAYOUT = Layout(
    {
        # DIA-NN has Protein.Ids too, but quantifies the group.
        "id": ("Protein.Group", *ID_HEADERS, "PG.ProteinGroups"),
        "fraction": (
            *("fraction", "fraction number", "fraction no", "fraction id", "frac", "slice", "gel slice"),
            *("run", "file name", "raw file", "R.FileName", "sample", "variable", "key", "name"),
        ),
        "intensity": (
            *("intensity", "LFQ intensity", "LFQ", "PG.MaxLFQ", "MaxLFQ", "iBAQ", "abundance", "PG.Quantity"),
            *("quantity", "area", "value"),
        ),
        **MASS_ROLES,
    }
)


def load(file: InputFile, options: SecOptions, report: Report) -> dict[str, pa.Table]:
    """Reads one run. Returns the tables `input_fraction` and `input_elution` (a profile for each protein)."""
    table = read_table(file.read(), LAYOUT, options, report)
    id_column = find_id_column(table, other_than=fraction_columns(table))
    drop_non_proteins(table, id_column)
    mass = find_mass_column(table)
    read = read_long if _is_long(table, id_column) else read_wide
    try:
        elution = read(table, id_column, mass, options)
    except InputError as error:
        raise error if error.line else table.error(error.cause) from None
    _check_intensities(elution, table)
    n_proteins, n_fractions = elution.intensities.shape
    profiles = {
        "line": table.lines[elution.rows],
        "identifier": table.text(id_column).take(elution.rows),
        "mass_da": pa.array(elution.masses_da, mask=np.isnan(elution.masses_da)),
        "intensities": pa.LargeListArray.from_arrays(
            np.arange(n_proteins + 1) * n_fractions, elution.intensities.ravel()
        ),
        "n_rows": elution.n_rows,
    }
    fractions = {"fraction": list(elution.headers), "header": list(elution.headers.values())}
    return {"input_fraction": pa.table(fractions), "input_elution": pa.table(profiles)}


def _is_long(table: Table, id_column: int) -> bool:
    """Tells whether the table has a row for each protein and fraction."""
    if {"fraction", "intensity"} & table.options.columns.keys():
        return True
    identifiers = table.text(id_column)
    return bool(fraction_columns(table)) and 2 * len(identifiers.unique()) <= len(identifiers)


def _check_intensities(elution: Elution, table: Table) -> None:
    """Refuses a run with no intensity above zero, and warns if the intensities look like logarithms."""
    present = elution.intensities[elution.intensities > 0]
    if not len(present):
        raise table.error(
            f"no protein has an intensity above zero in {listed(elution.headers.values(), limit=2)}. If the "
            'file has other intensities, choose them as in `intensity = "raw"`.'
        )
    low, high = present.min(), present.max()
    if len(present) > 100 and looks_like_logarithms(present):
        table.report.warn(
            f"All intensities lie between {low:.3g} and {high:.3g}, as logarithms would. They were read as "
            "they are; the quality filter, r and the abundances need intensities that are not transformed."
        )
