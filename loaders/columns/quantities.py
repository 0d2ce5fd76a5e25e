"""The quantities that programs write for each sample or fraction, told by their headers."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from ..table.numbers import Floats

Headers = Mapping[int, str]
"""Headers, each by its column."""
Measure = Literal["mass", "molecules", "relative"]
"""What a quantity grows with. A relative one compares a protein's samples, but not the proteins."""

_RANGE_OF_LOGARITHMS = (3, 45)
RAW_FILE_ENDING = r"\.(raw|d|wiff2?|mzML|mzXML|mzDB|mgf|dia|htrms)(\.(dia|gz|zip|mzDB|t|xml))*"


@dataclass(frozen=True)
class Quantity:
    """One kind of column that a table has for each sample."""

    title: str
    names: tuple[str, ...]
    """What the key `intensity` may call it. Another quantity that has the name first goes before it."""
    in_header: str
    """A regular expression for its part of a header. Any punctuation is a point, since R makes it one."""
    measure: Measure = "mass"

    @property
    def pattern(self) -> str:
        return f"(?i){self.in_header}"

    def is_in(self, header: str) -> bool:
        return re.search(self.pattern, header) is not None


OF_PROGRAMS = (
    # MaxQuant. With several experiments it also sums each channel over them.
    Quantity("corrected reporter intensity", ("reporter", "raw"), r"^Reporter.intensity.corrected.(?=\d+\D)"),
    Quantity("corrected reporter intensity", ("reporter", "raw"), r"^Reporter.intensity.corrected.(?=\d+$)"),
    Quantity("reporter intensity", ("reporter", "raw"), r"^Reporter.intensity.(?=\d+\D)"),
    Quantity("reporter intensity", ("reporter", "raw"), r"^Reporter.intensity.(?=\d+$)"),
    Quantity("LFQ intensity", ("lfq",), r"^LFQ.intensity."),
    # FragPipe, then Spectronaut.
    Quantity("MaxLFQ intensity", ("lfq",), r".MaxLFQ.Intensity$"),
    Quantity("PG.Quantity", ("quantity", "lfq", "raw"), r".PG.Quantity$"),
    Quantity("PG.MS2Quantity", ("ms2", "raw"), r".PG.MS2Quantity$"),
    Quantity("PG.MS1Quantity", ("ms1", "raw"), r".PG.MS1Quantity$"),
    # Proteome Discoverer, then Progenesis.
    Quantity("normalised abundance", ("normalised",), r"^Abundances?\W+Normali[sz]ed\W"),
    Quantity("normalised abundance", ("normalised",), r"^Normali[sz]ed.abundance."),
    Quantity("intensity", ("raw",), r"^Intensity."),
    # FragPipe's Unique and Total intensities repeat its plain one for other peptides.
    Quantity(
        "intensity",
        ("raw",),
        r"(?<=.)(?<!LFQ)(?<!iBAQ)(?<![ .]Unique)(?<![ .]Total)(?<!^Total)(.Razor)?[\W_]Intensity$",
    ),
    Quantity(
        "abundance", ("abundance", "raw"), r"^Abundance(?![\W_]*(Ratio|Normali[sz]ed|Count\b|CV\b))[\W_]"
    ),
    Quantity("raw abundance", ("raw",), r"^Raw.abundance."),
    Quantity("iBAQ", ("ibaq",), r"^iBAQ.(?!peptides)", "molecules"),
    Quantity("iBAQ", ("ibaq",), r".iBAQ.Intensity$", "molecules"),
    Quantity("PG.IBAQ", ("ibaq",), r".PG.IBAQ$", "molecules"),
    Quantity("scaled abundance", ("scaled",), r"^Abundances\W+Scaled\W", "relative"),
    Quantity("grouped abundance", ("grouped",), r"^Abundances\W+Grouped\W(?!.*(CV|Count|Error))"),
    Quantity("normalised ratio", ("ratio",), r"^Ratio.H.L.normalized.", "relative"),
    Quantity("ratio", ("ratio",), r"^Ratio.H.L.(?!normalized|count|variability|iso|type)", "relative"),
    Quantity("abundance ratio", ("ratio",), r"^Abundance.Ratio\W+(?=\()", "relative"),
)
"""Best first. No header has two of these."""

