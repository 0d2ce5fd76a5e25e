"""An engine's table with a row for each peptide-spectrum match."""

import re
from collections import defaultdict
from collections.abc import Collection

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ..errors import InputError, NoRowsError, listed
from ..files import InputFile
from ..options import ReadOptions
from ..protein_column import SUMMARY
from ..report import Report
from ..sequences import bare_sequences
from ..table import Layout, Table
from ..table.chunks import read_chunks
from ..table.numbers import Floats
from ..table.rows import Mask, as_mask, may_hold
from .engines import ALL_HEADERS, PLAIN, Engine, recognise_engine
from .matches import LOWER_RANK, SCHEMA, Mark, Score, choose_score, described

LAYOUT = Layout(
    PLAIN.columns, is_value=lambda cell: re.fullmatch(r"-?[\d.,]*\d", cell) is not None, ragged=True
)

_IS_DECOY = r"(?i)^(\+|y|yes|true|wahr|vrai|1|decoy|D(\|D)*)$"
_IS_CONTAMINANT = r"(?i)^(\+|y|yes|true|wahr|vrai|1|[CD|]*C[CD|]*)$"
_TEXT = pa.large_string()


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    reader, parts = _Reader(file), []
    layout = Layout({**LAYOUT.roles, "any": ALL_HEADERS}, LAYOUT.is_value, ragged=True)
    with file.open() as stream:
        try:
            for table in read_chunks(stream, layout, options, report, reader.choose_columns):
                parts.append(reader.matches(table))
        except NoRowsError:
            report.warn("The file holds no peptide-spectrum matches.")
    for reason, lines in reader.dropped.items():
        report.dropped(lines, reason)
    matches = pa.concat_tables(parts) if parts else SCHEMA.empty_table()
    return described(matches, reader.engine.name, reader.score, **reader.engine.traits)


def check_widths(table: Table, needed: Collection[int], may_spill: bool = False) -> None:
    """Engines leave out empty cells at the end of a row, but none that holds a value."""
    widths, n_named = table.rows.widths, max(column for column, text in enumerate(table.headers, 1) if text)
    is_short = widths <= max(needed)
    is_long = (widths > n_named) & (not may_spill)
    if is_long.any():
        is_long &= table.rows.has_cells(n_named)
    if (is_short | is_long).any():
        row = int((is_short | is_long).argmax())
        hint = "Is the file cut short?" if is_short[row] else "Does a cell hold the separator?"
        raise InputError(
            f"this row has {widths[row]} cells, but the header has {n_named}. {hint}", int(table.lines[row])
        )


def q_values(table: Table, column: int | None) -> Floats:
    """As fractions, NaN where missing."""
    if column is None:
        return np.full(len(table), np.nan)
    is_percent = "%" in table.headers[column]
    values: Floats = table.numbers([column])[0] / (100 if is_percent else 1)
    # Decoys over targets can pass 1 among the worst matches, but not by far.
    if not is_percent:
        table.refuse(values > 2, column, "is no q-value: those are fractions, unless the header has a %.")
    return np.minimum(values, 1)


