"""A plain table or a Skyline report: identifications, or the intensities of peptides or proteins."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns.isotope_labels import heavy_flags, holds_isotope_labels
from ..columns.peptide_sequences import bare_sequences
from ..columns.protein_column import SUMMARY, drop_non_proteins
from ..columns.protein_lists import parted_by_semicolons
from ..columns.search_headers import is_raw_file
from ..errors import listed
from ..identifiers import looks_like_identifier
from ..io.files import InputFile
from ..report import Report
from ..spectral.psms.match_cells import flags, q_values
from ..spectral.psms.matches import Mark, Traits, match_tables
from ..spectral.psms.scores import named_score
from ..spectral.psms.spectrum_names import run_of_file, whole_numbers
from ..spectral.psms.unknown_columns import free_columns, guess_columns, warn_of_guess
from ..table import Table, read_table
from ..table.rows import as_mask
from .intensities import Intensities
from .options import N15Options
from .peptide_rows import (
    LAYOUT,
    charges_in,
    optional_numbers,
    precursor_cells,
    select_mixture,
    with_chosen_columns,
)

_SLICE_HEADERS = ("slice", "gel slice", "fraction")
_MIXTURE_HEADERS = ("Replicate Name", "replicate", "experiment", "sample", "mixture")
_FILE_HEADERS = ("raw file", "file name", "spectrum file", "file")
_QUANTITIES = ("light", "heavy", "heavy_minus_1", "intensity", "ratio")


def load(file: InputFile, options: N15Options, report: Report) -> dict[str, pa.Table]:
    """Reads a plain table or a Skyline report.

    Returns the tables `matches` and `about`, or `input_n15_protein` if there are no peptide sequences.
    """
    table = read_table(file.read(), LAYOUT, options, report)
    columns = _find_columns(table, options)
    intensities = None if options.spectra else Intensities(table, columns, options.select)
    read = sorted({*columns.values(), *(intensities.columns if intensities else ())})
    report.info(f"Read from {listed(table.names[column] for column in read)}.", table.header_line)
    if intensities:
        _keep_one_mixture(table, columns, options, is_pivoted=intensities.names_replicates)
        intensities.drop_empty_rows()
    if "sequence" not in columns:
        if intensities is None or "id" not in columns:
            empty = table.require("sequence", "peptide sequences")
            raise table.error(f"there are no peptide sequences in {listed([table.names[empty]])}.")
        return {"input_n15_protein": _proteins(table, columns["id"], intensities)}

    table.drop(
        table.matches(0, SUMMARY) & ~table.matches(columns["sequence"], "[A-Z]{6}"), "a total, not a peptide"
    )
    table.drop(table.is_missing(columns["sequence"]), "no peptide", "warning")
    cells = _identifications(table, columns, run_of_file(file.stem))
    score = named_score(table.names[columns["score"]], options) if "score" in columns else None
    parts = intensities.by_replicate() if intensities else [{}]
    rows = pa.concat_tables(pa.table(cells | part) for part in parts)
    return match_tables(rows, score, Traits(is_filtered=True, has_chimeras=True))


def _find_columns(table: Table, options: N15Options) -> dict[str, int]:
    """Finds the column of each role that the table has and that will be used."""

    ignored = set(map(table.locate, options.ignore_columns))

    def filled(role: str) -> int | None:
        """Returns the first column of a role that is not empty.

        Skyline writes the columns that were asked for, also where it has nothing to put in them.
        """
        usable = (column for column in table.find_all(role) if column not in ignored)
        return next((column for column in usable if not table.is_missing(column).all()), None)

    found = {role: column for role in LAYOUT.roles if (column := filled(role)) is not None}
    if "label" in found and not holds_isotope_labels(table, found["label"]):
        label = found.pop("label")
        found |= {"decoy": label} if table.matches(label, "(?i)^(-1|decoy)$").any() else {}
    if options.spectra and (files := table.named(_FILE_HEADERS)):
        found["run"] = files[0]  # spectra are matched by the raw file's name, and not by the replicate's
    areas = {
        form: [column for column in table.find_all(form) if "area" in table.headers[column].lower()]
        for form in ("light", "heavy")
    }
    if options.quantity == "area" and all(areas.values()):
        found |= {form: columns[0] for form, columns in areas.items()}
    with_identifiers = table.columns_where(looks_like_identifier)
    if with_identifiers and found.get("id") not in with_identifiers:
        found["id"] = next(
            (column for column in table.find_all("id") if column in with_identifiers), with_identifiers[0]
        )
    columns = with_chosen_columns(
        found, {role: table.locate(choice) for role, choice in options.columns.items()}
    )
    if "sequence" in columns:
        columns |= _guessed_columns(table, columns, options)
    unused = _QUANTITIES if options.spectra else ("scan",)
    if "id" not in columns:
        table.report.warn(
            'No column names proteins, so there are peptide ratios only. Set `columns = { id = "..." }`.',
            table.header_line,
        )
    return {role: column for role, column in columns.items() if role not in unused}


def _guessed_columns(table: Table, columns: dict[str, int], options: N15Options) -> dict[str, int]:
    """Finds the runs, q-values and marks of decoys among the columns that have no known header."""
    found = guess_columns(table, columns, options).columns
    # Beside measurements, an unknown q-value is as likely that of a test of their ratios.
    guessed = {
        role: found[role] for role in ("decoy", *(["q_value"] if options.spectra else [])) if role in found
    }
    # Here, forward and reverse are the two ways to label.
    if "decoy" in guessed and (
        table.matches(guessed["decoy"], "(?i)^(forward|reverse)$").any()
        or not flags(table, guessed["decoy"], Mark.DECOY).any()
    ):
        del guessed["decoy"]
    for role, column in guessed.items():
        warn_of_guess(table, role, column)
    files = [column for column in free_columns(table, columns, options) if is_raw_file(table.headers[column])]
    if "run" not in columns and files and len(table.text(files[0]).unique()) > 1:
        guessed["run"] = files[0]
        warn_of_guess(table, "run", files[0])
    return guessed


def _keep_one_mixture(table: Table, columns: dict[str, int], options: N15Options, is_pivoted: bool) -> None:
    """Drops the rows of other mixtures, where a table has its replicates in rows."""
    if is_pivoted:
        return
    names = table.text(columns.get("run")).fill_null("")
    are_slices = columns.get("run") in table.named(_SLICE_HEADERS)
    # Replicate 1 of one experiment is not replicate 1 of another.
    for column in table.named(_MIXTURE_HEADERS):
        other, slash = table.text(column).fill_null(""), pa.scalar("/", names.type)
        joined = pc.binary_join_element_wise(other.cast(names.type), names, slash)
        if len(joined.unique()) > len(names.unique()):
            names, are_slices = joined, False
    chosen = select_mixture(table, names.unique().to_pylist(), options.select, "replicates", are_slices)
    table.drop(~as_mask(pc.is_in(names, pa.array(chosen, names.type))), "not selected")


def _identifications(table: Table, columns: dict[str, int], default_run: str) -> dict[str, object]:
    """Returns the columns of `matches` that say what each row identifies."""
    marks = np.zeros(len(table), np.int8)
    if "decoy" in columns:
        marks[flags(table, columns["decoy"], Mark.DECOY)] = Mark.DECOY
    for column in table.named(["contaminant", "potential contaminant"]):
        marks[flags(table, column, Mark.CONTAMINANT) & (marks == 0)] = Mark.CONTAMINANT
    table.refuse(
        table.matches(columns["sequence"], r"^[^A-Za-z]*$"), columns["sequence"], "is not a peptide sequence."
    )
    charges = charges_in(table, columns.get("charge"))
    return {
        "line": table.lines,
        "run": table.text(columns.get("run")).fill_null(default_run),
        "scan": whole_numbers(table.text(columns.get("scan"))),
        "charge": charges,
        "peptide": bare_sequences(table.text(columns["sequence"])),
        "proteins": parted_by_semicolons(table.text(columns.get("id")).fill_null(""), ","),
        "score": optional_numbers(table, columns.get("score"), signed=True),
        "q_value": q_values(table, columns.get("q_value")),
        "mark": marks,
        **precursor_cells(table, columns | {"modified": columns["sequence"]}, charges),
        **({"is_heavy": heavy_flags(table, columns["label"])} if "label" in columns else {}),
    }


def _proteins(table: Table, id_column: int, intensities: Intensities | None) -> pa.Table:
    """Returns the ratio and abundance of each protein, for a table with no peptides."""
    drop_non_proteins(table, id_column)
    [cells, *others] = intensities.by_replicate() if intensities else [{}]
    if others or not cells or "is_part" in cells:
        raise table.error(
            "with no column of sequences, each row must have a protein's light and heavy, or its ratio. "
            f"`columns` can name them among {listed(table.names)}."
        )
    light, heavy = (
        np.nan_to_num(np.asarray(cells.get(form, np.zeros(len(table))))) for form in ("light", "heavy")
    )
    if "ratio" not in cells:
        table.report.warn(
            "With no peptide sequences, the ratios cannot be corrected for the labelling efficiency."
        )
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = cells.get("ratio", light / heavy)
    abundance = pa.array(light + heavy, mask=light + heavy == 0)
    return pa.table(
        {"line": table.lines, "identifier": table.text(id_column), "ratio": ratios, "abundance": abundance}
    )
