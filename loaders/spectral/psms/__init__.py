"""Search results: a file of peptide-spectrum matches, of protein groups, or Morpheus's summary.

The tables that `load` gives are those of one file. The source's task, in thaledb/subjects/spectral, makes a
search of them.
"""

from collections.abc import Callable

import pyarrow as pa

from ...io.files import InputFile
from ...report import Report
from ..options import PsmOptions
from . import morpheus, mzidentml, mztab, pepxml, protein_tables, psm_tables
from .psm_tables import LAYOUT
from .recognition import Content, recognise

__all__ = ["LAYOUT", "TABLES", "load"]

TABLES = ("matches", "about", "members", "proteins", "datasets")
"""What `load` may return: PSMs and their score, groups, sequences, and Morpheus's experiments."""


def load(file: InputFile, options: PsmOptions, report: Report) -> dict[str, pa.Table]:
    """Reads one file of a search, in whichever format it is. Returns those of `TABLES` that it holds."""
    readers: dict[Content, Callable[[InputFile, PsmOptions, Report], dict[str, pa.Table]]] = {
        Content.MZIDENTML: mzidentml.load,
        Content.PEPXML: pepxml.load,
        Content.MZTAB: mztab.load,
        Content.SUMMARY: morpheus.load_summary,
        Content.GROUPS: protein_tables.load,
    }
    return readers.get(recognise(file).content, psm_tables.load)(file, options, report)
