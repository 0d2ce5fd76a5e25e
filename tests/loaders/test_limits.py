"""Input over a limit is refused under a cap on memory and time, large real input is not, and cuts are told.

Run as a module, this file is the capped process.
"""

import base64
import bz2
import gzip
import json
import lzma
import os
import re
import resource
import struct
import subprocess
import sys
import zipfile
import zlib
from functools import cache
from pathlib import Path

import pytest

from tests.loaders.samples import COUNTS, MSNSET, MZML, SAMPLES, Sample, members, ods, xlsx, zipped
from tests.loaders.test_fuzz import CHEMISTRY, load, read_as_manifest
from tests.spatial import r_files
from tests.spectral.test_psm_loader import PEPXML, SAGE
from tests.support import LOADERS, Loaded, as_bytes, locus, read_manifest, table
from thaledb.errors import ManifestError
from thaledb.loaders.errors import InputError
from thaledb.loaders.io import files, limits
from thaledb.loaders.io.files import InputFile, unpack
from thaledb.loaders.io.limits import GB, MB
from thaledb.loaders.n15 import spectra
from thaledb.loaders.options import ReadOptions
from thaledb.loaders.report import Report
from thaledb.loaders.table import chunks, read_table

MEMORY_CAP_BYTES, TIME_CAP_S = 700 * MB, 120
ROW = f"{locus(1)}\t1\n".encode()
PSMS = table([SAGE[0], *SAGE[1:] * 3000]).encode()
OPEN_PEPXML = b"<msms_pipeline_analysis>\n"
OPEN_MZML = MZML[: MZML.index("</spectrum>")].encode()


class Sparse(bytes):
    """These bytes, and then a hole up to `size`."""

    def of(self, size):
        self.size = size
        return self


