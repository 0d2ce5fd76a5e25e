"""Changed elution and place in the store. All data are simulated."""

import numpy as np
import pytest

from tests.profiles.test_numerics import gradients, peaks
from tests.support import Lab, locus, table
from thaledb import ThaledbError
from thaledb.loaders.errors import InputError
from thaledb.loaders.report import Report
from thaledb.subjects.spatial.replicates import Replicate, in_one_order, replicates_of

CLASSES = ("ER", "Golgi", "PM", "vacuole")
CALIBRATION = {"slope": -3.0, "intercept": 50.0}


def as_map(amounts, headers, twice=False):
    rows = [
        [locus(n + 1), CLASSES[n % 4] if 4 <= n < 44 else "", *row.ravel()] for n, row in enumerate(amounts)
    ]
    return table([["id", "markers", *headers], *rows, *rows[-1:] * twice])


def as_run(intensities, first=1):
    headers = [f"F{first + number}" for number in range(intensities.shape[1])]
    return table([["id", *headers], *([locus(n + 1), *row] for n, row in enumerate(intensities.round()))])


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """Protein 1 goes from the ER to the Golgi, and from fraction 9 to 23. Protein 2 rises fourfold."""
    lab, amounts = Lab(tmp_path_factory.mktemp("profiles")), 1000 * gradients(4, 200)
    amounts[0, :2] = amounts[101, :2]
    amounts[1, :2] *= 4
    fractions = [f"F{number}" for number in range(1, 7)]
    wide = [f"{replicate}_{fraction}" for replicate in "ab" for fraction in fractions]
    for condition, runs in (("cold", amounts[:, :2]), ("warm", amounts[:, 2:])):
        lab.write(f"{condition}_9.txt", as_map(runs[:, 0], fractions))
        lab.write(f"{condition}_10.txt", as_map(runs[:, 1, ::-1], fractions[::-1]))
        lab.add(
            condition, "spatial", path=f"{condition}_*.txt", condition=condition, row_normalisation="zscore"
        )
        keys = {
            "condition": f"log_{condition}",
            "replicates": ["^a", "^b"],
            "scale": "LOG10",
            "reciprocal": True,
        }
        lab.add(f"log_{condition}", "spatial", as_map(-np.log10(runs), wide), min_class_size=99, **keys)
    lab.add(
        "single",
        "spatial",
        as_map(amounts[:, 0], fractions, twice=True),
        condition="single",
        min_class_size=99,
    )
    lab.append("[[contrast]]", name="files", test="cold", control="warm")
    lab.append("[[contrast]]", name="columns", test="log_cold", control="log_warm")
    lab.append("[[contrast]]", name="single", test="single", control="warm", paired=True)

    random = np.random.default_rng(0)
    apexes = random.uniform(6, 24, (200, 1)).repeat(4, axis=1)
    apexes[0] = [22, 22, 8, 8]
    apexes[:, 3] -= 1
    intensities = peaks(apexes) * random.lognormal(0, 0.1, (200, 4, 30)) * random.lognormal(size=(200, 1, 1))
    intensities[1, :2] *= 4
    intensities[:, 0] *= 10
    for run, condition in enumerate(("night", "night", "day", "day")):
        keys = {"calibration": CALIBRATION} if run == 3 else {}
        lab.add(f"run_{run}", "sec", as_run(intensities[:, run]), condition=condition, **keys)
    lab.add("renumbered", "sec", as_run(intensities[:, 0], first=20))
    lab.append("[[contrast]]", name="gels", test="night", control="day", paired=True)
    lab.append("[[contrast]]", name="unlike", test="renumbered", control="day")
    lab.rebuild()
    return lab


def test_the_mover_has_its_classes(lab):
    assert lab.query(
        "select protein_id, from_class, to_class, m_score > 2, r_score > 0.9 from spatial_change "
        "where contrast = 'files' and q_value < 0.01"
    ) == [(locus(1), "ER", "Golgi", True, True)]


def test_logarithms_in_columns_give_what_linear_files_give(lab):
    query = "select distance, statistic, q_value from spatial_change where contrast = ? order by protein_id"
    assert np.array(lab.query(query, "columns")) == pytest.approx(np.array(lab.query(query, "files")))
    assert lab.query("select distinct from_class from spatial_change where contrast = 'columns'") == [(None,)]


def test_each_replicates_profile_is_kept(lab):
    shares = lab.query(
        "select shares from spatial_change_profile join spatial_change using (contrast, row_number) "
        "where contrast = 'files' and protein_id = ? order by condition, replicate_number",
        locus(3),
    )
    amounts = gradients(4, 200)[2]
    assert np.array(shares)[:, 0] == pytest.approx(amounts / amounts.sum(axis=1, keepdims=True))


def test_a_single_map_gives_distances_and_says_why(lab):
    assert lab.query(
        "select count(distance), count(p_value), arg_max(protein_id, distance) from spatial_change "
        "where contrast = 'single'"
    ) == [(199, 0, locus(1))]
    warnings = lab.notes("warning")
    assert "The test needs two replicates of each condition, and there are 1 and 2." in warnings
    assert "1 replicate cannot be paired with 2" in warnings
    assert f'cannot be matched: "{locus(200)}"' in warnings


