"""Continuous joists take weight off outer beams. The reactions are those of the equation of three moments.

Spans of 2 and 6 m have M = −(w₁·2³ + w₂·6³)/64 over the middle beam, so the outer beam of the short span
takes w₁ + M/2: −0.75·w with both loaded and −1.6875·w with only the long one, where half a span gives +w.
Each of its columns takes 2 m of that.
"""

import numpy as np
import pytest

from assessment import action_effects, assess
from assessment.analyses.footings import check_footings
from assessment.demand.joists.reactions import with_greater_reactions
from assessment.phases import verify
from tests.assessment.phases.test_joist_reactions import BOTTOM, JOISTS, MATERIALS, SECTIONS, TOP, bays

BOTH_LOADED, LONG_LOADED = -0.75, -1.6875
AT_MIDSPAN = "A1-B1.1", "span", "bending"
FLOOR, USE = 3.0, 1.5
PAD = {"under": "*", "size_m": [1, 1], "thickness_m": 0.5, "admissible_kpa": 400, "strapped": True}
ACTIONS = {"floor": {"kind": "permanent"}, "use": {"kind": "imposed", "category": "A"}}
BEAM = SECTIONS["beam"] | {"bars": [TOP, BOTTOM | {"bars": "4Ø25", "depth_mm": 460}]}
LIGHT_COLUMN = SECTIONS["column"] | {"bars": [{"bars": "2Ø12", "depth_mm": depth} for depth in (40, 360)]}


def uneven(spans_m=(2, 6), floor=FLOOR, use=USE, *, joists=None, sections=(), structure=(), **tables):
    own = SECTIONS | {"beam": BEAM} | dict(sections)
    given = bays(spans_m, floor, use, joists=joists).structure.model_dump(by_alias=True, exclude_unset=True)
    sections = {name: section | MATERIALS for name, section in own.items()}
    return bays(sections=sections, structure=given | dict(structure), **tables)


def uplift(use=USE, pad_kn=12.5):
    """DB-SE eq. 4.1."""
    return -2 * (1.1 * BOTH_LOADED * FLOOR + 1.5 * LONG_LOADED * use) / (0.9 * pad_kn)


def least_weight_kn(demand, action):
    foot = next(place for place in demand.places if place.member == "A1.1")
    return -demand.effects[action][:, 0, foot.stations.start].max()


@pytest.mark.parametrize(
    ("spans_m", "permanent", "imposed"),
    [((4, 4), 0.375 * 4, -4 / 16), ((4, 4, 4), 0.4 * 4, -0.05 * 4), ((2, 6), BOTH_LOADED, LONG_LOADED)],
)
def test_an_outer_column_has_the_textbook_reaction_in_the_analysis_and_in_its_forecast(
    spans_m, permanent, imposed
):
    found = verify(uneven(spans_m, 1, 1), last_phase=1).greater_reactions
    for demand in (found.demand, found.relief().demand):
        assert least_weight_kn(demand, "floor") == pytest.approx(2 * permanent)
        assert least_weight_kn(demand, "use") == pytest.approx(2 * imposed)


@pytest.mark.parametrize(
    ("structure", "reaction"), [({"patterns": False}, BOTH_LOADED), ({"full_envelope": True}, LONG_LOADED)]
)
def test_the_lift_of_an_imposed_load_follows_its_patterns(structure, reaction):
    demand = action_effects(with_greater_reactions(uneven(structure=structure)))
    assert least_weight_kn(demand, "use") == pytest.approx(2 * USE * reaction)


def test_a_footing_that_the_joists_lift_is_in_doubt():
    """With half spans nothing lifts it, and no check is near its limit."""
    result = assess(uneven(footings=[PAD]), last_phase=1, options=False)
    (doubt,) = result.doubts
    assert (result.verdict, doubt.kind) == ("undetermined", "footing-reactions")
    assert doubt.figures == pytest.approx(dict.fromkeys(["A1.1", "B1.1"], uplift()))


