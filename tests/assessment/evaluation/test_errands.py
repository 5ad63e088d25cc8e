"""The searches give in a worker what they give in this process, which is the reference."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from assessment.building import load_building
from assessment.evaluation import assess
from assessment.evaluation.errands import Errands
from assessment.jobs.examples import example_path
from assessment.phases import running, verify


@pytest.fixture
def worker(monkeypatch):
    """A thread is enough, since an errand is pickled whatever runs it."""
    monkeypatch.setattr(running, "_WORTH_SHARING", 0)
    with ThreadPoolExecutor(1) as executor:
        yield executor


def test_a_worker_finds_the_same_measures(worker):
    building = load_building(example_path("beam"))
    here, there = (assess(building, executor=each) for each in (None, worker))
    assert Errands(there.verification, worker).own_executor is None
    assert here.measures.imposed_load is not None
    assert "".join(there.json_chunks()) == "".join(here.json_chunks())


def test_a_building_that_may_redistribute_is_not_sent(worker):
    verification = verify(load_building(example_path("thesis")), last_phase=1, members=())
    assert Errands(verification, worker).start(lambda own: own)() is verification
