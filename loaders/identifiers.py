"""Telling identifiers, decoys and contaminants from other text.

Which protein an identifier names depends on the other sources, so that is decided in sql/reference.
"""

import re
from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

from .options import IdentifierSettings
from .report import Report

_LOCUS = r"AT[1-5CM]G\d{5}"
# Landsberg's genes are numbered by themselves, in names such as AXX17_At4g38400.
OTHER_ECOTYPE = re.compile(rf"AXX17_{_LOCUS}", re.IGNORECASE)
LOCUS = re.compile(rf"(?<!AXX17_){_LOCUS}(?!\d)", re.IGNORECASE)
"""Finds what looks like a locus in any text. Whether the text names that locus is for `NAMES_LOCUS`."""
_UNIPROT = r"(?:[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2})"
_IDENTIFIER = re.compile(
    rf"""[^\s;,]*?{_LOCUS}(?!\d)   # a locus within the first word
       | (?:\w+_)?(?:sp|tr|gi)\|\w     # a FASTA accession
       | (?:\d+\.|\w+_)?{_UNIPROT}\b
       | [NXYWA]P_\d{{6}}              # RefSeq
       | \d{{3,}}\.[A-Z]\w             # STRING and PaxDb: taxon.name
    """,
    re.IGNORECASE | re.VERBOSE,
)
_DATABASE = (
    r"(?:sp|tr|gi|ref|gb|emb|dbj|lcl|gnl|generic|uniprot(?:kb)?|ensembl\w*|entrez|kegg|string|agi\w*|locus"
    r"|gene|transcript|protein|m?rna|cds|tair\d*|araport\d*|at|ath|atha|arath|a\.?_?thaliana\w*|arabidopsis\w*)"
)
_BEFORE_LOCUS = (
    rf"""[\s"'(\[]*(?:\d{{3,}}\.|{_DATABASE}[|:_.-]|(?:\d+|{_UNIPROT}|[A-Z]P_[\d.]+)\|)*"""
    r"|(?:sp|tr)\|.* GN="  # a whole header of UniProt
    r"|[A-Z][\w.-]{1,9} ?\("  # a gene symbol, with the locus in brackets
)
_AFTER_LOCUS = (
    r"(?:\.\d+)*(?:[._-](?:p\d?|p0\d+|protein|pep|arath|(?:s_|x_)?at|tair\d+|araport\d+)(?:\.\d+)?)*"
    rf"""(?:$|[\s|,()\[\]"'*]|[.:]$|[/+:-]{_LOCUS})"""
)
NAMES_LOCUS = re.compile(rf"(?i)^(?:{_BEFORE_LOCUS})({_LOCUS}){_AFTER_LOCUS}")
"""Matches a locus with only what databases put around one. The pattern works in DuckDB too.

Other text may make it another protein: a decoy, a mutant, a fusion or another ecotype's gene.
"""
_SYMBOL_WITH_SEMICOLON = re.compile(r"(?<![\w.|-])[A-Za-z][\w.-]{1,9};(?:\d\w{0,3}|H\d\d?)(?![\w.])")
_OTHER_PREFIXES = (
    *("DEC_", "SHUFFLE_", "SHUFFLED_", "PSEUDO_", "__ID_DECOY"),  # OpenMS
    *("DECOY0_", "DECOY1_", "REV1_", "RND_", "RRRRR", "#DECOY#", "###REV###", "###RND###"),
)
_OTHER_SUFFIXES = ("_REV", "_DEC", "_XXX", "_RANDOM", "_SHUFFLE", "_SHUFFLED", "_PSEUDO")
# Not after an old IPI number, which pRoloc's published maps count as a protein.
_REVERSE = r"(?:[^I;\s]|I[^P;\s])[^;\s]*[_:|-]REVERSE(?:$|[;|\s])"
# As in DECOY(P1), "P1 (reversed)", and X!Tandem's "P1 its description:reversed".
_IN_WORDS = r"(?:decoy|reversed?|random) ?\(|[^;]*(?::reversed|\((?:decoy|reversed)\))$"
REVERSED = ":reversed"
_NOTHING = r"[^\s\S]"
_HIDDEN_SEMICOLON = "\x01"
_CODE = re.compile(r"(?=\S*\d)(?=\S*[A-Za-z])\S++(?:(?<=\S;) \S++)*+")


