import re
import zipfile

import pytest

from tests.support import locus, paxdb, read_manifest
from thaledb import ManifestError

SOURCE = '[[source]]\nname = "a"\nkind = "counts"\npath = "a.txt"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            SOURCE + "in_napas = true",
            'line 5, source "a": "in_napas" is not a key here. Did you mean "in_npas"?',
        ),
        (SOURCE.replace("path", "pth"), 'line 4, source "a": "pth" is not a key here. Did you mean "path"?'),
        (SOURCE.replace("kind", "knd"), '"knd" is not a key here. Did you mean "kind"?'),
        (SOURCE.replace('kind = "counts"', "in_npas = true"), "`kind` is missing"),
        (
            SOURCE.replace("counts", "count"),
            'line 3, source "a": "count" is not a kind of source. Did you mean "counts"?',
        ),
        (SOURCE + "paxdb_weight = 2", '"paxdb_weight" is not a key here'),
        (SOURCE + 'in_npas = "yes"', '`in_npas` cannot be "yes": give true or false'),
        (SOURCE + "protein_weight = 0", "`protein_weight` cannot be 0: it must be greater than 0"),
        (SOURCE + "protein_weight = nan", "`protein_weight` cannot be nan"),
        (SOURCE + 'encoding = "rot13"', "not a known text encoding"),
        (SOURCE + 'columns = { idd = "x" }', '"idd" is not a key of `columns`. Did you mean "id"?'),
        (SOURCE.replace("counts", "list") + "in_npas = true", "a list has no counts"),
        (
            SOURCE.replace("a.txt", "a.tx"),
            'no file matches "a.tx". Paths are relative to the manifest. Did you mean "a.txt"?',
        ),
        (SOURCE.replace("a.txt", "."), "is a folder"),
        (SOURCE + SOURCE, 'line 6, source "a": sources.toml already has a source of this name'),
        (SOURCE.replace("[[source]]", "[source]"), "double brackets"),
        (
            SOURCE.replace("[[source]]", "[[sources]]"),
            'line 1: "sources" is not a key here. Did you mean "source"?',
        ),
        (SOURCE.replace("a.txt", "C:\\Users\\a.txt"), "line 4: this is not valid TOML"),
        (
            SOURCE + "[settings]\npaxdb_wieght = 1",
            'line 6: "paxdb_wieght" is not a key here. Did you mean "paxdb_weight"?',
        ),
        (SOURCE + "[settings]\nmin_peptide_length = 50", "min_peptide_length is above max_peptide_length"),
        (SOURCE + '[settings]\ndefault_markers = "x"', 'there is no markers source "x"'),
        ('include = "gone.toml"', 'line 1: no file matches "gone.toml"'),
        ("", "there are no sources"),
    ],
)
def test_errors_say_where_and_what(lab, text, message):
    lab.write("a.txt", "")
    with pytest.raises(ManifestError, match=f"^sources.toml.*{re.escape(message)}"):
        read_manifest(lab.write("sources.toml", text))


def test_includes_count_once_and_keep_their_own_folder(lab):
    lab.write("shared/a.txt", "")
    lab.write(
        "shared/base.toml",
        'include = "../sources.toml"\n[settings]\nprotein_weight = 3\nmin_shared_proteins = 5\n' + SOURCE,
    )
    lab.write("left.toml", 'include = ["shared/base.toml"]')
    lab.write(
        "sources.toml",
        'include = ["left.toml", "shared/*.toml"]\n[settings]\nprotein_weight = 4\n'.encode("utf-8-sig"),
    )
    lab.add("b", "counts", "", min_shared_proteins=9)
    manifest = read_manifest(lab.manifest)
    found = [
        (
            source.name,
            manifest.shown_path(*source.files),
            source.keys.protein_weight,
            source.keys.min_shared_proteins,
        )
        for source in manifest.sources
    ]
    assert found == [("a", "shared/a.txt", 4, 5), ("b", "b.txt", 4, 9)]


def test_includes_that_disagree_are_an_error(lab):
    lab.write("a.toml", "[settings]\npaxdb_weight = 1")
    lab.write("b.toml", "[settings]\npaxdb_weight = 2")
    with pytest.raises(ManifestError, match="disagree on `paxdb_weight`"):
        read_manifest(lab.write("sources.toml", 'include = ["a.toml", "b.toml"]'))


def test_globs_are_sorted_and_skip_clutter(lab):
    for name in ("b.txt", "a [1].txt", "~$a.txt", ".hidden.txt", "folder.txt/c"):
        lab.write(f"run [x]/data/{name}", "")
    text = SOURCE.replace('"a.txt"', '["data/*.txt", "data/a [1].txt"]')
    [source] = read_manifest(lab.write("run [x]/sources.toml", text)).sources
    assert [file.name for file in source.files] == ["a [1].txt", "b.txt"]


def test_archives(lab):
    with zipfile.ZipFile(lab.folder / "all.zip", "w") as archive:
        archive.writestr("3702/leaf.txt", paxdb({locus(1): 1}))
        archive.writestr("3702/root.txt", paxdb({locus(1): 4}))
    lab.add("paxdb", "paxdb", path="all.zip")
    lab.add("one", "list", path="all.zip", member="*root*")
    lab.rebuild()
    assert lab.query("select source, path from source_file") == [
        ("paxdb", "all.zip/3702/leaf.txt"),
        ("paxdb", "all.zip/3702/root.txt"),
        ("one", "all.zip/3702/root.txt"),
    ]
    assert lab.query("select pas from npas") == [(pytest.approx(2),)]
    lab.add("unclear", "list", path="all.zip")
    with pytest.raises(ManifestError, match="Choose with `member"):
        lab.rebuild()


def test_samples_of_one_name_are_never_pooled(lab):
    for run in ("a", "b"):
        lab.write(f"{run}/ids.txt", locus(1))
        lab.write(f"{run}.csv", f"id,leaf,only {run}\n{locus(1)},1,2\n")
    lab.add("lists", "list", path="*/ids.txt")
    lab.add("counts", "counts", path="*.csv")
    lab.rebuild()
    assert [name for (name,) in lab.query("select sample from sample")] == [
        "a/ids",
        "b/ids",
        "a: leaf",
        "only a",
        "b: leaf",
        "only b",
    ]


def test_includes_cannot_be_nested_without_end(lab):
    for number in range(102):
        lab.write(f"{number}.toml", f'include = "{number + 1}.toml"')
    with pytest.raises(ManifestError, match=r"100\.toml, line 1: includes are nested deeper"):
        read_manifest(lab.folder / "0.toml")
