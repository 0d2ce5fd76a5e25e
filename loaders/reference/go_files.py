"""GO's annotations: the formats GAF, GPAD and TAIR's ATH_GO_GOSLIM, and the terms in any table."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import InputError, counted, listed
from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Rows, Table
from ..table.names import name_key
from ..table.rows import Integers, as_mask
from .name_lists import as_locus
from .provider_tables import fixed_table

GO_ID = re.compile(r"(?i)GO:\d{7}")
_ROOTS = ("GO:0003674", "GO:0005575", "GO:0008150")
_GAF = (
    *("DB", "DB Object ID", "DB Object Symbol", "Qualifier", "GO ID", "DB:Reference", "Evidence Code"),
    *("With (or) From", "Aspect", "DB Object Name", "DB Object Synonym", "DB Object Type", "Taxon", "Date"),
    *("Assigned By", "Annotation Extension", "Gene Product Form ID"),
)
_GPAD_EVIDENCE = (
    *("GO ID", "DB:Reference", "Evidence Code", "With (or) From", "Interacting taxon ID", "Date"),
    *("Assigned By", "Annotation Extension", "Annotation Properties"),
)
_GOSLIM = (
    *("locus", "TAIR accession", "object name", "relationship type", "GO term", "GO ID", "TAIR Keyword ID"),
    *("Aspect", "GOslim term", "Evidence Code", "Evidence description", "Evidence with", "Reference"),
    *("Annotator", "Date annotated"),
)
_NAME_HEADERS = (
    *("DB Object ID", "DB Object Symbol", "DB Object Name", "DB Object Synonym", "Gene Product Form ID"),
)
QUALIFIER_HEADERS = ("Qualifier", "Qualifiers", "Negation", "relationship type", "relation")
EVIDENCE_HEADERS = ("Evidence Code", "Evidence", "GO Evidence Code", "GO term evidence code", "ECO ID")
_NO_TERMS_HEADERS = ("With (or) From", "With/From", "Evidence with", "Annotation Extension", "comment")
_ASPECT_HEADER = re.compile(
    r"geneontology|go(bp|cc|mf|biologicalprocess|cellularcomponent|molecularfunction)"
)
_NEGATED_RELATION = (
    r"(?i)^NOT($|\||[ _](located|involved|enables|part|acts|contributes|colocalizes|is.active))"
)
_NO_PROTEIN = r"(?i)complex|pseudogen|transpos|(^|[^m])RNA"


def read(rows: Rows, layout: Layout, options: ReadOptions, report: Report) -> Table | None:
    """Reads GAF, GPAD or ATH_GO_GOSLIM under its documented headers. Returns None for any other file."""
    for headers, is_row in (
        (_GAF, lambda row: _is_term(row[4]) and _is_aspect(row[8]) and bool(row[14] or row[12])),
        (_GOSLIM, lambda row: _is_term(row[5]) and _is_aspect(row[7]) and row[6].isdigit()),
        (
            ("DB", "DB Object ID", "Qualifier", *_GPAD_EVIDENCE),
            lambda row: _is_gpad(row) and ":" not in row[0],
        ),
        (("DB Object ID", "Negation", "Relation", *_GPAD_EVIDENCE), _is_gpad),
    ):
        if table := fixed_table(rows, headers, is_row, layout, options, report):
            [column] = table.named(["GO ID"])
            if (broken := ~table.matches(column, GO_ID.pattern)).any():
                place = {3: "fourth", 4: "fifth", 5: "sixth"}[column]
                raise InputError(f"this row has no GO term in its {place} cell.", int(table.lines[broken][0]))
            return table
    return None


def _is_term(cell: str) -> bool:
    return GO_ID.fullmatch(cell) is not None


def _is_aspect(cell: str) -> bool:
    return cell.upper() in ("P", "F", "C")


def _is_gpad(row: list[str]) -> bool:
    return _is_term(row[3]) and row[5].upper().startswith("ECO:") and row[8][:4].isdigit()


def drop_non_annotations(table: Table, has_go_terms: bool) -> None:
    """Drops the rows that deny a term, that say that nothing is known, or that are not of a protein."""
    negated = "qualified with NOT, so the protein lacks the term"
    qualifiers = table.named(QUALIFIER_HEADERS)
    for column in qualifiers:
        table.drop(table.matches(column, r"(?i)(^|[^a-z])NOT([^a-z]|$)"), negated)
    for column in range(len(table.names)) if has_go_terms and not qualifiers else ():
        table.drop(table.matches(column, _NEGATED_RELATION), negated)
    for column in table.named(EVIDENCE_HEADERS) if has_go_terms else ():
        # The cells as written, since ND is also a way to spell a missing value.
        is_unknown = pc.match_substring_regex(table.rows.column(column), "(?i)^(ND|ECO:0000307)$")
        table.drop(as_mask(is_unknown), "the evidence code ND, which says that nothing is known")
    for column in table.named(["DB Object Type"]):
        table.drop(table.matches(column, _NO_PROTEIN), "an RNA, a pseudogene or a complex, not a protein")
    for column in table.named(["DB", "DB Object ID", "GENE PRODUCT DB"]):
        is_other = table.matches(column, "(?i)^(ComplexPortal|RNAcentral)")
        table.drop(is_other, "an RNA, a pseudogene or a complex, not a protein")


def object_names(table: Table) -> pa.Array:
    """Returns the locus of each row of GAF or GPAD, from whichever column has it, or else its accession."""
    cells = [table.rows.column(column) for column in table.named(_NAME_HEADERS)]
    joined = pc.binary_join_element_wise(*cells, pa.scalar("|", pa.large_string())).dictionary_encode()
    names = [
        next(filter(None, map(as_locus, each)), re.sub("(?i)^UniProtKB:", "", each[0]))
        for each in (text.split("|") for text in joined.dictionary.to_pylist())
    ]
    found = pa.array(names, pa.large_string()).take(joined.indices)
    if (is_internal := as_mask(pc.match_substring_regex(found, r"(?i)^(TAIR:)?(locus|gene):\d+$"))).any():
        table.report.add(
            "warning" if 2 * is_internal.sum() > len(table) else "info",
            f"{counted(int(is_internal.sum()), 'row')} with TAIR's own number for a gene, and no locus. "
            "TAIR's GAF file has the locus of every gene that has one.",
            int(table.lines[is_internal][0]),
        )
    return found


def term_columns(table: Table, id_column: int) -> list[int]:
    """Finds the columns of GO terms to read: those of the three aspects, or else the best one."""
    found = table.columns_where(lambda cell: GO_ID.search(cell) is not None)
    if "term" in table.options.columns:
        return [column for column in table.find_all("term") if column in found]
    found = [column for column in found if column not in (id_column, *table.named(_NO_TERMS_HEADERS))]
    if not table.has_header and not any(table.headers) and len(found) == len(table.names) - 1:
        return found
    aspects = [column for column in found if _ASPECT_HEADER.match(name_key(table.headers[column]))]
    named = [column for column in table.find_all("term") if column in found]
    chosen = aspects or named[:1] or found[:1]
    if others := [table.names[column] for column in found if column not in chosen]:
        table.report.add(
            "info" if named or aspects else "warning",
            f"Terms were read from {listed(table.names[column] for column in chosen)}, and not from "
            f'{listed(others)}. For another column, add a source with `columns = {{ term = "..." }}`.',
        )
    return chosen


def terms(table: Table, columns: list[int]) -> tuple[Integers, pa.Array, pa.Array]:
    """Reads the GO terms in some columns. Returns the index of each one's row, the terms, and their names.

    Names are known where a cell has them as UniProt does: `nucleus [GO:0005634]; cytosol [GO:0005829]`.
    """
    has_terms = np.any([table.matches(column, GO_ID.pattern) for column in columns], axis=0)
    table.drop(~has_terms, "no GO term", "warning")
    found = pa.concat_tables(_listed_terms(table.text(column)) for column in columns).sort_by("row")
    is_root = as_mask(pc.is_in(found["term"].combine_chunks(), pa.array(_ROOTS)))
    rows = found["row"].to_numpy()
    reason = "the root of an ontology, which says that nothing is known"
    kept = table.drop(np.bincount(rows[~is_root], minlength=len(table)) == 0, f"only {reason}")
    if n_roots := int(kept[rows[is_root]].sum()):
        table.report.info(f"{counted(n_roots, 'term')} left out of lists: {reason}.")
    found = found.filter(~is_root)
    row_after = np.cumsum(kept) - 1
    return row_after[rows[~is_root]], found["term"].combine_chunks(), found["name"].combine_chunks()


def _listed_terms(cells: pa.Array) -> pa.Table:
    # Each piece ends with its term, and holds whatever stood before it.
    lists = pc.split_pattern(pc.replace_substring_regex(cells, r"(?i)GO:(\d{7})\]?", "GO:\\1\x01"), "\x01")
    pieces = lists.flatten()
    term = pc.struct_field(pc.extract_regex(pieces, r"(?P<term>GO:\d{7})$"), "term")
    name = pc.struct_field(pc.extract_regex(pieces, r"^[;\s]*(?P<name>[^;\s].*) \[GO:\d{7}$"), "name")
    found = pa.table({"row": pc.list_parent_indices(lists), "term": term, "name": name})
    return found.filter(term.is_valid())
