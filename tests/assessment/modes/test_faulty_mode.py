"""A slip in a new failure mode never gives a pass."""

from dataclasses import replace

import numpy as np
import pytest

from assessment.modes import MODES, Resistance, failure_mode
from assessment.phases import verify


@pytest.fixture
def verify_with(one_member):
    def run(name, utilisation):
        class Faulty(Resistance):
            clause = "Made-up rule"

            def __init__(self, stack, section_of_row, places, terms):
                super().__init__(stack, section_of_row)

            def _failure(self, rows, forces, batch):
                return np.full(len(rows), utilisation), np.zeros(len(rows), dtype=bool)

        MODES.append(replace(failure_mode("shear"), name=name, resistance=Faulty))
        return verify(one_member({"floor": {"M_knm": 20, "V_kn": 10}}))

    shipped = list(MODES)
    yield run
    MODES[:] = shipped


@pytest.mark.parametrize("utilisation", [np.nan, -5.0, -np.inf])
def test_a_utilisation_that_means_nothing_is_undetermined_in_every_phase(verify_with, utilisation):
    (check,) = (check for check in verify_with("faulty", utilisation).checks if check.mode == "faulty")
    assert {check.phase1.verdict, check.phase2.verdict, check.phase3.verdict} == {"undetermined"}


def test_it_cannot_take_the_name_of_another(verify_with):
    with pytest.raises(ValueError, match="2 failure modes are registered as 'shear'"):
        verify_with("shear", 5.0)
