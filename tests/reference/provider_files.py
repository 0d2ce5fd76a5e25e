"""A small file of each public provider, with every column of its layout. All rows are made up."""

from tests.support import locus, table

A, B, C, D, E = map(locus, range(1, 6))
P, Q, R, S, T = (f"Z9Z90{number}" for number in range(1, 6))
CROP, OTHER_CROP = "Madeup01g000010.1", "Madeup01g000020.1"


def headed(header, *rows, separator="\t", blank=""):
    """A header whose names are parted by bars, over rows that give the first cells, or some by header."""
    names = header.split("|")
    full = (
        [row.get(name, blank) for name in names] if isinstance(row, dict) else [*row, *[blank] * len(names)]
        for row in rows
    )
    return table([names, *(row[: len(names)] for row in full)], separator)


def without_header(content):
    return content.partition("\n")[2]


def complextab(*complexes, n_columns=19):
    header = (
        "#Complex ac|Recommended name|Aliases for complex|Taxonomy identifier|"
        "Identifiers (and stoichiometry) of molecules in complex|Evidence Code|Experimental evidence|"
        "Go Annotations|Cross references|Description|Complex properties|Complex assembly|Ligand|Disease|"
        "Agonist|Antagonist|Comment|Source|Expanded participant list"
    )
    about = (
        *("ECO:0000353(physical interaction evidence used in manual assertion)", "intact:EBI-1"),
        *("GO:0005634(nucleus)|GO:0005829(cytosol)", "pubmed:1(see-also)", f"Made up; binds {E}, or not."),
        *("-", "Heterodimer", "-", "-", "-", "-", "-", 'psi-mi:"MI:0469"(IntAct)'),
    )
    rows = (
        (f"CPX-{number}", f"Made-up complex {number}", "one|two", 3702, molecules, *about, expanded)
        for number, molecules, expanded in complexes
    )
    return headed("|".join(header.split("|")[:n_columns]), *rows)


COMPLEXES = [
    (1, f"CHEBI:1(2)|{P}(1)|{Q}-2(0)", f"{P}(1)|{Q}-2(0)"),
    (2, f"[{R},{S}](1)|CPX-1(2)|URS00000000AA_3702(1)", f"[{R},{S}](1)|{P}(2)|{Q}-2(0)"),
    (3, f"{T}-PRO_0000000001(4)", f"{T}-PRO_0000000001(4)"),
]
CORUM_3 = headed(
    "ComplexID|ComplexName|Organism|Synonyms|Cell line|subunits(UniProt IDs)|subunits(Entrez IDs)|"
    "Protein complex purification method|GO ID|GO description|FunCat ID|FunCat description|"
    "subunits(Gene name syn)|Complex comment|Disease comment|SWISSPROT organism|Subunits comment|"
    "subunits(Gene name)|PubMed ID|subunits(Protein name)",
    (1, "made up", "Human", "None", "None", f"{P};{Q}", "11;12", "MI:0019- coimmunoprecipitation"),
    (2, "made up", "Mouse", "None", "None", f"{R};None;{S}", "13;None;14"),
    blank="None",
)
CORUM_5 = headed(
    "complex_id|complex_name|synonyms|organism|cell_line|pmid|comment_complex|comment_members|"
    "comment_disease|comment_drug|comment_drug_formal|subunits_uniprot_id|subunits_gene_name|"
    "subunits_gene_name_synonyms|subunits_protein_name|subunits_proteinname_synonyms|subunits_organism|"
    "subunits_drugs|subunits_mims|subunits_stoechiometrie|purification_methods|functions_evi|functions_pmid|"
    "functions_go_id|functions_go_name|fcgs_id|fcgs_name|fcgs_category_name",
    (1, "made up", "", "Human", "", 1, '"Made up.\nOn two lines."', "", "", "", "", f"{P};{Q}", "ONE;TWO"),
    (2, "made up", "", "Mouse", "", 2, "", "", "", "", "", f"{R};{S}", "SIX;TEN"),
)

