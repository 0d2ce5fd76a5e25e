"""An engine's table with a row for each peptide-spectrum match."""

import re
from collections.abc import Collection

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ...columns.peptide_sequences import bare_sequences
from ...columns.protein_column import SUMMARY
from ...columns.protein_lists import parted_by_semicolons
from ...errors import NoRowsError, listed
from ...io.files import InputFile
from ...report import Report
from ...table import Layout, Table
from ...table.chunks import read_chunks
from ...table.rows import Mask, as_mask, may_hold
from ...table.widths import check_engine_widths
from ..options import PsmOptions
from .engines import ALL_HEADERS, PLAIN, Engine, recognise_engine
from .match_cells import flags, q_values
from .matches import LOWER_RANK, SCHEMA, LeftOut, Mark, match_tables
from .scores import Score, named_score
from .spectrum_names import holds_decoys, parse_names, run_of_file
from .table_spectra import TableSpectra
from .unknown_columns import Guesses, guess_columns, warn_of_guess

LAYOUT = Layout(
    PLAIN.columns, is_value=lambda cell: re.fullmatch(r"-?[\d.,]*\d", cell) is not None, ragged=True
)

_TEXT = pa.large_string()
# Proteome Discoverer's and PeptideShaker's.
_VERDICTS = {"ambiguity": ["PSM Ambiguity"], "confidence": ["Confidence", "Validation"]}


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
    return reader.finish(pa.concat_tables(parts or [SCHEMA.empty_table()]), report)


def _choose_source_of_runs(table: Table, columns: dict[str, int], ignored: Collection[int]) -> None:
    """Passes over an empty column of runs. With none, it takes any identifiers in Percolator's form."""
    if "run" in columns and table.is_missing(columns["run"]).all():
        del columns["run"]
    for column in table.named(["SpecId", "PSMId"]) if "run" not in columns else ():
        if column not in ignored and not parse_names(table.rows.column(column)).run.null_count:
            columns["spectrum"] = column


