"""Runs and column standards in each layout. All values are made up."""

import gzip

import pytest

from tests.support import Loaded, locus, table, workbook
from thaledb.loaders.errors import InputError

A, B = locus(1), locus(2)
PROFILES = {A: [1.5, 2, 0, 4], B: [0, 30, 20, 10]}
NUMBERS = [1, 2, 3, 10]


def profiles(content, **options):
    return dict(Loaded("sec", content, **options).rows("input_elution", "identifier", "intensities"))


def wide(header, id_header="Protein"):
    """With its columns in the order of their text: 1, 10, 2, 3."""
    order = [0, 3, 1, 2]
    rows = [(name, *(values[i] for i in order)) for name, values in PROFILES.items()]
    return [(id_header, *(header.format(NUMBERS[i]) for i in order)), *rows]


def long(*before):
    return [
        (name, *before, number, value)
        for name, values in PROFILES.items()
        for number, value in zip(NUMBERS, values, strict=True)
    ]


def engine_table(first_headers, first_cells, headers):
    """Each kind of column has the profiles times its place among the kinds."""
    rows = [
        (*cells, *(value * times for times in range(1, len(headers) + 1) for value in values))
        for cells, values in zip(first_cells, [*PROFILES.values(), [9] * 4], strict=True)
    ]
    return table([(*first_headers, *(header.format(n) for header in headers for n in NUMBERS)), *rows])


def times(factor):
    return {name: [factor * value for value in values] for name, values in PROFILES.items()}


@pytest.mark.parametrize(
    "header",
    [
        *("{}", "{}.0", "X{}", "F{:02}", "fraction {}", "Top3_f{:02}", "Bio1-F{}", "S{}", "SEC2_rep1_Fr.{}"),
        *("LFQ.intensity.Size_EOD_Fract{}_S1", "leafF{}", "F{0}_inj{0}7", "20240101_slice_{}"),
        *(
            "Abundance: F{0}{0}: Sample, SEC{0}",
            "SEC_{0}_S1-F{0}{0}_1_44{0}.d",
            "[{0}{0}] SEC_{0}.raw.PG.Quantity",
        ),
        r"D:\LFQ\F7\2024\SEC_F{:02}.raw",
    ],
)
def test_fractions_sort_by_number(header):
    loaded = Loaded("sec", table(wide(header)))
    assert dict(loaded.rows("input_elution", "identifier", "intensities")) == PROFILES
    assert [number for (number,) in loaded.rows("input_fraction", "fraction")] == NUMBERS
    assert "jump from 3 to 10" in loaded.notes("warning")


@pytest.mark.parametrize(
    "content",
    [
        table(wide("F{}"), ";").replace("1.5", "1,5").replace(";0", ";"),
        ("Table S2\n\n" + table(wide("F{}")).replace("\t0", "\tNA")).encode("utf-16"),
        gzip.compress(table(wide("F{}"), ",").encode()),
        workbook(run=[["Protein", 1, 10, 2, 3], *wide("")[1:]]),
        table([("protein", "fraction", "intensity"), *reversed(long())]),
        table([("id", "Fraction", "signal"), *(row for row in long() if row[2])]),
        table([("id", "run", "fraction_nr", "intensity"), *((name, 20 - n, n, v) for name, n, v in long())]),
        table(
            [
                ("PG.ProteinAccessions", "R.FileName", "PG.Quantity"),
                *((p, f"a_{n}", v or "Filtered") for p, n, v in long()),
            ]
        ),
        table([("id", "fraction", "value"), *((p.title() if n == 3 else p, n, v) for p, n, v in long())]),
        table([("id", "variable", "value"), *((name, f"F{n}", value) for name, n, value in long())]),
    ],
)
def test_as_people_save_it(content):
    assert profiles(content) == PROFILES


MAXQUANT = engine_table(
    ("Protein IDs", "Majority protein IDs", "Mol. weight [kDa]", "Fraction average", "Fraction 1", "Reverse"),
    [(A, A, 50.5, 1, 7, ""), (B, B, 20, 1, 7, ""), (locus(3), locus(3), 9, 1, 7, "+")],
    ["Peptides a_F{}", "Intensity a_F{}", "iBAQ a_F{}", "LFQ intensity a_F{}", "MS/MS count a_F{}"],
)