class _OnALine(Protocol):
    @property
    def line(self) -> int: ...


Entry = TypeVar("Entry", bound=_OnALine)


def looks_like_identifier(text: str) -> bool:
    """Tells whether the text starts with a locus or an accession of a known form."""
    return _IDENTIFIER.match(text) is not None


def bare_name(header: str) -> str:
    """Returns a protein's name without its description, but with the mark of a decoy that ends that."""
    name = header.strip().partition(" ")[0]
    return f"{name}{REVERSED}" if header.rstrip().endswith(REVERSED) and not name.endswith(REVERSED) else name


def looks_like_code(text: str) -> bool:
    """Tells whether the text could be an identifier of any species: one word, with letters and digits."""
    return _CODE.fullmatch(text) is not None


def hide_symbol_semicolons(text: str) -> str:
    """Hides the semicolon in a gene symbol like PIP2;1, so that it is not taken for a separator."""
    if ";" not in text:
        return text
    return _SYMBOL_WITH_SEMICOLON.sub(
        lambda found: (
            found[0] if looks_like_identifier(found[0]) else found[0].replace(";", _HIDDEN_SEMICOLON)
        ),
        text,
    )


def show_semicolons(text: str) -> str:
    """Puts back the semicolons that `hide_symbol_semicolons` hid."""
    return text.replace(_HIDDEN_SEMICOLON, ";")


def locus_forms_pattern(forms: Sequence[str]) -> str:
    """Returns the pattern for a lab's own ways to write a locus, such as `GFP-LOCUS` or `LOCUS_*`."""
    locus = rf"{_LOCUS}(?:\.\d+)?"
    patterns = (re.escape(form).replace(r"\*", ".*").replace("LOCUS", locus, 1) for form in forms)
    return rf"(?i)^(?:{'|'.join(patterns) or _NOTHING})(?:$|\s)"


def exclusion_patterns(settings: IdentifierSettings) -> dict[str, str]:
    """Returns the patterns that match decoys and contaminants, each under the reason for leaving it out.

    The patterns work alike in Python, Arrow and DuckDB.
    """
    prefixes, suffixes = settings.decoy_prefixes, settings.decoy_suffixes
    decoys = _affix_pattern(prefixes, suffixes)
    if settings.other_decoy_tags:
        decoys = (
            _affix_pattern([*prefixes, *_OTHER_PREFIXES], [*suffixes, *_OTHER_SUFFIXES])
            + f"|^(?:{_REVERSE}|{_IN_WORDS})"
        )
    return {
        "decoys": decoys,
        "contaminants": _affix_pattern(settings.contaminant_prefixes, []),
    }


def without_excluded(
    entries: list[Entry], text_of: Callable[[Entry], str], settings: IdentifierSettings, report: Report
) -> list[Entry]:
    """Returns the entries without decoys and contaminants, and counts those in the report.

    It is for input that is not a table, such as FASTA or pasted text.
    """
    for reason, pattern in exclusion_patterns(settings).items():
        is_excluded = re.compile(pattern).match
        kept, lines = [], []
        for entry in entries:
            if is_excluded(text_of(entry)):
                lines.append(entry.line)
            else:
                kept.append(entry)
        report.dropped(lines, reason)
        entries = kept
    return entries


def _affix_pattern(prefixes: Sequence[str], suffixes: Sequence[str]) -> str:
    def any_of(affixes: Sequence[str]) -> str:
        return "|".join(re.escape(affix).replace("_", "[_:|-]") for affix in affixes) or _NOTHING

    # Search engines put the prefix before or after the database tag: rev_sp|P1| and sp|DECOY_P1|.
    return rf"(?i)^>?(?:(?:[a-z]{{2}}\|)?(?:{any_of(prefixes)})|[^;\s]*(?:{any_of(suffixes)})(?:$|[;|\s]))"
