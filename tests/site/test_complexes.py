"""The pages of detected complexes and confident pairs, and their parts of other pages."""

import csv
import io

import numpy as np
import pytest

from tests.sec.odd_lab import LARGE, LARGE_APEX, ODD, PLAIN, STRAYS, VOID_APEX
from tests.site.crawling import crawl
from tests.site.reading import sections, specs, tables, words
from tests.support import locus, serving, table
from thaledb.site.blocks import address

DAY = {"condition": "simulated_day", "source": "simulated_complexes"}
IN_DAY = "condition = 'simulated_day' and source = 'simulated_complexes'"


@pytest.fixture(scope="module")
def odd_site(odd_complexes):
    with serving(odd_complexes) as client:
        yield client


def get(client, *parts, **parameters):
    return client.get(address(*parts, **parameters)).raise_for_status().text


def number(text):
    return float(text.replace(",", "").removesuffix("%"))


def bands(plot):
    return {shape["name"]: (shape["x0"], shape["x1"]) for shape in plot["layout"]["shapes"]}


def test_the_detected_complexes_are_the_stores(demo, demo_site):
    stored = demo.query(
        "select complex_name, q_value, n_coeluting || ' of ' || n_members, apex_fraction, apparent_mass_da, "
        f"expected_mass_da from complex_detection where {IN_DAY} and is_detected "
        "order by q_value, score desc, complex"
    )
    [(n_tested,)] = demo.query(f"select count(*) from complex_detection where {IN_DAY}")
    page = get(demo_site, "complexes", **DAY, all=1)
    assert f"{len(stored)} of the {n_tested} tested complexes" in words(page)
    assert next(iter(sections(page))) == "detected-complexes"
    [shown] = tables(sections(page)["detected-complexes"])
    assert len(shown) > 10
    for row, (name, q, coeluting, apex, apparent, expected) in zip(shown, stored, strict=True):
        assert (row["Complex"], row["Co-eluting"], int(row["Apex"])) == (name, coeluting, apex)
        assert number(row["q"]) == pytest.approx(q, rel=0.005)
        assert number(row["Apparent kDa"]) == round(apparent / 1000)
        assert number(row["Expected kDa"]) == round(expected / 1000)


@pytest.mark.parametrize(
    "path",
    [
        "/complexes?condition=none",
        "/complexes?source=none",
        "/complex/simulated_complexes/none",
        "/complex/simulated_subunits/SIMC1",
        "/complex/simulated_complexes/SIMC1?condition=none",
    ],
)
def test_a_wrong_name_shows_nothing_else_in_its_place(demo_site, path):
    assert demo_site.get(path).status_code == 404


def test_the_complexes_that_change_are_on_all_three_pages(demo, demo_site):
    called = demo.mapping("select complex_name, complex from complex_change where q_value < 0.05")
    assert len(called) > 2
    for parts in (["complexes"], ["contrast", "simulated_night_vs_day"]):
        counts, listed = tables(sections(get(demo_site, *parts))["complexes-that-change"])
        assert sum(int(row["Called"]) for row in counts) == len(called)
        assert {row["Complex"] for row in listed} == set(called)
    page = get(demo_site, "complex", "simulated_complexes", min(called.values()))
    assert [row["Called"] for row in tables(sections(page)["changes"])[0]] == ["yes"]


def test_a_complexs_members_and_candidates_are_the_stores(demo, demo_site):
    [(name,)] = demo.query(f"select min(complex) from complex_candidate where {IN_DAY}")
    of_it = f"{IN_DAY} and complex = '{name}'"
    page = get(demo_site, "complex", DAY["source"], name, condition=DAY["condition"])
    amounts = demo.mapping(
        f"select protein_id, relative_amount from complex_peak_member where {of_it} and peak = 1"
    )
    [members] = tables(sections(page)["members"])
    shown = {
        row["Protein"]: number(row["Relative amount"]) for row in members if row["In the main peak"] == "yes"
    }
    assert shown == pytest.approx(amounts, rel=0.05)
    by_chance = demo.mapping(
        f"select protein_id, n_by_chance from complex_candidate where {of_it} order by rank"
    )
    [candidates] = tables(sections(page)["candidates"])
    assert [row["Protein"] for row in candidates] == list(by_chance)
    assert [number(row["By chance"].removeprefix("<")) for row in candidates] == pytest.approx(
        list(by_chance.values()), rel=0.05, abs=0.1
    )
    lines = {each.get("meta"): each["y"] for each in specs(page)["members-2"]["data"]}
    for member in amounts:
        [(profile,)] = demo.query(
            "select intensities from sec_profile where run = 'simulated_day_2' and protein_id = ?", member
        )
        assert lines[f"/protein/{member}"] == pytest.approx(np.array(profile) / max(profile), abs=1e-3)


def test_a_large_complex_has_a_short_legend_and_its_strays_apart(odd_site):
    page = get(odd_site, "complex", ODD, ODD, all=1)
    assert f"Detected in {ODD}" in words(page)
    plot = specs(page)["members-1"]
    assert len([each for each in plot["data"] if each["showlegend"]]) <= 5
    groups = {each["meta"]: each["legendgroup"] for each in plot["data"] if "meta" in each}
    assert {groups[f"/protein/{locus(each)}"] for each in STRAYS} == {"other members"}
    assert sum(groups[f"/protein/{locus(each)}"] == "co-eluting" for each in LARGE) > 60
    assert len(tables(sections(page)["members"])[0]) == 80