@pytest.mark.parametrize(
    ("options", "factor"),
    [
        ({}, 4),
        ({"intensity": "raw"}, 2),
        ({"intensity": "iBAQ"}, 3),
        ({"fractions": r"a_F(\d+)"}, 4),
        ({"fractions": r"^Intensity a_F(\d+)"}, 2),
        ({"fractions": r"ms/ms count a_f(\d+)"}, 5),
    ],
)
def test_maxquant(options, factor):
    assert profiles(MAXQUANT, **options) == times(factor)


def test_maxquant_gives_masses_and_counts_flagged_rows():
    loaded = Loaded("sec", MAXQUANT)
    assert loaded.rows("input_elution", "mass_da") == [(50_500,), (20_000,)]
    assert (loaded.report.rows_read, loaded.report.rows_kept) == (3, 2)


@pytest.mark.parametrize(("options", "factor"), [({}, 4), ({"intensity": "raw"}, 3)])
def test_fragpipe(options, factor):
    content = engine_table(
        ("Protein", "Protein ID", "Protein Length", "Combined Spectral Count"),
        [(A, A, 100, 5), (B, B, 100, 5), ("contam_sp|Z9Z901|MADE_UP", "Z9Z901", 100, 5)],
        ["F{}_1 Spectral Count", "F{}_1 Unique Intensity", "F{}_1 Intensity", "F{}_1 MaxLFQ Intensity"],
    )
    assert profiles(content, **options) == times(factor)


def test_diann_quantifies_the_group():
    content = engine_table(
        ("Protein.Group", "Protein.Ids", "Genes", "N.Sequences"),
        [(A, f"{B};{A}", "ONE", 3), (B, B, "TWO", 3), ("cRAP-Z9Z901", "Z9Z901", "X", 1)],
        ["/data/run2/sec_{}.d"],
    )
    assert profiles(content) == PROFILES


def test_two_runs_in_one_file():
    content = engine_table(["id"], [[A], [B], ["REV_1"]], ["day_F{}", "night_F{:02}"])
    with pytest.raises(InputError, match='line 1: "day_F1" and "night_F01" both claim fraction 1'):
        Loaded("sec", content)
    assert profiles(content, fractions=r"night_F(\d+)") == times(2)


def test_two_runs_in_one_long_table():
    others = [(*row[:-1], 7) for row in long("day", 2)]
    content = table(
        [("protein", "condition", "replicate", "fraction", "intensity"), *long("day", 1), *others]
    )
    with pytest.raises(InputError, match='"day 1 1" and "day 2 1" both claim fraction 1'):
        Loaded("sec", content)
    loaded = Loaded("sec", content, fractions=r"^day 1 (\d+)")
    assert dict(loaded.rows("input_elution", "identifier", "intensities")) == PROFILES
    assert (loaded.report.rows_read, loaded.report.rows_kept) == (16, 8)


def test_a_long_table_may_repeat_a_value_but_not_contradict_it():
    rows = [("protein", "fraction", "intensity"), *long()]
    assert profiles(table([*rows, (A, 2, 2)])) == PROFILES
    with pytest.raises(InputError, match=r"line 10: .* another intensity for this fraction, on line 3"):
        Loaded("sec", table([*rows, (A, 2, 5)]))


