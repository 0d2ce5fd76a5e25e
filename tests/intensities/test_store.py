"""Intensities in a store: shares, NPAS, designs, contrasts and exports, on made-up tables."""

import csv
import io

import numpy as np
import pytest

from tests.support import Lab, differing_tables, locus, paxdb, run, table
from thaledb.errors import ManifestError, SourceError

SAMPLES = [f"{name}_{number}" for name in ("wt", "ko") for number in (1, 2, 3)]
SHEET = [("sample", "condition", "batch"), *((name, name[:2], name[-1]) for name in SAMPLES)]
RISING = range(21, 31)


def made_up():
    """Proteins 21 to 30 rise fourfold, 1 is lost, 2 gained, and 3 patchy. Each batch has its own levels."""
    random = np.random.default_rng(1)
    logs = (
        random.normal(22, 2, (121, 1))
        + np.tile(random.normal(0, 1, (121, 3)), 2)
        + random.normal(0, 0.1, (121, 6))
    )
    logs[RISING, 3:] += 2
    values = (2**logs * [1, 2, 1, 0.5, 1, 1]).round()
    values[1, 3:] = values[2, :3] = values[3, 1:4] = 0
    return table([("protein", *SAMPLES), *((locus(number), *values[number]) for number in range(1, 121))])


@pytest.fixture(scope="module")
def tested(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("intensities"))
    lab.add(
        "places", "markers", table((locus(number), "MT" if number % 2 else "CYT") for number in range(1, 101))
    )
    lab.add(
        "bins",
        "annotations",
        table(
            [
                ("protein", "term"),
                *((locus(number), f"1.{1 + (number in RISING)}") for number in range(1, 111)),
            ]
        ),
    )
    lab.add(
        "known",
        "complexes",
        table([("complex", "protein"), *((f"c{number // 4}", locus(number)) for number in range(24, 40))]),
    )
    lab.write("sheet.txt", table(SHEET))
    lab.add("lfq", "intensities", made_up(), design="sheet.txt")
    counts = [
        (
            locus(number),
            *(20 + (number + column) % 5 + 80 * (number == 1 and column > 2) for column in range(6)),
        )
        for number in range(1, 41)
    ]
    lab.add(
        "spectra",
        "counts",
        table([("protein", *(f"{name} Spectral Count" for name in SAMPLES)), *counts]),
        design="sheet.txt",
    )
    for name, keys in {
        "plain": {},
        "blocked": {"block": "Batch"},
        "paired": {"paired": True},
        "strict": {"paired": True, "min_fold_change": 5},
    }.items():
        lab.append("[[contrast]]", name=name, test="ko", control="wt", **keys)
    lab.rebuild()
    return lab


def calls(lab, contrast, source="lfq"):
    return lab.mapping(
        "select protein_id, call from protein_contrast where contrast = ? and source = ? and call != "
        "'unchanged'",
        contrast,
        source,
    )


def test_calls(tested):
    apart = {locus(1): "control only", locus(2): "test only", locus(3): "too few values"}
    assert (
        calls(tested, "blocked") == calls(tested, "paired") == apart | dict.fromkeys(map(locus, RISING), "up")
    )
    assert calls(tested, "strict") == apart
    assert len(calls(tested, "plain")) < 8
    assert calls(tested, "blocked", "spectra") == {locus(1): "up"}


def test_notes_on_pairs_and_batches(tested):
    assert '"ko_1" with "wt_1", "ko_2" with "wt_2"' in tested.notes("info")
    [note] = {note for note in tested.notes("warning").splitlines() if "ignores" in note}
    assert 'the contrast "plain" ignores. To adjust for it, set `block = ["batch"]`' in note


def test_samples_of_one_batch_are_alike_without_being_swapped(tested):
    assert tested.query("from sample_quality where resembles is not null") == []


def test_the_fold_change_is_that_of_the_normalised_values(tested):
    rows = tested.query(
        """
        select any_value(log2_fold_change),
            avg(log2_normalised) filter (condition = 'ko')
                - avg(log2_normalised) filter (condition = 'wt')
        from protein_contrast join sample_intensity using (source, protein_group)
        where contrast = 'plain' and log2_fold_change is not null group by protein_group
        """
    )
    assert len(rows) == 118
    np.testing.assert_allclose(*np.transpose(rows), atol=1e-12)


