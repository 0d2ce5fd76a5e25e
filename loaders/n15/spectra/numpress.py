"""Decoding the three MS-Numpress compressions (Teleman et al. 2014)."""

import struct

import numba
import numpy as np
from numpy.typing import NDArray

from ...table.numbers import Floats

_CUT_SHORT = "an array is cut short"


def linear(data: bytes, most: int) -> Floats:
    """Decodes linear prediction: a scale, two numbers, and how far each further one is off their line.

    Like the other two, it stops once it has more than `most` values.
    """
    if len(data) in (0, 8):
        return np.zeros(0)
    if len(data) < 16 and len(data) != 12:
        raise ValueError(_CUT_SHORT)
    first = np.frombuffer(data[8:16], "<u4").astype(np.int64)
    # The residuals are second differences, so two running sums undo them.
    steps = np.concatenate([np.diff(first), _integers(data[16:], most).view(np.int32)]).cumsum()
    with np.errstate(over="ignore"):
        return np.asarray(np.concatenate([first[:1], steps]).cumsum() / _scale(data))


def pic(data: bytes, most: int) -> Floats:
    """Decodes positive integers."""
    return _integers(data, most).astype(np.float64)


def slof(data: bytes, most: int) -> Floats:
    """Decodes short logged floats: a scale, and the scaled logarithm of each value plus one."""
    if len(data) in (0, 8):
        return np.zeros(0)
    if len(data) < 8 or len(data) % 2:
        raise ValueError(_CUT_SHORT)
    with np.errstate(over="ignore"):
        return np.asarray(np.expm1(np.frombuffer(data, "<u2", offset=8)[: most + 1] / _scale(data)))


def _scale(data: bytes) -> float:
    scale: float = struct.unpack_from(">d", data)[0]
    if not 0 < scale < np.inf:
        raise ValueError(f"a Numpress array has {scale:g} as its scale")
    return scale


def _integers(data: bytes, most: int) -> NDArray[np.uint32]:
    values = np.empty(min(2 * len(data), most + 1), np.uint32)
    if (count := _compiled_unpack(np.frombuffer(data, np.uint8), values)) < 0:
        raise ValueError(_CUT_SHORT)
    return values[:count]


def _unpack(data: NDArray[np.uint8], values: NDArray[np.uint32]) -> int:
    """Fills `values` with integers of 32 bits, and returns their number, or -1 if the last is incomplete.

    An integer's first half byte counts its leading digits of 0 or, from 9 on, of F. Its other hexadecimal
    digits follow, the lowest first.
    """
    at, end, count = 0, 2 * len(data), 0
    while at < end and count < len(values):
        head = (int(data[at >> 1]) >> (0 if at & 1 else 4)) & 15
        if head == 0 and at == end - 1:  # it only fills the last byte
            break
        n_digits = 8 - head if head <= 8 else 16 - head
        if at + n_digits >= end:
            return -1
        value = 0 if head <= 8 else -1 << (4 * n_digits)
        for digit in range(n_digits):
            at += 1
            value |= ((int(data[at >> 1]) >> (0 if at & 1 else 4)) & 15) << (4 * digit)
        values[count] = value & 0xFFFFFFFF
        at, count = at + 1, count + 1
    return count


try:
    _compiled_unpack = numba.njit(nogil=True, cache=True)(_unpack)
except RuntimeError:  # no folder can be written to keep the compiled code in
    _compiled_unpack = numba.njit(nogil=True)(_unpack)
