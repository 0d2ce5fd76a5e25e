"""An engine's table with a row for each peptide-spectrum match."""

import re
from collections import defaultdict
from collections.abc import Collection

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ...columns.peptide_sequences import bare_sequences
from ...columns.protein_column import SUMMARY
from ...errors import NoRowsError, listed
from ...io.files import InputFile
from ...report import Report
from ...table import Layout, Table
from ...table.chunks import check_widths, read_chunks
from ...table.rows import Mask, as_mask, may_hold
from ..options import PsmOptions
from .engines import ALL_HEADERS, PLAIN, Engine, recognise_engine
from .match_cells import flags, q_values
from .matches import LOWER_RANK, SCHEMA, Mark, Score, match_tables, named_score
from .spectrum_names import crux_run, holds_decoys, parse_names, run_of_file, whole_numbers

LAYOUT = Layout(
    PLAIN.columns, is_value=lambda cell: re.fullmatch(r"-?[\d.,]*\d", cell) is not None, ragged=True
)

_TEXT = pa.large_string()


def load(file: InputFile, options: PsmOptions, report: Report) -> dict[str, pa.Table]:
    """Reads a search engine's table of PSMs. Returns the tables `matches` and `about`."""
    return read_matches(file, MatchReader(file, options), options, report)


def read_matches(
    file: InputFile, reader: "MatchReader", options: PsmOptions, report: Report
) -> dict[str, pa.Table]:
    """Reads a table of PSMs chunk by chunk with this reader. Returns the tables `matches` and `about`."""
    parts = []
    layout = Layout({**LAYOUT.roles, "any": ALL_HEADERS}, LAYOUT.is_value, ragged=True)
    try:
        for table in read_chunks(file, layout, options, report, reader.choose_columns):
            parts.append(reader.matches(table))
    except NoRowsError:
        report.warn("The file holds no peptide-spectrum matches.")
    for reason, lines in reader.dropped.items():
        report.dropped(lines, reason)
    return match_tables(pa.concat_tables(parts or [SCHEMA.empty_table()]), reader.score, reader.engine.traits)


