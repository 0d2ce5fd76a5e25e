"""Real search results against MSpC, Crux and FragPipe."""

import pandas as pd
import pytest

import thaledb
from tests.support import Lab, Loaded, run
from thaledb.loaders.errors import InputError
from thaledb.store import open_store

MSPC = [
    (search, expected) for search in ("human", "iprg2016_recast", "toy") for expected in ("min1", "min2")
] + [("toy", "whitelist")]
CRUX = [
    ("test.target.txt", "test.fasta", "nsaf", "nsaf"),
    ("test.target.txt", "test.fasta", "dnsaf", "dnsaf"),
    ("test.target.txt", "test.fasta", "empai", "empai_share"),
    ("test.target.txt", "test.fasta", "raw", "psms"),
    ("sample.target.pep.xml.gz", "small-yeast.fasta", "none", "nsaf"),
    ("sample.target.pep.xml.gz", "small-yeast.fasta", "pepxml", "nsaf"),
    ("sample2.target.psms.txt", "small-yeast.fasta", "barista", "nsaf"),
    ("sample.target.psms.txt", None, "raw.nodb", "psms"),
]
REFUSED = {
    "report.pg_matrix.tsv": "no spectra to count",
    "evidence.txt": "rows are features",
    "peptides.txt": "table of peptides",
}
PROTEIN_TABLES = ("proteinGroups.txt", "protein.tsv", "Bar_Graph")


@pytest.fixture(scope="module")
def data(reference_data):
    return reference_data / "spectral"


@pytest.fixture(scope="module")
def built(data, tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("spectral"))
    lab.append(f'include = "{data.parent}/manifests/spectral.toml"')
    for search, expected in MSPC:
        keys = {"min_unique_peptides": 2} if expected == "min2" else {}
        keys |= {"whitelist": str(data / "morpheus/toy/whitelist.csv")} if expected == "whitelist" else {}
        lab.add(
            f"{search} {expected}",
            "psms",
            path=str(data / "morpheus" / search / "summary.tsv"),
            rules="mspc",
            **keys,
        )
    for file, fasta, expected, _ in CRUX:
        keys = {"fasta": str(data / "crux" / fasta)} if fasta else {"require_lengths": False}
        lab.add(f"crux {expected}", "psms", path=str(data / "crux" / file), **keys)
    lab.add("as targets", "psms", path=str(data / "morpheus/iprg2016_recast/summary.tsv"), decoy_prefixes=[])
    lab.add("fragpipe", "psms", path=str(data / "fragpipe/iprg2016/*/psm.tsv.gz"), psm_fdr=1, group_fdr=1)
    percolator = data / "percolator"
    lab.add("percolator", "psms", path=str(percolator / "*.psms.gz"), fasta=str(percolator / "db.fasta"))
    lab.rebuild()
    return lab


def frame(lab, sql, *parameters):
    with open_store(lab.store) as store:
        return store.execute(sql, parameters).df()


def cells(path):
    rows = [line.split("\t") for line in path.read_text("utf-8").splitlines()]
    return rows[:2], sorted(rows[2:])


@pytest.mark.parametrize(("search", "expected"), MSPC)
def test_every_cell_of_mspcs_files(built, data, tmp_path, search, expected):
    assert run("export", "mspc", f"{search} {expected}", tmp_path, "--store", built.store).exit_code == 0
    theirs = sorted((data / "morpheus" / search / f"expected_{expected}").iterdir())
    assert [path.name for path in theirs] == sorted(path.name for path in tmp_path.iterdir())
    for path in theirs:
        (head, rows), (own_head, own_rows) = cells(path), cells(tmp_path / path.name)
        assert (own_head, len(own_rows)) == (head, len(rows))
        for own_row, row in zip(own_rows, rows, strict=True):
            for own, cell in zip(own_row, row, strict=True):
                assert own == cell or float(own) == pytest.approx(float(cell), rel=1e-12)


def test_the_view_has_mspcs_values_too(built, data):
    path = data / "morpheus/iprg2016_recast/expected_min1/A1_NSAF_Sumary.tsv"
    expected = pd.read_csv(path, sep="\t", skiprows=1, index_col=0).sort_index()
    found = frame(
        built, "from nsaf where source = 'iprg2016_mspc' and experiment = 'A1' order by protein_group"
    )
    assert found[["unsaf", "nsaf", "dnsaf"]].to_numpy() == pytest.approx(
        expected[["uNSAF", "NSAF", "dNSAF"]].to_numpy(), rel=1e-12
    )


