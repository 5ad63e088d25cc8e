"""One-way floors against the closed forms of continuous beams."""

import numpy as np
import pytest

from assessment import InputError, action_effects, assess, parse_building
from assessment.demand.joists.beam import Beam
from assessment.demand.joists.effects import LOCAL, JoistEffects
from assessment.demand.joists.source import joist_lines
from assessment.phases import verify

BOTTOM, TOP = {"bars": "2Ø12", "depth_mm": 245}, {"bars": "2Ø12", "depth_mm": 25}
RIB = {"b_mm": 120, "h_mm": 270, "concrete": "concrete", "steel": "steel"}
TABLES = {
    "name": "Joists",
    "materials": {
        "concrete": {"kind": "concrete", "fck_mpa": 20},
        "steel": {"kind": "rebar", "fyk_mpa": 400},
    },
    "actions": {"floor": {"kind": "permanent"}, "use": {"kind": "imposed", "category": "A"}},
    "sections": {"bare": RIB | {"bars": [BOTTOM]}, "both": RIB | {"bars": [TOP, BOTTOM]}},
}
CATALOGUE = {"per": "metre", "sagging_knm": 30, "shear_kn": 40, "depth_mm": 250, "concrete": "concrete"}


def floor(spans_m, *, tables=None, **keys):
    entry = {"id": "F", "spans_m": spans_m, "spacing_m": 0.5, "loads_kn_m2": {"floor": 4, "use": 2}}
    entry |= {} if "catalogue" in keys else {"section": "both"}
    return parse_building(TABLES | {"joist_floors": [entry | keys]} | (tables or {}))


def forces(building, span, x_m, action="use", *, is_released=True):
    """V and M by the arrangement's name."""
    effects = JoistEffects(Beam(building, joist_lines(building)[0]))
    rows = effects.at(np.array([span]), np.array([x_m]), is_released=is_released)[action]
    return dict(zip(effects.arrangements[action], rows[:, 1:, 0].tolist(), strict=True))


def moments(*args, **keys):
    return [moment for name, (_, moment) in forces(*args, **keys).items() if name not in LOCAL]


def test_two_equal_spans_have_the_textbook_envelope():
    building = floor([4, 4])
    # −wL²/8 with both loaded, and 49wL²/512 at 7L/16 with one.
    assert min(moments(building, 0, 4.0)) == pytest.approx(-16 / 8)
    assert max(moments(building, 0, 1.75)) == pytest.approx(49 * 16 / 512)


def test_a_concentrated_load_acts_alone_and_anywhere():
    building = floor(
        [2.0], tables={"actions": TABLES["actions"] | {"use": {"kind": "imposed", "category": "C4"}}}
    )
    # PL/4, and P at the support, for the 7 kN of Table 3.1.
    assert forces(building, 0, 1.0)[LOCAL[0]][1] == pytest.approx(7 * 2 / 4)
    assert forces(building, 0, 0.0)[LOCAL[0]][0] == pytest.approx(7)
    assert forces(building, 0, 2.0)[LOCAL[0]][0] == pytest.approx(-7)
    # PL/(6√3) over the middle of two spans.
    two = floor([2.0, 2.0], concentrated_kn={"use": 10})
    assert forces(two, 0, 2.0)[LOCAL[1]][1] == pytest.approx(-20 / (6 * 3**0.5), rel=1e-3)


def test_vehicles_act_with_the_uniform_load_and_stay_out_of_a_load_test():
    parking = {"actions": TABLES["actions"] | {"use": {"kind": "imposed", "category": "E"}}}
    found = forces(floor([4.0], tables=parking), 0, 2.0)
    assert (next(iter(found.values()))[1], found[LOCAL[0]][1]) == pytest.approx((2.0, 0.5 * (2 + 3) * 16 / 8))


