"""Protein Prospector's Search Compare reports, of peptides or of proteins."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns.peptide_sequences import bare_sequences, listed_modifications, with_modifications
from ..columns.protein_column import drop_non_proteins
from ..errors import InputError, listed
from ..io.files import InputFile
from ..report import Report
from ..spectral.psms.matches import Mark, Traits, match_tables
from ..spectral.psms.spectrum_names import run_of_file
from ..table import Layout, Table, read_rows, table_from_rows
from ..table.names import name_key
from ..table.numbers import Floats
from ..table.rows import Mask, as_mask
from .options import N15Options
from .peptide_rows import charges_in, optional_numbers, select_mixture

_LAYOUT = Layout({"id": ["Acc #"]}, ragged=True)
_MOST_TITLE_ROWS = 200
_MEASURES = {"intensity": ("L/H Intensity", "Int", "Med L/H I"), "area": ("L/H Area", "Area", "Med L/H A")}
_NOT_A_NUMBER = r"(?i)^([<>]\s*|high$|low$|-{3}$)"
_ROUNDING = 0.005  # of a ratio with three significant figures


@dataclass(frozen=True)
class _Search:
    """One search's block of columns. Searches that are not merged stand side by side."""

    table: Table
    name: str
    columns: Sequence[int]

    def find(self, *headers: str, after: int = -1) -> int | None:
        """Returns this search's first column with one of these headers, to the right of `after`."""
        return next(
            (each for each in self.table.named(headers) if each in self.columns and each > after), None
        )

    def measure(self, wanted: str) -> tuple[str, str, str]:
        """Returns the headers of the ratio, the peaks and the median ratio, for intensity or for area.

        They are those of the other quantity where the report has only that.
        """
        ordered = sorted(_MEASURES, key=lambda name: name != wanted)
        present = (
            name for name in ordered if self.find(*_MEASURES[name], f"{_MEASURES[name][1]} Pk 1") is not None
        )
        return _MEASURES[next(present, wanted)]


def load(file: InputFile, options: N15Options, report: Report) -> dict[str, pa.Table]:
    """Reads a Search Compare report.

    Returns the tables `matches` and `about` for peptides, or `input_n15_protein` for proteins.
    """
    if options.columns:
        raise InputError("the columns of a Search Compare report are known. Remove `columns`.")
    table = _read(file, options, report)
    searches, accession = _searches(table), table.require("id", "accessions")
    is_of_peptides = bool(table.named(["DB Peptide", "Peptide"]))
    if len(searches) > 1:
        slices = [set(table.text(search.find("Fraction")).drop_null().to_pylist()) for search in searches]
        # A light and a heavy search are of the same raw files.
        chosen = select_mixture(
            table,
            [each.name for each in searches],
            options.select,
            "searches",
            bool(set.intersection(*slices)),
        )
        searches = [search for search in searches if search.name in chosen]
    elif options.select:
        names = table.text(searches[0].find("Fraction")).fill_null(searches[0].name)
        chosen = select_mixture(table, names.unique().to_pylist(), options.select, "fractions", may_pool=True)
        table.drop(~as_mask(pc.is_in(names, pa.array(chosen, names.type))), "not selected")
    report.info(
        f"Read as a Search Compare report of {'peptides' if is_of_peptides else 'proteins'}.",
        table.header_line,
    )
    if not is_of_peptides:
        table.drop(table.matches(accession, "(?i)^decoy$"), "decoys")
        drop_non_proteins(table, accession)
    parts = [
        _peptides(each, accession, file, options) if is_of_peptides else _proteins(each, accession, options)
        for each in searches
    ]
    rows = pa.concat_tables(parts, promote_options="default")
    table.drop(
        ~np.isin(table.lines, rows["line"]), "no peptide in this search" if is_of_peptides else "no ratio"
    )
    if is_of_peptides:
        return match_tables(rows, None, Traits(is_filtered=True, has_chimeras=True))
    return {"input_n15_protein": rows}


def _read(file: InputFile, options: N15Options, report: Report) -> Table:
    """Reads the report as a table, whose header is the row with "Acc #"."""
    rows = read_rows(file.read(), _LAYOUT, options, report)
    if options.header is True:
        # The row of search names above it would otherwise be joined to the header.
        found = (
            index for index, row in enumerate(rows.head(_MOST_TITLE_ROWS)) if "acc" in map(name_key, row)
        )
        if (index := next(found, None)) is None:
            raise InputError(
                'this Search Compare report has no column "Acc #". Export it with accession numbers.'
            )
        options = options.model_copy(update={"header": int(rows.lines[index])})
    return table_from_rows(rows, _LAYOUT, options, report)


def _searches(table: Table) -> list[_Search]:
    """Divides the columns among the searches that are named in the row above the header."""
    above = table.preamble[-1] if table.preamble else []
    starts = (
        []
        if name_key("".join(above[:1])) == "searchname"
        else [column for column, cell in enumerate(above) if cell]
    )
    if len(starts) < 2:
        if any(
            len(table.named([header])) > 1 for header in ("DB Peptide", "Peptide", "Med L/H I", "Med L/H A")
        ):
            raise table.error(
                "the report has several searches, but not the row above the header that names them."
            )
        return [_Search(table, above[starts[0]] if starts else "", range(len(table.names)))]
    ends = [*starts[1:], len(table.names)]
    return [_Search(table, above[start], range(start, end)) for start, end in zip(starts, ends, strict=True)]


