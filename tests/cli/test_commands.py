import csv
import io
import json
import re

import pyarrow.parquet as pq
import pytest

from tests.support import locus, read_manifest, run, table, workbook
from thaledb.cli import main


def shares(result):
    assert result.exit_code == 0, result.stderr
    return {row["compartment"]: float(row["npas_org"]) for row in csv.DictReader(io.StringIO(result.stdout))}


@pytest.mark.parametrize("name", main.commands)
def test_help_has_an_example(name):
    assert re.search(rf"Examples?:\n +thaledb {name} ", run(name, "--help").stdout)


def test_rebuild_reports_on_standard_error(lab):
    lab.add_small_sources()
    result = run("rebuild", lab.manifest, "--store", lab.store)
    assert (result.exit_code, result.stdout) == (0, "")
    assert "7 proteins, 6 with NPAS, 2 marker sets, 1 sample" in result.stderr
    assert "SIMULATED" not in result.stderr
    lab.write("prep.txt", f"id,leaf\n{locus(1)},1\n{locus(2)},\x1b[2Jtwo\n")
    result = run("rebuild", lab.manifest, "--store", lab.store)
    assert result.exit_code == 1
    assert result.stderr.endswith(
        'line 3, column "leaf": "\\x1b[2Jtwo" is not a number.\nThe store was not changed.\n'
    )


def test_check_reports_without_building(lab, monkeypatch):
    lab.add_small_sources()
    monkeypatch.chdir(lab.folder)
    before = sorted(lab.folder.iterdir())
    result = run("check", "sources.toml")
    assert result.exit_code == 0
    assert re.search(r"prep +counts +prep.txt +4 +4", result.stdout)
    assert sorted(lab.folder.iterdir()) == before
    lab.append("", in_npas=True)
    result = run("check", "sources.toml")
    assert (result.exit_code, "cannot be merged into NPAS" in result.stderr) == (1, True)


def test_init_writes_a_manifest_that_works_once_uncommented(lab):
    assert run("init", lab.folder).exit_code == 0
    text = re.sub(r"(?m)^# (?=\[\[|\w+ = )(?!default_markers)", "", lab.manifest.read_text())
    for path in re.findall(r'(?:path|standards|spectra) = "(.*)"', text):
        lab.write(path.replace("*", "a"), "")
    lab.write("sources.toml", text)
    assert len(read_manifest(lab.manifest).sources) == text.count("[[source]]") > 10
    for command in ("init", "demo"):
        assert run(command, lab.folder).exit_code == 1
        assert lab.manifest.read_text() == text


QUERY = (
    "select 'a,\"é' as text, 0.1::double + 0.2::double as x, null as nothing, scaling_factor(0.2, 0.5) as e"
)


@pytest.mark.parametrize(
    ("output_format", "expected"),
    [
        ("csv", 'text,x,nothing,e\n"a,""é",0.30000000000000004,,4.0\n'),
        ("tsv", 'text\tx\tnothing\te\n"a,""é"\t0.30000000000000004\t\t4.0\n'),
        ("table", 'text    x  nothing  e\n----  ---  -------  -\na,"é  0.3           4\n'),
    ],
)
def test_sql_as_text(small, output_format, expected):
    assert run("sql", QUERY, "--store", small.store, "--format", output_format).stdout == expected


def test_sql_as_json_and_parquet(small):
    expected = [{"text": 'a,"é', "x": 0.1 + 0.2, "nothing": None, "e": 4}]
    assert (
        json.loads(run("sql", "-", "--store", small.store, "--format", "json", stdin=QUERY).stdout)
        == expected
    )
    parquet = run("sql", QUERY, "--store", small.store, "--format", "parquet").stdout_bytes
    assert pq.read_table(io.BytesIO(parquet)).to_pylist() == expected


def test_sql_may_start_with_a_comment(small):
    assert run("sql", "-- mine\nselect 1 as a", "--store", small.store).stdout == "a\n1\n"


