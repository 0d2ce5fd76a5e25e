"""TAIR's GO terms, with neither names nor relations, as known complexes."""

import gzip
from collections import defaultdict

from tests.support import Lab


def test_complexes_are_told_by_their_numbers(reference_data, tmp_path):
    path = reference_data / "abundance/locations/Go_final.txt.gz"
    annotated = defaultdict(set)
    for model, terms in map(str.split, gzip.decompress(path.read_bytes()).decode().splitlines()):
        for term in terms.split(","):
            annotated[term].add(model.partition(".")[0])
    lab = Lab(tmp_path)
    lab.add("go", "complexes", path=str(path))
    lab.rebuild()
    found = lab.mapping("select complex, list(protein_id) from known_complex_member group by complex")
    assert len(found) == 470
    assert {term: set(members) for term, members in found.items()} == {
        term: annotated[term] for term in found
    }
    proteasome, complex_i, photosystem_ii = "GO:0000502", "GO:0005747", "GO:0009523"
    assert (len(found[proteasome]), len(found[complex_i]), photosystem_ii in found) == (54, 66, True)
    # The nucleus, the chloroplast, the peroxisome, the endosome, and protein-containing complex itself.
    assert found.keys().isdisjoint(["GO:0005634", "GO:0009507", "GO:0005777", "GO:0005768", "GO:0032991"])
