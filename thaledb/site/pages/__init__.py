"""The pages that only read the snapshot. A new one is a function and a line here."""

from collections.abc import Callable

from ..blocks import Page, Redirect
from . import about, abundance, composition, contrast, home, n15, network, protein, sec, spatial, spectral

# Each takes the snapshot, the query's parameters, and the names in its address.
PAGES: dict[str, Callable[..., Page | Redirect]] = {
    "/": home.home,
    "/search": home.search,
    "/protein/NAME": protein.protein,
    "/abundance": abundance.abundance,
    "/samples": composition.samples,
    "/sample/NAME/NAME": composition.sample,
    "/searches": spectral.searches,
    "/searches/NAME": spectral.search,
    "/sec": sec.runs,
    "/sec/NAME": sec.run,
    "/network/NAME": network.network,
    "/contrast/NAME": contrast.contrast,
    "/maps": spatial.maps,
    "/map/NAME": spatial.spatial_map,
    "/n15": n15.runs,
    "/n15/NAME": n15.run,
    "/dictionary": about.dictionary,
    "/dictionary/NAME": about.model,
    "/sources": about.sources,
}
