"""Real public files against results computed without thaledb."""

import gzip

import pandas as pd
import pytest

import thaledb
from tests.support import Lab, Loaded


@pytest.fixture(scope="module")
def data(reference_data):
    return reference_data / "abundance"


@pytest.fixture(scope="module")
def store(reference_data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("abundance")
    thaledb.rebuild(reference_data / "manifests" / "abundance.toml", folder)
    with thaledb.connect(folder) as connection:
        yield connection


def assert_equal(found, expected, keys):
    found, expected = (frame[expected.columns].set_index(keys).sort_index() for frame in (found, expected))
    pd.testing.assert_frame_equal(
        found, expected, rtol=1e-6, atol=0, check_dtype=False, check_index_type=False
    )


def load(kind, path):
    return Loaded(kind, path.read_bytes(), path.name)


def test_npas(store, data):
    assert_equal(
        store.execute("from npas").df(), pd.read_csv(data / "expected_npas.tsv.gz", sep="\t"), "protein_id"
    )


def test_compositions_stored_and_by_macro(store, data):
    expected = pd.read_csv(data / "expected_mmap_suba4.tsv", sep="\t")
    stored = store.execute(
        "from sample_composition where source = 'organelles' and marker_set = 'suba4'"
    ).df()
    assert_equal(stored, expected, ["sample", "compartment"])

    counts = pd.read_csv(data / "organelles/sloan/arabidopsis_psms.csv", index_col=0)
    for sample, rows in expected.groupby("sample"):
        called = store.execute(
            "from mmap(?, markers := 'suba4')", [list(counts.index[counts[sample] > 0])]
        ).df()
        assert_equal(called, rows.drop(columns=["sample", "spectral_share"]), "compartment")


def test_the_peptide_rule_gives_paxdbs_values(data, tmp_path):
    lab = Lab(tmp_path)
    lab.add("chromosome_1", "proteins", path=str(data / "fasta/AthaTAIR10_chr1_protein.faa.gz"))
    lab.add("leaf", "peptides", path=str(data / "paxdb_oracle/peptide_counts.DERIVED.tsv"), in_npas=True)
    lab.rebuild()
    expected = pd.read_csv(
        data / "paxdb_oracle/expected_ppm.DERIVED.tsv", sep="\t", header=None, index_col=0
    )[1]
    assert len(expected) == 2413
    assert lab.mapping("select protein_id, 1e6 * npas from npas") == pytest.approx(
        expected.to_dict(), rel=1e-9
    )


def test_every_paxdb_file(data):
    paths = [path for path in (data / "paxdb").rglob("*") if path.is_file()]
    assert len(paths) == 59
    for path in paths:
        lines = (
            (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes())
            .decode()
            .splitlines()
        )
        rows = [line.split("\t") for line in lines if not line.startswith("#")]
        first = 1 if rows[0][0].isdigit() else 0
        loaded = load("paxdb", path)
        assert loaded.report.rows_read == len(rows)
        assert loaded.rows("input_paxdb", "identifier", "ppm") == [
            (row[first], float(row[first + 1])) for row in rows if float(row[first + 1])
        ]
        assert loaded.rows("input_paxdb_dataset", "is_integrated") == [("integrated" in path.name,)]


@pytest.mark.parametrize(
    ("kind", "path", "rows"),
    [
        ("proteins", "fasta/PeptideAtlas_bestsequence_tidied.fasta", 114),
        ("proteins", "fasta/tair_blast_db.fasta", 209),
        ("proteins", "locations/Suba4-2021-11-8_1-11.xlsx", 3060),
        ("aliases", "fasta/chr1_refseq_to_agi.DERIVED.tsv", 12653),
        ("aliases", "ids/3702-proteins.txt.gz", 27416),
        ("aliases", "ids/uniprot_mapping_txid3702.tsv.gz", 8883),
        ("annotations", "locations/Go_final.txt.gz", 62564),
        ("annotations", "mapman/cannabis_format_example/mercator.results_max1499.txt.gz", 26011),
        ("markers", "locations/Suba4-2021-11-8_1-11.xlsx", 3060),
        ("markers", "mapman/TPC2016-00768-LSBR1_Supplemental_Data_Set_2b.csv.gz", 1228),
        ("counts", "organelles/ms_fraction_merge/test_spec_count_data_1.csv", 1755),
        ("counts", "organelles/sloan/arabidopsis_abundance.csv.gz", 5286),
        ("counts", "../spectral/maxquant/msreport/proteinGroups.txt", 20),
        ("peptides", "organelles/sloan/arabidopsis_chloroplast_2.xlsx", 8905),
        ("peptides", "../spectral/maxquant/msreport/peptides.txt", 20),
        ("peptides", "../spectral/maxquant/msreport/evidence.txt", 20),
    ],
)
def test_other_files_load_unaided(data, kind, path, rows):
    report = load(kind, data / path).report
    assert report.rows_read == rows
    assert report.rows_kept >= 0.8 * rows


def test_masses_from_sequences_agree_with_peptideatlas(data):
    listed = pd.read_csv(
        data / "ids/light_and_dark_protein_list.tsv.gz", sep="\t", index_col=0
    ).molecular_weight
    refseq = (
        pd.read_csv(data / "ids/query_guest_20230423-205433.tsv.gz", sep="\t")
        .set_index("accession")
        .RefSeq_Accession
    )
    ours = dict(
        load("proteins", data / "fasta/AthaTAIR10_chr1_protein.faa.gz").rows(
            "input_protein", "identifier", "mass_da"
        )
    )
    errors = (refseq.map(ours) / (1000 * listed) - 1).dropna().abs()
    assert len(errors) > 6000
    assert errors.quantile(0.95) < 1e-5
