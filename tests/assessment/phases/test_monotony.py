"""What may and may not change a verdict, on generated members and frames. β is held to 0.1."""

from copy import deepcopy
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest

from assessment import parse_building
from assessment.demand import action_effects
from assessment.phases import verify

TOLERANCE = 0.1
MEMBERS = 8
ACTIONS = {
    "floor": {"kind": "permanent"},
    "use": {"kind": "imposed", "category": "A"},
    "wind": {"kind": "wind"},
}
SNOW = {"kind": "snow", "altitude_m": 500}


def _file(draw, informed):
    content = {
        "name": "Generated",
        "materials": {
            "concrete": {"kind": "concrete", "fck_mpa": 25},
            "steel": {"kind": "rebar", "fyk_mpa": 400},
        },
        "actions": deepcopy(ACTIONS),
        "evaluation": {},
        "sections": {},
    }
    if informed:
        content["materials"]["concrete"]["tests"] = (30 * draw.lognormal(0, 0.12, 6)).tolist()
        content["actions"]["floor"]["measured"] = {
            "bias": draw.uniform(0.9, 1.15),
            "cov": draw.uniform(0.04, 0.15),
        }
        content["evaluation"] = {"remaining_life_years": 15, "target_beta": float(draw.choice([3.3, 3.8]))}
    return content


def _section(top, bottom):
    bars = [{"area_mm2": top, "depth_mm": 50}, {"area_mm2": bottom, "depth_mm": 450}]
    stirrups = {"diameter_mm": 8, "spacing_mm": 200}
    return {
        "b_mm": 300,
        "h_mm": 500,
        "concrete": "concrete",
        "steel": "steel",
        "bars": bars,
        "stirrups": stirrups,
    }


def members(seed, informed=True):
    """Beams with a weak face and columns, under actions that may cancel, each near its limit in bending."""
    draw = np.random.default_rng(seed)
    content = _file(draw, informed) | {"members": []}
    for number in range(MEMBERS):
        is_column = number % 4 == 0
        top, bottom = np.exp(draw.uniform(np.log([50, 500]), np.log(1500))).tolist()
        content["sections"][f"S{number}"] = _section(bottom if is_column else top, bottom)
        forces = {
            name: {
                "M_knm": draw.normal(50 * (name == "floor"), 25),
                "V_kn": draw.normal(45 * (name == "floor"), 20),
                "N_kn": is_column * -draw.normal(700 * (name == "floor"), 200),
            }
            for name in ACTIONS
        }
        column = {"kind": "column", "length_m": 4.0} if is_column else {}
        content["members"].append({"id": f"M{number}", "section": f"S{number}", "forces": forces, **column})
    checks = verify(parse_building(content), last_phase=1).checks[::2]
    for member, check in zip(content["members"], checks, strict=True):
        factor = draw.uniform(0.85, 1.2) / check.phase1.utilisation
        for forces in member["forces"].values():
            forces.update({name: factor * value for name, value in forces.items()})
    return content


def frame(seed, informed=True):
    """Two unequal bays of one storey, with wind from either side."""
    draw = np.random.default_rng(seed)
    content = _file(draw, informed)
    content["sections"] = {
        "beam": _section(*draw.uniform(600, 900, 2).tolist()),
        "column": _section(400, 400),
    }
    lines = np.cumsum([0, *draw.uniform(4, 6.5, 2)]).tolist()
    loads = [
        {"action": "floor", "q_kn_m": draw.uniform(18, 26)},
        {"action": "use", "q_kn_m": draw.uniform(6, 12)},
        {"action": "wind", "case": "left", "lines": "A", "H_kn": 30},
        {"action": "wind", "case": "right", "lines": "C", "H_kn": -30},
    ]
    layout = {"name": "F", "lines_m": dict(zip("ABC", lines, strict=True)), "levels_m": [3.0], "loads": loads}
    parts = {"columns": [{"section": "column"}], "beams": [{"section": "beam"}], "self_weight": False}
    return content | {"frames": [layout | parts]}


def checks_of(content, demand=None):
    return verify(parse_building(content), demand=demand, confirm=False).checks


def never_improves(before, after):
    """A check that fails by more than the tolerance still fails, and the test meets several that do."""
    failing = [
        (one, other)
        for one, other in zip(before, after, strict=True)
        if one.verdict != "adequate" and not -TOLERANCE < (one.phase3.margin or -1) < 0
    ]
    assert failing
    assert [other.verdict for _, other in failing] == ["inadequate"] * len(failing)


def stays(before, after):
    for one, other in zip(before, after, strict=True):
        if one.phase3.status == "converged" and abs(one.phase3.margin) < 1 and not one.phase3.fails_overload:
            assert other.phase3.margin == pytest.approx(one.phase3.margin, abs=TOLERANCE)
        if abs(one.phase3.margin or 1) > TOLERANCE:
            assert one.verdict == other.verdict


