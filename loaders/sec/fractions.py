"""Which labels, such as a table's headers, name the fractions of one run, and with which numbers."""

import re
from collections import defaultdict
from collections.abc import Mapping
from itertools import islice, pairwise

from ..columns.quantities import by_main_word, find_quantities
from ..errors import InputError, listed, quoted
from ..identifiers import looks_like_identifier
from ..io.limits import check_names
from ..report import Report
from ..table.names import name_key
from .options import SecOptions

Labels = Mapping[int, str]
"""Texts that may name fractions, each by its position, such as that of its column."""

FEWEST_FRACTIONS = 4
HOW_TO_PICK = r"Give a pattern whose first group is the fraction's number, as in `fractions = 'rep1_F(\d+)'`."
FRACTION_WORDS = r"fra[ck]|slice|^fr?\W*$"

_FOLDERS = re.compile(r"^.*[\\/](?=[^\\/]+\.[A-Za-z]\w*$)")
# Spectronaut's running number, Proteome Discoverer's file ID, and the well and injection of a timsTOF.
_OTHER_NUMBERS = re.compile(r"^\[\d+\] |(?<=: )F\d+:|_(S|Slot)\d-[A-H]?\d+_\d+_\d+|_[RGB][A-H]\d+_\d+_\d+")
_WELL = re.compile(r"(?i)(?<![a-z])([A-P])(0?[1-9]|1\d|2[0-4])(?![a-z\d])")
_MOST_WELLS = 5
_NUMBER_AFTER_WORD = re.compile(r"([A-Z]?[a-z]+|[A-Z]+|)[ _.#-]*(\d+)")
_FRACTION_WORD = re.compile(r"(?i)(\w*fra[ck]tions?|fract?|frc?|fx|(SEC)?f|slice|band)")
_WHOLE_NUMBER = re.compile(r"(\d{1,6})([.,]0+)?")
_MEASUREMENT = re.compile(r"(?i)\d+[.,]\d+|[\d.,]+ ?([kM]?Da|ml|min)")


def of_one_quantity(headers: Labels, options: SecOptions) -> Labels:
    """Returns the headers of one kind of intensity: that of `intensity`, or else the best that is there.

    A search engine writes many columns for each fraction. Where no kind is recognised, all headers are
    returned.
    """
    by_word = by_main_word({column: _FOLDERS.sub("", text) for column, text in headers.items()})
    found: dict[str, Labels] = {
        name: {column: headers[column] for column in own}
        for name, own in by_word.items()
        if len(own) >= FEWEST_FRACTIONS
    }
    if not found and _are_one_series(headers) and not options.intensity:
        return headers
    for quantity, own in find_quantities(headers, FEWEST_FRACTIONS, by_words=False).items():
        for name in quantity.names:
            found.setdefault(name, own)
    if options.intensity is None:
        return next(iter(found.values()), headers)
    if options.intensity not in found:
        present = [name for name in by_word if name in found]
        others = f"It can be {listed(present)} here." if present else "Leave it out for this file."
        raise InputError(
            f"`intensity` is {quoted(options.intensity)}, but no fractions are headed so. {others}"
        )
    return found[options.intensity]


def _are_one_series(headers: Labels) -> bool:
    """Tells whether the headers have each fraction once, so that there is no quantity to choose."""
    try:
        numbers = list(recognise_numbers(headers).values())
    except InputError:
        return False
    return len(set(numbers)) == len(numbers) > 0


def matching(labels: Labels, pattern: str) -> dict[int, re.Match[str]]:
    """Searches each label for the pattern of `fractions`, and returns the matches by position.

    Letter case counts, unless nothing would match. A file's name is searched before its folders.
    """
    check_names(labels.values(), None)
    for flags in (re.NOFLAG, re.IGNORECASE):
        search = re.compile(pattern, flags).search
        found = {
            position: match
            for position, text in labels.items()
            if (match := search(text, len(text) - len(_FOLDERS.sub("", text))) or search(text))
        }
        if found:
            return found
    raise InputError(f"`fractions` matches none of {listed(labels.values())}.")


def matched_numbers(matches: Mapping[int, re.Match[str]], labels: Labels, report: Report) -> dict[int, int]:
    """Returns the fraction number in each match, and warns if the pattern seems to miss digits or labels."""
    numbers = {}
    for position, match in matches.items():
        if not (whole := _WHOLE_NUMBER.fullmatch(match[1] or "")):
            raise InputError(
                f"in {quoted(match.string)}, the first group of `fractions` is {quoted(match[1] or '')}, "
                "which is no fraction's number."
            )
        numbers[position] = int(whole[1])
    around = {(each.string[: each.start(1)], each.string[each.end(1) :]): each for each in matches.values()}
    for (before, after), match in around.items():
        if re.search(r"[1-9]0*$", before) or after[:1].isdigit():
            report.warn(
                f"`fractions` takes only {quoted(match[1])} of a longer number in {quoted(match.string)}."
            )
            break
    alike = re.compile("|".join(rf"{name_key(before)}\d+{name_key(after)}" for before, after in around))
    same = re.compile("|".join(rf"{re.escape(before)}\d+{re.escape(after)}" for before, after in around))
    if missed := [
        text for text in labels.values() if alike.fullmatch(name_key(text)) and not same.fullmatch(text)
    ]:
        report.warn(f"`fractions` does not match {listed(missed)}, which differ only in case or punctuation.")
    return numbers


