"""15N quantification against IsoSpecPy, limma, ProteomIQon, isodist and the search engines' own masses."""

import numpy as np
import pandas as pd
import pytest

from tests.n15.weak_tables import calls, summarise, tally
from tests.support import Lab, Loaded, table
from thaledb.analytics.n15.changes import compare_as_limma
from thaledb.analytics.n15.peptides import ALKYLATED, Chemistry, mz_of
from thaledb.analytics.stats.moderated_t import benjamini_hochberg
from thaledb.store import open_store

SPECTRA = {
    "S17_0_761.43099_21.004": ("SWTLVR", 1),
    "S13_0_1241.71052_24.605": ("AILAAAGIAEDVK", 1),
    "S19_0_431.4718063_22.027": ("QHVPVFVTDEMVGHK", 4),
    "DYGVLIEEEGVALR_2_781.9_74.0": ("DYGVLIEEEGVALR", 2),
    "YGEHSIEVPGAVK_3_462.6_42.5": ("YGEHSIEVPGAVK", 3),
}
DILUTIONS = ("1", "02", "004", "0008")


@pytest.fixture(scope="module")
def data(reference_data):
    return reference_data / "n15"


@pytest.fixture(scope="module")
def store(data, tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("real_n15"))
    lab.append(f'include = "{data.parent}/manifests/n15.toml"')
    yeast = data / "ms1_orbitrap_unlabelled"
    lab.add("yeast", "n15", path=f"{yeast}/*.psmtsv", spectra=f"{yeast}/*.gz")
    lab.add("skyline", "n15", path=f"{data}/skyline/HFX*")
    lab.write(
        "isodist.txt",
        table([("run", "sequence", "charge"), *((name, *ion) for name, ion in SPECTRA.items())]),
    )
    fitted = {"path": "isodist.txt", "quantification": "envelope", "tolerance_ppm": 30}
    lab.add("tof", "n15", spectra=f"{data}/ms1_isodist/S*.txt", **fitted)
    lab.add("orbitrap", "n15", spectra=f"{data}/ms1_isodist/[DY]*.txt", standard_enrichment=0.997, **fitted)
    for name in DILUTIONS:
        roles = {"light": "N14Quant", "heavy": "N15Quant", "heavy_minus_1": "N15Minus1Quant"}
        lab.add(
            name,
            "n15",
            path=f"{data}/dilution/G1*",
            columns={role: f"{each}_G1 1690WC1zu{name}" for role, each in roles.items()},
        )

    swapped = pd.read_csv(data / "stats/simulated_swap_input.csv", index_col=0)
    for name in ("F1", "F2", "R1", "R2"):
        light, heavy = ("control", "test") if "F" in name else ("test", "control")
        rows = table(
            [
                ("protein", "light", "heavy"),
                *((each, 2**log, 1) for each, log in swapped[name].dropna().items()),
            ]
        )
        lab.add(name, "n15", rows, light=light, heavy=heavy, ratio_normalisation="none")
    for name in ("limma", "limma_labelterm"):
        lab.append(
            "[[contrast]]", name=name, test="test", control="control", label_bias=name != "limma", trend=False
        )
    lab.append("[[contrast]]", name="default", test="test", control="control")
    lab.rebuild()
    with open_store(lab.store) as connection:
        yield connection


def test_envelopes(store, data):
    expected = pd.read_csv(data / "expected_envelopes.csv").fillna("")
    found = store.sql(
        """
        with written as (
            select *, if(variable_mod = '', '', '[' || variable_mod || ']?') || sequence as p from expected
        ),
        computed as (
            select
                p, labelled_nitrogens(p) as n, isotope_envelope(p, 0.00364) as light,
                isotope_envelope(p, enrichment) as bin, heavy_fine_peaks(p, enrichment) as fine
            from written
        )
        select
            peptide_formula(p) as formula_neutral, n as n_labelled,
            light_mz(p, 2) as light_mz_z2, heavy_mz(p, 2) as heavy_mz_z2,
            light[1] as light_M_share, light[2] / light[1] as light_bin_Mp1_over_M,
            light[3] / light[1] as light_bin_Mp2_over_M, bin[n + 1] as bin_M_share,
            bin[n - 1] / bin[n + 1] as bin_Mm2_over_M, bin[n] / bin[n + 1] as bin_Mm1_over_M,
            bin[n + 2] / bin[n + 1] as bin_Mp1_over_M, bin[n + 3] / bin[n + 1] as bin_Mp2_over_M,
            fine[2] as fine_M_share, fine[1] / fine[2] as fine_Mm1_over_M,
            fine[3] / fine[2] as fine_Mp1_over_M, fine[4] / fine[2] as fine_Mp2_over_M,
            bin[n + 1] / light[1] as bin_LH_factor, fine[2] / light[1] as fine_LH_factor
        from computed
        """
    ).df()
    assert len(found) == 75
    pd.testing.assert_frame_equal(found, expected[found.columns], check_dtype=False, rtol=0, atol=1e-6)


