"""A table's column of protein masses, in either unit."""

import numpy as np

from ..errors import InputError
from ..table import Table
from ..table.numbers import Floats

MASS_ROLES = {
    "mass_da": ("mass_da", "MW [Da]", "molecular weight (Da)", "molecular mass (Da)", "mass (Da)"),
    "mass_kda": (
        *("mass_kda", "MW [kDa]", "Mol. weight [kDa]", "molecular weight (kDa)", "molecular mass (kDa)"),
        "kDa",
    ),
    "mass": (
        *("mass", "molecular weight", "molecular mass", "MW", "mol weight", "protein MW", "protein mass"),
        *("monomer mass", "monomer MW", "Mmono", "PG.MolecularWeight"),
    ),
}
# Typical proteins weigh tens of thousands of daltons, so a column's median tells its unit.
_UNIT_DIVIDE = 1000
_UNITS = {"mass_kda": r"(?i)\d ?kDa", "mass_da": r"(?i)\d ?Da"}
_UNIT_OR_OTHER_MEMBERS = r"(?i) ?k?Da\b|;.*"


def find_mass_column(table: Table) -> tuple[str, int] | None:
    """Finds the column of masses. Returns its role (a key of `MASS_ROLES`) and its index, or None."""
    roles = sorted(MASS_ROLES, key=lambda role: role not in table.options.columns)
    return next(((role, column) for role in roles if (column := table.find(role)) is not None), None)


def masses_da(table: Table, found: tuple[str, int] | None, unit_divide: float = _UNIT_DIVIDE) -> Floats:
    """Returns each row's mass in daltons, from the column that `find_mass_column` found.

    A missing mass is NaN, and so is 0, which tables also write for it. Of a group's masses, the first is
    read. The column is in kDa if its median is below `unit_divide`, and a stated unit must agree with that.
    """
    if found is None:
        return np.full(len(table), np.nan)
    role, column = found
    units = [name for name, unit in _UNITS.items() if table.matches(column, unit).any()]
    if len(units) > 1:
        table.refuse(
            table.matches(column, _UNITS["mass_da"]), column, "is in Da, and other masses are in kDa."
        )
    role = units[0] if units else role
    masses = table.numbers_within(column, _UNIT_OR_OTHER_MEMBERS, whole=role == "mass_da")
    masses[masses == 0] = np.nan
    if np.isnan(masses).all():
        return masses
    median = np.nanmedian(masses)
    apparent = "mass_kda" if median < unit_divide else "mass_da"
    unit = "kDa" if apparent == "mass_kda" else "Da"
    if role == "mass":
        table.report.info(f'"{table.names[column]}" was read as {unit}: its median is {median:,.0f}.')
    elif role != apparent:
        raise InputError(
            f"the median is {median:,.0f}, so these masses are in {unit}. Name the column as `{apparent}`.",
            table.header_line,
            table.names[column],
        )
    return masses * 1000 if apparent == "mass_kda" else masses
