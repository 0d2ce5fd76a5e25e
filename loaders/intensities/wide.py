"""Intensities with a column for each sample, or with a column for each protein."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa

from ..columns.annotation_columns import is_no_sample
from ..columns.count_matrix import matching_names
from ..columns.protein_column import SUMMARY, refuse_peptide_rows
from ..columns.quantities import Measure, quantity_of
from ..columns.sample_names import sample_name
from ..errors import InputError, counted, listed
from ..identifiers import exclusion_patterns, looks_like_code, looks_like_identifier
from ..table import Table
from ..table.numbers import Floats
from .header_rows import HeaderNotes
from .matrix import Matrix
from .options import IntensityOptions
from .sample_columns import find_sample_columns
from .scale import TMT_INTEGRATOR

_DIA_NN = "DIA-NN's matrix"
_LAST_BEFORE_RUNS = {
    TMT_INTEGRATOR: ("ReferenceIntensity",),
    _DIA_NN: ("First.Protein.Description", "N.Sequences", "N.Proteotypic.Sequences"),
}
_LAYOUTS = {
    "MaxQuant's protein groups": ("Majority protein IDs",),
    TMT_INTEGRATOR: ("ReferenceIntensity",),
    "FragPipe's combined proteins": ("Indistinguishable Proteins", "Combined Spectral Count"),
    "Spectronaut's pivot report": ("PG.ProteinGroups", "PG.ProteinAccessions"),
    _DIA_NN: ("First.Protein.Description",),
    "Proteome Discoverer's proteins": ("Master", "Sum PEP Score"),
    "Proline's protein sets": ("protein_set_id",),
}
_PLEX = re.compile(r"(?i)^Reporter.*?\d+\W(.+)|^Abundance.*?\b(F\d+)\W+1[1-3]\d[NCD]*\b")
_FEWEST_PROTEIN_COLUMNS = 50


def read_wide(
    table: Table, id_column: int, notes: HeaderNotes, options: IntensityOptions, file_stem: str
) -> Matrix:
    """Reads a table with a row for each protein group and a column for each sample."""
    refuse_peptide_rows(table, id_column)
    layout = notes.layout or next(
        (name for name, signs in _LAYOUTS.items() if table.named(signs)), "a wide table"
    )
    free = [column for column in range(len(table.names)) if column != id_column]
    runs = _run_columns(table, layout)
    marked = runs or notes.main_columns
    is_chosen = options.samples or options.intensity or "intensity" in options.columns
    columns = marked if marked and not is_chosen else find_sample_columns(table, free, options)
    headers = [table.headers[column] or table.names[column] for column in columns]
    quantity = None if runs else quantity_of(headers[0]) or quantity_of(f"{headers[0]} 1")
    measure: Measure = quantity.measure if quantity else "mass"
    title = quantity.title if quantity else "intensity"
    if len(columns) == 1 and (not table.has_header or (quantity and not quantity_of(headers[0]))):
        headers = [file_stem]
    values = sample_values(table, columns)
    if layout == TMT_INTEGRATOR and abs(np.nanmedian(values)) < 2:
        title, measure = "ratio to the reference", "relative"
    factors = {
        name: [cells.get(column) or None for column in columns] for name, cells in notes.factors.items()
    }
    return Matrix(
        layout=layout,
        quantity=title,
        measure=measure,
        headers=headers,
        are_runs=bool(runs),
        factors={**factors, **_plexes(headers)},
        values=values.T,
        identifiers=table.text(id_column),
        lines=table.lines,
        n_rows=np.ones(len(table), np.int64),
        n_peptides=_first_numbers(table, "peptides", columns),
        lengths=_first_numbers(table, "length", columns),
    )


def _run_columns(table: Table, layout: str) -> list[int]:
    """Returns the samples' columns in the layouts that head them by their bare names, after all others."""
    if not (leading := table.named(_LAST_BEFORE_RUNS.get(layout, ()))):
        return []
    later = range(max(leading) + 1, len(table.names))
    text = table.text_columns()
    return [
        column
        for column in later
        if column not in text and not re.match("(?i)RefD?Int_|$", table.headers[column])
    ]


