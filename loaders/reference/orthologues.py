"""Another plant's counterparts in Arabidopsis: from Phytozome, BioMart, OrthoFinder, hits or two columns."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import listed, quoted
from ..identifiers import LOCUS, looks_like_code, looks_like_identifier
from ..io.files import InputFile
from ..report import Report
from ..table import Layout, Table, read_table
from ..table.numbers import Floats, blank_missing
from . import species_pairs
from .options import OrthologueOptions

_NAMES_OF_A_PROTEIN = (
    *("peptideName", "Protein stable ID", "ensembl_peptide_id", "transcriptName", "Transcript stable ID"),
    *("ensembl_transcript_id", "locusName", "Gene stable ID", "ensembl_gene_id"),
)
LAYOUT = Layout(
    {
        "id": (*_NAMES_OF_A_PROTEIN, "query", "qseqid", "qaccver", "query id", "query acc.ver"),
        "arabidopsis": (
            *("Best-hit-arabi-name", "best_arabi_gene", "Arabidopsis thaliana gene stable ID"),
            *("athaliana_eg_homolog_ensembl_gene", "arabidopsis_id", "Arabidopsis", "target", "sseqid"),
            *("saccver", "subject", "subject id", "subject acc.ver"),
        ),
        "score": ("bits", "bitscore", "bit score"),
        "evalue": ("evalue",),
        "group": ("Orthogroup", "HOG", "OG", "Gene Tree Parent Clade"),
    },
    is_value=lambda cell: looks_like_identifier(cell) or re.fullmatch(r"(?i)OG\d{7}|\d+", cell) is not None,
    ragged=True,
)
_BLAST_COLUMNS = 12
_BETWEEN_MEMBERS = r"\s*[,;]\s*"


def load(file: InputFile, options: OrthologueOptions, report: Report) -> dict[str, pa.Table]:
    """Reads orthologues. Returns the table `input_orthologue`, with a row for each pair."""
    table = read_table(file.read(), LAYOUT, options, report)
    if mixed := species_pairs.read(table):
        proteins, genes, counterparts = mixed
        return _pairs(table, [proteins], counterparts, genes)
    score, evalue = _hit_columns(table)
    arabidopsis = _arabidopsis_column(table, is_of_hits=score is not None or evalue is not None)
    own, other_names = _own_columns(table, arabidopsis)
    named = listed(table.names[column] for column in own)
    report.info(
        f"Proteins were read from {named}, and their counterparts from {quoted(table.names[arabidopsis])}."
    )
    table.drop(np.all([table.is_missing(column) for column in own], axis=0), "no protein of the other plant")
    table.drop(table.is_missing(arabidopsis), "no counterpart")
    if evalue is not None:
        table.drop(table.numbers([evalue])[0] > options.max_evalue, "an E-value above `max_evalue`")
    if score is not None or evalue is not None:
        _keep_best_hits(
            table,
            own[0],
            table.numbers([score])[0] if score is not None else -table.numbers([evalue or 0])[0],
        )

    names = (table.text(column).fill_null("") for column in other_names or (None,))
    joined = pc.binary_join_element_wise(*names, pa.scalar(";", pa.large_string()))
    return _pairs(table, [table.text(column) for column in own], table.text(arabidopsis), joined)


def _pairs(
    table: Table, proteins: Sequence[pa.Array], counterparts: pa.Array, other_names: pa.Array
) -> dict[str, pa.Table]:
    """Pairs each protein that a row lists with each of its counterparts."""
    own = pa.concat_tables(_members(cells, "identifier") for cells in proteins)
    pairs = own.join(_members(counterparts, "counterpart"), "row", join_type="inner").sort_by(
        [(name, "ascending") for name in ("row", "identifier", "counterpart")]
    )
    rows = pairs["row"].to_numpy()
    return {
        "input_orthologue": pairs.drop_columns("row")
        .append_column("line", [table.lines[rows]])
        .append_column("other_names", other_names.take(rows))
    }


def _members(cells: pa.Array, name: str) -> pa.Table:
    lists = pc.split_pattern_regex(cells, _BETWEEN_MEMBERS)
    return pa.table({"row": pc.list_parent_indices(lists), name: blank_missing(lists.flatten())}).drop_null()


def _hit_columns(table: Table) -> tuple[int | None, int | None]:
    """Returns the columns of the bit score and of the E-value, in a table of hits."""
    is_plain_blast = not table.has_header and set(table.number_columns()) >= set(range(2, _BLAST_COLUMNS))
    score, evalue = table.find("score"), table.find("evalue")
    if is_plain_blast and score is None and evalue is None:
        return _BLAST_COLUMNS - 1, _BLAST_COLUMNS - 2
    if not table.has_header and len(table.number_columns()) > 1 and score is None and evalue is None:
        raise table.error(
            "these look like hits, but not in BLAST's usual twelve columns. Give the number of the bit "
            "score's, as in `columns = { score = 5 }`."
        )
    return score, evalue


def _arabidopsis_column(table: Table, is_of_hits: bool) -> int:
    """Finds the counterparts: the column of loci, or else that which is headed so, or holds accessions."""
    named = table.find_all("arabidopsis")
    if "arabidopsis" in table.options.columns:
        return named[0]
    taken = table.find_all("id")[:1] if "id" in table.options.columns else []
    with_loci = [
        column
        for column in table.columns_where(lambda cell: bool(LOCUS.search(cell[:40])))
        if column not in taken
    ]
    headed = [
        column
        for column, header in enumerate(table.headers)
        if re.search(r"(?i)arabi|thaliana|araport|TAIR", header)
    ]
    if found := [column for column in named if column in with_loci] or with_loci or named:
        return found[0]
    if is_of_hits:
        return 1
    accessions = [column for column in table.columns_where(looks_like_identifier) if column not in taken]
    return table.require("arabidopsis", "Arabidopsis proteins", headed or accessions)


def _own_columns(table: Table, arabidopsis: int) -> tuple[Sequence[int], Sequence[int]]:
    """Finds the other plant's proteins, and the columns with other names of them, such as their genes."""
    # OrthoFinder has a column for each species.
    if table.find_all("group") and "id" not in table.options.columns:
        species = [
            column
            for column in range(len(table.names))
            if column not in (arabidopsis, *table.find_all("group"))
        ]
        return species or [table.require("id", "the other plant's proteins")], []
    names = [column for column in table.named(_NAMES_OF_A_PROTEIN) if column != arabidopsis]
    if named := [column for column in table.find_all("id") if column != arabidopsis]:
        return named[:1], [column for column in names if column != named[0]]
    coded = [
        column
        for column in table.columns_where(looks_like_code)
        if column != arabidopsis and column not in table.number_columns()
    ]
    if not table.has_header and coded[:3] == [1, 2, 3]:  # Phytozome's locus, transcript and peptide
        return [3], [2, 1]
    others = [column for column in coded or table.text_columns() if column != arabidopsis]
    stable = [
        column for column in others if re.search(r"(?i)stable.ID|homolog.ensembl", table.headers[column])
    ]
    if stable or len(others) == 1 or (others and (not table.has_header or others[0] == 0)):
        return (stable or others)[:1], stable[1:]
    raise table.error(
        f"the other plant's proteins cannot be told among {listed(table.names)}. Name their column with "
        '`columns = { id = "..." }`.'
    )


def _keep_best_hits(table: Table, own: int, scores: Floats) -> None:
    """Drops each protein's hits but the best, and those as good as the best."""
    proteins, names = table.coded(own)
    best = np.full(len(names), -np.inf)
    np.fmax.at(best, proteins, scores)
    table.drop(~(scores >= best[proteins]), "not the protein's best hit")