def test_elution_is_told_from_amount(lab):
    assert lab.query(
        "select protein_id, lost_fraction, gained_fraction, lost_mass_da from sec_elution_change where "
        "q_value < 0.01"
    ) == [(locus(1), 9, 23, pytest.approx(np.exp(42 / 3)))]
    assert lab.query(
        "select protein_id, log2_amount_change, amount_q_value < 0.01 from sec_elution_change "
        "where abs(log2_amount_change) > 0.5"
    ) == [(locus(2), pytest.approx(2, abs=0.2), True)]
    assert lab.mapping("select run, drift from sec_contrast_run") == {
        "run_0": 0,
        "run_1": 0,
        "run_2": 0,
        "run_3": -1,
    }
    assert '"gels" has no protein_contrast' not in lab.notes()


def test_runs_that_are_numbered_differently_are_not_compared(lab):
    assert "the runs share only 11 of up to 30 fractions" in lab.notes("warning")
    assert lab.query("from sec_elution_change where contrast = 'unlike'") == []


def parted(values, **keys):
    defaults = dict.fromkeys(
        ("replicates", "scale", "reciprocal", "fraction_weights", "is_test", "condition")
    )
    defaults |= {"file_name": "m.txt", "source": "m", "dataset": "m"}
    report = Report()
    found = replicates_of(
        defaults | {"headers": ["a1", "a2", "b1", "b2"]} | keys, np.array([values], float), report
    )
    return [each.amounts[0].tolist() for each in found], " ".join(note.message for note in report.notes)


@pytest.mark.parametrize(
    ("values", "keys", "amounts", "warning"),
    [
        ([100, 200, 0, 400], {}, [[100, 200, np.nan, 400]], '"b1" has no signal at all'),
        ([0.1, 0.2, 0.3, 0.4], {}, [[0.1, 0.2, 0.3, 0.4]], ""),
        ([0.5, 1, 2, 4], {}, [[0.5, 1, 2, 4]], "read as linear"),
        ([-1, 0, 1, 2], {}, [[0.5, 1, 2, 4]], "read as log2"),
        ([3, 0, 4, 5], {"scale": "log10"}, [[1e3, np.nan, 1e4, 1e5]], "no signal"),
        (
            [1, 2, 4, 8],
            {"scale": "linear", "reciprocal": True, "replicates": '["b", "a"]', "fraction_weights": "[1, 8]"},
            [[0.25, 1], [1, 4]],
            "",
        ),
    ],
)
def test_values_are_made_linear(values, keys, amounts, warning):
    found, notes = parted(values, **keys)
    np.testing.assert_equal(found, amounts)
    assert warning in notes if warning else not notes


def test_zeros_among_logarithms_bring_a_warning_where_they_are_read_as_not_seen():
    assert "1 zero among the logarithms read as not seen" in parted([20, 0, 21, 22], scale="log2")[1]
    assert parted([-1, 0, 1, 2], scale="log2") == ([[0.5, 1, 2, 4]], "")


@pytest.mark.parametrize(
    ("values", "keys", "message"),
    [
        ([20, 21, 22, 23], {}, "could be logarithms or not"),
        ([-1, 1, 2, 3], {"scale": "linear"}, "negative values"),
        ([1, 2, 3, 900], {"scale": "log2"}, "too large for a log2"),
        ([0, 0, 300, 900], {"replicates": '["a", "b"]'}, 'the replicate "m: a" has no values'),
        ([1, 2, 3, 900], {"replicates": '["a", "c"]'}, '"c" of `replicates` matches fewer than two'),
        ([1, 2, 3, 900], {"replicates": '["a", "1"]'}, 'several patterns of `replicates` match "a1"'),
        ([1, 2, 3, 900], {"replicates": '["a"]'}, 'no pattern of `replicates` matches "b1"'),
        ([1, 2, 3, 900], {"fraction_weights": "[1, 2]"}, "2 `fraction_weights` for the 4 fractions"),
    ],
)
def test_unclear_maps_are_refused(values, keys, message):
    with pytest.raises(InputError, match=f"m.txt.*{message}"):
        parted(values, **keys)


def test_the_keys_of_a_comparison_need_a_condition(tmp_path):
    lab = Lab(tmp_path)
    lab.add("map", "spatial", "id\tF1\tF2", scale="log2")
    with pytest.raises(ThaledbError, match="needs `condition`"):
        lab.rebuild()


@pytest.mark.parametrize(("order", "how"), [([1, 0, 2, 3, 4, 5], "header"), (range(6), "position")])
def test_the_profiles_decide_between_headers_and_their_order(order, how):
    amounts, report = gradients(2), Report()
    mutant = Replicate(
        "mut", "", "", True, [f"mut_{n}K" for n in (3, 6, 12, 24, 48, 80)], amounts[:, 0], False
    )
    wild = Replicate(
        "wt", "", "", False, [f"wt_{n}K" for n in (6, 3, 12, 24, 48, 80)], amounts[:, 1, order], False
    )
    assert (in_one_order([mutant, wild], report)[1].amounts == amounts[:, 1]).all()
    assert f"matched by {how}" in report.notes[0].message
