"""The matches of the formats that nest them under their spectrum: mzIdentML, pepXML and mzTab."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pyarrow as pa

from ...columns.flags import Flag, is_flag, read_flag
from ...columns.peptide_sequences import Modification, with_modifications
from ...columns.search_headers import is_decoy_flag, is_q_value
from ...errors import InputError, quoted, suggestion
from ...report import Report
from ...table.numbers import is_missing, looks_like_number
from ..options import PsmOptions
from .matches import (
    FURTHER_PROTEINS,
    LOWER_RANK,
    PRECURSOR_SCHEMA,
    SCHEMA,
    LeftOut,
    Mark,
    Traits,
    match_tables,
)
from .scores import Score, choose_q_value, choose_score, named_score

_BATCH_ROWS = 100_000
_LARGEST_CHARGE = 999


class Precursor(NamedTuple):
    """What 15N quantification needs of a match. The retention time and m/z are still the file's text."""

    modifications: Sequence[Modification] = ()
    rt: str | None = None
    rt_unit_s: float | None = None
    mz: str | None = None


class Hit(NamedTuple):
    """One candidate for a spectrum. Its rank is None where the file gives none."""

    line: int
    rank: int | None
    peptide: str
    proteins: Sequence[str]
    values: Mapping[str, str]
    mark: Mark = Mark.NONE
    charge: int | None = None
    precursor: Precursor = Precursor()


class Spectrum(NamedTuple):
    """Which spectrum some hits are of."""

    run: str
    scan: int | None
    identity: str | None
    """What the format tells the spectra of a run apart by."""


