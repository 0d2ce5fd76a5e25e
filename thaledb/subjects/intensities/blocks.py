"""The pairs and blocks of a contrast's samples, from its keys and its source's design."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...analytics.stats.linear_model import Design, Fit, fit_rows
from ...loaders.columns.sample_columns import REPLICATE_HEADERS
from ...loaders.columns.sample_names import in_natural_order
from ...loaders.errors import InputError, listed, quoted, suggestion
from ...loaders.report import Report
from ...loaders.table.names import name_key

SampleFactors = Mapping[str, Mapping[str, str]]
"""For each column of the design, the value of each sample."""

_PAIR = ("pair", "pairs", "pair id", "subject", "individual")
_BATCH = ("batch", "block", "plex", "mixture", "file")
_OF_THE_RUN = re.compile(r"(?i)^comment\[|source name|rep(licate)?\b|channel|label|colou?r")
_PAIRS_SHOWN = 6


def contrast_design(
    contrast: Mapping[str, Any],
    samples: Sequence[str],
    is_test: Sequence[bool],
    factors: SampleFactors,
    report: Report,
) -> tuple[Design, list[str] | None]:
    """Returns a contrast's design, and each sample's pair if it is paired. The test's samples come first."""
    name, n_test = f"the contrast {quoted(contrast['contrast'])}", sum(is_test)
    used = [_factor(block, factors, name) for block in json.loads(contrast["block"] or "[]")]
    blocks, pairs = [_levels(factor, samples, factors, name) for factor in used], None
    if contrast["paired"] and (named := _headed(_PAIR, factors)):
        pairs = _levels(named[0], samples, factors, name)
        report.info(f"In {name}, the pairs are those of {quoted(named[0])}.")
        unmatched = set(pairs[:n_test]) ^ set(pairs[n_test:])
        if alone := [sample for sample, pair in zip(samples, pairs, strict=True) if pair in unmatched]:
            report.warn(f"In {name}, {listed(alone)} have no partner by {quoted(named[0])}, and add nothing.")
    elif contrast["paired"]:
        pairs = _pairs_in_order(samples[:n_test], samples[n_test:], factors, name, report)
    design = _design(is_test, [*blocks, pairs] if pairs else blocks)
    if np.isnan(_fitted(design).effect[0]):
        raise InputError(
            f"in {name}, the pairs or blocks part the samples just as the conditions do, so no change can be "
            "told from them."
        )
    for factor in (factor for factor in factors if factor not in used):
        _warn_if_ignored(
            factor, [factors[factor].get(sample, "") for sample in samples], design, name, report
        )
    return design, pairs


def _warn_if_ignored(
    factor: str, levels: Sequence[str], design: Design, contrast: str, report: Report
) -> None:
    """Warns of a factor that groups the contrast's samples in a way that its design knows nothing of."""
    is_batch = _is_headed(factor, _BATCH + _PAIR)
    if not 1 < len(set(levels)) < len(levels) or (_OF_THE_RUN.search(factor) and not is_batch):
        return
    with_factor = _fitted(Design(design.is_test, [*design.blocks, *_design([], [levels]).blocks]))
    if np.isnan(with_factor.effect[0]):
        if is_batch:
            report.warn(
                f"In {contrast}, each {quoted(factor)} has one condition only, so its own effect is in every "
                "change."
            )
    elif with_factor.df[0] < _fitted(design).df[0]:
        block = json.dumps([factor], ensure_ascii=False)
        report.warn(
            f"The samples differ in {quoted(factor)}, which {contrast} ignores. To adjust for it, set "
            f"`block = {block}`. If it is a treatment, make it part of the conditions."
        )


def _design(is_test: Sequence[bool], blocks: Sequence[Sequence[str]]) -> Design:
    return Design(np.array(is_test), [np.unique(levels, return_inverse=True)[1] for levels in blocks])


def _fitted(design: Design) -> Fit:
    """Fits a protein that has all values, which shows what the design can tell apart."""
    return fit_rows(np.zeros((1, len(design.is_test))), design)


def _is_headed(factor: str, names: Sequence[str]) -> bool:
    """Tells whether a factor has one of these names, also in SDRF's form `characteristics[batch]`."""
    return not {name_key(factor), name_key(re.sub(r".*\[", "", factor))}.isdisjoint(map(name_key, names))


def _headed(names: Sequence[str], factors: SampleFactors) -> list[str]:
    """Returns the factors that have one of these names, in the order of the names."""
    return [factor for name in names for factor in factors if _is_headed(factor, [name])]


def _factor(block: str, factors: SampleFactors, contrast: str) -> str:
    if found := [block] if block in factors else _headed([block], factors):
        return found[0]
    hint = (
        suggestion(block, (each for each in factors if each != "condition")) or "Give the source a `design`."
    )
    raise InputError(f"{contrast} has the `block` {quoted(block)}, but the design has no such column. {hint}")


def _levels(factor: str, samples: Sequence[str], factors: SampleFactors, contrast: str) -> list[str]:
    """Returns each sample's level. Letter case does not matter, and 03 and 3.0 are 3."""
    if missing := [sample for sample in samples if sample not in factors[factor]]:
        raise InputError(f"{contrast} needs each sample's {quoted(factor)}, but {listed(missing)} have none.")
    return [re.sub(r"^0*(\d+)([.,]0)?$", r"\1", factors[factor][sample].casefold()) for sample in samples]


def _pairs_in_order(
    test: Sequence[str], control: Sequence[str], factors: SampleFactors, contrast: str, report: Report
) -> list[str]:
    """Numbers the pairs. Warns if the samples' names or numbers would pair them otherwise."""
    if len(test) != len(control):
        raise InputError(
            f"{contrast} is `paired`, but has {len(test)} samples of the test and {len(control)} of the "
            "control. Say which belong together in a column `pair` of a `design`."
        )
    pairs = list(zip(test, control, strict=True))
    shown = ", ".join(f"{quoted(one)} with {quoted(other)}" for one, other in pairs[:_PAIRS_SHOWN])
    message = f"In {contrast}, the pairs are {shown}{' and so on' * (len(pairs) > _PAIRS_SHOWN)}."
    by_name = zip(*(sorted(side, key=in_natural_order) for side in (test, control)), strict=True)
    last_numbers = {
        sample: found[0].lstrip("0") for sample in (*test, *control) if (found := re.search(r"\d+$", sample))
    }
    labels = [last_numbers, *(factors[factor] for factor in _headed(REPLICATE_HEADERS, factors))]
    if set(pairs) != set(by_name) or any(_disagree(test, control, label) for label in labels):
        report.warn(
            f"{message} Their names or numbers suggest others. A column `pair` of a `design` settles it."
        )
    else:
        report.info(message)
    return [str(number) for number in range(1, len(pairs) + 1)] * 2


def _disagree(test: Sequence[str], control: Sequence[str], labels: Mapping[str, str]) -> bool:
    """Tells whether the two conditions use the same labels, but not for the same pairs."""
    one, other = ([labels.get(sample) for sample in side] for side in (test, control))
    return one != other and bool(set(one) & set(other) - {None})
