"""A visitor's SQL, on a scratch copy of a store."""

import hashlib
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support import Lab, serving
from thaledb.site.sql_page import EXAMPLES

ENDLESS = "select count(*) from range(1000000000000) as a(n) where hash(n) = 1"


@pytest.fixture(scope="module")
def scratch(small, tmp_path_factory):
    lab = Lab(shutil.copytree(small.folder, tmp_path_factory.mktemp("sql") / "lab", symlinks=True))
    lab.write("private.csv", "word\nhidden\n")
    return lab


@pytest.fixture(scope="module")
def confined(scratch):
    with serving(
        scratch,
        "--query-seconds",
        "6",
        "--query-memory-mb",
        "200",
        "--query-rows",
        "50",
        "--queries-at-once",
        "1",
    ) as client:
        yield client


def ask(client, sql):
    return client.post("/sql.json", data={"sql": sql})


def files_of(lab):
    return {
        path: hashlib.sha256(path.read_bytes()).digest() for path in lab.folder.rglob("*") if path.is_file()
    }


def test_macros_and_functions(confined):
    answer = ask(
        confined,
        "select compartment, scaling_factor(0.2, 0.5), [1.5, 'nan'::double] from mmap(['ONE']) where "
        "npas_org = 1",
    )
    assert answer.json()["rows"] == [["MT", pytest.approx(4), [1.5, None]]]


def test_the_examples_run(demo_site):
    for title, (_, sql) in EXAMPLES.items():
        assert ask(demo_site, sql).json().get("rows"), title


@pytest.mark.parametrize(
    ("sql", "message"),
    [
        ("delete from npas", "exactly one SELECT"),
        ("select 1; select 2", "exactly one SELECT"),
        ("copy npas to '{}/out.csv'", "exactly one SELECT"),
        ("attach '{}/new.duckdb'", "exactly one SELECT"),
        ("set enable_external_access = true", "exactly one SELECT"),
        ("from query('copy npas to ''{}/out.csv''')", "single SELECT"),
        ("from read_text('{}/private.csv')", "disabled by configuration"),
        ("from '{}/private.csv'", "disabled by configuration"),
        ("from glob('{}/*')", "disabled by configuration"),
        ("from enable_logging(storage = 'file', storage_path = '{}/log')", "configuration has been locked"),
        ("select repeat('x', 1500000000)", "MB of memory"),
        ("select list(n::varchar) from range(100000000) as a(n)", "MB of memory"),
        ("select repeat('x', 3000000) from range(20)", "limit of 50 MB"),
        ("from range(51)", "limit of 50 rows"),
        ("select '" + "x" * 100_000 + "'", "100,000 characters"),
    ],
    ids=lambda value: value[:30],
)
def test_it_cannot_write_read_other_files_or_pass_its_limits(scratch, confined, sql, message):
    before = files_of(scratch)
    answer = ask(confined, sql.format(scratch.folder))
    assert answer.status_code in (400, 413)
    assert message in answer.json()["error"]
    assert "hidden" not in answer.text
    assert files_of(scratch) == before


def test_the_server_answers_while_endless_queries_are_stopped_or_turned_away(confined):
    with ThreadPoolExecutor(3) as pool:
        running = [pool.submit(ask, confined, ENDLESS) for _ in range(3)]
        assert confined.get("/mmap.json?ids=ONE").json()["ok"]
        for path in ("/", "/protein/AT1G00001", "/thaledb/npas"):
            assert confined.get(path).status_code == 200
        assert not all(each.done() for each in running)
    errors = sorted(each.result().json()["error"] for each in running)
    assert (errors[0].startswith("The server is busy"), errors[-1]) == (
        True,
        "This was stopped at the limit of 6 seconds.",
    )
    assert ask(confined, "select 1").json()["rows"] == [[1]]


def test_a_page_says_when_it_is_cut_and_text_stays_text(confined):
    page = confined.get("/sql", params={"sql": "select '<b>' as \"<i>\" from range(60) -- </textarea>"}).text
    assert "Only the first 50 rows" in page
    assert not any(tag in page for tag in ("<b>", "<i>", "-- </textarea>"))
    assert (
        confined.get("/sql.csv", params={"sql": "select '=1+1' as \"@a\", -1.5"}).text
        == "'@a,-1.5\n'=1+1,-1.5\n"
    )


def test_it_can_be_switched_off(scratch):
    with serving(scratch, "--no-sql") as client:
        assert [
            client.get(path).status_code
            for path in ("/sql", "/sql.json?sql=select+1", "/thaledb?sql=select+1")
        ] == [404, 404, 403]
        assert 'href="/sql"' not in client.get("/").text
        assert client.get("/thaledb/purity").status_code == 200
