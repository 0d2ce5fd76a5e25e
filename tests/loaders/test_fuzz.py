"""Seeded damage to made-up files of every format gives a result or a clean error, and nothing else.

THALEDB_FUZZ_ROUNDS sets the cases for each sample, and THALEDB_FUZZ_SEED another series of them.
"""

import os
import re
import signal
from contextlib import contextmanager
from random import Random

import httpx
import numpy as np
import pytest

from tests.loaders.samples import COUNTS, SAMPLES, Sample, members, zipped
from tests.n15 import test_loaders as n15
from tests.support import LOADERS, as_bytes, locus, read_manifest, table
from thaledb.analytics.n15.peptides import ALKYLATED, Chemistry
from thaledb.engine.joined_pages import JoinedPages
from thaledb.engine.page_links import next_page
from thaledb.engine.retries import retry_after
from thaledb.errors import DownloadError, ManifestError
from thaledb.loaders.columns.peptide_sequences import listed_modifications, with_modifications
from thaledb.loaders.errors import InputError
from thaledb.loaders.io.files import InputFile
from thaledb.loaders.n15 import spectra
from thaledb.loaders.report import Report

ROUNDS = int(os.environ.get("THALEDB_FUZZ_ROUNDS", "5"))
SEED = os.environ.get("THALEDB_FUZZ_SEED", "")
A, B, C = map(locus, (1, 2, 3))
NUMBERS = [
    *b"0 -1 -0 1e308 -1e308 1e999 1e-999 nan inf -inf 0x1f 1,5 1.234 1_0 2.5 40000 3000000000 1e19".split(),
    *(b"", b"9" * 20, b"9" * 400, b"9" * 5000, "\u0663".encode(), "\u00b2".encode()),
]
ODD = [
    *NUMBERS,
    *map(
        str.encode,
        [
            "NA",
            "-",
            ".",
            ",",
            ";",
            "|",
            '"',
            "'",
            "#",
            ">",
            "<",
            "(",
            ")",
            "[",
            "]",
            "{",
            "}",
            "*",
            "\\",
            "/",
            "=",
            ":",
            "@",
            "+",
            "%",
            "?",
            "&",
            "true",
            "Total",
            "REV_a",
        ],
    ),
    *map(
        str.encode,
        ["٣", "²", "İ", "ß", "\u2212", "\u2028", "\x85", "\xa0", "\ufeff", "🌱", "\x1c", "\x0b"],
    ),
    *(b"", b"", b" ", b"\t", b"\n", b"\r", b"\0", b"\xff", b'"a\nb"'),
    *(b"a1;" * 40 + b" a b", b"(" * 3000, b"[" * 3000, A.encode()),
]


def _on_pieces(pattern):
    """Damage to what the pattern finds: lines, cells, words or attributes."""

    def damage(data, random):
        parts = re.split(b"(" + pattern + b")", data)
        if len(parts) < 2:
            return data
        one, other = (random.randrange(1, len(parts), 2) for _ in range(2))
        match random.randrange(8):
            case 0:
                parts[one] = b""
            case 1:
                parts[one] = (parts[one] + parts[one + 1][:1]) * random.choice((1, 1, 40)) + parts[one]
            case 2:
                parts[one], parts[other] = parts[other], parts[one]
            case 3:
                parts[one] = parts[other]
            case 4:
                odd = random.choice(ODD)
                parts[1::2] = [odd if part == parts[one] else part for part in parts[1::2]]
            case _:
                parts[one] = random.choice(ODD)
        return b"".join(parts)

    return damage


def _flipped(data, random):
    at = random.randrange(len(data))
    return data[:at] + bytes([data[at] ^ 1 << random.randrange(8)]) + data[at + 1 :]


def _inserted(data, random):
    at = random.randrange(len(data))
    return data[:at] + random.choice(ODD) + data[at:]


def _column_changed(data, random):
    separator = b"\t" if b"\t" in data else b","
    rows = [line.split(separator) for line in data.split(b"\n")]
    column, odd = random.randrange(max(map(len, rows))), random.choice(ODD)
    first, new = random.choice([(0, []), (1, []), (1, [odd]), (1, [odd]), (0, [odd])])
    for row in rows[first:]:
        row[column : column + 1] = new if row != [b""] else []
    return b"\n".join(map(separator.join, rows))


def _number_changed(data, random):
    numbers = list(re.finditer(rb"(?<![\w:.])\d+(?:\.\d+)?(?![\w.])", data)) or list(
        re.finditer(rb"\d+|$", data)
    )
    found = random.choice(numbers)
    return data[: found.start()] + random.choice(NUMBERS) + data[found.end() :]


