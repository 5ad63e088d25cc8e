"""The search that spares combinations in the test of shakedown, against trying every one of them."""

import numpy as np
import pytest

from assessment import example_path, load_building
from assessment.phases import Verification, verify
from assessment.phases.partial_factors import representative_strengths
from assessment.phases.redistribution.guards import fails_with_the_whole_residual


@pytest.fixture(scope="module")
def verification() -> Verification:
    return verify(load_building(example_path("thesis")), last_phase=1, situations=["persistent"])


def test_a_check_fails_just_where_some_combination_passes_its_limit(verification):
    (attempt,) = (model.attempt for model in verification._redistributed)
    basis, loads, compared = attempt.basis, attempt.work.loads, 0
    cases = loads.every.cases
    factors, arrangements = cases.factors(cases.listed), cases.arrangements(cases.listed)
    for demand, groups in attempt.groups:
        for field, group in (
            (own, each) for own in attempt.fields for each in groups if own.demand is demand
        ):
            gamma = {name: basis.building.materials[name].gamma for name in group.resistance.materials}
            known = {"gamma": gamma, "changes": group.updated.representative_changes}
            stations, worst = {each.number: each for each in field.stations}, np.zeros(len(group))
            for check, (row, place) in enumerate(zip(group.rows, group.places, strict=True)):
                own = stations[place]
                trials = own.whole + sum(
                    factor[:, None, None] * own.elastic[name][arrangement]
                    for name, factor, arrangement in zip(loads.actions, factors, arrangements, strict=True)
                )
                forces = np.hstack(trials)[: len(group.failure_mode.components)]
                rows, strengths = np.full(forces.shape[1], row), representative_strengths(group.updated)
                worst[check] = group.resistance.utilisation(rows, forces, strengths, **known).max()
            assert not fails_with_the_whole_residual(basis, loads, field, group, 1.0001 * worst).any()
            fails = fails_with_the_whole_residual(basis, loads, field, group, 0.999 * worst)
            assert (fails == (worst > 0)).all()
            compared += fails.sum()
    assert compared > 50


def test_a_field_holds_only_the_stations_of_the_places_that_hinges_change(verification):
    """Otherwise each frame of a large building would keep a copy of the effects of all the others."""
    for field in verification._redistributed[0].attempt.fields:
        assert len(field.demand.x_m) == sum(len(each.x_m) for each in field.stations)
