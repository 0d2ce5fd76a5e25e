"""The pages of changed elution and of changed place."""

import csv
import html
import io
import re

import numpy as np
import pytest

from tests.site.test_pages import specs
from tests.support import Lab, locus, serving, table
from thaledb.site.blocks import address
from thaledb.site.colours import ACCENT, CONTRAST

NAME = "=<a href='x'>a/../\"b\"</a> %41?#"
N_PROTEINS, MOVERS = 240, range(1, 9)
CLASSES = ("ER", "<b>odd</b>", "Golgi")
GAPPED = 100
ELUTION, MOVEMENT = address("elution", NAME), address("movement", NAME)


def gel(random, is_test, drift):
    rows = [("id", *(f"F{number}" for number in range(1, 25)))]
    for number in range(1, N_PROTEINS + 1):
        apex = 6 + number % 9 + drift + 5 * (is_test and number in MOVERS)
        peak = 1000 * np.exp(-((np.arange(1, 25) - apex) ** 2) / 3) * random.lognormal(0, 0.1, 24)
        rows.append((locus(number), *peak.round()))
    return table(rows)


def gradient(random, is_test, has_gap):
    rows = [("id", "markers", *(f"F{number}" for number in range(1, 7)))]
    for number in range(1, N_PROTEINS + 1):
        place = (number + (is_test and number in MOVERS)) % 3
        values = list((np.roll([9, 5, 1, 1, 1, 2], 2 * place) * random.lognormal(0, 0.1, 6)).round(3))
        if has_gap and number == GAPPED:
            values[2] = "NA"
        rows.append((locus(number), CLASSES[place] if number > 180 else "unknown", *values))
    return table(rows)


@pytest.fixture(scope="module")
def moved(tmp_path_factory):
    """Three gels and three maps a side, in which eight proteins move, and a condition with one of each."""
    lab, random = Lab(tmp_path_factory.mktemp("moved")), np.random.default_rng(1)
    for number, condition in enumerate(["before"] * 3 + [NAME] * 3 + ["once"]):
        is_test = condition != "before"
        lab.add(f"gel{number}", "sec", gel(random, is_test, drift=number == 4), condition=condition)
        lab.add(f"map{number}", "spatial", gradient(random, is_test, number == 1), condition=condition)
    lab.append("[[contrast]]", name=NAME, test=NAME, control="before")
    lab.append("[[contrast]]", name="single", test="once", control="before")
    lab.rebuild()
    with serving(lab) as client:
        yield lab, client


def listed(page):
    return re.findall(r'<td><a href="[^"]*\?protein=(\w+)', page)


def plotted(client, path, name, **parameters):
    return list(csv.DictReader(io.StringIO(client.get(path, params={"csv": name, **parameters}).text)))


@pytest.mark.parametrize(
    ("path", "index", "results"),
    [(ELUTION, "/sec", "sec_elution_change"), (MOVEMENT, "/maps", "spatial_change")],
)
def test_the_changes_are_counted_ranked_and_linked(moved, path, index, results):
    lab, client = moved
    ranked = lab.query(
        f"select protein_id, q_value < 0.05 from {results} where contrast = ? and p_value is not null "
        "order by p_value, statistic desc, distance desc",
        NAME,
    )
    n_called = sum(is_called for _, is_called in ranked)
    page = client.get(path).raise_for_status().text
    assert f"{n_called} of the {len(ranked)} proteins tested have a changed" in page
    assert listed(page) == [name for name, _ in ranked[:15]]
    assert set(listed(page)[:8]) == set(map(locus, MOVERS))
    assert f"<h3>{ranked[0][0]} in each replicate" in page
    assert not re.search("<a href='x'>|<b>odd", page)
    assert NAME in html.unescape(page)
    first_table = client.get(index).text.partition("</table>")[0]
    assert re.search(f'href="{re.escape(path)}".*?>{n_called}<.*?>{len(ranked)}<', first_table)
    assert "no test" in first_table
    of_contrast = client.get(address("contrast", NAME)).text
    assert f'href="{path}"' in of_contrast
    assert f"{n_called} of the {len(ranked)} proteins tested" in of_contrast


@pytest.mark.parametrize(
    ("kind", "results"), [("elution", "sec_elution_change"), ("movement", "spatial_change")]
)
def test_without_replicates_the_page_says_so_and_ranks_by_distance(moved, kind, results):
    lab, client = moved
    page = client.get(f"/{kind}/single").text
    assert "too few replicates" in page
    assert ">Called<" not in page
    assert 'data-name="flows"' not in page
    query = f"select protein_id from {results} where contrast = 'single' order by distance desc limit 8"
    assert listed(page)[:8] == [name for (name,) in lab.query(query)]


def test_each_gel_is_drawn_without_its_drift(moved):
    lab, client = moved
    assert lab.mapping("select run, drift from sec_contrast_run where contrast = ?", NAME)["gel4"] == 1
    traces = specs(client.get(ELUTION, params={"protein": locus(2).lower()}).text)["elution-profiles"]["data"]
    assert [(trace["line"]["color"], trace["x"][np.argmax(trace["y"])]) for trace in traces] == [
        *[(ACCENT, 8)] * 3,
        *[(CONTRAST, 13)] * 3,
    ]
    assert [sum(trace["y"]) for trace in traces] == pytest.approx([1] * 6, abs=1e-3)


def test_each_map_is_drawn_with_its_gaps(moved):
    lab, client = moved
    stored = lab.query(
        "select unnest(shares) from (select shares from spatial_change_profile join spatial_change using "
        "(contrast, row_number) where contrast = ? and protein_id = ? order by condition, replicate_number)",
        NAME,
        locus(GAPPED),
    )
    rows = plotted(client, MOVEMENT, "movement-profiles", protein=locus(GAPPED))
    assert (None,) in stored
    assert [float(row["share"]) if row["share"] else None for row in rows] == pytest.approx(
        [share for (share,) in stored], abs=1e-4
    )


def test_arrows_and_flows_are_of_the_called(moved):
    lab, client = moved
    called = lab.query(
        "select from_pc1, to_pc1, from_class, to_class from spatial_change where contrast = ? and "
        "q_value < 0.05 order by p_value, statistic desc",
        NAME,
    )
    drawn = specs(client.get(MOVEMENT).text)
    [arrows] = (trace for trace in drawn["arrows"]["data"] if trace["mode"] == "lines+markers")
    assert arrows["x"] == pytest.approx([each for row in called for each in (*row[:2], None)], abs=1e-3)
    [flows] = drawn["flows"]["data"]
    names, links = list(map(html.unescape, flows["node"]["label"])), flows["link"]
    assert sorted(
        (names[source], names[target])
        for source, target, n_proteins in zip(links["source"], links["target"], links["value"], strict=True)
        for _ in range(n_proteins)
    ) == sorted(row[2:] for row in called)


@pytest.mark.parametrize(
    "path", ["/elution/none", "/movement/none", "/elution/single?protein=<b>", "/movement/single?protein='"]
)
def test_what_the_store_lacks_is_not_found(moved, path):
    answer = moved[1].get(path)
    assert (answer.status_code, "<b>" in answer.text) == (404, False)
