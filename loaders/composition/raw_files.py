"""Proteome Discoverer's list of input files, which says what raw file each of its F1, F2 and so on is."""

import re

import pyarrow as pa

from ..io.files import InputFile
from ..table import Table

_PROTEINS, _INPUT_FILES = (re.compile(rf"(?i)_?{name}$") for name in ("Proteins", "InputFiles"))


def is_file_list(table: Table) -> bool:
    """Tells whether the table is that list."""
    is_of_program = any(
        re.match("(?i)Input.Files|Study.File|Creation.Date", header) for header in table.headers
    )
    return is_of_program and bool(table.named(["File ID", "Study File ID"]) and table.named(["File Name"]))


def raw_file_rows(table: Table) -> dict[str, pa.Table]:
    """Reads the list. Returns the table `input_raw_file`."""
    label, name = table.named(["Study File ID", "File ID"])[0], table.named(["File Name"])[0]
    table.drop(table.is_missing(label) | table.is_missing(name), "no file")
    table.drop(table.matches(name, r"(?i)\.(msf|pdResult)$"), "results, and no raw file")
    return {"input_raw_file": pa.table({"file_label": table.text(label), "raw_file": table.text(name)})}


def file_lists_beside(file: InputFile) -> list[InputFile]:
    """Finds the list that belongs to a table of proteins: that of the same name, or else the only one."""
    if not _PROTEINS.search(file.stem):
        return []
    lists = [other for other in file.neighbours() if _INPUT_FILES.search(other.stem)]
    own = [other for other in lists if _INPUT_FILES.sub("", other.stem) == _PROTEINS.sub("", file.stem)]
    return own[:1] or (lists if len(lists) == 1 else [])
