"""Which matches are of one spectrum, and which way their score runs. All values are made up."""

import pytest

from tests.support import Lab, locus, table
from thaledb.errors import SourceError

A, B = locus(1), locus(2)
PEPTIDES = ("AAAMK", "CCCDK", "EEEFK", "GGGHK")
FASTA = f">{A}\n{''.join(PEPTIDES)}\n>{B}\nMMMMK\n"


def plain(**columns):
    columns = {"peptide": PEPTIDES, "proteins": [A] * 4, **columns}
    return table([columns, *zip(*columns.values(), strict=True)])


def mzidentml(*results, locations=("a.mgf",)):
    """Each result is the number of its data, its spectrumID, and the rank and q-value of each peptide."""
    text = f'<MzIdentML><DBSequence id="d" accession="{A}"/>'
    for peptide in PEPTIDES:
        text += f'<Peptide id="{peptide}"><PeptideSequence>{peptide}</PeptideSequence></Peptide>'
        text += f'<PeptideEvidence id="e{peptide}" dBSequence_ref="d" peptide_ref="{peptide}"/>'
    text += "".join(f'<SpectraData id="s{n}" location="{each}"/>' for n, each in enumerate(locations))
    peptides = iter(PEPTIDES)
    for data, spectrum, *hits in results:
        text += f'<SpectrumIdentificationResult spectraData_ref="s{data}" spectrumID="{spectrum}">'
        for (rank, q_value), peptide in zip(hits, peptides, strict=False):
            text += (
                f'<SpectrumIdentificationItem rank="{rank}" peptide_ref="{peptide}">'
                f'<PeptideEvidenceRef peptideEvidence_ref="e{peptide}"/>'
                f'<cvParam name="PSM-level q-value" value="{q_value}"/></SpectrumIdentificationItem>'
            )
        text += '<cvParam name="scan number(s)" value="7"/></SpectrumIdentificationResult>'
    return f"{text}</MzIdentML>"


def pepxml(**runs):
    """Each run, under its base name, has the name, scan and charge of each query."""
    text, peptides = "<msms_pipeline_analysis>", iter(PEPTIDES)
    for base_name, queries in runs.items():
        text += f'<msms_run_summary base_name="{base_name}">'
        for (name, scan, charge), peptide in zip(queries, peptides, strict=False):
            text += (
                f'<spectrum_query spectrum="{name}" start_scan="{scan}" assumed_charge="{charge}">'
                f'<search_hit hit_rank="1" peptide="{peptide}" protein="{A}">'
                '<search_score name="q-value" value="0"/></search_hit></spectrum_query>'
            )
        text += "</msms_run_summary>"
    return f"{text}</msms_pipeline_analysis>"


def mztab(*references, locations=("a.mzML",)):
    return table(
        [
            ("MTD", "mzTab-version", "1.0.0"),
            *(("MTD", f"ms_run[{n}]-location", each) for n, each in enumerate(locations, 1)),
            ("PSH", "sequence", "PSM_ID", "accession", "opt_global_q-value", "spectra_ref"),
            *(
                ("PSM", peptide, "null", A, 0, each)
                for peptide, each in zip(PEPTIDES, references, strict=False)
            ),
        ]
    )


def scored(header, targets, decoys):
    rows = [(PEPTIDES[0], A, score) for score in targets] + [("KMAAA", f"rev_{A}", score) for score in decoys]
    return table([("peptide", "proteins", header), *rows])


