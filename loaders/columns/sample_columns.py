"""Which columns of a count table hold counts, and which name samples, where the manifest does not say."""

import re
from collections.abc import Collection, Sequence

import numpy as np
import pyarrow as pa

from ..errors import InputError, listed, quoted
from ..table import Table
from ..table.names import name_key
from .quantities import BARE_HEADERS, find_quantities

COUNT_HEADERS = (
    *("spectral count", "spectral counts", "MS/MS count", "# PSMs", "PSMs", "PSM", "PSM count", "n_psms"),
    *("SpC", "spectra", "spectrum count", "total spectral count", "total spectrum count", "count", "counts"),
)
SAMPLE_HEADERS = ("sample", "sample name", "sample id", "experiment", "run", "raw file")
REPLICATE_HEADERS = ("replicate", "rep", "biological replicate", "BioReplicate")
_DESIGN_HEADERS = (
    *("condition", "tissue", "organ", "genotype", "treatment", "prep", "preparation", "fraction", "time"),
    *("name", "variable", *REPLICATE_HEADERS),
)

_ENGINE_HEADERS = (
    *("Master", "Master Protein Accessions", "Majority protein IDs", "Leading razor protein"),
    *("Protein group IDs", "Combined Spectral Count", "Indistinguishable Proteins"),
)
_MAXQUANT_SAMPLE = re.compile(r"(?i)MS/MS count \S.*")
_ENGINE_SAMPLE = re.compile(
    r"(?i)# PSMs:? (?!\(by Search)\S.*"
    r"|(?!Combined )(?!(.* )?(Unique|Total|Razor) Spectral Count$)\S.* Spectral Count"
)
_EVIDENCE_SAMPLE = re.compile(r"(?i)Experiment \S.*")

_PROPERTIES = {
    name_key(header)
    for header in (
        *("length", "length_aa", "protein length", "sequence length", "AAs", "# AAs", "MW", "MW [kDa]"),
        *("MW [Da]", "Mol. weight [kDa]", "molecular weight", "mass", "mass_da", "mass_kda", "score"),
        *("coverage", "coverage [%]", "sequence coverage [%]", "peptides", "# Peptides", "unique peptides"),
        *("# Unique Peptides", "charge", "missed cleavages", "chromosome", "Reverse", "Decoy", "Contaminant"),
    )
}
# These could be in a sample's name too, so passing over whole numbers under them brings a warning.
_OTHER_QUANTITY = re.compile(
    r"(?i)(^|[\W_])(intensity|iBAQ|LFQ|abundances?|area|[dun]?NSAF|emPAI|normali[sz]ed|adjusted|ratio|fold|log2?"
    r"|log10|mean|average|median|SD|SEM|stdev|CV|t-?test|[pq][ _.-]?values?|FDR|probability|score|XCorr"
    r"|peptides|coverage|weight|mass|kDa|length|scan|spectrum (number|id)|retention|m/z)($|[\W_])|%"
    r"|^(id|index|row|rank|start|end|(calc\W*)?pI|PEP|RT)$"
)
_ROW_NUMBER_HEADERS = ("", "n", "no", "nr", "x", "number")
_TOTAL_HEADER = re.compile(r"(?i)(grand )?(totals?|sum|summe|gesamt)( \w+)?")


def find_sample_columns(table: Table, key_column: int, taken: Collection[int]) -> list[int]:
    """Finds the columns that together name a row's sample. A wide table has none.

    `key_column` names the proteins or peptides, and `taken` are the columns that have another use.
    """
    named = table.find("sample")
    if "sample" in table.options.columns and named is not None:
        return [named]
    # A column of numbers that is merely headed "sample" holds one sample's counts.
    is_long = named is not None and (table.find_all("count") or count_candidates(table, taken) != [named])
    columns = [named] if is_long and named is not None else []
    if is_engine_table(table) or n_distinct(table, [key_column, *columns]) == len(table):
        return columns

    # Rows repeat. What tells them apart must not be added up unasked.
    design = table.named(REPLICATE_HEADERS if columns else _DESIGN_HEADERS)
    design = [column for column in design if column not in taken and n_distinct(table, [column]) > 1]
    if design and len(count_candidates(table, [*taken, *columns, *design])) == 1:
        return columns + design
    for column in [] if columns else table.text_columns():
        is_label = column not in taken and 2 * n_distinct(table, [column]) <= len(table)
        if (
            is_label
            and "modif" not in table.names[column].lower()
            and n_distinct(table, [key_column, column]) == len(table)
        ):
            raise table.error(
                f"rows repeat, and {quoted(table.names[column])} tells them apart. If it names samples, set "
                '`columns = { sample = "..." }`; to add the rows up, name the counts with `samples = [...]`.'
            )
    return columns


def count_candidates(table: Table, taken: Collection[int]) -> list[int]:
    """Returns the columns of numbers that are not known to be something other than counts."""
    return [
        column
        for column in table.number_columns()
        if column not in taken
        and name_key(header := table.headers[column]) not in _PROPERTIES
        and not _OTHER_QUANTITY.search(header)
        and not _numbers_the_rows(table, column)
    ]


