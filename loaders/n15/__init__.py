"""One 14N/15N mixture: identifications to quantify from spectra, or intensities or ratios that are measured.

Every file but a table of proteins gives `matches`, in the form that `peptide_rows.py` sets. The source's
task, in thaledb/subjects/n15, makes a run of them.
"""

import pyarrow as pa

from ..errors import InputError
from ..io.files import InputFile
from ..report import Report
from ..spectral import psms
from ..spectral.psms.engines import ENGINES
from ..spectral.psms.recognition import Content, recognise
from . import engine_tables, plain, prospector
from .options import N15Options
from .peptide_rows import LAYOUT, is_quantified, with_all_columns

__all__ = ["LAYOUT", "load"]


def load(file: InputFile, options: N15Options, report: Report) -> dict[str, pa.Table]:
    """Reads the file of a 15N mixture, in whichever format it is.

    Returns the tables `matches` and `about` for peptides, or `input_n15_protein` for proteins.
    """
    found = recognise(file)
    if found.content is Content.GROUPS:
        raise InputError("this is a table of proteins, with no 15N ratios. Name the engine's file of PSMs.")
    if found.content is not Content.TABLE:
        tables = psms.load(file, options, report)
    elif found.has("Acc #") or found.has("Search Name:"):
        tables = prospector.load(file, options, report)
    elif any(found.has(*engine.signs) for engine in ENGINES):
        tables = engine_tables.load(file, options, report)
    else:
        tables = plain.load(file, options, report)
    if "input_n15_protein" in tables and options.spectra:
        raise InputError("this table has proteins and no peptides, so `spectra` cannot be used with it.")
    if "matches" not in tables:
        return tables
    matches = with_all_columns(tables["matches"])
    if not options.spectra and not is_quantified(matches):
        raise InputError(
            "the file has identifications, but no intensities or ratios. Name its mzML files with `spectra`, "
            'or its columns with `columns = { light = "...", heavy = "..." }`.'
        )
    return {"matches": matches, "about": tables["about"]}
