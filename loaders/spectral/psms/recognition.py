"""What a file of a search holds, going by its first lines, and which files belong with it."""

import re
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError, listed
from ...io.files import InputFile, is_workbook, reading
from ...table.chunks import parquet_head
from ...table.names import name_key
from ...table.parquet import PARQUET_MAGIC
from ...table.text import marked_encoding

_HEAD_BYTES = 300_000
_PACKED = r"(\.(gz|bz2|xz|zip))?"


class Content(Enum):
    """The kinds of file that a search leaves. `SUMMARY` is Morpheus's, and `TABLE` is any other table."""

    MZIDENTML = auto()
    PEPXML = auto()
    MZTAB = auto()
    SUMMARY = auto()
    GROUPS = auto()
    TABLE = auto()


class Recognised(NamedTuple):
    """What kind of file it is and, for a table, the cells that may be its headers."""

    content: Content
    headers: frozenset[str] = frozenset()
    """The cells of the first lines, as `name_key` has them."""

    def has(self, *headers: str) -> bool:
        """Tells whether the first lines have all of these headers."""
        return self.headers.issuperset(map(name_key, headers))


def recognise(file: InputFile) -> Recognised:
    """Tells what a file holds from its first lines. Refuses XML that is neither mzIdentML nor pepXML."""
    text = _first_text(file)
    if text.lstrip().startswith("<") and not re.match(r"(?i)\s*<(!doctype )?html", text):
        if re.search(r"<(\w+:)?MzIdentML\b", text):
            return Recognised(Content.MZIDENTML)
        if re.search(r"<(\w+:)?msms_pipeline_analysis\b", text):
            return Recognised(Content.PEPXML)
        raise InputError("this XML is neither mzIdentML nor pepXML.", 1)
    if re.search(r'(?im)^"?MTD\W+mzTab-version', text):
        return Recognised(Content.MZTAB)
    cells = re.split(r"[\t,;\r\n]", "\n".join(text.splitlines()[:12]))
    found = Recognised(Content.TABLE, frozenset(map(name_key, cells)))
    if found.has("Dataset", "Target PSMs"):
        return found._replace(content=Content.SUMMARY)
    if any(
        found.has(name)
        for name in ("Number of Proteins in Group", "Majority protein IDs", "Indistinguishable Proteins")
    ):
        return found._replace(content=Content.GROUPS)
    return found


def _first_text(file: InputFile) -> str:
    """Returns the start of a file as text, or the first rows of Parquet or of each sheet of a workbook."""
    with file.open() as stream, reading():
        head = stream.read(_HEAD_BYTES)
    if head.startswith(PARQUET_MAGIC):
        return "\n".join(map("\t".join, parquet_head(file).head(6)))
    if head.startswith((b"PK", b"\xd0\xcf")) and is_workbook(data := file.read()):
        from ...table.workbook import read_sheets

        return "\n".join("\t".join(row) for rows in read_sheets(data, None).values() for row in rows.head(6))
    return head.decode(marked_encoding(head) or "utf-8", "replace").lstrip("\ufeff")


def companions(file: InputFile, with_groups: bool) -> list[InputFile]:
    """Finds the files that an engine writes beside this one, and that the search needs or is better for.

    These are the PSMs of Morpheus's summary and, if `with_groups`, the protein groups of a table of PSMs.
    """
    found = recognise(file)
    if found.content is Content.SUMMARY:
        matches = _morpheus_matches(file)
        return [*matches, *(other for each in matches for other in companions(each, with_groups))]
    if found.content is not Content.TABLE or not with_groups:
        return []
    for headers, own_name, other_name in (
        (("Morpheus Score", "Base Peptide Sequence"), "PSMs", r"protein_groups\.tsv"),
        (("Raw file", "Scan number"), "msms", r"proteinGroups\.txt"),
        (("Spectrum", "Hyperscore"), "psm", r"protein\.tsv"),
    ):
        if found.has(*headers) and (named := re.match(rf"(?i)(.*){own_name}\.", file.name)):
            return _beside(file, re.escape(named[1]) + other_name)[:1]
    return []


def _morpheus_matches(summary: InputFile) -> list[InputFile]:
    """Finds the file of PSMs beside Morpheus's summary.

    It is the aggregate, under its old or new name. A search of one raw file has only that file's PSMs.
    """
    found = _beside(summary, r"(aggregate\.)?PSMs\.tsv") or _beside(summary, r".+\.PSMs\.tsv")
    if len(found) == 1:
        return found
    if not found:
        raise InputError("this is Morpheus's summary, but no PSMs.tsv or aggregate.PSMs.tsv lies beside it.")
    raise InputError(
        f"the PSMs of this summary could be in any of {listed(each.name for each in found)}. "
        "Keep one aggregate file beside it, or name the files of PSMs in `path` instead."
    )


def _beside(file: InputFile, pattern: str) -> list[InputFile]:
    """Finds the files in the same folder whose names match a pattern, packed or not."""
    is_wanted = re.compile(pattern + _PACKED, re.IGNORECASE).fullmatch
    return [other for other in file.neighbours() if is_wanted(Path(other.name).name)]
