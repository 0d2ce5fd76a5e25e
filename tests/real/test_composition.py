"""The estimates of composition against what was measured, and the real SRM reports and SUBA export."""

import numpy as np
import pandas as pd
import pytest

from tests.support import Lab, table
from thaledb.store import open_store
from thaledb.subjects.composition.list_composition import compose

REPORTS = {"long": "2017-09-05_Dilution-Curve-Results.csv", "pivoted": "2017-Geoduck-SRM-Skyline-Report.csv"}


@pytest.fixture(scope="module")
def store(reference_data, tmp_path_factory):
    lab, data = Lab(tmp_path_factory.mktemp("real_composition")), reference_data / "abundance"
    lab.append(f'include = "{reference_data}/manifests/reference.toml"')
    lab.add("paxdb", "paxdb", path=f"{data}/paxdb/v4.0/*")
    lab.add("organelles", "counts", path=f"{data}/organelles/sloan/arabidopsis_psms.csv")
    lab.add("export", "markers", path=f"{data}/locations/Suba4*")
    lab.rebuild()
    with open_store(lab.store) as connection:
        yield connection


@pytest.fixture(scope="module")
def measured(store, reference_data):
    """Each protein's amount in the six samples, and then in the five tissues."""
    counts = store.sql("from sample_protein").df().set_index("protein_id")
    amounts = [each.spectral_count for _, each in counts.groupby("sample")]
    for path in sorted(reference_data.glob("abundance/paxdb/v5.0-pre-2023-02-10/*PXD*")):
        rows = pd.read_csv(path, sep="\t", comment="#", header=None)
        amounts.append(rows[2].groupby(rows[1].str.extract(r"(AT.G\d{5})")[0]).sum().loc[lambda ppm: ppm > 0])
    return amounts


def judged(store, amounts, listed=None):
    found = (
        compose(store, list(amounts.index if listed is None else listed), "suba4")
        .shares.to_pandas()
        .set_index("compartment")
    )
    places = store.sql("from marker where marker_set = 'suba4'").df().set_index("protein_id").compartment
    shares = (
        (amounts.groupby(places.reindex(amounts.index).fillna("unassigned")).sum() / amounts.sum())
        .reindex(found.index)
        .fillna(0)
    )
    errors = {name: (found[name] - shares).abs().sum() / 2 for name in ("npas_org", "detection_share")}
    return errors | {"held": shares.between(found.detection_share_min, found.detection_share_max).sum()}


def test_the_errors_that_the_manual_gives(store, measured):
    found = pd.DataFrame([judged(store, each) for each in measured])
    print(found, found[:6].mean(), found[6:].mean(), found.held.sum())
    assert (found.npas_org[:6].mean(), found.npas_org[6:].mean()) == pytest.approx((0.130, 0.286), abs=5e-4)
    assert found.detection_share[:6].mean() == pytest.approx(0.089, abs=5e-4)
    assert found.detection_share[6:].mean() <= 0.7 * found.npas_org[6:].mean()
    assert found.held.sum() >= 0.9 * 121


def test_lists_of_200_proteins(store, measured):
    random = np.random.default_rng(0)
    found = pd.DataFrame(
        [
            judged(store, each, (random.exponential(size=len(each)) / each).nsmallest(200).index)
            for each in measured
        ]
    )
    print(found.mean())
    assert found.detection_share.mean() < min(found.npas_org.mean(), 0.1)


@pytest.mark.parametrize(
    ("listed", "within"),
    [("npas", 1e-12), ("protein", 1e-12), ("npas where hash(protein_id) % 100 > 0", 0.02)],
)
def test_the_whole_proteome_gives_the_reference_shares(store, listed, within):
    found = compose(
        store, store.sql(f"select protein_id from {listed}").df().protein_id.tolist(), "suba4"
    ).shares.to_pandas()
    assert (found.detection_share - found.reference_npas).abs().sum() / 2 < within


def test_roots_have_fewer_plastids_and_two_curves_fit_better(store):
    query = (
        "select tissue, npas from tissue_compartment_abundance where marker_set = 'suba4' and compartment = "
        "'PLTD'"
    )
    plastids = dict(store.sql(query).fetchall())
    assert (len(plastids), plastids["ROOT"] < 0.15, plastids["LEAF"] > 0.35) == (12, True, True)
    fits = dict(store.sql("select model, r_squared from npas_distribution").fetchall())
    assert 0.98 < fits["single"] < fits["mixture"]


def test_accuracy_by_the_exports_fluorescent_proteins(store, reference_data):
    export = pd.read_excel(next(reference_data.glob("abundance/locations/Suba4*")), header=1).dropna(
        subset="Location GFP"
    )
    seen = (
        export["Location GFP"]
        .str.split(";")
        .set_axis(export.Gene.str[:9])
        .explode()
        .reset_index()
        .drop_duplicates()
    )
    votes = (
        pd.crosstab(seen.Gene, seen["Location GFP"].str.partition(":")[0])
        .drop(columns="unclear")
        .loc[lambda each: each.any(axis=1)]
    )
    markers = (
        store.sql("select protein_id from marker where marker_set = 'curated' and compartment = 'MT'")
        .df()
        .protein_id
    )
    votes = votes[votes.index.isin(markers)]
    agrees = votes.mitochondrion > votes.drop(columns="mitochondrion").max(axis=1)
    query = (
        "select n_fluorescent, accuracy from marker_quality where marker_set = 'curated' and compartment = "
        "'MT'"
    )
    assert store.sql(query).fetchall() == [(len(agrees), pytest.approx(agrees.mean()))]


@pytest.mark.parametrize("layout", REPORTS)
def test_srm_reports(reference_data, lab, layout):
    path = reference_data / "n15/skyline" / REPORTS[layout]
    rows = pd.read_csv(path)
    if layout == "pivoted":
        rows = rows.melt(list(rows.columns[:4]), var_name="Replicate", value_name="Area")
        rows["Replicate"] = rows.Replicate.str.removesuffix(" Area")
    # These are proteins of clams, so their compartments are made up.
    places = {
        name: ("MT", "CYT", "PM")[number % 3] for number, name in enumerate(rows["Protein Name"].unique())
    }
    lab.add("made_up", "markers", table([("protein", "location"), *places.items()]))
    lab.add("report", "srm", path=str(path))
    lab.rebuild()

    rows["compartment"] = rows["Protein Name"].map(places)
    peptides = (
        rows.dropna(subset="Area")
        .groupby(["Replicate", "compartment", "Protein Name", "Peptide Sequence"])
        .Area.sum()
    )
    distinct = peptides.groupby(["Replicate", "compartment", "Peptide Sequence"]).max()
    means = distinct.groupby(["Replicate", "compartment"]).mean()
    expected = (means / means.groupby("Replicate").sum()).dropna()
    found = lab.mapping(
        "select (sample, compartment), srm_share from srm_composition where srm_share is not null"
    )
    assert found == pytest.approx(expected.to_dict(), rel=1e-12)
    assert len(found) >= 48