@pytest.mark.parametrize("name", ["limma", "limma_labelterm"])
def test_contrasts_equal_limmas(store, data, name):
    expected = pd.read_csv(data / f"stats/simulated_swap_{name}.csv")[["logFC", "t", "p", "p_BH"]]
    query = (
        "select log2_fold_change, t, p_value, q_value from n15_contrast where contrast = ? order by "
        "protein_id"
    )
    assert store.execute(query, [name]).df().to_numpy() == pytest.approx(
        expected.to_numpy(), rel=1e-8, abs=1e-12
    )


def test_the_test_on_real_ratios_equals_limmas(data):
    found = compare_as_limma(
        pd.read_csv(data / "stats/real_input.csv").iloc[:, 1:5].to_numpy(), np.ones(4), False
    )
    expected = pd.read_csv(data / "stats/real_limma.csv")[["p", "p_BH"]].to_numpy().T
    assert np.array([found.p_value, benjamini_hochberg(found.p_value)]) == pytest.approx(expected, rel=1e-8)


def test_the_default_test_finds_the_changes_in_limmas_table(store, data):
    truth = pd.read_csv(data / "stats/simulated_swap_input.csv", index_col=0).true_log2fc
    called = store.sql("select protein_id from n15_contrast where contrast = 'default' and q_value < 0.05")
    is_true = truth[called.df().protein_id] != 0
    assert (is_true.sum() >= 40, is_true.mean() >= 0.95) == (True, True)


def planted_calls(light, heavy, n_peptides, random, trend=True):
    """Counts the calls in real amounts as they are, and with a tenth of the rows changed twofold."""
    directions, is_seen = np.resize([1.0, -1], light.shape[1]), (light + heavy).any(axis=1)
    light, heavy, n_peptides = light[is_seen], heavy[is_seen], n_peptides[is_seen]
    counts = []
    for share in (0, 0.1):
        change = random.choice([-1, 1], len(light)) * (random.random(len(light)) < share)
        factor = 2 ** np.outer(change, directions / 2)
        ratios = summarise((light * factor)[..., None], (heavy / factor)[..., None])
        ratios = ratios._replace(n_ions=ratios.n_ions * n_peptides)
        called = calls(ratios, directions, trend=trend)
        counts.append(tally(called, change, ratios, np.nanmean(ratios.signal, axis=1)))
    return counts


def unchanged_intensities(folder, name):
    """The intensities and numbers of peptides of the proteins that were not spiked in."""
    if name == "yeast":
        rows = pd.read_csv(folder / "spike_in/ramus_proteinGroups.txt.gz", sep="\t", low_memory=False)
        is_flagged = rows[["Reverse", "Potential contaminant"]].notna().any(axis=1)
        rows = rows[~rows["Fasta headers"].str.contains("UPS|ups", na=False) & ~is_flagged]
        amounts = rows.filter(regex="^iBAQ .*amol")
        peptides = rows[amounts.columns.str.replace("iBAQ", "Peptides")]
    elif name == "chlamydomonas":
        rows = pd.read_csv(folder / "spike_in/chlamy_UPS_protm.csv.gz", header=2)
        rows = rows[~rows.Accession.str.contains("ups", case=False)]
        amounts, peptides = rows.iloc[:, 9:21], rows[["Unique peptides"] * 12]
    else:
        rows = pd.read_csv(folder / "dia/diann_PXD028735.pg_matrix.tsv.gz", sep="\t")
        amounts = rows[rows["Protein.Names"].str.fullmatch(r"(\w+_HUMAN;?)+", na=False)].iloc[:, 5:]
        peptides = amounts * np.nan
    return amounts.fillna(0).to_numpy(float), peptides.fillna(1).to_numpy(float)


@pytest.mark.parametrize(
    ("name", "run_counts"), [("yeast", (2, 3, 4, 6)), ("chlamydomonas", (2, 3, 4, 6)), ("human", (2, 3))]
)
def test_ratios_of_real_replicates_give_few_false_calls(reference_data, name, run_counts):
    amounts, peptides = unchanged_intensities(reference_data / "intensities", name)
    random, counts = np.random.default_rng(1), []
    for n_runs in run_counts * 10:
        light, heavy = random.permutation(amounts.shape[1])[: 2 * n_runs].reshape(2, n_runs)
        n_peptides = np.maximum(peptides[:, light], peptides[:, heavy])
        counts.append(planted_calls(amounts[:, light], amounts[:, heavy], n_peptides, random))
    null, planted = np.swapaxes(counts, 0, 1)
    false, true, changed = planted[:, 0].sum(axis=0)
    assert np.median(null[:, 0, 0]) == 0
    assert false <= 0.05 * (false + true)
    assert true > changed / 4


