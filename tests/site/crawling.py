"""Walking the website by its links."""

import html
import re
from collections import Counter


def crawl(client, most_alike=2):
    """Follows the links of thaledb's own pages, a few of each kind. Gives the pages by address."""
    pages, waiting, n_alike = {}, ["/"], Counter()
    while waiting:
        path = waiting.pop()
        pages[path] = client.get(path, follow_redirects=True).raise_for_status().text
        for found in [] if path.startswith("/thaledb") else re.findall(r'href="([/?][^"#]*)', pages[path]):
            address = (path.partition("?")[0] if found[0] == "?" else "") + html.unescape(found)
            kind = re.sub(r"(?<=.)/[^?]*|(?<!csv)=[^&]*", "/", address)
            is_new = address not in pages and address not in waiting
            if is_new and not address.startswith(("/sql?", "/static", "/-/")) and n_alike[kind] < most_alike:
                n_alike[kind] += 1
                waiting.append(address)
    return pages
