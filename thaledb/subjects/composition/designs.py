"""A source's `design`: finding the column that names its samples, and giving each sample its row."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa

from ...engine.analysis import Analysis
from ...loaders.columns.design_columns import CONDITION, Factors, condition_columns, is_known, with_condition
from ...loaders.columns.sample_names import sample_key
from ...loaders.errors import InputError, listed, quoted
from ...loaders.report import Report
from ...loaders.table.names import name_key
from ..source_notes import noted

_DISCOVERER_FILE = re.compile(r"F\d+\b")
_CHANNEL = re.compile(r"(?<![\w.])1[1-3]\d[NC]?D?\b")
_NO_CONDITION = re.compile(
    r"(?i)rep(licate|\b)|batch|block|pair|plex|mixture|file|fraction|channel|comment\["
)
_BOTH = "experiment and replicate"


@dataclass
class _Sheet:
    """A design's cells by header, with each row's line, and the headers that `design_columns` names."""

    lines: list[int] = field(default_factory=list)
    columns: dict[str, list[str | None]] = field(default_factory=dict)
    roles: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, cells: pa.Table) -> "_Sheet":
        sheet = cls(sorted(set(cells["line"].to_pylist())))
        for cell in cells.to_pylist():
            sheet.columns.setdefault(cell["header"], []).append(cell["value"] or None)
            sheet.roles |= {cell["role"]: cell["header"]} if cell["role"] else {}
        return sheet


def _match_design(
    _: Report, source: str, file_id: int, needs_condition: bool, cells: pa.Table, samples: pa.Table
) -> dict[str, pa.Table]:
    def match(report: Report) -> dict[str, pa.Table]:
        sheet = _Sheet.of(cells)
        header, named = _named_samples(sheet, samples.to_pylist())
        factors = _with_conditions(sheet, header, needs_condition, report)
        _warn_of_technical_replicates(sheet, named, report)
        rows = [
            {
                "source": source,
                "sample": sample,
                "line": sheet.lines[own[0]],
                "factor": factor,
                "value": value,
            }
            for sample, own in named.items()
            for factor, values in factors.items()
            if (value := _one_value(sheet, sample, factor, {row: values[row] for row in own})) is not None
        ]
        return {"design_match": pa.Table.from_pylist(rows)} if rows else {}

    return noted("design_note", file_id, match)


def _named_samples(sheet: _Sheet, samples: Sequence[Mapping[str, Any]]) -> tuple[str, dict[str, list[int]]]:
    """Finds the column that names the most samples. Returns its header, and each sample's rows."""
    exact, by_key = _names_of(samples)
    candidates = dict(sheet.columns)
    by_name = {name_key(header): cells for header, cells in sheet.columns.items()}
    if {"experiment", "replicate"} <= by_name.keys():  # FragPipe joins these two
        candidates[_BOTH] = [
            f"{one}_{other}" for one, other in zip(by_name["experiment"], by_name["replicate"], strict=True)
        ]
    found = {
        header: [cell and (exact.get(cell) or by_key.get(sample_key(cell))) for cell in cells]
        for header, cells in candidates.items()
        if sheet.roles.get("sample", header) == header
    }
    header = max(found, key=lambda each: (len(set(found[each]) - {None}), -found[each].count(None)))
    names = [sample["sample"] for sample in samples]
    if not any(found[header]):
        raise InputError(
            f"no column of the design names the samples, which are {listed(names, limit=6)}. Write these "
            "names "
            "in a column `sample`.",
            sheet.lines[0],
        )
    strays = [row for row, name in enumerate(found[header]) if name is None]
    faults = []
    if missing := [name for name in names if name not in found[header]]:
        faults.append(f"it lacks the source's samples {listed(missing)}")
    if strays:
        faults.append(
            f"it has {listed(candidates[header][row] or '' for row in strays)}, which the source lacks"
        )
    if faults:
        raise InputError(
            f"going by the design's column {quoted(header)}, {', and '.join(faults)}. Both must have the "
            "same "
            "samples: mend the design, or choose the source's with `samples`.",
            sheet.lines[strays[0]] if strays else None,
        )
    return header, {name: [row for row, own in enumerate(found[header]) if own == name] for name in names}


def _names_of(samples: Sequence[Mapping[str, Any]]) -> tuple[dict[str, str], dict[str, str]]:
    """Returns the sample that each text names as it is, and that which each `sample_key` names alone."""
    exact = {
        text: sample["sample"]
        for role in ("header", "sample")
        for sample in samples
        if (text := sample[role])
    }
    keys = []
    for sample in samples:
        name = sample["sample"]
        parts = [found[0] for found in (_DISCOVERER_FILE.match(name), _CHANNEL.search(name)) if found]
        texts = filter(None, [name, sample["header"], sample["raw_file"], *parts])
        keys += [(key, name) for key in set(map(sample_key, texts))]
    counts = Counter(key for key, _ in keys)
    return exact, {key: name for key, name in keys if counts[key] == 1}


def _with_conditions(sheet: _Sheet, sample_header: str, needs_condition: bool, report: Report) -> Factors:
    """Returns the design's other columns, with the condition among them if it has one."""
    factors = {header: cells for header, cells in sheet.columns.items() if header != sample_header}
    if not needs_condition:
        return with_condition(factors, [])
    columns = [sheet.roles[CONDITION]] if CONDITION in sheet.roles else condition_columns(sheet.columns)
    is_guessed = not columns and len(factors) > 1
    if not columns:
        columns = [header for header in factors if not _NO_CONDITION.search(header)]
        if is_guessed:
            columns = [header for header in columns if 1 < len(set(factors[header])) < len(sheet.lines)]
        if len(columns) > 1:
            raise InputError(
                f"the conditions could be in any of {listed(columns)}. Head one `condition`, or name it with "
                '`design_columns = { condition = "..." }`.'
            )
    if not columns:
        return factors
    message = f"The samples are in {quoted(sample_header)}, and their conditions in {listed(columns)}."
    if is_guessed:
        report.warn(f'{message} To confirm or change that, set `design_columns = {{ condition = "..." }}`.')
    else:
        report.info(message)
    completed = with_condition({**factors, **{header: sheet.columns[header] for header in columns}}, columns)
    if unset := [
        line for line, cell in zip(sheet.lines, completed[CONDITION], strict=True) if not is_known(cell)
    ]:
        report.warn("This row has no condition, so its sample is in no contrast.", unset[0])
    return completed


def _one_value(sheet: _Sheet, sample: str, factor: str, by_row: Mapping[int, str | None]) -> str | None:
    """Returns what a sample's rows, such as those of its fractions, agree on. Its condition they must."""
    values = list(dict.fromkeys(value for value in by_row.values() if value and is_known(value)))
    if len(values) > 1 and factor == CONDITION:
        raise InputError(
            f"the design puts the sample {quoted(sample)} into {listed(values)}.", sheet.lines[max(by_row)]
        )
    return values[0] if len(values) == 1 else None


def _warn_of_technical_replicates(sheet: _Sheet, named: Mapping[str, Sequence[int]], report: Report) -> None:
    for header, cells in sheet.columns.items():
        if (
            re.search(r"(?i)tech(nical)?.?rep", header)
            and len({cells[rows[0]] for rows in named.values()}) > 1
        ):
            report.warn(
                f"Going by {quoted(header)}, some samples are technical replicates. Each counts as a "
                "replicate, "
                "so q-values speak of these preparations, and not of the biology."
            )


DESIGNS = Analysis(
    fills=("design_match", "design_note"),
    jobs="design_jobs",
    inputs={"cells": "design_cells", "samples": "samples_to_design"},
    compute=_match_design,
)
