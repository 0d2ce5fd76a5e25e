"""The task of quantifying a run. What is read from each file of spectra has a cache entry of its own."""

from collections.abc import Mapping, Sequence

import pyarrow as pa

from ...analytics.n15.peptides import Chemistry
from ...loaders.report import Report
from ..cache import Cache, Entry
from ..fingerprints import code_version, fingerprint
from ..inputs import Input
from ..search.parts import Part
from .slices import Slice

_KEYS_OF_IDENTIFICATIONS = ("psm_fdr", "fixed_modifications", "modifications", "quantification")
_KEYS_OF_PEAKS = ("tolerance_ppm", "rt_window_s", "fine_structure")
_KEYS_OF_RATIOS = ("quantity", "efficiency", "standard_enrichment", "efficiency_max_da", "min_efficiency")


def quantify_run(first: Input, inputs: Sequence[Input], loaded: Mapping[int, Entry], cache: Cache) -> Entry:
    """`first` is the source's first file, whose number is the run's."""
    keys, own = first.source.keys, [item for item in inputs if item.source is first.source]
    parts = [Part(item, loaded[item.file_id]) for item in own if not item.side_key]
    settings = [keys[name] for name in (*_KEYS_OF_IDENTIFICATIONS, *_KEYS_OF_PEAKS)]
    # A file's own key has `quantity` in it, but heights and areas are added up together.
    files = [
        (item.kind, item.sha256, item.path, item.file.member, item.options.model_dump(exclude={"quantity"}))
        for item in own
    ]
    of_peaks = fingerprint(files, settings, code_version("loaders", "analytics", "pipeline"))
    slices = [Slice(item, of_peaks, cache) for item in own if item.side_key]

    def compute(report: Report) -> dict[str, pa.Table]:
        from .extraction import extract
        from .identifications import identify
        from .ions import gather_ions, tabled_peaks
        from .measurement import measure

        if not any(part.has("matches") for part in parts):
            if keys["efficiency"]:
                report.warn(
                    "`efficiency` was not used: the ratios of a table of proteins are never corrected."
                )
            return {}
        found = identify(
            parts, slices, Chemistry(keys["fixed_modifications"], keys["modifications"]), keys, report
        )
        ions = gather_ions(found, parts, has_spectra=bool(slices))
        peaks = extract(ions, found, slices, keys, report) if slices else tabled_peaks(ions, found)
        return {"n15_identification": found.table(ions.of_row), **measure(ions, found, peaks, keys, report)}

    return cache.fetch(fingerprint(of_peaks, [keys[name] for name in _KEYS_OF_RATIOS]), compute)
