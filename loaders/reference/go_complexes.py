"""GO's annotations as known complexes: a complex for each term that is one."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns.protein_column import find_id_column
from ..errors import InputError, counted, listed
from ..options import ReadOptions
from ..report import Report
from ..table import Layout, Rows, Table, table_from_rows
from ..table.numbers import blank_missing
from ..table.rows import Integers, Mask
from . import annotations, complex_members, go_files, go_terms
from .go_files import GO_ID
from .go_terms import Verdict

_LAYOUT = Layout(
    {
        **annotations.LAYOUT.roles,
        "id": (*annotations.LAYOUT.roles["id"], "members", "member", "subunits", "symbol", "gene symbol"),
    }
)
_NAMES_HEADERS = ("GO term name", "GO name", "name_1006", "GO term", "GO terms", "GO", "cellular component")
_ASPECT_HEADERS = ("Aspect", "GO Aspect", "GO domain", "namespace", "namespace_1003", "ontology")
# GPAD 2.0 gives relations by their numbers, and TAIR writes them with spaces.
_PART_OF = r"(?i)^(part[ _]of|BFO:0000050)$"
_IN_A_PLACE = r"(?i)^(located[ _]in|is[ _]active[ _]in|RO:0001025|RO:0002432)$"
_NO_MEMBERSHIP = r"(?i)(^|\|)(colocali[sz]es[ _]with|contributes[ _]to|RO:000232[56])($|\|)"
_NO_COMPONENT = r"(?i)^(P|F|BP|MF|biological[ _]process|molecular[ _]function)$"
_NOVEL_MODEL = r"(?i)^(AT[1-5CM]G\d{5})\.novel\d+$"
_MSIGDB_SET = re.compile(r"GO(CC|BP|MF)?_([A-Z\d_]+)")
_TERM_AS_DESCRIPTION = re.compile(r"(?i)(?:https?://\S*)?(GO:\d{7})")


class NoComplexError(InputError):
    """A file of GO terms in which none is known to be a complex."""


def fixed_format(rows: Rows, options: ReadOptions, report: Report) -> Table | None:
    """Reads GAF, GPAD or ATH_GO_GOSLIM. Returns None for other files, or if `complex` is not their terms."""
    trial = Report()
    table = go_files.read(rows, _LAYOUT, _as_annotations(options), trial)
    if table is None or _chooses_other_column(table, options):
        return None
    report.rows_read = trial.rows_read
    report.notes += trial.notes
    table.report = report
    return table


def plain_table(rows: Rows, as_complexes: Table, report: Report) -> Table | None:
    """Reads a table of proteins and GO terms. Returns None if it has none, or names complexes of its own.

    `as_complexes` is the same rows, read with the roles of a table of complexes.
    """
    table, options = as_complexes, as_complexes.options
    if _chooses_other_column(table, options):
        return None
    chosen, of_names = table.find_all("complex"), table.find_all("name")
    if not (of_terms := _columns_of_terms(table)):
        in_words = chosen or table.named(_NAMES_HEADERS)
        if not in_words or (of_names and not chosen):
            return None
        return table_from_rows(rows, _LAYOUT, _as_annotations(options, term=in_words[0] + 1), report)
    columns = {"term": chosen[0] + 1} if chosen and chosen[0] in of_terms else {}
    if of_names:
        are_of_terms = _are_paired(table, of_names[0], of_terms[0])
        if not chosen and _are_own_complexes(table, of_names[0], of_terms[0], are_of_terms):
            return None
        columns |= {"name": of_names[0] + 1} if are_of_terms else {}
    return table_from_rows(rows, _LAYOUT, _as_annotations(options, **columns), report)


def _as_annotations(options: ReadOptions, **columns: int) -> ReadOptions:
    """Returns the options with only those `columns` that the reader of annotations takes, and these."""
    shared = {role: column for role, column in options.columns.items() if role in ("id", "name")}
    return options.model_copy(update={"columns": shared | columns})


def _chooses_other_column(table: Table, options: ReadOptions) -> bool:
    """Tells whether the manifest takes the complexes from a column that has no GO terms, or their names."""
    choice = options.columns.get("complex")
    return choice is not None and table.locate(choice) not in (
        *_columns_of_terms(table),
        *table.named(_NAMES_HEADERS),
    )


def _columns_of_terms(table: Table) -> list[int]:
    return table.columns_where(lambda cell: GO_ID.search(cell) is not None)


def _pairs(table: Table, first: int, second: int) -> set[tuple[str, str]]:
    pairs = zip(table.text(first).to_pylist(), table.text(second).to_pylist(), strict=True)
    return {pair for pair in pairs if all(pair)}


def _are_paired(table: Table, first: int, second: int) -> bool:
    """Tells whether each value of either column goes with just one of the other."""
    pairs = _pairs(table, first, second)
    return len(pairs) == len(dict(pairs)) == len(set(dict(pairs).values()))


def _are_own_complexes(table: Table, name_column: int, term_column: int, are_paired: bool) -> bool:
    """Tells whether a column headed `name` gives the complexes, which the GO terms then only describe."""
    if table.named([*go_files.QUALIFIER_HEADERS, *go_files.EVIDENCE_HEADERS, *_ASPECT_HEADERS]):
        return False
    if are_paired:
        terms = table.text(term_column).drop_null().unique().to_pylist()
        return all(go_terms.by_number(term) is Verdict.COMPLEX for term in terms)
    # The name of a gene goes with one protein, and that of a complex with several.
    id_column = find_id_column(table.evenly_thinned(), other_than=(name_column, term_column))
    pairs = _pairs(table, name_column, id_column)
    n_members = sum(len(complex_members.participants(cell)) for _, cell in pairs)
    return n_members >= 1.5 * len(dict(pairs))


def members(table: Table) -> dict[str, pa.Table]:
    """Returns `input_complex_member` from a table of annotations, and drops the rows of other terms."""
    relations = table.named(go_files.QUALIFIER_HEADERS) or table.columns_where(
        lambda cell: any(re.search(each, cell) for each in (_PART_OF, _IN_A_PLACE, _NO_MEMBERSHIP))
    )
    table.drop(
        _matches(table, relations or range(len(table.names)), _NO_MEMBERSHIP),
        "the relation colocalizes_with or contributes_to, which is no membership",
    )
    found, named = _annotations(table)
    rows = np.searchsorted(table.lines, found["line"].to_numpy())
    coded = found["term"].combine_chunks().dictionary_encode()
    terms, codes = coded.dictionary.to_pylist(), coded.indices.to_numpy()
    names = {term: named.get(term) or (None if GO_ID.fullmatch(term) else term) for term in terms}
    verdicts = go_terms.judge(names, _stated(table, relations, terms, rows, codes), table.report)
    _note_complexes(verdicts, int(table.lines[0]), table.report)

    def is_of(verdict: Verdict) -> Mask:
        return np.isin(codes, [code for code, term in enumerate(terms) if verdicts[term] is verdict])

    is_member, lines = is_of(Verdict.COMPLEX), table.lines
    is_accounted = _any_at(rows[is_member], len(lines))
    if n_others := int((~is_member & is_accounted[rows]).sum()):
        table.report.info(f"{counted(n_others, 'term')} left out of lists: not known to be a complex.")
    for verdict in (Verdict.UNKNOWN, Verdict.CLASS, Verdict.OTHER):
        has_such = _any_at(rows[is_of(verdict)], len(lines))
        table.report.dropped(lines[has_such & ~is_accounted], verdict.value)
        is_accounted |= has_such
    table.report.dropped(lines[~is_accounted], "no term")

    kept = found.filter(is_member).rename_columns({"term": "complex"})
    each_name = pa.array([named.get(term) for term in terms], pa.large_string())
    kept = kept.append_column("complex_name", each_name.take(codes[is_member]))
    return {"input_complex_member": _with_lists_read(kept, table.report)}


def _annotations(table: Table) -> tuple[pa.Table, dict[str, str]]:
    """Reads the table as an `annotations` source would. Returns its pairs, and the names of the terms."""

    def reworded(advice: str) -> str:
        return advice.replace(' term = "', ' complex = "')

    try:
        tables = annotations.from_table(table)
    except InputError as error:
        raise InputError(reworded(error.cause), error.line, error.column) from None
    table.report.notes[:] = [replace(note, message=reworded(note.message)) for note in table.report.notes]
    latest_first = tables["input_term"].drop_null().sort_by([("line", "descending")])
    return tables["input_annotation"], {row["term"]: row["name"] for row in latest_first.to_pylist()}


def _stated(
    table: Table, relations: list[int], terms: list[str], rows: Integers, codes: Integers
) -> dict[str, Verdict]:
    """Returns what relations and aspects say of the terms. `rows` and `codes` pair rows with terms."""

    def terms_of(is_chosen: Mask) -> list[str]:
        return [terms[code] for code in np.unique(codes[is_chosen[rows]])]

    is_part = _matches(table, relations, _PART_OF)
    parts = terms_of(is_part)
    places = [term for term in parts if go_terms.by_number(term) is Verdict.OTHER]
    # Before GAF 2.2, a protein was part_of the nucleus too.
    if places and not _matches(table, relations, _IN_A_PLACE).any():
        parts = []
    elif places:
        table.report.warn(
            "Terms with the relation part_of that are not known as complexes were left out: "
            f"{len(places):,} ({listed(places, limit=3)})."
        )
    is_other = _matches(table, relations, ".") & ~is_part
    is_other |= _matches(table, table.named(_ASPECT_HEADERS), _NO_COMPONENT)
    return dict.fromkeys(parts, Verdict.COMPLEX) | dict.fromkeys(terms_of(is_other), Verdict.OTHER)


def _with_lists_read(found: pa.Table, report: Report) -> pa.Table:
    """Gives each member a row, where a cell lists several."""
    cells, terms = found["identifier"].to_pylist(), found["complex"].to_pylist()
    each = complex_members.of_rows(cells, terms, found["line"].to_numpy(), True, report)
    lists = pa.array(each, pa.list_(pa.large_string()))
    listed_rows = found.drop_columns("identifier").take(pc.list_parent_indices(lists))
    report.dropped(np.setdiff1d(found["line"], listed_rows["line"]), complex_members.NO_PROTEINS)
    return listed_rows.append_column("identifier", _without_novel_models(lists.flatten(), report))


def _without_novel_models(identifiers: pa.Array, report: Report) -> pa.Array:
    """Turns gene models such as AT1G01030.novel1 into their loci, or each would be one more member."""
    loci = pc.replace_substring_regex(identifiers, _NOVEL_MODEL, r"\1")
    if novel := identifiers.filter(pc.not_equal(loci, identifiers)).unique().to_pylist():
        report.info(f"Novel gene models count as their loci: {len(novel):,} ({listed(novel, limit=3)}).")
    return loci


def complex_sets(rows: Rows, has_descriptions: bool, report: Report) -> tuple[Rows, pa.Array]:
    """Drops the lines of GO terms that are no complexes, in a file with a set on each line, such as GMT.

    Returns the other lines, and the name of each that is a GO term.
    """
    descriptions = blank_missing(rows.column(1)).to_pylist() if has_descriptions else [None] * len(rows)
    sets = [_term_of_set(*cells) for cells in zip(rows.column(0).to_pylist(), descriptions, strict=True)]
    if not (names := {term: name for term, name in sets if term}):
        return rows, pa.nulls(len(rows), pa.string())
    stated = {term: Verdict.OTHER for term in names if term.startswith(("GOBP_", "GOMF_"))}
    verdicts = go_terms.judge(names, stated, report)
    if others := [row for row, (term, _) in enumerate(sets) if not term]:
        report.warn(
            f"{counted(len(others), 'set')} with no GO term kept as a complex, unchecked.",
            int(rows.lines[others[0]]),
        )
    else:
        try:
            _note_complexes(verdicts, int(rows.lines[0]), report)
        except NoComplexError as error:
            warn_of_keeping_all(error, report)
            verdicts = dict.fromkeys(verdicts, Verdict.COMPLEX)
    of_rows = np.array([verdicts[term] if term else Verdict.COMPLEX for term, _ in sets])
    for verdict in (Verdict.UNKNOWN, Verdict.CLASS, Verdict.OTHER):
        report.dropped(rows.lines[of_rows == verdict], verdict.value)
    is_kept = of_rows == Verdict.COMPLEX
    return rows.select(is_kept), pa.array([name for _, name in sets], pa.string()).filter(is_kept)


def _term_of_set(label: str, description: str | None) -> tuple[str | None, str | None]:
    """Returns the GO term that a set stands for, and its name. MSigDB's sets have a label for a term."""
    described = _TERM_AS_DESCRIPTION.match(description or "")
    if found := GO_ID.search(label):
        # Such as `nucleus (GO:0005634)` or `NUCLEUS%GOCC%GO:0005634`.
        name = re.sub(r"%.*|[(\[]?GO:\d{7}[)\]]?", "", label, flags=re.IGNORECASE).strip(" ~_:|")
        is_name = description and not described and "://" not in description
        return found[0].upper(), description if is_name else name or None
    if described:
        return described[1].upper(), label
    if found := _MSIGDB_SET.fullmatch(label):
        return label, found[2].replace("_", " ").lower()
    return None, None


