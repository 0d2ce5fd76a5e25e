"""mzML as a stream of spectra.

The file is cut at its spectra's tags and searched for a few terms. An XML parser would spend most of its
time on the fragment spectra, of which nothing is needed. No entity is ever expanded.
"""

import binascii
import re
import zlib
from collections.abc import Callable, Iterator
from typing import IO, TypeVar

import numpy as np
import pybase64

from ...errors import InputError, quoted
from ...io import limits
from ...io.files import InputFile, reading
from ...io.limits import IS_IT_RIGHT, LimitError, size_text
from ...table.numbers import Floats
from .scans import Header, Survey

Read = TypeVar("Read")

_CHUNK_BYTES, _HEAD_BYTES = 8 << 20, 1 << 16
_LARGEST_VALUE = 1e39
_START, _END = re.compile(rb"<spectrum\s"), b"</spectrum>"
_ATTRIBUTE = re.compile(rb"""([\w:]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_GROUP = re.compile(rb"<referenceableParamGroup\s([^>]*[^/])>(.*?)</referenceableParamGroup>", re.DOTALL)
_GROUP_USE = re.compile(rb"<referenceableParamGroupRef\s([^>]*)>")
_ARRAY_START = re.compile(rb"<binaryDataArray[\s>]")

_LEVEL, _MS1, _PROFILE, _CENTROID = b"MS:1000511", b"MS:1000579", b"MS:1000128", b"MS:1000127"
_TIME, _PRECURSOR, _LIMITS = b"MS:1000016", b"MS:1000744", (b"MS:1000501", b"MS:1000500")
_MZ, _INTENSITY, _ZLIB, _UNCOMPRESSED = b"MS:1000514", b"MS:1000515", b"MS:1000574", b"MS:1000576"
_TYPES = {b"MS:1000523": "<f8", b"MS:1000521": "<f4", b"MS:1000522": "<i8", b"MS:1000519": "<i4"}
_UNITS_S = {b"UO:0000010": 1, b"second": 1, b"UO:0000031": 60, b"MS:1000038": 60, b"minute": 60}


class _Spectrum:
    """One spectrum within the bytes of an mzML file. Its arrays are decoded only when they are needed."""

    def __init__(self, data: bytes, start: int, end: int, groups: dict[bytes, bytes]) -> None:
        self._data, self._end, self._groups = data, end, groups
        arrays = data.find(b"<binaryDataArrayList", start, end)
        self._arrays_start = end if arrays < 0 else arrays
        self._head = self._expanded(data[start : self._arrays_start])

    @property
    def is_survey(self) -> bool:
        level = self._term(_LEVEL)
        return level[b"value"].strip() == b"1" if level else _MS1 in self._head

    def header(self) -> Header | None:
        """Returns the scan number, time and precursor m/z, or None if the spectrum has no time."""
        if not (time := self._term(_TIME)):
            return None
        scan = re.search(rb"\b(?:scan|scanId|spectrum)=(\d{1,15})\b", self._tag_attributes[b"id"])
        precursor = self._term(_PRECURSOR)
        return Header(
            int(scan[1]) if scan else None, _seconds(time), _value(precursor) if precursor else None
        )

    def survey(self) -> Survey | None:
        """Decodes the spectrum if it is a survey (MS1) scan, and returns None otherwise."""
        if not self.is_survey:
            return None
        if not (time := self._term(_TIME)):
            raise ValueError("it has no scan start time")
        arrays, length = self._arrays(), int(self._tag_attributes[b"defaultArrayLength"])
        mz, intensity = (arrays.get(kind, np.zeros(0)) for kind in (_MZ, _INTENSITY))
        if not len(mz) == len(intensity) == length:
            raise ValueError(
                f"it has {len(mz):,} m/z and {len(intensity):,} intensities, but should have {length:,}"
            )
        with np.errstate(over="ignore", invalid="ignore"):
            if not np.isfinite(mz.sum() + intensity.sum()):
                raise ValueError("it has values that are no numbers")
        if (mz[1:] < mz[:-1]).any():
            order = np.argsort(mz, kind="stable")
            mz, intensity = mz[order], intensity[order]
        low, high = (self._term(limit) for limit in _LIMITS)
        has_limits = (
            low and high and self._head.count(_LIMITS[0]) == 1 and 0 < float(high[b"value"]) <= _LARGEST_VALUE
        )
        scanned = (_value(low), _value(high)) if has_limits else (0.0, np.inf)
        is_profile = False if _CENTROID in self._head else _PROFILE in self._head or None
        return Survey(_seconds(time), scanned, mz, intensity, is_profile)

    @property
    def _tag_attributes(self) -> dict[bytes, bytes]:
        return _attributes(self._head[: self._head.index(b">")])

    def _term(self, accession: bytes) -> dict[bytes, bytes]:
        """Returns the attributes of the first term with this accession, and none if it is absent."""
        head = self._head
        if (offset := head.find(accession)) < 0:
            return {}
        return _attributes(head[head.rfind(b"<", 0, offset) : head.find(b">", offset)])

    def _expanded(self, text: bytes) -> bytes:
        """Replaces each reference to a group of shared terms with those terms."""
        if not self._groups:
            return text
        size = sum(len(self._groups[_attributes(use)[b"ref"]]) for use in _GROUP_USE.findall(text))
        if size > limits.MOST_LINE_BYTES:
            raise ValueError(f"its shared terms are over the limit of {size_text(limits.MOST_LINE_BYTES)}")
        return _GROUP_USE.sub(lambda use: self._groups[_attributes(use[1])[b"ref"]], text) if size else text

    def _arrays(self) -> dict[bytes, Floats]:
        """Decodes the arrays of m/z and intensity, and returns them by their accession."""
        data, offset = self._data, self._arrays_start
        found: dict[bytes, Floats] = {}
        while len(found) < 2 and (start := _ARRAY_START.search(data, offset, self._end)):
            offset = data.index(b"</binaryDataArray>", start.end(), self._end)
            opening = data.index(b"<binary", start.end(), offset)
            terms, first = self._expanded(data[start.end() : opening]), data.index(b">", opening) + 1
            if kind := next((kind for kind in (_MZ, _INTENSITY) if kind in terms), None):
                last = data.rfind(b"</binary>", first, offset)
                found[kind] = _decoded(memoryview(data)[first : max(first, last)], terms)
        return found


def surveys(file: InputFile) -> Iterator[Survey]:
    """Yields the file's survey (MS1) scans, in the file's order."""
    return _read(file, _Spectrum.survey)


def headers(file: InputFile) -> Iterator[Header]:
    """Yields the scan number, time and precursor m/z of each spectrum that has a time."""
    return _read(file, _Spectrum.header)


def _read(file: InputFile, read: Callable[[_Spectrum], Read | None]) -> Iterator[Read]:
    """Yields what `read` makes of each spectrum, unless that is None. Refuses a file that is cut short."""
    data, offset, groups, is_closed = b"", 0, None, False
    last_tag = b"</mzML"
    with file.open() as stream:
        while not is_closed:
            if (room := limits.MOST_SPECTRUM_BYTES - len(data)) <= 0:
                most = size_text(limits.MOST_SPECTRUM_BYTES)
                raise LimitError(
                    f"no spectrum ends within the limit of {most}. {IS_IT_RIGHT}", _line_at(file, offset)
                )
            with reading():
                chunk = stream.read(min(max(_CHUNK_BYTES, len(data)), room))
            if not chunk:
                raise InputError(
                    "the mzML is cut short or damaged: its run does not end.",
                    _line_at(file, offset + len(data)),
                )
            data, done = data + chunk, 0
            if not offset and b"<indexedmzML" in data[:_HEAD_BYTES]:
                last_tag = b"</indexedmzML"
            while (start := _START.search(data, done)) and (end := data.find(_END, start.end())) >= 0:
                if groups is None:
                    groups = {
                        _attributes(tag).get(b"id", b""): terms
                        for tag, terms in _GROUP.findall(data, 0, start.start())
                    }
                try:
                    found = read(_Spectrum(data, start.start(), end, groups))
                except (ValueError, KeyError, zlib.error, binascii.Error) as error:
                    cause = (
                        f"it lacks {error.args[0].decode(errors='replace')}"
                        if isinstance(error, KeyError)
                        else error
                    )
                    raise InputError(
                        f"this spectrum cannot be read: {cause}.", _line_at(file, offset + start.start())
                    ) from None
                if found is not None:
                    yield found
                done = end
            is_closed = not start and (b"</spectrumList>" in data[done:] or b"</run>" in data[done:])
            data, offset = data[done:], offset + done
        if not _ends_properly(stream, data, last_tag):
            raise InputError("the mzML is cut short after its spectra.", _line_at(file, offset))


def _ends_properly(stream: IO[bytes], data: bytes, last_tag: bytes) -> bool:
    """Tells whether the rest of the file has the closing tag, and no zero bytes.

    It reads to the end, which is also where a packed file's checksum is.
    """
    is_found, closing = False, re.compile(last_tag + rb"\s*>")
    while True:
        is_found = is_found or closing.search(data) is not None
        if b"\0" in data:  # a download that made room for the whole file, and then stopped
            return False
        with reading():
            if not (chunk := stream.read(_CHUNK_BYTES)):
                return is_found
        data = data[-100:] + chunk


def _line_at(file: InputFile, offset: int) -> int:
    """Returns the line number at a byte offset, by reading the file again."""
    line = 1
    with file.open() as stream, reading():
        while offset > 0 and (chunk := stream.read(min(offset, _CHUNK_BYTES))):
            line, offset = line + chunk.count(b"\n"), offset - len(chunk)
    return line


def _attributes(tag: bytes) -> dict[bytes, bytes]:
    return {name: double or single for name, double, single in _ATTRIBUTE.findall(tag)}


def _value(term: dict[bytes, bytes]) -> float:
    if not abs(value := float(term[b"value"])) <= _LARGEST_VALUE:
        raise ValueError(f"it has {value:g} as a time or an m/z")
    return value


def _seconds(time: dict[bytes, bytes]) -> float:
    unit = _UNITS_S.get(time.get(b"unitAccession", b"")) or _UNITS_S.get(time.get(b"unitName", b""))
    if not unit:
        raise ValueError("its scan start time is in neither seconds nor minutes")
    return _value(time) * unit


def _decoded(text: memoryview, terms: bytes) -> Floats:
    """Decodes a base64 array, with the type of number and the compression that its terms state."""
    if other := re.search(rb"(?i)name=[\"']([^\"']*(numpress|zstd|truncation)[^\"']*)", terms):
        raise ValueError(
            f"it has {quoted(other[1].decode(errors='replace'))}. Convert again, with zlib or no compression"
        )
    number_type = next((each for term, each in _TYPES.items() if term in terms), None)
    if number_type is None or not (_ZLIB in terms or _UNCOMPRESSED in terms):
        raise ValueError("an array does not say its type of number and its compression")
    try:
        packed = pybase64.b64decode(text, validate=True)
    except binascii.Error:  # the slower way passes over line breaks
        packed = pybase64.b64decode(text)
    most_bytes = limits.MOST_SPECTRUM_POINTS * np.dtype(number_type).itemsize
    if _ZLIB in terms and packed:
        packed = (unpacker := zlib.decompressobj()).decompress(packed, most_bytes + 1)
        if not unpacker.eof and len(packed) <= most_bytes:
            raise ValueError("an array is cut short")
    if len(packed) > most_bytes:
        raise ValueError(f"it has more points than the limit of {limits.MOST_SPECTRUM_POINTS:,}")
    return np.frombuffer(packed, number_type).astype(np.float64)
