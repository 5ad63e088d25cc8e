"""The report shows the earthquake as each check took it. The sums are done by hand."""

import pytest

from assessment import assess
from assessment.phases.diagrams import interaction
from assessment.report.findings import Findings


@pytest.mark.parametrize(
    ("name", "moments"), [("cfrp-worked-table", {40 + 2 * 60, 40 - 2 * 60}), ("brittle-bending", {120, -120})]
)
def test_the_worked_table_adds_up_and_the_diagram_has_its_points(cases, name, moments):
    findings = Findings(assess(cases / "faults" / "verdict" / name / "building.toml", last_phase=1))
    check = next(one for one in findings.ranked if (one.mode, one.situation) == ("bending", "seismic"))
    parts = check.phase1.terms
    assert [part.factor * part.scale for part in parts if part.action == check.event] == [2]
    for force, value in check.phase1.forces.items():
        assert sum(part.factor * part.scale * part.characteristic[force] for part in parts) == pytest.approx(
            value
        )
    assert set(interaction(findings.basis, findings.demand, check).demands[0]) == moments
