"""Writes loaders/reference/go_release.py from the file GO.sqlite of Bioconductor's package GO.db.

python tools/write_go_release.py GO.sqlite > loaders/reference/go_release.py
"""

import sqlite3
import sys
import textwrap
from collections import defaultdict
from collections.abc import Iterable
from functools import cache

ROOT = "GO:0032991"
FEWEST_KINDS_OF_A_CLASS = 25
# These have fewer kinds, but their members share only a place or a function.
OTHER_CLASSES = (
    *("GO:0005875", "GO:0017053", "GO:0030117", "GO:0044391", "GO:0045239", "GO:0070069", "GO:0098807"),
    *("GO:0099023", "GO:0101031", "GO:0150005"),
)


def numbers(terms: Iterable[str]) -> str:
    """Returns the numbers of some terms as wrapped text, with `first-last` for each unbroken run."""
    runs: list[list[int]] = []
    for number in sorted({int(term[3:]) for term in terms if term.startswith("GO:")}):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    words = (str(first) if first == last else f"{first}-{last}" for first, last in runs)
    return textwrap.fill(" ".join(words), 110, break_on_hyphens=False)


def main(path: str) -> None:
    """Prints the module."""
    query = sqlite3.connect(f"file:{path}?mode=ro", uri=True).execute
    [(date,)] = query("select value from metadata where name = 'GOSOURCEDATE'")
    names = dict(query("select go_id, term from go_term"))
    merged = dict(query("select secondary, go_id from go_synonym join go_term using (_id) where like_go_id"))
    obsolete = [term for (term,) in query("select go_id from go_obsolete")]
    children = defaultdict(list)
    for parent, child in query(
        "select parent.go_id, child.go_id from go_cc_parents join go_term as child using (_id) "
        "join go_term as parent on parent._id = _parent_id where relationship_type = 'isa'"
    ):
        children[parent].append(child)

    @cache
    def kinds(term: str) -> frozenset[str]:
        return frozenset(children[term]).union(*map(kinds, children[term]))

    def with_merged(terms: set[str]) -> set[str]:
        return terms | {old for old, new in merged.items() if new in terms}

    classes = {ROOT, *OTHER_CLASSES} | {t for t in kinds(ROOT) if len(kinds(t)) >= FEWEST_KINDS_OF_A_CLASS}
    class_names = "\n".join(sorted(names[term] for term in classes))
    print(f'''"""Which terms are complexes in one release of the Gene Ontology.

The data are the Gene Ontology Consortium's (https://geneontology.org, CC BY 4.0). A term is given by its
number, and a run of them as `first-last`. This is a module so that a new release renews the cached rows.
It is written by tools/write_go_release.py.
"""

DATE = "{date}"

# The kinds of {ROOT}, protein-containing complex, but for the classes. Merged terms are among them.
COMPLEXES = """
{numbers(with_merged(set(kinds(ROOT) - classes)))}
"""

# The terms that gather unrelated complexes.
CLASSES = """
{numbers(with_merged(classes))}
"""

CLASS_NAMES = """
{class_names}
"""

# Every term of the release, with the obsolete ones.
TERMS = """
{numbers([*names, *merged, *obsolete])}
"""''')


if __name__ == "__main__":
    main(sys.argv[1])
