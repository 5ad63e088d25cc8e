"""A plan that is turned keeps every utilisation under wind and an earthquake."""

import cmath
import math

import pytest

from assessment.phases import verify

TABLES = {
    "actions": {"wind": {"kind": "wind", "zone": "C", "roughness": "I"}, "quake": {"kind": "seismic"}},
    "earthquake": {"site": {"code": "en1998", "agR_g": 0.1, "ground": "B"}},
}


def utilisations(block, angle_deg):
    turn = cmath.rect(1, math.radians(angle_deg))
    points = {"A1": 0, "B1": 6, "A2": 4j, "B2": 6 + 4j}
    building = block(
        levels_m=[3, 6],
        points_m={name: [(at * turn).real, (at * turn).imag] for name, at in points.items()},
        columns=[
            {"section": "long", "angle_deg": angle_deg},
            {"in": "B1", "angle_deg": angle_deg + 30},
        ],
        tables=TABLES,
    )
    worst = {}
    for check in verify(building, last_phase=1).checks:
        key = check.member, check.mode, check.situation
        worst[key] = max(worst.get(key, 0.0), check.phase1.utilisation)
    return worst


@pytest.fixture(scope="module")
def square(block):
    return utilisations(block, 0)


@pytest.mark.parametrize("angle_deg", [45, 200])
def test_members_and_joints_keep_their_utilisations(block, square, angle_deg):
    assert ("B1.1", "joint", "seismic") in square
    assert utilisations(block, angle_deg) == pytest.approx(square, rel=0.01)
