"""The elution profiles of a table, with a column for each fraction or a row for each protein and fraction."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns.mass_column import masses_da
from ..columns.protein_column import refuse_peptide_rows
from ..errors import InputError, listed, quoted
from ..table import Table
from ..table.numbers import Floats
from ..table.rows import Integers
from . import fractions
from .options import SecOptions

_RUN_HEADERS = (
    *("condition", "treatment", "genotype", "tissue", "experiment", "sample", "run", "replicate", "rep"),
    *("biological replicate", "BioReplicate"),
)
_FRACTION_COLUMN = re.compile(rf"(?i)(?=.*({fractions.FRACTION_WORDS}))\D*")
_ENGINE_HEADERS = ("Majority protein IDs", "Combined Spectral Count", "Indistinguishable Proteins")


@dataclass(frozen=True)
class Elution:
    """The elution profiles of one run, with the fractions' headers and the proteins' masses."""

    headers: dict[int, str]
    """Each fraction's header by its number, in rising order."""
    intensities: Floats
    """A row for each profile and a column for each fraction, with 0 where missing."""
    rows: Integers
    """The first row of the table that each profile comes from."""
    n_rows: Integers
    masses_da: Floats


def read_wide(table: Table, id_column: int, mass: tuple[str, int] | None, options: SecOptions) -> Elution:
    """Reads the profiles of a table with a row for each protein and a column for each fraction."""
    refuse_peptide_rows(table, id_column)
    taken = (id_column, mass[1] if mass else None)
    headers = {column: text for column, text in enumerate(table.headers) if column not in taken}
    if table.named(["Fraction average"]):  # MaxQuant's Fraction columns count peptides
        headers = {column: text for column, text in headers.items() if not re.match(r"Fraction\W\d+$", text)}
    if options.fractions:
        matches = fractions.matching(headers, options.fractions)
        chosen = fractions.of_one_quantity({column: headers[column] for column in matches}, options)
        numbers = fractions.matched_numbers({c: matches[c] for c in chosen}, headers, table.report)
    else:
        chosen = fractions.of_one_quantity(headers, options)
        numbers = fractions.recognise_numbers(chosen)
    names = {column: table.names[column] for column in chosen}
    columns = fractions.in_order(numbers, names, fractions.advice_on_repeats(options), table.report)
    _note_other_columns(table, [column for column in headers if column not in numbers], chosen, options)
    return Elution(
        {number: names[column] for number, column in columns.items()},
        np.nan_to_num(table.numbers(list(columns.values())).T),
        np.arange(len(table)),
        np.ones(len(table), np.int64),
        masses_da(table, mass),
    )


def _note_other_columns(
    table: Table, unread: list[int], alike: fractions.Labels, options: SecOptions
) -> None:
    """Notes the columns of numbers that were not read, with a warning if they could be fractions."""
    if options.fractions or table.named(_ENGINE_HEADERS):
        return
    if others := [column for column in table.number_columns() if column in unread]:
        could_be_fractions = any(re.search(r"\d", alike.get(column, "")) for column in others)
        table.report.add(
            "warning" if could_be_fractions else "info",
            f"The numbers in {listed(table.names[column] for column in others)} were not read as fractions.",
            table.header_line,
        )


def fraction_columns(table: Table) -> list[int]:
    """Returns the columns that could name the fractions of a long table, best first.

    A column of runs is among them, since a run may be the injection of one fraction.
    """
    named = table.find_all("fraction")
    if "fraction" in table.options.columns:
        return named
    headed = [column for column, text in enumerate(table.headers) if _FRACTION_COLUMN.fullmatch(text)]
    return list(dict.fromkeys([*(column for column in named if column in headed), *headed, *named]))


def read_long(table: Table, id_column: int, mass: tuple[str, int] | None, options: SecOptions) -> Elution:
    """Reads the profiles of a table with a row for each protein and fraction."""
    fraction_column = next(iter(fraction_columns(table)), None)
    if fraction_column is None:
        fraction_column = table.require("fraction", "fractions")
    run_columns = [
        column for column in table.named(_RUN_HEADERS) if column not in (fraction_column, id_column)
    ]
    taken = (id_column, fraction_column, mass[1] if mass else None, *run_columns)
    intensity_column = _intensity_column(table, taken, options)
    _note_long_columns(table, fraction_column, intensity_column, taken)
    table.refuse(table.is_missing(fraction_column), fraction_column, "names no fraction.")
    headers, positions = _fractions_of_rows(table, run_columns, fraction_column, options)

    values = np.nan_to_num(table.numbers([intensity_column])[0])
    identifiers = table.text(id_column)
    folded = pc.utf8_upper(identifiers)
    profile_of_row = pc.index_in(folded, folded.unique()).to_numpy().astype(np.int64)
    _, firsts, same_cell = np.unique(
        profile_of_row * len(headers) + positions, return_index=True, return_inverse=True
    )
    earlier = firsts[same_cell]
    if (differs := values != values[earlier]).any():
        row = int(differs.argmax())
        raise InputError(
            f"{quoted(identifiers[row].as_py())} already has another intensity for this fraction, on line "
            f"{table.lines[earlier[row]]}. Are these rows of peptides, or of several runs?",
            int(table.lines[row]),
        )
    kept = table.drop(earlier != np.arange(len(table)), "the same protein, fraction and intensity again")
    profile_of_row, positions, values = profile_of_row[kept], positions[kept], values[kept]

    _, rows, n_rows = np.unique(profile_of_row, return_index=True, return_counts=True)
    intensities = np.zeros((len(rows), len(headers)))
    intensities[profile_of_row, positions] = values
    return Elution(
        headers, intensities, rows, n_rows, _profile_masses(table, mass, profile_of_row, len(rows))
    )