def each_force(content):
    return [forces for member in content.get("members", ()) for forces in member["forces"].values()]


def with_snow(content, size):
    draw = np.random.default_rng(7)
    content["actions"]["snow"] = SNOW
    for member in content.get("members", ()):
        member["forces"]["snow"] = {"M_knm": size * draw.normal(-20, 20), "V_kn": size * draw.normal(0, 20)}
    for each in content.get("frames", ()):
        each["loads"].append({"action": "snow", "q_kn_m": -12 * size})


def one_more_load_case(content):
    with_snow(content, 1.0)


def a_longer_life(content):
    content["evaluation"]["remaining_life_years"] = 70


def a_longer_buckling_length(content):
    for member in content.get("members", ())[::4]:
        member["buckling_length_m"] = 7.0


def wider_stirrups(content):
    for section in content["sections"].values():
        section["stirrups"]["spacing_mm"] = 300


def corrosion(content):
    content["corrosion"] = [{"members": ["*"], "section_loss": 0.08, "bar_diameter_mm": 16}]


def pessimistic_loads(content):
    content["models"] = {"permanent": {"cov": 0.25}, "imposed": {"bias": 1.0}, "wind": {"cov": 0.3}}


def pessimistic_resistances(content):
    content["models"] = {
        "theta_R_bending": {"cov": 0.2},
        "theta_R_shear": {"bias": 1.0},
        "rebar": {"cov": 0.1},
    }


def a_vanishing_load(content):
    with_snow(content, 1e-6)


def a_vanishing_lateral_moment(content):
    for forces in each_force(content):
        forces["M_lateral_knm"] = 1e-4


def a_vanishing_axial_force(content):
    for forces in each_force(content):
        forces["N_kn"] += 1e-4


def a_vanishing_offset(content):
    content["frames"][0]["lines_m"]["B"] += 1e-5


def upside_down(content):
    for forces in each_force(content):
        forces.update(M_knm=-forces["M_knm"], V_kn=-forces["V_kn"])
    for section in content["sections"].values():
        for layer in section["bars"]:
            layer["depth_mm"] = 500 - layer["depth_mm"]


def renamed_and_reordered(content):
    names = {"floor": "z", "use": "y", "wind": "x"}
    content["actions"] = {names[name]: content["actions"][name] for name in reversed(names)}
    for member in content.get("members", ()):
        member["forces"] = {names[name]: forces for name, forces in member["forces"].items()}


@cache
def unchanged(generate):
    content = generate(3 if generate is frame else 1)
    return content, checks_of(content)


def before_and_after(generate, change):
    content, before = unchanged(generate)
    change(content := deepcopy(content))
    return before, checks_of(content)


WORSE = [
    one_more_load_case,
    a_longer_life,
    a_longer_buckling_length,
    wider_stirrups,
    corrosion,
    pessimistic_loads,
    pessimistic_resistances,
]
SAME = [
    a_vanishing_load,
    a_vanishing_lateral_moment,
    a_vanishing_axial_force,
    upside_down,
    renamed_and_reordered,
]


@pytest.mark.parametrize(
    ("generate", "change"),
    [*product([members], WORSE), *product([frame], [one_more_load_case, a_longer_life, corrosion])],
)
def test_the_verdict_never_improves_with(generate, change):
    never_improves(*before_and_after(generate, change))


@pytest.mark.parametrize(
    ("generate", "change"),
    [*product([members], SAME), *product([frame], [a_vanishing_load, a_vanishing_offset])],
)
def test_the_verdict_stays_with(generate, change):
    stays(*before_and_after(generate, change))


def test_a_mirrored_frame_keeps_its_verdicts():
    def mirrored(content):
        lines = content["frames"][0]["lines_m"]
        lines["B"] = lines["C"] - lines["B"]

    def in_order(checks):
        return sorted(checks, key=lambda check: round(check.phase1.utilisation, 6))

    stays(*map(in_order, before_and_after(frame, mirrored)))


def test_one_more_station_never_improves_the_verdict():
    content, before = unchanged(members)
    demand = action_effects(parse_building(content))
    # Each place also takes the forces of the next member.
    places = [replace(place, stations=slice(n, min(n + 2, MEMBERS))) for n, place in enumerate(demand.places)]
    never_improves(before, checks_of(content, replace(demand, places=tuple(places))))


@pytest.mark.parametrize("generate", [members, frame])
def test_with_no_new_information_the_verdict_is_phase_1s(generate):
    checks = checks_of(generate(3, informed=False))
    assert {check.verdict for check in checks} == {"adequate", "inadequate"}
    assert [check.verdict for check in checks] == [check.phase1.verdict for check in checks]
