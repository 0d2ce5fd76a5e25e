"""The standards that a size-exclusion column was calibrated with: a mass and a fraction for each."""

import re

import numpy as np
import pyarrow as pa

from .files import InputFile
from .mass_column import MASS_ROLES, find_mass_column, masses_da
from .options import ReadOptions
from .report import Report
from .table import Layout, Table, read_table
from .table.numbers import looks_like_number

LAYOUT = Layout(
    {
        "fraction": ("fraction", "fraction number", "peak fraction", "apex fraction", "std_elu_fractions"),
        **MASS_ROLES,
        "mass_kda": (*MASS_ROLES["mass_kda"], "std_weights_kDa"),
    },
    is_value=looks_like_number,
)
_MASS_WORD = re.compile(r"(?i)mass|weight|MW|(?<![a-z])k?Da(?![a-z])")
_VOLUME_WORD = re.compile(r"(?i)volume|time|(?<![a-z])(ml|min|Ve|RT|Kav)(?![a-z])")
# Standards reach a few thousand kDa, and the lightest kits centre on over ten thousand Da.
_UNIT_DIVIDE = 5000


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    table = read_table(file.read(), LAYOUT, options, report)
    mass = find_mass_column(table) or ("mass", table.require("mass", "masses", _headed(table, _MASS_WORD)))
    unfit = (mass[1], *_headed(table, _VOLUME_WORD))
    others = [column for column in table.number_columns() if column not in unfit]
    fraction_column = table.require("fraction", "fractions", others)
    table.drop(
        table.is_missing(mass[1]) | table.is_missing(fraction_column), "no mass or fraction", "warning"
    )
    masses, fractions = masses_da(table, mass, _UNIT_DIVIDE), table.numbers([fraction_column])[0]
    table.refuse(np.isnan(masses), mass[1], "is no mass.")
    if len(np.unique(masses)) < 2 or len(np.unique(fractions)) < 2:
        raise table.error("a calibration needs at least two standards, of different mass and fraction.")
    if np.corrcoef(np.log(masses), fractions)[0, 1] >= 0:
        raise table.error("heavier standards must elute in earlier fractions, but these elute in later ones.")
    return {"input_standard": pa.table({"line": table.lines, "mass_da": masses, "fraction": fractions})}


def _headed(table: Table, word: re.Pattern[str]) -> list[int]:
    return [column for column in table.number_columns() if word.search(table.headers[column])]