@dataclass
class Collector:
    """Takes the hits of one spectrum at a time, and keeps the best."""

    report: Report
    options: PsmOptions
    score_names: Collection[str] | None = None
    """The values that the format says are scores, if it does."""
    _score: Score | None = None
    _q_name: str | None = None
    _decoy_names: list[str] = field(default_factory=list)
    _seen_names: dict[str, str] = field(default_factory=dict)
    _rows: list[tuple[object, ...]] = field(default_factory=list)
    _batches: list[pa.Table] = field(default_factory=list)
    _left_out: LeftOut = field(default_factory=LeftOut)

    def add(self, spectrum: Spectrum, hits: Sequence[Hit]) -> None:
        """Keeps the best of one spectrum's hits if it ranks first, or all with `second_peptides`."""
        if not hits:
            return
        self.report.rows_read += len(hits)
        first = min(hits, key=_rank)
        if not self._seen_names:
            self._choose_score(first)
        if not first.values.keys() <= self._seen_names.keys():
            self._look_at_new_names(first)
        if self._decoy_names:
            hits = list(map(self._marked, hits))
        # A spectrum cannot tell I from L, so hits that differ only in those are one match.
        matches: dict[tuple[int, Mark, str], list[Hit]] = {}
        for hit in sorted(hits, key=self._order) if len(hits) > 1 else hits:
            matches.setdefault((_rank(hit), hit.mark, hit.peptide.replace("I", "L")), []).append(hit)
        for number, (best, *alike) in enumerate(matches.values()):
            if self.options.second_peptides or (number == 0 and _rank(best) <= 1):
                self._keep(spectrum, best, [name for hit in (best, *alike) for name in hit.proteins])
                self._left_out.lines[FURTHER_PROTEINS] += [hit.line for hit in alike]
            else:
                self._left_out.lines[LOWER_RANK] += [hit.line for hit in (best, *alike)]
                if best.mark is Mark.NONE and (q_value := self._value(best, self._q_name)) is not None:
                    self._left_out.count_confident([q_value])

    def finish(self, traits: Traits) -> dict[str, pa.Table]:
        """Notes the hits that were left out, and returns the tables `matches` and `about`."""
        if not self.report.rows_read:
            self.report.warn("The file holds no peptide-spectrum matches.")
        self._left_out.note(self.report)
        self._flush()
        traits = traits._replace(has_chimeras=traits.has_chimeras or self.options.second_peptides)
        unread = [*filter(is_q_value, self._seen_names), *([] if self._score else self._numbers())]
        return match_tables(pa.concat_tables(self._batches), self._score, traits, dict.fromkeys(unread))

    def _order(self, hit: Hit) -> tuple[int, float, float, bool, str]:
        name, sign, _ = self._score or Score("", 1)
        q_value, score = self._value(hit, self._q_name), self._value(hit, name)
        return (
            _rank(hit),
            math.inf if q_value is None else q_value,
            math.inf if score is None else -sign * score,
            hit.mark == Mark.DECOY,
            hit.peptide,
        )

    def _keep(self, spectrum: Spectrum, hit: Hit, proteins: Sequence[str]) -> None:
        if not (hit.peptide.isascii() and hit.peptide.isalpha()):
            raise InputError(f"{quoted(hit.peptide)} is not a peptide sequence.", hit.line)
        if (hit.charge or 0) > _LARGEST_CHARGE:
            raise InputError(f"{hit.charge} is no charge.", hit.line)
        score, q_value = self._value(hit, self._score and self._score.name), self._value(hit, self._q_name)
        if q_value is not None and not 0 <= q_value <= 1:
            raise InputError(f"the q-value {q_value:g} is not between 0 and 1.", hit.line)
        row = (
            hit.line,
            *spectrum,
            hit.charge,
            hit.peptide.upper(),
            ";".join(proteins),
            score,
            q_value,
            hit.mark,
        )
        self._rows.append(row + _precursor_row(hit) if self.options.with_precursors else row)
        if len(self._rows) >= _BATCH_ROWS:
            self._flush()

    def _value(self, hit: Hit, name: str | None) -> float | None:
        return _number(hit.values.get(name), name, hit.line) if name else None

    def _marked(self, hit: Hit) -> Hit:
        """Returns the hit, marked as a decoy if one of its values says that it is one."""
        for name in self._decoy_names:
            if is_missing(cell := hit.values.get(name, "")):
                continue
            if (is_decoy := read_flag(cell, name, Flag.DECOY)) is None:
                raise InputError(f"{quoted(cell)} under {quoted(name)} is neither yes nor no.", hit.line)
            if is_decoy:
                return hit._replace(mark=Mark.DECOY)
        return hit

    def _choose_score(self, first: Hit) -> None:
        """Chooses the score from the first match, and takes what the manifest names."""
        chosen = {role: str(name) for role, name in self.options.columns.items()}
        for role, name in chosen.items():
            if role not in ("score", "q_value", "decoy"):
                raise InputError(
                    f"in this format `columns` can name `score`, `q_value` and `decoy`, but no `{role}`."
                )
            if name not in first.values:
                raise InputError(
                    f"this match has no {quoted(name)}. {suggestion(name, first.values)}", first.line
                )
        self._q_name, self._decoy_names = (
            chosen.get("q_value"),
            [chosen["decoy"]] if "decoy" in chosen else [],
        )
        self._look_at_new_names(first)
        numbers = self._numbers()
        known = choose_score(name for name in self._seen_names if name not in self.options.ignore_columns)
        only = numbers[0] if len(numbers) == 1 or (numbers and self.score_names) else None
        if score_name := chosen.get("score", known.name if known else only):
            self._score = named_score(score_name, self.options)

    def _look_at_new_names(self, hit: Hit) -> None:
        """Looks for q-values and marks of decoys among the values that no earlier match had."""
        new = {name: cell for name, cell in hit.values.items() if name not in self._seen_names}
        self._seen_names |= new
        usable = [name for name in new if name not in self.options.ignore_columns]
        self._q_name = self._q_name or choose_q_value(usable)
        if "decoy" not in self.options.columns:
            self._decoy_names += [
                name for name in usable if is_decoy_flag(name) or is_flag(name, [new[name]], Flag.DECOY)
            ]

    def _numbers(self) -> list[str]:
        """Returns the names of the values that could be a score."""
        return [
            name
            for name, cell in self._seen_names.items()
            if (self.score_names is None or name in self.score_names)
            and looks_like_number(cell)
            and not (is_q_value(name) or name in (*self._decoy_names, *self.options.ignore_columns))
        ]

    def _flush(self) -> None:
        """Moves the collected rows into an Arrow table."""
        schema = pa.schema([*SCHEMA, *PRECURSOR_SCHEMA]) if self.options.with_precursors else SCHEMA
        columns = list(zip(*self._rows, strict=True)) or [()] * len(schema)
        self._batches.append(pa.table(columns, schema))
        self._rows = []


def _rank(hit: Hit) -> int:
    """Returns a hit's rank. Some programs count from 0."""
    return 1 if hit.rank is None else hit.rank


def _precursor_row(hit: Hit) -> tuple[object, ...]:
    modifications, rt, rt_unit_s, mz = hit.precursor
    modified = with_modifications(hit.peptide.upper(), modifications)
    time, mz_value = _number(rt, "retention time", hit.line), _number(mz, "m/z", hit.line)
    if math.isinf(time or 0) or math.isinf(mz_value or 0):
        raise InputError("this match has an infinite retention time or m/z.", hit.line)
    return modified, time, rt_unit_s, mz_value


def _number(text: str | None, name: str, line: int) -> float | None:
    if text is None or text.lower() in ("", "null", "nan"):
        return None
    try:
        return float(text.replace(",", "."))  # these formats never group thousands
    except ValueError:
        raise InputError(f"{quoted(text)} under {quoted(name)} is not a number.", line) from None