DAMAGES = [
    *[_number_changed] * 3,
    _flipped,
    _inserted,
    _column_changed,
    lambda data, random: data[: random.randrange(len(data))],
    lambda data, random: data[random.randrange(len(data)) :],
    *map(_on_pieces, (rb"[^\n]*\n", rb"[^\t,\n]+", rb"[^\t,\n]+", rb"\w+", rb"\d+(?:\.\d+)?")),
]
XML_DAMAGES = list(map(_on_pieces, (rb' \w+="[^"]*"', rb'(?<==")[^"]*', rb'(?<==")[^"]*', rb"<[^<>]*/>")))


def damaged(data, random):
    if data.startswith(b"PK") and random.random() < 0.7:  # else a checksum is all that would be tried
        parts = members(data)
        name = random.choice(
            [name for name in parts if re.search("sheet|Strings|workbook|content|csv", name)]
        )
        return zipped(parts | {name: damaged(parts[name], random)})
    damages = DAMAGES + XML_DAMAGES * 4 * data.startswith(b"<")
    for _ in range(random.choice((1, 1, 2, 3))):
        data = data and random.choice(damages)(data, random)
    return data


@contextmanager
def patience(seconds=20):
    """A pattern that backtracks without end is a fault too."""

    def give_up(*_):
        pytest.fail("this input takes far too long")

    before = signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def load(sample, folder):
    (path := folder / sample.name).write_bytes(as_bytes(sample.content))
    kind, file, report = LOADERS[sample.kind], InputFile(path), Report()
    for found in kind.load(file, kind.options(**sample.options), report).values():
        found.validate(full=True)
    if sample.kind == "spectra":
        assert all(len(each.mz) == len(each.intensity) for each in spectra.surveys(file))
        assert all(np.isfinite(each.time_s) for each in spectra.headers(file))
        assert all(np.isfinite(each.time_s) for each in spectra.fragments(file))
    assert 0 <= report.rows_kept <= report.rows_read
    return report


def fuzz(name, content, read, error_type, rounds=ROUNDS):
    for number in range(rounds):
        data = damaged(as_bytes(content), Random(f"{SEED} {name} {number}"))
        try:
            with patience():
                read(data)
        except error_type as error:
            assert str(error).encode(errors="strict")
        except BaseException as error:
            error.add_note(f"Round {number} of {name}: {data[:3000]!r}")
            raise


def test_every_kind_has_a_sample():
    assert {sample.kind for sample in SAMPLES.values()} == set(LOADERS)


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_files(name, tmp_path):
    sample = SAMPLES[name]
    assert load(sample, tmp_path).rows_kept
    fuzz(name, sample.content, lambda data: load(sample._replace(content=data), tmp_path), InputError)


def changed(name, old, new):
    assert old in SAMPLES[name].content
    return SAMPLES[name]._replace(content=SAMPLES[name].content.replace(old, new, 1))


@pytest.mark.parametrize(
    ("sample", "message"),
    [
        (Sample("psms", "a1;" * 40 + " a b\tyes\n"), "no header|no search engine"),
        (
            Sample("n15", table([("sequence", "light", "heavy"), ("", 1, 2)])),
            'no peptide sequences in "sequence"',
        ),
        (changed("pepXML as psms", 'charge="2"', 'charge="40000"'), "line 4: 40000 is no charge"),
        (changed("pepXML as n15", 'sec="9"', 'sec="inf"'), "line 4: .*infinite retention time"),
        (changed("MaxQuant's groups", "90", "9" * 20), "line 2: .*not a list of lengths"),
        (changed("MaxQuant's groups", "90", "9" * 5000), "line 2: .*not a list of lengths"),
        (changed("mzML", '"0.100000"', '"nan"'), "line 9: .*nan as a time"),
    ],
    ids=lambda _: "",
)
def test_faults_that_fuzzing_found(sample, message, tmp_path):
    with patience(), pytest.raises(InputError, match=message):
        load(sample, tmp_path)


@pytest.mark.parametrize(
    ("name", "before", "sign"),
    [("FASTA", "lyase", " "), ("UniProt", "Note", "{"), ("pasted", "(a kinase", " ")],
)
def test_a_long_run_of_one_sign_is_read_in_good_time(name, before, sign, tmp_path):
    with patience():
        assert load(changed(name, before, sign * 300_000 + before), tmp_path).rows_kept


@pytest.mark.filterwarnings("error")
def test_a_charge_of_zero_gives_no_mz():
    content = SAMPLES["15N Comet"].content.replace(f"{A}\t1", f"{A}\t0", 1)
    assert n15.read(content, "mz", **n15.SPECTRA)[0] == (None,)


