"""Cases that the search once missed, against solving every case."""

from dataclasses import replace

import numpy as np
import pytest

from assessment.building import parse_building
from assessment.core.text import Text
from assessment.demand import action_effects
from assessment.phases import candidates, verify

pytestmark = pytest.mark.usefixtures("either_search")

ACTIONS = {
    "floor": {"kind": "permanent"},
    "layer": {"kind": "permanent"},
    "dwelling": {"kind": "imposed", "category": "A", "excludes": ["roof"]},
    "gym": {"kind": "imposed", "category": "C"},
    "roof": {"kind": "imposed", "category": "G"},
}
FORCES = {
    "floor": [[-11.41, 5.7, 3.68]],
    "layer": [[-9.33, 46.23, 9.02]],
    "dwelling": [[-2.85, 0.18, 4.54], [0.47, -2.61, 3.97]],
    "gym": [[1.25, -7.73, 0.88], [-1.32, 6.22, -0.57]],
    "roof": [[-2.01, -26.44, -8.19], [2.31, 0.96, 3.4]],
}
"""N, V and M in each arrangement."""


def shear_check(factor):
    bars = [{"area_mm2": 90, "depth_mm": 45}, {"area_mm2": 2044, "depth_mm": 455}]
    content = {
        "name": "Exclusive",
        "evaluation": {"remaining_life_years": 100, "target_beta": 4.3},
        "materials": {"c": {"kind": "concrete", "fck_mpa": 25}, "s": {"kind": "rebar", "fyk_mpa": 400}},
        "actions": ACTIONS,
        "sections": {"main": {"b_mm": 300, "h_mm": 500, "concrete": "c", "steel": "s", "bars": bars}},
        "members": [{"id": "B", "section": "main", "forces": {name: {"M_knm": 1} for name in ACTIONS}}],
    }
    building = parse_building(content)
    demand = replace(
        action_effects(building),
        effects={name: factor * np.pad(own, [(0, 0), (0, 2)])[..., None] for name, own in FORCES.items()},
        arrangements={name: tuple(Text.verbatim(str(each)) for each in own) for name, own in FORCES.items()},
    )
    checks = verify(building, demand=demand, confirm=False).checks
    return next(check.phase3 for check in checks if check.mode == "shear")


def test_a_case_without_either_of_two_exclusive_actions_is_tried_with_each(monkeypatch):
    """It passes by 0.01 without the roof's load, and fails by as much with it."""
    searched = shear_check(1.0065)
    monkeypatch.setattr(candidates, "FEW_CASES", np.inf)
    listed = shear_check(1.0065)
    assert searched.verdict == listed.verdict == "inadequate"
    assert searched.margin == pytest.approx(listed.margin, abs=0.002)
