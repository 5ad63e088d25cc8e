"""The full envelope of a structure."""

import numpy as np

from assessment.demand import action_effects
from assessment.demand.single_spans import adds_up, rows_alone
from assessment.phases import verify

GRID = {"x_m": {"A": 0, "B": 6, "C": 8.5, "D": 14}, "y_m": {"1": 0, "2": 4}, "levels_m": [3, 6]}


def test_the_spans_add_up_to_the_full_load_and_are_never_milder_than_the_patterns(block):
    patterned, enveloped = (block(**GRID, at_faces=True, full_envelope=is_full) for is_full in (False, True))
    demand = action_effects(enveloped).with_torque_row()
    assert adds_up(demand.effects["use"], rows_alone(demand.arrangements["use"])).all()
    before, after = (
        np.array([check.phase1.utilisation for check in verify(each, last_phase=1).checks])
        for each in (patterned, enveloped)
    )
    assert (after > 0.999 * before).all()
    assert (after > 1.005 * before).any()
