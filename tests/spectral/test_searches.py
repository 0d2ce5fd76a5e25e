"""From made-up matches to NSAF and what follows from it."""

import csv
import io
from collections import Counter

import numpy as np
import pytest

import thaledb
from tests.support import Lab, locus, paxdb, run, table

A, B, C, D = (f"{locus(n)}.1" for n in range(1, 5))
# A shares one peptide with B, B one with C, and C one with D, which has none of its own.
SEQUENCES = {
    A: "AAAAAAK" + "SSSSSSK" + "PEPTIDEK",
    B: "CCCCCCK" + "SSSSSSK" + "TTTTTTK" + "PEPTLDEK",
    C: "DDDDDDK" + "TTTTTTK" + "VVVVVVK",
    D: "VVVVVVK" + "EEEEEEK",
}
SEQUENCES = {
    name: text.ljust(length, "G")
    for (name, text), length in zip(SEQUENCES.items(), (100, 200, 100, 100), strict=True)
}
COUNTS = {"AAAAAAK": 6, "SSSSSSK": 4, "CCCCCCK": 2, "TTTTTTK": 5, "DDDDDDK": 7, "VVVVVVK": 1}
HEADER = ("run", "scan", "peptide", "proteins", "q-value")


def fasta(sequences=SEQUENCES):
    return "".join(f">{name}\n{sequence}\n" for name, sequence in sequences.items())


def psms(counts=COUNTS, name="one", q_value=0, sequences=SEQUENCES):
    peptides = Counter(counts).elements()
    return [
        (name, scan, peptide, ";".join(each for each, text in sequences.items() if peptide in text), q_value)
        for scan, peptide in enumerate(peptides)
    ]


def morpheus(lab, folder, prefix, runs):
    header = (
        "Filename",
        "Spectrum Number",
        "Base Peptide Sequence",
        "Protein Description",
        "Morpheus Score",
        "Q-Value (%)",
    )
    rows = [(*row[:3], A, 9, 0) for path in runs for row in psms(name=path)]
    lab.write(f"{folder}/{prefix}PSMs.tsv", table([header, *rows]))
    groups = [(f"{name} made up", sequence, 1, 1 if name == D else 0) for name, sequence in SEQUENCES.items()]
    header = ("Protein Description", "Protein Sequence", "Number of Proteins in Group", "Q-Value (%)")
    lab.write(f"{folder}/{prefix}protein_groups.tsv", table([header, *groups]))
    datasets = [*runs, *([r"D:\leaf*", "AGGREGATE"] if len(runs) > 1 else [])]
    lab.write(f"{folder}/summary.tsv", table([("Dataset", "Target PSMs"), *((each, 1) for each in datasets)]))
    return f"{folder}/summary.tsv"


