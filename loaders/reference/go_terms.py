"""Telling whether a GO term is a complex: by its number, by the file's relations, or else by its name."""

import re
from collections.abc import Iterator, Mapping
from enum import Enum
from functools import cache

from ..errors import listed
from ..report import Report
from . import go_release


class Verdict(Enum):
    """What a term is. The value is the reason for leaving out its rows."""

    COMPLEX = ""
    UNKNOWN = "a GO term that may or may not be a complex"
    CLASS = "a GO term for a whole class of complexes, such as protein-containing complex"
    OTHER = "a GO term that is no complex, but a place, a function or a process"


_COMPLEX_NAME = re.compile(
    r"\b(?:(?:sub|super)?complex(?: (?:[ivx]+|\d+|[a-d]))?|photosystem(?: ii?)?(?: reaction center)?"
    # Most words in -some are compartments, as peroxisome is, so the others are listed.
    r"|(?:protea|(?:pre)?spliceo|signalo|nucleo|repli|proces|degrado|preribo|inflamma|apopto)some"
    r"|ribosomal subunit|snrnp|exocyst|holoenzyme|nuclear pore|vesicle coat"
    r"|(?:regulatory|recognition) particle)$"
)
# "Assembly of the X complex" is a process, "periphery of the X complex" a place, and so is the Golgi complex.
_OTHER_NAME = re.compile(
    r"\b(?:of|to|by|via|from|in|into|within|with|through|activity)\b"
    r"|(?:golgi|vacuole|apical|junction|adherens|pellicle|supramolecular) complex"
)
_CLASS_NAMES = ("protein complex", "macromolecular complex", *go_release.CLASS_NAMES.strip().splitlines())
_ADVICE = "GO's own GAF 2.2 file tells complexes from places by the relation part_of."


def by_number(term: str) -> Verdict:
    """Looks a term up in the release of GO that thaledb holds. A newer term, or a bare name, is unknown."""
    found = re.fullmatch(r"(?i)GO:(\d{7})", term)
    return _release().get(int(found[1]), Verdict.UNKNOWN) if found else Verdict.UNKNOWN


def by_name(name: str) -> Verdict:
    """Guesses from a term's name, in any letter case and with or without punctuation."""
    if _words(name) in map(_words, _CLASS_NAMES):
        return Verdict.CLASS
    # What follows a comma only narrows the term: "proteasome core complex, alpha-subunit complex".
    is_complex = _COMPLEX_NAME.search(_words(name.partition(", ")[0])) and not _OTHER_NAME.search(
        _words(name)
    )
    return Verdict.COMPLEX if is_complex else Verdict.OTHER


def judge(
    names: Mapping[str, str | None], stated: Mapping[str, Verdict], report: Report
) -> dict[str, Verdict]:
    """Judges each term of `names`, and warns of guesses and doubts. `stated` is what the file says."""
    verdicts, guessed = {}, {}
    for term, name in names.items():
        verdict = by_number(term)
        if verdict is Verdict.UNKNOWN:
            verdict = stated.get(term, verdict)
        if verdict is Verdict.UNKNOWN and name:
            verdict = guessed[name] = by_name(name)
        verdicts[term] = verdict
    if guessed:
        taken = [name for name, verdict in guessed.items() if verdict is Verdict.COMPLEX]
        examples = f" ({listed(taken, limit=3)})" if taken else ""
        report.warn(
            f"GO terms that could be judged only by their names, which is a guess: {len(guessed):,}. Of "
            f"these, {len(taken):,} passed for complexes{examples}. {_ADVICE}"
        )
    if unknown := [term for term, verdict in verdicts.items() if verdict is Verdict.UNKNOWN]:
        report.warn(
            f"Terms that GO's release of {go_release.DATE} lacks were left out, since nothing in the file "
            f"tells whether they are complexes: {len(unknown):,} ({listed(unknown, limit=3)}). {_ADVICE}"
        )
    return verdicts


def _words(name: str) -> str:
    return re.sub(r"[\W_]+", " ", name.lower()).strip()


@cache
def _release() -> dict[int, Verdict]:
    return {
        **dict.fromkeys(_numbers(go_release.TERMS), Verdict.OTHER),
        **dict.fromkeys(_numbers(go_release.CLASSES), Verdict.CLASS),
        **dict.fromkeys(_numbers(go_release.COMPLEXES), Verdict.COMPLEX),
    }


def _numbers(runs: str) -> Iterator[int]:
    for run in runs.split():
        first, _, last = run.partition("-")
        yield from range(int(first), int(last or first) + 1)
