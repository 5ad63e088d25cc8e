"""Every printed line, worked out as on a pocket calculator from its own digits, gives its printed value."""

import re
import tomllib

import numpy as np
import pytest

from assessment.analyses.footings.checks import check_footings
from assessment.analyses.footings.working import working
from assessment.building import parse_building
from assessment.demand import action_effects
from assessment.jobs.examples import example_path
from assessment.report import document as model
from assessment.report.chapters.workings import step_lines, worked
from assessment.report.findings import Findings
from tests.assessment.report.test_trace import member, worked_out

BARS = [
    {"bars": "3Ø20", "depth_mm": 45},
    {"bars": "2Ø16", "depth_mm": 200},
    {"bars": "4Ø20", "depth_mm": 355},
]
SECTIONS = {
    "rectangle": {"b_mm": 300, "h_mm": 400, "bars": BARS},
    "tee": {"b_mm": 300, "h_mm": 400, "bars": BARS, "flange": {"width_mm": 700, "thickness_mm": 40}},
    "circle": {"diameter_mm": 400, "bars": [{"bars": "8Ø16", "edge_mm": 45}]},
}


def followed(lines):
    """The symbols of the lines that have numbers, each of which must give its value."""
    symbols = []
    for words, _ in lines:
        symbol, *sides = words.en.split(" = ")
        if len(sides) < 2 or not (value := re.fullmatch(r"(−?[\d.]+(?:×10\S+)?)(\xa0\S+)?", sides[-1])):
            continue
        if re.search(r"[a-zA-Zα-ω]", re.sub("min|max", "", sides[-2])):
            continue
        # Four digits are printed, so a difference is good to the last digit of its largest term.
        terms = [float(each) for each in re.findall(r"\d+\.?\d*", sides[-2])]
        slack = (
            1.0 if symbol.startswith(("F_s", "F_f")) else 1e-3 * max(terms) * symbol.startswith(("Σ", "N_Rd"))
        )
        assert worked_out(sides[-2]) == pytest.approx(
            worked_out(value[1]), rel=0.004, abs=max(slack, 0.011)
        ), words
        symbols.append(symbol)
    return symbols


def assert_followed(result):
    findings, found = Findings(result), {}
    for check in findings.worst_by_mode:
        found[check.mode] = followed(worked(findings, check).lines)
        assert found[check.mode][-1] == "u"
    return found


@pytest.mark.parametrize("shape", SECTIONS)
def test_bending_comes_from_the_forces_of_concrete_and_bars(assess_beam, shape):
    """The plane is found apart from the kernel, so that their agreement checks both."""
    rng, members = np.random.default_rng(0), []
    for number in range(8):
        N, M, M_lateral = rng.uniform([-1500, -90, -60], [100, 90, 60]).round().tolist()
        forces = {"N_kn": N * (number > 0), "M_knm": M * (0.01 if number == 7 else 1)}
        forces |= {"M_lateral_knm": M_lateral} if number in (2, 3, 4) else {}
        column = {"kind": "column", "length_m": 3 + 3 * (number % 2)} if number > 2 else {}
        members.append(member(forces, id=f"P{number}", **column))
    section = SECTIONS[shape] | {"concrete": "concrete", "steel": "steel"}
    findings = Findings(assess_beam(last_phase=1, members=members, sections={"support": section}))
    for check in findings.ranked:
        if check.mode == "bending":
            symbols = set(followed(worked(findings, check).lines))
            assert {"F_s1", "u"} <= symbols, check.member
            assert {"M_Rd", "ΣM", "ΣM_lat"} & symbols


def test_bending_shear_punching_joints_and_hinges(assessed_thesis):
    assert set(assert_followed(assessed_thesis)) == {"bending", "shear", "punching", "joint", "rotation"}


def test_torsion(assess_beam):
    stirrups = {"diameter_mm": 8, "spacing_mm": 150}
    section = SECTIONS["rectangle"] | {"concrete": "concrete", "steel": "steel", "stirrups": stirrups}
    members = [member({"T_knm": 18, "V_kn": 40, "M_knm": 30})]
    assert (
        "T_Ed"
        in assert_followed(assess_beam(last_phase=1, members=members, sections={"support": section}))[
            "torsion"
        ]
    )


def test_a_joist_from_its_floor_loads_to_its_admissible_load(assess_beam, read_report):
    joist = {"b_mm": 120, "h_mm": 250, "flange": {"width_mm": 700, "thickness_mm": 50}}
    joist |= {"concrete": "concrete", "steel": "steel", "bars": [{"bars": "2Ø12", "depth_mm": 225}]}
    floor = {
        "id": "F",
        "section": "joist",
        "spacing_m": 0.7,
        "spans_m": [4.0],
        "loads_kn_m2": {"floor": 4, "use": 4},
    }
    result = assess_beam(
        last_phase=1, options=True, members=[], sections={"joist": joist}, joist_floors=[floor]
    )
    assert {"M_k (floor)", "M_k (use)", "M_Ed", "F_c", "M_Rd"} <= set(assert_followed(result)["bending"])
    (by_hand,) = read_report(result).under("11").of(model.Formulas)
    assert followed(by_hand.lines) == ["q"]
    # With phase 1 alone the search finds the same load, rounded down to its step.
    load = float(re.search(r"([\d.]+)\xa0kN/m²", by_hand.lines[1][0].en)[1])
    assert 0 <= load - result.measures.admissible_loads[0].kn_m2 <= 0.05 + 0.005


@pytest.mark.parametrize("more", [{}, {"offset_m": [0.1, 0.2], "overburden_kn_m2": 10}, {"strapped": True}])
def test_each_criterion_of_a_footing(more):
    tables = tomllib.loads(example_path("car-park").read_text(encoding="utf-8"))
    del tables["format"]
    forces = {
        "deck": {"N_kn": -300, "V_kn": 20, "M_knm": 30, "M_lateral_knm": 25},
        "gust": {"N_kn": 310, "V_kn": 3},
    }
    tables["actions"]["gust"] = {"kind": "wind"}
    tables["structure"]["loads"] = [{"action": "gust", "Hx_kn": 5}]
    pad = {key: value for key, value in tables["footings"][0].items() if key != "under"} | more
    tables["footings"] = [pad | {"under": "*"}, pad | {"id": "Z", "forces": forces}]
    building, criteria = parse_building(tables), set()
    for check in check_footings(building, action_effects(building)).checks:
        if steps := working(check):
            assert steps[-1].value == pytest.approx(check.utilisation)
            assert followed(step_lines(steps))[-1] == "u"
            criteria.add(check.criterion)
    assert criteria == {"pressure", "uplift"} | (set() if "strapped" in more else {"sliding", "overturning"})
