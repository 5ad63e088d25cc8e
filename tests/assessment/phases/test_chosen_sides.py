"""The sides that phase 3 chooses, and its searches side by side, against solving each by itself."""

import numpy as np
import pytest

from assessment import example_path, load_building, parse_building
from assessment.demand import action_effects
from assessment.evidence.basis import establish_basis
from assessment.phases import choice, verify
from assessment.phases.groups import check_groups
from assessment.phases.planes.sharing import Question, answers_to, completed, together
from assessment.phases.probabilistic import phase3, phase3_together
from assessment.phases.running import jobs_of
from assessment.phases.situations import design_situations


def section(h_mm, stirrups, top, bottom):
    bars = [{"bars": top, "depth_mm": 45}, {"bars": bottom, "depth_mm": h_mm - 45}]
    return {"concrete": "c", "steel": "s", "b_mm": 300, "h_mm": h_mm, "stirrups": stirrups, "bars": bars}


def test_a_station_past_the_point_of_no_moment_is_no_echo_of_one_before_it(monkeypatch):
    """Both have the same β on the plane of the weak face, which only the further one has in tension."""
    building = parse_building(
        {
            "name": "Two storeys",
            "evaluation": {"consequences": "moderate"},
            "materials": {"c": {"kind": "concrete", "fck_mpa": 25}, "s": {"kind": "rebar", "fyk_mpa": 400}},
            "actions": {
                "own": {"kind": "self-weight"},
                "floor": {"kind": "permanent"},
                "use": {"kind": "imposed", "category": "B"},
            },
            "sections": {
                "column": section(400, "Ø8/150", "3Ø16", "3Ø16"),
                "beam": section(500, "Ø6/250", "3Ø16", "2Ø12"),
            },
            "structure": {
                "x_m": {"A": 0, "B": 5, "C": 8},
                "y_m": {"1": 0, "2": 5},
                "levels_m": [3.5, 6.5],
                "columns": [{"section": "column"}],
                "beams": [{"section": "beam"}],
                "floors": [{"span": "y", "loads_kn_m2": {"floor": 7.34, "use": 3.07}}],
            },
        }
    )

    def in_shear(few_rows):
        monkeypatch.setattr(choice, "_FEW_ROWS", few_rows)
        checks = verify(building, members=["A1-B1.2"], confirm=False).checks
        return next(check.phase3 for check in checks if (check.mode, check.place) == ("shear", "start"))

    chosen, every = in_shear(0), in_shear(np.inf)
    assert (chosen.verdict, chosen.least_beta) == ("inadequate", pytest.approx(every.least_beta, abs=0.01))


def test_the_situations_of_a_group_have_the_same_results_together_as_apart():
    basis = establish_basis(building := load_building(example_path("thesis")))
    demand = action_effects(building)
    jobs = jobs_of(basis, demand, list(check_groups(basis, demand)), design_situations(building))
    assert max(map(len, jobs)) == 2
    for job in jobs:
        for batch, (shared, _) in zip(job, phase3_together(job, seed=0, confirm=False), strict=True):
            apart = phase3(batch, seed=0, confirm=False)[0]
            assert [each.margin for each in shared] == pytest.approx(
                [each.margin for each in apart], abs=1e-4
            )


def test_each_search_gets_its_own_answers_and_those_of_one_kind_share_a_call():
    calls = []

    def doubled(rows, trials):
        calls.append(len(rows))
        return 2 * trials[0]

    async def search(kind, values, rounds):
        values = np.array(values)
        for _ in range(rounds):
            (values,) = await answers_to([Question(kind, doubled, np.arange(len(values)), values[None])])
        return values.tolist()

    inner = together([search("a", [1, 2], 2), search("b", [3], 1)])
    assert completed(together([inner, search("a", [5], 3), search("a", [7], 0)])) == [
        [[4, 8], [6]],
        [40],
        [7],
    ]
    assert calls == [3, 1, 3, 1]
