"""The ready queries of changed elution and of moved proteins."""

import numpy as np
import pytest

from tests.site.test_datasette import rows
from tests.support import Lab, locus, serving, table

MOVERS = range(1, 9)


def profiles(random, is_test):
    """Each protein has one peak, which lies five fractions later for the movers in the test."""
    lines = [("id", *(f"F{number}" for number in range(1, 17)))]
    for number in range(1, 241):
        apex = 3 + number % 7 + 5 * (is_test and number in MOVERS)
        peak = 20 + 1000 * np.exp(-((np.arange(1, 17) - apex) ** 2) / 3)
        lines.append((locus(number), *(peak * random.lognormal(0, 0.1, 16)).round()))
    return table(lines)


@pytest.fixture(scope="module")
def moved(tmp_path_factory):
    lab, random = Lab(tmp_path_factory.mktemp("moved")), np.random.default_rng(1)
    for number, condition in enumerate(["before"] * 3 + ["after"] * 3 + ["once"]):
        for kind in ("sec", "spatial"):
            lab.add(f"{kind}{number}", kind, profiles(random, condition != "before"), condition=condition)
    for name in ("after", "once"):
        lab.append("[[contrast]]", name=name, test=name, control="before")
    lab.rebuild()
    with serving(lab) as client:
        yield client


@pytest.mark.parametrize("query", ["changed_elution", "moved_proteins"])
def test_the_calls_are_listed_with_the_clearest_first(moved, query):
    called = rows(moved, query)
    assert {row["protein_id"] for row in called[:8]} == set(map(locus, MOVERS))
    assert all(row["q_value"] < 0.05 for row in called)
    assert rows(moved, query, contrast="after") == called
    assert rows(moved, query, contrast="once") == []