CHEMISTRY = Chemistry(ALKYLATED, {})
NOTATIONS = [
    "[Phospho]?[Acetyl]-AM[+15.9949]C[UNIMOD:4]K-[Amidated]",
    "_(Acetyl (Protein N-term))AM(Oxidation (M))CK_",
    "K.n[43]AoxM[147]C+57.021K.-",
    "Acetyl-A(Label:15N(1))M(Label:15N(1)+Oxidation)K[UniProt:N6-acetyllysine on K]-Amidated",
    "Oxidation@2=14;2M(15.9949), N-Term(Acetyl); 2xPhospho [S3; T5]",
]


def read_notation(data):
    text = data.decode(errors="replace")
    for notation in (text, with_modifications("AMK", listed_modifications(text))):
        peptide = CHEMISTRY.parse(notation)
        assert peptide.unknown or (np.isfinite(peptide.mass_da) and peptide.sequence.isalpha())


@pytest.mark.parametrize("notation", NOTATIONS)
def test_damaged_peptides_are_read_or_named_as_unknown(notation):
    fuzz(notation, notation, read_notation, (), 10 * ROUNDS)


@pytest.mark.parametrize("text", ["AKp", "[Phosph"])
def test_a_stray_p_is_unknown(text):
    assert "p" in CHEMISTRY.parse(text).unknown


@pytest.mark.parametrize(
    ("cell", "name"), [("a\nb", "a\nb"), ("Oxidation@" + "9" * 4500, "Oxidation")], ids=["lines", "site"]
)
def test_odd_listed_modifications_have_no_site(cell, name):
    assert listed_modifications(cell) == [(None, name)]


MANIFEST = """title = "made up"
include = ["other.toml"]
[settings]
decoy_prefixes = ["REV_"]
default_markers = "places"
[[source]]
name = "places"
kind = "markers"
path = "a.txt"
header = [1, 2]
encoding = "cp1250"
columns = { id = "Accession", compartment = 2 }
[[source]]
name = "day"
kind = "sec"
path = "a.*"
fractions = 'F(\\d+)'
calibration = { slope = -3.4, intercept = 59.0 }
[[source]]
name = "mix"
kind = "n15"
path = ["a.txt"]
spectra = "a.txt"
light = "wild"
heavy = "mutant"
rt_window_s = [-20, 15]
modifications = { Tag = "H(3) C(2) N" }
[[contrast]]
name = "both"
test = "mutant"
control = "wild"
"""


def read_as_manifest(data, folder):
    (folder / "a.txt").write_bytes(COUNTS)
    (folder / "other.toml").write_text("")
    (folder / "sources.toml").write_bytes(as_bytes(data))
    return read_manifest(folder / "sources.toml")


def test_damaged_manifests(tmp_path):
    assert len(read_as_manifest(MANIFEST, tmp_path).sources) == 3
    fuzz("manifest", MANIFEST, lambda data: read_as_manifest(data, tmp_path), ManifestError, 20 * ROUNDS)


def test_a_number_too_long_for_python_in_a_manifest(tmp_path):
    with pytest.raises(ManifestError, match="a number is too long"):
        read_as_manifest("a = " + "9" * 5000, tmp_path)


def read_as_page(data):
    pages, first = JoinedPages(), f"Entry\tLocus\nZ9Z900\t{A}\n".encode()
    pages.add(first, {"x-total-results": "3"}, is_last=False)
    assert pages.add(data, {"x-total-results": "3"}, is_last=True).count(b"\n") + data.count(b"\r") >= 2


def read_as_headers(data):
    text = data.decode("latin-1")
    assert (retry_after({"retry-after": text}) or 0) >= 0
    request = httpx.Request("GET", "http://127.0.0.1:1/search")  # never sent
    link = next_page(httpx.Response(200, headers=[(b"link", data)], request=request))
    assert link is None or link.host == "127.0.0.1"


def test_damaged_pages_and_headers():
    page = f"Entry\tLocus\nZ9Z901\t{B}\nZ9Z902\t{C}\n"
    read_as_page(page.encode())
    fuzz("page", page, read_as_page, DownloadError, 20 * ROUNDS)
    for header in ('</search?fields=a,b&cursor=2>; rel="next"', "120", "Mon, 21 Dec 2026 10:00:00 GMT"):
        # The transfer reports a link that is no address as a failed request.
        fuzz(header, header, read_as_headers, (DownloadError, httpx.InvalidURL), 20 * ROUNDS)
