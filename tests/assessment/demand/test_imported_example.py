"""The example `imported-forces` against PyNite, which computed its forces. Run this file to write them."""

import csv
from itertools import pairwise, product

import numpy as np
import pytest

from assessment.building import load_building
from assessment.core.resources import data_folder
from assessment.demand import action_effects
from assessment.phases import verify

EXAMPLE = data_folder() / "examples" / "imported-forces"
X, Y, Z = {"A": 0.0, "B": 5.0, "C": 9.0}, {"1": 0.0, "2": 5.0}, (0.0, 3.2, 6.2)
CASES = ("DEAD", "SDL", "LIVE_AB", "LIVE_BC", "SNOW", "WX", "WY", "EX", "EY")
# PyNite has Y upwards.
TO_PYNITE = np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]])
UP = np.array([0.0, 0, 1])
# Area, inertia about the axes 2 and 3, and torsion constant (a tenth of it in beams, which crack).
SECTIONS = {
    "square": (0.35**2, 0.35**4 / 12, 0.35**4 / 12, 0.141 * 0.35**4),
    "round": (np.pi * 0.04, np.pi * 0.4**4 / 64, np.pi * 0.4**4 / 64, np.pi * 0.4**4 / 32),
    "main": (0.15, 0.5 * 0.3**3 / 12, 0.3 * 0.5**3 / 12, 2.8e-4),
    "tie": (0.12, 0.4 * 0.3**3 / 12, 0.3 * 0.4**3 / 12, 1.9e-4),
}


def members():
    """Name: start, end, section, and the downward load in kN/m of each case. Floors span 5 m along y."""
    found = {}
    for level in (1, 2):
        for x, y in product(X, Y):
            section = "round" if x == "B" else "square"
            found[f"C-{x}{y}-{level}"] = ((x, y, level - 1), (x, y, level), section, {})
        for (left, right), y in product(pairwise(X), Y):
            floor = {"SDL": 2.5 * 6.0, f"LIVE_{left}{right}": 2.5 * 2.0}
            loads = floor if level == 1 else {"SDL": 2.5 * 5.0, "SNOW": 2.5 * 0.6}
            found[f"B-{left}{right}{y}-{level}"] = ((left, y, level), (right, y, level), "main", loads)
        for x in X:
            found[f"T-{x}-{level}"] = ((x, "1", level), (x, "2", level), "tie", {"SDL": 6.0 / level})
    return {
        name: (*rest, {"DEAD": 25 * SECTIONS[rest[2]][0], **loads}) for name, (*rest, loads) in found.items()
    }


def position(joint):
    return np.array([X[joint[0]], Y[joint[1]], Z[joint[2]]])


def solved():
    from Pynite import FEModel3D

    model = FEModel3D()
    model.add_material("concrete", 30e6, 12.5e6, 0.2, 0.0)
    for name, values in SECTIONS.items():
        model.add_section(name, *values)
    storey_forces = {"WX": (14, 7), "WY": (26, 13), "EX": (38, 58), "EY": (38, 58)}
    for joint in product(X, Y, range(3)):
        model.add_node(str(joint), *TO_PYNITE @ position(joint))
        if not joint[2]:
            model.def_support(str(joint), *[True] * 6)
        for case, forces in storey_forces.items() if joint[2] else ():
            direction, sense = ("FX", 1) if case[1] == "X" else ("FZ", -1)
            model.add_node_load(str(joint), direction, sense * forces[joint[2] - 1] / 6, case)
    for name, (start, end, section, loads) in members().items():
        model.add_member(name, str(start), str(end), "concrete", section)
        for case, q in loads.items():
            model.add_member_dist_load(name, "FY", -q, -q, case=case)
    for case in CASES:
        model.add_load_combo(case, {case: 1.0})
    model.analyze_linear(check_stability=False)
    return model


def csi_forces(model, name, case, x):
    """P, V2, V3, T, M2 and M3 by their definitions: what acts on the face that looks along +1."""
    start, end, _, loads = MEMBERS[name]
    one = (position(end) - position(start)) / length(name)
    two = np.array([1.0, 0, 0]) if one[2] else UP
    three = np.cross(one, two)
    at_start = next(iter(model.members[name].sub_members.values())).F(case).ravel()
    force, moment, load = at_start[:3] @ TO_PYNITE, at_start[3:6] @ TO_PYNITE, -UP * loads.get(case, 0.0) * x
    F, M = -(force + load), -(moment - np.cross(x * one, force) - np.cross(x / 2 * one, load))
    return [F @ one, F @ two, F @ three, M @ one, -M @ two, M @ three]


def length(name):
    return float(np.linalg.norm(position(MEMBERS[name][1]) - position(MEMBERS[name][0])))


MEMBERS = members()


@pytest.fixture(scope="module")
def building():
    return load_building(EXAMPLE / "building.toml")


def test_effects_at_every_station_are_pynites(building):
    demand, model = action_effects(building), solved()
    names = {name: [text.en for text in texts] for name, texts in demand.arrangements.items()}
    expected = [
        ("floor", 0, {"SDL": 1}),
        ("use", 0, {"LIVE_AB": 1, "LIVE_BC": 1}),
        ("use", names["use"].index("BC"), {"LIVE_BC": 1}),
        ("wind", names["wind"].index("y, reversed"), {"WY": -1}),
        ("earthquake", names["earthquake"].index("-30% x +y"), {"EX": -0.3, "EY": 1}),
    ]
    assert len(names["earthquake"]) == 8
    for place in demand.places[::3]:
        for station in range(place.stations.start, place.stations.stop):
            for action, arrangement, cases in expected:
                forces = [csi_forces(model, place.member, case, demand.x_m[station]) for case in cases]
                P, V2, V3, _, M2, M3 = np.array(list(cases.values())) @ forces
                ours = demand.effects[action][arrangement, :, station]
                assert ours == pytest.approx([P, -V2, M3, -V3, M2], abs=3e-3)


def test_the_example_is_read_without_a_warning_and_every_member_is_checked(building):
    demand = action_effects(building)
    assert demand.warnings == demand.unresolved == ()
    checks = verify(building, last_phase=1, demand=demand).checks
    assert {check.member for check in checks} == set(MEMBERS)
    assert {check.situation for check in checks} == {"persistent", "seismic"}


if __name__ == "__main__":
    analysed = solved()
    with (EXAMPLE / "forces.csv").open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["TABLE:  Element Forces - Frames"])
        writer.writerow(["Frame", "Station", "OutputCase", "CaseType", "P", "V2", "V3", "T", "M2", "M3"])
        writer.writerow(["Text", "m", "Text", "Text", "KN", "KN", "KN", "KN-m", "KN-m", "KN-m"])
        for member, load_case, part in product(MEMBERS, CASES, (0, 0.5, 1)):
            x_m = part * length(member)
            values = np.round(csi_forces(analysed, member, load_case, x_m), 3) + 0.0
            writer.writerow([member, f"{x_m:g}", load_case, "LinStatic", *(f"{value:g}" for value in values)])
