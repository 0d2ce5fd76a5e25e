"""Sources by address, from a server on loopback."""

import gzip
import hashlib
import io
import re
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

import thaledb
from tests.support import as_bytes, locus, paxdb, read_manifest, run, table
from thaledb.engine import http_transfer
from thaledb.engine.downloads import Downloads
from thaledb.engine.progress import Progress
from thaledb.engine.store_folder import StoreFolder

LIST = f"{locus(1)}\n{locus(2)}\n".encode()
PACKED = gzip.compress(LIST)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        """Gives a path's answers in turn, and the last one from then on."""
        self.server.asked.append(self.path)
        answers = self.server.answers[self.path]
        answer = answers.pop(0) if len(answers) > 1 else answers[0]
        status, headers, body = answer if isinstance(answer, tuple) else (200, {}, answer)
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(as_bytes(body))

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(http_transfer, "PAUSES_S", (0, 0))
    monkeypatch.setenv("no_proxy", "*")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.answers, server.asked, server.url = {}, [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


@pytest.fixture
def fetch(server, tmp_path):
    builds = [{}, {}]

    def fetch(*answers, sha256=None, refresh=False, is_built=True):
        server.answers["/a.txt"] = list(answers)
        server.asked.clear()
        downloads = Downloads(tmp_path / "downloads", refresh, Progress(False), builds[-1])
        content = downloads.fetch(f"{server.url}/a.txt", sha256).read_bytes()
        if is_built:
            builds.append(downloads.checksums())
            downloads.prune(builds[-2])
        return content, len(server.asked), " ".join(downloads.warnings.values())

    fetch.roll_back = lambda: builds.append(builds[-2])
    return fetch


BAD_ANSWERS = {
    "answered 503": (503, {}, "busy"),
    "connection failed": (200, {"content-length": "99"}, LIST),
    "cut short": PACKED[:-6],
    "empty file": b"\n",
    "a web page in": "\ufeff\n<!DOCTYPE html><p>Log in",
    "web page in its": '<?xml version="1.0"?>\n<!-- x --><html><body>Gone',
    "page in its place": gzip.compress(b"<H1>Error</H1>"),
}


@pytest.mark.parametrize("cause", BAD_ANSWERS)
def test_a_bad_answer_is_tried_again_and_never_replaces_a_copy(fetch, cause):
    bad = BAD_ANSWERS[cause]
    with pytest.raises(thaledb.DownloadError, match=cause):
        fetch(bad)
    assert fetch(bad, bad, PACKED) == (PACKED, 3, "")
    content, n_asked, warning = fetch(bad, refresh=True)
    assert (content, n_asked, "cached copy of 20" in warning, cause in warning) == (PACKED, 3, True, True)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [((404, {}, ""), "answered 404"), ((200, {"content-length": "9" * 15}, ""), "limit of")],
)
def test_what_will_not_pass_is_asked_for_once(fetch, server, answer, cause):
    with pytest.raises(thaledb.DownloadError, match=cause):
        fetch(answer)
    assert len(server.asked) == 1


def test_a_copy_is_refreshed_only_on_request_and_for_good_only_once_built(fetch, server, tmp_path):
    server.answers["/moved"] = [LIST]
    assert fetch((302, {"location": "/moved"}, "")) == (LIST, 2, "")
    assert fetch(b"new") == (LIST, 0, "")
    assert fetch(b"new", refresh=True, is_built=False) == (b"new", 1, "")
    assert fetch(b"new") == (LIST, 0, "")
    xml = b"<?xml version='1.0'?>" + b"<!-- a line of a licence -->" * 50 + b"<mzML/>"
    fetch(xml, refresh=True)
    copies = {path.read_bytes(): path for path in tmp_path.glob("downloads/*/*/*")}
    assert copies.keys() == {LIST, xml}
    copies[xml].write_bytes(b"damaged")
    assert fetch(b"again") == (b"again", 1, "")


def test_a_rebuild_takes_the_copy_of_the_current_build_whatever_its_age(fetch):
    fetch(b"good")
    for content in (b"bad", b"good"):
        fetch(content, refresh=True, is_built=False)
    assert fetch()[0] == b"good"
    fetch(b"bad", refresh=True)
    fetch.roll_back()
    assert fetch()[0] == b"good"


