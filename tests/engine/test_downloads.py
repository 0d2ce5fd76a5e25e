"""Sources by address, from a server on loopback."""

import gzip
import hashlib

import pytest

import thaledb
from tests.support import KINDS, Loaded, locus, read_manifest, table
from thaledb.engine.downloads import Downloads
from thaledb.engine.fingerprints import fingerprint
from thaledb.engine.progress import Progress
from thaledb.engine.store_folder import StoreFolder
from thaledb.loaders.errors import InputError

LIST = f"{locus(1)}\n{locus(2)}\n".encode()
PACKED = gzip.compress(LIST)
FAILED = b"\n\nError encountered when streaming data. Please try again later.\n"


BAD_ANSWERS = {
    "answered 503": (503, {}, "busy"),
    "connection failed": (200, {"content-length": "99"}, LIST),
    "cut short": PACKED[:-6],
    "empty file": b"\n",
    "a web page in": "\ufeff\n<!DOCTYPE html><p>Log in",
    "web page in its": '<?xml version="1.0"?>\n<!-- x --><html><body>Gone',
    "page in its place": gzip.compress(b"<H1>Error</H1>"),
    "it is incomplete": LIST + FAILED,
    "server cut it short": gzip.compress(LIST + FAILED),
    "a message in": '{"url": "x",\n "messages": ["Internal fault"]}',
    "message in its": '<?xml version="1.0"?>\n<Error><Code>NoSuchKey</Code></Error>',
    "Down for maintenance": "Down for maintenance\n",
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


@pytest.mark.parametrize(
    ("status", "headers", "wait"),
    [
        (429, {"retry-after": "7"}, 7),
        (503, {"retry-after": "120"}, 120),
        (429, {"retry-after": "0"}, 1),
        (503, {"retry-after": "Mon, 01 Jan 2001 00:00:30 GMT", "date": "Mon, 01 Jan 2001 00:00:00 GMT"}, 30),
        (429, {"retry-after": "Mon Jan  1 00:00:09 2001", "date": "Mon, 01 Jan 2001 00:00:00 GMT"}, 9),
        (429, {"retry-after": "Mon, 01 Jan 2001 00:00:30 GMT"}, 1),
    ],
)
def test_a_busy_server_is_waited_for_as_it_asks(fetch, server, capsys, status, headers, wait):
    assert fetch(*[(status, headers, "")] * 5, LIST) == (LIST, 6, "")
    assert server.waits == [wait] * 5
    assert (f"waiting {wait} s" in capsys.readouterr().err) == (wait > 1)


@pytest.mark.parametrize(
    ("retry_after", "waits", "cause"),
    [
        ("7200", [], r"429 .* asks to wait 7200 s \(2 hours\)"),
        ("Fri, 01 Jan 2100 00:00:00 GMT", [], "asks to wait .* hours"),
        ("2", [2] * 10, "still busy after 11 tries"),
        ("300", [300] * 3, "still busy after 4 tries, and asks to wait 300 s"),
        ("soon", [1, 4, 8, 16, 32], "still busy after 6 tries"),
        ("-5", [1, 4, 8, 16, 32], "still busy"),
    ],
)
def test_waiting_has_an_end(fetch, server, retry_after, waits, cause):
    with pytest.raises(thaledb.DownloadError, match=cause):
        fetch((429, {"retry-after": retry_after}, ""))
    assert server.waits == waits


@pytest.mark.parametrize("content", [LIST + FAILED, gzip.compress(LIST + FAILED)])
@pytest.mark.parametrize("was_built", [False, True])
def test_a_failed_stream_that_an_earlier_version_kept_is_not_used(server, tmp_path, content, was_built):
    url, checksum = f"{server.url}/a.txt", hashlib.sha256(content).hexdigest()
    (copy := tmp_path / fingerprint(url) / checksum / "a.txt").parent.mkdir(parents=True)
    copy.write_bytes(content)
    server.answers["/a.txt"] = [(404, {}, ""), LIST]
    downloads = Downloads(tmp_path, False, Progress(False), {url: checksum} if was_built else {})
    with pytest.raises(thaledb.DownloadError, match="404"):
        downloads.fetch(url, None)
    assert downloads.fetch(url, None).read_bytes() == LIST


def test_the_same_content_packed_at_another_time_keeps_its_checksum(fetch):
    fetch(PACKED)
    assert fetch(gzip.compress(LIST, mtime=1), refresh=True) == (PACKED, 1, "")
    assert fetch(longer := gzip.compress(LIST * 2), refresh=True) == (longer, 1, "")


@pytest.mark.parametrize("kind", KINDS)
def test_a_failed_stream_is_refused_from_a_path_too(kind):
    rows = table([("id", "value"), *((locus(number), number) for number in range(1, 4))]).encode()
    with pytest.raises(InputError, match="line 7: the file is incomplete"):
        Loaded(kind, gzip.compress(rows + FAILED))


@pytest.mark.parametrize(
    ("kind", "content", "line"),
    [
        ("proteins", b">AT1G00001\nMAK" + FAILED, 4),
        ("list", LIST + FAILED.upper().rstrip(), 5),
        ("list", (LIST + FAILED).decode().replace("\n", "\r\n").encode("utf-16"), 5),
        ("list", LIST + FAILED + LIST, 5),
        ("psms", b"Peptide\tProtein\tSpectrum\n" + b"PEPTIDEK\tAT1G00001\ta.1.1.2\n" * 9000 + FAILED, 9004),
    ],
)
def test_a_failed_stream_in_other_forms(kind, content, line):
    with pytest.raises(InputError, match=f"line {line}: the file is incomplete"):
        Loaded(kind, content)


def test_the_words_of_a_failure_may_stand_in_a_cell(fetch):
    text = table([("id", "length", "description"), (locus(1), 9, FAILED.decode().strip())])
    assert Loaded("proteins", fetch(text)[0]).report.rows_kept == 1
