"""Known pairs of proteins: BioGRID's tab2 and tab3, MITAB, STRING's links, or two plain columns."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import listed, quoted
from ..identifiers import exclusion_patterns, hide_symbol_semicolons, looks_like_identifier
from ..io.files import InputFile
from ..report import Report
from ..table import Layout, Table, read_rows, table_from_rows
from ..table.numbers import Floats
from ..table.rows import as_mask
from . import binding_evidence, string_links
from . import biogrid_mitab as databases
from .options import InteractionOptions

_SIDES = (
    *(
        "protein {}",
        "item id {}",
        "protein id {}",
        "interactor {}",
        "gene {}",
        "locus {}",
        "AGI {}",
        "node {}",
        "id {}",
    ),
    *("preferredName {}", "symbol {}", "Official Symbol Interactor {}", "{}"),
)
LAYOUT = Layout(
    {
        "a": (
            *("node1_string_id", "node1_external_id", "stringId_A"),
            *(side.format(mark) for side in _SIDES for mark in "a1"),
            "bait",
            "source",
            "from",
        ),
        "b": (
            *("node2_string_id", "node2_external_id", "stringId_B"),
            *(side.format(mark) for side in _SIDES for mark in "b2"),
            "prey",
            "target",
            "to",
        ),
        "score": ("combined_score", "score", "confidence", "weight"),
    }
)
_LABEL_HEADERS = ("label", "class", "interacts", "interacting", "interaction", "is_interaction", "positive")
_NEGATIVE = r"(?i)^(0|0\.0|-1|false|no|neg|negative)$"
_STRING_SCALE = 1000
_STRING_MEDIUM_CONFIDENCE = 400


def load(file: InputFile, options: InteractionOptions, report: Report) -> dict[str, pa.Table]:
    """Reads known pairs of proteins.

    Returns the tables `input_interaction` (the pairs) and `input_interactor` (other names of the partners).
    """
    rows = read_rows(file.read(), LAYOUT, options, report)
    database = databases.recognise(rows)
    table = table_from_rows(rows, database.layout(LAYOUT) if database else LAYOUT, options, report)
    del rows
    if database:
        database.drop_other_evidence(table, options.taxon)
    elif options.taxon:
        raise table.error("`taxon` is for BioGRID and MITAB files, and this is neither.")
    else:
        _drop_non_binding(table)
        string_links.note_network(table, file.name)

    # Scores come first: nine in ten of STRING's rows go, and their names need never be copied.
    is_mitab = database is databases.MITAB and "score" not in options.columns
    scores = databases.mitab_scores(table) if is_mitab else _scores(table, options)
    scores = _without_low_scores(scores, table, options.min_score)

    if database and not {"a", "b"} & options.columns.keys():
        sides, other_names = database.interactors(table)
    else:
        sides, other_names = [table.text(column) for column in _columns_of_pairs(table)], {}
    pairs = pa.table(
        {"identifier_a": sides[0], "identifier_b": sides[1], "score": pa.array(scores, from_pandas=True)}
    )
    pairs = _without_non_pairs(pairs, table)

    _warn_of_groups(pairs, table)

    names = [
        (best_name, name, rank)
        for best_name, others in other_names.items()
        for rank, name in enumerate(others, 1)
    ]
    schema = pa.schema({"identifier": pa.string(), "other_name": pa.string(), "preference": pa.int32()})
    return {
        "input_interaction": pairs.append_column("line", [table.lines]),
        "input_interactor": pa.table(list(zip(*names, strict=True)) or [()] * len(schema), schema),
    }


def _drop_non_binding(table: Table) -> None:
    binding_evidence.drop_by_headers(table)
    for column in table.named(_LABEL_HEADERS):
        reason = f"labelled as no interaction in {quoted(table.names[column])}"
        table.drop(table.matches(column, _NEGATIVE), reason)
    for column in table.named(["mode"]) if table.named(["item_id_a"]) else ():  # STRING's actions
        table.drop(~table.matches(column, "(?i)^binding$"), "another action than binding")


def _warn_of_groups(pairs: pa.Table, table: Table) -> None:
    """Warns of cells that name several proteins, since only the first counts."""
    sides = pa.chunked_array(pairs["identifier_a"].chunks + pairs["identifier_b"].chunks, pa.large_string())
    if several := [
        name for name in sides.unique().to_pylist() if re.search("[;,]", hide_symbol_semicolons(name))
    ]:
        table.report.warn(
            f"Cells with several proteins count as their first: {len(several):,} "
            f"({listed(several, limit=3)}). If they are partners, give each a row."
        )


def _columns_of_pairs(table: Table) -> list[int]:
    """Finds the two columns that name the partners."""
    with_identifiers = table.columns_where(looks_like_identifier)
    texts = [column for column in table.text_columns() if not table.matches(column, "^pp$").all()]  # SIF
    columns = []
    for role in "ab":
        named = table.find_all(role)
        columns.append(
            next((column for column in named if column in with_identifiers), named[0] if named else None)
        )
    # A column headed "source" may well name a database, beside two of loci.
    is_chosen = bool({"a", "b"} & table.options.columns.keys())
    if len(with_identifiers) == 2 and not is_chosen and set(columns) != set(with_identifiers):
        columns = list(with_identifiers)
    elif columns == [None, None] and len(texts) == 2:
        columns = list(texts)
    found = [column for column in columns if column is not None]
    if len(set(found)) < 2:
        raise table.error(
            f"the two columns of proteins are not recognised among {listed(table.names)}. "
            'Name them with `columns = { a = "...", b = "..." }`, or give their numbers.'
        )
    table.report.info(f"Pairs were read from {listed(table.names[column] for column in found)}.")
    return found


def _scores(table: Table, options: InteractionOptions) -> Floats:
    """Returns each row's score, or all NaN where the scores decide nothing.

    They are not read then, since they may be words or negative.
    """
    is_needed = options.min_score is not None or "score" in options.columns or string_links.is_string(table)
    if not is_needed:
        return np.full(len(table), np.nan)
    scores: Floats = table.numbers([table.require("score", "scores")])[0]
    return scores


def _without_non_pairs(pairs: pa.Table, table: Table) -> pa.Table:
    """Drops the pairs with a missing partner, a decoy or a contaminant, and a protein paired with itself."""

    def either(test: str, *arguments: str) -> pa.Array:
        a, b = (getattr(pc, test)(pairs[side], *arguments) for side in ("identifier_a", "identifier_b"))
        return pc.or_(a, b)

    pairs = pairs.filter(table.drop(as_mask(either("is_null")), "a partner that is no protein, or none"))
    for reason, pattern in exclusion_patterns(table.options).items():
        pairs = pairs.filter(table.drop(as_mask(either("match_substring_regex", pattern)), reason))
    is_same = pc.equal(pc.utf8_upper(pairs["identifier_a"]), pc.utf8_upper(pairs["identifier_b"]))
    return pairs.filter(table.drop(as_mask(is_same), "a protein with itself"))


def _without_low_scores(scores: Floats, table: Table, min_score: float | None) -> Floats:
    """Drops the rows below the least score, which for STRING has a default. Returns the remaining scores."""
    if string_links.is_string(table) and "score" not in table.options.columns:
        # STRING's downloads count in thousandths and its website does not. `min_score` may do either.
        min_score = _STRING_MEDIUM_CONFIDENCE if min_score is None else min_score
        thousandths = round(min_score * _STRING_SCALE, 6) if min_score <= 1 else min_score
        min_score = thousandths if (scores > 1).any() else thousandths / _STRING_SCALE
    if min_score is None:
        return scores
    scores = scores[table.drop(scores < min_score, f"a score below {min_score:g}")]
    return scores[table.drop(np.isnan(scores), "no score to hold against `min_score`", "warning")]