def sample_values(table: Table, columns: Sequence[int]) -> Floats:
    """Reads columns of intensities or of their logarithms, with a row of the array for each."""
    if any(header.upper().endswith("PG.IBAQ") for header in map(table.headers.__getitem__, columns)):
        # Spectronaut gives one for each member of the group.
        return np.array([table.numbers_within(column, ";.*") for column in columns])
    return table.numbers(columns, signed=True, may_be_logs=True)


def _plexes(headers: Sequence[str]) -> Mapping[str, Sequence[str | None]]:
    """Returns each channel's TMT mixture as its batch, where the headers name several."""
    plexes = [found and (found[1] or found[2]) for found in map(_PLEX.match, headers)]
    sizes = Counter(plexes)
    return {"batch": plexes} if len(sizes) > 1 and None not in sizes and min(sizes.values()) > 1 else {}


def _first_numbers(table: Table, role: str, samples: Sequence[int]) -> Floats | None:
    """Reads a property of each group, such as its length. Of a list, it takes the first member's."""
    for column in table.find_all(role):
        try:
            return None if column in samples else table.numbers_within(column, ";.*", whole=True)
        except InputError:
            if role in table.options.columns:
                raise
    return None


def protein_columns(table: Table) -> list[int]:
    """Returns the columns of the proteins if each row is a sample, and else none."""
    if "id" in table.options.columns or not table.has_header:
        return []
    coded = [
        column
        for column, header in enumerate(table.headers)
        if looks_like_code(header) or looks_like_identifier(header)
    ]
    if 2 * len(coded) < len(table.names) or table.columns_where(looks_like_identifier):
        return []
    are_accessions = 2 * sum(looks_like_identifier(table.headers[column]) for column in coded) > len(coded)
    if not are_accessions and (len(coded) < max(_FEWEST_PROTEIN_COLUMNS, 2 * len(table))):
        return []
    labels = {column for column in table.text_columns() if not looks_like_identifier(table.headers[column])}
    return [
        column
        for column, header in enumerate(table.headers)
        if column not in labels
        and header
        and (column in coded or (column > coded[0] and not is_no_sample(header)))
    ]


def read_transposed(table: Table, columns: Sequence[int], options: IntensityOptions) -> Matrix:
    """Reads a table with a row for each sample and a column for each protein group."""
    labels = [column for column in range(len(table.names)) if column not in columns]
    distinct = [column for column in labels if len(table.text(column).drop_null().unique()) == len(table)]
    distinct = [column for column in distinct if not table.matches(column, r"^[-\d]+[.,]\d{2}").any()]
    sample_column = table.require("sample", "samples' names", distinct[:1])
    table.refuse(table.is_missing(sample_column), sample_column, "is no sample name.")
    if options.samples:
        names = table.text(sample_column).to_pylist()
        short = [sample_name(name) for name in names]
        wanted = {
            name
            for choice in options.samples
            for name in matching_names(str(choice), [*short, *names], "sample", table)
        }
        table.drop(~(np.isin(names, list(wanted)) | np.isin(short, list(wanted))), "not among `samples`")
    elif (may_summarise := table.matches(sample_column, SUMMARY)).any():
        names = table.text(sample_column).filter(may_summarise).to_pylist()
        table.report.warn(
            f"{listed(names)}: read as a sample. If it sums up the others, name the samples with "
            "`samples = [...]`.",
            int(table.lines[may_summarise][0]),
        )
    for reason, pattern in exclusion_patterns(options).items():
        if excluded := [column for column in columns if re.match(pattern, table.headers[column])]:
            names = [table.headers[column] for column in excluded]
            table.report.info(
                f"{counted(len(names), 'column')} left out as {reason}: {listed(names, 3)}.",
                table.header_line,
            )
            columns = [column for column in columns if column not in excluded]
    return Matrix(
        layout="a table with a row for each sample",
        quantity="intensity",
        headers=table.text(sample_column).to_pylist(),
        factors={table.names[each]: table.text(each).to_pylist() for each in labels if each != sample_column},
        values=sample_values(table, columns),
        identifiers=pa.array([table.headers[column] for column in columns]),
        lines=np.full(len(columns), table.header_line),
        n_rows=np.zeros(len(columns), np.int64),
    )
