"""The one form that every engine's peptide-spectrum matches are brought into."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

import pyarrow as pa

from ...columns.peptide_sequences import Modification, with_modifications
from ...errors import InputError, quoted, suggestion
from ...report import Report
from ...table.names import name_key
from ..options import PsmOptions

SCHEMA = pa.schema(
    {
        "line": pa.int64(),
        "run": pa.dictionary(pa.int32(), pa.large_string()),
        "scan": pa.int64(),
        "charge": pa.int16(),
        "peptide": pa.large_string(),
        "proteins": pa.large_string(),
        "score": pa.float64(),
        "q_value": pa.float64(),
        "mark": pa.int8(),
    }
)
# What 15N quantification also needs. `rt_unit_s` is null where the file leaves the unit of `rt` open.
PRECURSOR_SCHEMA = pa.schema(
    {"modified": pa.large_string(), "rt": pa.float64(), "rt_unit_s": pa.float64(), "mz": pa.float64()}
)
LOWER_RANK = "not the best match of their spectrum"

_BATCH_ROWS = 100_000
_LARGEST_CHARGE = 999
_Q_VALUE = re.compile(r"(?!.*(pep(tide)?|protein|group)(level)?qvalue).*qvalue|.*psmlevel(global)?fdr")
# Best first: what a validator has made of the scores, then what is comparable between spectra.
_SCORES = (
    (r".*log(10|2)?[ep]value|.*logp", 1),
    (r"interprophetprobability|peptideshakerpsmscore|scaffoldpeptideprobability", 1),
    (r".*(peptideprophet|psmlevel)probability", 1),
    (r".*(percolator|discriminant|mokapot)score", 1),
    (r".*(posteriorerrorprob(ability)?|(andromeda|percolator)pep|fdrscore)|pep(score)?", -1),
    (r".*specevalue", -1),
    (r".*(expect(ation)?(value)?|evalue|pvalue)|loge", -1),
    (r".*(tailorscore|hyperscore|xcorr(score)?|ionscore|mvh)", 1),
    (r"(?!.*(delta|next|denovo|raw|[by])score).*score", 1),
)


class Mark(IntEnum):
    """What the file itself says of a match, whatever its proteins are called."""

    NONE = 0
    DECOY = 1
    CONTAMINANT = 2
    REJECTED = 3


class Score(NamedTuple):
    """The score that matches are ranked by, and its direction."""

    name: str
    sign: int
    """-1 where lower is better."""


def choose_score(names: Iterable[str]) -> Score | None:
    """Picks the best known score among these names, or returns None if none is known."""
    keys = {name: name_key(name) for name in names}
    for pattern, sign in _SCORES:
        for name, key in keys.items():
            if re.fullmatch(pattern, key):
                return Score(name, sign)
    return None


def choose_q_value(names: Iterable[str]) -> str | None:
    """Picks the first of these names that is a q-value of PSMs, and not of peptides or proteins."""
    return next((name for name in names if _Q_VALUE.fullmatch(name_key(name))), None)


def named_score(name: str, options: PsmOptions) -> Score:
    """Returns the score of this name, with the direction that the manifest gives or the name implies."""
    if options.lower_is_better is not None:
        return Score(name, -1 if options.lower_is_better else 1)
    return choose_score([name]) or Score(name, 1)


class Traits(NamedTuple):
    """The habits of a search engine that decide how its matches are filtered and counted."""

    is_filtered: bool = False
    """Whether the engine writes only what is within its FDR, as a rule."""
    names_one_protein: bool = False
    marks_proteins: bool = False
    """Whether all proteins of a match that is marked as a contaminant are contaminants."""
    has_chimeras: bool = False
    """Whether several matches to one spectrum are several peptides."""
    counts_each_row: bool = False
    """Whether each candidate for a spectrum has a q-value of its own and counts by it, as in Crux."""


def match_tables(matches: pa.Table, score: Score | None, traits: Traits) -> dict[str, pa.Table]:
    """Returns the table `matches`, and the one-row table `about` with their score and the engine's traits."""
    name, sign = score or Score("", 1)
    return {
        "matches": matches,
        "about": pa.Table.from_pylist([{"score": name, "sign": sign, **traits._asdict()}]),
    }


class Precursor(NamedTuple):
    """What 15N quantification needs of a match. The retention time and m/z are still the file's text."""

    modifications: Sequence[Modification] = ()
    rt: str | None = None
    rt_unit_s: float | None = None
    mz: str | None = None


