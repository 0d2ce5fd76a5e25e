"""The replicates in a map that has a `condition`: which columns each has, and its values made linear."""

import json
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import compress
from os.path import commonprefix
from typing import Any, NamedTuple

import numpy as np

from ...analytics.arrays import Floats
from ...analytics.profiles.shares import as_shares, correlations
from ...loaders.columns.sample_names import logarithm_in
from ...loaders.errors import InputError, counted, listed, quoted
from ...loaders.intensities.scale import BASES, filled_in_zeros
from ...loaders.report import Report

_HIGHEST_LOG, _LOWEST_LOG_INTENSITY, _LARGEST_EXPONENT = 50, 2, 70


class Replicate(NamedTuple):
    """One gradient, with a row for each of its map's."""

    name: str
    dataset: str
    condition: str
    is_test: bool
    headers: list[str]
    amounts: Floats
    is_logarithmic: bool
    """Whether the file gives logarithms that need no weights, on which papers take M and R."""

    @property
    def fraction_names(self) -> list[str]:
        """Its headers without the start and the end that they all have, which name the replicate."""
        names = [header.casefold() for header in self.headers]
        reversed_names = [name[::-1] for name in names]
        start, end = (len(commonprefix(each)) for each in (names, reversed_names))  # noqa: RUF071, as these are no paths
        return [name[start : len(name) - end] for name in names]

    def likeness(self, other: "Replicate") -> float:
        """Returns the summed correlation of its profiles with another replicate's."""
        return float(
            np.nansum(correlations(*(as_shares(np.nan_to_num(each.amounts)) for each in (self, other))))
        )


def in_one_order(replicates: Sequence[Replicate], report: Report) -> list[Replicate]:
    """Sorts the fractions of replicates that name the same ones in another order, where that fits better.

    Headers such as TMT channels may rightly be in another order, so the profiles decide.
    """
    ordered: list[Replicate] = []
    for replicate in replicates:
        names = replicate.fraction_names
        model = next((other for other in ordered if sorted(other.fraction_names) == sorted(names)), replicate)
        if model.fraction_names != names and len(set(names)) == len(names):
            order = [names.index(name) for name in model.fraction_names]
            by_name = replicate._replace(
                headers=[replicate.headers[column] for column in order], amounts=replicate.amounts[:, order]
            )
            fits_by_name = by_name.likeness(model) >= replicate.likeness(model)
            report.warn(
                f"{quoted(replicate.name)} has its fractions in another order than {quoted(model.name)}. "
                "They were "
                f"matched by {'header' if fits_by_name else 'position'}, as their profiles agree better so. "
                "To "
                "fix an order, list the headers in `fractions`."
            )
            replicate = by_name if fits_by_name else replicate
        ordered.append(replicate)
    return ordered


def replicates_of(keys: Mapping[str, Any], values: Floats, report: Report) -> list[Replicate]:
    """Parts a map into its replicates. `keys` is its row of the query `maps_of_contrast`."""
    where = f"{keys['file_name']} of the source {quoted(keys['source'])}"
    groups = _columns_of_replicates(keys, where)
    scale = keys["scale"] or _scale_of(keys, values, where, report)
    amounts = _linear(values, scale, where, report)
    if keys["reciprocal"]:
        amounts = 1 / np.where(amounts > 0, amounts, np.nan)
    weights = json.loads(keys["fraction_weights"] or "[]")
    replicates = []
    for name, columns in groups.items():
        if weights and len(weights) != len(columns):
            raise InputError(
                f"{where} has {len(weights)} `fraction_weights` for the {len(columns)} fractions of "
                f"{quoted(name)}. "
                "Give one for each fraction, and `replicates` if the file has several."
            )
        headers, own = [keys["headers"][column] for column in columns], amounts[:, columns] * (weights or 1)
        is_empty = (own > 0).sum(axis=0) == 0
        if is_empty.all():
            raise InputError(f"in {where}, the replicate {quoted(name)} has no values.")
        if is_empty.any():
            report.warn(
                f"In {where}, {listed(compress(headers, is_empty))} has no signal at all, and was taken for "
                "missing."
            )
            own[:, is_empty] = np.nan
        is_log = scale != "linear" and not weights
        replicates.append(
            Replicate(name, keys["dataset"], keys["condition"], keys["is_test"], headers, own, is_log)
        )
    return replicates


def _columns_of_replicates(keys: Mapping[str, Any], where: str) -> dict[str, list[int]]:
    headers, patterns = keys["headers"], json.loads(keys["replicates"] or "[]")
    if not patterns:
        return {keys["dataset"]: list(range(len(headers)))}
    groups = [
        [column for column, header in enumerate(headers) if re.search(each, header)] for each in patterns
    ]
    for pattern, columns in zip(patterns, groups, strict=True):
        if len(columns) < 2:
            raise InputError(
                f"in {where}, {quoted(pattern)} of `replicates` matches fewer than two of the fractions "
                f"{listed(headers)}."
            )
    uses = Counter(column for columns in groups for column in columns)
    if shared := [headers[column] for column, count in uses.items() if count > 1]:
        raise InputError(
            f"in {where}, several patterns of `replicates` match {listed(shared)}. Make them narrower."
        )
    if unused := [header for column, header in enumerate(headers) if column not in uses]:
        raise InputError(
            f"in {where}, no pattern of `replicates` matches {listed(unused)}. Add one, or keep the map to "
            "this "
            "condition's columns with `fractions`."
        )
    return {
        f"{keys['dataset']}: {pattern}": columns for pattern, columns in zip(patterns, groups, strict=True)
    }


def _scale_of(keys: Mapping[str, Any], values: Floats, where: str, report: Report) -> str:
    """Tells the scale from the headers and the values. Warns of a guess, and asks where it cannot guess."""
    present = values[~np.isnan(values) & (values != 0)]
    said = {logarithm_in(header) for header in keys["headers"]}
    if not len(present) or np.quantile(present, 0.99) > _HIGHEST_LOG:
        return "linear"
    if said in ({"log2"}, {"log10"}):
        return str(said.pop())
    between = f"of {where} lie between {present.min():.3g} and {present.max():.3g}"
    if present.min() < 0:
        report.warn(
            f'The values {between}, and were read as log2. Set `scale` to "log2", "log10" or "ln" to say so.'
        )
        return "log2"
    if present.min() > _LOWEST_LOG_INTENSITY:
        raise InputError(
            f'the values {between}, and could be logarithms or not. Set `scale` to "linear", "log2", "log10" '
            'or "ln".'
        )
    if present.max() > 1:
        report.warn(f"The values {between}, and were read as linear. Set `scale` to confirm or change that.")
    return "linear"


def _linear(values: Floats, scale: str, where: str, report: Report) -> Floats:
    if scale == "linear":
        if (values < 0).any():
            raise InputError(
                f'{where} has negative values. If they are logarithms, set `scale` to "log2", "log10" or '
                '"ln".'
            )
        return values
    if (np.abs(values) * np.log(BASES[scale]) > _LARGEST_EXPONENT).any():
        raise InputError(f'{where} has values too large for a {scale}. Is its `scale` "linear"?')
    if (is_unseen := filled_in_zeros(values)).any():
        report.warn(
            f"In {where}, {counted(int(is_unseen.sum()), 'zero')} among the logarithms read as not seen."
        )
    return np.where(is_unseen, 0, BASES[scale] ** values)
