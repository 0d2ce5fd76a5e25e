"""The keys of a 15N source that must go together."""

from typing import Any

from .document import Section

_LOWEST_FOR_PAIRS = 0.5


def check_mixture(keys: dict[str, Any], section: Section) -> None:
    is_fitted = keys["quantification"] == "envelope"
    for is_wrong, key, cause in (
        (
            bool(keys["light"]) != bool(keys["heavy"]),
            "light" if keys["light"] else "heavy",
            "name the conditions of both `light` and `heavy`.",
        ),
        (
            is_fitted and not keys["spectra"],
            "quantification",
            "whole envelopes can be fitted only from `spectra`.",
        ),
        (
            is_fitted and keys["fine_structure"],
            "fine_structure",
            "whole envelopes are fitted by nominal mass.",
        ),
        (
            keys["standard_enrichment"] and not is_fitted,
            "standard_enrichment",
            'this needs `quantification = "envelope"`.',
        ),
        (
            (keys["efficiency"] or 1) < _LOWEST_FOR_PAIRS and not is_fitted,
            "efficiency",
            'so low an efficiency leaves no heavy monoisotopic peak. Set `quantification = "envelope"`.',
        ),
        (
            keys["ratio_normalisation"] == "housekeeping" and not keys["housekeeping"],
            "ratio_normalisation",
            "name the proteins with `housekeeping`.",
        ),
    ):
        if is_wrong:
            raise section.error(cause, key)