_LFQ = Quantity("LFQ intensity", ("lfq",), r"(Max)?LFQ([\W_]*intensit(y|ies))?")
_IBAQ = Quantity("iBAQ", ("ibaq",), r"r?iBAQ([\W_]*intensit(y|ies))?", "molecules")
_INTENSITY = Quantity("intensity", ("raw",), r"intensit[a-zäé]*")
_BY_A_WORD = (_LFQ, _IBAQ, _INTENSITY, Quantity("area", ("area", "raw"), r"^Area |(?<!Group \d) Area$"))
BARE_HEADERS = (
    "LFQ intensity",
    "MaxLFQ",
    "PG.MaxLFQ",
    "LFQ",
    "intensity",
    "abundance",
    "PG.Quantity",
    "area",
    "iBAQ",
)
"""The headers of a table's one column of intensities, best first."""
_OF_OTHER_PEPTIDES = re.compile(r"(?i)(Unique|Total)[ ._]Intensity$")
_NO_AMOUNT = re.compile(
    r"(?i)(MS.MS|spectral|intensity|abundances|grouped)\W+count|iBAQ.peptides"
    r"|\.PG\.(?!(MS[12])?Quantity$|IBAQ$)"
)
_HAS_WORDS_BY_CHANCE = re.compile(rf"(?i){RAW_FILE_ENDING}\b|[ .](Unique|Total).Intensity$|not.corrected")


def find_quantities(headers: Headers, fewest: int, *, by_words: bool = True) -> dict[Quantity, Headers]:
    """Finds the quantities that have at least `fewest` columns, best first, each with its headers.

    `by_words` includes those of plain tables, whose headers merely hold a word such as LFQ.
    """
    found: dict[Quantity, dict[int, str]] = {each: {} for each in (*OF_PROGRAMS, *_BY_A_WORD)}
    for column, header in headers.items():
        if quantity := quantity_of(header, by_words):
            found[quantity][column] = header
    ranked = list(OF_PROGRAMS)
    for quantity in _BY_A_WORD:  # each follows the programs' quantities of its name
        alike = [rank for rank, other in enumerate(ranked) if other.names[0] == quantity.names[-1]]
        ranked.insert(alike[-1] + 1, quantity)
    return {quantity: found[quantity] for quantity in ranked if len(found[quantity]) >= fewest}


def by_main_word(headers: Headers) -> dict[str, Headers]:
    """Sorts headers into lfq, raw and ibaq by the word that they hold, whatever else they hold."""
    found: dict[str, dict[int, str]] = {"lfq": {}, "raw": {}, "ibaq": {}}
    for column, header in headers.items():
        words = header.rpartition(".PG.")[2]  # Spectronaut puts the run's name before that
        named = [quantity.names[0] for quantity in (_LFQ, _IBAQ) if quantity.is_in(words)]
        if not named and _INTENSITY.is_in(words) and not _OF_OTHER_PEPTIDES.search(words):
            named = ["raw"]
        for name in named:
            found[name][column] = header
    return dict(found.items())


def quantity_of(header: str, by_words: bool = True) -> Quantity | None:
    """Returns the quantity that a header is of, if any. `by_words` is as for `find_quantities`."""
    if holds_no_amount(header):
        return None
    by_word = _BY_A_WORD if by_words and not _HAS_WORDS_BY_CHANCE.search(header) else ()
    # The bare name heads a total over the samples.
    possible = (*OF_PROGRAMS, *(each for each in by_word if not re.fullmatch(each.pattern, header)))
    return next((quantity for quantity in possible if quantity.is_in(header)), None)


def named_quantity(found: Mapping[Quantity, Headers], name: str) -> Quantity | None:
    """Returns the quantity, among those found, that the key `intensity` means by this name."""
    fitting = [quantity for quantity in found if name in quantity.names]
    return min(fitting, key=lambda quantity: quantity.names.index(name), default=None)


def looks_like_logarithms(values: Floats) -> bool:
    """Tells whether values above 0 lie closer together than any intensities, as logarithms do."""
    low, high = _RANGE_OF_LOGARITHMS
    return bool(low < values.min() and values.max() < high and (values % 1 > 0).any())


def holds_no_amount(header: str) -> bool:
    """Tells whether a program writes such a column for each sample beside the amounts, as it does counts."""
    return _NO_AMOUNT.search(header) is not None
