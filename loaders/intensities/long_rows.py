"""Gathering rows of a protein, a sample and a value into a matrix, part by part."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns.count_matrix import matching_names
from ..columns.quantities import find_quantities
from ..columns.sample_names import raw_file_name, sample_name
from ..errors import InputError, quoted
from ..identifiers import exclusion_patterns
from ..io import limits
from ..report import Level
from ..table import Table
from ..table.names import name_key
from ..table.numbers import blank_missing
from ..table.rows import Integers, Mask, as_mask
from .matrix import Matrix
from .options import IntensityOptions
from .wide import sample_values

_SAME_VALUE = 1e-5  # programs round a repeated value differently


@dataclass(frozen=True)
class LongColumns:
    """The columns of a long table."""

    protein: int
    sample: Sequence[int]
    """Those that together name the sample."""
    value: int
    factors: dict[str, int] = field(default_factory=dict)
    """Those that may describe the sample. One that varies within a sample does not."""


class LongRows:
    """The values that the parts of a long table have given so far, and the count of the rows left out."""

    def __init__(self, columns: LongColumns, options: IntensityOptions) -> None:
        self._columns, self._options = columns, options
        self._proteins: dict[str, int] = {}
        self._samples: dict[str, int] = {}
        self._factors: dict[str, dict[int, str]] = {name: {} for name in columns.factors}
        self._values = np.zeros((0, 0))
        self._lines, self._n_rows = np.zeros(0, np.int64), np.zeros(0, np.int64)
        self._dropped: dict[tuple[str, Level], tuple[int, int]] = {}

    def add(self, table: Table, unwanted: dict[str, Mask]) -> None:
        """Takes in one part of the table, without the rows that are unwanted for these reasons."""
        is_kept = np.ones(len(table), np.bool_)

        def drop(rows: Mask, reason: str, level: Level = "info") -> None:
            if (rows := rows & is_kept).any():
                line, n_rows = self._dropped.get((reason, level), (int(table.lines[rows.argmax()]), 0))
                self._dropped[reason, level] = line, n_rows + int(rows.sum())
                is_kept[rows] = False

        codes, texts = table.coded(self._columns.protein)
        drop(as_mask(blank_missing(texts).is_null())[codes], "no identifier", "warning")
        for reason, pattern in exclusion_patterns(self._options).items():
            drop(as_mask(pc.match_substring_regex(texts, pattern))[codes], reason)
        samples = self._sample_numbers(table)
        if self._options.samples:
            drop(~np.array(list(map(self._is_wanted, self._samples)))[samples], "not among `samples`")
        for reason, rows in unwanted.items():
            drop(rows, reason)
        values = sample_values(table, [self._columns.value])[0]
        drop(np.isnan(values), "no intensity")

        kept = np.flatnonzero(is_kept)
        proteins = _numbered(codes[kept], texts, self._proteins)
        self._make_room(table)
        np.minimum.at(self._lines, proteins, table.lines[kept])
        self._n_rows += np.bincount(proteins, minlength=len(self._n_rows))
        cells = proteins * self._values.shape[1] + samples[kept]
        values, stored = values[kept], self._values.ravel()
        is_new = np.isnan(stored[cells])
        stored[cells[is_new][::-1]] = values[is_new][::-1]  # backwards, so that the first row's value stays
        if (differs := np.abs(stored[cells] - values) > _SAME_VALUE * np.abs(values)).any():
            row = kept[differs.argmax()]
            raise InputError(
                f"{quoted(texts[codes[row]].as_py())} already has another value in the sample "
                f"{quoted(list(self._samples)[samples[row]])}. The table must have one for each protein and "
                'sample. If another column names the samples, set `columns = { sample = "..." }`.',
                int(table.lines[row]),
                table.names[self._columns.value],
            )

    def matrix(self, table: Table, layout: str) -> Matrix:
        """Notes the rows that were left out, and returns the values. `table` is any of the parts."""
        names = list(self._samples)
        for choice in self._options.samples or ():
            matching_names(
                str(choice), [*map(raw_file_name, names), *map(sample_name, names), *names], "sample", table
            )
        for (reason, level), (line, n_dropped) in self._dropped.items():
            table.report.dropped_from(line, n_dropped, reason, level)
        samples = [number for number, name in enumerate(names) if self._is_wanted(name)]
        values, n_rows = self._values[: len(self._proteins), samples], self._n_rows[: len(self._proteins)]
        n_values, lines = (~np.isnan(values)).sum(axis=1), self._lines[: len(self._proteins)]
        if (n_repeats := n_rows - n_values).any():
            reason = "the same protein, sample and value again, which counts once"
            table.report.dropped_from(int(lines[n_repeats > 0].min()), int(n_repeats.sum()), reason)
        order, quantity = np.argsort(lines), table.names[self._columns.value]
        return Matrix(
            layout=layout,
            quantity=quantity,
            measure="molecules" if "ibaq" in name_key(quantity) else "mass",
            are_runs=not find_quantities(dict(enumerate(names)), 1, by_words=False),
            headers=[names[number] for number in samples],
            factors={
                name: [cells[number] or None for number in samples] for name, cells in self._factors.items()
            },
            values=values[order],
            identifiers=pa.array(list(self._proteins)).take(order),
            lines=lines[order],
            n_rows=n_values[order],
            n_peptides=(n_rows / n_values)[order] if n_repeats.any() else None,
        )

    def _is_wanted(self, header: str) -> bool:
        names = (header.lower(), raw_file_name(header).lower(), sample_name(header).lower())
        choices = [str(choice).lower() for choice in self._options.samples or "*"]
        return any(name == choice or fnmatchcase(name, choice) for name in names for choice in choices)

    def _sample_numbers(self, table: Table) -> Integers:
        """Returns the number of each row's sample, and keeps what the rows say of the samples."""
        first, *others = self._columns.sample
        codes, texts = table.coded(first)
        table.refuse(as_mask(pc.equal(texts, ""))[codes], first, "is no sample name.")
        for column in others:
            codes, texts = _joined(codes, texts, *table.coded(column))
        samples = _numbered(codes, texts, self._samples)
        for name, known in list(self._factors.items()):
            codes, texts = table.coded(self._columns.factors[name])
            for pair in pc.unique(pa.array(samples * len(texts) + codes)).to_pylist():
                sample, code = divmod(pair, len(texts))
                if known.setdefault(sample, texts[code].as_py()) != texts[code].as_py():
                    del self._factors[name]
                    break
        return samples

    def _make_room(self, table: Table) -> None:
        """Grows the arrays, by more than is needed now, to hold the proteins and samples that are known."""
        needed, had = np.array([len(self._proteins), len(self._samples)]), np.array(self._values.shape)
        remedy = 'Does the right column name the samples? Set it with `columns = { sample = "..." }`.'
        limits.check_count(
            int(needed.prod()), limits.MOST_SHEET_CELLS, "proteins times samples", remedy, table.header_line
        )
        if (more := np.where(needed > had, needed + needed // 4 - had, 0)).any():
            self._values = np.pad(self._values, [(0, more[0]), (0, more[1])], constant_values=np.nan)
            self._lines = np.pad(self._lines, (0, more[0]), constant_values=np.iinfo(np.int64).max)
            self._n_rows = np.pad(self._n_rows, (0, more[0]))


def _numbered(codes: Integers, texts: pa.Array, numbers: dict[str, int]) -> Integers:
    """Returns the number of each row's text. A new text gets the next, in the order of the rows."""
    used, of_code = pc.unique(pa.array(codes)), np.zeros(len(texts), np.int64)
    of_code[used.to_numpy()] = [
        numbers.setdefault(text, len(numbers)) for text in texts.take(used).to_pylist()
    ]
    return of_code[codes]


def _joined(
    codes: Integers, texts: pa.Array, more_codes: Integers, more_texts: pa.Array
) -> tuple[Integers, pa.Array]:
    """Joins two coded columns into one, with a space between their texts."""
    pairs = pa.array(codes * len(more_texts) + more_codes).dictionary_encode()
    left, right = np.divmod(pairs.dictionary.to_numpy(), len(more_texts))
    joined = pc.binary_join_element_wise(texts.take(left), more_texts.take(right), pa.scalar(" ", texts.type))
    return pairs.indices.to_numpy().astype(np.int64), pc.utf8_trim_whitespace(joined)
