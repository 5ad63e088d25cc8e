import numpy as np
import pandas as pd
import pytest

from assessment.building import parse_building
from assessment.core.errors import InputError
from assessment.demand import action_effects, site_hazard

COLUMNS = [{"section": "main"}]
ROCK = {"code": "en1998", "agR_g": 0.2, "ground": "A"}
LOADS = [{"action": "floor", "q_kn_m": 30}, {"action": "use", "q_kn_m": 10}]


def shaken(one_frame, earthquake, loads=LOADS, lines=(0, 5), actions=None, **frame):
    tables = {"earthquake": earthquake, "actions": {"quake": {"kind": "seismic"}} | (actions or {})}
    return action_effects(one_frame(lines, loads, columns=COLUMNS, tables=tables, **frame))


def test_the_thesis_building_takes_its_share_of_the_corrected_forces_both_ways(thesis):
    """The forces for q = 3.12 and λ = 1 are 105.19, 205.52, 305.85 and 38.20 kN; here q = 2 and λ = 0.85."""
    demand = action_effects(parse_building(thesis))
    seismic, frame = demand.seismic["earthquake"], demand.frames[0]
    whole = np.array([105.19, 205.52, 305.85, 38.20]) * 3.12 / 2 * 0.85
    assert seismic.forces_kn == pytest.approx(whole, abs=0.01)
    shear = whole @ [1 / 3, 1 / 3, 1 / 3, 1 / 2]
    reactions = frame.solution.reactions[list(frame.cases["earthquake"].values()), :, 0].sum(axis=1)
    assert reactions == pytest.approx([-shear, shear], rel=1e-4)
    assert seismic.brittle_scale == pytest.approx(2 / 1.5)
    assert not seismic.hazard_is_assumed
    # At 50 years T1 is past T_C: 0.99 × 1.5 × 2.33 × 0.4581/0.4941, over 2.541 × 3.12.
    assert seismic.sa_ratios[0] == pytest.approx(3.208 / 7.928, rel=1e-3)
    assert demand.unresolved == ()
    assert any("as little as 33% of a level" in text.en for text in demand.not_checked)


def test_seismic_weights_are_g_plus_psi2_q_with_half_of_each_column(one_frame):
    actions = {
        "own": {"kind": "self-weight"},
        "floor": {"kind": "permanent", "measured": {"nominal_kn_m2": 5, "weighings_kn_m2": [5.8, 6.0, 6.2]}},
    }
    demand = shaken(one_frame, {"site": ROCK}, actions=actions, levels_m=[3, 6], self_weight=True)
    floor, columns = 5 * (1.2 * 30 + 0.3 * 10 + 3.75), 2 * 3 * 3.75
    forces = demand.seismic["quake"].frames["F"]
    assert forces.weights_kn == pytest.approx([floor + columns, floor + columns / 2])
    assert forces.forces_kn.sum() == pytest.approx(0.2 * 2.5 / 1.5 * forces.weights_kn.sum())
    assert any("braces but does not carry" in text.en for text in demand.warnings)


def test_the_brittle_demand_follows_the_spectrum_below_its_plateau(one_frame):
    """Halfway to T_B, eq. 3.13 gives 1/3 + 1.25/q. The frame is light, so its own period is shorter still."""
    loads = [{"action": "floor", "q_kn_m": 2}]
    demand = shaken(one_frame, {"site": ROCK, "q_ductile": 3, "period_s": 0.075}, loads)
    assert demand.seismic["quake"].brittle_scale == pytest.approx((1 / 3 + 1.25 / 1.5) / (1 / 3 + 1.25 / 3))


@pytest.mark.parametrize(
    ("load", "stiffness", "factor"),
    [(500, 1, 1.0), (1250, 1, 1 / 0.84), (1250, 0.5, 1 / 0.84), (625, 0.25, 1 / 0.84)],
)
def test_second_order_effects_amplify_the_earthquake_above_a_tenth(one_frame, load, stiffness, factor):
    """A cantilever has θ = q·P·L²/(3EI), which is 0.16 for 1250 kN with half of the gross stiffness."""
    loads = [{"action": "floor", "P_kn": load}, {"action": "quake", "H_kn": 10}]
    tables = {"earthquake": {"q_ductile": 2}}
    columns = [{"section": "main", "stiffness_factor": stiffness}]
    demand = action_effects(one_frame([0], loads, columns=columns, tables=tables))
    assert demand.effects["quake"][:, 2, 0] == pytest.approx([-30 * factor, 30 * factor])


@pytest.mark.parametrize(("load", "theta", "answerable"), [(1875, 0.24, True), (2500, 0.32, False)])
def test_theta_above_a_fifth_is_a_doubt_and_above_its_limit_no_answer_serves(
    one_frame, load, theta, answerable
):
    loads = [{"action": "floor", "P_kn": load}, {"action": "quake", "H_kn": 10}]
    (doubt,) = (d for d in shaken(one_frame, {"q_ductile": 2}, loads, [0]).doubts if d.situation == "seismic")
    assert (doubt.kind, doubt.answerable) == ("seismic-sway", answerable)
    assert doubt.figures == {"F": pytest.approx(theta)}