def test_enrichment_is_against_the_measured_proteins(tested):
    rows = tested.mapping(
        "select term, (n_with_term, n_in_set, n_background_with_term, n_background, q_value < 0.001) "
        "from contrast_enrichment where contrast = 'blocked' and direction = 'up'"
    )
    assert rows == {
        "1.2": (10, 10, 10, 107, True),
        "1": (10, 10, 107, 107, False),
        "c6": (4, 10, 4, 117, True),
        "c7": (3, 10, 4, 117, False),
    }


def test_the_matrix_is_exported(tested):
    def exported(*options):
        return list(
            csv.DictReader(
                io.StringIO(run("export", "matrix", "lfq", "--store", tested.store, *options).stdout)
            )
        )

    stored = tested.mapping(
        "select sample, log2_normalised from sample_intensity where protein_id = ?", locus(1)
    )
    first = exported()[0]
    assert ({name: float(first[name]) for name in SAMPLES[:3]}, first["ko_1"]) == (stored, "")
    assert exported("--value", "intensity")[3]["wt_2"] == made_up().splitlines()[4].split("\t")[2]
    assert (
        "--value can be" in run("export", "matrix", "lfq", "--store", tested.store, "--value", "nsaf").stderr
    )


def test_shares_are_of_linear_intensities_and_the_best_method_leads(built):
    rows = [(f"{locus(1)}.1", 3), (f"{locus(1)}.2;{locus(3)}", 3), (locus(3), 2), (locus(6), 2)]
    built.add("logs", "intensities", table([("protein", "pellet"), *rows]), scale="log2")
    built.add("bare", "list", f"{locus(1)}\n{locus(3)}\n")
    built.rebuild()
    assert built.mapping(
        "select compartment, (n_proteins, intensity_share, purity) from sample_composition "
        "where sample = 'pellet' and marker_set = 'places' and n_proteins > 0"
    ) == {
        "MT": (1, 16 / 24, pytest.approx(0.8)),
        "PLTD": (1, 4 / 24, pytest.approx(0.2)),
        "unassigned": (1, 4 / 24, None),
    }
    found = built.mapping(
        "select sample, (best_method, purity, contaminant) from sample_purity where marker_set = 'places'"
    )
    assert (found["mito"], found["bare"][0]) == (("spectral", pytest.approx(8 / 9), "PLTD"), "detection")
    assert built.query(
        "select protein_id, intensity_share from sample_contaminant where sample = 'pellet' and marker_set = "
        "'places'"
    ) == [(locus(3), 4 / 24)]


def test_intensities_join_npas_as_molar_amounts(lab):
    lab.append("[settings]", min_shared_proteins=3)
    lab.add("paxdb", "paxdb", paxdb({locus(1): 1, locus(2): 10, locus(3): 100}))
    rows = [(locus(number), 100 * number, 6000, 7000 * number) for number in (1, 2, 3)]
    lab.add(
        "mass",
        "intensities",
        table([("protein", "length", "LFQ intensity a", "iBAQ a"), *rows]),
        in_npas=True,
    )
    lab.add("molar", "intensities", path="mass.txt", in_npas=True, intensity="ibaq")
    lab.add("apart", "intensities", path="mass.txt")
    lab.rebuild()
    found = lab.mapping(
        "select source, list(abundance order by protein_id) from npas_contribution group by source"
    )
    assert found == {"paxdb": [1, 10, 100], "mass": [60, 30, 20], "molar": [7000, 14000, 21000]}


def test_several_files_are_joined_and_an_incremental_build_equals_a_fresh_one(lab, tmp_path):
    lab.write("a.txt", table([("protein", "one", "two"), (locus(1), 100, 200), (locus(2), 300, 0)]))
    lab.add("both", "intensities", path="?.txt", normalisation="none")
    lab.rebuild()
    lab.write("b.txt", table([("protein", "three"), (locus(3), 500), (locus(2), 400)]))
    lab.rebuild()
    assert lab.query("select protein_id, sample, intensity from sample_intensity order by 3") == [
        (locus(1), "one", 100),
        (locus(1), "two", 200),
        (locus(2), "one", 300),
        (locus(2), "three", 400),
        (locus(3), "three", 500),
    ]
    fresh = Lab(lab.folder)
    fresh.store = tmp_path / "fresh"
    fresh.rebuild()
    assert differing_tables(lab.store, fresh.store) == []