class MatchReader:
    """Turns the chunks of one engine's table into rows of `matches`, and keeps count of what it drops."""

    def __init__(self, file: InputFile, options: PsmOptions) -> None:
        self.engine: Engine = PLAIN
        self.score: Score | None = None
        self.dropped: dict[str, list[int]] = defaultdict(list)
        self._file, self._options = file, options
        self._columns: dict[str, int] = {}
        self._is_all_decoys = False
        self._names_have_runs: bool | None = None

    def choose_columns(self, table: Table) -> Collection[int]:
        """Recognises the engine from the first chunk, and returns the columns that will be read."""
        engine = self.engine = recognise_engine(table)
        columns = {role: found[0] for role, names in engine.columns.items() if (found := table.named(names))}
        if ambiguity := table.named(["PSM Ambiguity"]):  # Proteome Discoverer's
            columns["ambiguity"] = ambiguity[0]
        if engine.traits.counts_each_row and "q_value" in columns:
            columns.pop("rank", None)
        columns |= {role: table.locate(choice) for role, choice in self._options.columns.items()}
        if "peptide" not in columns:
            raise table.error(
                f"no search engine is recognised by the columns {listed(table.names)}. For a table with a "
                'row for each match, set `columns = { peptide = "...", proteins = "...", run = "..." }`; '
                'for counts of proteins, `kind = "counts"`.'
            )
        if "score" in columns:
            self.score = named_score(table.names[columns["score"]], self._options)
        read = listed(table.names[column] for column in sorted(set(columns.values())))
        table.report.info(f"Read as {engine.name}, from {read}.", table.header_line)
        if engine.writes_decoys_apart and "decoy" not in columns and holds_decoys(self._file.name):
            self._is_all_decoys = True
            table.report.info("Going by the file's name, all of its matches are decoys.")
        self._columns = columns
        return columns.values()

    def matches(self, table: Table) -> pa.Table:
        """Returns the usable matches of one chunk, with the columns of `SCHEMA`."""
        columns = self._columns
        if (is_total := table.matches(0, SUMMARY)).any():
            is_total &= ~table.matches(columns["peptide"], "[A-Z]{4}")
            self._drop(table, is_total, "a total or an average, not a match")
        # A last column may be empty and so left out, as the flag of decoys often is.
        inner = [
            column
            for role, column in columns.items()
            if role != "more_proteins" and column < len(table.names) - 1
        ]
        check_widths(
            table, [*inner, *(columns.get(role, 0) for role in ("peptide", "q_value"))], self.engine.spills
        )
        self._drop_unusable(table)
        run, scan, charge = self._spectra(table)
        scores = np.full(len(table), np.nan)
        values = {
            "line": table.lines,
            "run": run.dictionary_encode(),
            "scan": whole_numbers(scan),
            "charge": whole_numbers(charge, digits=3),
            "peptide": self._peptides(table),
            "proteins": self._proteins(table),
            "score": table.numbers([columns["score"]], signed=True)[0] if "score" in columns else scores,
            "q_value": q_values(table, columns.get("q_value")),
            "mark": self._marks(table),
        }
        return pa.table(values).cast(SCHEMA)

    def _drop(self, table: Table, unwanted: Mask, reason: str) -> None:
        """Leaves rows out as `Table.drop` does, but keeps their lines for one note on the whole file."""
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
        if "ambiguity" in columns:
            self._drop(table, table.matches(columns["ambiguity"], "(?i)rejected"), "rejected by the engine")
        if may_hold(peptides := table.text(columns["peptide"]), "|"):
            alike = pc.split_pattern(pc.replace_substring(peptides, "I", "L"), "|").to_pylist()
            is_ambiguous = np.array([len(set(each)) > 1 for each in alike], np.bool_)
            self._drop(table, is_ambiguous, "matches to several peptides at once")

    def _peptides(self, table: Table) -> pa.Array:
        column = self._columns["peptide"]
        written = table.text(column)
        peptides = bare_sequences(
            pc.replace_substring_regex(written, r"\|.*", "") if may_hold(written, "|") else written
        )
        table.refuse(~as_mask(pc.ascii_is_alpha(peptides)), column, "is not a peptide sequence.")
        return peptides

    def _proteins(self, table: Table) -> pa.Array:
        """Returns the proteins of each match, parted by semicolons."""
        if (column := self._columns.get("proteins")) is None:
            return pa.repeat(pa.scalar("", _TEXT), len(table))
        further = list(range(column + 1, int(table.rows.widths.max(initial=0)))) if self.engine.spills else []
        further += [self._columns["more_proteins"]] if "more_proteins" in self._columns else []
        parts = map(table.text, (column, *further))
        lists = pc.binary_join_element_wise(*parts, pa.scalar(";", _TEXT), null_handling="replace")
        if self.engine.traits.names_one_protein:  # with its description
            return pc.list_element(pc.split_pattern(lists, " ", max_splits=1), 0)
        if may_hold(lists, "("):  # where in the protein the peptide lies
            lists = pc.replace_substring_regex(lists, r"\((\d+|pre=.,post=.)\)", "")
        if self.engine is PLAIN and may_hold(lists, ","):  # a comma may also be part of a description
            is_list = pc.match_substring_regex(lists, r"^[^\s,]+(, ?[^\s,]+)+$")
            lists = pc.if_else(is_list, pc.replace_substring(lists, ",", ";"), lists)
        return pc.replace_substring(lists, self.engine.separator, ";")

    def _marks(self, table: Table) -> NDArray[np.int8]:
        marks = np.full(len(table), Mark.DECOY if self._is_all_decoys else Mark.NONE, np.int8)
        for role, mark in (("contaminant", Mark.CONTAMINANT), ("decoy", Mark.DECOY)):
            if role in self._columns:
                marks[flags(table, self._columns[role], mark)] = mark
        return marks

    def _spectra(self, table: Table) -> tuple[pa.Array, pa.Array, pa.Array]:
        """Returns each row's run, scan and charge."""
        columns, file_run = self._columns, run_of_file(self._file.stem)
        run, scan, charge = (table.text(columns.get(role)) for role in ("run", "scan", "charge"))
        if "run" in columns:
            table.refuse(as_mask(run.is_null()), columns["run"], "names no run.")
        if "spectrum" in columns and len(table):
            named = parse_names(table.rows.column(columns["spectrum"]))
            scan, charge = pc.coalesce(scan, named.scan), pc.coalesce(charge, named.charge)
            if "run" not in columns and self._has_runs(table, named.run):
                coded = named.run.dictionary_encode()
                names = [crux_run(name, file_run) for name in coded.dictionary.to_pylist()]
                run = pa.array(names, _TEXT).take(coded.indices)
        return run.fill_null(file_run), scan, charge

    def _has_runs(self, table: Table, runs: pa.Array) -> bool:
        """Tells whether the spectra's names include their run. If some do, it refuses any that does not."""
        column = self._columns["spectrum"]
        if self._names_have_runs is None:
            self._names_have_runs = runs.null_count < len(runs)
            if not self._names_have_runs:
                table.report.warn(f'No run can be told from "{table.names[column]}", so the file is one run.')
        if self._names_have_runs:
            table.refuse(
                as_mask(runs.is_null()), column, "names no run, scan and charge, as the other rows do."
            )
        return self._names_have_runs
