"""The samples of a count table, wide or long, for proteins and peptides alike."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .errors import InputError, counted, listed, quoted, suggestion
from .options import SampleOptions
from .protein_column import SUMMARY
from .table import Table
from .table.names import name_key
from .table.numbers import Floats
from .table.rows import Integers, as_mask

COUNT_HEADERS = (
    *(
        "spectral count",
        "spectral counts",
        "MS/MS count",
        "# PSMs",
        "PSMs",
        "PSM",
        "PSM count",
        "n_psms",
        "SpC",
    ),
    *("spectra", "spectrum count", "total spectral count", "total spectrum count", "count", "counts"),
)
SAMPLE_HEADERS = ("sample", "sample name", "sample id", "experiment", "run", "raw file")

# One column for each sample, as MaxQuant, FragPipe and Proteome Discoverer head them.
_ENGINE_SAMPLE = re.compile(
    r"(?i)MS/MS count \S.*|# PSMs:? (?!\(by Search)\S.*"
    r"|(?!Combined )(?!(.* )?(Unique|Total|Razor) Spectral Count$)\S.* Spectral Count"
)
_EVIDENCE_SAMPLE = re.compile(r"(?i)Experiment \S.*")
_PROPERTIES = {
    name_key(header)
    for header in (
        *("id", "index", "row", "no", "rank", "length", "length_aa", "protein length", "sequence length"),
        *("AAs", "# AAs", "MW", "MW [kDa]", "MW [Da]", "Mol. weight [kDa]", "molecular weight", "mass"),
        *("mass_da", "mass_kda", "kDa", "pI", "calc. pI", "score", "coverage", "coverage [%]", "q-value"),
        *("sequence coverage [%]", "p-value", "PEP", "FDR", "peptides", "# Peptides", "unique peptides"),
        *("# Unique Peptides", "charge", "m/z", "retention time", "missed cleavages", "start", "end"),
        *("chromosome", "probability", "protein probability", "Reverse", "Decoy", "Contaminant"),
    )
}
_INTENSITY = re.compile(r"(?i)(LFQ[ _]intensity|intensity|iBAQ|abundances?)([ _:].*)?|.* intensity")


@dataclass(frozen=True)
class SampleCounts:
    """Each count above zero, with its row in the table and its sample's position in `samples`."""

    samples: list[str]
    rows: Integers
    positions: Integers
    counts: Floats

    def columns(self, table: Table) -> dict[str, object]:
        return {"line": table.lines[self.rows], "position": self.positions, "spectral_count": self.counts}


def sample_rows(names: Sequence[str]) -> pa.Table:
    return pa.table({"position": np.arange(len(names)), "name": pa.array(names, pa.string())})


def read_counts(table: Table, taken: Collection[int], options: SampleOptions, file_stem: str) -> SampleCounts:
    """`taken` are the columns that the caller has another use for."""
    sample_column = table.find("sample")
    if sample_column is not None and (table.find_all("count") or not _is_wide(table, sample_column, taken)):
        found = _long_counts(table, sample_column, taken, options)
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


def _is_wide(table: Table, sample_column: int, taken: Collection[int]) -> bool:
    """A column of numbers that is merely headed "sample" holds one sample's counts."""
    return "sample" not in table.options.columns and _candidates(table, taken) == [sample_column]


def _candidates(table: Table, taken: Collection[int]) -> list[int]:
    """Columns of numbers that are not known to be something other than counts."""
    return [
        column
        for column in table.number_columns()
        if column not in taken
        and name_key(header := table.headers[column]) not in _PROPERTIES
        and not _INTENSITY.fullmatch(header)
        and not _numbers_the_rows(table, column)
    ]


def _numbers_the_rows(table: Table, column: int) -> bool:
    if column or table.headers[column] not in ("", "#", "X") or len(table.names) < 3:
        return False
    numbers = table.text(column).to_pylist()
    return len(set(numbers)) == len(numbers)


def _long_counts(
    table: Table, sample_column: int, taken: Collection[int], options: SampleOptions
) -> SampleCounts:
    count_column = table.require("count", "counts", _candidates(table, [*taken, sample_column]))
    names = _sample_names(table, sample_column)
    if options.samples:
        known = names.unique().to_pylist()
        wanted = [
            name for choice in options.samples for name in _matching(str(choice), known, "sample", table)
        ]
        names = names.filter(table.drop(~as_mask(pc.is_in(names, pa.array(wanted))), "not among `samples`"))
    samples = names.unique()
    counts = table.numbers([count_column], whole=True)[0]
    counted_rows = table.drop(~(counts > 0), "a count of zero, or none")
    positions = pc.index_in(names, samples).to_numpy()[counted_rows]
    return SampleCounts(samples.to_pylist(), np.arange(len(table)), positions, counts[counted_rows])