@cache
def bomb(pack, unit=ROW, megabytes=5000):
    return pack(unit * (2 * MB // len(unit))) * (megabytes // 2)


def stating_size(archive, size):
    """A zip archive whose last member claims this size."""
    at = archive.rindex(b"PK\x01\x02") + 24
    return archive[:at] + struct.pack("<I", size) + archive[at + 4 :]


def bzip2_in_zip():
    """One member that claims to be small."""
    archive = bytearray(zipped({"a": bomb(bz2.compress, b"a")}, zipfile.ZIP_STORED))
    archive[8] = archive[archive.rindex(b"PK\x01\x02") + 10] = zipfile.ZIP_BZIP2
    return bytes(archive)


def sheet_with(*cells):
    parts = members(xlsx([["id"]]))
    rows = "".join(f'<row><c r="{cell}"><v>1</v></c></row>' for cell in cells)
    return zipped(
        parts | {"xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>"}
    )


def integers(*values):
    return struct.pack(f">{len(values)}i", *values)


def r_sequence(length):
    """1:length, as R stores it."""
    name = integers(2, 1, 9, 14) + b"compact_intseq" + integers(254)
    return integers(238) + name + integers(14, 3) + struct.pack(">3d", length, 1, 1) + integers(254)


def with_array(packed):
    return re.sub("<binary>[^<]*", "<binary>" + base64.b64encode(packed).decode(), MZML, count=1)


def with_shared_terms(size, uses):
    group = f'<referenceableParamGroup id="g">{" " * size}</referenceableParamGroup><run'
    return MZML.replace("<run", group).replace(
        "<scanList", '<referenceableParamGroupRef ref="g"/>' * uses + "<scanList"
    )


RATIO, LINE, NESTED = (
    "200 times its size",
    "this line is longer than the limit of 16 MB",
    "nested .*limit of 100 levels",
)
# By name: the kind, what makes the content, and the message. None is a file that must load.
CASES = {
    "sparse": ("counts", lambda: Sparse(COUNTS).of(5 * GB), "read whole.*limit of 2 GB"),
    "sparse within the size": ("fasta", lambda: Sparse(b">a\n").of(GB), f"line 2: {LINE}"),
    "sparse PSMs": ("psms", lambda: Sparse(PSMS).of(50 * GB), f"line 9002: {LINE}"),
    "sparse XML": ("psms", lambda: Sparse(OPEN_PEPXML).of(50 * GB), "line 2: the XML is damaged"),
    "sparse after gzip": ("counts", lambda: Sparse(gzip.compress(COUNTS)).of(50 * GB), "run of zeros"),
    "sparse after mzML": ("spectra", lambda: Sparse(MZML.encode()).of(50 * GB), "cut short"),
    "beyond any size": ("spectra", lambda: Sparse(OPEN_MZML).of(201 * GB), "limit of 200 GB"),
    "gzip bomb": ("counts", lambda: bomb(gzip.compress), RATIO),
    "bzip2 bomb": ("list", lambda: bomb(bz2.compress, b"\n"), RATIO),
    "xz bomb": ("fasta", lambda: bomb(lzma.compress), RATIO),
    "zip bomb": ("counts", lambda: stating_size(zipped({"a": ROW}), 4 * GB), RATIO),
    "bzip2 bomb in zip": ("counts", bzip2_in_zip, RATIO),
    "nested bomb": ("counts", lambda: zipped({"a": gzip.compress(bomb(gzip.compress))}), RATIO),
    "streamed bomb": ("psms", lambda: gzip.compress(OPEN_PEPXML) + bomb(gzip.compress, b"<a/>"), RATIO),
    "mzML bomb": ("spectra", lambda: lzma.compress(OPEN_MZML) + bomb(lzma.compress), RATIO),
    "empty parts": ("counts", lambda: gzip.compress(gzip.compress(b"") * MB), "empty parts.*10,000"),
    "packings": (
        "counts",
        lambda: gzip.compress(bz2.compress(lzma.compress(gzip.compress(ROW)))),
        "limit is 3",
    ),
    "workbook bomb": ("counts", lambda: stating_size(xlsx([["id"]]), 900 * MB), RATIO),
    "large workbook": ("counts", lambda: stating_size(xlsx([["id"]]), 4 * GB), "workbook.*limit of 1 GB"),
    "one far cell": ("counts", lambda: sheet_with("XFD1048576"), "cells.*limit of 50,000,000"),
    "a near and a far cell": ("psms", lambda: sheet_with("A1", "XFD1048576"), "limit.*stray cells"),
    "repeated cells": ("counts", lambda: ods([["a" * 1000]], repeats=9000), "limit.*stray cells"),
    "R bomb": ("spatial", lambda: r_files.save_rds(b"") + bomb(gzip.compress), RATIO),
    "large R file": ("spatial", lambda: Sparse(b"RDX3\n").of(GB), "R file.*limit of 250 MB"),
    "R list": ("spatial", lambda: r_files.save_rds(integers(19, 10**7)), "R objects.*5,000,000"),
    "R sequence": ("spatial", lambda: r_files.save_rds(r_sequence(2e9)), "R objects.*5,000,000"),
    "nested R": ("spatial", lambda: r_files.save_rds(integers(19, 1) * 10**5), NESTED),
    "endless line": ("list", lambda: ROW + b"a" * (20 * MB), f"line 2: {LINE}"),
    "empty lines": ("list", lambda: bomb(gzip.compress, b"\r\n", 20), "empty lines.*5,000,000"),
    "empty lines among PSMs": ("psms", lambda: PSMS + b"\n" * (20 * MB), "empty lines.*5,000,000"),
    "lines": ("counts", lambda: b"ab\n" * 51_000_000, "lines than the limit of 50,000,000"),
    "empty cells": ("psms", lambda: PSMS + (b"\t" * 9999 + b"\n") * 10_100, "empty cells.*100,000,000"),
    "columns": ("counts", lambda: (b"a," * 60_000 + b"\n") * 3, "line 1: .*columns.*50,000"),
    "long header": ("sec", lambda: "id\tF1" + "-" * MB + f"\n{locus(1)}\t1\n", "line 1: .*name.*10,000"),
    "long fraction": (
        "sec",
        lambda: SAMPLES["long run"].content.replace("\t3\t", f"\t3{'-' * MB}\t"),
        "name.*10,000",
    ),
    "cells in a row": (
        "complexes",
        lambda: ROW + b"a\t" * (7 * MB),
        "line 2: .*cells in this row.*1,000,000",
    ),
    "list": ("list", lambda: b"abc\n" * (3 * MB), "lines in the list.*2,000,000"),
    "FASTA entries": ("fasta", lambda: b">a\n" * (6 * MB), "entries.*5,000,000"),
    "nested XML": ("psms", lambda: OPEN_PEPXML + b"<a>" * MB, f"line 2: .*{NESTED}"),
    "XML text": ("psms", lambda: OPEN_PEPXML + b"a" * (20 * MB), "tag or its text.*16 MB"),
    "XML attribute": ("psms", lambda: OPEN_PEPXML + b'<a b="' + b"a" * (20 * MB), "tag or its text.*16 MB"),
    "endless spectrum": ("spectra", lambda: Sparse(OPEN_MZML).of(50 * GB), "no spectrum ends.*200 MB"),
    "bomb in a spectrum": (
        "spectra",
        lambda: with_array(zlib.compress(bytes(90 * MB), 1)),
        "points.*10,000,000",
    ),
    "shared terms": ("spectra", lambda: with_shared_terms(MB, 10_000), "shared terms.*16 MB"),
    "large manifest": ("manifest", lambda: Sparse(b"#").of(5 * GB), "manifest.*limit of 2 MB"),
    "nested lists": ("manifest", lambda: "\na = " + "[" * MB, f"line 2: .*{NESTED}"),
    "nested tables": ("manifest", lambda: "a = " + "{a = " * 10**5, NESTED),
    "nested keys": ("manifest", lambda: '"a".' * 10**5 + "a = 1", NESTED),
    "nested modifications": ("peptide", lambda: "AM" + "(" * MB + "ox" + ")" * MB, "unknown"),
    "a list on one line": ("list", lambda: ", ".join(map(locus, range(100_000))), None),
    "XML on one line": (
        "psms",
        lambda: PEPXML.replace("\n", "").replace(
            "<search_result>", f"<a b='{'a' * MB}'/>" * 10 + "<search_result>"
        ),
        None,
    ),
    "mzML on one line": (
        "spectra",
        lambda: MZML.replace("\n", "").replace("<scanList", " " * (10 * MB) + "<scanList"),
        None,
    ),
}


def attempt(kind, path):
    if kind == "manifest":
        read_manifest(path)
    elif kind == "peptide":
        if CHEMISTRY.parse(path.read_text()).unknown:
            raise InputError("unknown")
    else:
        found = LOADERS[kind]
        found.load(InputFile(path), found.options(), Report())
        list(spectra.surveys(InputFile(path)) if kind == "spectra" else ())


def attempt_all(path):
    # Libraries and Arrow's threads reserve addresses that they never use, so the cap comes on top of those.
    for name in ("many rows", "rds", "PSMs in chunks"):
        load(SAMPLES[name], path.parent)
    cap = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize() + MEMORY_CAP_BYTES
    resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
    for name, (kind, make, _) in CASES.items():
        path.write_bytes(content := as_bytes(make()))
        os.truncate(path, getattr(content, "size", len(content)))
        del content
        try:
            message = attempt(kind, path)
        except (InputError, ManifestError) as error:
            message = str(error)
        finally:
            path.unlink()
        print(json.dumps([name, message]), flush=True)


@pytest.fixture(scope="module")
def capped(tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("only Linux holds a process to a cap on memory")
    command = [sys.executable, "-m", __name__, tmp_path_factory.mktemp("limits") / "made_up"]
    # Arrow's own allocator reserves a gigabyte at once, within which the cap would not be felt.
    own = {"ARROW_DEFAULT_MEMORY_POOL": "system", "MALLOC_ARENA_MAX": "1", "OMP_NUM_THREADS": "2"}
    done = subprocess.run(
        command,
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
        timeout=TIME_CAP_S,
        env=os.environ | own,
    )
    return dict(map(json.loads, done.stdout.splitlines())), done.stderr


@pytest.mark.parametrize("name", CASES)
def test_under_a_cap(capped, name):
    messages, errors = capped
    assert name in messages, errors
    expected = CASES[name][2]
    assert messages[name] is None if expected is None else re.search(expected, messages[name] or "")


def test_as_many_columns_as_excel_has():
    rows = [("id", *range(16_383)), (locus(1), *[1] * 16_383)]
    found = read_table(table(rows).encode(), LOADERS["counts"].layout, ReadOptions(), Report())
    assert (len(found), len(found.names)) == (1, 16_384)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_large_file_is_checked_to_its_end_and_then_read(monkeypatch, pack):
    monkeypatch.setattr(files, "_HELD_UNCHECKED_BYTES", 1000)
    monkeypatch.setattr(limits, "MOST_WHOLE_BYTES", 3 * MB)
    assert unpack(pack(ROW * 200_000)) == ROW * 200_000
    with pytest.raises(InputError, match="limit of 3 MB"):
        unpack(pack(ROW * 300_000))


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_joined_and_padded_parts_are_one_file(pack):
    assert unpack(pack(ROW) + pack(b"") + pack(COUNTS) + bytes(512)) == ROW + COUNTS


def test_the_size_of_a_file_can_be_checked_unread(tmp_path):
    (path := tmp_path / "made_up").touch()
    os.truncate(path, limits.MOST_FILE_BYTES)
    limits.check_file_size(path)
    os.truncate(path, limits.MOST_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 200 GB"):
        limits.check_file_size(path)
    path.unlink()
    with pytest.raises(InputError, match="cannot be read"):
        limits.check_file_size(path)


def test_brackets_and_dots_in_a_manifests_text_are_no_nesting(tmp_path):
    signs = "[{." * 200
    text = (
        f"# {signs}\ntitle = '''{signs}'''\n[[source]]\nname = \"\\\"{signs}\"\nkind = 'list'\npath = 'a.txt'"
    )
    assert read_as_manifest(text, tmp_path).title == signs


def test_the_manual_states_each_limit():
    stated = (Path(__file__).parents[2] / "docs" / "files.md").read_text("utf-8").partition("## Limits")[2]
    values = {name: value for name, value in vars(limits).items() if name.startswith(("MOST_", "ANY_"))}
    texts = [limits.size_text(value) if "BYTES" in name else f"{value:,}" for name, value in values.items()]
    assert [text for text in texts if not re.search(rf" {text}(?![\d,]\d)", stated)] == []


INDEXED = MZML.replace("<mzML", "<indexedmzML><mzML") + "<indexList></indexList></indexedmzML>"
WHOLE = {
    **{
        name: SAMPLES[name]
        for name in SAMPLES
        if re.search("zip|xz|xlsx|ods|ML( as psms)?$|^rds|RData", name)
    },
    "indexed mzML": Sample("spectra", INDEXED),
    "packed mzML": Sample("spectra", gzip.compress(MZML.encode())),
    "packed PSMs": Sample("psms", gzip.compress(PSMS)),
    "packed R": Sample("spatial", r_files.save_rds(MSNSET)),
}


@pytest.mark.parametrize("name", WHOLE)
def test_a_cut_file_that_has_a_known_end_is_an_error(name, tmp_path):
    sample = WHOLE[name]
    assert load(sample, tmp_path).rows_kept
    data = as_bytes(sample.content).removesuffix(b"\n")
    for length in (*range(20, len(data), len(data) // 8), *range(len(data) - 9, len(data), 2)):
        with pytest.raises(InputError):
            load(sample._replace(content=data[:length]), tmp_path)


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_a_cut_in_the_start_of_a_later_part_is_an_error(pack):
    with pytest.raises(InputError, match="cut short"):
        unpack(pack(COUNTS) + pack(ROW)[:2])


def counts(last_column):
    return table([("id", "a", "b"), *((locus(number), 10, last_column(number)) for number in range(30))])


@pytest.mark.parametrize(
    ("kind", "text", "n_cut"),
    [
        ("counts", counts(str), 4),
        ("counts", counts(str), 2),
        ("counts", counts(lambda number: number + 500), 1),
        ("counts", counts(lambda number: f"{number:.2f}"), 1),
        ("counts", counts(lambda number: f"{number + 1:.1e}"), 1),
        ("interactions", table((locus(number), locus(number + 1)) for number in range(30)), 2),
        ("proteins", ">a1\nMK*\n" * 4 + ">a2\nMKKK*\n", 2),
        ("proteins", ">a1\nMK\n>a2 | x | chr1:1-9 FORWARD LENGTH=5\nMKKKK\n", 2),
        ("proteins", ">a1\nMK\n>a22\nMK\n", 4),
        ("psms", table([SAGE[0], *SAGE[1:2] * 300]), 1),
    ],
    ids=lambda _: "",
)
def test_text_cut_in_its_last_line_names_the_line(monkeypatch, kind, text, n_cut):
    monkeypatch.setattr(chunks, "_HEAD_BYTES", 3000)
    assert "cut short" not in Loaded(kind, text[:-1]).notes()
    cut = text[: -1 - n_cut]
    notes = [note for note in Loaded(kind, cut).report.notes if "cut short" in note.message]
    assert [(note.level, note.line) for note in notes] == [("warning", cut.count("\n") + 1)]


@pytest.mark.parametrize("text", [counts(lambda number: 29 - number)[:-1], counts(str) + "* counted twice"])
def test_a_whole_file_with_no_last_line_end_is_not_suspected(text):
    assert "cut short" not in Loaded("counts", text).notes()


if __name__ == "__main__":
    attempt_all(Path(sys.argv[1]))