MITAB_HEADER = [
    *(f"{name} interactor {side}" for name in ("ID(s)", "Alt. ID(s)", "Alias(es)") for side in "AB"),
    *("Interaction detection method(s)", "Publication 1st author(s)", "Publication Identifier(s)"),
    *("Taxid interactor A", "Taxid interactor B", "Interaction type(s)", "Source database(s)"),
    *("Interaction identifier(s)", "Confidence value(s)", "Expansion method(s)"),
    *(
        f"{name} interactor {side}"
        for name in ("Biological role(s)", "Experimental role(s)", "Type(s)", "Xref(s)")
        for side in "AB"
    ),
    *("Interaction Xref(s)", "Annotation(s) interactor A", "Annotation(s) interactor B"),
    *("Interaction annotation(s)", "Host organism(s)", "Interaction parameter(s)", "Creation date"),
    *("Update date", "Checksum(s) interactor A", "Checksum(s) interactor B", "Interaction Checksum(s)"),
    "Negative",
    *(
        f"{name} {side}"
        for name in (
            "Feature(s) interactor",
            "Stoichiometry(s) interactor",
            "Identification method participant",
        )
        for side in "AB"
    ),
    *("Biological effect(s) interactor A", "Biological effect(s) interactor B"),
    *("Causal regulatory mechanism", "Causal statement"),
]
MITAB_WIDTHS = {"2.5": 15, "2.6": 36, "2.7": 42, "2.8": 46}


def mi(code, label):
    return f'psi-mi:"MI:{code}"({label})'


def mitab_row(b, **cells):
    """A with a partner, as IntAct writes it. `cells` replaces those of some columns, named as in `usual`."""
    usual = {
        "a": f"uniprotkb:{P}",
        "b": b,
        "other_a": "intact:EBI-1",
        "other_b": "intact:EBI-2",
        "alias_a": f'uniprotkb:"one|tair:{E}"(gene name synonym)|uniprotkb:{A.title()}(locus name)',
        "alias_b": "-",
        "method": mi("0018", "two hybrid"),
        "author": "Madeup et al. (2020)",
        "publication": "pubmed:1|imex:IM-1",
        "taxon_a": 'taxid:3702(arath)|taxid:3702("Arabidopsis thaliana (Mouse-ear cress)")',
        "taxon_b": "taxid:3702(arath)",
        "kind": mi("0915", "physical association"),
        "source": mi("0469", "IntAct"),
        "identifier": "intact:EBI-3",
        "score": "author score:A|intact-miscore:0.56",
        "expansion": "-",
        **dict.fromkeys(("role_a", "role_b", "use_a", "use_b"), mi("0499", "unspecified role")),
        **dict.fromkeys(("type_a", "type_b"), mi("0326", "protein")),
        **dict.fromkeys(range(23, 36), "-"),
        "negative": "false",
        **dict.fromkeys(range(37, 47), "-"),
    }
    return list((usual | cells).values())


def mitab(*rows, version="2.7", has_header=True):
    header = [[f"#{MITAB_HEADER[0]}", *MITAB_HEADER[1:]]] if has_header else []
    return table(row[: MITAB_WIDTHS[version]] for row in (*header, *rows))


INTACT_ROWS = [
    mitab_row(f"uniprotkb:{Q}-PRO_0000000001"),
    mitab_row(f"uniprotkb:{R}", kind=mi("0914", "association"), expansion=mi("1060", "spoke expansion")),
    mitab_row(f"ensemblgenomes:{C}", method=mi("0432", "one hybrid"), type_b=mi("0250", "gene")),
    mitab_row(f"ensemblgenomes:{D}.1", method=mi("0096", "pull down"), type_b=mi("0324", "mrna")),
    mitab_row('chebi:"CHEBI:1"', type_b=mi("0328", "small molecule")),
    mitab_row(f"uniprotkb:{S}", kind=mi("0403", "colocalization")),
    mitab_row(f"uniprotkb:{S}", kind=mi("2364", "proximity")),
    mitab_row(f"uniprotkb:{S}", kind=mi("2286", "functional association")),
    mitab_row("-", other_b="-", taxon_b="-", type_b="-", kind=mi("0217", "phosphorylation reaction")),
]


def _biogrid_mitab_row(partner, **cells):
    gene = "entrez gene/locuslink"
    own = {
        "a": f"{gene}:900001",
        "other_a": f'biogrid:1|{gene}:"ONE(IV)"|{gene}:{A}|uniprot/swiss-prot:{P}|refseq:NP_000001',
        "other_b": f"biogrid:2|{gene}:TWO|{gene}:{partner}",
        "alias_a": f"{gene}:made-up kinase 1(gene name synonym)",
        "author": '"Madeup A (2020)"',
        "source": mi("0463", "biogrid"),
        "score": "-",
    }
    return mitab_row(f"{gene}:900002", **own | cells)


