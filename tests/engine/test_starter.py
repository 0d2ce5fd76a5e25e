"""The manifest of `thaledb init --arabidopsis`, with a server on loopback. All its files are made up."""

import gzip
import hashlib
import io
import json
import re
import tomllib
import zipfile

import pytest

from tests.support import locus, paxdb, run, table
from thaledb.engine.downloads import Downloads
from thaledb.engine.progress import Progress
from thaledb.manifest.parse import read_manifest
from thaledb.subjects.registry import project

FAILED = "\n\nError encountered when streaming data. Please try again later.\n"
MARKERS = table([(f"{locus(1)}.1", "MT"), (f"{locus(2)}.1", "PLTD")])
LOCI = [("Entry", "Gene Names (ordered locus)"), ("Z9Z901", "At1g00001"), ("Z9Z902", "At1g00002; At1g00003")]
PLACES = [
    "Subcellular location [CC]",
    "SUBCELLULAR LOCATION: Nucleus {ECO:0000269|PubMed:1}.",
    "SUBCELLULAR LOCATION: Cytoplasm {ECO:0000255}.",
]
COMPLEX = {
    "#Complex ac": "CPX-0",
    "Recommended name": "Made-up dimer",
    "Aliases for complex": "-",
    "Taxonomy identifier": "3702",
    "Identifiers (and stoichiometry) of molecules in complex": "Z9Z901(1)|Z9Z902(1)",
    **dict.fromkeys(("Evidence Code", "Experimental evidence", "Go Annotations", "Cross references"), "-"),
    **dict.fromkeys(("Description", "Complex properties", "Complex assembly", "Ligand", "Disease"), "-"),
    **dict.fromkeys(("Agonist", "Antagonist", "Comment", "Source"), "-"),
    "Expanded participant list": "Z9Z901(1)|Z9Z902(1)",
}
GO_TERM = (
    *("AGI_LocusCode", locus(1), "ONE", "located_in", "GO:0000001", "PMID:1", "IDA", "", "C", "made up"),
    *(locus(1), "protein", "taxon:3702", "20000101", "TAIR", "", ""),
)


def packed(text):
    return gzip.compress(text.encode())


def files():
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as datasets:
        for name in ("LEAF", "ROOT"):
            datasets.writestr(f"3702/3702-{name}.txt", paxdb({"Z9Z901": 30, "Z9Z902": 10}))
    return {
        "proteome": packed(
            f">{locus(1)}.1 pep chromosome:TAIR10:1:1:9:1 gene:{locus(1)} "
            "gene_symbol:ONE description:made up\nMAK\n"
        ),
        "uniprot": packed(table([*LOCI, *((f"Z9Z9{number}", "") for number in range(10, 20))])),
        "curated": MARKERS,
        "uniprot_locations": packed(table((*row, place) for row, place in zip(LOCI, PLACES, strict=True))),
        "paxdb": archive.getvalue(),
        "string": packed(
            "protein1 protein2 experimental database textmining combined_score\n"
            "3702.Z9Z901 3702.Z9Z902 900 0 0 900\n3702.Z9Z901 3702.Z9Z910 0 0 500 500\n"
        ),
        "complex_portal": table([COMPLEX.keys(), COMPLEX.values()]),
        "go": packed("!gaf-version: 2.2\n" + table([GO_TERM])),
    }


@pytest.fixture
def answers(lab, server):
    """Writes the starter with its hosts and its checksum changed. Gives each source's answers, to change."""
    assert run("init", "--arabidopsis", lab.folder).exit_code == 0
    text = re.sub(r'url = "https://[^/]+', f'url = "{server.url}', lab.manifest.read_text())
    text = re.sub(r'sha256 = "\w+', f'sha256 = "{hashlib.sha256(MARKERS.encode()).hexdigest()}', text)
    lab.write("sources.toml", text)
    paths = {each["name"]: each["url"].removeprefix(server.url) for each in tomllib.loads(text)["source"]}
    contents = files()
    assert list(paths) == list(contents)
    return {name: server.answers.setdefault(path, [contents[name]]) for name, path in paths.items()}