@pytest.mark.parametrize(("friction", "verdict"), [(0.98, "undetermined"), (1.02, "adequate")])
def test_a_footing_that_slides_with_three_eighths_of_a_span_is_in_doubt(friction, verdict):
    """Six like columns share 30 kN. An outer one bears 3/8 of 8 m², less 1/16 of the imposed load's 0.7."""
    weight_kn = 2 * 2 * 0.3 * 25 + 8 * (0.375 * 6 - 0.7 * USE / 16)
    angle = np.degrees(np.arctan(friction * 1.5 * 5 / weight_kn)) / 0.75
    pad = PAD | {"size_m": [2, 2], "thickness_m": 0.3, "strapped": False, "friction_deg": angle}
    building = uneven(
        (4, 4),
        6,
        footings=[pad],
        actions=ACTIONS | {"wind": {"kind": "wind"}},
        structure={"loads": [{"action": "wind", "Hx_kn": 5}]},
    )
    assert check_footings(building, action_effects(building)).checks[0].utilisation < 0.9
    assert assess(building, last_phase=1, options=False).verdict == verdict


def test_a_beam_with_no_top_bars_that_the_joists_lift_is_in_doubt():
    found = verify(uneven(sections={"beam": BEAM | {"bars": BEAM["bars"][1:]}}, floor=6), last_phase=1)
    (doubt,) = found.doubts
    assert (found.verdict_of_checks, doubt.kind, *doubt.figures) == ("adequate", "joist-reactions", "A1-B1.1")


def test_a_column_that_needs_its_compression_is_in_doubt():
    """Its figure is that of simple joists, with the closed form's relief as a load on the column's head."""

    def windy(*loads, joists=None):
        wind = {"action": "wind", "Hx_kn": 6.3}
        return uneven(
            floor=8,
            use=0,
            joists=joists,
            sections={"column": LIGHT_COLUMN},
            actions=ACTIONS | {"wind": {"kind": "wind"}},
            structure={"loads": [wind, *loads]},
        )

    relief = [{"action": "floor", "in": at, "P_kn": 2 * 8 * (BOTH_LOADED - 1)} for at in ("A1", "B1")]
    true = verify(windy(*relief, joists=JOISTS | {"continuous": False}), last_phase=1, members=["A1.1"])
    expected = max(check.phase1.utilisation for check in true.checks)
    found = verify(windy(), last_phase=1)
    (doubt,) = (each for each in found.doubts if each.kind == "joist-reactions")
    assert (found.verdict_of_checks, true.verdict_of_checks) == ("adequate", "inadequate")
    assert doubt.figures == pytest.approx(dict.fromkeys(["A1.1", "B1.1"], expected), rel=0.01)


def test_the_admissible_load_lifts_no_footing():
    (load,) = assess(uneven(footings=[PAD]), last_phase=1).measures.admissible_loads
    assert uplift(load.kn_m2) <= 1 < uplift(load.kn_m2 + 0.05)
    assert load.governing.mode == "uplift"


def test_a_structure_far_from_its_limits_is_analysed_once_and_has_no_doubt():
    result = assess(uneven((4, 4), footings=[PAD]), options=False)
    assert (result.verdict, "demand" in vars(result.verification.greater_reactions)) == ("adequate", False)


def test_an_earthquake_takes_the_relief_and_no_imperfection():
    """The beam with no top bars hogs under −0.75·(G + ψ₂·Q) over its 4 m (DB-SE eq. 4.5)."""
    building = uneven(
        sections={"beam": BEAM | {"bars": BEAM["bars"][1:]}},
        actions=ACTIONS | {"quake": {"kind": "seismic"}},
        earthquake={"site": {"code": "en1998", "agR_g": 0.1, "ground": "B"}},
        structure={"levels_m": [25]},  # Tall enough to sway, and so to be checked out of plumb.
    )
    found = verify(with_greater_reactions(building), last_phase=1, situations=["seismic"])
    (span,) = (each for each in found.checks if (each.member, each.place, each.mode) == AT_MIDSPAN)
    assert span.phase1.forces["M_knm"] == pytest.approx(BOTH_LOADED * (FLOOR + 0.3 * USE) * 4**2 / 8)
    assert any("plumb" in name.en for name in found.demand.arrangements["floor"])
    assert not any("plumb" in name.en for each in found.checks for name in each.phase1.arrangements.values())