def test_real_15n_peptides_give_few_false_calls(data):
    """Three strains at one dilution are the runs. Each ratio is taken over that of the next dilution."""
    rows = pd.read_csv(next(data.glob("dilution/G1*")), sep="\t")
    runs = pd.read_csv(data / "dilution/WC_SampleDesc.txt", sep="\t").RawFileName
    light, heavy = (
        rows[f"{form}Quant_" + runs].fillna(0).clip(lower=0).to_numpy().reshape(-1, 3, 4)
        for form in ("N14", "N15")
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = np.where(light * heavy > 0, light / heavy, np.nan)
    random, counts = np.random.default_rng(1), []
    for step in (0, 1, 2) * 10:
        pair = ratios[:, :, step : step + 2]
        quotient = pair[..., 0] / pair[..., 1]
        signal = np.where(np.isnan(quotient), 0, heavy[:, :, step])
        quotient = np.nan_to_num(quotient / np.nanmedian(quotient, axis=0))
        counts.append(planted_calls(signal * quotient, signal, np.ones(signal.shape), random))
    null, planted = np.swapaxes(counts, 0, 1)
    assert not null[:, 0, 0].any()
    assert planted[:, 0, 0].max() <= 1  # the calls are too few for a share


def test_chlamydomonas_gives_proteomiqons_ratios(store, data):
    expected = pd.read_csv(data / "ms1_chlamy/extracted_ratios.csv", index_col=0).LH_proteomiqon.to_dict()
    assert dict(
        store.sql("select sequence, ratio from n15_peptide where run = 'chlamy'").fetchall()
    ) == pytest.approx(expected, rel=0.06)


@pytest.mark.parametrize(
    ("run", "name", "heavy"), [("tof", "14N_partial_TOF", "AMP_L"), ("orbitrap", "Ace_15N_fit3", "AMP_F")]
)
def test_whole_envelopes_give_isodists_fits(store, data, run, name, heavy):
    expected = pd.read_csv(
        data / f"ms1_isodist/{name}.batch.csv", index_col=False, usecols=range(15 + (heavy == "AMP_F"))
    )
    expected = expected.rename(columns=str.strip).sort_values("pep")
    found = store.execute(
        "select enrichment, ratio from n15_peptide where run = ? order by sequence", [run]
    ).df()
    assert found.enrichment.tolist() == pytest.approx(expected.FRC_NX.tolist(), abs=0.01)
    assert found.ratio.tolist() == pytest.approx((expected.AMP_U / expected[heavy]).tolist(), rel=0.05)


def test_unlabelled_yeast_has_light_envelopes_and_no_efficiency(store):
    query = (
        "select median(cs_light), count(*), max(efficiency) from n15_peptide join n15_run using (run) where "
        "run = 'yeast'"
    )
    [(cosine, count, efficiency)] = store.sql(query).fetchall()
    assert (cosine > 0.99, count, efficiency) == (True, 49, None)


def test_the_dilution_series_rises_in_steps_of_about_five(store):
    query = "select median(ratio) from n15_peptide where run = ?"
    medians = [store.execute(query, [name]).fetchall()[0][0] for name in DILUTIONS]
    assert medians == pytest.approx([0.091, 0.368, 1.98, 7.0], rel=0.1)


def test_skylines_own_masses_and_ratios(store, data):
    expected = pd.read_csv(data / "skyline/HFX_15Nmetabolic_test.csv").sort_values("light Precursor Mz")
    found = store.sql(
        "select light_mz, heavy_mz, raw_ratio from n15_peptide where run = 'skyline' order by 1"
    ).df()
    columns = ["light Precursor Mz", "heavy Precursor Mz", "light Glu_15N_300_DIA Total Area Ratio"]
    assert found.to_numpy() == pytest.approx(expected[columns].to_numpy(), abs=1e-4)


@pytest.mark.parametrize(
    ("path", "within_ppm"),
    [
        ("spectral/fragpipe/iprg2016/A1/psm.tsv.gz", 1),
        ("spectral/fragpipe/psm_utils/fragpipe.psm.tsv", 1),
        ("spectral/maxquant/bsa/msms.txt", 1),
        ("spectral/sage/sage_output.tsv", 1),
        ("spectral/metamorpheus/BottomUpExample.psmtsv", 10),
        ("n15/prospector/Z20180927-04_SCout.txt.gz", 20),
        ("n15/prospector/Prospector_TotalTMT.txt", 20),
    ],
)
def test_every_formula_has_the_engines_mass(reference_data, path, within_ppm):
    loaded, parse = (
        Loaded("n15", (reference_data / path).read_bytes(), spectra=["unread"]),
        Chemistry(ALKYLATED, {}).parse,
    )
    texts, charges, given = zip(*loaded.rows("matches", "modified", "charge", "mz"), strict=True)
    assert [mz_of(parse(text).mass_da, z) for text, z in zip(texts, charges, strict=True)] == pytest.approx(
        given, rel=within_ppm / 1e6
    )
