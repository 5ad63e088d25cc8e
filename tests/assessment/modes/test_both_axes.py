"""Columns that are slender across their plane."""

import numpy as np
import pytest

from assessment import load_building
from assessment.phases import verify

STRENGTHS, GAMMA = {"c": 25, "s": 400}, {"c": 1.5, "s": 1.15}


@pytest.fixture
def generated(building_of, resistance_of, forces_of):
    """The utilisations of a seeded column, even or not, under 150 seeded pairs of N and M."""

    def utilisations(seed, l0_m, l0_lateral_m, lateral_knm=0.0, moment_factor=1.0):
        rng = np.random.default_rng(seed)
        b, h = rng.uniform(220, 400), rng.uniform(250, 600)
        sizes = rng.choice(["2d12", "3d16", "3d25"], 2 if seed % 2 else 1)
        bars = [{"bars": str(sizes[0]), "depth_mm": 40}, {"bars": str(sizes[-1]), "depth_mm": h - 40}]
        building = building_of(x={"b_mm": b, "h_mm": h, "bars": bars})
        column = resistance_of(building, kind="column", l0_m=l0_m, l0_lateral_m=l0_lateral_m)
        N = -b * h * rng.uniform(0.001, 0.015, 150)
        M = N * h / 1e3 * rng.choice([-1, 1], 150) * np.geomspace(1e-3, 3, 150) * moment_factor
        return column.utilisation(*forces_of(N, M=M, M_lateral=lateral_knm), STRENGTHS, gamma=GAMMA)

    return utilisations


def test_the_weak_axis_governs_with_no_lateral_moment(cases):
    """A nonlinear model column, solved apart, gives 1.44."""
    building = load_building(cases / "faults" / "verdict" / "weak-axis" / "building.toml")
    assert 1.44 < verify(building, last_phase=1).checks[0].phase1.utilisation < 1.46


@pytest.mark.parametrize("seed", range(6))
def test_a_vanishing_moment_changes_nothing(seed, generated):
    assert generated(seed, 5, 5, 1e-5) == pytest.approx(generated(seed, 5, 5), rel=1e-4)
    one_way, other_way = (generated(seed, 5, 5, moment_factor=factor) for factor in (1e-8, -1e-8))
    assert one_way == pytest.approx(other_way, rel=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_a_longer_buckling_length_never_helps(seed, generated):
    lengths = (None, 1, 2, 3, 4.5, 7, 11)
    for pairs in ([(l0, 3) for l0 in lengths], [(3, l0) for l0 in lengths]):
        found = np.array([generated(seed, *pair) for pair in pairs])
        assert (found[1:] >= found[:-1] * (1 - 1e-8)).all()
        assert (found[-1] > 1.1 * found[0]).any()


@pytest.mark.parametrize("length", [3, 7])
def test_a_square_column_under_n_alone_buckles_one_way(length, building_of, resistance_of, forces_of):
    bars = [{"bars": "2d16", "depth_mm": depth} for depth in (40, 260)]
    building = building_of(x={"b_mm": 300, "h_mm": 300, "bars": bars})
    both, one = (
        resistance_of(building, kind="column", l0_m=length, l0_lateral_m=lateral).utilisation(
            *forces_of(-900), STRENGTHS, gamma=GAMMA
        )
        for lateral in (length, None)
    )
    assert both == pytest.approx(one)


def test_a_stocky_column_loses_nothing_across_its_plane(generated):
    assert generated(0, 3, 0.6) == pytest.approx(generated(0, 3, None), rel=1e-10)
