"""The matches of all of a search's files, with a q-value and a status for each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ...analytics.arrays import Floats, Indices, Mask
from ...analytics.fdr import q_values
from ...loaders.errors import counted, listed, quoted
from ...loaders.identifiers import exclusion_patterns
from ...loaders.options import IdentifierSettings
from ...loaders.psms.matches import Mark
from ...loaders.report import Report
from .parts import Keys, Part, is_within

Numbers = NDArray[np.int32]


class Status(IntEnum):
    """Its name in lower case, with spaces, is the status in the store."""

    PASSED = 0
    ABOVE_THE_FDR = 1
    DECOY = 2
    CONTAMINANT = 3
    OUTSCORED = 4


class Exclusions:
    """Which proteins are decoys or contaminants by their names."""

    def __init__(self, keys: Keys) -> None:
        patterns = exclusion_patterns(
            IdentifierSettings(**{key: keys[key] for key in IdentifierSettings.model_fields})
        )
        self._is_decoy, self._is_contaminant = (
            re.compile(patterns[each]).match for each in ("decoys", "contaminants")
        )
        self._marks: dict[str, Mark] = {}

    def mark(self, name: str) -> Mark:
        if name not in self._marks:
            is_decoy, is_contaminant = self._is_decoy(name), self._is_contaminant(name)
            self._marks[name] = Mark.DECOY if is_decoy else Mark.CONTAMINANT if is_contaminant else Mark.NONE
        return self._marks[name]

    def mark_of_all(self, names: Sequence[str]) -> Mark:
        """One protein of the sample among them makes it the sample's."""
        marks = set(map(self.mark, names))
        return Mark.NONE if Mark.NONE in marks or not marks else max(marks)

    def add_contaminants(self, names: Sequence[str]) -> None:
        self._marks |= {name: Mark.CONTAMINANT for name in names if self.mark(name) is Mark.NONE}


@dataclass
class Spectra:
    """Columns with a row for each match. `run`, `peptide` and `proteins` are places in the lists."""

    part: Numbers
    line: NDArray[np.int64]
    scan: pa.ChunkedArray
    charge: pa.ChunkedArray
    run: Numbers
    peptide: Numbers
    proteins: Numbers
    score: Floats
    q_value: Floats
    mark: NDArray[np.int8]
    runs: list[str]
    peptides: pa.Array
    protein_lists: list[list[str]]


@dataclass(frozen=True)
class Verdicts:
    status: NDArray[np.int8]
    is_confident: Mask
    """Within the FDR, decoys too."""
    merit: Floats
    """Higher is better."""


def gather(parts: Sequence[Part], exclusions: Exclusions) -> Spectra:
    numbers = [number for number, part in enumerate(parts) if part.has("matches")]
    tables = [parts[number].read("matches") for number in numbers]
    part = np.repeat(np.array(numbers, np.int32), list(map(len, tables)))
    rows = pa.concat_tables(tables)
    del tables
    peptide, peptides = _coded(rows["peptide"])
    proteins, written = _coded(rows["proteins"])
    run, runs = _coded(rows["run"])
    lists = [
        list(dict.fromkeys(filter(None, map(_first_word, cell.split(";"))))) for cell in written.to_pylist()
    ]

    flagged = rows["mark"].to_numpy()
    for index in np.unique(proteins[flagged == Mark.CONTAMINANT]):
        exclusions.add_contaminants(lists[index])
    by_name = np.array([exclusions.mark_of_all(names) for names in lists], np.int8)[proteins]
    mark = np.where((by_name == Mark.DECOY) | (flagged == Mark.NONE), by_name, flagged)
    spectra = Spectra(
        *(part, rows["line"].to_numpy(), rows["scan"], rows["charge"], run, peptide, proteins),
        *(
            rows["score"].to_numpy(),
            rows["q_value"].to_numpy().copy(),
            mark,
            runs.to_pylist(),
            peptides,
            lists,
        ),
    )
    _refuse_repeated_files(spectra, parts)
    return spectra


def _first_word(name: str) -> str:
    return name.strip().partition(" ")[0]


def _coded(column: pa.ChunkedArray) -> tuple[Numbers, pa.Array]:
    """Each row's place among the distinct values. Those are sorted, so that the rows' order does not show."""
    if not len(column):
        return np.zeros(0, np.int32), pa.array([], pa.large_string())
    is_coded = pa.types.is_dictionary(column.type)
    chunks = (column.unify_dictionaries() if is_coded else column.dictionary_encode()).chunks
    values = chunks[-1].dictionary
    order = pc.sort_indices(values).to_numpy()
    place = np.argsort(order).astype(np.int32)
    return np.concatenate([place[chunk.indices] for chunk in chunks]), values.take(order)