def test_the_default_rule(built, data):
    expected = pd.read_csv(data / "morpheus/iprg2016_recast/per_peptide_dnsaf.tsv", sep="\t")
    both = expected.merge(
        frame(built, "from nsaf where source = 'as targets'"), "outer", ["experiment", "protein_group"]
    )
    assert len(both) == 997
    assert both.dnsaf.to_numpy() == pytest.approx(both.dNSAF.to_numpy(), rel=1e-12)


@pytest.mark.parametrize(("name", "column"), [row[2:] for row in CRUX])
def test_crux(built, data, name, column):
    expected = pd.read_csv(data / f"crux/expected/spectral-counts.{name}.txt", sep="\t", index_col=0).iloc[
        :, 0
    ]
    found = built.mapping(f"select protein_group, {column} from nsaf where source = ?", f"crux {name}")
    assert found == pytest.approx(expected.to_dict(), abs=1e-7)


@pytest.mark.parametrize("experiment", ["A1", "B1", "C1"])
def test_fragpipes_total_and_unique_counts(built, data, experiment):
    proteins = pd.read_csv(data / f"fragpipe/iprg2016/{experiment}/protein.tsv", sep="\t", index_col=0)
    expected = proteins[~proteins.index.str.match("rev_|contam_")][
        ["Total Spectral Count", "Unique Spectral Count"]
    ]
    found = frame(built, "from protein_psm_count where source = 'fragpipe' and experiment = ?", experiment)
    assert len(expected) > 300
    assert (
        found.set_index("identifier").loc[expected.index, ["total_psms", "unique_psms"]].to_numpy().tolist()
        == expected.to_numpy().tolist()
    )


def test_no_psm_is_lost(built):
    balance = frame(
        built,
        "select n_counted, sum(distributed_psms) as given "
        "from experiment join nsaf using (source, experiment) "
        "join search using (source) where rules = 'default' group by source, experiment, n_counted",
    )
    assert len(balance) > 25
    assert balance.given.to_numpy() == pytest.approx(balance.n_counted.to_numpy())


def test_the_proteasomes_linearity(built, data):
    points = """
        with single as (
            select subunit as name, replace(ratio, 'ratio_', '')::double as amount, value
            from (unpivot (from read_csv(?)) on columns('ratio_.*') into name ratio value value)
        ),
        point as (from single union all select 'sum', amount, sum(value) from single group by amount)
        from linearity('point')
    """
    lines = frame(built, points, str(data / "proteasome_dnsaf.csv")).set_index("name")
    subunits = lines.drop("sum").r_squared
    assert (len(subunits), (subunits > 0.9).sum(), round(subunits.mean(), 3)) == (23, 14, 0.885)
    assert lines.loc["sum", ["slope", "intercept", "r_squared"]].round(3).tolist() == [0.825, 0.080, 0.987]


def test_every_engine_file_loads_or_is_refused_for_its_reason(lab, data):
    lab.append("[settings]", require_lengths=False)
    for path in sorted(data.glob("*/**/*.*")):
        name = str(path.relative_to(data))
        if any(word in name for word in ("expected", ".fas", "whitelist", "per_peptide", "protein_groups")):
            continue
        if path.name in REFUSED:
            with pytest.raises(InputError, match=REFUSED[path.name]):
                Loaded("psms", path.read_bytes())
        elif name == "maxquant/bsa/proteinGroups.txt":
            with pytest.raises(InputError, match="6 rows left out: flagged as contaminants"):
                Loaded("counts", path.read_bytes())
        else:
            lab.add(
                name, "counts" if any(word in name for word in PROTEIN_TABLES) else "psms", path=str(path)
            )
    lab.rebuild()
    n_psms = lab.mapping(
        "select source, sum(n_psms) from search left join experiment using (source) group by 1"
    )
    assert len(n_psms) > 30
    assert all(n_psms.values())
    totals = lab.query(
        "select sum(nsaf) from nsaf where source like '%protdata%' group by source, experiment"
    )
    assert totals == [pytest.approx((1,))] * 8


def test_a_table_of_proteins_is_no_search_and_missing_lengths_are_an_error(lab, data):
    lab.add("groups", "psms", path=str(data / "maxquant/bsa/proteinGroups.txt"))
    with pytest.raises(thaledb.SourceError, match='kind = "counts"'):
        lab.rebuild()
    lab.manifest.unlink()
    lab.add("crux", "psms", path=str(data / "crux/sample.target.psms.txt"))
    with pytest.raises(thaledb.SourceError, match=r"needs the length of every protein.*fasta ="):
        lab.rebuild()
