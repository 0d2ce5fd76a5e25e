"""Spectral counting: from tables of counts, or a search engine's matches, to NSAF and stoichiometry."""

from ...engine.build_rules import SourceTasks, SummaryCount
from ...loaders.io.files import InputFile
from ...loaders.options import ReadOptions, SampleOptions
from ...loaders.reference import proteins
from ...loaders.spectral import counts, peptides, psms, whitelist
from ...loaders.spectral.options import PsmOptions
from ...loaders.spectral.psms.recognition import companions
from ...manifest.kinds import Kind, Loader, SideFiles
from ..composition.design_files import DESIGN
from ..declaration import DemoPart, MenuEntry, Subject
from ..identifier_columns import IdentifierColumn, looked_up_only
from .keys import CountKeys, NsafSettings, PeptideKeys, PeptideLengthSettings, PsmKeys, SearchSettings
from .peptide_abundance import plan_peptide_rule
from .search import plan_search


def _engine_companions(file: InputFile, keys: PsmKeys) -> list[InputFile]:
    return companions(file, with_groups=keys.groups == "engine")


# A source's own FASTA serves its peptides, and is no part of the catalogue.
_FASTA = Loader(proteins.load, proteins.LAYOUT, ReadOptions, task_tables=("input_protein", "input_alias"))
_WHITELIST = Loader(whitelist.load, whitelist.LAYOUT, ReadOptions, task_tables=("whitelist",))

_COUNTS = Kind("counts", CountKeys, Loader(counts.load, counts.LAYOUT, SampleOptions), [DESIGN])
_PEPTIDES = Kind(
    "peptides",
    PeptideKeys,
    Loader(peptides.load, peptides.LAYOUT, SampleOptions),
    side_files=[SideFiles[PeptideKeys]("fasta", _FASTA, lambda keys: keys.fasta), DESIGN],
)
_PSMS = Kind(
    "psms",
    PsmKeys,
    Loader(psms.load, psms.LAYOUT, PsmOptions, task_tables=psms.TABLES),
    side_files=[
        SideFiles[PsmKeys]("fasta", _FASTA, lambda keys: keys.fasta),
        SideFiles[PsmKeys]("whitelist", _WHITELIST, lambda keys: [keys.whitelist] if keys.whitelist else []),
        DESIGN,
    ],
    companions=_engine_companions,
)

SUBJECT = Subject(
    name="spectral",
    kinds=[_COUNTS, _PEPTIDES, _PSMS],
    settings=[PeptideLengthSettings, SearchSettings, NsafSettings],
    tasks=[SourceTasks(_PEPTIDES, plan_peptide_rule), SourceTasks(_PSMS, plan_search)],
    needs_own_source=True,
    file_id_column="search_id",
    identifier_columns=[
        IdentifierColumn(
            "input_peptide",
            narrowed_by="where identifier is not null",
            adds_proteins=False,
            warns_if_unlinked=False,
        ),
        IdentifierColumn("peptide_rule_abundance", in_reference=True, warns_if_unlinked=False),
        IdentifierColumn(
            "search_member",
            narrowed_by="join search_group using (search_id, group_id) where is_target",
            file_id="search_id",
            adds_proteins=False,
            warns_if_unlinked=False,
        ),
        looked_up_only("peptide_set_protein"),
    ],
    summary_counts=[SummaryCount("search_psm", "PSM", "PSMs", shown_with="search_psm")],
    menu=MenuEntry(
        "Spectral counts",
        "/searches",
        "NSAF and dNSAF from search engine results.",
        tables=("experiment",),
        counted=("experiment", "experiments"),
    ),
    pages={
        "/searches": "thaledb.site.pages.spectral:searches",
        "/searches/NAME": "thaledb.site.pages.spectral:search",
    },
    protein_section="thaledb.site.pages.protein.spectral:spectral_counts",
    demo=DemoPart(4, "thaledb.demo.spectral:write_search_sources"),
)
