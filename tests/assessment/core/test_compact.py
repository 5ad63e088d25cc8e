"""Compact objects behave as the plain ones of the standard library, which are the reference."""

import copy
import pickle

import pytest

from assessment.core.compact import NamedValues
from assessment.demand import Place
from assessment.files.output import plain

VALUES = {"theta_R": 0.3, "concrete": 0.8, "use": -0.5}


def test_named_values_read_as_their_dictionary():
    values = NamedValues.of(VALUES)
    assert values == VALUES == plain(values) == pickle.loads(pickle.dumps(values)) == copy.deepcopy(values)
    assert (list(values.items()), repr(values)) == (list(VALUES.items()), repr(VALUES))
    assert (values.get("use"), values.get("snow"), values.get("snow", 0.0)) == (-0.5, None, 0.0)
    with pytest.raises(KeyError):
        values["snow"]


def test_a_place_comes_back_from_a_worker_as_it_went():
    place = Place(member="A1", name="span", section="s", kind="beam", stations=slice(2, 5), shifted_count=1)
    assert pickle.loads(pickle.dumps(place)) == place
