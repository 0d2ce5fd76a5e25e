"""Writes made-up MSnSets in R's serialisation, which rdata reads but cannot write for S4 objects."""

import gzip
import struct

import numpy as np

_HAS_CLASS, _HAS_ATTRIBUTES, _HAS_TAG = 1 << 8, 1 << 9, 1 << 10
_SYMBOL, _PAIR, _TEXT, _INTEGERS, _DOUBLES, _TEXTS, _LIST, _S4, _NIL = 1, 2, 9, 13, 14, 16, 19, 25, 254
_UTF8 = 8 << 12


def _integers(*values):
    return struct.pack(f">{len(values)}i", *values)


def _text(text):
    return _integers(_TEXT | _UTF8, len(text.encode())) + text.encode()


def _pairs(named):
    pairs = (_integers(_PAIR | _HAS_TAG, _SYMBOL) + _text(name) + value for name, value in named.items())
    return b"".join(pairs) + _integers(_NIL)


def texts(values):
    return _integers(_TEXTS, len(values)) + b"".join(map(_text, values))


def _list(named, **attributes):
    head = _integers(_LIST | _HAS_ATTRIBUTES | _HAS_CLASS * ("class" in attributes), len(named))
    return head + b"".join(named.values()) + _pairs({"names": texts(list(named)), **attributes})


def _slots(**named):
    return _integers(_S4 | _HAS_ATTRIBUTES) + _pairs(named)


def _annotated_frame(row_names, **columns):
    attributes = {"row.names": texts(row_names), "class": texts(["data.frame"])}
    return _slots(data=_list({name: texts(cells) for name, cells in columns.items()}, **attributes))


def msnset(rows, fractions):
    """From rows of a name, a class and a profile."""
    names, classes, profiles = zip(*rows, strict=True)
    values = np.array(profiles, ">f8")
    matrix = _integers(_DOUBLES | _HAS_ATTRIBUTES, values.size) + values.tobytes("F")
    return _slots(
        assayData=_list({"exprs": matrix + _pairs({"dim": _integers(_INTEGERS, 2, *values.shape)})}),
        featureData=_annotated_frame(names, markers=[each or "unknown" for each in classes]),
        phenoData=_annotated_frame(fractions, tag=fractions),
    )


def save_rds(value):
    return gzip.compress(b"X\n" + _integers(2, 0x40202, 0x20300) + value)


def save(**objects):
    return gzip.compress(b"RDX2\n" + gzip.decompress(save_rds(_pairs(objects))))