def test_faults_of_designs_name_the_samples(lab):
    sheets = {
        "lacking": SHEET[:-1],
        "further": [*SHEET, ("ko_4", "ko", 4)],
        "twice": [*SHEET, ("WT_1.raw", "ko", 1)],
        "unrelated": [SHEET[0], ("x", "y", 1)],
        "unclear": [("file", "line", "light"), *((name, name[:2], name[-1] == "1") for name in SAMPLES)],
    }
    lab.write("values.txt", made_up())
    for name, rows in sheets.items():
        lab.write(f"{name}.txt", table(rows))
        lab.add(name, "intensities", path="values.txt", design=f"{name}.txt")
    with pytest.raises(SourceError) as raised:
        lab.rebuild()
    for message in (
        'lacking.txt: going by the design\'s column "sample", it lacks the source\'s samples "ko_3".',
        'further.txt, line 8: going by the design\'s column "sample", it has "ko_4", which the source lacks.',
        'twice.txt, line 8: the design puts the sample "wt_1" into "wt", "ko".',
        'unrelated.txt, line 2: no column of the design names the samples, which are "wt_1"',
        'the conditions could be in any of "line", "light"',
    ):
        assert message in str(raised.value)


def test_forms_of_designs(lab):
    sdrf = (
        "source name",
        "characteristics[batch]",
        "comment[fraction identifier]",
        "comment[data file]",
        "factor value[genotype]",
    )
    sheets = {
        "sdrf": [
            sdrf,
            *((name, 1, part, f"{name}_{part}.raw", name[:2]) for name in SAMPLES for part in (1, 2)),
        ],
        "fragpipe": [
            (rf"C:\raw\{number}.raw", name[:2], name[-1], "DDA") for number, name in enumerate(SAMPLES)
        ],
        "odd": [
            ("Made up",),
            ("run", "sample"),
            *((f"/data/{name.upper()}.mzML", name[:2]) for name in SAMPLES),
        ],
        "factorial": [
            ("", "genotype", "time", "treatment"),
            *((name, name[0], name[1], "None") for name in SAMPLES),
        ],
    }
    lab.write("values.txt", made_up())
    for name, rows in sheets.items():
        lab.write(f"{name}.txt", table(rows))
        lab.add(name, "intensities", path="values.txt", design=f"{name}.txt")
    headers = [f"Abundance: F{number}: Sample" for number in range(1, 7)]
    files = [
        ("File ID", "File Name", "Creation Date"),
        *((f"F{number}", rf"D:\{name}.raw", "May") for number, name in enumerate(SAMPLES, 1)),
    ]
    lab.write("study_InputFiles.txt", table(files))
    lab.add(
        "discoverer",
        "intensities",
        table([("Accession", *headers), (locus(1), *[5000] * 6)]),
        path="study_Proteins.txt",
        design="odd.txt",
    )
    lab.rebuild()
    found = lab.mapping(
        "select source, list(replace(condition, ' ', '') order by sample_number) from sample_quality group "
        "by 1"
    )
    assert found == {name: ["wt"] * 3 + ["ko"] * 3 for name in [*sheets, "discoverer"]}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"test": "KO"}, 'compares "KO", but no sample has that condition. The samples have "ko", "wt"'),
        ({"block": "day"}, 'has the `block` "day", but the design has no such column'),
        ({"block": "condition"}, "part the samples just as the conditions do"),
    ],
)
def test_faults_of_contrasts(lab, keys, message):
    lab.write("sheet.txt", table(SHEET))
    lab.add("lfq", "intensities", made_up(), design="sheet.txt")
    lab.append("[[contrast]]", **{"name": "c", "test": "ko", "control": "wt", **keys})
    with pytest.raises(SourceError, match=message):
        lab.rebuild()