def recognise_numbers(labels: Labels) -> dict[int, int]:
    """Finds each label's fraction number without a pattern, and returns the numbers by position.

    It is the number after a word like F or Fraction, or else the one number in which the labels differ.
    """
    check_names(labels.values(), None)
    series: dict[tuple[str, int], dict[int, int]] = defaultdict(dict)
    plain = {position: _OTHER_NUMBERS.sub("", _FOLDERS.sub("", label)) for position, label in labels.items()}
    without_wells = _without_wells(plain)
    for position, label in labels.items():
        if whole := _WHOLE_NUMBER.fullmatch(label):
            without_wells[position] = whole[1]
        elif _MEASUREMENT.fullmatch(label):
            raise InputError(f"{quoted(label)} is no fraction's number. Number them 1, 2, 3 as they eluted.")
        seen: list[str] = []
        for word, digits in _NUMBER_AFTER_WORD.findall(without_wells[position]):
            word = "fraction" if _FRACTION_WORD.fullmatch(word) else word.lower()
            if len(digits) <= 6:
                series[word, seen.count(word)][position] = int(digits)
            seen.append(word)
    varying = {key: found for key, found in series.items() if len(set(found.values())) >= FEWEST_FRACTIONS}
    best = [found for (word, _), found in varying.items() if word == "fraction"] or list(varying.values())
    if not best and (
        wells := [
            labels[each]
            for each in plain
            if _WELL.search(plain[each]) and not _WELL.search(without_wells[each])
        ]
    ):
        raise InputError(
            f"{listed(dict.fromkeys([wells[0], wells[-1]]))} seem to be named by the wells of a plate, which "
            "do not "
            "give the order of the fractions. Number them 1, 2, 3 as they eluted. If they are several runs: "
            f"{HOW_TO_PICK}"
        )
    if best and all(looks_like_identifier(labels[position]) for position in best[0]):
        raise InputError("the columns seem to be proteins. Turn the table so that each protein is a row.")
    if any(found != best[0] for found in best):
        examples = dict.fromkeys(labels[next(iter(found))] for found in best)
        raise InputError(f"several numbers could be the fraction's, as in {listed(examples)}. {HOW_TO_PICK}")
    return best[0] if best else {}


def _without_wells(labels: Labels) -> dict[int, str]:
    """Removes the wells of a plate, so that the row F is not taken for "fraction".

    A letter and a number are a well where otherwise equal labels have the next letter in their place.
    """

    def place(well: re.Match[str]) -> tuple[str, ...]:
        around = (well.string[: well.start()], well.string[well.end() :])
        return tuple(re.sub(r"\d+", "#", text) for text in around)

    rows = defaultdict(set)
    for label in labels.values():
        for well in islice(_WELL.finditer(label), _MOST_WELLS):
            rows[place(well)].add(ord(well[1].upper()))
    on_plates = {key for key, letters in rows.items() if any(each + 1 in letters for each in letters)}
    return {
        position: _WELL.sub(lambda well: "" if place(well) in on_plates else well[0], label, _MOST_WELLS)
        for position, label in labels.items()
    }


def advice_on_repeats(options: SecOptions, example: str = HOW_TO_PICK) -> str:
    """Returns the advice to give when two labels have the same fraction number."""
    if options.fractions and re.compile(options.fractions).groups > 1:
        return "The first group of `fractions` must be the number: write any before it as (?:...)."
    return f"If the file holds several runs, give each a source of its own. {example}"


def in_order(numbers: Mapping[int, int], labels: Labels, advice: str, report: Report) -> dict[int, int]:
    """Returns the position of each fraction by its number, in rising order.

    Refuses two labels with the same number, or too few fractions, and warns of gaps in the numbers.
    """
    by_number: dict[int, int] = {}
    for position, number in numbers.items():
        if (other := by_number.setdefault(number, position)) != position:
            raise InputError(
                f"{quoted(labels[other], 200)} and {quoted(labels[position], 200)} both claim fraction "
                f"{number}. {advice}"
            )
    if len(by_number) < FEWEST_FRACTIONS:
        raise InputError(
            f"a run needs at least {FEWEST_FRACTIONS} fractions, but "
            f"{f'only {len(by_number)}' if by_number else 'none'} can be told among "
            f"{listed(labels.values())}. {HOW_TO_PICK} For a table with a row for each protein and fraction, "
            'set `columns = { fraction = "..." }`.'
        )
    by_number = dict(sorted(by_number.items()))
    first, *_, last = by_number
    report.info(
        f"{len(by_number)} fractions were read, from {first} in {quoted(labels[by_number[first]], 200)} "
        f"to {last} in {quoted(labels[by_number[last]], 200)}."
    )
    if gaps := [f"{low} to {high}" for low, high in pairwise(by_number) if high > low + 1]:
        report.warn(
            f"The fraction numbers jump from {', '.join(gaps[:5])}{' and on' if gaps[5:] else ''}. Fractions "
            "on both sides of a gap count as adjacent, while shifts and apex distances go by the numbers."
        )
    return by_number
