"""The peaks of each ion, from the survey scans of its slice."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from ...analytics.arrays import Floats, Indices
from ...analytics.compiled import in_threads
from ...analytics.n15.atoms import LABELLED, PROTON_DA
from ...analytics.n15.envelope_fit import bin_masses_da
from ...analytics.n15.envelopes import HEAVY_M, LIGHT_M, pair_offsets
from ...analytics.n15.peak_picking import AREA, HEIGHT, HEIGHT_TIMES_MZ
from ...analytics.n15.targets import Targets, regions_in_time
from ...engine.task import task
from ...loaders.errors import InputError, listed, quoted
from ...loaders.report import Report
from .identifications import Identifications
from .ions import Ions, Peaks
from .keys import QuantificationKeys
from .slices import Slice
from .survey_sums import Clues, add_up_peaks

_MOST_NOT_FOUND = 0.3
_ADVICE = "Check the unit of their times, `rt_window_s`, `tolerance_ppm` and `fixed_modifications`."
_TO_TELL = "Give each identification's `scan`, and keep the fragment spectra in the mzML."
_DOUBTS = {
    "is_voltage_guessed": (
        "no fragment spectrum tells the FAIMS voltage, so the one where the peaks look most like the peptide "
        f"was used. {_TO_TELL}"
    ),
    "is_mobility_guessed": (
        "there are ions at several mobilities and no fragment spectrum tells which is the peptide, so the "
        f"one that looks most like it was used. {_TO_TELL}"
    ),
    "is_overlapped": (
        "the two forms differ in ion mobility, so another ion probably adds to one of them. Do not rely on "
        "these ratios."
    ),
    "is_split": (
        "no scan has all the peaks in one window, so they were taken from several. Windows are filled for "
        "different times, which may skew these ratios."
    ),
    "has_other_function": (
        "several functions have MS1 scans, and only the first was used: the others are taken for lock mass "
        "or high energy. If that is wrong, convert only the right one, with msconvert's `scanEvent` filter."
    ),
}


def extract(
    ions: Ions, found: Identifications, slices: Sequence[Slice], keys: QuantificationKeys, report: Report
) -> Peaks:
    """Measures the peaks of each ion in the survey scans around its identifications."""
    is_of_pairs = keys.quantification == "monoisotopic"
    low, high = _ranges(ions, is_of_pairs)
    sums, n_scans = np.full((3, *low.shape), np.nan), np.zeros(len(low), np.intp)
    of_ion = found.slice[ions.first_rows]
    scans = found.numbers("scan")

    def read(index: int) -> pa.Table:
        own = np.flatnonzero(of_ion == index)
        rows = np.concatenate([ions.rows[ion] for ion in own])
        tolerance, (before, after), time_s = keys.tolerance_ppm / 1e6, keys.rt_window_s, found.time_s[rows]
        # The key of the task must not depend on the longest peptide of another slice.
        ranges = (own, slice((~np.isnan(low[own])).sum(axis=1).max()))
        targets = Targets(
            low[ranges] * (1 - tolerance),
            high[ranges] * (1 + tolerance),
            regions_in_time(np.searchsorted(own, ions.of_row[rows]), time_s + before, time_s + after),
            keys.fine_structure,
        )
        clues = Clues(scans[rows], time_s, found.is_heavy[rows], ions.atoms[own], is_of_pairs)
        added = slices[index].fetch(task(add_up_peaks, slices[index].loaded.content, targets, clues))
        for table, column in zip(sums, added.read("peaks").columns, strict=True):
            table[ranges] = np.where(np.isnan(low[ranges]), np.nan, column.to_numpy().reshape(len(own), -1))
        of_ions = added.read("ions")
        n_scans[own] = of_ions["n_scans"].to_numpy()
        return of_ions

    indices = np.unique(of_ion).tolist()
    for index, doubts in zip(indices, list(in_threads(read, indices)), strict=True):
        names = [ions.peptides[ion].modified_sequence for ion in np.flatnonzero(of_ion == index)]
        _note_doubts(slices[index], names, doubts, report)
    stronger = np.full(len(low), LIGHT_M)
    if is_of_pairs:
        stronger[sums[HEIGHT, :, HEAVY_M] > sums[HEIGHT, :, LIGHT_M]] = HEAVY_M
    is_found = np.nansum(sums[HEIGHT][:, [LIGHT_M, HEAVY_M] if is_of_pairs else slice(None)], axis=1) > 0
    for index in indices:
        _note_not_found(
            slices[index], n_scans[of_ion == index], int((~is_found[of_ion == index]).sum()), report
        )
    at, mz = (np.arange(len(low)), stronger), (low + high) / 2
    with np.errstate(invalid="ignore"):
        errors = 1e6 * (sums[HEIGHT_TIMES_MZ][at] / sums[HEIGHT][at] / mz[at] - 1)
    values = sums[AREA] if keys.quantity == "area" else sums[HEIGHT] / np.maximum(n_scans, 1)[:, np.newaxis]
    return Peaks(values, mz, n_scans, errors)


def _ranges(ions: Ions, is_of_pairs: bool) -> tuple[Floats, Floats]:
    """Returns the lowest and highest m/z of each peak, before the tolerance."""
    n_labelled = ions.atoms[:, LABELLED]
    if is_of_pairs:
        offsets = np.array([pair_offsets(n_labelled)[1]] * 2)
    else:
        offsets = np.full((2, len(n_labelled), len(bin_masses_da(n_labelled.max())[0])), np.nan)
        for count in np.unique(n_labelled):
            bins = np.array(bin_masses_da(count))
            offsets[:, n_labelled == count, : bins.shape[1]] = bins[:, np.newaxis]
    masses = np.array([[each.mass_da] for each in ions.peptides])
    low, high = (masses + offsets) / ions.charges[:, np.newaxis] + PROTON_DA
    return low, high


def _note_doubts(of_slice: Slice, peptides: Sequence[str], doubts: pa.Table, report: Report) -> None:
    for column, doubt in _DOUBTS.items():
        if len(own := np.flatnonzero(doubts[column].to_numpy()).tolist()):
            names = listed(list(dict.fromkeys(peptides[ion] for ion in own)), 5)
            report.warn(
                f"For {len(own):,} of the {len(peptides):,} peptides of {quoted(of_slice.name)} ({names}), "
                + doubt
            )


def _note_not_found(of_slice: Slice, n_scans: Indices, n_lacking: int, report: Report) -> None:
    message = (
        f"{n_lacking:,} of the {len(n_scans):,} peptides of {quoted(of_slice.name)} were found in neither "
        f"form; for {(n_scans == 0).sum():,}, no survey scan covers their time and both their masses."
    )
    if n_lacking == len(n_scans):
        raise of_slice.loaded.error(InputError(f"{message} {_ADVICE}"))
    if n_lacking > _MOST_NOT_FOUND * len(n_scans):
        report.warn(f"{message} {_ADVICE}")
    elif n_lacking:
        report.info(message)
