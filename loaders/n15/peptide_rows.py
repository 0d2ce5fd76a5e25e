"""The one form that the rows of every 15N file are brought into, and the cells that several formats share."""

import re
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns.peptide_sequences import (
    bare_sequences,
    listed_modifications,
    with_modifications,
    without_charges,
)
from ..columns.protein_column import ID_HEADERS
from ..columns.sequence_mass import PROTON_DA
from ..errors import listed, quoted
from ..identifiers import looks_like_identifier
from ..spectral.psms import matches
from ..spectral.psms.engines import PLAIN
from ..table import Layout, Table
from ..table.numbers import Floats

PEAKS = ("light", "light_plus_1", "light_plus_2", "heavy_minus_1", "heavy", "heavy_plus_1", "heavy_plus_2")
SCHEMA = pa.schema(
    [
        *matches.SCHEMA,
        *matches.PRECURSOR_SCHEMA,
        ("is_heavy", pa.bool_()),
        *((name, pa.float64()) for name in PEAKS),
        ("n_summed", pa.int8()),  # the isotope peaks that `light` and `heavy` are the sums of
        ("is_part", pa.bool_()),  # whether other rows have the peptide's other peaks
        ("ratio", pa.float64()),  # infinite or 0 where one form is absent
        ("censored", pa.large_string()),
        ("is_corrected", pa.bool_()),
        ("cs_light", pa.float64()),
        ("cs_heavy", pa.float64()),
    ]
)


def _headers_of_form(*names: str) -> list[str]:
    """Returns the headers that an intensity or area may have, given the names of its isotopic form."""
    return [
        form.format(name)
        for form in ("{}", "{} intensity", "intensity {}", "{} area", "area {}")
        for name in names
    ]


LAYOUT = Layout(
    {
        "id": (*ID_HEADERS, "Protein Name", "Protein Names"),
        "sequence": (
            *(
                "Peptide Modified Sequence Monoisotopic Masses",
                "Peptide Modified Sequence",
                "modified sequence",
            ),
            *("modified peptide", "full sequence", *PLAIN.columns["peptide"], "StringSequence"),
        ),
        "modifications": ("modifications", "modification", "mods", "variable modifications"),
        "charge": ("charge", "precursor charge", "z", "charge state"),
        "run": (
            "Replicate Name",
            "replicate",
            *PLAIN.columns["run"],
            "mixture",
            "slice",
            "gel slice",
            "fraction",
        ),
        # ProteomIQon's ScanNr is a count of its own, and not the raw file's.
        "scan": [header for header in PLAIN.columns["scan"] if header != "ScanNr"],
        "rt_min": ("rt_min", "RT (minutes)", "retention time (min)", "retention time (minutes)"),
        "rt_s": (
            "rt_s",
            "rt_sec",
            "RT (seconds)",
            "retention time (s)",
            "retention time (sec)",
            "retention time (seconds)",
        ),
        "rt": ("rt", "retention time", "retention", "scan time"),
        "mz": ("m/z", "precursor m/z", "observed m/z"),
        "label": ("Isotope Label Type", "Isotope Label", "GlobalMod", "is heavy", "form", "label"),
        "q_value": PLAIN.columns["q_value"],
        "score": PLAIN.columns["score"],
        "decoy": PLAIN.columns["decoy"],
        "light": _headers_of_form("light", "14N", "N14", "L"),
        "heavy": _headers_of_form("heavy", "15N", "N15", "H"),
        "heavy_minus_1": ("heavy_minus_1", "heavy M-1", "heavy_mm1"),
        "intensity": ("intensity", "area"),
        "ratio": (
            *("L/H", "ratio L/H", "L/H ratio", "light/heavy", "14N/15N"),
            *("H/L", "ratio H/L", "H/L ratio", "heavy/light", "15N/14N"),
        ),
    },
    is_value=lambda cell: looks_like_identifier(cell) or re.fullmatch(r"-?[\d.,]*\d", cell) is not None,
)
_RT_UNITS_S = {"rt_s": 1, "rt_min": 60, "rt": None}