def _sample_names(table: Table, column: int) -> pa.Array:
    """Each row's sample, under the first spelling of those that differ only in case or a final full stop."""
    written = table.rows.column(column)
    table.refuse(as_mask(pc.equal(written, "")), column, "is no sample name.")
    folded = pc.utf8_rtrim(pc.utf8_lower(written), ".")
    names = written.take(pc.index_in(folded, folded))
    if (respelt := as_mask(pc.not_equal(names, written))).any():
        others, firsts = (listed(each.filter(respelt).unique().to_pylist()) for each in (written, names))
        table.report.warn(f"The samples {others} were read as {firsts}.", int(table.lines[respelt][0]))
    return names


def _wide_counts(
    table: Table, taken: Collection[int], options: SampleOptions, file_stem: str
) -> SampleCounts:
    if options.samples:
        columns = _chosen_columns(table, options.samples, taken)
    else:
        columns = _recognised_columns(table, taken)
    names = [table.names[column] for column in columns]
    if (
        len(columns) == 1
        and not options.samples
        and (columns[0] in table.find_all("count") or not table.has_header)
    ):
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


def _matching(pattern: str, names: Sequence[str], what: str, table: Table) -> list[str]:
    if pattern in names:
        return [pattern]
    if matches := [name for name in names if fnmatchcase(name.lower(), pattern.lower())]:
        return matches
    raise table.error(f"no {what} matches {quoted(pattern)}. {suggestion(pattern, names)}")


def _chosen_columns(table: Table, choices: Sequence[str | int], taken: Collection[int]) -> list[int]:
    columns: list[int] = []
    for choice in choices:
        if isinstance(choice, str) and any(sign in choice for sign in "*?"):
            columns += map(table.names.index, _matching(choice, table.names, "column", table))
        elif isinstance(choice, int) and str(choice) in table.names:
            raise table.error(f'{choice} in `samples` could be a position. For the header, write "{choice}".')
        else:
            columns.append(table.locate(choice))
    if not (columns := [column for column in dict.fromkeys(columns) if column not in taken]):
        raise table.error("`samples` names no column of counts.")
    return columns


def _recognised_columns(table: Table, taken: Collection[int]) -> list[int]:
    if "count" in table.options.columns:
        return table.find_all("count")
    if columns := _headed(table, _ENGINE_SAMPLE):
        return columns
    if table.find_all("count") and len(columns := _headed(table, _EVIDENCE_SAMPLE)) > 1:
        table.report.warn(
            "MaxQuant's Experiment columns count identified features, with matches between runs, rather than "
            'spectra. For spectra, load evidence.txt, or pool them with `samples = ["MS/MS Count"]`.',
            table.header_line,
        )
        return columns

    candidates = _candidates(table, taken)
    columns = _single_count_column(table, candidates) or _sample_columns(table, candidates)
    if others := [name for column, name in enumerate(table.names) if column not in (*taken, *columns)]:
        table.report.info(f"Columns not read as counts: {listed(others)}.", table.header_line)
    return columns


def _headed(table: Table, pattern: re.Pattern[str]) -> list[int]:
    return [column for column, header in enumerate(table.headers) if pattern.fullmatch(header)]


def _single_count_column(table: Table, candidates: list[int]) -> list[int]:
    named = table.find_all("count")
    if not named:
        return []
    rivals = [column for column in candidates if column != named[0] and _could_be_counts(table, column)]
    if rivals and not table.named(["Master Protein Accessions", "Majority protein IDs", "PEP", "q-value"]):
        raise table.error(
            f"the counts could be in any of {listed(table.names[c] for c in [named[0], *rivals])}. "
            "Name the columns of counts with `samples = [...]`."
        )
    return named[:1]


def _could_be_counts(table: Table, column: int) -> bool:
    return not table.matches(column, r"[.,]\d*[1-9]|-").any()


def _sample_columns(table: Table, candidates: list[int]) -> list[int]:
    samples = [column for column in candidates if not _is_summary(table.headers[column])] or candidates
    if not samples:
        raise table.error(
            f"no column of spectral counts is recognised among {listed(table.names)}. "
            "Name them with `samples = [...]`."
        )
    if len(samples) > 1 and not table.has_header:
        raise InputError(
            "the samples have no names, because no header is recognised. Add one, give its line as `header`, "
            "or pick columns by number with `samples = [2, 3]`.",
            int(table.lines[0]),
        )
    return samples


def _is_summary(header: str) -> bool:
    return re.fullmatch(SUMMARY, header) is not None


def _without_empty_samples(found: SampleCounts, table: Table) -> SampleCounts:
    present, positions = np.unique(found.positions, return_inverse=True)
    if empty := [name for position, name in enumerate(found.samples) if position not in present]:
        table.report.warn(f"Samples with no spectra were left out: {listed(empty)}.", table.header_line)
    return SampleCounts(
        [found.samples[position] for position in present], found.rows, positions, found.counts
    )