@pytest.mark.parametrize(("cantilevers_m", "span", "x_m"), [([1.5, 0], 0, 1.5), ([0, 1.5], 1, 0.0)])
def test_a_balcony_bears_its_parapet_and_the_load_on_its_edge(cantilevers_m, span, x_m):
    parapet = [{"action": "floor", "kn_m": 3, "x_m": 0.0 if span == 0 else 5.5}]
    building = floor([4.0], cantilevers_m=cantilevers_m, line_loads=parapet, concentrated_kn={"use": 0})
    assert moments(building, span, x_m, "floor") == pytest.approx([-0.5 * (4 * 1.5**2 / 2 + 3 * 1.5)])
    assert forces(building, span, x_m)[LOCAL[1]][1] == pytest.approx(-0.5 * (2 * 1.5**2 / 2 + 2 * 1.5))


@pytest.mark.parametrize("seed", range(4))
def test_the_released_field_is_in_equilibrium_and_never_hogs_past_the_top_bars(seed):
    generator = np.random.default_rng(seed)
    spans_m, zone = generator.uniform(2, 6, 4), generator.uniform(0.15, 0.35)
    building = floor(spans_m.tolist(), section="bare", support_section="both", support_zone=zone)
    for span, length in enumerate(spans_m):
        start, middle, end = (moments(building, span, x, "floor")[0] for x in (0, length / 2, length))
        assert middle - (start + end) / 2 == pytest.approx(2 * length**2 / 8)
    demand = action_effects(building)
    for place in demand.element_places:
        if place.section == "bare":
            assert all(
                each[:, 2, place.stations_with_shift].min() > -1e-6 for each in demand.effects.values()
            )


def test_a_support_keeps_its_elastic_moment_where_the_top_bars_are_short():
    building = floor([4, 4], section="bare", support_section="both", support_zone=0.1)
    checks = {(each.member, each.place, each.mode): each for each in verify(building, last_phase=1).checks}
    assert checks["F/1", "end", "bending"].phase1.forces["M_knm"] == pytest.approx(-(1.35 * 2 + 1.5) * 16 / 8)


def test_joists_with_no_top_bars_are_simply_supported_and_say_so():
    building = floor([4, 4], section="bare")
    assert moments(building, 0, 2.0, "floor") == pytest.approx([2 * 16 / 8])
    assert "simply supported" in action_effects(building).warnings[0].en


def test_shear_is_taken_at_d_from_the_face_of_a_support_of_known_width():
    checks = verify(
        floor([4.0], section="bare", support_width_mm=300, concentrated_kn={"use": 0}), last_phase=1
    ).checks
    shear = max(abs(each.phase1.forces["V_kn"]) for each in checks if each.mode == "shear")
    assert shear == pytest.approx((1.35 * 2 + 1.5) * (2 - 0.15 - 0.245))


def test_a_catalogue_joist_gets_three_phases_a_trace_and_an_assumed_scatter():
    corrosion = {"corrosion": [{"members": ["F"], "section_loss": 0.1}]}
    result = assess(floor([5.0], catalogue=CATALOGUE, tables=corrosion), options=False)
    check = max(
        (each for each in result.checks if each.mode == "catalogue_bending"),
        key=lambda each: each.phase1.utilisation,
    )
    assert check.phase1.utilisation == pytest.approx((1.35 * 4 + 1.5 * 2) * 25 / 8 / (0.9 * 30))
    assert result.verification.trace(check)[-1].value == pytest.approx(check.phase1.utilisation)
    assert any("assumed" in note.en and "θ_R, bending" in note.en for note in result.assumptions)


def test_a_catalogue_joist_that_corrodes_needs_its_wires():
    corrosion = {"corrosion": [{"members": ["F"], "rate_ua_cm2": 1}]}
    with pytest.raises(InputError, match="bar_diameter_mm"):
        action_effects(floor([5.0], catalogue=CATALOGUE, tables=corrosion))