def _refuse_repeated_files(spectra: Spectra, parts: Sequence[Part]) -> None:
    """Engines write the same matches for each file, each folder and the whole search, and a glob may take all."""
    changes = np.flatnonzero(np.r_[True, (np.diff(spectra.part) != 0) | (np.diff(spectra.run) != 0)])[
        : len(spectra.run)
    ]
    runs_of_parts = np.unique(
        spectra.run[changes].astype(np.int64) * len(parts) + spectra.part[changes]
    ) // len(parts)
    in_several = np.flatnonzero(np.bincount(runs_of_parts) > 1)
    if not len(in_several):
        return
    rows = np.flatnonzero(np.isin(spectra.run, in_several) & spectra.scan.is_valid().to_numpy())
    columns = {name: getattr(spectra, name)[rows] for name in ("run", "peptide", "part")}
    matches = pa.table({**columns, "scan": spectra.scan.take(rows), "row": rows})
    spans = matches.group_by(["run", "scan", "peptide"]).aggregate([("row", "min"), ("row", "max")])
    first, last = (spans[name].to_numpy() for name in ("row_min", "row_max"))
    is_twice = (spectra.part[first] != spectra.part[last]) & (spectra.mark[first] == spectra.mark[last])
    if is_twice.any():
        row = last[is_twice].min()
        earlier = parts[spectra.part[first[last == row][0]]].item.path
        cause = f"this match, of the run {quoted(spectra.runs[spectra.run[row]], 200)}, is also in {earlier}"
        raise parts[spectra.part[row]].error(
            f"{cause}, and would count twice. Name only one.", int(spectra.line[row])
        )


def judge(spectra: Spectra, parts: Sequence[Part], keys: Keys, report: Report) -> Verdicts:
    """Also fills in the q-values that the files lack, where there are decoys to compute them from."""
    about = {
        number: part.read("about").to_pylist()[0] for number, part in enumerate(parts) if part.has("about")
    }
    signs = np.array([about.get(number, {"sign": 1})["sign"] for number in range(len(parts))], np.int8)
    merit = spectra.score * signs[spectra.part]
    is_outscored = np.zeros(len(merit), np.bool_)
    is_rejected = np.zeros(len(merit), np.bool_)

    has_q = np.bincount(spectra.part, ~np.isnan(spectra.q_value), len(parts)) > 0
    if (lacking := has_q[spectra.part] & np.isnan(spectra.q_value)).any():
        report.warn(f"{counted(int(lacking.sum()), 'PSM')} with no q-value, in files that give them, got 1.")
        spectra.q_value[lacking] = 1
    if len(rows := np.flatnonzero(~has_q[spectra.part])):
        bare = [about[number] for number in np.flatnonzero(np.bincount(spectra.part[rows]))]
        scores = sorted({each["score"] for each in bare})
        is_decoy = spectra.mark == Mark.DECOY
        if is_decoy[rows].any() and not np.isnan(merit[rows]).all():
            if len(scores) > 1:
                cause = f"q-values must come from one score, but the files have {listed(scores)}"
                raise parts[0].error(
                    f'{cause}. Give each search a source, or set `columns = {{ score = "..." }}`.'
                )
            if not all(each["has_chimeras"] for each in bare):
                is_outscored[_outscored(spectra, merit, rows)] = True
                rows = rows[~is_outscored[rows]]
            spectra.q_value[rows] = q_values(np.nan_to_num(merit[rows], nan=-np.inf), is_decoy[rows])
            report.info(
                f"q-values were computed from {counted(int(is_decoy[rows].sum()), 'decoy')} among {len(rows):,} "
                f"PSMs, as decoys over targets by {quoted(scores[0])}."
            )
        elif keys["psm_fdr"] < 1:
            is_rejected[rows] = spectra.mark[rows] == Mark.REJECTED
            report.add(
                "info" if all(each["is_filtered"] for each in bare) else "warning",
                f"{counted(len(rows), 'PSM')} of {listed({each['engine']: 0 for each in bare})} have no q-values, and "
                f"no {'score' if is_decoy[rows].any() else 'decoys'} to compute them from. It was assumed that they "
                f"are filtered already, so all pass{', but for those that the file rejects' * bool(is_rejected.any())}.",
            )

    is_confident = is_within(spectra.q_value, keys["psm_fdr"], keys) & ~is_rejected & ~is_outscored
    counts_all = keys["rules"] == "mspc" and any(part.has("members") for part in parts)
    status = np.select(
        [
            is_outscored,
            *((spectra.mark == mark) & (not counts_all) for mark in (Mark.DECOY, Mark.CONTAMINANT)),
            ~is_confident,
        ],
        np.array([Status.OUTSCORED, Status.DECOY, Status.CONTAMINANT, Status.ABOVE_THE_FDR], np.int8),
        np.int8(Status.PASSED),
    )
    if len({each["score"] for each in about.values()}) > 1 or np.isnan(merit).any():
        merit = -np.nan_to_num(spectra.q_value)
    return Verdicts(status, is_confident, merit)


def _outscored(spectra: Spectra, merit: Floats, rows: Indices) -> Indices:
    """Targets and decoys searched apart compete for each spectrum. On a tie the decoy wins, to be safe."""
    rows = rows[spectra.scan.is_valid().to_numpy()[rows]]
    scans, charges = (column.fill_null(0).to_numpy()[rows] for column in (spectra.scan, spectra.charge))
    spectrum = (charges, scans, spectra.run[rows])
    order = np.lexsort((spectra.peptide[rows], spectra.mark[rows] != Mark.DECOY, -merit[rows], *spectrum))
    is_same = np.all([np.diff(key[order]) == 0 for key in spectrum], axis=0)
    return rows[order][1:][is_same]