def test_peaks_and_the_void_volume_are_shaded_where_they_are_in_each_run(odd_site):
    plots = specs(get(odd_site, "complex", ODD, ODD))
    for name, place in (("members-1", lambda apex: apex), ("members-2", lambda apex: 41 - apex)):
        shaded = bands(plots[name])
        assert shaded["main peak"][0] < place(LARGE_APEX) < shaded["main peak"][1]
        assert shaded["void volume"][0] < place(VOID_APEX) < shaded["void volume"][1]
        assert shaded["void volume"][1] - shaded["void volume"][0] < 10


def test_a_replicate_says_where_the_marks_were_moved(odd_site):
    assert f"Fraction {LARGE_APEX} of z first is about {41 - LARGE_APEX} here" in get(
        odd_site, "complex", ODD, ODD
    )


def test_a_complex_that_is_not_detected_shows_no_peak(odd_site):
    page = get(odd_site, "complex", PLAIN, ODD)
    assert f"Not detected in {ODD}" in words(page)
    assert list(sections(page)) == ["elution", "members"]
    assert set(bands(specs(page)["members-1"])) == {"void volume"}
    assert "Apparent" not in page and "main peak" not in page
    assert "Not tested" in get(odd_site, "complex", PLAIN, "unseen")


def test_no_mass_is_given_in_the_void_volume(odd_site):
    [detected] = tables(sections(get(odd_site, "complexes", source=PLAIN, all=1))["detected-complexes"])
    [row] = [row for row in detected if row["Complex"] == "void"]
    assert (row["Apparent kDa"], row["Caution"]) == ("void", "void volume")
    assert "That is in the void volume" in get(odd_site, "complex", PLAIN, "void")


def test_odd_names_stay_text_and_their_links_lead_somewhere(odd_site):
    pages = crawl(odd_site)
    assert any(path.startswith("/complex/") for path in pages)
    pages |= {parts: get(odd_site, *parts) for parts in (("complex", ODD, ODD), ("protein", locus(1)))}
    for path, page in pages.items():
        assert "csv=" in path or ("<a href='" not in page and "\\u003ca href" not in page), path
    rows = csv.DictReader(io.StringIO(get(odd_site, "complexes", source=ODD, csv="complex-masses")))
    assert {row["source"] for row in rows} == {f"'{ODD}"}


def test_confident_pairs_come_with_their_estimate(odd_complexes, odd_site):
    [(n_pairs, share)] = odd_complexes.query("select count(*), max(false_share) from confident_interaction")
    text = words(sections(get(odd_site, "complexes"))["confident-pairs"])
    assert f"Of the {n_pairs:,} pairs, an estimated {100 * share:.0f}% or more are false" in text
    assert "lower bound. It rests on markers" in text


def test_a_proteins_page_has_the_best_supported_first(odd_complexes, odd_site):
    [(name,)] = odd_complexes.query(
        "select min(protein_a) from confident_interaction join protein_partner on protein_id = protein_a"
    )
    parts = sections(get(odd_site, "protein", name))
    assert list(parts)[-4:] == ["elution", "complexes", "confident-partners", "network-partners"]
    apexes = odd_complexes.query(
        "select round(apex, 1) from sec_peak where protein_id = ? order by run, peak", name
    )
    assert [(number(row["Apex"]),) for row in tables(parts["elution"])[0]] == apexes
    assert "no better than chance" in parts["network-partners"]


def test_a_member_that_elutes_apart_is_not_said_to_be_in_the_complex(odd_site):
    for member, role in ((LARGE[0], True), (STRAYS[0], False)):
        [row] = tables(sections(get(odd_site, "protein", locus(member)))["complexes"])[0]
        assert (row["Detected"], row["This protein"] == "in the main peak") == ("yes", role)


def test_a_network_no_better_than_chance_says_so_and_points_elsewhere(odd_site, demo_site):
    for page in (
        get(odd_site, "sec"),
        get(odd_site, "network", ODD),
        get(odd_site, "network", ODD, module=1),
    ):
        assert "no better than chance" in words(page)
        assert "Look first at Detected complexes Confident pairs" in words(page)
    assert "no better than chance" not in get(demo_site, "sec")


def test_a_runs_page_has_its_void_volume_and_peak_width(odd_complexes, odd_site):
    [(void, width)] = odd_complexes.query(
        "select void_fraction, peak_width from sec_separation where run = 'a reversed'"
    )
    text = words(get(odd_site, "sec", "a reversed"))
    assert f"Void volume fractions {void} to 40 (found) Peak width {width:.1f} fractions" in text


def test_a_search_finds_complexes(demo_site):
    [found] = tables(sections(get(demo_site, "search", q="Complex 12"))["complexes"])
    assert [row["Complex"] for row in found] == ["simulated complex 12"]


def test_a_store_without_known_complexes_says_what_to_add(lab):
    lab.add("run", "sec", table([("id", *(f"F{n}" for n in range(1, 7))), (locus(1), 1, 2, 9, 3, 2, 1)]))
    lab.rebuild()
    with serving(lab) as client:
        assert 'href="/complexes"' in get(client)
        assert 'Add a source with kind = "complexes"' in words(get(client, "complexes"))
