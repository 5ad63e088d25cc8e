"""Pad footings against hand calculations by DB-SE-C."""

import math
from itertools import product

import numpy as np
import pytest

from assessment import InputError, action_effects, assess, check_building, parse_building, write_report
from assessment.analyses.footings import check_footings
from assessment.analyses.footings.worst import Corners
from assessment.codes.dbse.foundations import gross_pressure_kpa

PAD = {"size_m": [2.0, 1.5], "thickness_m": 0.6, "admissible_kpa": 200}
WEIGHT_KN = 25 * 2 * 1.5 * 0.6
ACTIONS = {
    "floor": {"kind": "permanent"},
    "use": {"kind": "imposed", "category": "A"},
    "wind": {"kind": "wind"},
}


def alone(forces, **keys):
    actions = {name: ACTIONS[name] for name in forces}
    return parse_building(
        {"name": "Pad", "actions": actions, "footings": [PAD | {"id": "Z", "forces": forces} | keys]}
    )


def checks_of(building):
    return {
        (each.footing, each.criterion): each
        for each in check_footings(building, action_effects(building)).checks
    }


def test_the_pressure_is_on_the_area_that_is_centred_on_the_load():
    checks = checks_of(alone({"floor": {"N_kn": -300}, "use": {"N_kn": -100, "M_knm": 30, "V_kn": 10}}))
    V = 400 + WEIGHT_KN
    assert checks["Z", "pressure"].effect == pytest.approx(V / ((2 - 2 * 36 / V) * 1.5))


def test_sliding_overturning_and_uplift_leave_out_what_would_help():
    forces = {"floor": {"N_kn": -100}, "use": {"N_kn": -500}, "wind": {"N_kn": 40, "V_kn": 20, "M_knm": 10}}
    checks = checks_of(alone(forces, friction_deg=32))
    friction = (60 + WEIGHT_KN) * math.tan(math.radians(24))
    assert checks["Z", "sliding"].utilisation == pytest.approx(1.5 * 20 / friction)
    assert checks["Z", "overturning"].utilisation == pytest.approx(1.8 * 22 / (0.9 * (60 + WEIGHT_KN)))
    assert checks["Z", "uplift"].utilisation == pytest.approx(1.5 * 40 / (0.9 * (100 + WEIGHT_KN)))


def test_a_party_wall_footing_fails_unless_it_is_strapped():
    forces, offset = {"floor": {"N_kn": -400}}, {"offset_m": [0.8, 0]}
    assert checks_of(alone(forces, **offset))["Z", "pressure"].verdict == "inadequate"
    # Moments about the next column: the ground takes N·l/(l − e).
    for keys, strap_m in (({}, 3.0), ({"strap_m": 5}, 5.0)):
        check = checks_of(alone(forces, strapped=True, **offset, **keys))["Z", "pressure"]
        assert check.effect == pytest.approx((400 * strap_m / (strap_m - 0.8) + WEIGHT_KN) / 3)


@pytest.mark.parametrize(("N_kn", "verdict"), [(-500, "adequate"), (-600, "inadequate")])
def test_a_file_of_footings_alone_is_judged_on_them(N_kn, verdict, tmp_path):
    building = alone({"floor": {"N_kn": N_kn}})
    result = assess(building)
    assert (result.verdict, check_building(building).checks) == (verdict, 0)
    assert "the ground under one footing" in result.headline.en
    assert "qualitative" not in result.headline.en
    write_report(result, tmp_path, language="en")
    assert "The ground has no β" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_footing_that_fails_stops_a_frames_pass(one_frame):
    def portal(**keys):
        loads = [{"action": "floor", "lines": ["A", "B"], "P_kn": 600}]
        tables = {"footings": [PAD | {"under": "A*"} | keys]}
        return one_frame([0, 5], loads, columns=[{"section": "main"}], tables=tables)

    result = assess(portal(), last_phase=1, options=False)
    assert (result.verification.verdict, result.verdict) == ("adequate", "inadequate")
    assert result.to_dict()["footings"]["checks"][0]["effect"] == pytest.approx(645 / 3)
    passing = assess(portal(admissible_kpa=250), last_phase=1, options=False)
    assert passing.verdict == "adequate"
    assert "other foundations" in passing.headline.en
    with pytest.raises(InputError, match="no column that stands on the ground"):
        check_building(portal(under="AB1"))


def test_a_weight_typed_as_a_pull_is_refused():
    with pytest.raises(InputError, match="a weight is negative"):
        alone({"floor": {"N_kn": 400}})


def test_the_search_finds_the_worst_of_every_combination():
    generator = np.random.default_rng(0)
    scale = np.array([60, 0, 12, 0, 12])[:, None]
    forces = {name: generator.normal(size=(4, 5, 200)) * scale for name in "abc"}
    forces["g"] = np.broadcast_to(np.array([-500.0, 0, 0, 0, 0])[:, None], (1, 5, 200))
    envelope = {"a": (1.0, 0.0), "b": (0.7, 0.0), "c": (0.6, 0.0), "g": (1.0, 1.0)}

    def pressure(each):
        return gross_pressure_kpa(V=-each[..., 0, :], M_b=each[..., 2, :], M_l=each[..., 4, :], B=2.0, L=1.5)

    options = [[factor * row for factor in pair for row in forces[name]] for name, pair in envelope.items()]
    listed = pressure(np.array([sum(each) for each in product(*options)])).max(axis=0)
    assert pressure(Corners(forces, envelope).worst(pressure)[0]) == pytest.approx(listed, rel=2e-3)