def with_all_columns(rows: pa.Table) -> pa.Table:
    """Returns the rows with exactly the columns of `SCHEMA`. Absent columns and NaN become null."""

    def column(field: pa.Field) -> pa.ChunkedArray:
        if field.name not in rows.column_names:
            return pa.nulls(len(rows), field.type)
        values = rows[field.name].cast(field.type)
        return pc.if_else(pc.is_nan(values), None, values) if field.type == pa.float64() else values

    return pa.table(list(map(column, SCHEMA)), SCHEMA)


def is_quantified(rows: pa.Table) -> bool:
    """Tells whether any row has a light or heavy intensity, or a ratio."""
    return any(rows[name].null_count < len(rows) for name in ("light", "heavy", "ratio"))


def optional_numbers(table: Table, column: int | None, signed: bool = False) -> Floats:
    """Reads a column as numbers, or returns all NaN if the table lacks the column."""
    return np.full(len(table), np.nan) if column is None else table.numbers([column], signed=signed)[0]


def precursor_cells(table: Table, columns: Mapping[str, int], charges: pa.Array) -> dict[str, object]:
    """Returns each row's modified sequence, retention time with its unit, and precursor m/z.

    They are read from the columns with the roles `modified`, `modifications`, a time, and `mz` or `mass`.
    """
    modified = without_charges(table.text(columns["modified"])).to_pylist()
    if "modifications" in columns:
        cells = zip(
            modified,
            bare_sequences(table.text(columns["modified"])).to_pylist(),
            table.text(columns["modifications"]).to_pylist(),
            strict=True,
        )
        modified = [
            with_modifications(bare, listed_modifications(cell))
            if cell and not re.search(r"[(\[+]", _unflanked(written))
            else written
            for written, bare, cell in cells
        ]
    time_role = next((role for role in _RT_UNITS_S if role in columns), "rt")
    mz = optional_numbers(table, columns.get("mz"))
    if "mass" in columns and "mz" not in columns:
        z = charges.to_numpy(zero_copy_only=False)  # engines write 0 for a charge that they cannot tell
        mz = optional_numbers(table, columns["mass"]) / np.where(z > 0, z, np.nan) + PROTON_DA
    return {
        "modified": pa.array(modified, pa.large_string()),
        "rt": optional_numbers(table, columns.get(time_role)),
        "rt_unit_s": pa.array([_RT_UNITS_S[time_role]] * len(table), pa.float64()),
        "mz": mz,
    }


def _unflanked(sequence: str) -> str:
    """Removes flanking residues in square brackets, as in `[K].PEP.[R]`."""
    return re.sub(r"^\[[A-Z-]+\]\.|\.\[[A-Z-]+\]$", "", sequence)


def with_chosen_columns(columns: Mapping[str, int], chosen: Mapping[str, int]) -> dict[str, int]:
    """Returns the recognised columns by role, overridden by those that the manifest names.

    A time that the manifest names replaces one that was recognised, whatever its unit.
    """
    replaced = _RT_UNITS_S.keys() if chosen.keys() & _RT_UNITS_S.keys() else ()
    return {role: column for role, column in columns.items() if role not in replaced} | dict(chosen)


def charges_in(table: Table, column: int | None) -> pa.Array:
    """Reads a column of charges such as 2 or 2+, or returns all null if the table lacks the column."""
    if column is None:
        return pa.nulls(len(table), pa.int16())
    values = table.numbers_within(column, r"\+")
    table.refuse((values < 1) | (values > 99) | (values % 1 > 0), column, "is no charge.")
    return pa.array(values, from_pandas=True).cast(pa.int16())


def select_mixture(
    table: Table, names: Sequence[str], patterns: Sequence[str], what: str, may_pool: bool
) -> list[str]:
    """Returns the names that belong to this mixture, going by the patterns of the manifest's `select`.

    Without patterns, several names are an error unless `may_pool`.
    """
    names = list(dict.fromkeys(names))
    if not patterns and len(names) > 1 and not may_pool:
        raise table.error(
            f"a source is one mixture, but the file has the {what} {listed(names)}. Give each a source with "
            '`select = "..."`, which may be a pattern. If they are parts of one mixture, set `select = "*"`.'
        )
    chosen = [
        name
        for name in names
        if not patterns or any(name == each or fnmatchcase(name, each) for each in patterns)
    ]
    for pattern in patterns:
        if not any(name == pattern or fnmatchcase(name, pattern) for name in chosen):
            raise table.error(f"`select` names {quoted(pattern)}, but the {what} are {listed(names)}.")
    return chosen
