"""A made-up store with what the demo lacks: odd names, a large complex, a void volume and a reversed run."""

import numpy as np

from tests.support import locus, table

ODD = "=<a href='x'>a/../\"b\"</a> %41?#"
PLAIN = "plain"
FRACTIONS = np.arange(1, 41)
LARGE, STRAYS = range(1, 71), range(71, 81)
LARGE_APEX, VOID_APEX = 14, 3
SCATTERED = range(301, 305)
_IN_VOID = range(401, 521)


def build_odd_lab(lab):
    """Two sources have a complex named ODD: one of 80 members, and one whose members elute apart."""
    random = np.random.default_rng(1)
    small = [range(start, start + 4) for start in range(101, 301, 4)]
    apexes = dict.fromkeys(LARGE, LARGE_APEX) | dict.fromkeys(_IN_VOID, VOID_APEX)
    apexes |= {number: random.uniform(22, 38) for number in STRAYS}
    apexes |= dict(zip(SCATTERED, (9, 19, 28, 37), strict=True))
    for members in small:
        apexes |= dict.fromkeys(members, random.uniform(8, 37))
    for name, is_reversed in (("z first", False), ("a reversed", True)):
        rows = []
        for number, apex in apexes.items():
            values = 1e6 * np.exp(-((FRACTIONS - apex) ** 2) / 4) * random.lognormal(0, 0.05, len(FRACTIONS))
            rows.append((locus(number), 20, *values.astype(int)[:: -1 if is_reversed else 1]))
        # A mass of 1 MDa is expected in fraction 14, counted from the heavy end.
        slope, at_1_mda = (6, 41 - 14) if is_reversed else (-6, 14)
        calibration = {"slope": slope, "intercept": at_1_mda - slope * np.log(1e6).item()}
        content = table([("id", "Mol. weight [kDa]", *(f"F{n}" for n in FRACTIONS)), *rows])
        lab.add(name, "sec", content, condition=ODD, calibration=calibration)

    sets = {f"C{number}": members for number, members in enumerate(small)}
    sets |= {"void": _IN_VOID[:20], "unseen": (601, 602)}
    for source, path, odd in ((ODD, "odd.txt", [*LARGE, *STRAYS]), (PLAIN, "plain.txt", SCATTERED)):
        rows = [(name, locus(number)) for name, members in (sets | {ODD: odd}).items() for number in members]
        lab.add(source, "complexes", table([("complex", "protein"), *rows]), path=path)
    # Locations that have nothing to do with elution make the network no better than chance.
    places = ("MT", "PLTD", "CYT", "ER", "PM")
    lab.add("places", "markers", table([(locus(number), places[number % 5]) for number in apexes]))
    lab.append("[settings]", max_false_share=1.0)
    lab.rebuild()
    return lab
