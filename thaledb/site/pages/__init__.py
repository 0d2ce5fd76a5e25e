"""The pages that only read the snapshot: those of every store, and those that the subjects declare."""

from collections.abc import Callable
from pkgutil import resolve_name

from ...errors import refuse_repeats
from ...subjects.registry import subjects
from ..blocks import Page, Redirect
from . import about, contrast, home
from .protein.page import protein

PageFunction = Callable[..., Page | Redirect]
"""Takes the snapshot, the query's parameters, and the names in the page's address."""

_OF_EVERY_STORE: dict[str, PageFunction] = {
    "/": home.home,
    "/search": home.search,
    "/protein/NAME": protein,
    "/contrast/NAME": contrast.contrast,
    "/dictionary": about.dictionary,
    "/dictionary/NAME": about.model,
    "/sources": about.sources,
}


def all_pages() -> dict[str, PageFunction]:
    """Returns the function of each page, by its address."""
    declared = [(path, resolve_name(name)) for subject in subjects() for path, name in subject.pages.items()]
    refuse_repeats("page", [*_OF_EVERY_STORE, "/mmap", "/sql", "/thaledb", *(path for path, _ in declared)])
    return _OF_EVERY_STORE | dict(declared)
