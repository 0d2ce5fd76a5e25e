"""Going from one page of a download to the next, by the Link header."""

import re

import httpx

from ..errors import DownloadError
from ..loaders.errors import quoted

# Commas part the links, but may also stand in an address or in quotes.
_LINK = re.compile(r'<([^<>]*)>((?:"[^"]*"|[^",<])*+)')
_PARAMETER = re.compile(r';\s*([\w*-]+)\s*=\s*(?:"([^"]*)"|([^\s;]*))')


def next_page(response: httpx.Response) -> httpx.URL | None:
    """Returns the address of the next page, or None after the last. Refuses one on another server."""
    for target, parameters in _LINK.findall(response.headers.get("link", "")):
        for name, in_quotes, bare in _PARAMETER.findall(parameters):
            if name.lower() == "rel" and "next" in (in_quotes or bare).lower().split():
                return _on_same_server(response.url.join(target.strip()).copy_with(fragment=None), response)
    return None


def _on_same_server(link: httpx.URL, response: httpx.Response) -> httpx.URL:
    for asked in (each.url for each in (*response.history, response)):
        if (link.host, link.port) == (asked.host, asked.port) and link.scheme in (asked.scheme, "https"):
            return link
    raise DownloadError(
        f"its next page is on another host, which the manifest does not name: {quoted(str(link), 200)}."
    )
