"""Failures that lie far from every usual plane.

Each expected β is the distance that differential evolution finds on the limit state, from several starts.
"""

import pytest

from assessment import parse_building
from assessment.phases import verify

pytestmark = pytest.mark.usefixtures("either_search")

STEEL = {"kind": "rebar", "fyk_mpa": 400}


def bars(top_mm2, bottom_mm2, h_mm=500):
    return [{"area_mm2": top_mm2, "depth_mm": 45}, {"area_mm2": bottom_mm2, "depth_mm": h_mm - 45}]


def phase3_of(building, mode="bending", situation="persistent"):
    checks = verify(building, situations=[situation], confirm=False).checks
    return next(check.phase3 for check in checks if check.mode == mode)


def test_a_wide_scatter_of_the_loss_takes_the_steel_before_the_usual_tail(one_member):
    section = {"bars": bars(680, 1170), "stirrups": {"diameter_mm": 8, "spacing_mm": 240}}
    entry = {
        "members": ["M1"],
        "section_loss": 0.17,
        "loss_cov": 0.5,
        "bar_diameter_mm": 16,
        "tested_model": False,
    }
    building = one_member({"floor": {"V_kn": 24, "M_knm": -6}}, section=section, corrosion=[entry])
    assert phase3_of(building, "shear").beta == pytest.approx(5.241, abs=0.01)


def test_the_loss_of_today_and_the_rate_are_two_ways_of_failing(one_member):
    entry = {
        "members": ["M1"],
        "bar_diameter_mm": 16,
        "loss_cov": 0.77,
        "rate_cov": 0.47,
        "tested_model": True,
        "section_loss": 0.1,
        "rate_ua_cm2": 1.04,
    }
    building = one_member(
        {"floor": {"M_knm": 10}}, corrosion=[entry], evaluation={"remaining_life_years": 100}
    )
    found = phase3_of(building)
    assert (found.verdict, found.beta) == ("inadequate", pytest.approx(3.496, abs=0.01))


def test_the_strict_design_yields_where_the_weak_cores_crush(one_member):
    cores = [16.1, 17.4, 15.8, 14.6, 16.1, 16.0, 15.9, 13.4, 14.6, 13.4]
    building = one_member(
        {"floor": {"M_knm": 130}, "use": {"M_knm": 20}},
        section={"bars": bars(100, 3000)},
        materials={"concrete": {"kind": "concrete", "fck_mpa": 25, "tests": cores}, "steel": STEEL},
    )
    assert phase3_of(building).beta_admissible == pytest.approx(4.285, abs=0.01)


def test_a_side_with_no_failure_of_its_own_fails_at_its_edge(one_member):
    """The earthquake pulls the beam apart just as it cancels the moment. No design combination hogs it."""
    building = one_member(
        {"floor": {"M_knm": 290}, "quake": {"M_knm": 124, "N_kn": -191}},
        section={"b_mm": 400, "flange": {"width_mm": 1200, "thickness_mm": 100}, "bars": bars(490, 3700)},
        earthquake={"period_s": 0.5, "site": {"code": "ncse02", "ab_g": 0.2, "C": 1.4}},
    )
    found = phase3_of(building, situation="seismic")
    assert (found.is_reversal, found.beta) == (True, pytest.approx(2.321, abs=0.01))


def test_a_case_without_the_action_that_the_strict_design_fails_under_may_have_less_margin(one_member):
    """With the snow the margin is 0.15. The expected one is that of the same member with no snow at all."""
    forces = {
        "floor": {"M_knm": 27.7, "N_kn": -14.3},
        "own": {"M_knm": -7.2},
        "ground": {"M_knm": 8, "N_kn": 13.5},
        "roof": {"M_knm": 10.9, "N_kn": 23.4},
        "snow": {"M_knm": 5.9, "N_kn": 40.3},
    }
    actions = {
        "floor": {"kind": "permanent"},
        "own": {"kind": "self-weight"},
        "ground": {"kind": "variable-ground"},
        "roof": {"kind": "imposed", "category": "G"},
        "snow": {"kind": "snow", "altitude_m": 600},
    }

    def under(names):
        building = one_member(
            {},
            actions={name: actions[name] for name in names},
            section={"h_mm": 400, "bars": bars(170, 1326, 400)},
            members=[{"id": "M1", "section": "main", "forces": {name: forces[name] for name in names}}],
            models={"theta_Q_imposed": {"cov": 0.5, "source": "A test"}},
            evaluation={"target_beta": 4.3},
        )
        return phase3_of(building)

    found, without_snow = under(list(actions)), under(list(actions)[:-1])
    assert (found.verdict, found.margin) == ("inadequate", pytest.approx(without_snow.margin, abs=0.002))


