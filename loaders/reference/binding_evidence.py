"""Which rows of a table of interactions show that two proteins bind, by PSI-MI's terms and BioGRID's."""

import re
from collections.abc import Sequence

import numpy as np

from ..errors import counted
from ..table import Table
from ..table.rows import Mask

_GENETIC = "genetic interactions"
_NEAR = "colocalization or proximity, which is not binding"
_NUCLEIC_ACID = "binding to DNA or RNA"
_NO_PROTEIN = "a partner that is a gene, an RNA, a small molecule or a complex"
_NEGATIVE = "marked as negative, so the two were found not to bind"

# Codes and words both, since providers leave out one or the other.
_TYPES = {
    _GENETIC: r"MI:(0208|2402|079[4-9]|080[0-2]|093[1-7])|genetic|synthetic|epista|phenotyp|dosage"
    "|sensu BioGRID",
    _NEAR: r"MI:(0403|2364)|co-?locali[sz]ation|proximity",
    "functional association or regulation, which is not binding": r"MI:(2286|223[3-9]|224[0-9])"
    "|functional association|causal|regulat|co-?expression",
    _NUCLEIC_ACID: r"^PDI$|protein.[DR]NA",
}
_METHODS = {_GENETIC: r"MI:0254|genetic interference", _NEAR: r"MI:1314|proximity.(dependent biotin|label)"}
_NUCLEIC_ACID_METHODS = (
    r"MI:(0225|0402|0412|0413|0432|0606|1017|1183)|one.hybrid|(chromatin|RNA) immunoprecipitation"
    r"|mobility (super)?shift|(DNase I|nuclease) footprint|\b(selex|i?clip|southwestern|rna tri hybrid)\b"
)
_PREDICTED = r"MI:(0063|0064|0087|1110)|predict|interolog"
_PROTEIN = r"(?i)MI:03(26|27|29|83)|(^|\()(protein|peptide|unknown participant)(\)|$)"
_BIOGRID_SYSTEMS = {
    _GENETIC: r"dosage|synthetic|genetic|phenotypic",
    "binding to an RNA": r"-RNA$",
    _NEAR: r"co-?locali[sz]ation|proximity",
}
_METHOD, _TYPE, _SOURCE, _EXPANSION, _NEGATIVE_FLAG = 6, 11, 12, 15, 35
_SIDES = ((0, 2, 20), (1, 3, 21))  # a partner's identifier, other identifiers and type
_ITEM = re.compile(r'(?:"[^"]*+"|[^|])++')


def items(cell: str) -> list[str]:
    """Splits a cell of MITAB at its bars, but not at those within quotes."""
    return _ITEM.findall(cell)


def drop_by_headers(table: Table) -> None:
    """Drops the rows that show no binding, going by the headers of BioGRID and IntAct in any table."""
    for column in table.named(["Experimental System Type"]):
        table.drop(table.matches(column, "(?i)genetic"), _GENETIC)
    for column in table.named(["Experimental System"]):
        _drop_each(table, column, _BIOGRID_SYSTEMS)
    for column in table.named(["Interaction type(s)", "Interaction type"]):
        _drop_each(table, column, _TYPES)
    for column in table.named(["Negative"]):
        table.drop(table.matches(column, "(?i)^true$"), _NEGATIVE)


def drop_from_mitab(table: Table) -> None:
    """Drops the rows of MITAB, in any version, that show no binding of two proteins."""
    table.drop(table.matches(_NEGATIVE_FLAG, "(?i)^(true|wahr|vrai|1)$"), _NEGATIVE)
    _drop_each(table, _TYPE, _TYPES)
    _drop_each(table, _METHOD, _METHODS)
    table.drop(_is_no_protein(table, *_SIDES[0]) | _is_no_protein(table, *_SIDES[1]), _NO_PROTEIN)
    is_untyped = table.is_missing(_SIDES[0][2]) | table.is_missing(_SIDES[1][2])
    table.drop(is_untyped & _only(table, _METHOD, [_NUCLEIC_ACID_METHODS]), f"a method for {_NUCLEIC_ACID}")

    is_predicted = _only(table, _TYPE, [_PREDICTED]) | _only(table, _METHOD, [_PREDICTED])
    if is_predicted.all():
        table.report.warn("All of these pairs are predictions, and count as known all the same.")
    else:
        table.drop(is_predicted, "predicted, not observed")
    if n_expanded := int(table.matches(_EXPANSION, "(?i)MI:106[01]|spoke|matrix").sum()):
        table.report.info(
            f"{counted(n_expanded, 'row')} from the expansion of a complex into pairs: the two were purified "
            "together, but need not touch."
        )


def _is_no_protein(table: Table, identifier: int, others: int, kind: int) -> Mask:
    # MITAB 2.5 has no types. IntAct names proteins by UniProt, and genes and RNAs by these databases.
    is_gene = table.matches(identifier, r"(?i)^(ensembl\w*:|ddbj|refseq:[NX][MR]_)")
    is_intact = table.matches(_SOURCE, "(?i)intact") | table.matches(others, "(?i)intact:")
    is_gene &= is_intact & ~table.matches(others, "(?i)uniprot")
    return np.where(table.is_missing(kind), is_gene, ~table.matches(kind, _PROTEIN))


def _drop_each(table: Table, column: int, patterns: dict[str, str]) -> None:
    is_unwanted = _only(table, column, list(patterns.values()))
    for reason, pattern in patterns.items():
        is_unwanted = is_unwanted[table.drop(is_unwanted & table.matches(column, f"(?i){pattern}"), reason)]


def _only(table: Table, column: int, patterns: Sequence[str]) -> Mask:
    """Tells for each row whether all terms in its cell match, as a merged row lists all its evidence."""
    search = re.compile("|".join(patterns), re.IGNORECASE).search
    codes, cells = table.coded(column)
    is_only = [bool(terms := items(cell)) and all(map(search, terms)) for cell in cells.to_pylist()]
    return np.array(is_only, np.bool_)[codes]