@pytest.fixture(scope="module")
def searches(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("searches"))
    lab.write("db.fasta", fasta())

    def add(name, rows, header=HEADER, **keys):
        lab.add(name, "psms", table([header, *rows]), **{"fasta": "db.fasta", **keys})

    others = [
        ("one", 90, "KAAAAAA", f"rev_{A}", 0),
        ("one", 91, "WWWWWWK", "CON__X", 0),
        ("one", 92, "YYYYYYK", A, 0),
    ]
    add("default", psms() + others + [("one", 100 + n, "AAAAAAK", A, 0.0101) for n in range(3)])
    add("mspc", psms(), rules="mspc")
    add("two", psms(), min_unique_peptides=2)
    add("twins", psms({**COUNTS, "PEPTIDEK": 8}), equate_il=True)
    add("at the limit", psms(q_value=0.01))
    lab.write("wanted.csv", f"identifier,name\n{locus(1).lower()},=first\n{locus(2)[:-1]},part\n{C},third\n")
    doses = [
        row
        for n in (1, 2, 3)
        for row in psms({"AAAAAAK": n, "DDDDDDK": 2, "CCCCCCK": 2 * (8 - n)}, f"dose_{n}")
    ]
    add("doses", doses, whitelist="wanted.csv", amounts={f"dose_{n}": n for n in (1, 2, 3)})
    add(
        "pooled",
        psms(name="a_1.raw") + psms(name="A_2.raw") + psms(name="../b"),
        experiments={'=a "1"': "a_*"},
    )
    scored = [("one", n, "AAAAAAK", A, 200 - n) for n in range(150)] + [("one", 7, "KAAAAAA", "rev_A", 1)]
    scored += [("one", 200 + n, "KAAAAAA", "rev_A", score) for n, score in enumerate((99.5, 60.5))]
    lab.write(
        "crux/decoy.txt", table([("file", "scan", "sequence", "protein id", "xcorr score"), *scored[150:]])
    )
    lab.write(
        "crux/target.txt", table([("file", "scan", "sequence", "protein id", "xcorr score"), *scored[:150]])
    )
    lab.add("scored", "psms", path="crux/*", fasta="db.fasta")
    add("assumed", [row[:4] for row in psms()], HEADER[:4])
    folders = [r"D:\leaf\x.raw", r"D:\leaf\y.raw", r"D:\root\z.raw"]
    for name, prefix, runs in (
        ("old", "", folders),
        ("new", "aggregate.", folders),
        ("single", "x.", folders[:1]),
    ):
        lab.add(name, "psms", path=morpheus(lab, name, prefix, runs))

    catalogue = [("id", "length"), (A, 100), (f"{locus(1)}.2", 50), (B, 200), (C, 100)]
    lab.add("catalogue", "proteins", table(catalogue))
    add(
        "catalogued",
        [("one", 1, "AAAAAAK", f"{locus(1)}.2", 0), ("one", 2, "CCCCCCK", locus(2), 0)],
        fasta=[],
    )
    add(
        "unmeasured",
        [("one", 1, "AAAAAAK", f"{locus(1)}.3", 0), ("one", 2, "CCCCCCK", B, 0)],
        fasta=[],
        require_lengths=False,
    )
    lab.add("table", "counts", table([("protein", "length", "s"), (A, 300, 6), (B, "", 4), ("X1", "", 1)]))
    groups = [
        ("Protein IDs", "Majority protein IDs", "Sequence lengths", "MS/MS count"),
        ("P1;P2;P3", "P1;P2", "90;110;7", 5),
        ("P4", "P4", 50, 5),
    ]
    lab.add("few lengths", "counts", table([("protein", "s"), (A, 6), ("X1", 4)]))
    lab.write("leaf/matches.txt", table([HEADER, *psms(name="rep")]))
    lab.write("root/matches.txt", table([HEADER, *psms({"CCCCCCK": 1}, "rep")]))
    lab.add("namesakes", "psms", path="*/matches.txt", fasta="db.fasta")
    lab.add(
        "by folder",
        "psms",
        path="*/matches.txt",
        fasta="db.fasta",
        experiments={"L": "leaf/*", "R": "root/*"},
    )
    add(
        "row per protein",
        [("one", 1, "SSSSSSK", A, 0), ("one", 1, "SSSSSSK", B, 0), ("one", 1, "DDDDDDK", C, 0.001)],
        matching="engine",
    )
    lab.write("tagged/db.fasta", fasta({"sp|Z9Z901|ONE_X": SEQUENCES[A]}))
    lab.write(
        "tagged/msms.txt",
        table(
            [("Raw file", "Scan number", "Sequence", "Proteins", "PEP"), ("one", 1, "AAAAAAK", "Z9Z901", 0)]
        ),
    )
    lab.write(
        "tagged/proteinGroups.txt",
        table(
            [
                ("Protein IDs", "Majority protein IDs", "Sequence lengths", "Q-value"),
                ("Z9Z901", "Z9Z901", 100, 0),
            ]
        ),
    )
    lab.add("tagged", "psms", path="tagged/msms.txt", fasta="tagged/db.fasta", matching="fasta")
    lab.add("maxquant", "counts", table(groups))
    subunits = [
        ("x", "big", locus(1), 2),
        ("x", "big", locus(2), 2),
        ("x", "small", locus(3), 1),
        ("x", "absent", locus(9), 1),
    ]
    lab.add("subunits", "complexes", table([("complex", "subunit", "protein", "copies"), *subunits]))
    lab.add("paxdb", "paxdb", paxdb({locus(n): n for n in range(1, 5)}))
    lab.add("places", "markers", table([(locus(1), "MT"), (locus(2), "PLTD"), (locus(3), "PLTD")]))
    lab.rebuild()
    return lab


def values(lab, source, columns, experiment="one"):
    query = f"select {columns} from nsaf where source = ? and experiment = ? order by protein_group"
    return np.array(lab.query(query, source, experiment), float).T


def shares(*numbers):
    return pytest.approx(np.array(numbers) / sum(numbers))