class Hit(NamedTuple):
    """One candidate for a spectrum, in a format that nests them."""

    line: int
    rank: int
    peptide: str
    proteins: Sequence[str]
    values: Mapping[str, str]
    mark: Mark = Mark.NONE
    charge: int | None = None
    precursor: Precursor = Precursor()


@dataclass
class Collector:
    """Takes the hits of one spectrum at a time, and keeps the best."""

    report: Report
    options: PsmOptions
    drop_reason: str = LOWER_RANK
    score: Score | None = None
    q_name: str | None = None
    _rows: list[tuple[object, ...]] = field(default_factory=list)
    _batches: list[pa.Table] = field(default_factory=list)
    _dropped: list[int] = field(default_factory=list)

    def add(self, run: str, scan: int | None, hits: Sequence[Hit]) -> None:
        """Keeps the best of one spectrum's hits if it has rank 1, and counts the others as left out."""
        if not hits:
            return
        self.report.rows_read += len(hits)
        best = min(hits, key=lambda hit: (hit.rank, hit.mark == Mark.DECOY, hit.peptide))
        self._dropped += [hit.line for hit in hits if hit is not best or best.rank > 1]
        if best.rank > 1:
            return
        if not (best.peptide.isascii() and best.peptide.isalpha()):
            raise InputError(f"{quoted(best.peptide)} is not a peptide sequence.", best.line)
        if (best.charge or 0) > _LARGEST_CHARGE:
            raise InputError(f"{best.charge} is no charge.", best.line)
        if not self._rows and not self._batches:
            self._choose_values(best)
        self.q_name = self.q_name or choose_q_value(best.values)
        # A spectrum cannot tell I from L, so hits that differ only in those are one match.
        same = (best.rank, best.mark, best.peptide.replace("I", "L"))
        same_peptide = [hit for hit in hits if (hit.rank, hit.mark, hit.peptide.replace("I", "L")) == same]
        proteins = ";".join(name for hit in same_peptide for name in hit.proteins)
        score, q_value = (
            _number(best.values.get(name or ""), name or "", best.line)
            for name in (self.score and self.score.name, self.q_name)
        )
        if q_value is not None and not 0 <= q_value <= 1:
            raise InputError(f"the q-value {q_value:g} is not between 0 and 1.", best.line)
        row = (best.line, run, scan, best.charge, best.peptide.upper(), proteins, score, q_value, best.mark)
        self._rows.append(row + _precursor_row(best) if self.options.with_precursors else row)
        if len(self._rows) >= _BATCH_ROWS:
            self._flush()

    def finish(self, traits: Traits) -> dict[str, pa.Table]:
        """Notes the hits that were left out, and returns the tables `matches` and `about`."""
        if not self.report.rows_read:
            self.report.warn("The file holds no peptide-spectrum matches.")
        self.report.dropped(sorted(self._dropped), self.drop_reason)
        self._flush()
        return match_tables(pa.concat_tables(self._batches), self.score, traits)

    def _choose_values(self, first: Hit) -> None:
        """Chooses the score from the first match, and takes any score or q-value that the manifest names."""
        chosen = {role: str(name) for role, name in self.options.columns.items()}
        for role, name in chosen.items():
            if role not in ("score", "q_value"):
                raise InputError(f"in this format `columns` can name `score` and `q_value`, but no `{role}`.")
            if name not in first.values:
                raise InputError(
                    f"this match has no {quoted(name)}. {suggestion(name, first.values)}", first.line
                )
        best = choose_score(first.values)
        if name := chosen.get("score", best.name if best else ""):
            self.score = named_score(name, self.options)
        self.q_name = chosen.get("q_value")

    def _flush(self) -> None:
        """Moves the collected rows into an Arrow table."""
        schema = pa.schema([*SCHEMA, *PRECURSOR_SCHEMA]) if self.options.with_precursors else SCHEMA
        columns = list(zip(*self._rows, strict=True)) or [()] * len(schema)
        self._batches.append(pa.table(columns, schema))
        self._rows = []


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
        return float(text)
    except ValueError:
        raise InputError(f"{quoted(text)} under {quoted(name)} is not a number.", line) from None


def whole_number(text: str | None) -> int | None:
    """Returns the number in a text of up to nine digits, or None for any other text."""
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 10 else None
