"""One spectrum of an mzML file: what its terms say, and its arrays."""

import re
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...io import limits
from ...io.limits import size_text
from ...table.numbers import Floats
from .binary_arrays import decoded
from .scans import ANY_MZ, Fragment, Header, Survey, Windows

Term = dict[bytes, bytes]

_LARGEST_VALUE = 1e39
_ATTRIBUTE = re.compile(rb"""([\w:]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_GROUP_USE = re.compile(rb"<referenceableParamGroupRef\s([^>]*)>")
_ARRAY_START = re.compile(rb"<binaryDataArray[\s>]")

_LEVEL, _MS1, _PROFILE, _CENTROID = b"MS:1000511", b"MS:1000579", b"MS:1000128", b"MS:1000127"
_TIME, _PRECURSOR, _LIMITS = b"MS:1000016", b"MS:1000744", (b"MS:1000501", b"MS:1000500")
_UNITS_S = {b"UO:0000010": 1, b"second": 1, b"UO:0000031": 60, b"MS:1000038": 60, b"minute": 60}
# Negative ions; lock mass; four kinds of optical spectra; scans of precursors, neutral gains and losses.
_NO_SURVEY = re.compile(rb"MS:1000(?:129|928|804|805|806|620|341|325|326)")
_VOLTAGES = (b"MS:1001581", b"MS:1003371")  # of FAIMS and of SelexION
_MOBILITIES = (b"MS:1002815", b"MS:1002476", b'"drift time"')  # the last is older ProteoWizard's own term
_MZ, _INTENSITY, _MOBILITY, _WAVELENGTH = b"MS:1000514", b"MS:1000515", b"mobility", b"MS:1000617"
# The children of "ion mobility array", and arrays that only their name shows to be one.
_MOBILITY_ARRAY = re.compile(rb"MS:100(?:2477|2816|2893|300[678]|315[3-6])|(?i:ion mobility|drift time)")

# Thermo's filter string, as in "FTMS + p NSI cv=-45.00 Full msx ms [400.00-416.30, 441.20-454.20]".
_FILTER = b"MS:1000512"
_FILTER_VOLTAGE = re.compile(rb"\bcv=([-+]?\d{1,9}(?:\.\d+)?)")
_FILTER_WINDOW = re.compile(rb"[\[,] ?(\d{1,9}(?:\.\d+)?) ?- ?(\d{1,9}(?:\.\d+)?)")
_FILTER_NEGATIVE = re.compile(rb"(?:^| )- [pc] ")


class Spectrum:
    """One spectrum within the bytes of an mzML file. Its arrays are decoded only when they are needed."""

    def __init__(self, data: bytes, start: int, end: int, groups: dict[bytes, bytes]) -> None:
        self._data, self._end, self._groups = data, end, groups
        arrays = data.find(b"<binaryDataArrayList", start, end)
        self._arrays_start = end if arrays < 0 else arrays
        self._head = self._expanded(data[start : self._arrays_start])

    def header(self) -> Header | None:
        """Returns the scan number, time and precursor m/z, or None if the spectrum has no time."""
        if not (time := self._term(_TIME)):
            return None
        precursor = self._term(_PRECURSOR)
        return Header(
            self.number(b"scan|scanId|spectrum"), _seconds(time), _value(precursor) if precursor else None
        )

    def fragment(self) -> Fragment | None:
        """Returns when and where a fragment spectrum was taken, and None for any other spectrum."""
        if self._is_ms1 or not (header := self.header()):
            return None
        values = (*header, self._voltage(), self.mobility())
        return Fragment(*(np.nan if each is None else each for each in values))

    def survey(self) -> Survey | None:
        """Decodes the spectrum if it is a survey (MS1) scan of the sample's positive ions."""
        if not self._is_ms1 or _NO_SURVEY.search(self._head):
            return None
        if any(map(_FILTER_NEGATIVE.search, self._filters)) or _WAVELENGTH in (arrays := self._arrays()):
            return None
        if not (time := self._term(_TIME)):
            raise ValueError("it has no scan start time")
        length = int(self._tag_attributes[b"defaultArrayLength"])
        mz, intensity = (arrays.get(kind, np.zeros(0)) for kind in (_MZ, _INTENSITY))
        if not len(mz) == len(intensity) == length:
            raise ValueError(
                f"it has {len(mz):,} m/z and {len(intensity):,} intensities, but should have {length:,}"
            )
        if (mobility := arrays.get(_MOBILITY)) is not None and len(mobility) != length:
            raise ValueError(f"it has {len(mobility):,} mobilities, but should have {length:,}")
        with np.errstate(over="ignore", invalid="ignore"):
            if not np.isfinite(sum(each.sum() for each in arrays.values())):
                raise ValueError("it has values that are no numbers")
        if (mz[1:] < mz[:-1]).any():
            order = np.argsort(mz, kind="stable")
            mz, intensity, mobility = (
                mz[order],
                intensity[order],
                None if mobility is None else mobility[order],
            )
        return Survey(
            _seconds(time),
            self._windows(),
            mz,
            intensity,
            False if _CENTROID in self._head else _PROFILE in self._head or None,
            self._voltage() or 0.0,
            mobility,
            self.number(b"function") or 0,
            any(each.startswith(b"ITMS") for each in self._filters),
        )

    def number(self, names: bytes) -> int | None:
        """Returns a number from the spectrum's id, such as the 7 of "frame=7 scan=1"."""
        found = re.search(rb"\b(?:%b)=(\d{1,15})\b" % names, self._tag_attributes.get(b"id", b""))
        return int(found[1]) if found else None

    def mobility(self) -> float | None:
        """Returns the drift time or 1/K0, and None if there is none or the spectrum sums several."""
        for name in _MOBILITIES:
            if values := set(map(_value, self._terms(name))):
                return values.pop() if len(values) == 1 else None
        return None

    def _voltage(self) -> float | None:
        """Returns the compensation voltage, and None if there is none or the spectrum sums several."""
        stated = [_value(term) for name in _VOLTAGES for term in self._terms(name)]
        in_filters = (float(each) for text in self._filters for each in _FILTER_VOLTAGE.findall(text))
        values = {round(each, 2) for each in stated or in_filters}
        return values.pop() if len(values) == 1 else None

    def _windows(self) -> Windows:
        lows, highs = (list(self._terms(limit)) for limit in _LIMITS)
        stated = {
            (_value(low), _value(high))
            for low, high in (zip(lows, highs, strict=True) if len(lows) == len(highs) else ())
            if 0 < float(high[b"value"]) <= _LARGEST_VALUE
        }
        in_filters = {
            (float(low), float(high)) for text in self._filters for low, high in _FILTER_WINDOW.findall(text)
        }
        # ProteoWizard writes one window around all the boxes of a BoxCar scan.
        if len(windows := max(stated, in_filters, key=len)) > limits.MOST_SCAN_WINDOWS:
            raise ValueError(f"it has more scan windows than the limit of {limits.MOST_SCAN_WINDOWS:,}")
        return tuple(sorted(windows)) or ANY_MZ

    @property
    def _is_ms1(self) -> bool:
        level = self._term(_LEVEL)
        return level[b"value"].strip() == b"1" if level else _MS1 in self._head

    @cached_property
    def _filters(self) -> list[bytes]:
        return [term.get(b"value", b"") for term in self._terms(_FILTER)]

    @cached_property
    def _tag_attributes(self) -> Term:
        return attributes(self._head[: self._head.index(b">")])

    def _term(self, accession: bytes) -> Term:
        """Returns the attributes of the first term with this accession, and none if it is absent."""
        head = self._head
        if (offset := head.find(accession)) < 0:
            return {}
        return attributes(head[head.rfind(b"<", 0, offset) : head.find(b">", offset)])

    def _terms(self, accession: bytes) -> Iterator[Term]:
        """Yields the attributes of every term with this accession."""
        head, end = self._head, 0
        while (offset := head.find(accession, end)) >= 0:
            start, end = head.rindex(b"<", end, offset), head.index(b">", offset)
            yield attributes(head[start:end])

    def _expanded(self, text: bytes) -> bytes:
        """Replaces each reference to a group of shared terms with those terms."""
        if not self._groups:
            return text
        size = sum(len(self._groups[attributes(use)[b"ref"]]) for use in _GROUP_USE.findall(text))
        if size > limits.MOST_LINE_BYTES:
            raise ValueError(f"its shared terms are over the limit of {size_text(limits.MOST_LINE_BYTES)}")
        return _GROUP_USE.sub(lambda use: self._groups[attributes(use[1])[b"ref"]], text) if size else text

    def _arrays(self) -> dict[bytes, Floats]:
        """Decodes the first array of each kind that is of use, and returns them by their kind."""
        data, offset = self._data, self._arrays_start
        found: dict[bytes, Floats] = {}
        while start := _ARRAY_START.search(data, offset, self._end):
            offset = data.index(b"</binaryDataArray>", start.end(), self._end)
            opening = data.index(b"<binary", start.end(), offset)
            terms, first = self._expanded(data[start.end() : opening]), data.index(b">", opening) + 1
            kind = next((kind for kind in (_MZ, _INTENSITY, _WAVELENGTH) if kind in terms), None)
            kind = kind or (_MOBILITY if _MOBILITY_ARRAY.search(terms) else None)
            if kind and kind not in found:
                last = data.rfind(b"</binary>", first, offset)
                found[kind] = decoded(memoryview(data)[first : max(first, last)], terms)
        return found


def attributes(tag: bytes) -> Term:
    return {name: double or single for name, double, single in _ATTRIBUTE.findall(tag)}


def _value(term: Term) -> float:
    if not abs(value := float(term[b"value"])) <= _LARGEST_VALUE:
        raise ValueError(f"it has {value:g} as a time, an m/z, a voltage or a mobility")
    return value


def _seconds(time: Term) -> float:
    unit = _UNITS_S.get(time.get(b"unitAccession", b"")) or _UNITS_S.get(time.get(b"unitName", b""))
    if not unit:
        raise ValueError("its scan start time is in neither seconds nor minutes")
    return _value(time) * unit