def test_a_building_that_is_said_to_be_irregular_is_in_doubt(one_frame):
    (doubt,) = shaken(one_frame, {"site": ROCK, "regular_in_height": False}).doubts
    assert "not regular in height" in doubt.finding.en


def test_ncse02_and_an_assumed_hazard(one_frame):
    site = {"code": "ncse02", "ab_g": 0.08, "C": 1.25}
    seismic = shaken(one_frame, {"site": site, "q_ductile": 2}).seismic["quake"]
    assert seismic.frames["F"].forces_kn == pytest.approx([0.08 * 2.5 / 2 * 5 * (30 + 0.5 * 10)])
    assert seismic.hazard_is_assumed
    assert seismic.return_periods_years / 500 == pytest.approx(seismic.sa_ratios**3)


def test_hazard_ratios_rise_although_soft_soil_saturates(one_frame):
    """On soil D, F0·ag·Ss falls from 0.96 g to 0.9 g between the last two rows."""
    rows = [
        {"return_period_years": years, "ag_m_s2": 9.81 * ag, "F0": 2.5, "Tc_star_s": 0.3}
        for years, ag in ((201, 0.2), (475, 0.32), (975, 0.4))
    ]
    seismic = shaken(one_frame, {"site": {"code": "ntc2008", "soil": "D", "hazard": rows}}).seismic["quake"]
    assert seismic.return_periods_years.tolist() == [201, 475]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t["frames"][0].pop("seismic_share"), "needs `seismic_share`"),
        (lambda t: t["earthquake"]["weights_kn"].pop(), "3 weights for the frames' 4 levels"),
        (lambda t: t["earthquake"].update(levels_m=[2.5, 6.35, 9.45, 12.35]), "level at 3.25 m"),
        (lambda t: t["earthquake"]["site"].update(use_class="IV"), "949 years, outside the table"),
        (lambda t: t["earthquake"].pop("site"), "has no loads of 'earthquake'"),
        (lambda t: t["earthquake"].update(base_m=20), "takes no seismic force"),
    ],
)
def test_an_earthquake_that_cannot_be_computed_is_refused(thesis, change, message):
    change(thesis)
    with pytest.raises(InputError, match=message):
        action_effects(parse_building(thesis))


def test_the_grid_gives_the_avezzano_row(reference_data):
    """The mean of the cell's four nodes, weighted by the inverse of their great-circle distances."""
    grid = reference_data("spettri2008.csv")
    nodes = pd.read_csv(grid, index_col="ID").loc[[27638, 27639, 27860, 27861]]
    north, east = np.radians(nodes.LAT), np.radians(nodes.LON - 13.4397)
    site = np.radians(42.041)
    angles = np.arccos(np.sin(site) * np.sin(north) + np.cos(site) * np.cos(north) * np.cos(east))
    ag, F0, Tc_star = (
        np.average(nodes.filter(regex=rf"^T\d+{name}$"), axis=0, weights=1 / angles)
        for name in ("ag", "F0", "Tc")
    )
    rows = site_hazard(grid, 42.041, 13.4397)
    assert ag[6] / 10 == pytest.approx(0.24771, abs=6e-6)
    assert [row.ag_m_s2 / 9.81 for row in rows] == pytest.approx(ag / 10, abs=5e-6)
    assert [row.F0 for row in rows] == pytest.approx(F0, abs=5e-6)
    assert [row.Tc_star_s for row in rows] == pytest.approx(Tc_star, abs=5e-6)


def write_grid(path, scale=1.0):
    """Three by three made-up nodes, whose ag is that of their column."""
    years = (30, 50, 72, 101, 140, 201, 475, 975, 2475)
    lines = ["ID,LON,LAT," + ",".join(f"T{n}ag,T{n}F0,T{n}Tc" for n in years)]
    for south in range(3):
        for east in range(3):
            values = ",".join(f"{scale * (1 + east) * (n / 475) ** 0.3:.5f},2.4,0.3" for n in years)
            lines.append(
                f"{20000 + east + 222 * south},{13 + 0.07 * east:.2f},{42 - 0.05 * south:.2f},{values}"
            )
    path.write_text("\n".join(lines))
    return path


def test_a_site_takes_its_cells_corners(tmp_path, thesis):
    grid = write_grid(tmp_path / "grid.csv")
    assert site_hazard(grid, 41.95, 13.07)[6].ag_m_s2 == pytest.approx(0.2 * 9.81)
    site = {"code": "ntc2008", "soil": "A", "grid": grid, "latitude_deg": 41.925, "longitude_deg": 13.105}
    thesis["earthquake"]["site"] = site
    spectrum = action_effects(parse_building(thesis)).seismic["earthquake"].spectrum
    assert spectrum.parameters()["ag_m_s2"] == pytest.approx(0.25 * 9.81, rel=1e-3)


def test_a_site_off_the_grid_and_a_grid_in_g_are_refused(tmp_path):
    with pytest.raises(InputError, match="is in no cell"):
        site_hazard(write_grid(tmp_path / "grid.csv"), 42.01, 13.03)
    with pytest.raises(InputError, match="should be in g/10"):
        site_hazard(write_grid(tmp_path / "grid.csv", 0.1), 41.95, 13.07)
