"""Made-up runs whose scans do not all see the same ions. The peptide's true ratio is always 2."""

from typing import NamedTuple

import numpy as np
import pytest

from tests.n15.made_up_mzml import filter_string, mobility, mzml, spectrum, term, voltage, windows
from tests.n15.test_runs import ELVIS, pair
from tests.support import Lab, locus, table
from thaledb import ThaledbError
from thaledb.analytics.n15 import features
from thaledb.analytics.n15.atoms import NATURAL_15N, PROTON_DA
from thaledb.analytics.n15.envelope_fit import bin_masses_da
from thaledb.analytics.n15.envelopes import Envelopes
from thaledb.analytics.n15.peptides import ALKYLATED, Chemistry

BOTH, OTHER, TWIN = pair(ELVIS, 2e4, 1e4), pair(ELVIS, 9e4, 0), pair(ELVIS, 3e4, 9e4)
LIGHT_MZ, HEAVY_MZ, HEIGHT = BOTH[0, 0], BOTH[0, 4], BOTH[1, 0]
NOTHING, BETWEEN = ([900], [10]), LIGHT_MZ + 2
FULL = windows((300, 1500))
TIMES = (60, 62, 64)
VOLTAGE, MOBILITY = "tells the FAIMS voltage", "ions at several mobilities"


class Case(NamedTuple):
    spectra: list[str]
    height: float = 1
    """The mean height and the area, over the light M's height in one scan."""
    area: float = 6
    warning: str | None = None
    identified: tuple = ((61, ""),)
    """The time and the scan of each identification."""


def times(peaks, factor):
    return peaks * [[1], [factor]]


def cycles(*scans, step_s=0.5):
    """Three cycles, two seconds apart. Each scan is its peaks, its own terms, those of its scan, and more."""
    return [
        spectrum(time + step_s * place, *(each for each in scan if not isinstance(each, dict)), **more)
        for time in TIMES
        for place, scan in enumerate(scans)
        for more in [scan[-1] if isinstance(scan[-1], dict) else {}]
    ]


def fragment(time_s, terms, precursor=LIGHT_MZ):
    return spectrum(time_s, scan=terms, precursor=precursor)


def spread(peaks, centre):
    """An ion over five mobility scans, as pairs of a mobility and its peaks."""
    shares = (0.1, 0.2, 0.4, 0.2, 0.1)
    return [(centre * (1 + 0.006 * (at - 2)), times(peaks, share)) for at, share in enumerate(shares)]


def frames(*scans, as_term=mobility, step_s=0, **more):
    return cycles(*((peaks, "", as_term(at), more) for at, peaks in scans), step_s=step_s)


def combined(*scans, **more):
    return cycles((np.hstack([np.vstack([each, np.full(len(each[0]), at)]) for at, each in scans]), more))


def as_profile(peaks):
    offsets = np.arange(-8, 9) * 0.002 + 0.0007
    shape = np.exp(-((offsets / 0.003) ** 2) / 2) * (np.abs(offsets) < 0.014)
    return np.array([np.add.outer(peaks[0], offsets).ravel(), np.outer(peaks[1], shape).ravel()])


def of_function(number):
    return {"name": f"function={number} process=0 scan={{}}"}


