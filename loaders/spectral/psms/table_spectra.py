"""The run and the spectrum of each row in a table of matches."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from ...columns import search_headers as headers
from ...errors import listed, quoted
from ...table import Table
from ...table.rows import as_mask
from ..options import PsmOptions
from .engines import PLAIN, Engine
from .spectrum_names import (
    crux_run,
    parse_names,
    runs_in_titles,
    whole_numbers,
    with_runs_renamed,
    without_rank,
)
from .unknown_columns import free_columns

_TEXT = pa.large_string()
_BETWEEN = "\x1f"
_MOST_RUNS_OF_ONE_MATCH = 4
_RAW_ENDING = r"(?i)\.(raw|d|wiff2?|mzml|mzxml|mgf|ms2|apl)(\.gz)?$"
_TIME_HEADERS = (
    *("RT", "RT [min]", "RT (min)", "retention time", "retention time (min)", "retention_time_sec", "rt_min"),
    *("rt_s", "ScanTime(Min)"),
)


class TableSpectra:
    """Finds the columns that tell runs and spectra apart, and reads them chunk by chunk."""

    def __init__(
        self, table: Table, engine: Engine, columns: Mapping[str, int], options: PsmOptions, file_run: str
    ) -> None:
        self._columns, self._file_run, self._report = columns, file_run, table.report
        self._names, self._header_line = table.names, table.header_line
        self._run = columns.get("run")
        self._is_guessed = False
        self._splitting: list[int] = []
        """Columns that make several runs of one name, where they differ within it."""
        self._of_spectrum: list[int] = []
        """Columns that make several spectra of one scan number."""
        self._title: int | None = None
        self._names_have_runs = "spectrum" in columns and self._run is None and self._finds_runs(table)
        free = free_columns(table, columns, options)
        if engine is PLAIN or (self._run is None and not self._names_have_runs):
            self._look_for_runs(table, free, is_stated="run" in options.columns)
        if "spectrum" in columns and not (self._names_have_runs or self._is_guessed or "run" in columns):
            table.report.warn(
                f'No run can be told from "{table.names[columns["spectrum"]]}", so the file is one run.'
            )
        if engine.traits.has_chimeras or options.second_peptides:
            self._of_spectrum = []
        elif "scan" in columns:
            self._of_spectrum += [column for column in table.named(_TIME_HEADERS) if column in free][:1]
        self._numbers_files = self._run is not None and headers.is_file_number(table.headers[self._run])
        self._names_samples = self._run is not None and headers.is_sample(table.headers[self._run])

    @property
    def further_columns(self) -> list[int]:
        """The columns that it reads beside those with a role."""
        found = (self._run, self._title, *self._splitting, *self._of_spectrum)
        return [column for column in found if column is not None]

    def read(self, table: Table) -> dict[str, pa.Array]:
        """Returns the columns `run`, `scan`, `spectrum` and `charge` of one chunk's matches."""
        columns = self._columns
        run, scan, charge = (
            table.text(each) for each in (self._run, columns.get("scan"), columns.get("charge"))
        )
        if "run" in columns:
            table.refuse(as_mask(run.is_null()), columns["run"], "names no run.")
        if "spectrum" in columns and len(table):
            named = parse_names(table.rows.column(columns["spectrum"]))
            scan, charge = pc.coalesce(scan, named.scan), pc.coalesce(charge, named.charge)
            if self._names_have_runs:
                cause = "names no run, scan and charge, as the other rows do."
                table.refuse(as_mask(named.run.is_null()), columns["spectrum"], cause)
                run = named.run
        elif self._title is not None and self._run == self._title:
            run = runs_in_titles(run)
        number = whole_numbers(scan)
        return {
            "run": _joined(
                [run.fill_null(self._file_run), *map(table.rows.column, self._splitting)]
            ).dictionary_encode(),
            "scan": number,
            "spectrum": self._identities(table, scan, number),
            "charge": whole_numbers(charge, digits=3),
        }

    def with_final_runs(self, matches: pa.Table) -> pa.Table:
        """Returns the matches of the whole file with their runs' final names, and warns of any guess."""
        return with_runs_renamed(matches, self._run_names)

    def _finds_runs(self, table: Table) -> bool:
        runs = parse_names(table.rows.column(self._columns["spectrum"])).run
        return bool(runs.null_count < len(runs))

    def _look_for_runs(self, table: Table, free: Sequence[int], is_stated: bool) -> None:
        """Looks among the unknown columns for the runs, and for what else tells runs or spectra apart."""
        thinned = table.evenly_thinned()
        if self._run is not None and _names_each_spectrum(thinned, self._run):  # as pFind's File_Name does
            self._title = self._run
            return
        filled = [column for column in free if not thinned.is_missing(column).all()]
        titles = [column for column in filled if headers.is_spectrum(table.headers[column])]
        files = [column for column in filled if thinned.matches(column, _RAW_ENDING).all()]
        files += [column for column in filled if headers.is_raw_file(table.headers[column])]
        samples = [column for column in filled if headers.is_sample(table.headers[column])]
        fractions = [column for column in filled if headers.is_fraction(table.headers[column])]
        files, samples, fractions = (
            [column for column in each if not _numbers_each_row(thinned, column)]
            for each in (files, samples, fractions)
        )
        if self._run is None:
            samples.sort(key=lambda column: -len(thinned.text(column).unique()))
            scans = [self._columns["scan"]] if "scan" in self._columns else []
            named = [
                column for column in (*filled, *scans) if not runs_in_titles(thinned.text(column)).null_count
            ]
            titles = list(dict.fromkeys([*named, *titles]))
            self._run = next(
                iter([*(each for each in files if each not in named), *named, *samples, *fractions]), None
            )
            self._is_guessed = self._run is not None
        others = [
            column
            for column in dict.fromkeys([*files, *samples, *fractions])
            if column not in (self._run, *titles)
        ]
        if not is_stated and self._run is not None:
            # A sample's files and fractions are parts of it.
            is_sample = headers.is_sample(table.headers[self._run])
            self._splitting = [column for column in others if column in samples or not is_sample]
        self._of_spectrum = [column for column in others if column not in self._splitting]
        self._title = titles[0] if titles else None

    def _identities(self, table: Table, scan: pa.Array, number: pa.Array) -> pa.Array:
        """Returns what tells each row's spectrum from the run's others, or null if its scan does."""
        # Peak lists with no scan numbers get 0 or -1 throughout.
        known = scan if not number.null_count and pc.min(number).as_py() else _unless(scan, r"^(0+|-1)$")
        if self._title is not None:
            # A spectrum may be searched in several charges, which its title ends with.
            title = pc.replace_substring_regex(
                table.text(self._title), r"(\.\d+\.\d+)\.\d\d?(\.dta)?$", r"\1"
            )
            known = pc.coalesce(_joined([title, known]), title, known)
        elif not self._of_spectrum:
            return pc.if_else(number.is_null(), known, pa.scalar(None, _TEXT))
        return _joined([known, *map(table.rows.column, self._of_spectrum)])

    def _run_names(self, runs: list[str]) -> list[str]:
        parts = [run.rsplit(_BETWEEN, len(self._splitting)) for run in runs]
        namesakes = defaultdict(list)
        for name, *others in parts:
            namesakes[name].append(others)
        varying = sorted(
            {
                index
                for rows in namesakes.values()
                for index, cells in enumerate(zip(*rows, strict=True))
                if len(set(cells)) > 1
            }
        )
        if varying:
            self._warn_of_split([self._splitting[index] for index in varying])
        if len(runs) == 1 and (self._is_guessed or self._numbers_files):
            return [self._file_run]
        if self._is_guessed and self._run is not None:
            name = quoted(self._names[self._run])
            self._report.warn(
                f"The runs were told apart by {name}. If that is wrong, set `ignore_columns = [{name}]`, or "
                "name "
                'their column with `columns = { run = "..." }`.',
                self._header_line,
            )
        return [self._run_name(name, [others[index] for index in varying]) for name, *others in parts]

    def _run_name(self, name: str, others: Sequence[str]) -> str:
        if self._names_have_runs:
            return crux_run(without_rank(name), self._file_run)
        if self._names_samples:
            return " ".join([name, *others])
        # The folders of a run's name show only where they are needed.
        return "/".join([*([self._file_run] if self._numbers_files else []), *others, name])

    def _warn_of_split(self, columns: Sequence[int]) -> None:
        names = listed(self._names[column] for column in columns)
        self._report.warn(
            f"Runs of one name were told apart by {names}. If they are one run, set `ignore_columns = "
            f"[{names}]`.",
            self._header_line,
        )


def _names_each_spectrum(table: Table, column: int) -> bool:
    """Tells whether a column that is headed as files holds the titles of spectra."""
    cells = table.text(column)
    are_distinct = 2 * len(cells.unique()) > len(cells) > 2
    return not runs_in_titles(cells).null_count and bool(
        are_distinct or table.matches(column, r"\.dta$").all()
    )


def _numbers_each_row(table: Table, column: int) -> bool:
    """Tells whether a column has another number in each of many rows, as an index of spectra does."""
    cells = table.text(column)
    return len(cells.unique()) == len(cells) > _MOST_RUNS_OF_ONE_MATCH and bool(
        table.matches(column, r"^\d+$").all()
    )


def _joined(columns: Sequence[pa.Array]) -> pa.Array:
    return (
        pc.binary_join_element_wise(*columns, pa.scalar(_BETWEEN, _TEXT)) if len(columns) > 1 else columns[0]
    )


def _unless(cells: pa.Array, pattern: str) -> pa.Array:
    return pc.if_else(pc.match_substring_regex(cells, pattern), pa.scalar(None, cells.type), cells)
