"""Made-up spatial maps, as people save them."""

import gzip
import re

import pytest

from tests.spatial.r_files import msnset, save, save_rds, texts
from tests.support import Loaded, locus, table, workbook
from thaledb.loaders.columns.compartments import alike_classes
from thaledb.loaders.errors import InputError

HEADER = ["Accession", "Description", "Score", "114", "Unique peptides", "115", "116", "markers", "svm"]
ROWS = [
    [locus(1), "a kinase", 88.5, 0.5, 4, 0.25, 0.25, "ER", "ER"],
    [locus(2), "a lyase", 12.5, 0.125, 12, "", 0.875, "unknown", "ER"],
    [locus(3), "a pump", 45.5, 0, 3, -0.5, 1.5, " ", "PM"],
]
READ = [
    (locus(1), "ER", [0.5, 0.25, 0.25]),
    (locus(2), None, [0.125, None, 0.875]),
    (locus(3), None, [0, -0.5, 1.5]),
]


def read(content, **options):
    return Loaded("spatial", content, **options).rows(
        "input_map_row", "identifier", "marker_class", "profile"
    )


def fractions(header, **options):
    rows = [[locus(row), *(row / 8 + column for column in range(len(header)))] for row in range(1, 6)]
    loaded = Loaded("spatial", table([["id", *header], *rows]), **options)
    return loaded.rows("input_map", "headers")[0][0], loaded.notes("warning")


@pytest.mark.parametrize(
    "content",
    [
        table([HEADER, *ROWS]),
        table([HEADER, *ROWS], ",").replace("\n", "\r"),
        table([HEADER, *ROWS], ";").replace(".", ","),
        table([["Table S2. Made-up profiles"], [], HEADER, *ROWS, []]),
        table([[cell.upper() for cell in HEADER], *ROWS]).encode("utf-16"),
        table([["", *HEADER[1:]], *ROWS], ","),
        gzip.compress(table([HEADER, *ROWS]).encode()),
        workbook(profiles=[HEADER, *ROWS]),
    ],
    ids=["plain", "old mac", "decimal comma", "title", "utf-16", "row names", "gzip", "excel"],
)
def test_annotations_among_the_fractions(content):
    assert read(content) == READ


def test_the_notes_name_both_kinds_of_number():
    notes = Loaded("spatial", table([HEADER, *ROWS])).notes("info")
    assert '3 fractions were read, from "114" to "116"' in notes
    assert '"Score", "Unique peptides" were taken for annotations' in notes
    assert "1 value missing" in notes


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        (["Fr1LD", "Fr2LD", "Fr1HD", "PC1", "LD2"], ["Fr1LD", "Fr2LD", "Fr1HD"]),
        (["Fraction no. 1", "Fraction no. 2", "ProteinQ.Value"], ["Fraction no. 1", "Fraction no. 2"]),
        (["03K", "06K", "MW [kDa]", "Ratio H/L count", "12K"], ["03K", "06K", "12K"]),
    ],
)
def test_fractions_are_told_by_their_headers(header, expected):
    assert fractions(header) == (expected, "")


@pytest.mark.parametrize("choice", [r"^b", ["b1", "b2"], [3, 5]])
def test_fractions_can_be_named(choice):
    assert fractions(["a1", "b1", "a2", "b2"], fractions=choice) == (["b1", "b2"], "")


@pytest.mark.parametrize(
    ("header", "warning"),
    [
        (["F1", "F2", "F3", "F4", "Delta"], '"Delta": read as fractions, but unlike the others'),
        (["F1", "F2", "Mean 1", "Mean 2", "Mean 3"], "Only 2 of the 5 columns of numbers"),
    ],
)
def test_a_doubtful_choice_brings_a_warning(header, warning):
    assert warning in fractions(header)[1]


def test_whole_intensities_beside_some_with_an_exponent_are_fractions():
    header = ["id", "Nuclei", "Pellet", "Soluble", "Spectra"]
    content = table([header, [locus(1), "1.2E+11", "3.5E+11", 45000000, 12], [locus(2), 1e6, 0, 250000, 3]])
    assert read(content)[0][2] == [1.2e11, 3.5e11, 4.5e7]


def for_each_fraction(*headers):
    return [header.format(number) for header in headers for number in (1, 2, 3)]