TWO_VOLTAGES = cycles((TWIN, voltage(-65)), (BOTH, voltage(-45)))
TWO_IONS, TWINS = spread(OTHER, 0.95) + spread(BOTH, 1), spread(TWIN, 0.95) + spread(BOTH, 1)
PROFILES = [(at, as_profile(peaks)) for at, peaks in TWO_IONS]
PROFILE_AREA = 6 * 0.003 * np.sqrt(2 * np.pi)
SKEWED = BOTH * [[1] * 7, [1, 1, 1, 3, 3, 3, 3]]
HALVES = windows((400, BETWEEN), (BETWEEN, 600))
BOXES = f"FTMS + p NSI Full msx ms [400.0000-{BETWEEN:.4f}, 500.0000-600.0000]"
CASES = {
    "one voltage": Case(cycles((BOTH, voltage(-45)))),
    "voltage guessed": Case(cycles((OTHER, voltage(-65)), (BOTH, voltage(-45))), warning=VOLTAGE),
    "voltage in a group and on the scan": Case(
        cycles((BOTH, '<referenceableParamGroupRef ref="high"/>'), (OTHER, "", voltage(-45))), warning=VOLTAGE
    ),
    "voltage in the filter": Case(
        cycles(
            *(
                (peaks, "", filter_string(f"FTMS + p NSI cv={cv}.00 Full ms [300.00-1500.00]"))
                for peaks, cv in ((OTHER, -40), (BOTH, -60), (NOTHING, -80))
            )
        ),
        warning=VOLTAGE,
    ),
    "voltage by scan": Case([*TWO_VOLTAGES, fragment(61, voltage(-45))], identified=(("", 7),)),
    "voltage by time and precursor": Case(
        [*TWO_VOLTAGES, fragment(61, voltage(-65), 700), fragment(61.1, voltage(-45), HEAVY_MZ)]
    ),
    "voltage of a scan numbered anew": Case(
        [*TWO_VOLTAGES, fragment(50, voltage(-65), 700), fragment(61, voltage(-45))], identified=((61, 7),)
    ),
    "voltages that disagree": Case(
        [
            *cycles((OTHER, voltage(-65)), (BOTH, voltage(-45))),
            *(fragment(61, voltage(v)) for v in (-65, -45)),
        ],
        warning=VOLTAGE,
    ),
    "two voltages identified": Case(
        [
            *cycles((BOTH, voltage(-45)), (TWIN, voltage(-55)), (times(BOTH, 3), voltage(-65))),
            *(fragment(61, voltage(each)) for each in (-45, -65)),
        ],
        height=2,
        area=24,
        identified=((61, 10), (61, 11), (62, "")),
    ),
    "a window of one form": Case(cycles((BOTH, "", FULL), (OTHER, "", windows((400, BETWEEN), (500, 600))))),
    "boxes in the filter": Case(cycles((BOTH, "", FULL), (OTHER, "", filter_string(BOXES) + FULL))),
    "several scans": Case(
        cycles((BOTH, "", FULL), (OTHER, "", f"{windows((400, BETWEEN))}</scan><scan>{windows((500, 600))}"))
    ),
    "a second window": Case(cycles((BOTH, "", windows((300, 350), (440, 480))))),
    "alternating ranges": Case(cycles((BOTH, "", windows((300, 600))), (NOTHING, "", windows((600, 1500))))),
    "split beside whole": Case(cycles((SKEWED, "", HALVES), (BOTH, "", FULL))),
    "overlap of one form": Case(cycles((SKEWED, "", windows((400, 500), (BETWEEN, 600))), (BOTH, "", FULL))),
    "split alone": Case(cycles((BOTH, "", HALVES)), warning="taken from several"),
    "SIM beside full": Case(cycles((BOTH, "", FULL), (BOTH, "", windows((450, 470))), step_s=1)),
    "SIM at the same time": Case(cycles((BOTH, "", FULL), (BOTH, "", windows((450, 470))), step_s=0)),
    "SIM that is scheduled": Case(
        [*cycles((BOTH, "", FULL)), spectrum(599, NOTHING, "", windows((800, 950))), spectrum(600, BOTH)]
    ),
    "negative scans": Case(
        cycles(
            (BOTH, term(1000130)), (OTHER, term(1000129)), (OTHER, "", filter_string("FTMS - p ESI Full ms"))
        )
    ),
    "light absorbed": Case(cycles((BOTH,), (OTHER, term(1000804)), (OTHER, {"kinds": (1000617, 1000515)}))),
    "ion trap": Case(cycles((BOTH,), (OTHER, "", filter_string("ITMS + c NSI Full ms [300.00-1500.00]")))),
    "lock mass": Case(cycles((BOTH, of_function(1)), (OTHER, term(1000928), of_function(2)))),
    "lock mass unmarked": Case(
        cycles((OTHER, of_function(3)), (BOTH, of_function(1))), warning="several functions"
    ),
    "frames": Case(frames((1.2, NOTHING), *spread(BOTH, 1), (0.8, NOTHING), name="frame=1 scan={}")),
    "drift scans": Case(
        frames(*spread(OTHER, 21), *spread(BOTH, 25), as_term=lambda at: term(1002476, at), step_s=0.001),
        warning=MOBILITY,
    ),
    "drift scans in profile": Case(
        frames(*PROFILES, as_term=lambda at: f'<userParam name="drift time" value="{at}"/>', is_profile=True),
        area=PROFILE_AREA,
        warning=MOBILITY,
    ),
    "combined": Case(combined(*TWO_IONS), warning=MOBILITY),
    "combined in profile": Case(combined(*PROFILES, is_profile=True), area=PROFILE_AREA, warning=MOBILITY),
    "combined with a valley": Case(combined(*spread(OTHER, 0.965), *spread(BOTH, 1)), warning=MOBILITY),
    "two folds": Case(combined(*spread(times(BOTH, 0.7), 0.9), *spread(times(BOTH, 0.3), 1))),
    "mobility by precursor": Case([*combined(*TWINS), fragment(61, mobility(1.003))]),
    "mobility identified twice": Case(
        [*frames(*TWINS), fragment(61, mobility(1)), fragment(63, mobility(0.99))],
        identified=((61, 31), (63, 32)),
    ),
    "Numpress": Case(cycles((BOTH, {"packed": ["linear+zlib", "slof"]}))),
}