def test_the_default_rule(searches):
    unique, shared, given, nsaf, dnsaf, unsaf = values(
        searches, "default", "unique_psms, shared_psms, distributed_psms, nsaf, dnsaf, unsaf"
    )
    assert (unique.tolist(), shared.tolist(), given.tolist()) == ([6, 2, 8], [4, 9, 5], [9, 4, 12])
    assert (nsaf, dnsaf, unsaf) == (shares(10, 5.5, 13), shares(9, 2, 12), shares(6, 1, 8))


def test_mspc_pools_shared_psms_and_loses_some(searches):
    assert values(searches, "mspc", "distributed_psms")[0] == pytest.approx([9, 2 + 9 * 2 / 16, 12])


def test_every_psm_is_accounted_for(searches):
    found = searches.query(
        "select * exclude (source, experiment, amount) from experiment where source = 'default'"
    )
    assert found == [(1, 31, 1, 1, 3, 26, 1, 0, 25, 3, False)]
    assert searches.query("select n_counted from experiment where source = 'at the limit'") == [(25,)]


def test_a_count_leads_to_its_lines(searches):
    rows = searches.query(
        "select path, line, share from psm_assignment where source = 'default' and protein_group = ?", B
    )
    assert sorted(rows) == [
        ("default.txt", line, 0.25 if line < 12 else 1 if line < 14 else 0.2) for line in range(8, 19)
    ]


def test_a_minimum_of_unique_peptides(searches):
    assert values(searches, "two", "unique_psms, shared_psms, dnsaf").tolist() == [[13], [0], [1]]
    assert searches.query("select n_group_dropped from experiment where source = 'two'") == [(12,)]


def test_i_and_l_alike(searches):
    assert values(searches, "twins", "shared_psms")[0].tolist() == [12, 17, 5]


def test_empai(searches):
    # In A and B, K before P is no cut, and every protein's tail is too long.
    assert values(searches, "default", "empai")[0] == pytest.approx([9, 9, 9])
    assert values(searches, "doses", "empai", "dose_1")[0] == pytest.approx(
        [10 ** (1 / 2) - 1, 10 ** (1 / 3) - 1]
    )


def test_q_values_from_decoys_after_they_compete(searches):
    statuses = searches.mapping("select status, count(*) from psm where source = 'scored' group by 1")
    assert statuses == {"passed": 140, "above the FDR": 10, "decoy": 2, "outscored": 1}
    assert "It was assumed that they are filtered already" in searches.notes("warning")


@pytest.mark.parametrize("source", ["old", "new"])
def test_morpheus_has_an_experiment_for_each_file_and_folder(searches, source):
    found = searches.query(
        "select experiment, n_counted, is_in_pool from experiment where source = ? order by 1", source
    )
    assert found == [("leaf", 50, False), ("x", 25, True), ("y", 25, True), ("z", 25, False)]
    assert values(searches, source, "dnsaf", "leaf") == pytest.approx(
        values(searches, "single", "dnsaf", "x")
    )
    assert values(searches, source, "dnsaf", "leaf")[0] == shares(9, 2, 12)


def test_pooled_runs(searches):
    assert searches.mapping("select experiment, n_counted from experiment where source = 'pooled'") == {
        '=a "1"': 50,
        "b": 25,
    }


def test_lengths_from_the_catalogue_are_those_of_the_isoform(searches):
    assert values(searches, "catalogued", "length_aa")[0].tolist() == [50, 200]
    assert searches.query("select psms, nsaf from nsaf where source = 'unmeasured'") == [(1, None)] * 2


def test_tables_of_counts(searches):
    found = searches.mapping("select protein_group, nsaf from nsaf where source in ('table', 'maxquant')")
    assert found == pytest.approx({A: 0.5, B: 0.5, "X1": None, "P1;P2;P3": 1 / 3, "P4": 2 / 3})
    assert "9.1% of the spectra" in searches.notes("warning")
    assert searches.query("select count(*), count(nsaf) from nsaf where source = 'few lengths'") == [(2, 0)]


def test_runs_of_one_name_in_two_folders_stay_apart(searches):
    query = "select experiment, n_psms from experiment where source = ?"
    assert searches.mapping(query, "namesakes") == {"leaf/rep": 25, "root/rep": 1}
    assert searches.mapping(query, "by folder") == {"L": 25, "R": 1}


def test_a_spectrum_counts_once_for_all_the_proteins_of_its_best_match(searches):
    assert searches.query("select protein_group, psms from nsaf where source = 'row per protein'") == [
        (f"{A};{B}", 1)
    ]


