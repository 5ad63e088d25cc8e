"""The shift of the tension force. Expected moments are those of statics, a_l along the member."""

import numpy as np
import pytest

from assessment import InputError, parse_building
from assessment.phases import verify

BARS = [{"area_mm2": 1000, "depth_mm": 50}, {"area_mm2": 1000, "depth_mm": 450}]
PLAIN = {"b_mm": 300, "h_mm": 500, "concrete": "concrete", "steel": "steel", "bars": BARS}
TIED = PLAIN | {"stirrups": {"diameter_mm": 8, "spacing_mm": 150}}
LIGHT = PLAIN | {"stirrups": {"diameter_mm": 6, "spacing_mm": 300}}
UNIFORM = [{"action": "floor", "bays": "AB", "q_kn_m": 20}]


def by_place(building):
    return {(check.place, check.mode): check for check in verify(building, last_phase=1).checks}


@pytest.fixture
def beam(one_frame):
    def checks(ends=TIED, loads=UNIFORM, length=6.0, **terms):
        beams = [{"section": "main", "support_section": "ends"}]
        tables = {"sections": {"ends": ends}, "evaluation": terms}
        return by_place(one_frame([0, length], loads, beams=beams, tables=tables))

    return checks


@pytest.mark.parametrize(
    ("ends", "terms", "shift"),
    [
        (TIED, {}, 0.9 * 0.45 / 2),
        (LIGHT, {}, 0.9 * 0.45),
        (PLAIN, {}, 0.45),
        (LIGHT, {"concrete_code": "en1992"}, 0.9 * 0.45 * 1.25),
        (TIED, {"shear_model": "truss45"}, 0.9 * 0.45 / 2),
        (TIED, {"concrete_code": "ehe08"}, 0.0),
    ],
)
def test_bars_that_stop_carry_the_moment_from_further_on(ends, terms, shift, beam):
    checks, x = beam(ends, **terms), 1.2 + shift
    for place in ("start", "end"):
        assert checks[place, "bending"].phase1.forces["M_knm"] == pytest.approx(1.35 * 10 * x * (6 - x))
        assert ("9.2.1.3" in checks[place, "bending"].clause) == bool(shift)
    assert checks["span", "bending"].phase1.forces["M_knm"] == pytest.approx(1.35 * 90)
    assert abs(checks["span", "shear"].phase1.forces["V_kn"]) == pytest.approx(1.35 * 20 * 1.8)


@pytest.mark.parametrize(("q_kn_m", "cot"), [(23, 1.0), (24, 1.25), (34, 1.5), (36, 1.75), (60, 2.0)])
def test_the_struts_are_the_steepest_with_which_the_stirrups_carry_the_shear(q_kn_m, cot, beam):
    """Eq. 6.8: Ø8/150 carry 94.4 kN × cot θ, against 1.35 × 3 m × q."""
    checks, x = beam(loads=[UNIFORM[0] | {"q_kn_m": q_kn_m}]), 1.2 + 0.405 * cot / 2
    assert checks["start", "bending"].phase1.forces["M_knm"] == pytest.approx(1.35 * q_kn_m / 2 * x * (6 - x))


def test_corroded_stirrups_and_a_heavier_load_flatten_the_struts(one_frame):
    """Both double the shear over the stirrups' resistance, from 0.86 or 0.95."""

    def governing_x(verification):
        return verification.checks[0].phase1.x_m

    def build(action, **tables):
        beams = [{"section": "main", "support_section": "ends"}]
        loads = [UNIFORM[0] | {"action": action}]
        return one_frame([0, 6], loads, beams=beams, tables={"sections": {"ends": TIED}, **tables})

    corrosion = [{"members": ["AB1"], "section_loss": 0.1, "stirrup_loss": 0.5}]
    corroded = verify(build("floor", corrosion=corrosion), last_phase=1)
    assert governing_x(corroded) == pytest.approx(1.2 + 0.405 * 1.75 / 2)
    building = build("use")
    as_given = verify(building, last_phase=1)
    heavier = verify(building, last_phase=1, demand=as_given.demand.with_imposed_load({"use"}, 2.0))
    assert (governing_x(as_given), governing_x(heavier)) == pytest.approx((1.4025, 1.605))


def test_the_shift_stops_at_the_peak(beam):
    assert beam(PLAIN, length=1.0)["start", "bending"].phase1.forces["M_knm"] == pytest.approx(
        1.35 * 2.5, rel=1e-3
    )


def test_an_imported_diagram_is_shifted_too(tmp_path):
    rows = [f"B1,floor,{x},0,{60 - 20 * x},{10 * x * (6 - x)}" for x in np.arange(0, 6.1, 0.5)]
    (tmp_path / "forces.csv").write_text("\n".join(["member,action,x_m,N_kn,V_kn,M_knm", *rows]))
    tables = {
        "name": "Imported",
        "materials": {
            "concrete": {"kind": "concrete", "fck_mpa": 25},
            "steel": {"kind": "rebar", "fyk_mpa": 400},
        },
        "actions": {"floor": {"kind": "permanent"}},
        "sections": {"main": TIED, "ends": LIGHT},
        "members": [{"id": "B1", "section": "main", "support_section": "ends", "length_m": 6}],
        "tables": {"forces": "forces.csv"},
    }
    check = by_place(parse_building(tables, tmp_path / "building.toml"))["start", "bending"]
    assert check.phase1.forces["M_knm"] == pytest.approx(1.35 * 10 * 1.605 * 4.395, rel=1e-3)


@pytest.mark.parametrize(("M", "V"), [(40, 50), (40, -50), (-40, 50), (-40, -50)])
@pytest.mark.parametrize(("distance", "lever"), [(0, 0), (0.1, 0.1), (2, 0.405)])
def test_a_given_section_is_shifted_as_far_as_its_peak(M, V, distance, lever, one_member):
    forces = {"floor": {"M_knm": M, "V_kn": V}}
    members = [
        {"id": "M1", "section": "main", "forces": forces, "peak_distance_m": distance},
        {"id": "M2", "section": "main", "forces": forces},
    ]
    checks = verify(one_member(forces, section=TIED, members=members), last_phase=1).checks
    moments = [check.phase1.forces["M_knm"] for check in checks if check.mode == "bending"]
    assert moments == pytest.approx([1.35 * (M + np.sign(M) * 50 * lever), 1.35 * M])


def test_a_diagram_takes_no_distance_to_its_peak(one_member):
    with pytest.raises(InputError, match="peak_distance_m"):
        one_member({}, members=[{"id": "M1", "section": "main", "peak_distance_m": 1}])
