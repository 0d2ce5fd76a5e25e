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
from .engine_files import EngineFile
from .exclusions import Exclusions

Numbers = NDArray[np.int32]


@dataclass(frozen=True)
class Psms:
    """A row for each match. `file_index`, `run`, `peptide` and `proteins` are indices into lists."""

    file_index: Numbers
    line: NDArray[np.int64]
    scan: pa.ChunkedArray
    spectrum: NDArray[np.int64]
    """The same for the matches of one spectrum within a run, and 0 where nothing tells."""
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


def combine_psms(files: Sequence[EngineFile], exclusions: Exclusions, equate_il: bool) -> Psms:
    """Joins the matches of all files, and marks decoys and contaminants."""
    numbers = [number for number, file in enumerate(files) if file.has("matches")]
    tables = [files[number].read("matches") for number in numbers]
    file_index = np.repeat(np.array(numbers, np.int32), list(map(len, tables)))
    rows = pa.concat_tables(tables)
    del tables
    peptide, peptides = _coded(
        pc.replace_substring(rows["peptide"], "I", "L") if equate_il else rows["peptide"]
    )
    proteins, cells = _coded(rows["proteins"])
    run, runs = _coded(rows["run"])
    lists = list(map(_names_in, cells.to_pylist()))

    flagged = rows["mark"].to_numpy()
    marks_proteins = np.array([each.traits.marks_proteins for each in files])
    for index in np.unique(proteins[(flagged == Mark.CONTAMINANT) & marks_proteins[file_index]]):
        exclusions.add_contaminants(lists[index])
    by_name = np.array([exclusions.mark_of_all(names) for names in lists], np.int8)[proteins]
    psms = Psms(
        file_index=file_index,
        line=rows["line"].to_numpy(),
        scan=rows["scan"],
        spectrum=_spectrum_numbers(rows),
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
    for shared_run, containing in _files_by_run(psms, len(files)).items():
        if len(containing) > 1:
            _refuse_repeats(psms, shared_run, files)
            _separate_namesakes(psms, shared_run, containing, files)
    return psms


def run_folders(psms: Psms, files: Sequence[EngineFile]) -> list[str]:
    """Names, for each run, the folder of the first file that has it."""
    by_run = _files_by_run(psms, len(files))
    return [files[by_run[run][0]].folder.name for run in range(len(psms.runs))]


def _spectrum_numbers(rows: pa.Table) -> NDArray[np.int64]:
    """Numbers the spectra: by their scan, or below 0 where the file has an identity of its own for them."""
    numbers: NDArray[np.int64] = rows["scan"].fill_null(0).to_numpy()
    if rows["spectrum"].null_count == len(rows):
        return numbers
    codes = rows["spectrum"].combine_chunks().dictionary_encode().indices.fill_null(-1).to_numpy()
    return np.where(codes < 0, numbers, -1 - codes)


def _names_in(cell: str) -> list[str]:
    first_words = (name.strip().partition(" ")[0] for name in cell.split(";"))
    return list(dict.fromkeys(filter(None, first_words)))


def _coded(column: pa.ChunkedArray) -> tuple[Numbers, pa.Array]:
    """Returns each row's index among the distinct values, sorted so that the rows' order does not show."""
    if not len(column):
        return np.zeros(0, np.int32), pa.array([], pa.large_string())
    is_coded = pa.types.is_dictionary(column.type)
    chunks = (column.unify_dictionaries() if is_coded else column.dictionary_encode()).chunks
    values = chunks[-1].dictionary
    order = pc.sort_indices(values).to_numpy()
    index = np.argsort(order).astype(np.int32)
    return np.concatenate([index[chunk.indices] for chunk in chunks]), values.take(order)


def _files_by_run(psms: Psms, n_files: int) -> dict[int, list[int]]:
    by_run: dict[int, list[int]] = {}
    for pair in np.sort(pc.unique(psms.run.astype(np.int64) * n_files + psms.file_index)).tolist():
        by_run.setdefault(pair // n_files, []).append(pair % n_files)
    return by_run


def _refuse_repeats(psms: Psms, run: int, files: Sequence[EngineFile]) -> None:
    """Refuses matches that are in two files, as when a glob takes a run's file and the whole search's."""
    rows = np.flatnonzero((psms.run == run) & (psms.mark != Mark.DECOY))
    spectra = pc.coalesce(psms.scan.take(rows), pa.array(psms.spectrum[rows], mask=psms.spectrum[rows] == 0))
    matches = pa.table({"scan": spectra, "peptide": psms.peptide[rows], "row": rows})
    spans = matches.drop_null().group_by(["scan", "peptide"]).aggregate([("row", "min"), ("row", "max")])
    first, last = (spans[name].to_numpy() for name in ("row_min", "row_max"))
    is_twice = psms.file_index[first] != psms.file_index[last]
    sizes = np.bincount(psms.file_index[rows])
    # Two runs of one name agree in a few matches by chance.
    if is_twice.any() and 2 * is_twice.sum() > sizes[sizes > 0].min():
        row = last[is_twice].min()
        earlier = files[psms.file_index[first[last == row][0]]].path
        raise files[psms.file_index[row]].error(
            f"this match, of the run {quoted(psms.runs[run], 200)}, is also in {earlier}, and would count "
            "twice. Name only one of the files.",
            int(psms.line[row]),
        )


def _separate_namesakes(psms: Psms, run: int, containing: Sequence[int], files: Sequence[EngineFile]) -> None:
    """Makes several runs of one relative path in several folders, unless one folder has only the decoys."""
    name, is_own = psms.runs[run], psms.run == run
    with_targets = np.unique(psms.file_index[is_own & (psms.mark != Mark.DECOY)]).tolist()
    folders = sorted({files[number].folder for number in with_targets})
    if len(folders) < 2 or re.match(r"[\\/]|\w+:", name):
        return
    psms.runs[run] = f"{folders[0]}/{name}"
    for folder in folders[1:]:
        in_folder = [number for number in containing if files[number].folder == folder]
        psms.run[is_own & np.isin(psms.file_index, in_folder)] = len(psms.runs)
        psms.runs.append(f"{folder}/{name}")