def test_either_of_two_actions_may_reverse_the_moment(one_member):
    """With the wind leading, a point under each action is needed for the simulation to confirm the pass."""
    moments = {"floor": 63.6, "water": -27.15, "snow": -17.3, "wind": -22.2}
    cores = [15.1, 13.85, 17.3, 15.6, 16.9, 15.2]
    building = one_member(
        {},
        actions={
            "floor": {"kind": "permanent", "measured": {"bias": 1.15, "cov": 0.06}},
            "water": {"kind": "water"},
            "snow": {"kind": "snow", "altitude_m": 600},
            "wind": {"kind": "wind"},
        },
        members=[{"id": "M1", "section": "main", "forces": {k: {"M_knm": m} for k, m in moments.items()}}],
        materials={"concrete": {"kind": "concrete", "fck_mpa": 16, "tests": cores}, "steel": STEEL},
        section={"b_mm": 250, "h_mm": 400, "bars": bars(204, 652, 400)},
        models={"snow": {"cov": 0.6, "bias": 0.6, "source": "A test"}},
    )
    assert verify(building).checks[0].verdict == "adequate"


def shaken_web(floor, quake_kn, measured=None):
    section = {"b_mm": 300, "h_mm": 500, "concrete": "c", "steel": "s"}
    section["bars"] = [{"bars": "4Ø20", "depth_mm": depth_mm} for depth_mm in (45, 455)]
    forces = {"floor": dict(zip(("N_kn", "V_kn", "M_knm"), floor, strict=True)), "quake": {"N_kn": quake_kn}}
    survey = {} if measured is None else {"measured": measured}
    return parse_building(
        {
            "name": "A web with no stirrups",
            "materials": {"c": {"kind": "concrete", "fck_mpa": 25}, "s": {"kind": "rebar", "fyk_mpa": 500}},
            "actions": {"floor": {"kind": "permanent"} | survey, "quake": {"kind": "seismic"}},
            "sections": {"web": section},
            "earthquake": {"site": {"code": "ncse02", "ab_g": 0.16, "C": 1.3}, "period_s": 0.4},
            "members": [{"id": "M", "section": "web", "forces": forces}],
        }
    )


@pytest.mark.parametrize(
    ("floor", "quake_kn", "measured", "beta", "verdict"),
    [
        ((-2972, 90, 90), 2801, {"bias": 0.8, "cov": 0.05}, 1.148, "inadequate"),
        ((-1835, 25, 50), 800, None, 2.61, "adequate"),
    ],
)
def test_an_earthquake_takes_a_web_from_ample_compression_into_tension(
    floor, quake_kn, measured, beta, verdict
):
    found = phase3_of(shaken_web(floor, quake_kn, measured), "shear", "seismic")
    assert (found.verdict, found.least_beta) == (verdict, pytest.approx(beta, abs=0.01))


def web_of(shear_model, bottom, *members):
    section = {"b_mm": 300, "h_mm": 500, "concrete": "c", "steel": "s", "stirrups": "Ø6/300"}
    section["bars"] = [{"bars": "2Ø8", "depth_mm": 45}, {"bars": bottom, "depth_mm": 455}]
    return parse_building(
        {
            "name": "A web",
            "evaluation": {"shear_model": shear_model},
            "materials": {"c": {"kind": "concrete", "fck_mpa": 25}, "s": {"kind": "rebar", "fyk_mpa": 500}},
            "actions": {"floor": {"kind": "permanent"}, "wind": {"kind": "wind"}},
            "sections": {"web": section},
            "members": [{"id": f"M{n}", "section": "web", "forces": each} for n, each in enumerate(members)],
        }
    )


