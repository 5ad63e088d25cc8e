"""The forces of a kink, against the closed forms of a continuous and of a fixed-ended beam."""

import numpy as np
import pytest

from assessment import action_effects

EI = 93_750
LOAD = [{"action": "floor", "q_kn_m": 20}]


def test_a_kink_over_the_support_of_two_spans(one_frame):
    (skeleton,) = action_effects(one_frame([0, 6, 12], LOAD)).skeletons
    moments = skeleton.kinked(np.array([0])).forces[0, :, 2]
    assert moments[1] == pytest.approx(-1.5 * EI / 6 * np.array([[0, 1], [1, 0]]), abs=1e-6)
    assert moments[0] == pytest.approx(0, abs=1e-6)


def test_a_kink_at_a_fixed_end(one_frame):
    (skeleton,) = action_effects(one_frame([0, 6], LOAD, supports=[{"kind": "fixed"}])).skeletons
    assert skeleton.kinked(np.array([0])).forces[0, 0, 2, 0] == pytest.approx([-4 * EI / 6, 2 * EI / 6])


def test_the_forces_of_any_kink_are_in_equilibrium(one_frame):
    building = one_frame([0, 6, 10], LOAD, columns=[{"section": "main"}], levels_m=[3.0, 6.5])
    (skeleton,) = action_effects(building).skeletons
    forces = skeleton.kinked(np.arange(len(skeleton.members))).forces.reshape(-1, 6, len(skeleton.members), 2)
    basic = np.zeros((len(forces), len(skeleton.members), 6))
    basic[..., 0], basic[..., 1:3] = forces[:, 0, :, 0], forces[:, 2]
    assert np.abs(basic).max() > 1e4
    assert skeleton.equilibrium() @ basic.reshape(len(basic), -1).T == pytest.approx(0, abs=1e-5)


def test_pins_make_a_frame_sway_more(one_frame):
    (skeleton,) = action_effects(one_frame([0, 6], LOAD, columns=[{"section": "main"}])).skeletons
    pins = np.zeros((3, 2), dtype=bool)
    whole = skeleton.sway_with(pins)
    pins[2] = True
    # Two cantilevers at half their stiffness: P over Euler's π²EI/4L².
    assert whole < skeleton.sway_with(pins) == pytest.approx(1.35 * 60 / (np.pi**2 * EI / 2 / 36), rel=0.02)
    pins[:2, 0] = True
    assert skeleton.sway_with(pins) == np.inf
