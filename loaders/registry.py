"""The kinds of source. A new kind is one module and one line here."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from . import n15
from .abundance import paxdb
from .composition import protein_list, srm
from .io.files import InputFile
from .n15 import spectra
from .n15.options import N15Options
from .options import ReadOptions, SampleOptions
from .reference import aliases, annotations, complexes, interactions, markers, proteins
from .reference.options import InteractionOptions, MarkerOptions
from .report import Report
from .sec import runs, standards
from .sec.options import SecOptions
from .spatial import maps
from .spatial.options import SpatialOptions
from .spectral import counts, peptides, psms, whitelist
from .spectral.options import PsmOptions
from .table import Layout


@dataclass(frozen=True)
class Kind:
    load: Callable[[InputFile, Any, Report], dict[str, pa.Table]]
    """Gives rows for the store's input tables, by table name."""
    layout: Layout
    options: type[ReadOptions] = ReadOptions
    whole_archives: bool = False
    """Whether a zip archive of several files means all of them."""


KINDS = {
    "proteins": Kind(proteins.load, proteins.LAYOUT),
    "aliases": Kind(aliases.load, aliases.LAYOUT),
    "annotations": Kind(annotations.load, annotations.LAYOUT),
    "markers": Kind(markers.load, markers.LAYOUT, MarkerOptions),
    "paxdb": Kind(paxdb.load, paxdb.LAYOUT, whole_archives=True),
    "list": Kind(protein_list.load, protein_list.LAYOUT),
    "counts": Kind(counts.load, counts.LAYOUT, SampleOptions),
    "peptides": Kind(peptides.load, peptides.LAYOUT, SampleOptions),
    "psms": Kind(psms.load, psms.LAYOUT, PsmOptions),
    "srm": Kind(srm.load, srm.LAYOUT, SampleOptions),
    "sec": Kind(runs.load, runs.LAYOUT, SecOptions),
    "spatial": Kind(maps.load, maps.LAYOUT, SpatialOptions),
    "n15": Kind(n15.load, n15.LAYOUT, N15Options),
    "complexes": Kind(complexes.load, complexes.LAYOUT),
    "interactions": Kind(interactions.load, interactions.LAYOUT, InteractionOptions),
}
# Files that a source names beside its own, by the key that names them.
SIDE_KINDS = {
    "fasta": KINDS["proteins"],
    "spectra": Kind(spectra.load, Layout({})),
    "standards": Kind(standards.load, standards.LAYOUT),
    "whitelist": Kind(whitelist.load, whitelist.LAYOUT),
}