@pytest.mark.parametrize(
    "kinds",
    [
        ["LFQ intensity F{}", "Intensity F{}", "iBAQ F{}"],
        ["Reporter intensity corrected {} A", "Reporter intensity corrected {}", "Reporter intensity {}"],
        ["F{} MaxLFQ Intensity", "F{} Intensity"],
        ["Abundance: F1: {}, Sample", "Abundances (Grouped): {}", "Abundance Ratio: ({}) / (126)"],
    ],
)
def test_one_of_an_engines_quantities_must_be_chosen(kinds):
    others = for_each_fraction("Reporter intensity count {}", "Abundances (Grouped) CV [%]: {}")
    header = ["Intensity", "iBAQ peptides", *for_each_fraction(*kinds), *others]
    with pytest.raises(InputError, match="several kinds of quantity") as raised:
        fractions(header)
    offered = re.findall("'(.*?)' for", raised.value.cause)
    assert [fractions(header, fractions=pattern) for pattern in offered] == [
        (for_each_fraction(kind), "") for kind in kinds
    ]


def test_an_engines_totals_and_counts_are_no_fractions():
    wanted = for_each_fraction("Intensity F{}")
    header = ["calc. pI", "Intensity", *wanted, "Taxonomy IDs", *for_each_fraction("MS/MS count F{}")]
    assert fractions(header)[0] == wanted
    assert 'all were read: "Intensity F1", "Intensity"' in fractions(header, fractions="Intensity")[1]
    assert fractions(header[-3:]) == (header[-3:], "")


@pytest.mark.parametrize("flags", [("yes", "no"), ("TRUE", "FALSE"), (1, 0), ("+", "")])
def test_yes_and_no_are_no_classes(flags):
    rows = [["id", "F1", "F2", "Marker", "Marker class"]]
    rows += [[locus(1), 0.5, 0.5, flags[0], "ER"], [locus(2), 0.2, 0.8, flags[1], "non-marker"]]
    assert [row[1] for row in read(table(rows))] == ["ER", None]
    without_classes = table([row[:4] for row in rows])
    assert [row[1] for row in read(without_classes)] == [None, None]
    assert "but not of which class" in Loaded("spatial", without_classes).notes("warning")


def test_a_column_of_locations_is_no_markers_until_it_is_named():
    content = table([[*HEADER[:7], "Location"], *([*row[:7], "nucleus"] for row in ROWS)])
    assert {row[1] for row in read(content)} == {None}
    assert 'If "Location" holds them' in Loaded("spatial", content).notes()
    assert {row[1] for row in read(content, columns={"markers": "Location"})} == {"nucleus"}


@pytest.mark.parametrize(
    ("content", "options", "message", "line"),
    [
        (table([HEADER, *ROWS]).replace("0.875", "high"), {}, '"high" is not a number', 3),
        (table([HEADER, *ROWS]), {"fractions": "F\\d"}, "needs at least 2 fractions", 1),
        (table([HEADER, *ROWS]), {"object": "map"}, "is for R's files", None),
        (b"RDX3\nX\n\0\0\0\3\0\4", {}, "cut short or damaged", None),
    ],
)
def test_bad_input(content, options, message, line):
    with pytest.raises(InputError, match=message) as raised:
        read(content, **options)
    assert raised.value.line == line


def test_an_msnset_gives_all_of_its_matrix():
    made_up = msnset(READ, ["Score", "b", "c"])
    assert read(save_rds(made_up)) == read(save(made_up=made_up)) == READ


def test_one_of_several_msnsets_must_be_chosen():
    content = save(first=msnset(READ, "abc"), note=texts(["x"]), second=msnset(READ[:2], "abc"))
    assert read(content, object="second") == READ[:2]
    with pytest.raises(InputError, match="Choose one"):
        read(content)
    with pytest.raises(InputError, match="holds no MSnSet"):
        read(save(note=texts(["x"])))


def test_spellings_of_one_class_but_not_its_parts():
    labels = ["PM", "Plasma membrane", "ER lumen", "ER Lumen", "ER", "Golgi", "Golgi apparatus", "Ribosomes"]
    assert alike_classes([*labels, "ribosome", "stroma", "thylakoid", "Plastid"]) == [
        ["PM", "Plasma membrane"],
        ["ER lumen", "ER Lumen"],
        ["Golgi", "Golgi apparatus"],
        ["Ribosomes", "ribosome"],
    ]