@pytest.mark.parametrize("others", [(), ({"floor": {"V_kn": 5, "V_lateral_kn": 5}},)])
def test_the_lateral_shear_of_another_member_hides_no_crushing(others):
    forces = {"floor": {"V_kn": 11.56, "N_kn": -2552.93}, "wind": {"V_kn": 9.08, "N_kn": 1984.5}}
    found = phase3_of(web_of("truss45", "2Ø12", forces, *others), "shear")
    assert found.least_beta == pytest.approx(2.90, abs=0.01)


def test_a_failure_that_begins_past_the_design_point_of_its_plane():
    forces = {
        "floor": {"V_kn": -4.65, "M_knm": 0.73, "N_kn": -14.71, "V_lateral_kn": -0.57, "M_lateral_knm": 0.79},
        "wind": {"M_knm": -0.41, "N_kn": 174.39, "M_lateral_knm": -2.19},
    }
    assert phase3_of(web_of("ehe08", "5Ø25", forces), "shear").least_beta == pytest.approx(6.01, abs=0.01)


def shaken_or_blown(action, **content):
    site = {"earthquake": {"site": {"code": "ncse02", "ab_g": 0.16, "C": 1.3}, "period_s": 0.4}}
    shared = {
        "name": "One action far out",
        "materials": {"c": {"kind": "concrete", "fck_mpa": 25}, "s": {"kind": "rebar", "fyk_mpa": 500}},
        "actions": {"floor": {"kind": "permanent"}, "other": {"kind": action}},
    }
    return parse_building(shared | (site if action == "seismic" else {}) | content)


@pytest.mark.parametrize(
    ("mode", "top", "length_m", "floor", "quake", "beta"),
    [
        ("shear", "2Ø8", None, {"V_kn": 9.62, "N_kn": 10.34}, {"N_kn": -6.76}, 4.677),
        (
            "shear",
            "2Ø12",
            7,
            {"V_kn": -88.38, "M_knm": 5.94, "N_kn": -1800},
            {"M_knm": 207.18, "N_kn": 1134.09},
            2.121,
        ),
        ("bending", "2Ø12", 3, {"M_knm": -47.56, "N_kn": -897.14}, {"N_kn": 642.7}, 1.726),
    ],
)
def test_an_earthquake_pulls_a_member_in_a_way_that_usual_loads_do_not(
    mode, top, length_m, floor, quake, beta
):
    section = {"b_mm": 300, "h_mm": 500, "concrete": "c", "steel": "s"}
    section["bars"] = [{"bars": top, "depth_mm": 45}, {"bars": "5Ø25", "depth_mm": 455}]
    section |= {"stirrups": "Ø8/150"} if mode == "bending" else {}
    member = {"id": "M", "section": "main", "forces": {"floor": floor, "other": quake}}
    member |= {"kind": "column", "length_m": length_m} if length_m else {}
    building = shaken_or_blown("seismic", sections={"main": section}, members=[member])
    found = phase3_of(building, mode, "seismic")
    assert found.least_beta == pytest.approx(beta, abs=0.01 if found.method == "form" else 0.05)


def test_a_slight_moment_that_costs_a_corner_nothing_grows_until_it_does():
    support = {"id": "P", "position": "corner", "d_mm": 200, "rho_percent": 1.22, "concrete": "c"}
    support |= {
        "column_mm": [250, 300],
        "forces": {"floor": {"V_kn": 34.05, "M_knm": 0.61}, "other": {"M_knm": 1.19}},
    }
    found = phase3_of(shaken_or_blown("seismic", slab_supports=[support]), "punching", "seismic")
    assert found.least_beta == pytest.approx(4.951, abs=0.01)


