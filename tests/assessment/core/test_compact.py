"""What comes back from a worker equals what went, which is the reference."""

import copy
import dataclasses
import json
import pickle

from assessment.demand import Place
from assessment.phases.results import ReliabilityCheck

VALUES = {"theta_R": 0.3, "concrete": 0.8, "use": -0.5}


def test_packed_numbers_are_still_read_as_dictionaries():
    sent = ReliabilityCheck(verdict="adequate", status="converged", alpha=VALUES, design_point={})
    come = pickle.loads(pickle.dumps(sent))
    for each in (come, copy.deepcopy(come), dataclasses.replace(come)):
        assert (each, repr(each), dataclasses.asdict(each)) == (sent, repr(sent), dataclasses.asdict(sent))
        assert json.dumps([each.alpha, each.design_point, each.alpha_of_least]) == json.dumps(
            [VALUES, {}, None]
        )


def test_a_place_comes_back_from_a_worker_as_it_went():
    place = Place(member="A1", name="span", section="s", kind="beam", stations=slice(2, 5), shifted_count=1)
    assert pickle.loads(pickle.dumps(place)) == place
