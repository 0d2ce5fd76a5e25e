"""Search results: a file of peptide-spectrum matches, of protein groups, or Morpheus's summary.

The tables that `load` gives are those of one file. A search is put together from them in the pipeline.
"""

from collections.abc import Callable

import pyarrow as pa

from ...io.files import InputFile
from ...report import Report
from ..options import PsmOptions
from . import groups, morpheus, mzidentml, mztab, pepxml, tables
from .recognition import Content, recognise
from .tables import LAYOUT

__all__ = ["LAYOUT", "load"]


def load(file: InputFile, options: PsmOptions, report: Report) -> dict[str, pa.Table]:
    readers: dict[Content, Callable[[InputFile, PsmOptions, Report], dict[str, pa.Table]]] = {
        Content.MZIDENTML: mzidentml.load,
        Content.PEPXML: pepxml.load,
        Content.MZTAB: mztab.load,
        Content.SUMMARY: morpheus.load_summary,
        Content.GROUPS: groups.load,
    }
    return readers.get(recognise(file).content, tables.load)(file, options, report)