class _Reader:
    def __init__(self, file: InputFile) -> None:
        self.engine: Engine = PLAIN
        self.score: Score | None = None
        self.dropped: dict[str, list[int]] = defaultdict(list)
        self._file = file
        self._columns: dict[str, int] = {}

    def choose_columns(self, table: Table) -> Collection[int]:
        self.engine = recognise_engine(table)
        named = {
            role: found[0] for role, headers in self.engine.columns.items() if (found := table.named(headers))
        }
        self._columns = named | {role: table.locate(choice) for role, choice in table.options.columns.items()}
        if "peptide" not in self._columns:
            raise table.error(
                f"no search engine is recognised by the columns {listed(table.names)}. For a table with a row for "
                'each match, set `columns = { peptide = "...", proteins = "...", run = "..." }`; for counts of '
                'proteins, `kind = "counts"`.'
            )
        if "score" in self._columns:
            name = table.names[self._columns["score"]]
            self.score = choose_score([name]) or Score(name, 1)
        if self.engine.name == "Crux" and "q_value" in self._columns:
            self._columns.pop("rank", None)  # Crux counts every match that has the q-value, whatever its rank
        read = listed(table.names[column] for column in sorted(set(self._columns.values())))
        table.report.info(f"Read as {self.engine.name}, from {read}.", table.header_line)
        return self._columns.values()

    def matches(self, table: Table) -> pa.Table:
        columns, may_spill = self._columns, self.engine.name == "Percolator"
        self._drop(table, table.matches(0, SUMMARY), "a total or an average, not a match")
        needed = [
            columns[role] for role in ("peptide", "run", "q_value", "score", "proteins") if role in columns
        ]
        check_widths(table, needed, may_spill)
        self._drop_unusable(table)
        run, scan, charge = self._spectra(table)
        scores = (
            table.numbers([columns["score"]], signed=True)[0]
            if "score" in columns
            else np.full(len(table), np.nan)
        )
        values = {
            "line": table.lines,
            "run": run.dictionary_encode(),
            "scan": scan,
            "charge": charge,
            "peptide": self._peptides(table),
            "proteins": self._proteins(table, may_spill),
            "score": scores,
            "q_value": q_values(table, columns.get("q_value")),
            "mark": self._marks(table),
        }
        return pa.table(values).cast(SCHEMA)

    def _drop(self, table: Table, unwanted: Mask, reason: str) -> None:
        """As `Table.drop`, but with one note for all the chunks of a file."""
        if unwanted.any():
            self.dropped[reason] += table.lines[unwanted].tolist()
            table.rows = table.rows.select(~unwanted)

    def _drop_unusable(self, table: Table) -> None:
        columns = self._columns
        self._drop(table, table.is_missing(columns["peptide"]), "no peptide")
        if "rank" in columns:
            self._drop(table, table.numbers([columns["rank"]])[0] > 1, LOWER_RANK)
        if "type" in columns:
            reason = "second peptides of a spectrum, which MaxQuant does not count either"
            self._drop(table, table.matches(columns["type"], "(?i)SECPEP"), reason)
        peptides = table.text(columns["peptide"])
        if may_hold(peptides, "|"):
            alike = pc.split_pattern(pc.replace_substring(peptides, "I", "L"), "|").to_pylist()
            self._drop(
                table, np.array([len(set(each)) > 1 for each in alike]), "matches to several peptides at once"
            )

    def _peptides(self, table: Table) -> pa.Array:
        written = table.text(self._columns["peptide"])
        if may_hold(written, "|"):
            written = pc.replace_substring_regex(written, r"\|.*", "")
        peptides = bare_sequences(written)
        table.refuse(
            ~as_mask(pc.ascii_is_alpha(peptides)), self._columns["peptide"], "is not a peptide sequence."
        )
        return peptides

    def _proteins(self, table: Table, may_spill: bool) -> pa.Array:
        """Parted by semicolons."""
        if (column := self._columns.get("proteins")) is None:
            return pa.repeat(pa.scalar("", _TEXT), len(table))
        further = range(column + 1, int(table.rows.widths.max(initial=0))) if may_spill else []
        parts = [table.text(each) for each in (column, *further)]
        parts += [table.text(self._columns["more_proteins"])] if "more_proteins" in self._columns else []
        lists = pc.binary_join_element_wise(*parts, pa.scalar(";", _TEXT), null_handling="replace")
        if not self.engine.separator:  # one protein, with its description
            return pc.list_element(pc.split_pattern(lists, " ", max_splits=1), 0)
        if self.engine.name in ("Crux", "Percolator") and may_hold(lists, "("):
            lists = pc.replace_substring_regex(lists, r"\(\d+\)", "")
        return pc.replace_substring(lists, self.engine.separator, ";")

    def _marks(self, table: Table) -> NDArray[np.int8]:
        marks = np.zeros(len(table), np.int8)
        decoy_pattern = "^-1$" if self.engine.name == "Sage" else _IS_DECOY
        for role, pattern, mark in (
            ("contaminant", _IS_CONTAMINANT, Mark.CONTAMINANT),
            ("decoy", decoy_pattern, Mark.DECOY),
        ):
            if role in self._columns:
                coded = table.rows.column(self._columns[role]).dictionary_encode()
                marks[as_mask(pc.match_substring_regex(coded.dictionary, pattern))[coded.indices]] = mark
        # These two write their decoys to a file apart, not always with a prefix.
        is_apart = self.engine.name in ("Crux", "Percolator") and "decoy" not in self._columns
        if is_apart and re.search(
            r"(?i)(^|[._-])decoys?([._-]\d+)?[._-](psms|txt|tsv|pout)", self._file.name
        ):
            marks[:] = Mark.DECOY
        return marks

    def _spectra(self, table: Table) -> tuple[pa.Array, pa.Array, pa.Array]:
        """Each row's run, scan and charge."""
        run, scan, charge = (table.text(self._columns.get(role)) for role in ("run", "scan", "charge"))
        if (separator := self.engine.spectrum_separator) and "spectrum" in self._columns:
            pieces = pc.split_pattern(
                table.rows.column(self._columns["spectrum"]), separator, max_splits=3, reverse=True
            )
            if pc.all(pc.equal(pc.list_value_length(pieces), 4)).as_py():
                named, first, second, third = (pc.list_element(pieces, place) for place in range(4))
                if pc.all(pc.ascii_is_decimal(second)).as_py():
                    scan, charge = first, third if separator == "." else second
                    run = (
                        run
                        if "run" in self._columns
                        else pc.replace_substring_regex(named, r"^(target|decoy)_", "file_")
                        if separator == "_"
                        else named
                    )
        if "run" in self._columns:
            table.refuse(as_mask(run.is_null()), self._columns["run"], "names no run.")
        return run.fill_null(self._file.stem), _whole_numbers(scan), _whole_numbers(charge, digits=3)


def _whole_numbers(cells: pa.Array, digits: int = 15) -> pa.Array:
    """Also from a spectrum's identifier, such as `scan=7`. Null where there is none."""
    is_plain = pc.and_(pc.ascii_is_decimal(cells), pc.less_equal(pc.binary_length(cells), digits))
    if not pc.all(is_plain, min_count=0).as_py():
        cells = pc.struct_field(pc.extract_regex(cells, rf"(?:scan=|index=|^)(?P<n>\d{{1,{digits}}})\b"), "n")
    return cells.cast(pa.int64())