def test_the_wind_fails_an_edge_by_the_moment_that_usual_loads_leave_free():
    forces = {
        "floor": {"V_kn": 60.63, "M_knm": 126.41, "M_lateral_knm": 30},
        "other": {"M_knm": 168.83, "M_lateral_knm": 51.33},
    }
    support = {"id": "P", "position": "edge", "d_mm": 200, "rho_percent": 0.4, "concrete": "c"}
    building = shaken_or_blown("wind", slab_supports=[support | {"column_mm": [600, 300], "forces": forces}])
    assert phase3_of(building, "punching").least_beta == pytest.approx(3.950, abs=0.01)


def corroding(action, bars, floor, other, loss, attack_factor, rate=2, **member):
    section = {"b_mm": 300, "h_mm": 400, "concrete": "c", "steel": "s", "stirrups": "Ø8/150"}
    section["bars"] = [{"bars": bars[0], "depth_mm": 45}, {"bars": bars[1], "depth_mm": 355}]
    attack = {"members": ["*"], "section_loss": loss, "rate_ua_cm2": rate, "attack_factor": attack_factor}
    return shaken_or_blown(
        action,
        sections={"main": section},
        members=[{"id": "M", "section": "main", "forces": {"floor": floor, "other": other}} | member],
        evaluation={"remaining_life_years": 100},
        corrosion=[attack],
    )


def test_the_wind_pulls_a_compressed_member_whose_bars_have_all_but_gone():
    found = phase3_of(corroding("wind", ("2Ø12", "2Ø12"), {"N_kn": -845.46}, {"N_kn": 441.33}, 0.1, 4))
    assert (found.verdict, found.least_beta) == ("inadequate", pytest.approx(2.454, abs=0.01))


def test_an_earthquake_unloads_a_member_whose_bars_have_gone():
    """Its distance is 1.0, and crude Monte Carlo agrees. FORM fails there, and sampling gives 1.3."""
    building = corroding(
        "seismic", ("2Ø10", "3Ø12"), {"N_kn": -719.57, "M_knm": 21.59}, {"N_kn": 532.48}, 0.05, 6
    )
    found = phase3_of(building, situation="seismic")
    assert (found.verdict, found.least_beta < 1.5) == ("inadequate", True)


def test_a_side_that_the_forces_hardly_reach_leaves_no_doubt_for_want_of_a_beta():
    section = {"b_mm": 300, "h_mm": 500, "concrete": "c", "steel": "s", "stirrups": "Ø8/250"}
    section["bars"] = [{"bars": "2Ø12", "depth_mm": depth_mm} for depth_mm in (45, 455)]
    section["inclined_bars"] = [{"bars": "2Ø16", "spacing_mm": 400}]
    forces = {
        "floor": {"V_kn": -7.25, "M_knm": -13.25, "N_kn": 1422.65},
        "use": {"V_kn": 2.54, "M_knm": 15.88},
        "other": {"V_kn": -132.92, "M_knm": -21.19},
    }
    hazard = [
        {"return_period_years": years, "ag_m_s2": ag_m_s2, "F0": 2.4, "Tc_star_s": 0.3}
        for years, ag_m_s2 in ((50, 0.3), (201, 0.8), (475, 1.5), (975, 1.7), (2475, 4))
    ]
    building = shaken_or_blown(
        "seismic",
        actions={
            "floor": {"kind": "permanent"},
            "use": {"kind": "imposed", "category": "A"},
            "other": {"kind": "seismic"},
        },
        earthquake={"site": {"code": "ntc2008", "soil": "C", "hazard": hazard}, "period_s": 0.4},
        sections={"main": section},
        members=[{"id": "M", "section": "main", "forces": forces}],
    )
    found = phase3_of(building, "shear", "seismic")
    assert (found.verdict, found.least_beta) == ("adequate", pytest.approx(2.02, abs=0.01))


def test_a_corroded_member_fails_where_its_two_sides_meet():
    floor, quake = {"N_kn": -220.52, "M_knm": 2.2}, {"N_kn": 132.31}
    building = corroding("seismic", ("2Ø10", "3Ø16"), floor, quake, 0.2, 6, rate=1, kind="column", length_m=3)
    found = phase3_of(building, situation="seismic")
    assert (found.verdict, found.least_beta) == ("inadequate", pytest.approx(1.621, abs=0.01))
