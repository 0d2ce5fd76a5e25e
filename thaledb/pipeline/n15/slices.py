"""A run's files of spectra, and which identifications belong to each."""

import re
from collections.abc import Callable, Sequence

import pyarrow as pa

from ...loaders.errors import InputError, listed, quoted
from ...loaders.n15 import spectra
from ...loaders.report import Report
from ..cache import Cache
from ..fingerprints import code_version, fingerprint
from ..inputs import Input

_ADDED = re.compile(
    r"(?i)(\.(raw|d|wiff2?|mzml|mzxml|mgf|ms2|txt|csv|tsv|gz|zip)|[_-](un)?calib(rated)?|_[FI]TMSms2\w*)+$"
)
_HEADERS = pa.schema({"scan": pa.int64(), "time_s": pa.float64(), "precursor_mz": pa.float64()})


def raw_name(text: str) -> str:
    """A raw file's name, without its folder and what converters and search engines add to it."""
    return _ADDED.sub("", re.split(r"[\\/]", text.rstrip("\\/"))[-1])


class Slice:
    def __init__(self, item: Input, key_of_peaks: str, cache: Cache) -> None:
        self.item, self.name, self._cache = item, raw_name(item.file.name), cache
        self._keys = {
            "headers": fingerprint("headers", item.sha256, code_version("loaders", "pipeline")),
            "peaks": fingerprint(key_of_peaks, item.path),
        }
        # They are not asked for while the run's own entry holds, but are needed once a setting changes.
        cache.keep(self._keys.values())

    def headers(self) -> pa.Table:
        def read() -> pa.Table:
            return pa.Table.from_pylist(
                [each._asdict() for each in spectra.headers(self.item.file)], _HEADERS
            )

        return self.cached("headers", read)

    def cached(self, what: str, read: Callable[[], pa.Table]) -> pa.Table:
        def compute(_: object) -> dict[str, pa.Table]:
            rows = read()
            self.item.check_unchanged()
            return {what: rows}

        try:
            return self._cache.fetch(self._keys[what], compute).read(what)
        except InputError as error:
            raise self.item.error(error) from error


def match_slices(
    runs: Sequence[str], unnamed: set[str], slices: Sequence[Slice], report: Report
) -> list[int]:
    """For each run of the identifications its slice, or -1. `unnamed` are runs that only their file names."""
    places: dict[str, int] = {}
    for place, each in enumerate(slices):
        if (first := places.setdefault(each.name.lower(), place)) != place:
            raise each.item.error(
                InputError(f"this file and {slices[first].item.path} are both of {quoted(each.name)}.")
            )
    names = [raw_name(run).lower() for run in runs]
    found = [places.get(name, -1) for name in names]
    if len(slices) == 1 and 0 not in found and (len(set(names)) == 1 or unnamed.issuperset(runs)):
        if not unnamed.issuperset(runs):
            report.warn(
                f"The identifications are of {quoted(raw_name(runs[0]))}, but were quantified from "
                f"{quoted(slices[0].name)}. Unless that is the same raw file, the ratios are wrong."
            )
        return [0] * len(runs)
    for place, each in enumerate(slices):
        if place not in found:
            known = listed(sorted(set(map(raw_name, runs))))
            cause = (
                f"no identification is of the raw file {quoted(each.name)}; they are of {known}. Rename the "
                "file."
            )
            raise each.item.error(InputError(cause))
    return found
