"""DB-SE 4.2.2 and its tables, with the combinations written out by hand."""

from itertools import product

import numpy as np
import pytest

from assessment.building.actions import Action
from assessment.codes.dbse import combinations, factors, serviceability
from assessment.codes.dbse.concurrence import INDEPENDENT, Concurrence
from assessment.phases.cases.turns import LOW, turns_of

USE, SNOW = factors.psi("imposed", category="C"), factors.psi("snow", altitude_m=1200)


def listed(levels, psi, together=INDEPENDENT, *, has_leader=True):
    """Every combination that the phases search among."""
    names, table = list(levels), np.array(list(levels.values()))
    turns = turns_of(names, table, list(psi), together, has_leader=has_leader)
    return [
        {name: levels[name][role] for name, role in zip(names, row, strict=True) if levels[name][role]}
        for turn in zip(*turns, strict=True)
        for row in product(
            *([role] if is_fixed else [role, LOW] for role, is_fixed in zip(*turn, strict=True))
        )
    ]


def as_set(rows):
    return {frozenset((name, round(factor, 6)) for name, factor in row.items()) for row in rows}


def test_eq_4_3_has_each_variable_action_leading_accompanying_and_absent():
    gamma = {
        name: factors.gamma_resistance(kind)
        for name, kind in (("G", "permanent"), ("Q", "imposed"), ("S", "snow"))
    }
    variable = [{}, {"Q": 1.5}, {"S": 1.5}, {"Q": 1.5, "S": 1.05}, {"S": 1.5, "Q": 1.05}]
    expected = [{"G": permanent, **row} for permanent in (1.35, 0.8) for row in variable]
    assert as_set(listed(combinations.persistent(gamma, {"Q": USE, "S": SNOW}), "QS")) == as_set(expected)


def test_eq_4_4_takes_the_frequent_and_the_quasi_permanent_values():
    variable = [{}, {"Q": 0.7}, {"S": 0.5}, {"Q": 0.7, "S": 0.2}, {"S": 0.5, "Q": 0.6}]
    expected = [{"A": 1, **permanent, **row} for permanent in ({"G": 1}, {}) for row in variable]
    assert as_set(listed(combinations.accidental("A", ["G"], {"Q": USE, "S": SNOW}), "QS")) == as_set(
        expected
    )


def test_eq_4_5_takes_the_quasi_permanent_values():
    assert as_set(listed(combinations.seismic("E", ["G"], {"Q": USE}), "Q", has_leader=False)) == as_set(
        [{"E": 1, "G": 1, "Q": 0.6}, {"E": 1, "G": 1}]
    )


@pytest.mark.parametrize(
    ("kind", "resistance", "stability"),
    [
        ("self-weight", (1.35, 0.80), (1.10, 0.90)),
        ("earth-pressure", (1.35, 0.70), (1.35, 0.80)),
        ("water", (1.20, 0.90), (1.05, 0.95)),
        ("permanent", (1.35, 0.80), (1.10, 0.90)),
        ("prestress", (1, 1), (1, 1)),
        *(
            (kind, (1.50, 0), (1.50, 0))
            for kind in ("imposed", "snow", "wind", "temperature", "variable-ground")
        ),
    ],
)
def test_table_4_1(kind, resistance, stability):
    assert (factors.gamma_resistance(kind), factors.gamma_stability(kind)) == (resistance, stability)


def test_table_4_2_changes_for_snow_above_1000_m():
    assert factors.psi("snow", altitude_m=1000) == (0.5, 0.2, 0)
    assert factors.psi("snow", altitude_m=1001) == (0.7, 0.5, 0.2)


@pytest.mark.parametrize(
    ("kind", "category", "psi"),
    [
        ("imposed", "A", (0.7, 0.5, 0.3)),
        ("imposed", "B", (0.7, 0.5, 0.3)),
        ("imposed", "C", (0.7, 0.7, 0.6)),
        ("imposed", "D", (0.7, 0.7, 0.6)),
        ("imposed", "E", (0.7, 0.7, 0.6)),
        ("imposed", "G", (0, 0, 0)),
        ("wind", None, (0.6, 0.5, 0)),
        ("temperature", None, (0.6, 0.5, 0)),
        ("variable-ground", None, (0.7, 0.7, 0.7)),
    ],
)
def test_table_4_2(kind, category, psi):
    assert factors.psi(kind, category=category) == psi


def test_a_roof_takes_the_factors_of_the_use_that_leads_to_it():
    assert Action(kind="imposed", category="F", accessed_from="C3").psi == (0.7, 0.7, 0.6)


def test_the_limits_of_4_3_3_and_4_3_4():
    assert [serviceability.limits(each)["integrity"] for each in ("brittle", "ordinary", "none")] == [
        500,
        400,
        300,
    ]
    others = {
        "comfort": 350,
        "appearance": 300,
        "total_drift": 500,
        "storey_drift": 250,
        "drift_appearance": 250,
    }
    assert serviceability.limits("none") == others | {"integrity": 300}
    assert serviceability.LEAST_FREQUENCY_HZ == {"gymnasium": 8, "dancing": 7, "seated": 3.4}


def test_parts_lead_together_and_those_that_exclude_each_other_never_meet():
    together = Concurrence(families=(("A", "B"),), exclusive=frozenset({frozenset("BS")}))
    psi = {"A": USE, "B": USE, "S": SNOW}
    rows = listed(combinations.persistent(dict.fromkeys(psi, factors.Gamma(1.5, 0)), psi), psi, together)
    alone = [{}, {"A": 1.5}, {"B": 1.5}, {"S": 1.5}]
    assert as_set(rows) == as_set(
        [*alone, {"A": 1.5, "B": 1.5}, {"A": 1.5, "S": 1.05}, {"S": 1.5, "A": 1.05}]
    )
    assert set(together.turns(psi)) == {(("A", "B"), ()), (("A",), ("S",)), (("S",), ("A",))}


@pytest.mark.parametrize("effects", list(product((-2.0, 1.0, 3.0), repeat=3)))
def test_the_envelopes_reach_what_the_worst_of_all_the_combinations_does(effects):
    effect = dict(zip("QSW", effects, strict=True)) | {"A": 0.0}
    psi = {"Q": USE, "S": SNOW, "W": factors.psi("wind")}
    gamma = dict.fromkeys(psi, factors.gamma_resistance("imposed"))
    together = Concurrence(exclusive=frozenset({frozenset("QS")}))

    def worst(rows):
        return max(sum(max(np.atleast_1d(row[name]) * effect[name]) for name in row) for row in rows)

    turns = together.turns(psi)
    assert worst(combinations.persistent_envelope(gamma, psi, turn) for turn in turns) == pytest.approx(
        worst(listed(combinations.persistent(gamma, psi), psi, together))
    )
    assert worst(combinations.event_envelope(psi, turn) for turn in turns) == pytest.approx(
        worst(listed(combinations.accidental("A", [], psi), psi, together))
    )