def _ratios(table: Table, column: int | None) -> Floats:
    """Reads a column of numbers without any < or >, with "high" as infinity and "low" as 0."""
    if column is None:
        return np.full(len(table), np.nan)
    ratios = np.array(table.numbers_within(column, _NOT_A_NUMBER))
    ratios[table.matches(column, "(?i)^high$")], ratios[table.matches(column, "(?i)^low$")] = np.inf, 0
    return ratios


def _proteins(search: _Search, accession: int, options: N15Options) -> pa.Table:
    """Returns one search's median ratio of each protein, with its quartiles and number of peptides."""
    table = search.table
    if (median := search.find(search.measure(options.quantity)[2])) is None:
        raise table.error(f"the report has neither peptides nor a median L/H among {listed(table.names)}.")

    def beside(header: str) -> int | None:
        """Finds the column with this header that belongs to the chosen median.

        Q1, Q3 and Num stand once for areas and once for intensities.
        """
        column, following = (
            search.find(header, after=median),
            search.find("Med L/H A", "Med L/H I", after=median),
        )
        return None if column is None or column > (following or column) else column

    ratios = _ratios(table, median)
    cells = {
        "ratio": ratios,
        "q1": _ratios(table, beside("Q1")),
        "q3": _ratios(table, beside("Q3")),
        "n_peptides": optional_numbers(table, beside("Num")),
    }
    rows = {"line": table.lines, "identifier": table.text(accession)}
    return pa.table(rows | {name: pa.array(each, from_pandas=True) for name, each in cells.items()}).filter(
        ~np.isnan(ratios)
    )


def _peptides(search: _Search, accession: int, file: InputFile, options: N15Options) -> pa.Table:
    """Returns one search's matches, with their quantities unless those are to come from spectra."""
    table, find = search.table, search.find
    peptides = table.text(find("DB Peptide", "Peptide"))
    is_decoy: Mask = table.matches(accession, "(?i)^decoy$")
    cells = {
        "line": table.lines,
        "run": table.text(find("Fraction")).fill_null(run_of_file(file.stem)),
        "charge": charges_in(table, find("z")),
        "peptide": bare_sequences(peptides.fill_null("")),
        "proteins": table.text(accession).fill_null(""),
        "mark": np.where(is_decoy, Mark.DECOY, Mark.NONE),
        "modified": _modified(search, peptides),
        "rt": optional_numbers(table, find("RT")),
        "rt_unit_s": np.full(len(table), 60),
        "mz": optional_numbers(table, find("m/z")),
    }
    return pa.table(cells | ({} if options.spectra else _quantities(search, options))).filter(
        peptides.is_valid()
    )


def _modified(search: _Search, peptides: pa.Array) -> pa.Array:
    """Returns each peptide's sequence with its modifications."""
    table = search.table
    if (column := search.find("Peptide")) is not None:
        return pc.coalesce(table.text(column), peptides)
    columns = [
        each
        for header in ("Mods", "Constant Mods", "Variable Mods")
        if (each := search.find(header)) is not None
    ]
    lists = [table.text(each).fill_null("").to_pylist() for each in columns]
    lists = lists or [table.text(search.find("Protein Mods")).fill_null("").to_pylist()]
    return pa.array(
        # The sites of Protein Mods are numbered within the protein.
        peptide
        and with_modifications(peptide, listed_modifications(";".join(cells), has_sites=bool(columns)))
        for peptide, *cells in zip(peptides.to_pylist(), *lists, strict=True)
    )


def _quantities(search: _Search, options: N15Options) -> dict[str, object]:
    """Returns each peptide's peaks, cosines and ratio, and whether the ratios are already corrected."""
    table, find = search.table, search.find
    ratio_header, peak, _ = search.measure(options.quantity)
    ratio, first_peak = find(ratio_header), find(f"{peak} Pk 1")
    light, heavy = (_ratios(table, column) for column in (first_peak, find(f"{peak} Pk 2")))
    # The cosines stand once for intensities, and again after those for areas.
    of_intensity = find("L/H Intensity") if peak == "Area" else None
    start = first_peak or of_intensity or -1
    cosines = (find(f"CS Pk {form}", after=start) or find(f"CS Pk {form}") for form in (1, 2))
    cells: dict[str, object] = {"light": light, "heavy": heavy}
    cells |= {
        name: _ratios(table, column) for name, column in zip(("cs_light", "cs_heavy"), cosines, strict=True)
    }
    if ratio is None:
        return cells
    ratios, censored = (
        _ratios(table, ratio),
        pc.struct_field(pc.extract_regex(table.text(ratio), "^(?P<sign>[<>])"), "sign"),
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        changes = np.abs(np.log(ratios * heavy / light))[as_mask(censored.is_null())]
    changes = changes[np.isfinite(changes)]
    is_corrected = not len(changes) or bool(np.median(changes) > _ROUNDING)
    if not is_corrected:
        table.report.info("The ratios are those of the peaks, so Protein Prospector has not corrected them.")
    return cells | {"ratio": ratios, "censored": censored, "is_corrected": np.full(len(table), is_corrected)}