def test_the_engines_accession_meets_the_databases_full_name(searches):
    assert searches.query("select protein_group, empai > 0 from nsaf where source = 'tagged'") == [
        ("Z9Z901", True)
    ]


def test_a_whitelist_names_and_filters_but_changes_no_value(searches):
    found = searches.mapping("select whitelist_name, dnsaf from nsaf where experiment = 'dose_1'")
    assert found == pytest.approx({"=first": 0.1, "third": 0.2})


def test_linearity(searches):
    lines = searches.query("select whitelist_name, slope, intercept from nsaf_linearity order by 1")
    assert [line[0] for line in lines] == ["=first", "third", None]
    assert np.array([line[1:] for line in lines]) == pytest.approx(np.array([(0.1, 0), (0, 0.2), (0.1, 0.2)]))


def test_stoichiometry_and_isoform_shares(searches):
    occupancy = searches.mapping(
        "select subunit, occupancy from complex_stoichiometry where source = 'default'"
    )
    assert occupancy == pytest.approx({"big": 11 / 23 * 2, "small": 12 / 23 * 4, "absent": 0})
    isoforms = searches.mapping("select isoform, mean_share from isoform_share where source = 'default'")
    assert isoforms == pytest.approx({locus(1): 6 / 7, locus(2): 1 / 7, locus(3): 1})


def test_an_experiment_is_a_sample(searches):
    found = searches.mapping(
        "select compartment, spectral_share from sample_composition where source = 'default'"
    )
    assert (found["MT"], found["PLTD"]) == pytest.approx((9 / 25, 16 / 25))


def test_the_matrix(searches):
    text = run("export", "matrix", "pooled", "--value", "distributed_psms", "--store", searches.store).stdout
    header, first, *_ = csv.reader(io.StringIO(text))
    assert (header[3:], first[0], first[3:]) == (['\'=a "1"', "b"], A, ["18.0", "9.0"])
    result = run("export", "matrix", "table", "--value", "dnsaf", "--store", searches.store)
    assert (result.exit_code, "has no dnsaf" in result.stderr) == (1, True)


def test_mspcs_files_stay_in_their_folder_and_hold_no_formula(searches, tmp_path):
    assert run("export", "mspc", "pooled", tmp_path / "out", "--store", searches.store).exit_code == 0
    names = sorted(path.name for path in tmp_path.rglob("*.tsv"))
    assert names == ["=a _1__NSAF_Sumary.tsv", "NSAF_Summary.tsv", "b_NSAF_Sumary.tsv"]
    assert (tmp_path / "out/NSAF_Summary.tsv").read_text().startswith("'=a")


def random_search(random):
    peptides = ["".join(random.choice(list("ACDEFGHMNQSTVWY"), 7)) + "K" for _ in range(25)]
    sequences = {
        f"P{n}": "".join(random.choice(peptides, random.integers(1, 7), replace=False)) for n in range(10)
    }
    rows = [
        row
        for name in ("x", "y")
        for row in psms(
            dict(zip(peptides, random.poisson(1, 25).tolist(), strict=True)), name, sequences=sequences
        )
    ]
    rows = [(*row[:4], round(random.normal(3), 1)) for row in rows]
    decoys = [("x", 1000 + n, "KKKKKKK", f"rev_P{n}", round(random.normal(1), 1)) for n in range(5)]
    return sequences, rows + decoys


def test_on_random_searches_no_psm_is_lost_and_order_changes_nothing(lab):
    """One store for them all, since a rebuild for each would be slow."""
    random = np.random.default_rng(1)
    header, seeds = (*HEADER[:4], "score"), range(30)
    for seed in seeds:
        sequences, rows = random_search(random)
        keys = {
            "psm_fdr": 0.05,
            "group_fdr": 0.5,
            "min_unique_peptides": 1 + seed % 3,
            "matching": ("fasta", "engine")[seed % 2],
        }
        lab.write(f"{seed}.fasta", fasta(sequences))
        lab.add(f"{seed}", "psms", table([header, *rows]), fasta=f"{seed}.fasta", **keys)
        shuffled = [rows[index] for index in random.permutation(len(rows))]
        lab.write(f"{seed}/b.txt", table([header, *shuffled[:20]]))
        lab.write(f"{seed}/a.txt", table([header, *shuffled[20:]]))
        lab.write(f"{seed}_reversed.fasta", fasta(dict(reversed(sequences.items()))))
        lab.add(f"{seed} shuffled", "psms", path=f"{seed}/*", fasta=f"{seed}_reversed.fasta", **keys)
    lab.rebuild()
    balances = np.array(
        lab.query(
            """select
                (select count(*) from psm where (source, run, status) = (own.source, experiment, 'passed')),
                (select coalesce(sum(distributed_psms), 0) from nsaf
                    where (source, experiment) = (own.source, own.experiment)),
                n_without_group, n_group_dropped
            from experiment as own"""
        )
    )
    assert balances[:, 0] == pytest.approx(balances[:, 1:].sum(axis=1))
    assert (balances > 0).sum(axis=0).min() > 20
    rows = lab.query("from nsaf order by experiment, protein_group")
    for seed in seeds:
        first, again = (
            [row[1:] for row in rows if row[0] == name] for name in (f"{seed}", f"{seed} shuffled")
        )
        assert first == again