def test_the_fractions_mass_in_a_long_table_is_not_the_proteins():
    rows = [(*row, 1000 // row[1]) for row in long()]
    loaded = Loaded("sec", table([("protein", "fraction", "intensity", "MW"), *rows]))
    assert loaded.rows("input_elution", "mass_da") == [(None,), (None,)]
    assert "not the protein's mass" in loaded.notes("warning")


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (table(wide("a{0}_b{0}0")), {}, "several numbers could be the fraction's"),
        (table(wide("{}.5")), {}, '"1.5" is no fraction'),
        (table(wide("{} kDa")), {}, '"1 kDa" is no fraction'),
        (table(wide("AT1G{:05}")), {}, "the columns seem to be proteins"),
        (table(wide("07_F{}")), {"fractions": r"(07|08)_F(\d+)"}, r"write any before it as \(\?:"),
        (table([row[:4] for row in wide("F{}")]), {}, "at least 4 fractions"),
        (table(wide("F{}")), {"fractions": r"G(\d+)"}, "`fractions` matches none"),
        (table(wide("F{}")), {"fractions": r"(F)\d+"}, 'the first group of `fractions` is "F"'),
        (table(wide("LFQ F{}")), {"intensity": "ibaq"}, 'It can be "lfq" here'),
        (table(wide("F{}")).replace("30", "lots"), {}, 'line 3, column "F2": "lots" is not a number'),
        (table(wide("F{}")).replace("30", "-3"), {}, "is negative"),
        (table([wide("F{}")[0], (A, 0, 0, 0, 0)]), {}, "no protein has an intensity"),
        (
            table([("Protein", "Precursor.Id", *NUMBERS), *[(A, "AK2", 1, 2, 3, 4)] * 2]),
            {},
            "rows are peptides",
        ),
    ],
)
def test_errors(content, options, message):
    with pytest.raises(InputError, match=message) as caught:
        Loaded("sec", content, **options)
    assert caught.value.line


def test_a_pattern_that_may_slip_brings_a_warning():
    content = table([("id", "a-F11", "a-F12", "a-F13", "a-F14", "a_F15", "b-F11"), (A, *range(6))])
    assert 'does not match "a_F15", which' in Loaded("sec", content, fractions=r"a-F(\d+)").notes("warning")
    assert 'only "4" of a longer number' in Loaded("sec", content, fractions=r"a.*(\d+)").notes("warning")
    assert not Loaded("sec", content, fractions=r"a.F(\d+)").notes("warning")
    assert profiles(table(wide(r"D:\SEC_F2\run_F{}.raw")), fractions=r"F(\d+)") == PROFILES


@pytest.mark.parametrize("masses", [("55 kDa", "20kDa"), ("55000;43000", "20000"), ("55000 Da", "20000 Da")])
def test_masses_with_units_or_of_a_group(masses):
    rows = [(*row, mass) for row, mass in zip(wide("F{}"), ("MW", *masses), strict=True)]
    assert Loaded("sec", table(rows)).rows("input_elution", "mass_da") == [(55_000,), (20_000,)]


def test_logarithms_and_passed_over_columns_bring_warnings():
    rows = [(locus(n), 20.5, 21.5, 25 + n / 10, 22, 23) for n in range(40)]
    warnings = Loaded("sec", table([("id", "F1", "F2", "F3", "F4", "pool5"), *rows])).notes("warning")
    assert "as logarithms would" in warnings
    assert '"pool5" were not read' in warnings


def run_in(wells, numbered=True):
    headers = [
        f"SEC_{number:02}_{well}" if numbered else f"SEC_{well}" for number, well in enumerate(wells, 1)
    ]
    return Loaded("sec", table([("id", *headers), (locus(1), *range(1, len(wells) + 1))]))


@pytest.mark.parametrize("wells", ["E5 E6 F1 F2 F3 F4 F5", "A11 A12 B01 B02 B03", "f4 f3 f2 f1 g1 g2"])
def test_the_wells_of_a_plate_are_no_fractions(wells):
    found = run_in(wells.split()).rows("input_fraction", "fraction", "header")
    assert [(number, header.rpartition("_")[2]) for number, header in found] == list(
        enumerate(wells.split(), 1)
    )


def test_wells_alone_give_no_order():
    with pytest.raises(InputError, match="named by the wells of a plate"):
        run_in(["E5", "E6", "F1", "F2", "F3", "F4"], numbered=False)


def test_a_pellet_beside_the_fractions_is_no_well():
    loaded = run_in(["F1", "F2", "F3", "F4", "P1"], numbered=False)
    assert loaded.tables["input_fraction"]["fraction"].to_pylist() == [1, 2, 3, 4]
