"""Helpers of the tests. All data here is made up."""

import io
import json
import re
import sqlite3
import subprocess
import sys
import tempfile
import threading
from contextlib import closing, contextmanager
from pathlib import Path

import httpx
import openpyxl
from click.testing import CliRunner

import thaledb
from thaledb.cli import main
from thaledb.loaders.io.files import InputFile
from thaledb.loaders.report import Report
from thaledb.manifest import parse
from thaledb.store import open_store
from thaledb.subjects.registry import project

KINDS = project().vocabulary.kinds
LOADERS = {name: kind.loader for name, kind in KINDS.items()} | {
    side.key: side.loader for kind in KINDS.values() for side in kind.side_files
}


def read_manifest(path):
    return parse.read_manifest(path, project().vocabulary)


def locus(number):
    return f"AT1G{number:05}"


def table(rows, separator="\t"):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def paxdb(ppm, integrated=False):
    header = f"#name: made up\n#organ: LEAF\n#integrated: {str(integrated).lower()}\n#\n"
    rows = [(index, f"3702.{name}", value) for index, (name, value) in enumerate(ppm.items())]
    return header + table([("#internal_id", "string_external_id", "abundance"), *rows])


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


class Loaded:
    """What a loader makes of some content."""

    def __init__(self, kind, content, name="made_up.txt", **options):
        self.report = Report()
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, name)).write_bytes(as_bytes(content))
            self.tables = LOADERS[kind].load(InputFile(path), LOADERS[kind].options(**options), self.report)

    def rows(self, name, *columns):
        return [tuple(row[column] for column in columns) for row in self.tables[name].to_pylist()]

    def counts(self, name="input_count", key="identifier"):
        """By sample, then by identifier or peptide."""
        samples = self.tables["input_sample"]["name"].to_pylist()
        found = {sample: {} for sample in samples}
        for position, item, count in self.rows(name, "position", key, "spectral_count"):
            found[samples[position]][item] = count
        return found

    def notes(self, level=None):
        return "\n".join(note.message for note in self.report.notes if level in (None, note.level))


def run(*arguments, stdin=None):
    """A command, in this process. Any exception but an exit fails the test."""
    return CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)


@contextmanager
def serving(lab, *options):
    """A client of the real command, on loopback."""
    command = [sys.executable, "-m", "thaledb", "serve", "--store", lab.store, "--port", "0", *options]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = next(
                found[0] for line in server.stderr if (found := re.search(r"http://127.0.0.1:\d+", line))
            )
            # A full pipe would stop the server.
            threading.Thread(target=sys.stderr.writelines, args=[server.stderr], daemon=True).start()
            with httpx.Client(base_url=address, trust_env=False, timeout=60) as client:
                yield client
        finally:
            server.terminate()
            server.wait()


def differing_tables(one, other):
    """Between two stores or builds, to the last digit: the database's tables, and all of the snapshot."""

    def contents(store):
        with open_store(store) as database, closing(sqlite3.connect(store / "thaledb.sqlite")) as snapshot:
            tables = {
                table.name: database.sql(f"from {table.name} order by all").fetchall()
                for table in project().models.tables
            }
            tables["comments"] = database.sql(
                "select table_name, column_name, comment from duckdb_columns() order by all"
            ).fetchall()
            tables["definitions"] = sorted(snapshot.execute("select name, sql from sqlite_master"))
            for (name,) in snapshot.execute("select name from sqlite_master where type = 'table'").fetchall():
                tables[f"snapshot {name}"] = snapshot.execute(f"select * from {name}").fetchall()
        return {name: rows for name, rows in tables.items() if not name.endswith("store_info")}

    first, second = contents(one), contents(other)
    return [name for name in first | second if first.get(name) != second.get(name)]


def _toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {_toml(item)}" for key, item in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False)


class Lab:
    """A folder of sources, their manifest and their store."""

    def __init__(self, folder):
        self.folder = folder
        self.manifest = folder / "sources.toml"
        self.store = folder / "store"

    def write(self, name, content):
        (path := self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(as_bytes(content))
        return path

    def add(self, name, kind, content=None, **keys):
        keys.setdefault("path", f"{name}.txt")
        if content is not None:
            self.write(keys["path"], content)
        self.append("[[source]]", name=name, kind=kind, **keys)

    def append(self, heading, **keys):
        with self.manifest.open("a", encoding="utf-8") as manifest:
            manifest.write(
                "\n".join([heading, *(f"{key} = {_toml(value)}" for key, value in keys.items()), "", ""])
            )

    def add_small_sources(self):
        """NPAS: MT 0.1 + 0.1, PLTD 0.4 + 0.1, CYT 0.2, unassigned 0.1; PRX has a marker without abundance."""
        ppm = dict(zip(map(locus, range(1, 7)), (100, 100, 400, 100, 200, 100), strict=True))
        self.add("paxdb", "paxdb", paxdb(ppm))
        places = zip(map(locus, (1, 2, 3, 4, 5, 7)), ("MT", "MT", "PLTD", "PLTD", "CYT", "PRX"), strict=True)
        self.add("places", "markers", table(places))
        self.add("other_places", "markers", table([(locus(1), "nucleus"), (locus(3), "cytosol")]))
        catalogue = [
            ("id", "length", "symbol", "description"),
            (locus(1), 100, "ONE", "=HYPERLINK(1) <script>alert(1)</script> carrier"),
            (locus(2), 200, "TWIN", "made-up kinase"),
            (locus(3), 300, "TWIN", "made-up lyase"),
        ]
        self.add("catalogue", "proteins", table(catalogue))
        self.add("accessions", "aliases", table([("agi", "uniprot"), (locus(2), "Z9Z902")]))
        self.add(
            "prep",
            "counts",
            table([("protein", "mito"), (locus(1), 6), (locus(2), 2), (locus(3), 1), (locus(6), 1)]),
        )

    def rebuild(self, **options):
        return thaledb.rebuild(self.manifest, self.store, **options)

    def query(self, sql, *parameters):
        with open_store(self.store) as store:
            return store.execute(sql, parameters).fetchall()

    def mapping(self, sql, *parameters):
        return dict(self.query(sql, *parameters))

    def notes(self, level="%"):
        return "\n".join(
            row[0] for row in self.query("select message from load_note where level like ?", level)
        )


def hostile_lab(lab):
    """A store in which every name is a link, a formula, a path and a quotation."""
    name = "=<a href='x'>a/../\"b\"</a> %41?#"
    lab.add("paxdb", "paxdb", paxdb({locus(number): number for number in range(1, 9)}))
    lab.add(
        "catalogue",
        "proteins",
        table([("id", "length", "symbol", "description"), (locus(8), 99, name, name)]),
    )
    lab.add(name, "markers", table([(locus(8), name), (locus(1), "nucleus")]), path="markers.txt")
    lab.add(
        f"{name} counts",
        "counts",
        table([("id", name), (locus(8), 2), (locus(1), 3)]),
        path="counts.txt",
        samples=[2],
        condition=name,
    )
    rows = [(locus(number), name if number > 4 else "ER", number, number**2 % 7) for number in range(1, 9)]
    lab.add(
        f"{name} map",
        "spatial",
        table([("id", "markers", "F1", "F2"), *rows]),
        path="map.txt",
        join=True,
        min_class_size=2,
    )
    lab.add(
        f"{name} run",
        "n15",
        table([("id", "sequence", "L/H"), (locus(8), "AK", 2)]),
        path="n15.txt",
        light=name,
        heavy="b",
    )
    lab.append("[[contrast]]", name=name, test=name, control="b")
    lab.rebuild()
    return lab