def warn_of_other_terms(complexes: pa.Array, report: Report) -> None:
    """Warns where a table's own column of complexes holds GO terms that are none."""
    labels = complexes.unique().to_pylist()
    if others := [label for label in labels if go_terms.by_number(label) in (Verdict.OTHER, Verdict.CLASS)]:
        report.warn(
            "GO terms that are no single complex were kept, since the table gives them as complexes: "
            f"{len(others):,} ({listed(others, limit=3)}). To leave them out, keep only the proteins and the "
            'terms, under the header "GO ID".'
        )


def warn_of_keeping_all(error: NoComplexError, report: Report) -> None:
    """Warns that a list with no known complex is taken at its word. Its terms may be new, or ribosomes."""
    report.warn(f"Every term was kept as a complex, though {error.cause}", error.line)


def _note_complexes(verdicts: Mapping[str, Verdict], line: int, report: Report) -> None:
    """Says how many of the terms are complexes, and refuses a file with none."""
    if n_complexes := sum(verdict is Verdict.COMPLEX for verdict in verdicts.values()):
        report.info(
            f"Read as GO annotations. Terms that are complexes: {n_complexes:,} of {len(verdicts):,}."
        )
        return
    unknown = [term for term, verdict in verdicts.items() if verdict is Verdict.UNKNOWN]
    cause = (
        f"nothing tells whether its GO terms {listed(unknown, limit=3)} are complexes, and no other is one"
        if unknown
        else f"none of its GO terms is a single complex ({listed(verdicts, limit=3)})"
    )
    raise NoComplexError(
        f"{cause}. Use GO's whole GAF 2.2 file for the species. If these are complexes, list their members "
        'under the headers "complex" and "protein". If they are places or functions, use '
        'kind = "annotations".',
        line,
    )


def _matches(table: Table, columns: Iterable[int], pattern: str) -> Mask:
    """Tells for each row whether the pattern is found in any of the columns."""
    found = np.zeros(len(table), np.bool_)
    for column in columns:
        found |= table.matches(column, pattern)
    return found


def _any_at(indices: Integers, length: int) -> Mask:
    return np.asarray(np.bincount(indices, minlength=length) > 0)