def test_a_deflection_is_that_of_the_catalogues_stiffness():
    result = assess(floor([5.0], catalogue=CATALOGUE | {"stiffness_knm2": 6000}), last_phase=1, options=False)
    (comfort,) = [each for each in result.serviceability.checks if each.criterion == "comfort"]
    assert comfort.value == pytest.approx(1e3 * 5 * 2 * 5**4 / (384 * 6000), rel=2e-3)


@pytest.mark.parametrize(
    ("keys", "kinds"),
    [
        ({"cement": "high-alumina"}, ["high-alumina"]),
        ({"precast_year": 1965}, ["untested-cement"]),
        ({"precast_year": 1965, "cement": "portland"}, []),
        ({"precast_year": 1990}, []),
    ],
)
def test_high_alumina_cement_is_a_doubt_and_stops_the_admissible_load(keys, kinds):
    result = assess(floor([3.0], **keys), last_phase=1)
    assert [doubt.kind for doubt in result.doubts] == kinds
    assert (result.verdict, bool(result.measures.admissible_loads)) == (
        ("undetermined", False) if kinds else ("adequate", True)
    )


def test_a_load_test_of_a_floor_counts_for_its_spans():
    test = {"members": ["F"], "action": "use", "load_factor": 4.0, "status": "survived"}
    found = verify(floor([5.3, 1.0], section="bare", tables={"load_tests": [test]}))
    (result,) = [
        each
        for each in found.load_tests
        if (each.member, each.place, each.mode) == ("F/1", "span", "bending")
    ]
    assert result.beta_after > result.beta_before + 0.2


def test_the_greater_reaction_of_continuous_joists_is_told():
    joists = {"section": "both", "spacing_m": 0.5}
    structure = {
        "x_m": {"A": 0, "B": 4},
        "y_m": {"1": 0, "2": 4, "3": 8},
        "levels_m": [3],
        "self_weight": False,
        "columns": [{"section": "both"}],
        "beams": [{"section": "both"}],
    }

    def told(**keys):
        floors = [{"span": "y", "loads_kn_m2": {"floor": 4, "use": 2}, "joists": joists | keys}]
        demand = action_effects(parse_building(TABLES | {"structure": structure | {"floors": floors}}))
        return " ".join(each.en for each in demand.assumptions if "inner beam" in each.en)

    # Two equal spans put 1.25·q·L on their middle support.
    assert "25%" in told()
    assert not told(continuous=False)


def test_a_structures_joists_are_those_of_the_same_floor_on_its_own():
    joists = {"section": "both", "spacing_m": 0.5}
    structure = {
        "x_m": {"A": 0, "B": 4},
        "y_m": {"0": -1.2, "1": 0, "2": 4.5, "3": 8},
        "levels_m": [3],
        "self_weight": False,
        "columns": [{"in": "A1:B3", "section": "both"}],
        "beams": [{"in": "A1:B3", "section": "both"}],
        "floors": [
            {"span": "y", "loads_kn_m2": {"floor": 4, "use": 2}, "joists": joists},
            {"in": "A0:B1", "cantilever": True},
        ],
    }
    alone = floor([4.5, 3.5], cantilevers_m=[1.2, 0])
    found = [
        [each.phase1.utilisation for each in verify(building, last_phase=1).checks if each.frame != "3D"]
        for building in (alone, parse_building(TABLES | {"structure": structure}))
    ]
    assert len(found[0]) == 18
    assert found[1] == pytest.approx(found[0], abs=1e-3)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"loads_kn_m2": {"use": 2}}, "needs a permanent load"),
        ({"spacing_m": 0.1}, "more than the joists' `spacing_m`"),
        ({"line_loads": [{"action": "floor", "kn_m": 3, "x_m": 9}]}, "past the end"),
        ({"catalogue": CATALOGUE, "section": "both"}, "either"),
    ],
)
def test_a_floor_that_cannot_be_is_refused(keys, cause):
    with pytest.raises(InputError, match=cause):
        floor([4.0], **keys)