def _intensity_column(table: Table, taken: tuple[int | None, ...], options: SecOptions) -> int:
    if options.intensity:
        raise table.error('in a long table, set `columns = { intensity = "..." }` in place of `intensity`.')
    others = [column for column in table.number_columns() if column not in taken]
    return table.require("intensity", "intensities", others)


def _note_long_columns(table: Table, fraction: int, intensity: int, taken: tuple[int | None, ...]) -> None:
    """Notes which columns were read, and warns if another could also number the fractions."""
    read = listed(table.names[column] for column in (fraction, intensity))
    table.report.info(f"Fractions and intensities were read from {read}.", table.header_line)
    if "fraction" in table.options.columns or _FRACTION_COLUMN.fullmatch(table.headers[fraction]):
        return
    n_fractions = len(table.text(fraction).unique())
    unread = [column for column in table.number_columns() if column not in (*taken, intensity)]
    if others := [column for column in unread if len(table.text(column).unique()) == n_fractions]:
        table.report.warn(
            f"The fractions were numbered by {quoted(table.names[fraction])}, and not by "
            f'{listed(table.names[c] for c in others)}. To choose, set `columns = {{ fraction = "..." }}`.'
        )


def _fractions_of_rows(
    table: Table, run_columns: list[int], fraction_column: int, options: SecOptions
) -> tuple[dict[int, str], Integers]:
    """Returns each fraction's label by its number, and the index of each row's fraction among them.

    Rows of other runs are dropped from the table.
    """
    cells = [table.rows.column(column) for column in (*run_columns, fraction_column)]
    written = pc.binary_join_element_wise(*cells, pa.scalar(" ", pa.large_string()))
    folded = pc.utf8_lower(written)
    firsts, label_of_row = np.unique(pc.index_in(folded, folded).to_numpy(), return_inverse=True)
    labels = dict(enumerate(written.take(firsts).to_pylist()))
    if options.fractions:
        matches = fractions.matching(labels, options.fractions)
        numbers = fractions.matched_numbers(matches, labels, table.report)
    else:
        numbers = fractions.recognise_numbers(dict(enumerate(cells[-1].take(firsts).to_pylist())))
    is_unnumbered = ~np.isin(label_of_row, list(numbers))
    if numbers and not options.fractions:
        table.refuse(is_unnumbered, fraction_column, f"has no fraction's number. {fractions.HOW_TO_PICK}")
    first_run = re.escape(" ".join(each[0].as_py() for each in cells[:-1])).replace("\\ ", " ")
    example = (
        f"These are the cells of {listed(table.names[c] for c in (*run_columns, fraction_column))}, so "
        rf"`fractions = '^{first_run} \D*(\d+)'` may pick the first run."
    )
    advice = fractions.advice_on_repeats(options, example if run_columns else fractions.HOW_TO_PICK)
    ordered = fractions.in_order(numbers, labels, advice, table.report)
    indices = np.zeros(len(labels), np.int64)
    indices[list(ordered.values())] = np.arange(len(ordered))
    kept = table.drop(is_unnumbered, "not matched by `fractions`")
    return {number: labels[position] for number, position in ordered.items()}, indices[label_of_row[kept]]


def _profile_masses(
    table: Table, mass: tuple[str, int] | None, profile_of_row: Integers, n_profiles: int
) -> Floats:
    """Returns each profile's mass, or all NaN if the masses differ between the rows of any one protein."""
    row_masses, profile_masses = masses_da(table, mass), np.full(n_profiles, np.nan)
    np.fmax.at(profile_masses, profile_of_row, row_masses)
    if mass and (row_masses < profile_masses[profile_of_row]).any():
        table.report.warn(
            f"{quoted(table.names[mass[1]])} differs between the rows of one protein, so it is not the "
            "protein's mass and was not used.",
            int(table.lines[(row_masses < profile_masses[profile_of_row]).argmax()]),
        )
        return np.full(n_profiles, np.nan)
    return profile_masses