def test_conditions_in_the_manifest_are_checked_before_any_file_is_read(lab):
    lab.add("lfq", "intensities", "", conditions={"wt": "wt*", "ko": "ko*"})
    lab.append("[[contrast]]", name="c", test="k0", control="wt")
    with pytest.raises(ManifestError, match='no source has the condition "k0"'):
        lab.rebuild()


def test_warnings_on_contrasts(lab):
    lab.add("lfq", "intensities", made_up(), conditions={"wt": "wt*", "ko": ["ko_2", "ko_1", "ko_3"]})
    lab.add("single", "intensities", path="lfq.txt", conditions={"a": "wt_1", "b": "ko_1"})
    lab.append("[[contrast]]", name="crossed", test="ko", control="wt", paired=True)
    lab.append("[[contrast]]", name="unreplicated", test="b", control="a")
    lab.append("[[contrast]]", name="apart", test="a", control="wt")
    lab.rebuild()
    for message in (
        '"ko_2" with "wt_1", "ko_1" with "wt_2", "ko_3" with "wt_3". Their names or numbers suggest others',
        '"unreplicated" has fold changes, but no p-values',
        'in different sources ("lfq", "single")',
    ):
        assert message in lab.notes("warning")
    assert lab.query("select distinct call from protein_contrast where contrast = 'unreplicated'") == [
        ("too few values",)
    ]


def test_numbered_samples_are_not_matched_to_the_numbers_of_the_rows(lab):
    lab.write("values.txt", made_up().replace("\t".join(SAMPLES), "1\t2\t3\t4\t5\t6"))
    rows = [
        (order, number, "wt" if number < 4 else "ko") for order, number in enumerate((6, 1, 5, 2, 4, 3), 1)
    ]
    lab.write("sheet.txt", table([("Run order", "Sample", "condition"), *rows]))
    lab.add("lfq", "intensities", path="values.txt", design="sheet.txt")
    lab.add("some", "intensities", path="values.txt", design="sheet.txt", samples=["1", "2"])
    lab.rebuild()
    assert lab.query("select sample from sample_condition where condition = 'ko' order by 1") == [
        ("4",),
        ("5",),
        ("6",),
    ]
    assert 'rows for "6", "5", "4", "3" were not used' in lab.notes("warning")
    lab.write("sheet.txt", table([("order", "tube", "condition"), *rows]))
    with pytest.raises(SourceError, match='the samples could be in any of "order", "tube"'):
        lab.rebuild()


def test_what_a_design_says_beyond_its_contrast_is_not_ignored_in_silence(lab):
    rows = zip(
        SAMPLES,
        ("wt",) * 3 + ("ko",) * 3,
        "HHLHLL",
        "AABABB",
        ("1", "2", "3", "3.0", "02", "9"),
        "112123",
        strict=True,
    )
    lab.write(
        "sheet.txt", table([("sample", "genotype", "light", "individual", "pair", "BioReplicate"), *rows])
    )
    lab.add("lfq", "intensities", made_up(), design="sheet.txt")
    lab.add(
        "joined",
        "intensities",
        path="lfq.txt",
        design="sheet.txt",
        design_columns={"condition": ["genotype", 3]},
    )
    lab.append("[[contrast]]", name="plain", test="ko", control="wt")
    lab.append("[[contrast]]", name="paired", test="ko", control="wt", paired=True)
    lab.rebuild()
    for message in (
        'differ in "light", which the contrast "plain" ignores',
        '"ko_3", "wt_1" have no partner by "pair"',
        '"BioReplicate", some samples are technical',
    ):
        assert message in lab.notes("warning")
    assert lab.mapping("select sample, pair from contrast_sample where pair = '2'") == {
        "wt_2": "2",
        "ko_2": "2",
    }
    assert lab.query(
        "select condition from sample_condition where source = 'joined' and sample = 'wt_3'"
    ) == [("wt L",)]


def test_a_sample_in_two_conditions_is_an_error(lab):
    lab.add("lfq", "intensities", made_up(), conditions={"all": "*", "ko": "ko*"})
    lab.append("[[contrast]]", name="c", test="ko", control="all")
    with pytest.raises(SourceError, match='puts the sample "ko_1" into "all", "ko"'):
        lab.rebuild()