def partly_labelled(light, labelled):
    peptide = Chemistry(ALKYLATED, {}).parse(ELVIS)
    envelopes = Envelopes(peptide.atoms[np.newaxis])
    mz = (peptide.mass_da + np.mean(bin_masses_da(envelopes.n_labelled[0]), axis=0)) / 2 + PROTON_DA
    return np.array(
        [mz, (light * envelopes.binned(NATURAL_15N) + labelled * envelopes.binned(0.6))[0, : len(mz)]]
    )


def add_run(lab, name, cases, **keys):
    """One source, with a slice for each case."""
    rows = [("protein", "sequence", "charge", "raw file", "rt_s", "scan")]
    for case, each in cases.items():
        lab.write(f"{name}/{case}.mzML", mzml(each.spectra))
        rows += [(locus(1), ELVIS, 2, case, *identified) for identified in each.identified]
    lab.add(name, "n15", table(rows), spectra=f"{name}/*.mzML", **keys)


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("scans"))
    add_run(lab, "heights", CASES, efficiency=0.98)
    add_run(lab, "areas", CASES, efficiency=0.98, quantity="area")
    doubtful = {
        "overlapped": Case(combined(*spread(OTHER, 0.988), *spread(BOTH, 1))),
        "light only": Case(cycles((times(OTHER, 0.01), voltage(-65)), (OTHER, voltage(-45)))),
        "light twice": Case(combined(*spread(times(OTHER, 0.5), 0.9), *spread(OTHER, 1))),
        "numbered by frame": Case(
            [
                *cycles((BOTH,)),
                *(spectrum(at, precursor=LIGHT_MZ, name=f"frame={at} scan=9") for at in (5, 61)),
            ],
            identified=((61, ""), ("", 9)),
        ),
    }
    add_run(lab, "doubtful", doubtful, efficiency=0.98)
    peptide, other = partly_labelled(2e4, 1e4), partly_labelled(9e4, 0)
    fitted = {
        "voltages": Case(cycles((other, voltage(-65)), (peptide, voltage(-45)))),
        "mobilities": Case(combined(*spread(other, 0.9), *spread(peptide, 1))),
    }
    add_run(lab, "fitted", fitted, quantification="envelope")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(features, "_POINTS_AT_ONCE", 10)
        lab.rebuild()
    return lab


@pytest.fixture(scope="module")
def measured(runs):
    rows = runs.query(
        "select run, slice, ratio, observed[1] from n15_ion join n15_rule using (file_id) order by all"
    )
    return {(run, case): (ratio, light / HEIGHT) for run, case, ratio, light in rows}


@pytest.fixture(scope="module")
def warnings(runs):
    return runs.notes("warning").splitlines()


@pytest.mark.parametrize("name", CASES)
def test_a_peptide_is_measured_only_where_it_is(measured, warnings, name):
    case = CASES[name]
    assert measured["heights", name] == pytest.approx((2, case.height), rel=1e-3)
    assert measured["areas", name] == pytest.approx((2, case.area), rel=0.01 if "profile" in name else 1e-3)
    own = [each for each in warnings if f'"{name}"' in each]
    assert [case.warning in each for each in own] == [True] * 2 * bool(case.warning)


def test_whole_envelopes_are_fitted_where_the_peptide_is(measured):
    assert [measured["fitted", each][0] for each in ("voltages", "mobilities")] == pytest.approx(
        [2, 2], rel=0.01
    )


def test_a_peptide_of_one_form_is_measured_where_it_is_strongest(measured):
    for case in ("light only", "light twice"):
        assert measured["doubtful", case] == (None, pytest.approx(4.5))


def test_what_cannot_be_told_apart_is_a_warning(warnings):
    assert any(f'"overlapped" ("{ELVIS}"), the two forms differ in ion mobility' in each for each in warnings)
    assert any("no fragment spectrum of that number, or several" in each for each in warnings)


@pytest.mark.parametrize(
    ("spectra", "message"),
    [
        (cycles((BOTH, term(1000129))), "no survey .* of positive ions"),
        ([spectrum(60, BOTH, voltage(-each)) for each in range(101)], "than the limit of 100"),
    ],
    ids=["negative", "sweep"],
)
def test_runs_that_cannot_be_measured(lab, spectra, message):
    add_run(lab, "run", {"mix": Case(spectra)})
    with pytest.raises(ThaledbError, match=message):
        lab.rebuild()
