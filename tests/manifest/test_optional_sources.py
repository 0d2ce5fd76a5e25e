"""What is left out with an optional source, and what cannot do without it. All data is made up."""

import pytest

import thaledb
from tests.support import locus, read_manifest
from thaledb.engine.shrink_guard import refuse_shrunk_sources, selections


def names(lab):
    manifest = read_manifest(lab.manifest)
    return [each.name for each in manifest.sources], [each.source.name for each in manifest.missing]


@pytest.fixture
def lab(lab):
    lab.add("here", "list", locus(1), condition="a")
    return lab


def test_a_missing_path_takes_along_what_needs_it(lab):
    lab.add("third", "markers", "", optional=True, needs="second")
    lab.add("second", "markers", "", optional=True, predicted="gone")
    lab.add("gone", "markers", path=["gone/*.txt", "gone.txt"], optional=True)
    lab.append("[settings]", default_markers="gone")
    assert names(lab) == (["here"], ["third", "second", "gone"])


@pytest.mark.parametrize(
    ("kind", "keys", "message"),
    [
        ("list", {"needs": "gone"}, 'needs the source "gone", which is missing: no file matches'),
        ("spatial", {"markers": "gone"}, 'needs the source "gone"'),
        ("markers", {}, '"gone" is the store\'s `default_markers`'),
        ("list", {"needs": "gona"}, 'no other source "gona". Did you mean "gone"'),
        ("list", {"needs": "other"}, 'no other source "other"'),
        ("list", {"path": ["here.txt", "lost.txt"], "optional": True}, 'no file matches "lost.txt"'),
        ("list", {"path": ".", "optional": True}, "is a folder"),
    ],
)
def test_what_is_still_an_error(lab, kind, keys, message):
    lab.add("gone", "markers", optional=True)
    lab.write("other.txt", "")
    lab.add("other", kind, **keys)
    with pytest.raises(thaledb.ManifestError, match=message):
        read_manifest(lab.manifest)


def test_the_default_marker_set_never_changes(lab):
    lab.add("first", "markers", "")
    lab.add("gone", "markers", optional=True)
    assert names(lab) == (["here", "first"], ["gone"])
    lab.append("[settings]", default_markers="gone")
    with pytest.raises(thaledb.ManifestError, match="another would take its place"):
        read_manifest(lab.manifest)


@pytest.mark.parametrize(("keys", "condition"), [({"condition": "c"}, "c"), ({}, "in_the_file")])
def test_a_contrast_is_left_out_with_its_samples(lab, keys, condition):
    lab.add("other", "list", locus(2), condition="b")
    lab.add("gone", "intensities", optional=True, **keys)
    lab.append("[[contrast]]", name="stays", test="a", control="b")
    lab.append("[[contrast]]", name="goes", test=condition, control="b")
    manifest = read_manifest(lab.manifest)
    assert ([each.name for each in manifest.contrasts], manifest.missing[0].contrasts) == (
        ["stays"],
        ["goes"],
    )


def test_the_guard_notices_a_source_that_goes_missing(lab):
    lab.add("gone", "list", "", optional=True)
    files = [("gone", "list", "gone.txt", 30, 30)]
    record = {"summary": {"files": files}, "selections": selections(read_manifest(lab.manifest))}
    (lab.folder / "gone.txt").unlink()
    with pytest.raises(thaledb.ShrinkError, match="has 30 rows of this optional source"):
        refuse_shrunk_sources(read_manifest(lab.manifest), [], record)
    lab.append("", max_shrink=1)
    refuse_shrunk_sources(read_manifest(lab.manifest), [], record)
