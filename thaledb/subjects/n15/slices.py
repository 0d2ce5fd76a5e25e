"""A run's files of spectra, and which identifications belong to each."""

import re
from collections import Counter
from collections.abc import Sequence

import pyarrow as pa

from ...engine.cache import Cache, Entry, Tables
from ...engine.task import Task, task
from ...engine.task_inputs import HashedFile, LoadedFile
from ...loaders.errors import InputError, listed, quoted
from ...loaders.n15 import spectra
from ...loaders.report import Report

_ADDED = re.compile(
    r"(?i)(\.(raw|d|wiff2?|mzml|mzxml|mgf|ms2|txt|csv|tsv|gz|zip)|[_-](un)?calib(rated)?|_[FI]TMSms2\w*)+$"
)
_HEADERS = pa.schema({"scan": pa.int64(), "time_s": pa.float64(), "precursor_mz": pa.float64()})


def raw_name(text: str) -> str:
    """Returns a raw file's name, without its folder and what converters and search engines add to it."""
    return _ADDED.sub("", re.split(r"[\\/]", text.rstrip("\\/"))[-1])


class Slice:
    """One file of spectra: a gel slice, or the whole run."""

    def __init__(self, loaded: LoadedFile, cache: Cache) -> None:
        self.loaded, self.path, self.name = loaded, loaded.path, raw_name(loaded.content.file.name)
        self._cache = cache

    def headers(self) -> pa.Table:
        """Reads the number, time and precursor of each spectrum."""
        return self.fetch(task(_read_headers, self.loaded.content)).read("headers")

    def fetch(self, reading: Task) -> Entry:
        """Returns the result of a task that reads the spectra, and names the file in its errors."""
        try:
            return reading.fetch(self._cache)
        except InputError as error:
            raise self.loaded.error(error) from error


def _read_headers(_: Report, content: HashedFile) -> Tables:
    headers = list(spectra.headers(content.file))
    content.check_unchanged()
    # Where each frame or function counts its scans from 1, a number does not tell the spectrum.
    counts = Counter(each.scan for each in headers if each.precursor_mz is not None)
    rows = [each._asdict() | ({"scan": None} if counts[each.scan] > 1 else {}) for each in headers]
    return {"headers": pa.Table.from_pylist(rows, _HEADERS)}


def match_slices(
    runs: Sequence[str], unnamed: set[str], slices: Sequence[Slice], report: Report
) -> list[int]:
    """Finds the slice of each identified run, or -1. `unnamed` are the runs named after their file."""
    indices: dict[str, int] = {}
    for index, each in enumerate(slices):
        if (first := indices.setdefault(each.name.lower(), index)) != index:
            raise each.loaded.error(
                InputError(f"this file and {slices[first].path} are both of {quoted(each.name)}.")
            )
    names = [raw_name(run).lower() for run in runs]
    found = [indices.get(name, -1) for name in names]
    if len(slices) == 1 and 0 not in found and (len(set(names)) == 1 or unnamed.issuperset(runs)):
        if not unnamed.issuperset(runs):
            report.warn(
                f"The identifications are of {quoted(raw_name(runs[0]))}, but were quantified from "
                f"{quoted(slices[0].name)}. Unless that is the same raw file, the ratios are wrong."
            )
        return [0] * len(runs)
    for index, each in enumerate(slices):
        if index not in found:
            known = listed(sorted(set(map(raw_name, runs))))
            cause = (
                f"no identification is of the raw file {quoted(each.name)}; they are of {known}. Rename the "
                "file."
            )
            raise each.loaded.error(InputError(cause))
    return found
