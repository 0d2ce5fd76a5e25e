"""The pairs and blocks of a contrast's samples, from its keys and its source's design."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...analytics.stats.linear_model import Design, fit_rows
from ...loaders.errors import InputError, listed, quoted, suggestion
from ...loaders.report import Report
from ...loaders.table.names import name_key

Factors = Mapping[str, Mapping[str, str]]
"""For each column of the design, the value of each sample."""

_PAIR, _BATCH = ("pair", "pairs", "pair id", "subject", "individual"), ("batch", "block", "plex", "mixture")
_PAIRS_SHOWN = 6


def contrast_design(
    contrast: Mapping[str, Any],
    samples: Sequence[str],
    is_test: Sequence[bool],
    factors: Factors,
    report: Report,
) -> tuple[Design, list[str] | None]:
    """Returns a contrast's design, and each sample's pair if it is paired. The test's samples come first."""
    name = f"the contrast {quoted(contrast['contrast'])}"
    used = [_factor(block, factors, name) for block in json.loads(contrast["block"] or "[]")]
    pairs = None
    if contrast["paired"] and (named := _headed(_PAIR, factors)):
        pairs = _levels(named[0], samples, factors, name)
    elif contrast["paired"]:
        pairs = _pairs_in_order(samples, sum(is_test), name, report)
    blocks = [_levels(factor, samples, factors, name) for factor in used] + ([pairs] if pairs else [])
    design = _design(is_test, blocks)
    if _hides_condition(design):
        raise InputError(
            f"in {name}, the pairs or blocks part the samples just as the conditions do, so no change can be "
            "told from them."
        )
    for factor in _headed(_BATCH if pairs else _BATCH + _PAIR, factors):
        levels = [factors[factor].get(sample, "") for sample in samples]
        if factor in used or not 1 < len(set(levels)) < len(levels):
            continue
        if _hides_condition(_design(is_test, [levels])):
            report.warn(
                f"In {name}, each {quoted(factor)} has one condition only, so its own effect is in every "
                "change."
            )
        elif not pairs:
            block = json.dumps([factor], ensure_ascii=False)
            report.warn(
                f"The samples differ in {quoted(factor)}, which {name} ignores. To adjust for it, set `block "
                f"= {block}`."
            )
    return design, pairs


def _design(is_test: Sequence[bool], blocks: Sequence[Sequence[str]]) -> Design:
    return Design(np.array(is_test), [np.unique(levels, return_inverse=True)[1] for levels in blocks])


def _hides_condition(design: Design) -> bool:
    return bool(np.isnan(fit_rows(np.zeros((1, len(design.is_test))), design).effect[0]))


def _headed(names: Sequence[str], factors: Factors) -> list[str]:
    """Returns the factors that have one of these names, also in SDRF's form `characteristics[batch]`."""
    keys = set(map(name_key, names))
    return [each for each in factors if {name_key(each), name_key(re.sub(r".*\[", "", each))} & keys]


def _factor(block: str, factors: Factors, contrast: str) -> str:
    if found := [block] if block in factors else _headed([block], factors):
        return found[0]
    hint = suggestion(block, (each for each in factors if each not in ("condition", "file")))
    raise InputError(
        f"{contrast} has the `block` {quoted(block)}, but the design has no such column. "
        f"{hint or 'Give the source a `design`.'}"
    )


def _levels(factor: str, samples: Sequence[str], factors: Factors, contrast: str) -> list[str]:
    if missing := [sample for sample in samples if sample not in factors[factor]]:
        raise InputError(f"{contrast} needs each sample's {quoted(factor)}, but {listed(missing)} have none.")
    return [factors[factor][sample].casefold() for sample in samples]


def _pairs_in_order(samples: Sequence[str], n_test: int, contrast: str, report: Report) -> list[str]:
    """Numbers the pairs. Warns if the samples' names would pair them otherwise."""
    test, control = samples[:n_test], samples[n_test:]
    if len(test) != len(control):
        raise InputError(
            f"{contrast} is `paired`, but has {len(test)} samples of the test and {len(control)} of the "
            "control. "
            "Say which belong together in a column `pair` of a `design`."
        )
    pairs = list(zip(test, control, strict=True))
    shown = ", ".join(f"{quoted(one)} with {quoted(other)}" for one, other in pairs[:_PAIRS_SHOWN])
    message = f"In {contrast}, the pairs are {shown}{' and so on' * (n_test > _PAIRS_SHOWN)}."
    if set(pairs) == set(
        zip(sorted(test, key=_in_natural_order), sorted(control, key=_in_natural_order), strict=True)
    ):
        report.info(message)
    else:
        report.warn(f"{message} Their names suggest others. A column `pair` of a `design` settles it.")
    return [str(number) for number in range(1, n_test + 1)] * 2


def _in_natural_order(name: str) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.casefold())
