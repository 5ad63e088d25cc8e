"""The figures and the worked sheets show the very numbers that the checks were made on."""

import numpy as np
import pytest

from assessment.building.frames import Frame
from assessment.phases.diagrams import interaction, moment_envelopes
from assessment.phases.situations import Situation
from assessment.report.findings import Findings
from assessment.report.frames import MEMBERS_LABELLED, neighbourhood


def reach(diagram):
    """The worst demand over the boundary, along the ray from the origin."""
    scale = np.abs(diagram.boundary).max(axis=1, keepdims=True)
    (x, y), (px, py) = diagram.boundary / scale, (diagram.worst / scale)[:, 0]
    return np.hypot(px, py) / np.interp(
        np.arctan2(py, px), np.arctan2(y, x), np.hypot(x, y), period=2 * np.pi
    )


def test_the_actions_of_every_check_add_up_to_its_design_effects(assessed_thesis):
    for phase in (phase for check in assessed_thesis.checks for phase in (check.phase1, check.phase2)):
        assert {term.action: term.factor for term in phase.terms} == phase.combination
        for name, force in phase.forces.items():
            total = sum(term.factor * term.scale * term.characteristic[name] for term in phase.terms)
            assert total == pytest.approx(force, abs=1e-9)


def test_the_n_m_diagram_gives_each_checks_utilisation(assessed_thesis):
    findings = Findings(assessed_thesis)
    for check in [check for check in assessed_thesis.checks if check.mode == "bending"][::9]:
        diagram = interaction(findings.basis, findings.verification.demand_of(check), check)
        assert reach(diagram) == pytest.approx(check.phase1.utilisation, rel=0.02)
        assert np.abs(diagram.demands - diagram.worst).sum(axis=0).min() < 0.11


def test_a_biaxial_diagram_lies_in_the_plane_of_its_demand(assess_beam):
    forces = {"floor": {"N_kn": -900, "M_knm": -60, "M_lateral_knm": 80}}
    assessment = assess_beam(
        last_phase=1, members=[{"id": "P", "section": "support", "kind": "column", "forces": forces}]
    )
    diagram = interaction(assessment.verification.basis, assessment.verification.demand, assessment.checks[0])
    assert abs(diagram.worst[0, 0]) == pytest.approx(1.35 * 100)
    assert reach(diagram) == pytest.approx(assessment.checks[0].phase1.utilisation, rel=0.02)


def test_the_envelope_of_a_simple_span_is_its_closed_form(assess_beam, read_report):
    frame = {
        "name": "F",
        "lines_m": {"A": 0, "B": 6},
        "levels_m": [3],
        "self_weight": False,
        "beams": [{"section": "support"}],
        "supports": [{"kind": "pinned", "lines": "A"}, {"kind": "roller", "lines": "B"}],
        "loads": [{"action": "floor", "q_kn_m": 10}, {"action": "use", "q_kn_m": 4}],
    }
    assessment = assess_beam(last_phase=1, members=[], frames=[frame])
    found = assessment.verification
    x, least, greatest = moment_envelopes(found.basis, found.demand, Situation("persistent"), ["AB1"])["AB1"]
    assert least == pytest.approx(0.8 * 10 * x * (6 - x) / 2, abs=1e-6)
    assert greatest == pytest.approx((1.35 * 10 + 1.5 * 4) * x * (6 - x) / 2, abs=1e-6)
    (label,) = read_report(assessment).drawn("envelopes").axes[0].texts
    assert label.get_text() == "88"
    assert label.get_position()[1] < 3  # sagging is drawn below the beam


def test_a_frame_is_labelled_with_each_members_largest_utilisation(assessed_thesis, read_report):
    largest = {}
    for check in assessed_thesis.checks:
        if check.situation == "persistent":
            largest[check.member] = max(largest.get(check.member, 0), check.phase1.utilisation)
    labels = read_report(assessed_thesis).drawn("largest E_d/R_d").axes[0].texts
    assert [float(label.get_text()) for label in labels] == pytest.approx(list(largest.values()), abs=0.0051)


def test_the_spectrum_is_the_printed_one(assessed_thesis, read_report):
    elastic = read_report(assessed_thesis).drawn("spectra").axes[0].lines[0]
    assert elastic.get_ydata().max() == pytest.approx(3.12 * 2.541, rel=2e-3)  # the thesis's q times its S_d


def test_a_large_frame_is_drawn_around_its_worst_member():
    lines, levels = {f"L{n}": 5 * n for n in range(40)}, [3 * n for n in range(1, 11)]
    members = [{"section": "s"}]
    layout = Frame(name="F", lines_m=lines, levels_m=levels, columns=members, beams=members).layout()
    near = [member.id for member in neighbourhood(layout, "L20.5")]
    assert {"L20.5", "L19-L20.5", "L20.6"} <= set(near)
    assert len(near) <= MEMBERS_LABELLED
