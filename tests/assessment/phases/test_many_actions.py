"""More actions than any list of combinations could hold, against DB-SE eq. 4.3 in closed form."""

from itertools import combinations

import numpy as np
import pytest

from assessment import NoResultError, parse_building
from assessment.codes.dbse.concurrence import Concurrence
from assessment.files.toml import read_toml
from assessment.phases import verify

WIND = {"kind": "wind", "independent": True}


def beam(one_member, moments, actions):
    members = [{"id": "B", "section": "main", "forces": {name: {"M_knm": m} for name, m in moments.items()}}]
    return one_member({}, actions=actions, members=members)


def test_forty_variable_and_ten_permanent_actions(one_member):
    draw = np.random.default_rng(0)
    permanent, variable = draw.normal(3, 3, 10), draw.normal(1, 2, 40)
    moments = {f"g{n}": each for n, each in enumerate(permanent)} | {
        f"q{n}": m for n, m in enumerate(variable)
    }
    actions = {name: WIND if name.startswith("q") else {"kind": "permanent"} for name in moments}
    check = verify(beam(one_member, moments, actions)).checks[0]
    design = (
        np.where(permanent > 0, 1.35, 0.8) @ permanent + 0.9 * variable.clip(0).sum() + 0.6 * variable.max()
    )
    assert check.phase1.forces["M_knm"] == pytest.approx(design)
    assert check.verdict == check.phase1.verdict == "adequate"


@pytest.mark.parametrize(("utilisation", "verdict"), [(0.98, "adequate"), (1.02, "inadequate")])
def test_with_no_new_information_phase_3_agrees_with_phase_1(one_member, utilisation, verdict):
    moments = {"floor": 20.0, **{f"q{n}": 9.0 - n for n in range(14)}}
    actions = dict.fromkeys(moments, WIND) | {"floor": {"kind": "permanent"}}

    def check(factor, last_phase):
        building = beam(one_member, {name: factor * m for name, m in moments.items()}, actions)
        return verify(building, last_phase=last_phase).checks[0]

    assert check(utilisation / check(1, 1).phase1.utilisation, 3).verdict == verdict


def test_the_fullest_sets_of_exclusive_actions_are_those_of_trying_every_subset():
    draw, names = np.random.default_rng(1), "ABCDEFG"
    for _ in range(30):
        together = Concurrence(
            exclusive=frozenset(frozenset(p) for p in combinations(names, 2) if draw.random() < 0.3)
        )
        allowed = [
            set(each) for size in range(8) for each in combinations(names, size) if together.allows(each)
        ]
        fullest = [sorted(each) for each in allowed if not any(each < other for other in allowed)]
        assert sorted(together.fullest_sets(names)) == sorted(fullest)


def test_two_dozen_actions_are_redistributed_as_the_one_that_has_their_design_load(cases):
    """One leads and 23 accompany it with ψ0 = 0.7, so they have the design load of 17.1 of them."""

    def redistributed(loads_kn_m):
        tables = read_toml(cases / "redistribution" / "ductile.toml")
        floor, _ = tables["frames"][0]["loads"]
        imposed = tables["actions"].pop("use") | {"independent": True}
        tables["actions"] |= dict.fromkeys(loads_kn_m, imposed)
        tables["frames"][0]["loads"] = [floor, *({"action": n, "q_kn_m": q} for n, q in loads_kn_m.items())]
        found = verify(parse_building(tables), last_phase=1)
        assert (found.verdict, found.is_redistributed) == ("adequate", True)
        return [
            found.redistribution.plastic_factor,
            *(each.rotation_rad for each in found.redistribution.hinges),
        ]

    many = redistributed({f"q{n}": 5.63 / 17.1 for n in range(24)})
    assert many == pytest.approx(redistributed({"use": 5.63}), rel=1e-3)


def test_a_search_that_does_not_end_gives_no_number(one_member, monkeypatch):
    monkeypatch.setattr("assessment.phases.cases.worst._MOST_NODES", 0)
    draw = np.random.default_rng(0)
    forces = {f"q{n}": {"N_kn": draw.normal(-50, 100), "M_knm": draw.normal(0, 10)} for n in range(10)}
    column = {"id": "C", "section": "main", "kind": "column", "length_m": 4, "forces": forces}
    with pytest.raises(NoResultError, match="did not end"):
        verify(one_member({}, actions=dict.fromkeys(forces, WIND), members=[column]), last_phase=1)
