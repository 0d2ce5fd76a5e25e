"""The matches of all of a search's files, as one set of columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ...analytics.arrays import Floats
from ...loaders.errors import quoted
from ...loaders.spectral.psms.matches import Mark
from .exclusions import Exclusions
from .parts import Part

Numbers = NDArray[np.int32]


@dataclass(frozen=True)
class Spectra:
    """A row for each match. `part`, `run`, `peptide` and `proteins` are places in lists."""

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


def gather(parts: Sequence[Part], exclusions: Exclusions, equate_il: bool) -> Spectra:
    numbers = [number for number, part in enumerate(parts) if part.has("matches")]
    tables = [parts[number].read("matches") for number in numbers]
    part = np.repeat(np.array(numbers, np.int32), list(map(len, tables)))
    rows = pa.concat_tables(tables)
    del tables
    peptide, peptides = _coded(
        pc.replace_substring(rows["peptide"], "I", "L") if equate_il else rows["peptide"]
    )
    proteins, cells = _coded(rows["proteins"])
    run, runs = _coded(rows["run"])
    lists = list(map(_names_in, cells.to_pylist()))

    flagged = rows["mark"].to_numpy()
    marks_proteins = np.array([each.has("about") and each.about["marks_proteins"] for each in parts])
    for index in np.unique(proteins[(flagged == Mark.CONTAMINANT) & marks_proteins[part]]):
        exclusions.add_contaminants(lists[index])
    by_name = np.array([exclusions.mark_of_all(names) for names in lists], np.int8)[proteins]
    spectra = Spectra(
        part=part,
        line=rows["line"].to_numpy(),
        scan=rows["scan"],
        charge=rows["charge"],
        run=run,
        peptide=peptide,
        proteins=proteins,
        score=rows["score"].to_numpy(),
        q_value=rows["q_value"].to_numpy(),
        mark=np.where((by_name == Mark.DECOY) | (flagged == Mark.NONE), by_name, flagged),
        runs=runs.to_pylist(),
        peptides=peptides,
        protein_lists=lists,
    )
    for shared_run, holding in _parts_by_run(spectra, len(parts)).items():
        if len(holding) > 1:
            _refuse_repeats(spectra, shared_run, parts)
            _part_namesakes(spectra, shared_run, holding, parts)
    return spectra


def run_folders(spectra: Spectra, parts: Sequence[Part]) -> list[str]:
    """For each run, the folder of the first file that has it."""
    by_run = _parts_by_run(spectra, len(parts))
    return [parts[by_run[run][0]].folder.name for run in range(len(spectra.runs))]


def _names_in(cell: str) -> list[str]:
    first_words = (name.strip().partition(" ")[0] for name in cell.split(";"))
    return list(dict.fromkeys(filter(None, first_words)))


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


def _parts_by_run(spectra: Spectra, n_parts: int) -> dict[int, list[int]]:
    by_run: dict[int, list[int]] = {}
    for pair in np.sort(pc.unique(spectra.run.astype(np.int64) * n_parts + spectra.part)).tolist():
        by_run.setdefault(pair // n_parts, []).append(pair % n_parts)
    return by_run


def _refuse_repeats(spectra: Spectra, run: int, parts: Sequence[Part]) -> None:
    """Engines write the same matches for each file and for the whole search, and a glob may take both."""
    rows = np.flatnonzero((spectra.run == run) & (spectra.mark != Mark.DECOY))
    matches = pa.table({"scan": spectra.scan.take(rows), "peptide": spectra.peptide[rows], "row": rows})
    spans = matches.drop_null().group_by(["scan", "peptide"]).aggregate([("row", "min"), ("row", "max")])
    first, last = (spans[name].to_numpy() for name in ("row_min", "row_max"))
    is_twice = spectra.part[first] != spectra.part[last]
    sizes = np.bincount(spectra.part[rows])
    # Two runs of one name agree in a few matches by chance.
    if is_twice.any() and 2 * is_twice.sum() > sizes[sizes > 0].min():
        row = last[is_twice].min()
        earlier = parts[spectra.part[first[last == row][0]]].item.path
        raise parts[spectra.part[row]].error(
            f"this match, of the run {quoted(spectra.runs[run], 200)}, is also in {earlier}, and would count "
            "twice. Name only one of the files.",
            int(spectra.line[row]),
        )


def _part_namesakes(spectra: Spectra, run: int, holding: Sequence[int], parts: Sequence[Part]) -> None:
    """A bare name in several folders is of several runs, unless one folder has only the decoys."""
    name, is_own = spectra.runs[run], spectra.run == run
    with_targets = np.unique(spectra.part[is_own & (spectra.mark != Mark.DECOY)]).tolist()
    folders = sorted({parts[number].folder for number in with_targets})
    if len(folders) < 2 or re.search(r"[\\/]", name):
        return
    spectra.runs[run] = f"{folders[0]}/{name}"
    for folder in folders[1:]:
        in_folder = [number for number in holding if parts[number].folder == folder]
        spectra.run[is_own & np.isin(spectra.part, in_folder)] = len(spectra.runs)
        spectra.runs.append(f"{folder}/{name}")
