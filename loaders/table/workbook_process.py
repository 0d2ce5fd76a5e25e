"""A script that reads a workbook from its input, and writes the cells to its output.

calamine makes room for every cell up to the furthest, and for any count that a damaged file states. Where
there is no such room it aborts the process, so it gets one of its own, with caps on memory and time.
To start quickly, this imports nothing of thaledb.
"""

import io
import marshal
import resource
import sys
from contextlib import suppress

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

Sheet = tuple[list[int], int, str, bytes]
"""The lines that are not blank, their width, their cells parted by NUL, and which of those are numbers."""


def main() -> None:
    """Reads the request from standard input, caps this process, and writes the sheets or an error."""
    data, choice, most_cells, memory_bytes, seconds = marshal.loads(sys.stdin.buffer.read())
    caps = {resource.RLIMIT_AS: memory_bytes, resource.RLIMIT_CPU: seconds, resource.RLIMIT_CORE: 0}
    for kind, cap in caps.items():
        with suppress(ValueError, OSError):  # a lower cap is in force, or the system has none
            resource.setrlimit(kind, (cap, cap))
    try:
        answer = _read(_open(data), choice, most_cells)
    except CalamineError as error:
        answer = {"error": str(error)}
    sys.stdout.buffer.write(marshal.dumps(answer))


def _open(data: bytes) -> CalamineWorkbook:
    """Opens a workbook, and tries again with its zip archive repacked if calamine refuses it."""
    try:
        return CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError:
        import zipfile

        if not zipfile.is_zipfile(io.BytesIO(data)):
            raise
        # Proteome Discoverer writes zip headers whose dates disagree. Excel does not mind; calamine does.
        repacked = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(repacked, "w") as new:
            for name in old.namelist():
                new.writestr(name, old.read(name))
        repacked.seek(0)
        return CalamineWorkbook.from_filelike(repacked)


def _read(workbook: CalamineWorkbook, choice: str | int | None, most_cells: int) -> dict[str, object]:
    """Returns all sheet names, the chosen sheets, and their number of cells. Stops past `most_cells`."""
    sheets, n_cells = {}, 0
    for name in _chosen_sheets(workbook, choice):
        sheet = workbook.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        if (n_cells := n_cells + (last_row + 1) * (last_column + 1)) > most_cells:
            break
        records = enumerate(sheet.to_python(skip_empty_area=False), start=1)
        filled = {line: record for line, record in records if record.count("") < len(record)}
        text = "\0".join(["\0".join(map(_cell_text, record)) for record in filled.values()])
        is_number = bytes(type(cell) is float for record in filled.values() for cell in record)
        sheets[name] = (list(filled), len(is_number) // max(len(filled), 1), text, is_number)
    return {"names": workbook.sheet_names, "sheets": sheets, "n_cells": n_cells}


def _chosen_sheets(workbook: CalamineWorkbook, choice: str | int | None) -> list[str]:
    if choice is None:
        return [
            sheet.name
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        ]
    if isinstance(choice, int):
        return workbook.sheet_names[choice - 1 : choice]
    return [name for name in workbook.sheet_names if name.strip().lower() == choice.strip().lower()][:1]


def _cell_text(cell: object) -> str:
    return repr(cell).removesuffix(".0") if type(cell) is float else str(cell).replace("\0", "")


if __name__ == "__main__":
    main()
