"""What the rule of network_contrast shows between relabelled replicates."""

import pytest

from tests.sec.test_networks import add_run, peak
from tests.support import Lab, serving

# Two such ramps have r = 1 wherever they overlap, so a pair is an edge if its apexes are at most 1 apart.
RAMP = [4, 5, 6, 7, 8, 9, 10]
# The apexes of five proteins.
PATH, FORK, APART = [17, 18, 19, 20, 21], [17, 18, 19, 20, 20], [17, 20, 23, 26, 29]
RUNS = {
    "day": [PATH, FORK],
    "night": [FORK, PATH],
    # The same runs, as the relabelling deals them.
    "mixed_test": [PATH, PATH],
    "mixed_control": [FORK, FORK],
    "five": [APART] * 5,
    "single": [PATH],
}
CONTRASTS = {
    "real": ("night", "day"),
    "declared": ("mixed_test", "mixed_control"),
    "uneven": ("five", "day"),
    "unreplicated": ("single", "day"),
}
COLUMNS = {
    "edges_gained": "relabelled_edges_gained",
    "edges_lost": "relabelled_edges_lost",
    "n_betweenness_changes": "relabelled_betweenness_changes",
    "betweenness_sd": "relabelled_betweenness_sd",
    "n_beyond_random": "relabelled_beyond_random",
}


@pytest.fixture(scope="module")
def gels(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("relabelled"))
    for condition, runs in RUNS.items():
        for number, apexes in enumerate(runs, 1):
            profiles = {n: peak(apex, RAMP, height=n + number) for n, apex in enumerate(apexes, 1)}
            add_run(lab, f"{condition}_{number}", profiles, condition=condition)
    for name, (test, control) in CONTRASTS.items():
        lab.append("[[contrast]]", name=name, test=test, control=control)
    lab.rebuild()
    return lab


def figures(lab, contrast, columns):
    [row] = lab.query(f"select {', '.join(columns)} from network_contrast where contrast = ?", contrast)
    return row


def test_the_sides_mix_the_conditions_and_keep_their_sizes(gels):
    assert gels.mapping(
        "select contrast, list(run order by run) from network_relabelled_run "
        "where side = 'control' and contrast != 'declared' group by contrast"
    ) == {"real": ["day_2", "night_1"], "uneven": ["day_2", "five_1"]}


def test_the_rule_between_relabelled_runs(gels):
    """The relabelled test is the path 1-2-3-4-5, and the control has the edge 3-5 too.

    Of the six pairs of other nodes, 3, 4 and 3 pass through the nodes 2, 3 and 4 of the path, and 3, 4 and 0
    in the control.
    """
    assert figures(gels, "real", COLUMNS)[:2] == (0, 0)
    assert figures(gels, "real", COLUMNS.values())[:4] == (0, 1, 2, 0)


def test_it_equals_a_contrast_of_runs_declared_so(gels):
    relabelled = figures(gels, "real", COLUMNS.values())
    assert None not in relabelled
    assert relabelled == pytest.approx(figures(gels, "declared", COLUMNS))


def test_sides_without_edges_and_contrasts_without_replicates(gels):
    assert figures(gels, "uneven", COLUMNS.values()) == (0, 0, 0, None, None)
    assert figures(gels, "unreplicated", COLUMNS.values()) == (None,) * 5


def test_the_site_shows_them_beside_the_contrast(gels):
    with serving(gels) as client:
        real, unreplicated = (
            client.get(f"/contrast/{name}").raise_for_status().text for name in ("real", "unreplicated")
        )
        rows = client.get("/thaledb/network_differences.json?contrast=real&_shape=array").json()
    assert "Relabelled runs" in real
    assert "Relabelled runs" not in unreplicated
    assert "a description and no test" in unreplicated
    assert [(row["edges_lost"], row["relabelled_edges_lost"]) for row in rows] == [(0, 1)]
