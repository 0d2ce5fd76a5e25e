"""Each row of a run's files: its peptide, its label, its time, and whether it is used."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ...analytics.arrays import Floats, Indices, Mask
from ...analytics.n15.atoms import PROTON_DA
from ...analytics.n15.peptides import Chemistry, Peptide
from ...loaders.errors import counted, listed, quoted
from ...loaders.report import Report
from ...loaders.spectral.psms.matches import Mark
from ...loaders.spectral.psms.spectrum_names import run_of_file
from ...loaders.table.rows import as_mask
from ..arrow_columns import with_nulls
from ..spectral.combined_psms import combine_psms
from ..spectral.engine_files import EngineFile, tables_of
from ..spectral.exclusions import Exclusions
from ..spectral.psm_filter import FdrLimit, Status, filter_psms
from .keys import QuantificationKeys
from .slices import Slice, match_slices, raw_name

USED, ELSEWHERE, NO_SCAN = "used", "of another raw file", "scan not found"
UNKNOWN, MISFIT = "unknown modification", "mass of neither form"

_WRONG_PEAK_DA = 3.2  # a precursor is often picked an isotope or two off


@dataclass
class Identifications:
    """The rows of a run's files. Each array and list has an item for each."""

    rows: pa.Table
    file_index: NDArray[np.int32]
    peptides: list[Peptide]
    proteins: list[list[str]]
    slice_names: list[str]
    status: NDArray[np.object_]
    q_value: Floats
    is_confident: Mask
    slice: Indices
    """The index of its file of spectra, or -1."""
    time_s: Floats
    mz: Floats
    is_heavy: Floats
    """1 or 0, and NaN where nothing tells."""

    def numbers(self, column: str) -> Floats:
        return np.array(self.rows[column].cast(pa.float64()), np.float64)

    def table(self, ion_of_row: Indices) -> pa.Table:
        return pa.table(
            {
                "part": self.file_index,
                "line": self.rows["line"],
                "slice": self.slice_names,
                "modified_sequence": [each.modified_sequence for each in self.peptides],
                "charge": self.rows["charge"],
                "rt_min": with_nulls(self.time_s / 60),
                "scan": self.rows["scan"],
                "form": pa.array(
                    np.where(self.is_heavy == 1, "heavy", "light"), mask=np.isnan(self.is_heavy)
                ),
                "q_value": with_nulls(self.q_value),
                "is_confident": self.is_confident,
                "status": pa.array(self.status, pa.string()),
                "ion_id": pa.array(ion_of_row + 1, mask=ion_of_row < 0),
            }
        )


def identify(
    files: Sequence[EngineFile],
    slices: Sequence[Slice],
    chemistry: Chemistry,
    keys: QuantificationKeys,
    report: Report,
) -> Identifications:
    """Reads the identifications of a run, filters them, and finds the slice, time and label of each."""
    rows, exclusions = pa.concat_tables(tables_of(files, "matches")), Exclusions(keys)
    if not len(rows):
        raise files[0].error("there are no identifications.")
    matches = combine_psms(files, exclusions, equate_il=False)
    is_filtered = slices or not np.isnan([matches.score, matches.q_value]).all()
    filtered = filter_psms(matches, files, FdrLimit(keys.psm_fdr if is_filtered else 1), report)
    words = np.array([USED if each is Status.PASSED else each.words for each in Status], object)
    texts = rows["modified"].combine_chunks().dictionary_encode()
    peptides = list(map(chemistry.parse, texts.dictionary.to_pylist()))
    proteins = [
        [name for name in names if exclusions.mark(name) is Mark.NONE] for names in matches.protein_lists
    ]
    unnamed = {run_of_file(file.loaded.content.file.stem) for file in files}
    indices = match_slices(matches.runs, unnamed, slices, report) if slices else [-1] * len(matches.runs)
    names = [
        slices[index].name if index >= 0 else raw_name(run)
        for run, index in zip(matches.runs, indices, strict=True)
    ]
    found = Identifications(
        rows,
        matches.file_index,
        [peptides[index] for index in texts.indices.to_pylist()],
        [proteins[index] for index in matches.proteins.tolist()],
        [names[index] for index in matches.run.tolist()],
        words[filtered.status],
        filtered.q_value,
        filtered.is_confident,
        np.array(indices, np.intp)[matches.run],
        *(
            np.array(each, np.float64)
            for each in (
                pc.multiply(rows["rt"], rows["rt_unit_s"]),
                rows["mz"],
                rows["is_heavy"].cast(pa.float64()),
            )
        ),
    )
    if slices:
        found.status[found.slice < 0] = ELSEWHERE
        _require(found, files, ~(found.numbers("charge") > 0), "charge", "`charge`")
    for index, each in enumerate(slices):
        _find_times(found, files, found.slice == index, each, report)
    _check_peptides(found, keys, report)
    _note_statuses(found, files, report)
    return found


