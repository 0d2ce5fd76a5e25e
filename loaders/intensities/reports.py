"""The long reports of DIA-NN and Spectronaut, with a row for each precursor or fragment in each run."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..columns.flags import Flag, find_flag_columns, read_flag
from ..columns.search_headers import is_decoy_flag, is_q_value
from ..errors import listed, quoted
from ..table import Table
from ..table.names import name_key
from ..table.widths import check_engine_widths
from .long_rows import LongColumns, LongRows
from .matrix import Matrix
from .options import IntensityOptions


@dataclass(frozen=True)
class _Program:
    layout: str
    proteins: Sequence[str]
    runs: Sequence[str]
    quantities: Mapping[str, str]
    """The name that `intensity` has for each header, best first."""
    q_values: Sequence[str]
    factors: Mapping[str, str]


_PROGRAMS = (
    _Program(
        "DIA-NN's long report",
        ("Protein.Group",),
        ("Run", "File.Name"),
        {"PG.MaxLFQ": "lfq", "PG.Normalised": "normalised", "PG.Quantity": "raw", "PG.TopN": "topn"},
        (
            "Q.Value",
            "Global.Q.Value",
            "Lib.Q.Value",
            "PG.Q.Value",
            "Global.PG.Q.Value",
            "Lib.PG.Q.Value",
            "Channel.Q.Value",
        ),
        {},
    ),
    _Program(
        "Spectronaut's long report",
        ("PG.ProteinGroups", "PG.ProteinAccessions"),
        ("R.FileName", "R.Raw File Name", "R.Label"),
        {
            "PG.Quantity": "quantity",
            "PG.MS2Quantity": "ms2",
            "PG.MS1Quantity": "ms1",
            "PG.IBAQ": "ibaq",
            "PG.Log2Quantity": "log2",
        },
        ("EG.Qvalue", "PG.Qvalue", "PG.QValue (Run-Wise)"),
        {"condition": "R.Condition", "replicate": "R.Replicate"},
    ),
)
HEADERS = [
    header for program in _PROGRAMS for header in (*program.proteins, *program.runs, *program.quantities)
]


def is_report(headers: Iterable[str]) -> bool:
    """Tells whether these are the headers of a long report."""
    return _program_of(headers) is not None


def _program_of(headers: Iterable[str]) -> _Program | None:
    keys = set(map(name_key, headers))

    def has(names: Iterable[str]) -> bool:
        return not keys.isdisjoint(map(name_key, names))

    return next(
        (
            each
            for each in _PROGRAMS
            if has(each.proteins) and has(each.runs) and has([*each.quantities, *each.q_values])
        ),
        None,
    )


class ReportReader:
    """Reads the parts of one long report."""

    def __init__(self, options: IntensityOptions) -> None:
        self._options = options

    def choose_columns(self, table: Table) -> Collection[int]:
        """Recognises the program from the first part, and returns the columns that will be read."""
        if (program := _program_of(table.headers)) is None:
            raise table.error(
                f"the header of the report is not recognised in {listed(table.names)}. Set `header`."
            )
        chosen = {role: table.locate(choice) for role, choice in self._options.columns.items()}
        columns = LongColumns(
            chosen.get("id", table.named(program.proteins)[0]),
            [chosen.get("sample", table.named(program.runs)[0]), *table.named(["Channel"])],
            chosen["intensity"] if "intensity" in chosen else self._quantity(table, program),
            {name: column for name, header in program.factors.items() for column in table.named([header])},
        )
        self._program, self._rows = program, LongRows(columns, self._options)
        self._q_values = table.named(program.q_values) or [
            column for column, header in enumerate(table.headers) if is_q_value(header)
        ]
        headed = [column for column, header in enumerate(table.headers) if is_decoy_flag(header)]
        self._decoys = find_flag_columns(table, Flag.DECOY, headed)
        if self._q_values:
            names = listed(table.names[column] for column in self._q_values)
            table.report.info(f"Rows were held to `max_q_value` = {self._options.max_q_value:g} in {names}.")
        else:
            table.report.warn("The report has no q-values, so all its rows were kept.", table.header_line)
        self._needed = [columns.protein, *columns.sample, columns.value, *self._q_values]
        return [*self._needed, *self._decoys, *columns.factors.values()]

    def read(self, parts: Iterable[Table]) -> Matrix:
        """Reads all parts, once the columns are chosen."""
        for table in parts:
            check_engine_widths(table, self._needed)
            unwanted = {}
            for column in self._decoys:
                codes, texts = table.coded(column)
                is_decoy = [
                    bool(read_flag(text, table.headers[column], Flag.DECOY)) for text in texts.to_pylist()
                ]
                unwanted[f"flagged as decoys in {quoted(table.names[column])}"] = np.array(is_decoy)[codes]
            for column in self._q_values:
                # Parquet's single precision must not push 0.01 over the limit.
                is_above = table.numbers([column])[0] > self._options.max_q_value * (1 + 1e-6)
                unwanted[f"{quoted(table.names[column])} is above `max_q_value`"] = is_above
            self._rows.add(table, unwanted)
        return self._rows.matrix(table, self._program.layout)

    def _quantity(self, table: Table, program: _Program) -> int:
        """Returns the column of the quantity that `intensity` names, or else of the best."""
        present = {
            name: found[0] for header, name in program.quantities.items() if (found := table.named([header]))
        }
        if wanted := self._options.intensity:
            name = self._options.quantity_name
            if found := [present[name]] if name in present else table.named([wanted]):
                return found[0]
            raise table.error(
                f"`intensity` is {quoted(wanted)}, but in this report it can be {listed(present)}, or a "
                "header."
            )
        if not present:
            raise table.error(
                "the report has no quantity of the protein groups. Export it with "
                f"{next(iter(program.quantities))}."
            )
        return next(iter(present.values()))
