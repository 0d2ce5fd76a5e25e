"""Downloads that come in pages, from a server on loopback. All rows are made up."""

import gzip

import pytest

import thaledb
from thaledb.engine import http_transfer

HEADER = "Entry\tGene Names\n"
ONE, TWO, THREE = (f"Z9Z90{number}\tAt1g0000{number}\n" for number in (1, 2, 3))
WHOLE = (HEADER + ONE + TWO + THREE).encode()


def page(body, following=None, total=None, **headers):
    headers |= {"link": f'<{following}>; rel="next"'} if following else {}
    headers |= {} if total is None else {"x-total-results": str(total)}
    return 200, {name.replace("_", "-"): value for name, value in headers.items()}, body


def linked(server, bodies, total=None):
    """Puts the later pages on the server, and returns the first."""
    pages = [page(body, f"/{n}" if n < len(bodies) else None, total) for n, body in enumerate(bodies, 1)]
    server.answers |= {f"/{n}": [each] for n, each in enumerate(pages)}
    return pages[0]


@pytest.mark.parametrize(
    ("bodies", "total", "joined"),
    [
        ([HEADER + ONE, HEADER + TWO, HEADER + THREE], 3, WHOLE),
        ([gzip.compress((HEADER + ONE).encode()), HEADER + TWO + THREE], None, WHOLE),
        ([HEADER + ONE.rstrip(), "\ufeff" + HEADER + TWO + THREE.rstrip(), HEADER], 3, WHOLE),
        ([HEADER + ONE, TWO + THREE], 3, WHOLE),
        (["# a\n" + HEADER + ONE, "# a\n" + HEADER + TWO + THREE], 3, b"# a\n" + WHOLE),
        (["Z9Z901\n", "Z9Z902\n", ""], 2, b"Z9Z901\nZ9Z902\n"),
        ([">a\nMA\nK\n", ">b\nMK\n"], 2, b">a\nMA\nK\n>b\nMK\n"),
        (['{"results": []}'], 7, b'{"results": []}'),
    ],
)
def test_pages_are_joined(fetch, server, bodies, total, joined):
    assert fetch(linked(server, bodies, total)) == (joined, len(bodies), "")


@pytest.mark.parametrize(
    "link",
    [
        '<{url}/b?fields=a,b&q=x:1+y>; rel="next"',
        "<b?fields=a,b&q=x:1+y>;rel=next",
        '</a.txt>; rel="prev"; title="a, rel=next", </b?fields=a,b&q=x:1+y>; type=text; REL="last Next"',
    ],
)
def test_forms_of_the_link(fetch, server, link):
    server.answers["/b?fields=a,b&q=x:1+y"] = [page(HEADER + THREE, link='</a.txt>; rel="prev"')]
    assert fetch(page(HEADER + ONE + TWO, link=link.format(url=server.url)))[0] == WHOLE


@pytest.mark.parametrize(
    "bad",
    [
        (429, {"retry-after": "1"}, ""),
        (500, {}, ""),
        page(HEADER + TWO + "\nError encountered when streaming data.", "/2"),
        page(gzip.compress((HEADER + TWO).encode())[:-5], "/2"),
        page(HEADER + "Z9Z9", "/2"),
        page(HEADER + TWO, None, 3),
        page("<html>Busy", "/2"),
        page("Come back\nlater\n", "/2"),
        page("", "/2"),
    ],
)
def test_only_the_page_that_failed_is_asked_for_again(fetch, server, bad):
    first = linked(server, [HEADER + ONE, HEADER + TWO, HEADER + THREE], 3)
    server.answers["/1"].insert(0, bad)
    assert (fetch(first)[0], server.asked) == (WHOLE, ["/a.txt", "/1", "/1", "/2"])


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ((404, {}, ""), "at page 2, the server answered 404"),
        (page(HEADER + TWO), "incomplete: 2 came, but the server states 3"),
        (page(HEADER + TWO + THREE + THREE), "rows to spare"),
        (page(HEADER + TWO, "/a.txt"), "loop: page 2"),
        (page(HEADER + ONE, "/2"), "loop: this one"),
        (page(HEADER + TWO + THREE, total=4), "number of rows changed between pages, from 3 to 4"),
        (page(HEADER + TWO + THREE, x_uniprot_release="b"), "release changed between pages, from a to b"),
        (page("Gene Names\tEntry\n" + TWO + THREE), "not with the header of the first page"),
        (page('{"results": []}'), "cannot be joined"),
    ],
)
def test_a_part_is_never_kept(fetch, server, tmp_path, second, cause):
    server.answers["/1"] = [second]
    with pytest.raises(thaledb.DownloadError, match=cause):
        fetch(page(HEADER + ONE, "/1", 3, x_uniprot_release="a"))
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


def test_a_link_to_another_host_is_not_followed(fetch, server):
    # The same server under its other name, so that a mistake here goes nowhere else.
    with pytest.raises(thaledb.DownloadError, match="another host"):
        fetch(page(HEADER + ONE, f"http://localhost:{server.server_port}/1"))
    assert server.asked == ["/a.txt"]


@pytest.mark.parametrize("body", [HEADER + ONE, "Z9Z901\n", ">a\nMK\n"])
def test_a_lone_page_is_counted_too(fetch, body):
    with pytest.raises(thaledb.DownloadError, match="1 came, but the server states 2"):
        fetch(page(body, total=2))
    packed = gzip.compress(body.encode())
    assert fetch(page(packed, total=1))[0] == packed


@pytest.mark.parametrize(("limit", "value"), [("MOST_PAGES", 2), ("MOST_FILE_BYTES", len(WHOLE) - 1)])
def test_limits_hold_for_all_pages_together(fetch, server, monkeypatch, limit, value):
    monkeypatch.setattr(http_transfer, limit, value)
    with pytest.raises(thaledb.DownloadError, match="than the limit"):
        fetch(linked(server, [HEADER + ONE, HEADER + TWO, HEADER + THREE]))
