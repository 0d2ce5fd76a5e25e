"""Times the protein page against Datasette's own row page, on the store of all reference data."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
from timing import median_seconds, report, serving

from thaledb.store import open_store

N_CLIENTS, N_REQUESTS = 20, 25
# Those with the most to show.
PROTEINS = """
    select protein_id from protein_summary where protein_id like 'AT%'
    order by n_sec_runs + n_samples + n_maps desc, n_predicted desc, protein_id limit 25
"""


def time_website(store: Path) -> list[bool]:
    with open_store(store) as connection:
        proteins = [each for (each,) in connection.execute(PROTEINS).fetchall()]
    with serving(store) as connect:
        return time_pages(connect, proteins)


def time_pages(connect: Callable[[], httpx.Client], proteins: list[str]) -> list[bool]:
    with connect() as client:

        def visit(folder: str) -> None:
            for protein in proteins:
                client.get(f"{folder}/{protein}").raise_for_status()

        ours, theirs = median_seconds(lambda: visit("/protein"), lambda: visit("/thaledb/protein"), repeats=7)

    def browse(number: int) -> int:
        paths = [f"/protein/{each}" for each in proteins[: N_REQUESTS - 4]] + [
            "/",
            "/search?q=kinase",
            "/samples",
        ]
        paths.insert(number, f"/mmap?ids={'+'.join(proteins)}" if number % 2 else "/sql?sql=from+npas")
        with connect() as client:
            return sum(client.get(path).status_code != 200 for path in paths)

    start = time.perf_counter()
    with ThreadPoolExecutor(N_CLIENTS) as pool:
        n_errors = sum(pool.map(browse, range(N_CLIENTS)))
    return [
        report("the protein page", 1000 * ours / len(proteins), "ms"),
        report("  over Datasette's own row page", ours / theirs, "x", limit=3),
        report(f"{N_CLIENTS} clients at once, {N_REQUESTS} pages each", time.perf_counter() - start, "s"),
        report("  errors", n_errors, "", limit=0),
    ]
