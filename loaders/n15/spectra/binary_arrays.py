"""Decoding the arrays of an mzML spectrum."""

import binascii
import re
import zlib

import numpy as np
import pybase64

from ...errors import quoted
from ...io import limits
from ...table.numbers import Floats

_ZLIB, _UNCOMPRESSED = b"MS:1000574", b"MS:1000576"
_TYPES = {b"MS:1000523": "<f8", b"MS:1000521": "<f4", b"MS:1000522": "<i8", b"MS:1000519": "<i4"}
_NUMPRESS = {b"MS:1002312": "linear", b"MS:1002313": "pic", b"MS:1002314": "slof"}
_NUMPRESS_AND_ZLIB = {b"MS:1002746": "linear", b"MS:1002747": "pic", b"MS:1002748": "slof"}
_ANY_NUMPRESS = _NUMPRESS | _NUMPRESS_AND_ZLIB
_UNKNOWN = re.compile(rb"(?i)name=[\"']([^\"']*(numpress|zstd|truncation)[^\"']*)")
_NUMPRESS_BYTES = 5  # for a value, at most


def decoded(text: memoryview, terms: bytes) -> Floats:
    """Decodes a base64 array, with the type of number and the compression that its terms state."""
    methods = {method for term, method in _ANY_NUMPRESS.items() if term in terms}
    for other in _UNKNOWN.finditer(terms):
        if not methods or other[2].lower() != b"numpress":
            name = quoted(other[1].decode(errors="replace"))
            raise ValueError(f"it has {name}. Convert again, with zlib or no compression")
    if methods:
        return _from_numpress(text, terms, methods)
    number_type = next((each for term, each in _TYPES.items() if term in terms), None)
    if number_type is None or not (_ZLIB in terms or _UNCOMPRESSED in terms):
        raise ValueError("an array does not say its type of number and its compression")
    most_bytes = limits.MOST_SPECTRUM_POINTS * np.dtype(number_type).itemsize
    return np.frombuffer(_unpacked(text, _ZLIB in terms, most_bytes), number_type).astype(np.float64)


def too_many_points() -> ValueError:
    return ValueError(f"it has more points than the limit of {limits.MOST_SPECTRUM_POINTS:,}")


def _from_numpress(text: memoryview, terms: bytes, methods: set[str]) -> Floats:
    """Decodes a Numpress array. Its stated type of number does not matter: the method fixes the layout."""
    from . import numpress  # it imports Numba, which takes a second

    if len(methods) > 1:
        raise ValueError("an array states two kinds of Numpress")
    most, has_zlib = limits.MOST_SPECTRUM_POINTS, any(term in terms for term in (_ZLIB, *_NUMPRESS_AND_ZLIB))
    decode = {"linear": numpress.linear, "pic": numpress.pic, "slof": numpress.slof}[methods.pop()]
    if len(values := decode(_unpacked(text, has_zlib, 8 + most * _NUMPRESS_BYTES), most)) > most:
        raise too_many_points()
    return values


def _unpacked(text: memoryview, has_zlib: bool, most_bytes: int) -> bytes:
    try:
        packed = pybase64.b64decode(text, validate=True)
    except binascii.Error:  # the slower way passes over line breaks
        packed = pybase64.b64decode(text)
    if has_zlib and packed:
        packed = (unpacker := zlib.decompressobj()).decompress(packed, most_bytes + 1)
        if not unpacker.eof and len(packed) <= most_bytes:
            raise ValueError("an array is cut short")
    if len(packed) > most_bytes:
        raise too_many_points()
    return packed