def _bar_row(partner, **cells):
    own = {"other_a": f"tair:{A.title()}", "other_b": f"tair:{partner.title()}", "alias_a": "-"}
    return mitab_row(f"uniprotkb:Z9Z91{partner[-1]}", source=mi("1332", "BAR"), **own | cells)


_BIOGRID_SHARED = (
    "#BioGRID Interaction ID|Entrez Gene Interactor A|Entrez Gene Interactor B|BioGRID ID Interactor A|"
    "BioGRID ID Interactor B|Systematic Name Interactor A|Systematic Name Interactor B|"
    "Official Symbol Interactor A|Official Symbol Interactor B|Synonyms Interactor A|Synonyms Interactor B|"
    "Experimental System|Experimental System Type|Author|"
)
_BIOGRID_ROWS = [
    (
        1,
        900001,
        900002,
        1,
        2,
        A,
        partner,
        "ONE",
        "TWO",
        "UNO|one 1",
        "-",
        *system,
        "Madeup (2020)",
        1,
        3702,
        3702,
    )
    for partner, *system in (
        (B, "Two-hybrid", "physical"),
        (C, "Affinity Capture-MS", "physical"),
        (D, "Co-localization", "physical"),
        (D, "Proximity Label-MS", "physical"),
        (D, "Protein-RNA", "physical"),
        (D, "Phenotypic Enhancement", "genetic"),
    )
]


def _string_links(channels):
    scores = [0] * len(channels.split())
    rows = [(f"3702.{P}", f"3702.{other}", *scores, score) for other, score in ((Q, 900), (R, 150))]
    return table([("protein1", "protein2", *channels.split(), "combined_score"), *rows], " ")


STRING_ALIASES = headed(
    "#string_protein_id|alias|source",
    *(
        (f"3702.{P}", *names)
        for names in (
            ("900001", "Ensembl_EntrezGene"),
            ("1ABC", "UniProt_DR_PDB"),
            (E, "UniProt_GN_Synonyms"),
            (f"ath:{A}", "KEGG_KEGGID"),
            (A, "Ensembl_gene"),
            (f"Kinase like {E}", "UniProt_DE_RecName_Full"),
            ("Madeupase", "UniProt_DE_AltName_Full"),
            ("NP_000001.1", "UniProt_DR_RefSeq"),
            ("ONE_ARATH", "UniProt_ID"),
            ("PIP2;1", "UniProt_GN_Name"),
            (P, "UniProt_AC"),
            (Q, "Ensembl_UniProt"),
        )
    ),
    (f"3702.{Q}", f"{B.title()}/{C.title()}", "UniProt_GN_OrderedLocusNames"),
    (f"3702.{R}", "PIP2;1", "UniProt_GN_Name"),
)
STRING_INFO = headed(
    "#string_protein_id|preferred_name|protein_size|annotation",
    (f"3702.{P}", "ONE", 100, "Made-up kinase; binds things, in leaves."),
    (f"3702.{Q}", B.title(), 200, "Uncharacterized protein."),
)
UNIPROT_TABLE = headed(
    "Entry|Reviewed|Entry Name|Protein names|Gene Names|Organism|Length|Mass",
    (P, "reviewed", "ONE_ARATH", "Made-up kinase", f"ONE {A.title()}/{E.title()}", "Arabidopsis", 100, 11000),
    (Q, "reviewed", "TWO_ARATH", "Histone", f"TWO {B.title()}; SIX {C.title()}", "Arabidopsis", 200, 22000),
    (R, "unreviewed", f"{R}_ARATH", "Made-up lyase", "TEN", "Arabidopsis", 300, 33000),
)


def gaf_row(database, name, term, qualifier="enables", evidence="IDA", kind="protein", synonyms=""):
    about = ("PMID:1", evidence, "GO:0000009", "F", "made-up kinase", synonyms, kind)
    return (database, name, "ONE", qualifier, term, *about, "taxon:3702", 20200101, "TAIR", "", "")


