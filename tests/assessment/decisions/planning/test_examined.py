"""Planning starts from the design points that phase 3 kept."""

import numpy as np
import pytest

from assessment import example_path, load_building
from assessment.decisions.planning.examined import examine
from assessment.phases import verify


def test_the_points_that_were_kept_lie_on_the_limit_states_of_fewer_checks():
    """A design point is on g = 0 at the distance β, so a wrong case, station or demand would show."""
    verification = verify(load_building(example_path("thesis")), members={"AB1", "B1"}, confirm=False)
    checks = [each for each in verification.checks if each.phase3.status == "converged" and each.phase3.alpha]
    checks = [each for each in checks[::2] if each.phase3.alpha["theta_R"] > 0.01]
    parts = list(examine(verification, checks))
    assert sum(len(part.checks) for part in parts) == len(checks) > 5
    for part in parts:
        assert part.state.margin(part.points.u, part.points.rows) == pytest.approx(0, abs=5e-3)
        assert np.linalg.norm(part.points.u, axis=0) == pytest.approx(np.abs(part.points.beta), abs=0.01)