CHIMERAS = plain(scan=(1, 1, 2, 2), rank=(1, 2, 1, 2), q=[0] * 4)
SEARCHES = {
    # The name, the file, its keys, and the passing matches of each run.
    "merged peak lists": (mzidentml((0, "index=0", (1, 0)), (0, "index=1", (1, 0))), {}, {"a": 2}),
    "one spectrum in two lists": (mzidentml((0, "index=0", (1, 0)), (0, "index=0", (1, 0))), {}, {"a": 1}),
    "data of one location": (
        mzidentml((0, "index=0", (1, 0)), (1, "index=0", (1, 0)), locations=("a.mgf", "a.mgf")),
        {},
        {"s0/a": 1, "s1/a": 1},
    ),
    "ranks from 0": (mzidentml((0, "index=0", (1, 0.5), (0, 0))), {}, {"a": 1}),
    "second peptides in XML": (
        mzidentml((0, "index=0", (1, 0), (2, 0))),
        {"second_peptides": True},
        {"a": 2},
    ),
    "no scan numbers": (pepxml(a=[("a.0.0.2", 0, 2), ("a.0.0.3", 0, 3)]), {}, {"a": 2}),
    "one name twice": (pepxml(a=[("a.7.7.2", 7, 2), ("a.7.7.2", 7, 2)]), {}, {"a": 2}),
    "two charges": (pepxml(a=[("a.7.7.2", 7, 2), ("a.7.7.3", 7, 3)]), {}, {"a": 1}),
    "two base names": (pepxml(a=[("in.7.7.2", 7, 2)], b=[("in.7.7.2", 7, 2)]), {}, {"a": 1, "b": 1}),
    "Sciex": (pepxml(a=[("Locus:1.1.1.70.2", 1, 2), ("Locus:1.1.1.71.3", 1, 3)]), {}, {"a": 2}),
    "files of ranks": (
        pepxml(a_rank1=[("a_rank1.7.7.2", 7, 2)], a_rank2=[("a_rank2.7.7.2", 7, 2)]),
        {"second_peptides": True},
        {"a": 2},
    ),
    "scan and index": (mztab("ms_run[1]:scan=7", "ms_run[1]:index=7"), {}, {"a": 2}),
    "no references": (mztab("null", "null", "null"), {}, {"no references": 3}),
    "nowhere": (
        mztab("ms_run[1]:scan=7", "ms_run[2]:scan=7", locations=("null", "null")),
        {},
        {"nowhere ms_run[1]": 1, "nowhere ms_run[2]": 1},
    ),
    "zeros": (plain(scan=[0] * 4, q=[0] * 4), {}, {"zeros": 4}),
    "times": (plain(scan=[7] * 4, rt=(1, 2, 3, 3), q=[0] * 4), {}, {"times": 3}),
    "ids": (plain(ScanNum=[-1] * 4, SpecID=[f"index={n}" for n in (0, 1, 2, 2)], q=[0] * 4), {}, {"ids": 3}),
    "functions": (
        plain(scan=[f"function={n} scan=7" for n in (1, 2, 3, 3)], q=[0] * 4),
        {},
        {"functions": 3},
    ),
    "pooled": (
        plain(scan=[7] * 4, file="abcd", pool="xxyy", q=[0] * 4),
        {"columns": {"run": "pool"}},
        {"x": 2, "y": 2},
    ),
    "hidden runs": (plain(scan=(1, 2, 1, 2), gel="aabb", q=[0] * 4), {}, {"hidden runs": 2}),
    "first ranks": (CHIMERAS, {}, {"first ranks": 2}),
    "chimeras": (CHIMERAS, {"second_peptides": True}, {"chimeras": 4}),
    "turned": (scored("odd score", [*range(10), 50], range(20, 25)), {}, {"turned": 10}),
    "stated": (scored("xcorr", [*range(10), 50], range(20, 25)), {"lower_is_better": False}, {"stated": 1}),
    "error probabilities": (scored("PEP", (0, 0.001, 0.9), ()), {}, {"error probabilities": 2}),
    "peptides only": (plain(peptide_q=[0.5] * 4), {}, {"peptides only": 4}),
    "confidence": (plain(Confidence=("High", "High", "High", "Low")), {}, {"confidence": 3}),
}


@pytest.fixture(scope="module")
def searches(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("spectra"))
    lab.write("db.fasta", FASTA + ">P1\nMK\n>P2\nMK\n")
    for name, (content, keys, _) in SEARCHES.items():
        lab.add(name, "psms", content, fasta="db.fasta", **keys)
    for number, peptides in enumerate((PEPTIDES, PEPTIDES[::-1])):
        lab.write(
            f"twice/{number}.txt", plain(peptide=peptides, run=["/in/a"] * 4, scan=range(1, 5), q=[0] * 4)
        )
        lab.write(
            f"folders/{number}/PSMs.txt", plain(**{"File ID": ["F1", "F2"] * 2}, peptide=peptides, q=[0] * 4)
        )
    lab.add("twice", "psms", path="twice/*.txt", fasta="db.fasta")
    lab.add("folders", "psms", path="folders/*/PSMs.txt", fasta="db.fasta")
    lab.add("tagged", "psms", plain(proteins=(A, A, "fake_P1", "fake_P2"), q=[0] * 4), fasta="db.fasta")
    lab.rebuild()
    return lab


@pytest.mark.parametrize("source", SEARCHES)
def test_the_passing_matches_of_each_run(searches, source):
    query = "select run, count(*) from psm where source = ? and status = 'passed' group by run"
    assert searches.mapping(query, source) == SEARCHES[source][2]


def test_file_ids_of_two_folders_are_runs_of_their_own(searches):
    assert searches.query("select count(distinct run) from psm where source = 'folders'") == [(4,)]


def warnings(lab, source):
    found = lab.query("select message from load_note where source = ? and level = 'warning'", source)
    return " ".join(message for (message,) in found)


@pytest.mark.parametrize(
    ("source", "warning"),
    [
        (
            "hidden runs",
            "outscored by another match to the same spectrum: 2 of 4. If a table holds several runs",
        ),
        ("first ranks", "2 of them have a q-value of 0.01 or less. If the search was for chimeric spectra"),
        ("turned", "So lower was taken to be better. To confirm that, set `lower_is_better = true`"),
        ("stated", "Is `lower_is_better` the other way round?"),
        ("peptides only", 'If one of "peptide_q"'),
        ("twice", 'have matches to the same scans of the run "/in/a"'),
        ("tagged", 'If they are decoys, set `decoy_prefixes = ["fake_"]`'),
    ],
)
def test_warnings(searches, source, warning):
    assert warning in warnings(searches, source)


def test_no_warning_where_nothing_is_in_doubt(searches):
    assert [warnings(searches, source) for source in ("chimeras", "merged peak lists", "pooled")] == [""] * 3


def test_a_direction_that_the_decoys_deny_is_asked_for(lab):
    lab.write("db.fasta", FASTA)
    lab.add("known", "psms", scored("xcorr", [*range(10), 50], range(20, 25)), fasta="db.fasta")
    lab.add("unknown", "psms", scored("score", (1, 2, 3, 9), (5,)), fasta="db.fasta")
    with pytest.raises(SourceError, match=r'(?s)than targets on "xcorr".*on "score".*lower_is_better = true'):
        lab.rebuild()
