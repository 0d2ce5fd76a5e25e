"""Excel and OpenDocument workbooks to rows."""

import io
import marshal
import os
import signal
import subprocess
import sys
import zipfile
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import InputError, listed, quoted, suggestion
from ..io import limits
from ..io.files import reading
from ..io.limits import MB, LimitError, check_count
from ..io.packing import ZIP_MAGIC
from . import workbook_process
from .rows import Rows
from .text import tidy

_REMEDY = "Delete any stray cells far from the table, or save the sheet as text."
_BASE_MEMORY_BYTES, _MEMORY_PER_BYTE = 600 * MB, 20
_BASE_SECONDS, _BYTES_PER_SECOND = 10, MB


def read_sheets(data: bytes, choice: str | int | None) -> dict[str, Rows]:
    """Returns the rows of the chosen sheet, or else of every visible one, by name. Omits empty sheets."""
    answer = _read_in_subprocess(data, choice)
    if "limit exceeded" in answer.get("error", ""):  # newer versions of calamine have one of their own
        answer = {"n_cells": limits.MOST_SHEET_CELLS + 1}
    if "error" in answer:
        raise InputError(f"the workbook cannot be opened ({answer['error']}).")
    check_count(answer["n_cells"], limits.MOST_SHEET_CELLS, "cells, filled or not,", _REMEDY)
    if isinstance(choice, int) and not answer["sheets"]:
        raise InputError(f"there is no sheet {choice}. The sheets are {listed(answer['names'])}.")
    if isinstance(choice, str) and not answer["sheets"]:
        raise InputError(f"there is no sheet {quoted(choice)}. {suggestion(choice, answer['names'])}")
    sheets = {name: _rows(sheet) for name, sheet in answer["sheets"].items()}
    return {name: rows for name, rows in sheets.items() if len(rows)}


def _read_in_subprocess(data: bytes, choice: str | int | None) -> dict[str, Any]:
    """Runs `workbook_process.py` on the workbook, with caps on memory and time, and returns its answer."""
    size = _unpacked_size(data)
    memory_bytes = _BASE_MEMORY_BYTES + _MEMORY_PER_BYTE * size
    seconds = _BASE_SECONDS + size // _BYTES_PER_SECOND
    process = subprocess.run(
        [sys.executable, "-P", workbook_process.__file__],
        input=marshal.dumps((data, choice, limits.MOST_SHEET_CELLS, memory_bytes, seconds)),
        capture_output=True,
        # The caller may have found its packages in places of its own.
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "RUST_BACKTRACE": "0"},
        check=False,
    )
    if not process.returncode:
        return dict(marshal.loads(process.stdout))
    if (
        process.returncode in (-signal.SIGABRT, -signal.SIGKILL, -signal.SIGXCPU)
        or b"MemoryError" in process.stderr
    ):
        raise LimitError(
            f"the workbook needs more than the limit for one of its size, {memory_bytes // MB:,} MB of "
            f"memory and {seconds} s. It may be damaged. {_REMEDY}"
        )
    last_error_line = process.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    return {"error": f"it may be cut short or damaged: {last_error_line[:200]}"}


def _unpacked_size(data: bytes) -> int:
    """Estimates the bytes that the workbook's cells would take in an unpacked xlsx file.

    The binary formats hold them in far fewer bytes.
    """
    if not data.startswith(ZIP_MAGIC):
        return 3 * len(data)
    with reading(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(entry.file_size for entry in archive.infolist())
    return size * (3 if "xl/workbook.bin" in archive.namelist() else 1)


def _rows(sheet: workbook_process.Sheet) -> Rows:
    lines, width, text, is_number = sheet
    cells = pc.split_pattern(pa.array([tidy(text)], pa.large_string()), "\0").flatten()
    rows = Rows.of(cells, np.full(len(lines), width, np.int64), np.array(lines, np.int64))
    return replace(rows, stored_numbers=np.frombuffer(is_number, np.bool_))
