"""Excel and OpenDocument workbooks to rows."""

import io
import zipfile
from dataclasses import replace

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ..errors import InputError, listed, quoted, suggestion
from ..files import reading
from .rows import Rows
from .text import tidy


def read_sheets(data: bytes, choice: str | int | None) -> dict[str, Rows]:
    """The chosen sheet, or else every visible one that is not empty."""
    try:
        workbook = _open(data)
        sheets = {name: _rows(workbook, name) for name in _sheet_names(workbook, choice)}
    except CalamineError as error:
        raise InputError(f"the workbook cannot be opened ({error}).") from error
    return {name: rows for name, rows in sheets.items() if len(rows)}


def _open(data: bytes) -> CalamineWorkbook:
    try:
        return CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError:
        if not zipfile.is_zipfile(io.BytesIO(data)):
            raise
        # Proteome Discoverer writes zip headers whose dates disagree. Excel does not mind; calamine does.
        repacked = io.BytesIO()
        with reading(), zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(repacked, "w") as new:
            for name in old.namelist():
                new.writestr(name, old.read(name))
        repacked.seek(0)
        return CalamineWorkbook.from_filelike(repacked)


def _sheet_names(workbook: CalamineWorkbook, choice: str | int | None) -> list[str]:
    names = workbook.sheet_names
    if choice is None:
        return [
            sheet.name
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        ]
    if isinstance(choice, int):
        if choice > len(names):
            raise InputError(f"there is no sheet {choice}. The sheets are {listed(names)}.")
        return [names[choice - 1]]
    if matches := [name for name in names if name.strip().lower() == choice.strip().lower()]:
        return matches[:1]
    raise InputError(f"there is no sheet {quoted(choice)}. {suggestion(choice, names)}")


def _rows(workbook: CalamineWorkbook, name: str) -> Rows:
    records = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
    texts = (
        [repr(cell).removesuffix(".0") if type(cell) is float else tidy(str(cell)) for cell in record]
        for record in records
    )
    is_number = np.array([type(cell) is float for record in records for cell in record], np.bool_)
    return replace(Rows.from_records(enumerate(texts, start=1)), stored_numbers=is_number)
