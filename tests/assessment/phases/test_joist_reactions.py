"""Beams take half of each span of joists. The greater reactions are the textbook's, of continuous beams."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from assessment import action_effects, assess, parse_building, size_retrofit
from assessment.demand.joists.beam import Beam
from assessment.demand.joists.reactions import reaction_excess, with_greater_reactions
from assessment.demand.joists.source import joist_lines
from assessment.mechanics.frame import Loads
from assessment.phases import running, verification, verify

MATERIALS = {"concrete": "concrete", "steel": "steel"}
BOTTOM, TOP = {"bars": "3Ø16", "depth_mm": 270}, {"bars": "3Ø16", "depth_mm": 30}
SECTIONS = {
    "column": {"b_mm": 400, "h_mm": 400, "stirrups": "Ø8/150"}
    | {"bars": [{"bars": "3Ø20", "depth_mm": depth} for depth in (40, 360)]},
    "beam": {"b_mm": 300, "h_mm": 500, "stirrups": "Ø10/100", "bars": [BOTTOM | {"depth_mm": 460}]},
    "joist": {"b_mm": 250, "h_mm": 300, "bars": [TOP, BOTTOM]},
    "bare": {"b_mm": 250, "h_mm": 300, "bars": [BOTTOM]},
}
JOISTS = {"section": "joist", "spacing_m": 0.5}
# A_s·f_yd·(d − 0.416·x) with the parabola-rectangle, over the L²/8 of a simple span of 4 m.
PULL_KN = 603.2 * 400 / 1.15 / 1e3
RESISTED_KN_M = PULL_KN * (0.46 - 0.416 * PULL_KN / (0.81 * 0.3 * 25e3 / 1.5)) / 2


def bays(spans_m=(4, 4), floor=4.0, use=2.0, *, joists=JOISTS, more=(), **tables):
    """Simply supported beams of 4 m, with the joists across them."""
    lines = dict(enumerate(np.cumsum([0, *spans_m]).tolist(), start=1))
    entry = {"span": "y", "loads_kn_m2": {"floor": floor, "use": use}} | (
        {"joists": joists} if joists else {}
    )
    structure = {
        "x_m": {"A": 0, "B": 4},
        "y_m": {str(name): y_m for name, y_m in lines.items()},
        "levels_m": [3],
        "self_weight": False,
        "at_faces": False,
        "columns": [{"section": "column"}],
        "beams": [{"along": "x", "section": "beam", "hinges": "both"}],
        "floors": [entry, *more],
    }
    return parse_building(
        {
            "name": "Bays",
            "materials": {
                "concrete": {"kind": "concrete", "fck_mpa": 25},
                "steel": {"kind": "rebar", "fyk_mpa": 400},
            },
            "actions": {"floor": {"kind": "permanent"}, "use": {"kind": "imposed", "category": "A"}},
            "sections": {name: section | MATERIALS for name, section in SECTIONS.items()},
            "structure": structure,
        }
        | tables
    )


def at(utilisation, **keys):
    """Two spans, whose middle beam has this utilisation with half of each."""
    return bays(floor=(utilisation * RESISTED_KN_M / 4 - 1.5 * 2) / 1.35, **keys)


def beam_loads_kn_m(building, action):
    """The greatest on each beam, from its shear at the support."""
    demand = action_effects(with_greater_reactions(building))
    starts = [each for each in demand.places if (each.kind, each.name) == ("beam", "start")]
    return [np.abs(demand.effects[action][:, 1, each.stations.start]).max() / 2 for each in starts]


@pytest.mark.parametrize(
    ("count", "permanent", "imposed"),
    [(2, [0.5, 1.25, 0.5], 1.25), (3, [0.5, 1.1, 1.1, 0.5], 1.2), (4, [0.5, 8 / 7, 1, 8 / 7, 0.5], 1.223)],
)
def test_equal_spans_have_the_textbook_reactions_and_every_beam_keeps_its_half_spans(
    count, permanent, imposed
):
    building = bays([4] * count, floor=1, use=1)
    assert beam_loads_kn_m(building, "floor") == pytest.approx(4 * np.array(permanent))
    assert beam_loads_kn_m(building, "use")[1] == pytest.approx(4 * imposed, rel=1e-3)
    assert reaction_excess(building) == pytest.approx(imposed - 1, abs=1e-3)


def test_unequal_spans_and_a_balcony_agree_with_the_joists_own_stiffness_analysis():
    balcony = {"in": "A1:B2", "cantilever": True, "edge_loads_kn_m": {"floor": 3}}
    building = bays([1.5, 3, 5, 4], floor=1, more=[balcony])
    beams = [{"in": "A2:B5", "along": "x", "section": "beam", "hinges": "both"}]
    tables = building.structure.model_dump(by_alias=True, exclude_unset=True)
    building = bays(structure=tables | {"beams": beams, "columns": [{"in": "A2:B5", "section": "column"}]})
    joist = Beam(building, joist_lines(building)[0])
    frame, spans = joist.solver.frame, np.arange(4)
    loads = [Loads.distributed(frame, spans, (0.0, -1.0)), Loads.concentrated(frame, [0], 0.0, (0.0, -3.0))]
    reactions = joist.solver.solve(Loads.total(loads)).reactions[0, 1:, 1]
    # The lever rule, with the balcony's moment of 1.5²/2 + 3·1.5 on the span of 3 m.
    simple = [1.5 + 3 + 1.5 + 5.625 / 3, 4 - 5.625 / 3, 4.5, 2]
    assert beam_loads_kn_m(building, "floor") == pytest.approx(np.maximum(reactions, simple))
    assert (reactions > simple).tolist() == [False, False, True, False]


@pytest.mark.parametrize("joists", [JOISTS, None])
def test_a_beam_that_passes_only_with_half_spans_is_in_doubt(joists):
    found = verify(at(0.9, joists=joists), last_phase=1)
    (doubt,) = found.doubts
    assert (found.verdict_of_checks, found.verdict) == ("adequate", "undetermined")
    assert (doubt.kind, doubt.figures) == ("joist-reactions", pytest.approx({"A2-B2.1": 1.125}, rel=0.01))
    answered = at(0.9, joists=joists, justified={doubt.id: "The joists can shed their support moments."})
    assert verify(answered, last_phase=1).verdict == "adequate"


@pytest.mark.parametrize(
    "building",
    [
        at(0.78),
        at(0.9, joists=JOISTS | {"continuous": False}),
        at(0.9, joists=JOISTS | {"section": "bare"}),
        bays([4], floor=12),
    ],
)
def test_there_is_no_doubt_with_reserve_or_with_simple_spans(building):
    assert verify(building, last_phase=1).verdict == "adequate"


def test_a_structure_with_ample_reserve_is_analysed_once():
    found = verify(at(0.5, joists=None))
    assert (found.verdict, "demand" in vars(found.greater_reactions)) == ("adequate", False)


def test_the_last_phase_decides_under_the_greater_reactions_too():
    """A short life lets phase 3 pass what phase 1 does not, as the beam with 1.25 times the load shows."""
    terms = {"evaluation": {"remaining_life_years": 10, "target_beta": 3.3}}
    assert verify(at(1.03, joists=JOISTS | {"continuous": False}, **terms)).verdict == "adequate"
    assert verify(at(1.03 / 1.25, **terms)).verdict == "adequate"
    assert verify(at(1.03, **terms)).verdict == "undetermined"


def test_a_footing_that_passes_only_with_half_spans_is_in_doubt():
    """Its column bears 6 kN/m² on 8 m², and it weighs 12.5 kN."""
    pad = {"under": "*", "size_m": [1, 1], "thickness_m": 0.5, "admissible_kpa": 65, "strapped": True}
    result = assess(bays(footings=[pad]), last_phase=1, options=False)
    (doubt,) = result.doubts
    assert (result.verdict, doubt.kind) == ("undetermined", "footing-reactions")
    assert doubt.figures == pytest.approx(dict.fromkeys(["A2.1", "B2.1"], (1.25 * 48 + 12.5) / 65), rel=0.01)


@pytest.mark.parametrize("floor", [4.0, 5.5])
def test_the_admissible_load_allows_for_the_greater_reactions(floor):
    """Under the heavier floor the doubt is open, and the load is below the file's."""
    result = assess(bays(floor=floor), last_phase=1)
    kn_m2 = (RESISTED_KN_M / (1.25 * 4) - 1.35 * floor) / 1.5
    (load,) = result.measures.admissible_loads
    assert result.verdict == ("adequate" if kn_m2 > 2 else "undetermined")
    assert (load.kn_m2, 2 * result.measures.imposed_load.factor) == pytest.approx((kn_m2, kn_m2), abs=0.06)