class MatchReader:
    """Turns the chunks of one engine's table into rows of `matches`, and keeps count of what it drops."""

    def __init__(self, file: InputFile, options: PsmOptions) -> None:
        self.engine: Engine = PLAIN
        self._file, self._options = file, options
        self._score: Score | None = None
        self._left_out, self._guesses = LeftOut(), Guesses()
        self._unconfirmed: dict[str, int] = {}
        self._columns: dict[str, int] = {}
        self._is_all_decoys = False

    def choose_columns(self, table: Table) -> Collection[int]:
        """Recognises the engine from the first chunk, and returns the columns that will be read."""
        engine = self.engine = recognise_engine(table)
        ignored = set(map(table.locate, self._options.ignore_columns))
        columns = {
            role: found[0]
            for role, names in {**engine.columns, **(_VERDICTS if engine is PLAIN else {})}.items()
            if (found := [column for column in table.named(names) if column not in ignored])
        }
        if engine is PLAIN:
            _choose_source_of_runs(table, columns, ignored)
        columns |= {role: table.locate(choice) for role, choice in self._options.columns.items()}
        if "peptide" not in columns:
            raise table.error(
                f"no search engine is recognised by the columns {listed(table.names)}. For a table with a "
                'row for each match, set `columns = { peptide = "...", proteins = "...", run = "..." }`; '
                'for counts of proteins, `kind = "counts"`.'
            )
        self._guesses = guess_columns(table, columns, self._options)
        self._unconfirmed = dict(self._guesses.columns)
        columns |= self._guesses.columns
        if engine.traits.counts_each_row and "q_value" in columns and "rank" not in self._options.columns:
            columns.pop("rank", None)
        if "score" in columns:
            self._score = named_score(table.names[columns["score"]], self._options)
            if self._score.direction == "assumed" and columns["score"] in table.named(
                engine.columns["score"]
            ):
                self._score = self._score._replace(direction="assumed" if engine is PLAIN else "known")
        self._spectra = TableSpectra(table, engine, columns, self._options, run_of_file(self._file.stem))
        needed = sorted({*columns.values(), *self._spectra.further_columns})
        table.report.info(
            f"Read as {engine.name}, from {listed(table.names[column] for column in needed)}.",
            table.header_line,
        )
        if engine.writes_decoys_apart and "decoy" not in columns and holds_decoys(self._file.name):
            self._is_all_decoys = True
            table.report.info("Going by the file's name, all of its matches are decoys.")
        self._columns = columns
        return needed

    def finish(self, matches: pa.Table, report: Report) -> dict[str, pa.Table]:
        """Notes what was left out, and returns the tables `matches` and `about` of the whole file."""
        self._left_out.note(report)
        traits = self.engine.traits
        return match_tables(
            self._spectra.with_final_runs(matches) if len(matches) else matches,
            self._score,
            traits._replace(has_chimeras=traits.has_chimeras or self._options.second_peptides),
            self._guesses.unread,
        )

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
        check_engine_widths(
            table, [*inner, *(columns.get(role, 0) for role in ("peptide", "q_value"))], self.engine.spills
        )
        self._drop_unusable(table)
        scores = np.full(len(table), np.nan)
        values = {
            "line": table.lines,
            **self._spectra.read(table),
            "peptide": self._peptides(table),
            "proteins": self._proteins(table),
            "score": table.numbers([columns["score"]], signed=True)[0] if "score" in columns else scores,
            "q_value": q_values(table, columns.get("q_value")),
            "mark": self._marks(table),
        }
        self._warn_of_guess(table, "q_value")
        return pa.table(values).cast(SCHEMA)

    def _warn_of_guess(self, table: Table, role: str) -> None:
        """Warns once of a role's column, if that is a guess."""
        if role in self._unconfirmed:
            warn_of_guess(table, role, self._unconfirmed.pop(role))

    def _drop(self, table: Table, unwanted: Mask, reason: str) -> None:
        """Leaves rows out as `Table.drop` does, but keeps their lines for one note on the whole file."""
        if unwanted.any():
            self._left_out.lines[reason] += table.lines[unwanted].tolist()
            table.rows = table.rows.select(~unwanted)

    def _drop_unusable(self, table: Table) -> None:
        columns = self._columns
        self._drop(table, table.is_missing(columns["peptide"]), "no peptide")
        if "rank" in columns and not self._options.second_peptides:
            if (is_lower := table.numbers([columns["rank"]])[0] > 1).any() and "q_value" in columns:
                is_target = self._marks(table) == Mark.NONE
                self._left_out.count_confident(
                    q_values(table, columns["q_value"])[is_lower & is_target].tolist()
                )
            self._drop(table, is_lower, LOWER_RANK)
        if "type" in columns and not self._options.second_peptides:
            reason = (
                "second peptides, which MaxQuant does not count either, but `second_peptides = true` does"
            )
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
        first = table.text(column)
        # These name one protein there, which may come with its description.
        if (self.engine.traits.names_one_protein or "more_proteins" in self._columns) and may_hold(
            first, " "
        ):
            first = pc.list_element(pc.split_pattern(first.fill_null(""), " ", max_splits=1), 0)
        if self.engine.traits.names_one_protein:
            return first.fill_null("")
        after_header = max(position for position, header in enumerate(table.headers, start=1) if header)
        further = (
            list(range(after_header, int(table.rows.widths.max(initial=0)))) if self.engine.spills else []
        )
        further += [self._columns["more_proteins"]] if "more_proteins" in self._columns else []
        cells = (first, *map(table.text, further))
        lists = pc.binary_join_element_wise(*cells, pa.scalar("\t", _TEXT), null_handling="replace")
        return parted_by_semicolons(lists, self.engine.separator)

    def _marks(self, table: Table) -> NDArray[np.int8]:
        marks = np.full(len(table), Mark.DECOY if self._is_all_decoys else Mark.NONE, np.int8)
        if "confidence" in self._columns:
            marks[table.matches(self._columns["confidence"], "(?i)^(low|medium|not validated)$")] = (
                Mark.REJECTED
            )
        for role, mark in (("contaminant", Mark.CONTAMINANT), ("decoy", Mark.DECOY)):
            if role in self._columns and (is_marked := flags(table, self._columns[role], mark)).any():
                marks[is_marked] = mark
                self._warn_of_guess(table, role)
        return marks