def _require(
    found: Identifications, files: Sequence[EngineFile], is_lacking: Mask, what: str, roles: str
) -> None:
    for row in np.flatnonzero(is_lacking & (found.status == USED))[:1]:
        cause = f"this identification has no {what}. If a column has it, name that in `columns` as {roles}."
        raise files[found.file_index[row]].error(cause, found.rows["line"][row].as_py())


def _find_times(
    found: Identifications, files: Sequence[EngineFile], is_own: Mask, of_slice: Slice, report: Report
) -> None:
    """Takes the time from the spectra, where the identifications give it with no unit or only give a scan."""
    if not (is_untimed := is_own & np.isnan(found.time_s)).any() or not len(headers := of_slice.headers()):
        return
    given, scans = found.numbers("rt"), found.numbers("scan")
    if (has_time := is_untimed & ~np.isnan(given)).any():
        in_minutes = 60 * np.median(given[has_time]) <= pc.max(headers["time_s"]).as_py() + 60
        unit = "minutes" if in_minutes else "seconds"
        found.time_s[has_time] = given[has_time] * (60 if in_minutes else 1)
        report.info(f"Going by the length of {quoted(of_slice.name)}, its identifications' times are {unit}.")
    is_untimed &= ~has_time
    _require(
        found,
        files,
        is_untimed & np.isnan(scans),
        "retention time and no scan number",
        "`rt_min`, `rt_s` or `scan`",
    )
    fragments = headers.drop_null()
    looked_up = fragments.take(
        pc.index_in(found.rows["scan"].filter(is_untimed), fragments["scan"].combine_chunks())
    )
    # The scan's own precursor will show whether it is the right scan.
    found.time_s[is_untimed], found.mz[is_untimed] = looked_up["time_s"], looked_up["precursor_mz"]
    found.status[is_untimed & np.isnan(found.time_s) & (found.status == USED)] = NO_SCAN


def _check_peptides(found: Identifications, keys: QuantificationKeys, report: Report) -> None:
    """Sets each label by the modifications or the mass, and leaves out what has a wrong formula."""
    light, heavy, is_labelled, is_unknown = np.array(
        [(each.mass_da, each.heavy_mass_da, each.is_heavy, bool(each.unknown)) for each in found.peptides]
    ).T
    mass = (found.mz - PROTON_DA) * found.numbers("charge")
    by_mass = np.where(np.isnan(mass) | (is_unknown > 0), np.nan, mass > (light + heavy) / 2)
    found.is_heavy = np.where(np.isnan(found.is_heavy), np.where(is_labelled, 1, by_mass), found.is_heavy)
    if is_labelled.any():
        found.is_heavy = np.nan_to_num(found.is_heavy)

    is_misfit = np.minimum(np.abs(mass - light), np.abs(mass - heavy)) > _WRONG_PEAK_DA
    if keys.quantification == "envelope":
        is_misfit &= (mass < light) | (mass > heavy)
    is_used = found.status == USED
    # A ratio that is corrected already owes nothing to the formula.
    needs_formula = is_used & ~as_mask(found.rows["is_corrected"].combine_chunks())
    found.status[needs_formula & is_misfit] = MISFIT
    found.status[needs_formula & (is_unknown > 0)] = UNKNOWN
    used = [found.peptides[row] for row in np.flatnonzero(is_used)]
    if unknown := sorted({name for each in used for name in each.unknown}):
        report.warn(
            f"Unknown modifications or residues: {listed(unknown)}. Their peptides have no formula, and "
            "cannot be "
            'quantified or corrected. Give formulas with `modifications = { "NAME" = "C2H3NO" }`.'
        )
    if shifts := sorted({name for each in used for name in each.bare_shifts}):
        report.warn(
            f"The mass shifts {listed(shifts)} are of no known modification. They move the peaks, but their "
            "atoms are not in the envelopes. Give their formulas under `modifications`."
        )


def _note_statuses(found: Identifications, files: Sequence[EngineFile], report: Report) -> None:
    hints = {
        MISFIT: " Their precursor is over 3 Da from both: are `fixed_modifications` those of the search?",
        NO_SCAN: " The mzML has no fragment spectrum of that number, or several. Give their retention times.",
    }
    messages = []
    for status in sorted(set(found.status) - {USED}):
        rows = np.flatnonzero(found.status == status)
        first = f"line {found.rows['line'][rows[0]]} of {files[found.file_index[rows[0]]].path}"
        messages.append(
            f"{counted(len(rows), 'row')} not quantified: {status}, first at {first}.{hints.get(status, '')}"
        )
        report.add("warning" if status in (*hints, UNKNOWN) else "info", messages[-1])
    if USED not in found.status:
        unknown = [note.message for note in report.notes if note.message.startswith("Unknown")]
        raise files[0].error(" ".join(["none of its rows can be used.", *messages, *unknown]))
