"""The standards that a size-exclusion column was calibrated with: a mass and a fraction for each."""

import re

import numpy as np
import pyarrow as pa

from ..columns.mass_column import MASS_ROLES, find_mass_column, masses_da
from ..columns.protein_column import SUMMARY
from ..errors import listed, quoted
from ..io.files import InputFile
from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Table, read_table
from ..table.numbers import looks_like_number
from .fractions import FRACTION_WORDS

LAYOUT = Layout(
    {
        "fraction": ("fraction", "fraction number", "peak fraction", "apex fraction", "std_elu_fractions"),
        **MASS_ROLES,
        "mass_kda": (*MASS_ROLES["mass_kda"], "std_weights_kDa"),
    },
    is_value=looks_like_number,
)
_FRACTION_HEADER = re.compile(FRACTION_WORDS, re.IGNORECASE)
_MASS_HEADER = re.compile(r"(?i)^(?!.*(log|\bln)).*(mass|weight|MW|(?<![a-z])k?Da(?![a-z]))")
# Standards reach a few thousand kDa, and the lightest kits centre on over ten thousand Da.
_UNIT_DIVIDE = 5000
_LEAST_HEAVIEST_DA = 20_000
_LEAST_RISE = 0.9


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    """Reads the masses and fractions of the calibration standards. Returns the table `input_standard`."""
    table = read_table(file.read(), LAYOUT, options, report)
    mass = find_mass_column(table) or (
        "mass",
        _column_by_header(table, "mass", _MASS_HEADER, "Give masses in kDa or Da."),
    )
    fraction_column = _column_by_header(
        table, "fraction", _FRACTION_HEADER, "Convert volumes or times to fractions first."
    )
    report.info(f"Standards were read from {listed(table.names[c] for c in (mass[1], fraction_column))}.")
    table.drop(table.matches(0, SUMMARY), "a total or an average, not a standard")
    table.drop(
        table.is_missing(mass[1]) | table.is_missing(fraction_column), "no mass or fraction", "warning"
    )
    masses = masses_da(table, mass, _UNIT_DIVIDE)
    fractions = table.numbers_within(fraction_column, r"(?i)^f[a-z]*[ _.]*")
    table.refuse(np.isnan(masses), mass[1], "is no mass.")
    if masses.max() < _LEAST_HEAVIEST_DA:
        raise table.error(f"{quoted(table.names[mass[1]])} must hold kDa or Da, and no logarithms or MDa.")
    if len(np.unique(masses)) < 2 or len(np.unique(fractions)) < 2:
        raise table.error("a calibration needs at least two standards, of different mass and fraction.")
    if 0 <= np.corrcoef(np.log(masses), fractions)[0, 1] < _LEAST_RISE:
        raise table.error(
            "heavier standards must elute in earlier fractions, or all in later ones if the heavy end is "
            "last, but these are in no order."
        )
    return {"input_standard": pa.table({"line": table.lines, "mass_da": masses, "fraction": fractions})}


def _column_by_header(table: Table, role: str, header: re.Pattern[str], advice: str) -> int:
    """Finds the column of a role, and refuses the table if no one column is headed so.

    It goes by the header alone, since a volume or a row number would fit a calibration line just as well.
    """
    headed = [column for column, text in enumerate(table.headers) if header.search(text)]
    if (named := table.find(role)) is not None or len(headed) == 1:
        return headed[0] if named is None else named
    raise table.error(
        f"no one column of {listed(table.names)} is headed as the {role}. {advice} "
        f'Head it "{role}", or name it with `standards = {{ path = "...", columns = {{ {role} = "..." }} }}`.'
    )
