"""What a store offers to clients, with and without thaledb."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

import thaledb
from tests.support import locus
from thaledb.store import open_store
from thaledb.subjects.registry import project

PROMISED = {
    "source_file": "source kind path sha256 rows_read rows_kept",
    "load_note": "source path line level message",
    "protein": "protein_id symbol description length_aa mass_da",
    "marker": "marker_set protein_id compartment",
    "npas": "protein_id pas npas npas_min npas_max log10_sd n_datasets",
    "compartment_abundance": "marker_set compartment n_proteins npas",
    "sample_composition": "source sample marker_set compartment n_proteins scaling_factor npas_org "
    "npas_org_min npas_org_max spectral_share detection_share",
    "nsaf": "source experiment protein_group unique_psms shared_psms distributed_psms nsaf dnsaf unsaf",
    "sec_protein": "run protein_id apex_fraction expected_fraction shift status",
    "sec_pair": "run protein_a protein_b r n_points apex_distance high_confidence",
    "network_edge": "network protein_a protein_b",
    "network_node": "network protein_id degree betweenness closeness stress clustering",
    "interaction_score": "protein_a protein_b score",
    "spatial_resolution": "dataset n_proteins n_fractions n_classes pc1_pct pc2_pct median_qsep",
    "qsep": "dataset reference other raw normalised",
    "n15_run": "run efficiency",
    "n15_peptide": "run sequence charge ratio cs_light cs_heavy",
    "n15_protein": "run protein_id median_ratio q1 q3 n_peptides normalised_ratio",
    "n15_contrast": "contrast protein_id log2_fold_change p_value q_value",
    "mmap([])": "compartment n_proteins scaling_factor npas_org",
}

BARE_CLIENT = """
import json, sys, duckdb
store = duckdb.connect(sys.argv[1], read_only=True, config={"autoload_known_extensions": False})
results = [store.execute(query).fetchall() for query in json.load(sys.stdin)]
assert "thaledb" not in sys.modules
print(json.dumps([duckdb.__version__, results], default=str))
"""


@pytest.mark.parametrize("relation", PROMISED)
def test_promised_columns(small, relation):
    assert set(PROMISED[relation].split()) <= {row[0] for row in small.query(f"describe from {relation}")}


@pytest.mark.parametrize("version", ["1.4", "2."])
def test_everything_works_in_a_bare_client(demo, tmp_path, version):
    environment = dict(os.environ)
    if version == "1.4":
        if not (old := os.environ.get("THALEDB_OLD_DUCKDB")):
            pytest.skip("THALEDB_OLD_DUCKDB is not set; `make test` installs DuckDB 1.4 and sets it")
        environment["PYTHONPATH"] = str(Path(old).resolve())
    ids = "['SIM1', 'Z9SIM0Z002', 'at4g90000.1', 'hello', 'rev_SIM5']"
    queries = [
        *(f"select count(columns(*)) from {relation.name}" for relation in project().models.relations),
        f"select compartment, round(npas_org, 9), round(npas_org_max, 9) from mmap({ids})",
        f"select round(fold_change, 9) from mmap({ids}, markers := 'simulated_curated', "
        "reference_ids := (select list(protein_id) from sample_protein))",
        "select shared_fractions([1, 0, 2, null], [3, 4, 5, 6])",
        "select * replace (round(summed_mass_da) as summed_mass_da) from network_module order by all",
        f"from match_identifiers({ids})",
        "select source_number('simulated_paxdb', 'paxdb_weight'), isoform_number('Z9Z901-2')",
        "select comment from duckdb_columns() where table_name = 'npas_contribution' order by column_index",
    ]
    alone = shutil.copy(demo.store / "thaledb.duckdb", tmp_path / "handed on.duckdb")
    command = [sys.executable, "-c", BARE_CLIENT, alone]
    result = subprocess.run(
        command, input=json.dumps(queries), env=environment, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    client, found = json.loads(result.stdout)
    assert client.startswith(version)
    with open_store(demo.store) as store:
        expected = [store.execute(query).fetchall() for query in queries]
    assert found == json.loads(json.dumps(expected, default=str))


@pytest.mark.parametrize(
    "catalogue", ["duckdb_tables()", "duckdb_views()", "duckdb_columns()", "duckdb_functions()"]
)
def test_everything_has_a_description(small, catalogue):
    comments = small.query(
        f"select comment from {catalogue} where database_name = 'thaledb' and not internal"
    )
    assert comments
    assert all(comment and comment.endswith(".") for (comment,) in comments)


def test_connections_are_read_only_and_share_a_process_with_bare_ones(small):
    with (
        duckdb.connect(small.store / "thaledb.duckdb", read_only=True),
        thaledb.connect(small.store) as store,
    ):
        with pytest.raises(duckdb.Error, match="read-only"):
            store.execute("delete from npas")
        assert len(store.execute("from mmap(?)", [[locus(1)]]).df()) == 5
        assert store.execute("select current_setting('autoinstall_known_extensions')").fetchall() == [
            (False,)
        ]


def test_a_missing_damaged_or_newer_store_is_a_clear_error(small, tmp_path):
    with pytest.raises(thaledb.StoreError, match="There is no store"):
        thaledb.connect(tmp_path)
    (tmp_path / "thaledb.duckdb").write_text("not a database")
    with pytest.raises(thaledb.StoreError, match="cannot be opened"):
        thaledb.connect(tmp_path)
    with duckdb.connect(shutil.copy(small.store / "thaledb.duckdb", tmp_path / "thaledb.duckdb")) as newer:
        newer.execute("update store_info set format_version = 99")
    with pytest.raises(thaledb.StoreError, match="has format 99"):
        thaledb.connect(tmp_path)