def test_a_second_rebuild_downloads_nothing(lab, server):
    lab.append("[[source]]", name="a", kind="list", url=f"{server.url}/a.txt")
    with StoreFolder(lab.store).locked(), pytest.raises(thaledb.StoreBusyError):
        lab.rebuild()
    assert server.asked == []


def test_a_checksum(fetch):
    checksum = hashlib.sha256(LIST).hexdigest()
    fetch(b"old")
    with pytest.raises(thaledb.DownloadError, match=f"but the manifest says {checksum}"):
        fetch(b"other", sha256=checksum)
    assert fetch(LIST, sha256=checksum) == (LIST, 1, "")
    assert fetch(b"other", sha256=checksum, refresh=True) == (LIST, 0, "")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('url = "file:///a.txt"', "starts with https://"),
        ('url = "http://me:secret@127.0.0.1/a"', "would publish its name and password"),
        ('url = "http://127.0.0.1/a"\npath = "a"', "not both"),
        ('url = "http://127.0.0.1/a"\nsha256 = "abc"', "64 hexadecimal digits"),
        (f'path = "a"\nsha256 = "{"a" * 64}"', "needs `url`"),
    ],
)
def test_mistakes_in_the_manifest(lab, keys, message):
    lab.write("sources.toml", f'[[source]]\nname = "a"\nkind = "list"\n{keys}')
    with pytest.raises(thaledb.ManifestError, match=message):
        read_manifest(lab.manifest)


def test_the_public_manifest_on_made_up_files_then_offline(lab, server):
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as datasets:
        for name in ("LEAF", "ROOT"):
            datasets.writestr(f"3702/3702-{name}.txt", paxdb({"Z9Z901": 30, "Z9Z902": 10}))
    loci = [
        ("Entry", "Gene Names (ordered locus)"),
        ("Z9Z901", "At1g00001"),
        ("Z9Z902", "At1g00002; At1g00003"),
    ]
    places = [
        "Subcellular location [CC]",
        "SUBCELLULAR LOCATION: Nucleus.",
        "SUBCELLULAR LOCATION: Cytoplasm.",
    ]
    files = [
        f">{locus(1)}.1 pep chromosome:TAIR10:1:1:9:1 gene:{locus(1)} "
        "gene_symbol:ONE description:made up\nMAK\n",
        table([*loci, *((f"Z9Z9{number}", "") for number in range(10, 20))]),
        table((*row, place) for row, place in zip(loci, places, strict=True)),
        archive.getvalue(),
        "protein1 protein2 combined_score\n3702.Z9Z901 3702.Z9Z902 900\n3702.Z9Z901 3702.Z9Z910 200\n",
    ]
    assert run("init", "--arabidopsis", lab.folder).exit_code == 0
    text = lab.manifest.read_text()
    for path, content in zip(re.findall(r'url = "https://[^/]+(.*)"', text), files, strict=True):
        server.answers[path] = [content if path.endswith(".zip") else gzip.compress(content.encode())]
    lab.write("sources.toml", re.sub(r'url = "https://[^/]+', f'url = "{server.url}', text))
    lab.rebuild()
    assert lab.query(
        "select protein_id, npas, compartment from npas left join marker using (protein_id) order by 1"
    ) == [
        (locus(1), pytest.approx(0.75), "NCL"),
        (locus(2), pytest.approx(0.25), "CYT"),
    ]
    assert lab.query("select protein_a, protein_b from known_pair") == [(locus(1), locus(2))]
    assert lab.query("select bool_and(starts_with(path, ?)) from source_file", server.url) == [(True,)]

    server.shutdown()
    server.server_close()
    arguments = ("rebuild", lab.manifest, "--store", lab.store, "--quiet")
    offline = run(*arguments, "--refresh", "--force")
    assert (offline.exit_code, offline.stderr.count("cached copy"), lab.notes().count("cached copy")) == (
        0,
        5,
        5,
    )
    assert "cached copy" in run(*arguments, "--refresh").stderr
    assert run(*arguments).stderr == ""
    nothing_cached = run("rebuild", lab.manifest, "--store", lab.folder / "other")
    assert (nothing_cached.exit_code, 'source "proteome"' in nothing_cached.stderr) == (5, True)