def find_count_columns(table: Table, taken: Collection[int]) -> list[int]:
    """Finds the columns of counts in a wide table, one for each sample, and notes which were not read."""
    if "count" in table.options.columns:
        return table.find_all("count")
    candidates = count_candidates(table, taken)
    columns = _engine_columns(table) or _named_column(table, candidates) or _every_sample(table, candidates)
    others = [column for column in range(len(table.names)) if column not in (*taken, *columns)]
    if others:
        read, unread = (listed(table.names[column] for column in each) for each in (columns, others))
        table.report.info(f"Counts were read from {read}, and not from {unread}.", table.header_line)
    if doubtful := [] if is_engine_table(table) else _could_be_samples(table, others, candidates):
        table.report.warn(
            f"The numbers in {listed(table.names[column] for column in doubtful)} were not read as counts. "
            "If they are samples, name all samples with `samples = [...]`.",
            table.header_line,
        )
    return columns


def holds_whole_numbers(table: Table, column: int) -> bool:
    """Tells whether no cell of a column has a decimal fraction or a minus sign."""
    return not table.matches(column, r"[.,]\d*[1-9]|-").any()


def is_engine_table(table: Table) -> bool:
    """Tells whether a search engine wrote the table, so that its other columns of numbers are no samples."""
    return bool(table.named(_ENGINE_HEADERS))


def n_distinct(table: Table, columns: Sequence[int]) -> int:
    """Counts the distinct rows of these columns."""
    cells = pa.table({str(column): table.rows.column(column) for column in columns})
    return len(cells.group_by(cells.column_names).aggregate([]))


def _numbers_the_rows(table: Table, column: int) -> bool:
    """Tells whether a column is the first, and holds only row numbers."""
    if column or name_key(table.headers[0]) not in _ROW_NUMBER_HEADERS or len(table.names) < 3:
        return False
    return n_distinct(table, [0]) == len(table)


def _columns_headed(table: Table, pattern: re.Pattern[str]) -> list[int]:
    return [column for column, header in enumerate(table.headers) if pattern.fullmatch(header)]


def _engine_columns(table: Table) -> list[int]:
    """Finds the count column of each sample, as MaxQuant, FragPipe and Proteome Discoverer head them."""
    if (columns := _columns_headed(table, _MAXQUANT_SAMPLE)) or not is_engine_table(table):
        return columns
    if table.find_all("count") and len(columns := _columns_headed(table, _EVIDENCE_SAMPLE)) > 1:
        table.report.warn(
            "MaxQuant's Experiment columns count identified features, with matches between runs, rather than "
            'spectra. For spectra, load evidence.txt, or pool them with `samples = ["MS/MS Count"]`.',
            table.header_line,
        )
        return columns
    return _columns_headed(table, _ENGINE_SAMPLE)


def _named_column(table: Table, candidates: list[int]) -> list[int]:
    """Returns the column that is headed as the counts, if any. Refuses a plain table with others like it."""
    named = table.find_all("count")[:1]
    others = [column for column in candidates if column not in named and holds_whole_numbers(table, column)]
    if named and others and not is_engine_table(table):
        raise table.error(
            f"the counts could be in any of {listed(table.names[column] for column in named + others)}. "
            "Name the columns of counts with `samples = [...]`."
        )
    return named


def _every_sample(table: Table, candidates: list[int]) -> list[int]:
    """Returns the candidates as the samples, without any that is the total of the others."""
    samples = [column for column in candidates if not _is_total(table, column, candidates)]
    if not samples:
        advice = "Is `separator` right?" if len(table.names) == 1 else "Name them with `samples = [...]`."
        if find_quantities(dict(enumerate(table.headers)), 1) or table.named(BARE_HEADERS):
            advice = 'The file has intensities: use kind = "intensities".'
        raise table.error(f"no column of spectral counts is recognised among {listed(table.names)}. {advice}")
    if len(samples) > 1 and not table.has_header:
        raise InputError(
            "the samples have no names, because no header is recognised. Add one, give its line as `header`, "
            "or pick columns by number with `samples = [2, 3]`.",
            int(table.lines[0]),
        )
    return samples


def _is_total(table: Table, column: int, candidates: list[int]) -> bool:
    """Tells whether a column that is headed as a total is the sum of the other candidates.

    The numbers must show it, since "total" is also what a whole extract is called.
    """
    others = [other for other in candidates if other != column]
    if not others or not _TOTAL_HEADER.fullmatch(table.headers[column]):
        return False
    total, *parts = np.nan_to_num(table.numbers([column, *others], whole=True))
    return bool(np.allclose(total, np.sum(parts, axis=0), rtol=0.01))


def _could_be_samples(table: Table, unread: list[int], candidates: list[int]) -> list[int]:
    """Returns the unread columns whose numbers may be counts after all."""
    return [
        column
        for column in table.number_columns()
        if column in unread
        and name_key(header := table.headers[column]) not in _PROPERTIES
        and not _TOTAL_HEADER.fullmatch(header)
        and (column in candidates or (_OTHER_QUANTITY.search(header) and holds_whole_numbers(table, column)))
    ]
