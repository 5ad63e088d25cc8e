"""What is done for speed changes no result. The reference is the same building with it switched off."""

from pathlib import Path

import pytest

from assessment.building import load_building
from assessment.phases import verify, zones
from assessment.phases.groups import check_groups

FRAME = Path(__file__).parents[3] / "studies" / "benchmark" / "change-of-use" / "one-frame.toml"


def test_zones_in_one_batch_keep_their_own_concrete(monkeypatch):
    building, members = load_building(FRAME), frozenset({"P2-B1", "P2-B4"})
    merged = verify(building, members=members)
    groups = list(check_groups(merged.basis, merged.demand, members))
    assert any(group.updated.by_zone for group in zones.merge_zones(groups))

    monkeypatch.setattr(zones, "_MOST_CHECKS", 0)
    apart = verify(building, members=members, basis=merged.basis, demand=merged.demand)
    for one, other in zip(merged.checks, apart.checks, strict=True):
        assert (one.zone, one.verdict, one.ductile) == (other.zone, other.verdict, other.ductile)
        assert one.phase1.utilisation == pytest.approx(other.phase1.utilisation, rel=1e-6)
        assert one.phase2.utilisation == pytest.approx(other.phase2.utilisation, rel=1e-6)
        assert one.phase3.beta == pytest.approx(other.phase3.beta, abs=1e-4)
        assert one.phase3.design_point == pytest.approx(other.phase3.design_point, rel=1e-3)