def _gaf(version, database, first, second, usual):
    return f"!gaf-version: {version}\n!\n!made up\n" + table(
        [
            gaf_row(database, first, "GO:0000001", usual, synonyms=f"ONE|{A.title()}/{E.title()}|one 1"),
            gaf_row(database, second, "GO:0000002", usual, synonyms=B),
            gaf_row(database, second, "GO:0000003", f"NOT|{usual}".strip("|"), synonyms=B),
            gaf_row(database, second, "GO:0003674", usual, "ND", synonyms=B),
            gaf_row("ComplexPortal", "CPX-1", "GO:0000001", usual, kind="protein_complex"),
            gaf_row(database, C, "GO:0000001", usual, kind="tRNA"),
        ]
    )


_GO_ROWS = [
    (A, "enables", "GO:0000001", "made up, with a comma", "IDA"),
    (B, "enables", "GO:0000002", "[2Fe-2S] made up", "IEA"),
    (B, "NOT|enables", "GO:0000003", "denied", "IDA"),
    (C, "enables", "GO:0003674", "molecular_function", "ND"),
]
_ASSERTED = [row for row in _GO_ROWS if "NOT" not in row[1]]
_ECO = {"IDA": "ECO:0000314", "IEA": "ECO:0000501", "ND": "ECO:0000307"}
_MAPMAN = "BINCODE|NAME|IDENTIFIER|DESCRIPTION|TYPE"
_PAXDB = "#id: 1\n#name: A.thaliana - Leaf, made up\n#score: 5\n#organ: LEAF\n#integrated: false\n#\n"

