"""The section of a protein's page that has all its changes."""

import re
import sqlite3
from contextlib import closing

import pytest

from tests.support import locus
from thaledb.export.cell_text import readable_number
from thaledb.site.pages.protein.changes import changes
from thaledb.site.snapshot_reader import Snapshot


@pytest.fixture
def snapshot():
    """A snapshot with no table of changes, as an older store's is."""
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.execute("create table setting (name, value)")
        yield Snapshot(connection, ())


def add(snapshot, name, *rows):
    snapshot.connection.execute(f"create table {name} ({', '.join(rows[0])})")
    snapshot.connection.executemany(f"insert into {name} values (:{', :'.join(rows[0])})", rows)


def test_one_page_shows_amount_elution_and_place_first(demo, demo_site):
    [(name, *q_values)] = demo.query(
        """
        select protein_id, amount.q_value, amount_q_value, elution.q_value, place.q_value
        from protein_contrast as amount
        join sec_elution_change as elution using (protein_id)
        join spatial_change as place using (protein_id)
        where amount.q_value is not null and greatest(amount_q_value, elution.q_value, place.q_value) < 0.05
        order by all limit 1
        """
    )
    page = demo_site.get(f"/protein/{name}").text
    first, *others = re.findall(r"(?s)<section.*?</section>", page)
    assert re.findall("<h3>(.*?)</h3>", first) == ["Amount", "Elution", "Place"]
    for text in (
        *(f">{readable_number(q_value)}<" for q_value in q_values),
        *(f">yes: {change}<" for change in ("down", "changed", "moved")),
        f'href="/elution/simulated_night_vs_day?protein={name}"',
        f'href="/movement/simulated_treated_vs_untreated?protein={name}"',
    ):
        assert text in first
    assert not any('href="/contrast/' in section for section in others)


def test_a_store_with_no_tables_of_changes_has_no_such_section(snapshot):
    assert changes(snapshot, locus(1)).blocks == []


def test_a_call_follows_the_setting_and_needs_a_test(snapshot):
    snapshot.connection.execute("insert into setting values ('call_fdr', '0.2')")
    row = {"protein_id": locus(1), "identifier": locus(1), "n_test": 2, "n_control": 3, "distance": 0.5}
    row |= {"from_class": None, "to_class": None}
    q_values = {"a": None, "b": 0.2, "c/<d>": 0.1}
    add(snapshot, "spatial_change", *(row | {"contrast": name, "q_value": q} for name, q in q_values.items()))
    [place] = changes(snapshot, locus(1)).blocks
    assert [(link.href, call) for link, call, *_ in place.rows] == [
        (f"/movement/c~2F~3Cd~3E?protein={locus(1)}", "yes: moved"),
        (f"/movement/b?protein={locus(1)}", "no"),
        (f"/movement/a?protein={locus(1)}", "not tested"),
    ]


def test_amounts_of_every_kind_are_in_one_table(snapshot):
    row = {
        "protein_id": locus(1),
        "contrast": "a",
        "log2_fold_change": None,
        "p_value": None,
        "q_value": None,
    }
    add(snapshot, "protein_contrast", row | {"source": "lfq", "protein_group": locus(1), "call": "test only"})
    of_15n = {"log2_fold_change": -2, "q_value": 0.01, "n_runs": 4, "n_one_form": 1}
    add(snapshot, "n15_contrast", row | of_15n)
    of_sec = {"log2_amount_change": 1, "amount_q_value": 0.02, "n_test": 2, "n_control": 2, "distance": 0.1}
    of_sec |= {"lost_first": 3, "lost_last": 5, "lost_mass_da": 4e5}
    of_sec |= {"gained_first": 9, "gained_last": 9, "gained_mass_da": None}
    add(snapshot, "sec_elution_change", row | of_sec | {"q_value": 0.9})
    amount, elution = changes(snapshot, locus(1)).blocks
    assert [row[1:] for row in amount.rows] == [
        ["yes: down", 0.01, -2, "15N ratios in 4 runs, 1 with one form only"],
        ["yes: up", 0.02, 1, "summed SEC fractions"],
        ["not tested: test only", None, None, "lfq"],
    ]
    assert [row[1:] for row in elution.rows] == [
        ["no", 0.9, "10.0%", "fractions 3 to 5, near 400 kDa", "fraction 9", "2 against 2"]
    ]
