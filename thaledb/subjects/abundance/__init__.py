"""How much there is of each protein: NPAS, from PaxDb and from the samples that are merged into it."""

from ...engine.build_rules import SummaryCount
from ...loaders.abundance import paxdb
from ...loaders.options import ReadOptions
from ...manifest.keys import SourceKeys
from ...manifest.kinds import Kind, Loader
from ..declaration import DemoPart, MenuEntry, Subject
from ..identifier_columns import IdentifierColumn, Use
from .distribution import DISTRIBUTION
from .keys import MergeSettings, NpasKey, PaxdbKeys, PaxdbSettings, PeptideWeightSetting


def _is_in_npas(keys: SourceKeys) -> bool:
    return isinstance(keys, PaxdbKeys) or (isinstance(keys, NpasKey) and keys.in_npas)


SUBJECT = Subject(
    name="abundance",
    kinds=[Kind("paxdb", PaxdbKeys, Loader(paxdb.load, paxdb.LAYOUT, ReadOptions), whole_archives=True)],
    settings=[PaxdbSettings, MergeSettings, PeptideWeightSetting],
    source_columns={"in_npas": _is_in_npas},
    analyses=[DISTRIBUTION],
    identifier_columns=[IdentifierColumn("input_paxdb", use=Use.ABUNDANCE, in_reference=True)],
    summary_counts=[SummaryCount("npas", "with NPAS", "with NPAS")],
    menu=MenuEntry(
        "Abundance",
        "/abundance",
        "How much there is of each protein, overall and by tissue.",
        tables=("npas",),
        counted=("protein with an NPAS", "proteins with an NPAS"),
    ),
    pages={"/abundance": "thaledb.site.pages.abundance:abundance"},
    protein_section="thaledb.site.pages.protein.abundance:abundance",
    demo=DemoPart(2, "thaledb.demo.abundance:write_abundance_sources"),
)
