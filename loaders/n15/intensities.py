"""The light and heavy intensities of a table: in two columns, or as Skyline lays them out."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns import skyline
from ..columns.isotope_labels import heavy_flags
from ..errors import counted, quoted
from ..table import Table
from ..table.rows import as_mask
from .peptide_rows import PEAKS, select_mixture

_SKYLINE_PEAKS = 3  # M to M+2, which it extracts unless told otherwise
_RATIO_HEADER = r"(?i)(?<![a-z\d])(ratio)?({} ?[/:._-] ?{}|{}[\W_]*(to|over)?[\W_]*{})(ratio)?(?![a-z])"
_LIGHT, _HEAVY = "(light|14N|N14)", "(heavy|15N|N15)"
_LOGARITHM = re.compile(r"(?i)(?<![a-z])(log(?![a-z])|logratio|logfc|ln\b)")
_ISOTOPES = {"precursor [m-1]": -1, "precursor": 0, "precursor [m+1]": 1, "precursor [m+2]": 2}
_PEAK_OF = {
    (False, 0): 0,
    (False, 1): 1,
    (False, 2): 2,
    (True, -1): 3,
    (True, 0): 4,
    (True, 1): 5,
    (True, 2): 6,
}


class Intensities:
    """The columns of a table that hold one mixture's intensities or ratios. It is false if there are none."""

    def __init__(self, table: Table, columns: Mapping[str, int], select: Sequence[str]) -> None:
        self._table, self._label_column = table, columns.get("label")
        self._ion_column = next(iter(table.named(["Fragment Ion"])), None)
        self._n_summed = 1
        # By replicate, and then by role. `intensity` is of the form that the row's label says.
        self._replicates: dict[str, dict[str, int]] = {"": self._named_columns(columns)}
        if not self._replicates[""]:
            self._replicates = self._pivoted_columns()
        self.names_replicates = any(self._replicates)
        if self.names_replicates:
            chosen = select_mixture(table, list(self._replicates), select, "replicates", may_pool=False)
            self._replicates = {name: self._replicates[name] for name in chosen}
        for roles in self._replicates.values():
            if ("light" in roles) != ("heavy" in roles) or (
                "intensity" in roles and self._label_column is None
            ):
                raise table.error(
                    'the light and the heavy form cannot both be told. Set `columns = { light = "...", '
                    "heavy = "
                    '"..." }`, or `label` and `intensity`; or to quantify identifications, set `spectra`.'
                )
        self.columns = [column for roles in self._replicates.values() for column in roles.values()]

    def __bool__(self) -> bool:
        return bool(self.columns)

    def drop_empty_rows(self) -> None:
        """Drops the rows that measure neither form, and refuses a table whose labels are all of one form."""
        table = self._table
        if self._ion_column is not None:
            table.drop(np.isnan(self._isotopes()), "fragments, or precursor peaks beyond M-1 to M+2")
        values = table.numbers(self.columns)
        # An isotope peak of 0 is a measurement, and lowers the cosine. A ratio of 0 is one of a single form.
        has_ratios = "ratio" in next(iter(self._replicates.values()))
        counts_zeros = has_ratios or self._ion_column is not None
        is_empty = np.isnan(values).all(axis=0) if counts_zeros else np.nansum(values, axis=0) == 0
        if has_ratios and (is_zero := values[0] == 0).any():
            form = "light" if _is_heavy_over_light(table.headers[self.columns[0]]) else "heavy"
            table.report.warn(
                f"{counted(int(is_zero.sum()), 'ratio')} of 0, read as {form} only. If 0 means that "
                "nothing was measured, empty those cells.",
                int(table.lines[is_zero][0]),
            )
        table.drop(np.asarray(is_empty), "neither form was measured")
        if "intensity" in next(iter(self._replicates.values())) and self._label_column is not None:
            table.refuse(
                table.is_missing(self._label_column), self._label_column, "is neither light nor heavy."
            )
            has_signal = np.nansum(table.numbers(self.columns), axis=0) > 0
            if len(heavy_flags(table, self._label_column).filter(has_signal).unique()) < 2:
                raise table.error("all of its intensities are of one form, so there are no ratios.")

    def by_replicate(self) -> list[dict[str, object]]:
        """Returns, for each replicate, the columns of quantities to add to the table's rows."""
        return [
            self._cells(roles) | ({"run": pa.repeat(name, len(self._table))} if name else {})
            for name, roles in self._replicates.items()
        ]

    def _named_columns(self, columns: Mapping[str, int]) -> dict[str, int]:
        """Picks light and heavy, a ratio, or a labelled intensity. What the manifest names comes first."""
        chosen = self._table.options.columns
        role_sets = (("light", "heavy", "heavy_minus_1"), ("ratio",), ("intensity",))
        for roles in sorted(role_sets, key=lambda roles: not chosen.keys() & set(roles)):
            if columns.keys() & set(roles[:2]) and (
                roles != ("intensity",) or self._label_column is not None
            ):
                found = {role: columns[role] for role in roles if role in columns}
                for role, column in found.items():
                    self._check_header(role, column)
                if any(
                    re.search("(?i)total ?area", self._table.headers[column]) for column in found.values()
                ):
                    self._note_totals()
                return found
        return {}

    def _check_header(self, role: str, column: int) -> None:
        """Refuses a header of logarithms, of several mixtures, or of a ratio with no clear direction."""
        table = self._table
        name = quoted(table.names[column])
        # Skyline's headers hold the names of replicates, which may be in their log phase.
        if _LOGARITHM.search(table.headers[column]) and not re.search("(?i)area$", table.headers[column]):
            raise table.error(f"{name} seems to hold logarithms. Give the values themselves.")
        if role not in table.options.columns and any(
            not table.text(duplicate).equals(table.text(column))
            for duplicate in table.named([table.headers[column]])
        ):
            raise table.error(
                f"a source is one mixture, but several columns are headed {name}. Give each mixture a "
                f"source, and name its columns by number, as in `columns = {{ {role} = {column + 1} }}`."
            )
        # HL is also high light.
        if role == "ratio" and re.fullmatch(r"(?i)(ratio)?[\W_]*H ?L[\W_]*(ratio)?", table.headers[column]):
            raise table.error(f'{name} does not say which way round its ratios are. Head it "H/L" or "L/H".')
        if role == "ratio" and _is_heavy_over_light(table.headers[column]):
            table.report.info(f"{name} is heavy over light, so it was inverted.", table.header_line)

    def _pivoted_columns(self) -> dict[str, dict[str, int]]:
        """Finds Skyline's columns of areas, by replicate and then by label."""
        # With a row for each isotope, a total is repeated in each.
        totals = (skyline.TOTAL_AREA, skyline.TOTAL_AREA_MS1) if self._ion_column is None else ()
        measure, found = skyline.area_columns(self._table, (*totals, skyline.AREA))
        if measure in totals:
            self._note_totals()
        return found

    def _note_totals(self) -> None:
        """Takes the areas for sums of three isotope peaks, and says so in the report."""
        self._n_summed = _SKYLINE_PEAKS
        self._table.report.info(
            "Total areas were taken for the sums of M, M+1 and M+2. A report with Fragment Ion and Area has "
            "each peak, and with M-1 also gives the labelling efficiency."
        )

    def _isotopes(self) -> np.typing.NDArray[np.float64]:
        """Returns each row's isotope peak, from -1 for M-1 to 2 for M+2, and NaN for any other ion."""
        if self._ion_column is None:
            return np.zeros(len(self._table))
        names = pc.utf8_lower(self._table.text(self._ion_column)).to_pylist()
        return np.array([_ISOTOPES.get(name, np.nan) for name in names])

    def _cells(self, roles: Mapping[str, int]) -> dict[str, object]:
        """Reads one replicate's columns as light-over-heavy ratios, or as the intensities of peaks."""
        table = self._table
        values = dict(zip(roles, table.numbers(list(roles.values())), strict=True))
        if "ratio" in values:
            if _is_heavy_over_light(table.headers[roles["ratio"]]):
                with np.errstate(divide="ignore"):
                    values["ratio"] = 1 / values["ratio"]
            return {"ratio": values["ratio"], "is_corrected": np.ones(len(table), np.bool_)}
        cells: dict[str, object] = {"n_summed": np.full(len(table), self._n_summed)}
        if "intensity" not in values and self._ion_column is None:
            return cells | dict(values)
        if "intensity" in values and self._label_column is not None:
            is_heavy = as_mask(heavy_flags(table, self._label_column))
            values = {
                "light": np.where(is_heavy, np.nan, values["intensity"]),
                "heavy": np.where(is_heavy, values["intensity"], np.nan),
            }
        for (is_of_heavy, isotope), peak in _PEAK_OF.items():
            cells[PEAKS[peak]] = np.where(
                self._isotopes() == isotope, values["heavy" if is_of_heavy else "light"], np.nan
            )
        return cells | {"is_part": np.ones(len(table), np.bool_)}


def _is_heavy_over_light(header: str) -> bool:
    return bool(
        re.search(_RATIO_HEADER.format("H", "L", _HEAVY, _LIGHT), header)
        and not re.search(_RATIO_HEADER.format("L", "H", _LIGHT, _HEAVY), header)
    )