FILES = {
    "ComplexTAB": ("complexes", complextab(*COMPLEXES)),
    "ComplexTAB of 18 columns": ("complexes", complextab(*COMPLEXES, n_columns=18)),
    "ComplexTAB without its header": ("complexes", without_header(complextab(*COMPLEXES))),
    "ComplexTAB of one complex": ("complexes", complextab(COMPLEXES[0])),
    "CORUM 3": ("complexes", CORUM_3),
    "CORUM 5": ("complexes", CORUM_5),
    **{
        f"IntAct's MITAB {version}": ("interactions", mitab(*INTACT_ROWS, version=version))
        for version in MITAB_WIDTHS
    },
    "BioGRID's MITAB": (
        "interactions",
        mitab(
            _biogrid_mitab_row(B),
            _biogrid_mitab_row(C, kind=mi("0407", "direct interaction")),
            _biogrid_mitab_row(D, kind=mi("0403", "colocalization")),
            _biogrid_mitab_row(D, kind=mi("2368", '"phenotypic enhancement (sensu biogrid)"')),
            version="2.5",
        ),
    ),
    "BAR's MITAB": (
        "interactions",
        mitab(
            _bar_row(B),
            _bar_row(C),
            _bar_row(D, method=mi("0432", "one hybrid")),
            _bar_row(D, method=mi("0064", "interologs mapping"), kind=mi("1110", "predicted interaction")),
            version="2.5",
            has_header=False,
        ),
    ),
    "BioGRID's tab2": (
        "interactions",
        headed(
            f"{_BIOGRID_SHARED}Pubmed ID|Organism Interactor A|Organism Interactor B|Throughput|Score|"
            "Modification|Phenotypes|Qualifications|Tags|Source Database",
            *_BIOGRID_ROWS,
            blank="-",
        ),
    ),
    "BioGRID's tab3": (
        "interactions",
        headed(
            f"{_BIOGRID_SHARED}Publication Source|Organism ID Interactor A|Organism ID Interactor B|"
            "Throughput|Score|Modification|Qualifications|Tags|Source Database|"
            + "".join(
                f"{name} Accessions Interactor {side}|"
                for side in "AB"
                for name in ("SWISS-PROT", "TREMBL", "REFSEQ")
            )
            + "Ontology Term IDs|Ontology Term Names|Ontology Term Categories|Ontology Term Qualifier IDs|"
            "Ontology Term Qualifier Names|Ontology Term Types|Organism Name Interactor A|"
            "Organism Name Interactor B",
            *_BIOGRID_ROWS,
            blank="-",
        ),
    ),
    "STRING's links": ("interactions", _string_links("")),
    "STRING's links.detailed": (
        "interactions",
        _string_links("neighborhood fusion cooccurence coexpression experimental database textmining"),
    ),
    "STRING's links.full": (
        "interactions",
        _string_links(
            "neighborhood neighborhood_transferred fusion cooccurence homology coexpression "
            "coexpression_transferred experiments experiments_transferred database database_transferred "
            "textmining textmining_transferred"
        ),
    ),
    "STRING's physical.links.detailed": ("interactions", _string_links("experimental database textmining")),
    "STRING's physical.links.full": (
        "interactions",
        _string_links(
            "homology experiments experiments_transferred database database_transferred textmining "
            "textmining_transferred"
        ),
    ),
    "STRING's actions": (
        "interactions",
        headed(
            "item_id_a|item_id_b|mode|action|is_directional|a_is_acting|score",
            (f"3702.{P}", f"3702.{Q}", "binding", "", "f", "f", 900),
            (f"3702.{P}", f"3702.{R}", "activation", "activation", "t", "t", 900),
        ),
    ),
    "STRING's website": (
        "interactions",
        headed(
            "#node1|node2|node1_string_id|node2_string_id|neighborhood_on_chromosome|gene_fusion|"
            "phylogenetic_cooccurrence|homology|coexpression|experimentally_determined_interaction|"
            "database_annotated|automated_textmining|combined_score",
            ("ONE", "TWO", f"3702.{P}", f"3702.{Q}", 0, 0, 0, 0, 0.6, 0.7, 0, 0.1, 0.9),
            ("ONE", "SIX", f"3702.{P}", f"3702.{R}", 0, 0, 0, 0, 0, 0, 0, 0.15, 0.15),
        ),
    ),
    "STRING's API": (
        "interactions",
        headed(
            "stringId_A|stringId_B|preferredName_A|preferredName_B|ncbiTaxonId|score|nscore|fscore|pscore|"
            "ascore|escore|dscore|tscore",
            (f"3702.{P}", f"3702.{Q}", "ONE", "TWO", 3702, 0.9, 0, 0, 0, 0.6, 0.7, 0, 0.1),
            (f"3702.{P}", f"3702.{R}", "ONE", C, 3702, 0.15, 0, 0, 0, 0, 0, 0, 0.15),
        ),
    ),
    "STRING's aliases": ("aliases", STRING_ALIASES),
    "STRING's aliases of version 11": (
        "aliases",
        "## string_protein_id ## alias ## source ##\n"
        + table(
            [
                (f"3702.{A}.1", "ONE", "BLAST_UniProt_GN_Name Ensembl_UniProt_GN"),
                (f"3702.{A}.1", P, "BLAST_UniProt_AC Ensembl_UniProt_AC"),
                (f"3702.{A}.1", E, "BLAST_UniProt_GN_OrderedLocusNames"),
                (f"3702.{A}.1", "Made-up kinase 1", "BLAST_UniProt_DE_RecName_Full"),
            ]
        ),
    ),
    "STRING's info": ("aliases", STRING_INFO),
    "UniProt's idmapping": (
        "aliases",
        table(
            [
                (P, "UniProtKB-ID", "ONE_ARATH"),
                (P, "Gene_Name", "ONE"),
                (P, "Gene_OrderedLocusName", A.title()),
                (P, "GI", 900001),
                (P, "UniRef90", f"UniRef90_{Q}"),
                (P, "PDB", "1ABC"),
                (P, "EMBL", "CP000001"),
                (P, "NCBI_TaxID", 3702),
                (P, "Araport", A),
                (P, "OMA", "MADEUPX"),
                (f"{P}-2", "RefSeq", "NP_000001.1"),
                (R, "UniProtKB-ID", f"{R}_ARATH"),
                (R, "Gene_Name", "ONE"),
            ]
        ),
    ),
    "UniProt's idmapping_selected": (
        "aliases",
        table(
            (
                *(entry, name, 900001, refseq, "1; 2", "1ABC:A", "GO:0000001; GO:0000002"),
                *(f"UniRef{level}_{P}" for level in (100, 90, 50)),
                *("UPI0000000001", "T00001", 3702, "", "", "1; 2", "CP000001", "-", "", "", "", 3),
            )
            for entry, name, refseq in ((P, "ONE_ARATH", "NP_000001.1; NP_000002.1"), (Q, "TWO_ARATH", ""))
        ),
    ),
    "UniProt's From and To": ("aliases", headed("From|To", (P, A), (Q, B))),
    "UniProt's From and Entry": (
        "aliases",
        headed(
            "From|Entry|Reviewed|Entry Name|Protein names|Gene Names|Organism|Length",
            ("NP_000001.1", P, "reviewed", "ONE_ARATH", "Kinase", f"ONE {A.title()}", "Arabidopsis", 100),
        ),
    ),
    "UniProt's table": ("aliases", UNIPROT_TABLE),
    "UniProt's ordered loci": (
        "aliases",
        headed(
            "Entry|Gene Names (primary)|Gene Names (ordered locus)|Araport",
            (P, "ONE", f"{A.title()}/{E.title()}", f"{A};"),
            (Q, "TWO; SIX", f"{B.title()}; {C.title()}", f"{B};{C};"),
            (R, "", f"{D.title()} {E.title()}", ""),
            (S, "", "", f"{E};"),
            (T, "TEN", "", ""),
        ),
    ),
    "TAIR's gene_aliases": (
        "aliases",
        headed(
            "locus_name|symbol|full_name",
            (A, "ONE", "MADE-UP KINASE 1"),
            (A, "PIP2;1", "NULL"),
            (B, "TWO RNA", "made up, too"),
        ),
    ),
    "TAIR's Uniprot2AGI": ("aliases", table([(P, f"{A}.2;{A}.1"), (Q, f"{B.title()};{C}.1"), (R, D)])),
    "TAIR's RefSeq mapping": (
        "aliases",
        table([(900001, "NP_000001.1", f"{A}.1"), (900002, "NP_000002.1", f"{B}.1")]),
    ),
    "TAIR's GeneID mapping": ("aliases", table([(900001, A), (900002, B)])),
    "BioMart's identifiers": (
        "aliases",
        headed(
            "Gene stable ID|Transcript stable ID|Protein stable ID|Gene name|Gene Synonym|Gene description|"
            "UniProtKB/Swiss-Prot ID|UniProtKB/TrEMBL ID|RefSeq peptide ID|"
            "NCBI gene (formerly Entrezgene) ID",
            (A, f"{A}.1", f"{A}.1", "ONE", "UNO", "Kinase [Source:X;Acc:1]", P, "", "NP_000001.1", 900001),
            (B, f"{B}.1", "", "", "", "", "", Q, "", 900002),
        ),
    ),
    "NCBI's gene_info": (
        "aliases",
        headed(
            "#tax_id|GeneID|Symbol|LocusTag|Synonyms|dbXrefs|chromosome|map_location|description|"
            "type_of_gene|Symbol_from_nomenclature_authority|Full_name_from_nomenclature_authority|"
            "Nomenclature_status|Other_designations|Modification_date|Feature_type",
            (
                3702,
                900001,
                "ONE",
                A,
                "UNO|MADE UP|kinase, family 1",
                f"Araport:{A}|TAIR:{A}",
                1,
                "-",
                "kinase",
            ),
            (3702, 900002, B, B, "F1A1.1|F1A1_1", f"Araport:{B}|TAIR:{B}", 1, "-", "made-up lyase"),
            (3702, 900003, "NEWENTRY"),
            blank="-",
        ),
    ),
    "GoMapMan's gene-to-mapman": (
        "annotations",
        table([(A, "Araport11", "1.10"), (B, "Araport11", "1.1.1 29.5")]),
    ),
    "GoMapMan's mapping": (
        "annotations",
        headed(
            _MAPMAN,
            ("1.10", "PS.made up, too", A, "a kinase", "T"),
            ("1.1.1", "PS.light.made up", B, "a lyase", "T"),
            ("29.5", "protein.made up", B, "a lyase", "T"),
        ),
    ),
    "Mercator4": (
        "annotations",
        headed(
            _MAPMAN,
            ("'1'", "'PS'", "''", "''"),
            ("'1.10'", "'PS.made up, too'", f"'{A.lower()}'", "'mercator4v7.0: 3' end & made up'", "T"),
            ("'1.1.1'", "'PS.light.made up'", f"'{B.lower()}'", "'mercator4v7.0: a lyase'", "T"),
            ("'29.5'", "'protein.made up'", f"'{B.lower()}'", "'mercator4v7.0: a lyase'", "T"),
        ),
    ),
    "PLAZA's MapMan": (
        "annotations",
        "# made up\n"
        + headed(
            "#species|gene_id|mapman|desc",
            ("ath", A, "1.10", "PS.made up, too"),
            ("ath", B, "1.1.1", "PS.light.made up"),
            ("ath", B, "29.5", "protein.made up"),
        ),
    ),
    "TAIR's GAF 2.1": ("annotations", _gaf("2.1", "TAIR", "locus:1", "locus:2", "")),
    "GO's GAF 2.2": ("annotations", _gaf("2.2", "AGI_LocusCode", A, B, "enables")),
    "GOA's GAF 2.2": ("annotations", _gaf("2.2", "UniProtKB", P, Q, "enables")),
    "GPAD 1.1": (
        "annotations",
        "!gpa-version: 1.1\n"
        + table(
            ("AGI_LocusCode", gene, relation, term, "PMID:1", _ECO[code], "", "", 20200101, "TAIR", "", "")
            for gene, relation, term, _, code in _GO_ROWS
        ),
    ),
    "GPAD 2.0": (
        "annotations",
        "!gpad-version: 2.0\n"
        + table(
            (
                *(f"AGI_LocusCode:{gene}", "NOT" * ("NOT" in relation), "RO:0002327", term, "PMID:1"),
                *(_ECO[code], "", "", "2020-01-01", "TAIR", "", ""),
            )
            for gene, relation, term, _, code in _GO_ROWS
        ),
    ),
    "TAIR's GOSLIM": (
        "annotations",
        "!Project_name: made up\n"
        + table(
            (
                *(gene, "locus:1", f"{gene}.1", relation.replace("NOT|", "not "), name, term, 11, "F"),
                *(
                    "other binding",
                    code,
                    "made up",
                    "GO:0000009",
                    "Publication:1|PMID:1",
                    "TAIR",
                    "2020-01-01",
                ),
            )
            for gene, relation, term, name, code in _GO_ROWS
        ),
    ),
    "QuickGO": (
        "annotations",
        headed(
            "GENE PRODUCT DB|GENE PRODUCT ID|SYMBOL|QUALIFIER|GO TERM|GO NAME|ECO ID|GO EVIDENCE CODE|"
            "REFERENCE|WITH/FROM|TAXON ID|ASSIGNED BY|ANNOTATION EXTENSION|GO ASPECT",
            *(
                (
                    "UniProtKB",
                    gene,
                    "ONE",
                    relation,
                    term,
                    name,
                    _ECO[code],
                    code,
                    "PMID:1",
                    "GO:0000009",
                    3702,
                )
                for gene, relation, term, name, code in _GO_ROWS
            ),
        ),
    ),
    "UniProt's GO": (
        "annotations",
        headed(
            "Entry|Gene Names (ordered locus)|Gene Ontology (biological process)|"
            "Gene Ontology (cellular component)|Gene Ontology (molecular function)",
            (P, f"{A} {C}", "made up, with a comma [GO:0000001]; [2Fe-2S] made up [GO:0000002]", "", ""),
            (Q, B, "", "a place [GO:0000004]", "a task [GO:0000005]"),
        ),
    ),
    "BioMart's GO": (
        "annotations",
        headed(
            "GO term accession|GO term name|Gene stable ID|Transcript stable ID|GO term definition|"
            "GO term evidence code|GO domain",
            *(
                (term, name, gene, f"{gene}.1", "Made up.", code, "molecular_function")
                for gene, _, term, name, code in _ASSERTED
            ),
            ("", "", D, f"{D}.1"),
        ),
    ),
    "PLAZA's GO": (
        "annotations",
        "# made up\n"
        + headed(
            "#gene_id|species|go|evidence|go_source|provider|comment|description|"
            "is_propagated_from_child_term",
            *(
                (gene, "ath", term, code, "primary", "GOA", "from GO:0000009", name, 0)
                for gene, _, term, name, code in _ASSERTED
            ),
        ),
    ),
    "agriGO": ("annotations", table((gene, term) for gene, _, term, _, _ in _ASSERTED)),
    "PaxDb 3 and 4": (
        "paxdb",
        _PAXDB
        + headed(
            "#internal_id|string_external_id|abundance|raw_spectral_count",
            (1, f"3702.{P}", 12.5, 99),
            (2, f"3702.{Q}", 0.25, 3),
        ),
    ),
    "PaxDb 5": (
        "paxdb",
        _PAXDB + headed("#string_external_id|abundance", (f"3702.{P}", 12.5), (f"3702.{Q}", 0.25)),
    ),
    "PaxDb 6": (
        "paxdb",
        _PAXDB
        + headed("#gene_name|string_external_id|abundance", (A, f"3702.{P}", 12.5), ("", f"3702.{Q}", 0.25)),
    ),
    "UniProt's proteins": ("proteins", UNIPROT_TABLE),
    "STRING's proteins": ("proteins", STRING_INFO),
    "TAIR's descriptions": (
        "proteins",
        headed(
            "Model_name|Type|Short_description|Curator_summary|Computational_description",
            (f"{A}.1", "protein_coding", "made-up kinase", "Made up.", f"kinase; BEST match is {B}"),
            (f"{B}.1", "protein_coding", "made-up lyase", "", "lyase"),
        ),
    ),
    "Phytozome's FASTA": (
        "proteins",
        f">{A}.1 pacid=1 transcript={A}.1 locus={A} ID={A}.1.Araport11.447 annot-version=Araport11\nMK*\n",
    ),
    "NCBI Datasets' FASTA": (
        "proteins",
        ">NP_000001.1 ONE [organism=Arabidopsis thaliana] [GeneID=900001] [isoform=1]\nMK\n"
        f">NP_000002.1 {B} [organism=Arabidopsis thaliana] [GeneID=900002]\nMKK\n",
    ),
    "Phytozome's annotation_info": (
        "orthologues",
        headed(
            "#pacId|locusName|transcriptName|peptideName|Pfam|Panther|ec|KOG|KO|GO|Best-hit-arabi-name|"
            "Best-hit-arabi-defline|Best-hit-clamy-name|Best-hit-clamy-defline|Best-hit-rice-name|"
            "Best-hit-rice-defline",
            *(
                (f"PAC:{n}", name[:-2], name, name, "PF1", "PTHR1", "", "", "", "GO:0000001", hit, "kinase")
                for n, name, hit in ((1, CROP, A), (2, OTHER_CROP, B))
            ),
        ),
    ),
    "BioMart's homologues": (
        "orthologues",
        headed(
            "Gene stable ID|Transcript stable ID|Protein stable ID|Arabidopsis thaliana gene stable ID|"
            "Arabidopsis thaliana gene name|Arabidopsis thaliana protein or transcript stable ID|"
            "Query protein or transcript ID|Arabidopsis thaliana homology type|"
            "%id. target Arabidopsis thaliana gene identical to query gene|"
            "Arabidopsis thaliana orthology confidence [0 low, 1 high]",
            *(
                (name[:-2], name, name, hit, "ONE", f"{hit}.1", name, "ortholog_one2one", 80.5, 1)
                for name, hit in ((CROP, A), (OTHER_CROP, B))
            ),
        ),
    ),
    "Ensembl Compara": (
        "orthologues",
        headed(
            "gene_stable_id|protein_stable_id|species|identity|homology_type|homology_gene_stable_id|"
            "homology_protein_stable_id|homology_species|homology_identity|dn|ds|goc_score|wga_coverage|"
            "is_high_confidence|homology_id",
            *(
                (gene, f"{gene}.1", "arabidopsis_thaliana", 80.5, kind, name[:-2], name, species, 79.5)
                for gene, kind, name, species in (
                    (A, "ortholog_one2one", CROP, "made_up"),
                    (B, "ortholog_one2many", OTHER_CROP, "made_up"),
                    (B, "within_species_paralog", f"{C}.1", "arabidopsis_thaliana"),
                )
            ),
            blank="NULL",
        ),
    ),
    "OrthoFinder's hierarchical groups": (
        "orthologues",
        headed(
            "HOG|OG|Gene Tree Parent Clade|Athaliana|Madeup",
            ("N0.HOG0000001", "OG0000001", "n0", A, CROP),
            ("N0.HOG0000002", "OG0000001", "n1", B, OTHER_CROP),
        ),
    ),
    "OrthoFinder's file of one species": (
        "orthologues",
        headed(
            "Orthogroup|Species|Madeup|Orthologs",
            ("OG0000001", "Athaliana", CROP, A),
            ("OG0000001", "Another", CROP, "Another01g000010.1"),
            ("OG0000002", "Athaliana", OTHER_CROP, B),
        ),
    ),
    "PLAZA's orthologues": (
        "orthologues",
        "# made up\n"
        + headed(
            "#query_gene|query_species|orthologous_gene|orthologous_species|TROG|BHIF|ORTHO|anchor_point",
            (CROP, "mup", A, "ath", 1, 1, 1, 0),
            (CROP, "mup", "Another01g000010", "ano", 1, 1, 1, 0),
            (OTHER_CROP, "mup", B, "ath", 1, 0, 1, 0),
        ),
    ),
}
"""For each layout, the kind of source that reads it, and its content."""