def test_a_retrofit_is_sized_for_the_greater_reactions():
    cfrp = {
        "kind": "cfrp",
        "members": ["A2-B2.1"],
        "cfrp": "cfrp",
        "face": "bottom",
        "width_mm": 100,
        "thickness_mm": 1.2,
    }
    materials = {
        "concrete": {"kind": "concrete", "fck_mpa": 25},
        "steel": {"kind": "rebar", "fyk_mpa": 400},
        "cfrp": {"kind": "cfrp", "Ef_mpa": 165_000, "ffk_mpa": 2800},
    }
    sizing = size_retrofit(at(0.95, retrofit=[cfrp], materials=materials), last_phase=1)
    assert (sizing.sizes[0].status, sizing.verdict) == ("sized", "adequate")


@pytest.mark.parametrize("is_shared", [False, True])
def test_both_searches_for_a_load_start_from_one_run_under_the_greater_reactions(monkeypatch, is_shared):
    """Also in a worker, which has a pickled copy. The load is the closed form's."""
    runs = []

    def counted(building, **terms):
        runs.extend([building] * (terms.get("situations") == ("persistent", "accidental")))
        return verify(building, **terms)

    monkeypatch.setattr(verification, "verify", counted)
    monkeypatch.setattr(running, "_WORTH_SHARING", 0)
    with ThreadPoolExecutor(1) as worker:
        measures = assess(bays(), last_phase=1, executor=worker if is_shared else None).measures
    kn_m2 = (RESISTED_KN_M / (1.25 * 4) - 1.35 * 4) / 1.5
    assert len(runs) == 1
    assert 2 * measures.imposed_load.factor == pytest.approx(kn_m2, abs=0.06)
