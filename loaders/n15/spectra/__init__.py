"""The spectra of one raw file: mzML, or a single spectrum as two columns of text."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from ...errors import InputError
from ...io.files import InputFile, reading
from ...options import ReadOptions
from ...report import Report
from ...table import Layout, read_table
from ...table.numbers import looks_like_number
from ...table.parquet import PARQUET_MAGIC
from . import mzml
from .scans import ANY_MZ, Fragment, Header, Survey

__all__ = ["Fragment", "Header", "Survey", "fragments", "headers", "load", "surveys"]

_HEAD_BYTES = 4 << 20
_TEXT = Layout({"mz": ["m/z", "mass"], "intensity": ["intensity"]}, is_value=looks_like_number)


def load(file: InputFile, options: ReadOptions, report: Report) -> dict[str, pa.Table]:
    """Checks that the file holds spectra, and reports how many rows it has. Returns no tables.

    Its spectra are read later, once it is known what to look for in them.
    """
    if not _is_mzml(head := _head(file)):
        _text_spectrum(file, report)
    elif count := re.search(rb"<spectrumList[^>]*\scount=[\"'](\d{1,12})", head):
        report.rows_read = int(count[1])
    return {}


def surveys(file: InputFile) -> Iterator[Survey]:
    """Yields the survey (MS1) scans of an mzML file, or the one spectrum of a text file."""
    return mzml.surveys(file) if _is_mzml(_head(file)) else iter([_text_spectrum(file, Report())])


def headers(file: InputFile) -> Iterator[Header]:
    """Yields the scan number, time and precursor of each spectrum in mzML. A text file has none."""
    return mzml.headers(file) if _is_mzml(_head(file)) else iter(())


def fragments(file: InputFile) -> Iterator[Fragment]:
    """Yields the number, time, precursor, voltage and mobility of each fragment spectrum in mzML."""
    return mzml.fragments(file) if _is_mzml(_head(file)) else iter(())


def _head(file: InputFile) -> bytes:
    with file.open() as stream, reading():
        return stream.read(_HEAD_BYTES)


def _is_mzml(head: bytes) -> bool:
    """Tells mzML from a table by the first bytes, and refuses other XML, MGF and raw files."""
    if re.search(rb"<(indexed)?mzML\b", head):
        return True
    is_utf_16 = head.startswith((b"\xff\xfe", b"\xfe\xff"))
    if head.lstrip().startswith((b"<", b"BEGIN IONS")) or (
        b"\0" in head and not (is_utf_16 or head.startswith((b"PK", PARQUET_MAGIC)))
    ):
        raise InputError(
            "this is no mzML file. Convert the raw file to mzML, for instance with msconvert.", 1
        )
    return False


def _text_spectrum(file: InputFile, report: Report) -> Survey:
    """Reads two columns as one spectrum. The intensities of a repeated m/z are averaged."""
    table = read_table(file.read(), _TEXT, ReadOptions(), report)
    if len(columns := table.number_columns()) != 2:
        raise table.error("this is neither mzML nor a spectrum as two columns, of m/z and intensity.")
    table.drop(
        table.is_missing(columns[0]) | table.is_missing(columns[1]), "no m/z or no intensity", "warning"
    )
    if table.find("mz") == columns[1] or table.find("intensity") == columns[0]:
        columns.reverse()
    mz, intensity = table.numbers(columns, signed=True)
    distinct, mz_index, counts = np.unique(mz, return_inverse=True, return_counts=True)
    return Survey(np.nan, ANY_MZ, distinct, np.bincount(mz_index, intensity) / counts, None)