def test_merged_into_npas_as_the_same_peptide_counts_would_be(lab):
    random = np.random.default_rng(1)
    peptides = [
        "".join(random.choice(list("ACDEFGHMNQSTVWY"), random.integers(7, 10))) + "K" for _ in range(120)
    ]
    sequences = {locus(n): "".join(peptides[3 * n : 3 * n + 3]) for n in range(40)}
    counts = dict(zip(peptides, (1 + random.poisson(2, 120)).tolist(), strict=True))
    lab.add("catalogue", "proteins", fasta(sequences))
    lab.add("paxdb", "paxdb", paxdb({name: 1 + n for n, name in enumerate(sequences)}))
    lab.add("search", "psms", table([HEADER, *psms(counts, sequences=sequences)]), in_npas=True)
    lab.add("peptides", "peptides", table([("sequence", "count"), *counts.items()]), in_npas=True)
    lab.rebuild()
    query = "select weight, aligned_abundance from npas_contribution where source = ? order by protein_id"
    assert lab.query(query, "search") == list(map(pytest.approx, lab.query(query, "peptides")))
    assert len(lab.query(query, "search")) == 40


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"fasta": []}, 'needs the length of every protein.*fasta = "..."'),
        ({"fasta": [], "matching": "fasta"}, "needs sequences"),
        ({"experiments": {"x": "on"}}, 'no run matches "on". Did you mean "one"'),
        ({"experiments": {"x": "o*", "y": "*e"}}, 'the run "one" is in both'),
        ({"amounts": {"won": 1}}, 'there is no experiment "won"'),
        (
            {"path": ["search.txt", "copy.txt"]},
            "copy.txt, line 2: .* is also in search.txt, and would count twice",
        ),
    ],
)
def test_errors(lab, keys, message):
    lab.write("db.fasta", fasta())
    for name in ("search.txt", "copy.txt"):
        lab.write(name, table([HEADER, *psms()]))
    lab.add("search", "psms", **{"fasta": "db.fasta", **keys})
    with pytest.raises(thaledb.SourceError, match=message):
        lab.rebuild()


def test_a_summary_without_its_matches(lab):
    lab.add("search", "psms", path=morpheus(lab, "out", "", ["x.raw"]))
    (lab.folder / "out/PSMs.tsv").unlink()
    with pytest.raises(thaledb.ManifestError, match=r"no PSMs\.tsv or aggregate\.PSMs\.tsv lies beside it"):
        lab.rebuild()


def test_runs_and_the_folder_that_adds_them_up_are_not_all_replicates(lab):
    runs = [rf"D:\{name}\{name}_{number}.raw" for name in ("wt", "ko") for number in (1, 2)]
    path = morpheus(lab, "search", "", runs)
    datasets = [*runs, r"D:\wt*", r"D:\ko*", "AGGREGATE"]
    lab.write(path, table([("Dataset", "Target PSMs"), *((name, 1) for name in datasets)]))
    lab.add("both", "psms", path=path, conditions={"wt": "wt*", "ko": "ko*"})
    lab.add("runs", "psms", path=path, conditions={"wt": "wt_*", "ko": "ko_*"})
    lab.append("[[contrast]]", name="c", test="ko", control="wt")
    lab.rebuild()
    compared = lab.mapping("select source, list(sample order by sample) from contrast_sample group by source")
    assert compared == {"both": ["ko", "wt"], "runs": ["ko_1", "ko_2", "wt_1", "wt_2"]}
    assert "only the folders were compared" in lab.notes("warning")
