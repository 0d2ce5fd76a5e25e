"""The counts of a table, wide or long, for proteins and peptides alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import counted, listed, quoted, suggestion
from ..options import SampleOptions
from ..table import Table
from ..table.numbers import Floats
from ..table.rows import Integers, as_mask
from .sample_columns import count_candidates, find_count_columns, find_sample_columns


@dataclass(frozen=True)
class SampleCounts:
    """Each count above zero, with its row in the table and its sample's position in `samples`."""

    samples: list[str]
    rows: Integers
    positions: Integers
    counts: Floats

    def columns(self, table: Table) -> dict[str, object]:
        """Returns the columns `line`, `position` and `spectral_count`, with a row for each count."""
        return {"line": table.lines[self.rows], "position": self.positions, "spectral_count": self.counts}


def sample_rows(names: Sequence[str]) -> pa.Table:
    """Returns a table of the samples, with the position and name of each."""
    return pa.table({"position": np.arange(len(names)), "name": pa.array(names, pa.string())})


def read_counts(table: Table, taken: Sequence[int], options: SampleOptions, file_stem: str) -> SampleCounts:
    """Reads the spectral counts of a wide or long table, and leaves out rows and samples with none.

    `taken` are the columns that the caller has another use for. The first of them names the proteins or
    peptides that are counted.
    """
    names_columns = (
        options.samples
        and not table.find_all("sample")
        and all(_is_header(choice, table) for choice in options.samples)
    )
    if not names_columns and (sample_columns := find_sample_columns(table, taken[0], taken)):
        found = _long_counts(table, sample_columns, taken, options)
    else:
        found = _wide_counts(table, taken, options, file_stem)
    if (fractional := found.counts % 1 > 0).any():
        table.report.warn(
            f"{counted(int(fractional.sum()), 'count')} with a fraction, such as "
            f"{found.counts[fractional][0]:g}. Shared spectra give such counts; intensities and percentages "
            "must not be loaded as counts.",
            int(table.lines[found.rows[fractional][0]]),
        )
    return _without_empty_samples(found, table)


def _is_header(choice: str | int, table: Table) -> bool:
    """Tells whether an entry of `samples` names a column, by number, header or pattern."""
    return (
        isinstance(choice, int)
        or bool(table.named([choice]))
        or any(fnmatchcase(name, choice) for name in table.names)
    )


def _long_counts(
    table: Table, sample_columns: list[int], taken: Sequence[int], options: SampleOptions
) -> SampleCounts:
    """Reads a table with a row for each protein or peptide and sample."""
    count_column = table.require("count", "counts", count_candidates(table, [*taken, *sample_columns]))
    named_by = listed(table.names[column] for column in sample_columns)
    table.report.info(
        f"Samples were read from {named_by}, and counts from {quoted(table.names[count_column])}."
    )
    names = _sample_names(table, sample_columns)
    if options.samples:
        known = names.unique().to_pylist()
        wanted = [
            name for choice in options.samples for name in matching_names(str(choice), known, "sample", table)
        ]
        names = names.filter(table.drop(~as_mask(pc.is_in(names, pa.array(wanted))), "not among `samples`"))
    samples = names.unique()
    counts = table.numbers([count_column], whole=True)[0]
    counted_rows = table.drop(~(counts > 0), "a count of zero, or none")
    positions = pc.index_in(names, samples).to_numpy()[counted_rows]
    return SampleCounts(samples.to_pylist(), np.arange(len(table)), positions, counts[counted_rows])


def _sample_names(table: Table, columns: list[int]) -> pa.Array:
    """Returns the name of each row's sample.

    Names that differ only in case or a final full stop are one sample, under the first of their spellings.
    """
    parts = [table.rows.column(column) for column in columns]
    for column, part in zip(columns, parts, strict=True):
        table.refuse(as_mask(pc.equal(part, "")), column, "is no sample name.")
    written = pc.binary_join_element_wise(*parts, pa.scalar(" ", pa.large_string()))
    folded = pc.utf8_rtrim(pc.utf8_lower(written), ".")
    names = written.take(pc.index_in(folded, folded))
    if (respelt := as_mask(pc.not_equal(names, written))).any():
        others, firsts = (listed(each.filter(respelt).unique().to_pylist()) for each in (written, names))
        table.report.warn(f"The samples {others} were read as {firsts}.", int(table.lines[respelt][0]))
    return names


def _wide_counts(table: Table, taken: Sequence[int], options: SampleOptions, file_stem: str) -> SampleCounts:
    """Reads a table with a column for each sample."""
    columns = (
        chosen_columns(table, options.samples, taken, "counts")
        if options.samples
        else find_count_columns(table, taken)
    )
    names = [table.names[column] for column in columns]
    is_unnamed = not table.has_header or (not options.samples and columns[0] in table.find_all("count"))
    if len(columns) == 1 and is_unnamed:
        names = [file_stem]
    elif unclear := [table.names[c] for c in columns if table.names[c] != table.headers[c]]:
        message = f"Samples with a blank or repeated header were named {listed(unclear)}."
        table.report.warn(message, table.header_line)

    counts = table.numbers(columns, whole=True)
    if (missing := np.isnan(counts)).any():
        message = f"{counted(int(missing.sum()), 'missing count')} read as not detected."
        table.report.info(message, int(table.lines[missing.any(axis=0)][0]))
    counts = counts[:, table.drop(np.nansum(counts, axis=0) == 0, "no spectra in any sample")]
    positions, rows = np.nonzero(counts > 0)
    return SampleCounts(names, rows, positions, counts[positions, rows])


def matching_names(pattern: str, names: Sequence[str], what: str, table: Table) -> list[str]:
    """Returns the name itself if it is there, or else the names that it matches as a pattern."""
    if pattern in names:
        return [pattern]
    if matches := [name for name in names if fnmatchcase(name.lower(), pattern.lower())]:
        return matches
    raise table.error(f"no {what} matches {quoted(pattern)}. {suggestion(pattern, names)}")


def chosen_columns(table: Table, choices: Sequence[str | int], taken: Sequence[int], what: str) -> list[int]:
    """Returns the columns that the manifest's `samples` names, without those that are taken."""
    columns: list[int] = []
    for choice in choices:
        if isinstance(choice, str) and any(sign in choice for sign in "*?"):
            columns += map(table.names.index, matching_names(choice, table.names, "column", table))
        elif isinstance(choice, int) and str(choice) in table.names:
            raise table.error(f'{choice} in `samples` could be a position. For the header, write "{choice}".')
        else:
            columns.append(table.locate(choice))
    if not (columns := [column for column in dict.fromkeys(columns) if column not in taken]):
        raise table.error(f"`samples` names no column of {what}.")
    return columns


def _without_empty_samples(found: SampleCounts, table: Table) -> SampleCounts:
    present, positions = np.unique(found.positions, return_inverse=True)
    if empty := [name for position, name in enumerate(found.samples) if position not in present]:
        table.report.warn(f"Samples with no spectra were left out: {listed(empty)}.", table.header_line)
    return SampleCounts(
        [found.samples[position] for position in present], found.rows, positions, found.counts
    )