def test_the_starter_builds_from_an_unreliable_server_then_offline(lab, server, answers):
    answers["proteome"].insert(0, (429, {"retry-after": "30"}, ""))
    answers["uniprot_locations"].insert(0, packed(table([(*LOCI[0], PLACES[0])]) + FAILED))
    first = {"link": '<search?cursor=2&fields=a,b>; rel="next"', "x-total-results": "2"}
    answers["uniprot"][:] = [(200, first, packed(table(LOCI[:2])))]
    second = table(LOCI[::2])
    server.answers["/uniprotkb/search?cursor=2&fields=a,b"] = [packed(second + FAILED), packed(second)]
    answers["go"][:0] = [(404, {}, ""), (410, {}, "")]

    def rebuild(*options):
        result = run("rebuild", lab.manifest, "--store", lab.store, "--report", "-", *options)
        report = json.loads(result.stdout)
        return report["status"], report["missing_sources"], result.stderr

    *outcome, said = rebuild()
    assert (outcome, "waiting 30 s" in said, 'without "go"' in said) == (["built", ["go"]], True, True)
    assert lab.query(
        "select protein_id, npas, compartment from npas left join marker using (protein_id) "
        "semi join (from marker_set where is_default) using (marker_set) order by 1"
    ) == [(locus(1), pytest.approx(0.75), "MT"), (locus(2), pytest.approx(0.25), "PLTD")]
    assert lab.mapping("select marker_set, n_markers from marker_set") == {
        "curated": 2,
        "uniprot_locations": 1,
    }
    pairs = "select protein_a, protein_b from known_pair where source = ?"
    assert lab.query(pairs, "string") == [(locus(1), locus(2))]
    assert lab.query(pairs, "complex_portal") == [(locus(1), locus(2))]
    assert lab.query("select bool_and(starts_with(path, ?)) from source_file", server.url) == [(True,)]
    assert lab.query("select source, cause like '%404%' from missing_source") == [("go", True)]
    assert 'lacks the optional source "go"' in lab.notes("warning")
    assert 'built without "go"' in run("sql", "select 1", "--store", lab.store).stderr

    *outcome, said = rebuild("--quiet")
    assert (outcome, said.count("lacks the optional"), "410" in said) == (["unchanged", ["go"]], 1, True)
    server.asked.clear()
    assert (rebuild()[:2], len(server.asked)) == (("built", []), 1)
    assert lab.query("select protein_id, term from protein_term") == [(locus(1), "GO:0000001")]
    assert (lab.query("from missing_source"), "lacks" in lab.notes()) == ([], False)
    assert rebuild("--refresh")[0] == "unchanged"

    server.shutdown()
    server.server_close()
    n_unpinned = len(answers) - 1
    assert rebuild("--quiet", "--refresh", "--force")[2].count("cached copy") == n_unpinned
    assert lab.notes().count("cached copy") == n_unpinned
    assert "cached copy" in rebuild("--quiet", "--refresh")[2]
    assert rebuild("--quiet")[2] == ""
    nothing_cached = run("rebuild", lab.manifest, "--store", lab.folder / "other")
    assert (nothing_cached.exit_code, 'source "proteome"' in nothing_cached.stderr) == (5, True)
    assert "No source is left" in nothing_cached.stderr


@pytest.mark.parametrize(
    "missing",
    [
        ["proteome"],
        ["uniprot", "paxdb", "string", "complex_portal"],
        ["curated", "uniprot_locations"],
        ["paxdb"],
    ],
)
def test_an_outage_takes_along_only_what_would_be_wrong(lab, answers, missing):
    answers[missing[0]][:] = ["<html>Back soon"]
    downloads = Downloads(lab.store, False, Progress(False), {})
    manifest = read_manifest(lab.manifest, project().vocabulary, downloads.fetch)
    assert [each.source.name for each in manifest.missing] == missing


def test_check_warns_of_a_missing_source_but_a_bad_file_is_an_error(lab, answers):
    answers["curated"][:] = ["another content"]
    answers["go"].insert(0, (404, {}, ""))
    answers["go"][1] = "id\tterm\n"
    result = run("check", lab.manifest, "--store", lab.store)
    assert (result.exit_code, result.stderr.count("lacks the optional source")) == (0, 3)
    result = run("check", lab.manifest, "--store", lab.store)
    assert (result.exit_code, "left out only if it cannot be downloaded" in result.stderr) == (1, True)


def test_the_complexes_of_go_need_no_second_download(lab, server, answers):
    exocyst = [(*GO_TERM[:3], "part_of", "GO:0000145", *GO_TERM[5:])]
    answers["go"][:] = [packed(table(exocyst))]
    before, start, after = lab.manifest.read_text().partition("# [[source]]")
    lab.write("sources.toml", before + re.sub(r"(?m)^# (?=\[\[|\w+ = )", "", start + after))
    assert run("rebuild", lab.manifest, "--store", lab.store).exit_code == 0
    assert lab.query("select complex from known_complex_member where source = 'go_complexes'") == [
        ("GO:0000145",)
    ]
    assert len(server.asked) == len(answers)