def test_mmap_of_two_samples_in_one_table(small, lab):
    counts = lab.write(
        "counts.csv",
        table(
            [("id", "a", "b"), (locus(1), 0, 1), (locus(2), 1, 0), (locus(3), 0, 1), (locus(4), 1, 0)], ","
        ),
    )
    options = ["--count-column", "a", "--reference", counts, "--reference-count-column", "b"]
    assert shares(run("mmap", counts, *options, "--store", small.store))["MT"] == pytest.approx(0.8)
    assert "name its column with --count-column" in run("mmap", counts, "--store", small.store).stderr


def test_sql_gives_every_row(small):
    assert run("sql", "from range(25000)", "--store", small.store).stdout.split()[1:] == list(
        map(str, range(25000))
    )


def test_text_does_not_become_a_formula(small):
    query = "select '=1+1' as \"@a\", -1.5 as b, '-2' as c"
    assert run("sql", query, "--store", small.store).stdout == "'@a,b,c\n'=1+1,-1.5,-2\n"
    assert run("sql", query, "--store", small.store, "--verbatim").stdout == "@a,b,c\n=1+1,-1.5,-2\n"


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("selct 1", "syntax error"),
        ("drop table npas", "read-only"),
        (" ", "empty"),
        ("select scaling_factor(2, 1)", "between 0 and 1"),
    ],
)
def test_bad_sql(small, query, message):
    result = run("sql", query, "--store", small.store)
    assert (result.exit_code, result.stdout, message in result.stderr) == (1, "", True)


@pytest.mark.parametrize("command", [["sql", "select 1"], ["mmap", "-"], ["serve"]])
def test_a_missing_store(tmp_path, command):
    result = run(*command, "--store", tmp_path)
    assert (result.exit_code, "There is no store" in result.stderr) == (1, True)


def test_mmap_reports_what_it_left_out(small, tmp_path):
    pasted = f"one, Z9Z902 {locus(3).lower()}.2\t{locus(6)}, TWIN, hello, REV__{locus(4)}, {locus(1)}"
    result = run("mmap", "-", "--store", small.store, "--matches", tmp_path / "matches.csv", stdin=pasted)
    assert shares(result) == pytest.approx(
        {"MT": 24 / 38, "PLTD": 5 / 38, "unassigned": 9 / 38, "CYT": 0, "PRX": 0}
    )
    assert "8 identifiers, 4 distinct proteins" in result.stderr
    assert all(f'(1): "{text}"' in result.stderr for text in ("hello", "TWIN", f"REV__{locus(4)}"))
    assert f"one,{locus(1)},matched\n" in (tmp_path / "matches.csv").read_text()


def test_mmap_with_a_reference_and_a_workbook(small, lab):
    sample = lab.write(
        "s.xlsx", workbook(a=[[locus(5)]], b=[["bait", "prey"], [locus(5), locus(2)], [locus(5), locus(4)]])
    )
    reference = lab.write("r.txt", table([[locus(1)], [locus(3)]]))
    result = run(
        "mmap", sample, "--sheet", "b", "--column", "prey", "--reference", reference, "--store", small.store
    )
    assert shares(result)["MT"] == pytest.approx(0.8)


@pytest.mark.parametrize(
    ("arguments", "stdin", "message"),
    [
        (["-"], "hello", "no identifier was recognised"),
        (["-"], "", "no identifiers"),
        (["gone.txt"], "", "gone.txt: the file cannot be read"),
        (["-", "--markers", "nope"], locus(1), 'no marker set "nope"'),
        (["-", "--reference", "-"], locus(1), "Only one"),
    ],
)
def test_bad_lists(small, arguments, stdin, message):
    result = run("mmap", *arguments, "--store", small.store, stdin=stdin)
    assert (result.exit_code, result.stdout, message in result.stderr) == (1, "", True)
