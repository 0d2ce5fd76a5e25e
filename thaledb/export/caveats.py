"""How far predicted pairs and networks can be trusted, in the words that pages and exports share."""

from collections.abc import Mapping
from typing import Any

from ..loaders.errors import counted

NO_BETTER_THAN_CHANCE = "no better than chance"


def whole_percent(share: float) -> str:
    """Formats an estimated share as a whole percentage, of 100% at most."""
    return f"{100 * min(share, 1):.0f}%"


def is_lower_bound(estimate: Mapping[str, Any]) -> bool:
    """Whether a row of `interaction_false_share` is a lower bound, as only one by markers is."""
    return bool(estimate["basis"] == "markers")


def _estimated(estimate: Mapping[str, Any]) -> str:
    return f"an estimated {whole_percent(estimate['false_share'])}" + " or more" * is_lower_bound(estimate)


def _basis(estimate: Mapping[str, Any]) -> str:
    if not is_lower_bound(estimate):
        return (
            "The markers do not suffice to check the pairs, so the estimate rests on held-out pairs of the "
            "known complexes. It may be too high or too low."
        )
    return (
        f"The estimate is a lower bound. It rests on markers: {estimate['n_apart']:,} of the "
        f"{estimate['n_located']:,} such pairs between markers lie in different compartments, against "
        f"{whole_percent(estimate['chance_apart'])} of random pairs. It allows for the size of that sample, "
        "but not for proteins of one compartment that elute alike and are no partners."
    )


def false_pairs_text(n_pairs: int, estimate: Mapping[str, Any]) -> str:
    """Says how many of some pairs are false, given the row of `interaction_false_share` for their scores."""
    return f"Of the {counted(n_pairs, 'pair')}, {_estimated(estimate)} are false. {_basis(estimate)}"


def no_confident_pairs_text(best: Mapping[str, Any], max_false_share: float) -> str:
    """Says why no pair is confident, given the row of `interaction_false_share` with the lowest share."""
    text = (
        f"No pair is confident: even of the best pairs {_estimated(best)} are false, and the setting "
        f"max_false_share is {max_false_share:g}."
    )
    return text if is_lower_bound(best) else f"{text} {_basis(best)}"


def network_text(check: Mapping[str, Any]) -> str:
    """Says whether a network is better than chance, given its row of `network_location_check`."""
    if check["false_share"] is None:
        return (
            f"The network {check['network']} is not checked against chance: too few of its edges join "
            "markers, or most markers are of one compartment."
        )
    text = (
        f"The network {check['network']} is {check['verdict']}: of its {counted(check['n_located'], 'edge')} "
        f"between markers, {whole_percent(check['n_apart'] / check['n_located'])} join different "
        f"compartments, against {whole_percent(check['chance_apart'])} of random pairs."
    )
    if check["verdict"] == NO_BETTER_THAN_CHANCE:
        return f"{text} Do not take its edges or modules for interactions."
    return f"{text} So an estimated {whole_percent(check['false_share'])} or more of its edges are false."
