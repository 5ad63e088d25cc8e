"""Flat and waffle slabs by equivalent frames, against statics and EN 1992-1-1 Annex I."""

import math

import numpy as np
import pytest

from assessment import InputError, action_effects, assess, parse_building, write_report
from assessment.decisions.retrofit.layer import apply_retrofit
from assessment.phases import verify

BARS = {"top": "Ø16/125", "bottom": "Ø12/150", "top_in_span": "Ø10/200"}
SOLID = {"h_mm": 280, "edge_mm": 40, "concrete": "concrete", "steel": "steel"}
SOLID |= {"column_strip": BARS, "middle_strip": BARS | {"top": "Ø12/200"}}
RIBS = {"width_mm": 150, "spacing_mm": 800, "topping_mm": 50, "head_mm": 2400}
WAFFLE = SOLID | {"ribs": RIBS, "column_strip": BARS | {"top": "3Ø16", "bottom": "2Ø16"}}


def building(slab=SOLID, actions=("floor",), column=None, **tables):
    bars = [{"bars": "3Ø20", "depth_mm": depth} for depth in (50, 350)]
    own = {
        "b_mm": 400,
        "h_mm": 400,
        "concrete": "concrete",
        "steel": "steel",
        "bars": bars,
        "stirrups": "Ø8/150",
    }
    kinds = {
        "floor": {"kind": "permanent"},
        "use": {"kind": "imposed", "category": "A"},
        "wind": {"kind": "wind"},
    }
    kinds["own"] = {"kind": "self-weight"}
    materials = {"concrete": {"kind": "concrete", "fck_mpa": 25}, "steel": {"kind": "rebar", "fyk_mpa": 500}}
    content = {"name": "Slab", "materials": materials, "actions": {name: kinds[name] for name in actions}}
    return parse_building(
        content | {"sections": {"column": own | (column or {})}, "slabs": {"slab": slab}} | tables
    )


def frame(**keys):
    """Two spans of 6 m on pin-ended columns, under 8 kN/m² on a width of 6 m."""
    usual = {
        "name": "F",
        "lines_m": {"A": 0, "B": 6, "C": 12},
        "levels_m": [3.0],
        "slab_spans_m": [6, 6],
        "self_weight": False,
        "shear_deformation": False,
        "columns": [{"section": "column", "hinges": "both"}],
        "supports": [{"kind": "brace"}],
        "beams": [{"section": "slab", "support_zone": 0.3}],
        "loads": [{"action": "floor", "q_kn_m": 48}],
    }
    return [{key: value for key, value in (usual | keys).items() if value is not None}]


def structure(**keys):
    return {
        "x_m": {"A": 0, "B": 6, "C": 12},
        "y_m": {"1": 0, "2": 5, "3": 10},
        "levels_m": [3.0],
        "self_weight": False,
        "columns": [{"section": "column"}],
        "beams": [{"section": "slab", "support_zone": 0.3}],
        "floors": [{"span": "flat", "loads_kn_m2": {"floor": 8}}],
    } | keys


def checks(built):
    return {(each.member, each.place, each.mode): each for each in verify(built, last_phase=1).checks}


def resistance_knm(area_mm2, b_mm):
    """With the parabola-rectangle block, d = 240 mm, and no bars in compression."""
    pull = area_mm2 * 500 / 1.15
    return pull * (240 - 0.416 / 0.81 * pull / (b_mm * 25 / 1.5)) / 1e6


def test_each_strip_resists_the_least_share_of_table_i_1():
    found, hogging = checks(building(frames=frame())), 1.35 * 48 * 6**2 / 8
    column, middle = 3000 / 125 * math.pi * 64, 3000 / 200 * math.pi * 36
    for place, share, area, width in (
        ("end", 1, column + middle, 6000),
        ("column strip end", 0.6, column, 3000),
        ("middle strip end", 0.2, middle, 3000),
    ):
        phase = found["AB1", place, "bending"].phase1
        assert phase.forces["M_knm"] == pytest.approx(-share * hogging, rel=0.02)
        # The bottom bars lie near the neutral axis, and add a little.
        assert -phase.resistance["M_knm"] == pytest.approx(
            resistance_knm(area, width), rel=0.2 if share < 0.5 else 0.05
        )
    sagging = [
        found["AB1", f"{part}span", "bending"].phase1.forces["M_knm"]
        for part in ("", "column strip ", "middle strip ")
    ]
    assert np.divide(sagging, sagging[0]) == pytest.approx([1, 0.5, 0.3])


def test_bars_spread_evenly_fail_the_column_strip_where_the_whole_width_passes():
    even = {"top": "Ø12/225", "bottom": "Ø12/150", "top_in_span": "Ø10/200"}
    found = checks(building(SOLID | {"column_strip": even, "middle_strip": even}, frames=frame()))
    assert found["AB1", "end", "bending"].phase1.passes
    assert not found["AB1", "column strip end", "bending"].phase1.passes


def test_punching_takes_the_column_strips_of_both_directions():
    slab = SOLID | {"column_strip_y": BARS | {"top": "Ø16/250"}}
    found = verify(building(slab, frames=frame()), last_phase=1)
    (phase,) = [each.phase1 for each in found.checks if (each.member, each.mode) == ("B1", "punching")]
    rho = math.pi * 64 / 240 / math.sqrt(125 * 250)
    resistance = (
        0.12 * (1 + math.sqrt(200 / 240)) * (100 * rho * 25) ** (1 / 3) * (1600 + 960 * math.pi) * 0.24
    )
    assert phase.resistance["V_kn"] == pytest.approx(resistance / 1.15)
    assert not found.doubts
    along_the_edge = checks(building(frames=frame(slab_spans_m=[6, 0])))["B1", "slab", "punching"].phase1
    assert along_the_edge.utilisation > 1.5 * phase.utilisation


def test_the_ribs_around_a_head_carry_the_load_outside_it():
    found = checks(building(WAFFLE, frames=frame()))
    reaction = found["B1", "slab", "punching"].phase1.forces["V_kn"]
    rib = found["AB1", "ribs end", "shear"].phase1
    assert -rib.forces["V_kn"] == pytest.approx((reaction - 1.35 * 8 * 2.4**2) / 12)
    rho = 3 * math.pi * 64 / (150 * 240)
    assert -rib.resistance["V_kn"] == pytest.approx(
        0.12 * (1 + math.sqrt(200 / 240)) * (2500 * rho) ** (1 / 3) * 36
    )


def test_a_frame_weighs_the_ribs_of_both_directions():
    demand = action_effects(building(WAFFLE, ["own"], frames=frame(self_weight=True, loads=[])))
    depth_m = 0.28 - (1 - 150 / 800) ** 2 * 0.23
    reactions = demand.frames[0].solution.reactions[0, :, 1].sum()
    assert reactions == pytest.approx(25 * (72 * depth_m + 9 * 0.16))


@pytest.mark.parametrize("at_faces", [False, True])
def test_in_a_structure_each_support_passes_its_columns_forces(at_faces):
    keys = {"x_m": {"A": 0, "B": 6, "C": 10}, "torsion_stiffness": 0.001, "at_faces": at_faces}
    found = checks(building(structure=structure(**keys)))
    total = 0.0
    for (member, _, mode), check in found.items():
        if mode == "punching":
            passed, column = check.phase1.forces, found[member, "end", "bending"].phase1.forces
            assert passed["V_kn"] == pytest.approx(-column["N_kn"], rel=1e-6)
            moments = [
                sorted(abs(each.get(key, 0)) for key in ("M_knm", "M_lateral_knm"))
                for each in (passed, column)
            ]
            assert moments[0] == pytest.approx(moments[1], abs=0.5)
            total += passed["V_kn"]
    assert total == pytest.approx(1.35 * 8 * 100)


def test_both_frames_of_a_structure_carry_the_whole_load():
    found = checks(building(structure=structure(at_faces=False)))
    for member, span_m, width_m in (("A2-B2.1", 6, 5), ("B1-B2.1", 5, 6)):
        start, end = (found[member, place, "shear"].phase1.forces["V_kn"] for place in ("start", "end"))
        assert start - end == pytest.approx(1.35 * 8 * span_m * width_m)


def test_a_structure_shows_its_edges_corners_and_overhangs():
    def supports(**keys):
        places = action_effects(building(structure=structure(**keys))).element_places
        return {place.member: place.element.details for place in places if place.name == "slab"}

    found = supports()
    assert [found[name].position for name in ("A1.1", "B1.1", "A2.1", "B2.1")] == [
        "corner",
        "edge",
        "edge",
        "interior",
    ]
    absent = [{"in": "B2:C3", "absent": True}]
    notched = supports(
        columns=[{"section": "column"}, {"in": "C3", "absent": True}],
        beams=[{"section": "slab"}, {"in": "B3:C3", "absent": True}, {"in": "C2:C3", "absent": True}],
        floors=structure()["floors"] + absent,
    )
    assert notched["B2.1"].effective_share == pytest.approx(0.76, abs=0.02)
    overhung = supports(x_m={"A": 0, "B": 6, "C": 7.5}, columns=[{"in": "A1:B3", "section": "column"}])
    assert (overhung["B2.1"].position, overhung["B1.1"].position) == ("interior", "edge")


def test_an_edge_column_that_takes_more_than_the_slab_can_pass_is_a_doubt():
    def doubts(q_kn_m):
        columns, loads = (
            [{"section": "column", "stiffness_factor": 1}],
            [{"action": "floor", "q_kn_m": q_kn_m}],
        )
        found = verify(building(frames=frame(columns=columns, loads=loads)), last_phase=1)
        (edge,) = [each for each in found.checks if (each.member, each.mode) == ("A1", "punching")]
        return edge.phase1.forces["M_knm"], found.doubts

    moment, (doubt,) = doubts(200)
    assert doubt.figures["A1"] == pytest.approx(moment / (0.17 * 800 * 240**2 * 25 / 1e6))
    assert not doubts(48)[1]


def test_horizontal_loads_soften_the_strips_and_stay_in_the_column_strip():
    loads = [{"action": "wind", "lines": "A", "H_kn": 30}]
    built = building(
        actions=["wind"], frames=frame(columns=[{"section": "column"}], supports=None, loads=loads)
    )
    section = built.sections[built.frames[0].layout().members[-1].sections[1]]
    modulus = section.stiffness(built.materials).EA_kn / (6 * 0.28)
    assert section.stiffness(built.materials).EI_knm2 == pytest.approx(0.4 * modulus * 6 * 0.28**3 / 12)
    found = checks(built)
    whole, strip = (
        found["AB1", place, "bending"].phase1.forces["M_knm"] for place in ("start", "column strip start")
    )
    assert strip == pytest.approx(whole)


def test_a_corroding_waffle_slab_gets_its_three_phases_a_load_test_and_a_report(tmp_path):
    loads = [{"action": "floor", "q_kn_m": 36}, {"action": "use", "q_kn_m": 18}]
    tables = {
        "frames": frame(loads=loads, patterns=False),
        "corrosion": [{"members": ["AB1"], "section_loss": 0.1}],
        "load_tests": [
            {"members": ["AB1", "BC1"], "action": "use", "load_factor": 1.5, "status": "survived"}
        ],
    }
    slab = WAFFLE | {"column_strip": BARS | {"top": "4Ø16 + Ø8/200"}, "ribs": RIBS | {"width_mm": 220}}
    sound = checks(building(slab, ["floor", "use"], frames=tables["frames"]))
    result = assess(building(slab, ["floor", "use"], **tables), options=False)
    found = {(each.member, each.place, each.mode): each for each in result.verification.checks}
    for key in (("B1", "slab", "punching"), ("AB1", "ribs end", "shear")):
        assert found[key].phase1.utilisation == pytest.approx(sound[key].phase1.utilisation / 0.9 ** (1 / 3))
        assert key in {(each.member, each.place, each.mode) for each in result.verification.load_tests}
    assert all(each.verdict != "undetermined" for each in found.values())
    write_report(result, tmp_path, language="es")
    assert "banda de pilares" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("slab", "tables", "cause"),
    [
        (SOLID, {"frames": frame(slab_spans_m=None)}, "slab_spans_m: is needed"),
        (SOLID, {"frames": frame(columns=[{"section": "slab"}])}, "only a beam"),
        (SOLID, {"frames": frame(beams=[{"section": "column"}])}, "no beam"),
        (
            SOLID,
            {"frames": frame(beams=[{"section": "slab", "support_section": "column"}])},
            "no other section",
        ),
        (SOLID, {"structure": structure(floors=[{"span": "both"}])}, 'span = "flat"'),
        (SOLID | {"column_strip": BARS | {"top": "3Ø16"}}, {"frames": frame()}, "has no spacing"),
        (SOLID | {"steel": "concrete"}, {"frames": frame()}, "slabs.slab.steel"),
        (WAFFLE | {"ribs": RIBS | {"head_mm": 1000}}, {"frames": frame()}, "is not solid"),
    ],
)
def test_bad_input_is_refused(slab, tables, cause):
    with pytest.raises(InputError, match=cause):
        action_effects(building(slab, **tables))


def test_a_retrofit_takes_the_columns_under_a_slab_and_not_the_slab():
    jacket = {"kind": "jacket", "thickness_mm": 100, "concrete": "concrete", "steel": "steel", "bars": "8Ø16"}

    def strengthened(member):
        retrofit = [jacket | {"members": [member], "stirrups": "Ø8/150"}]
        return apply_retrofit(building(frames=frame(), retrofit=retrofit))

    before, after = (
        checks(each)["B1", "slab", "punching"].phase1.resistance["V_kn"]
        for each in (building(frames=frame()), strengthened("B1"))
    )
    assert after / before == pytest.approx((2400 + 960 * math.pi) / (1600 + 960 * math.pi))
    with pytest.raises(InputError, match="AB1 is the strip of a slab"):
        strengthened("AB1")


@pytest.mark.parametrize(
    ("other", "own", "left"),
    [
        ({"bottom": {"section_loss": 0.4}}, {"top": {"section_loss": 0.3}}, 0.7),
        ({"section_loss": 0.01}, {"rate_ua_cm2": 3, "bar_diameter_mm": 16}, (1 - 0.0232 * 3 * 50 / 16) ** 2),
    ],
)
def test_a_support_takes_the_corrosion_that_leaves_least_of_its_top_bars(other, own, left):
    """Eq. 6.47 goes with the cube root of the bars."""
    corrosion = [{"members": ["AB1"], **other}, {"members": ["BC1"], **own}]
    sound, corroded = (
        checks(building(frames=frame(), corrosion=each))["B1", "slab", "punching"].phase1.utilisation
        for each in ([], corrosion)
    )
    assert corroded == pytest.approx(sound / left ** (1 / 3), rel=1e-3)


def with_class_b(q_kn_m, column_top, middle_top):
    slab = SOLID | {"column_strip": BARS | {"top": column_top}, "middle_strip": BARS | {"top": middle_top}}
    steel = {"kind": "rebar", "fyk_mpa": 500, "ductility_class": "B"}
    materials = {"concrete": {"kind": "concrete", "fck_mpa": 25}, "steel": steel}
    frames = frame(loads=[{"action": "floor", "q_kn_m": q_kn_m}])
    return verify(building(slab, materials=materials, frames=frames), last_phase=1)


def test_a_hinge_over_the_middle_column_loads_the_outer_ones_in_punching():
    found = with_class_b(60, "Ø12/140", "Ø8/250")
    outer = next(each for each in found.checks if (each.member, each.mode) == ("A1", "punching"))
    hinge = found.redistribution.hinges[0]
    # By statics, the outer reaction grows by the moment that is shed, over the span.
    gained_kn = outer.phase1.forces["V_kn"] - outer.elastic.phase1.forces["V_kn"]
    assert gained_kn == pytest.approx((hinge.elastic_knm - hinge.moment_knm) / 6, rel=0.05)


def test_a_strip_is_not_relieved_of_the_whole_widths_moment():
    found = with_class_b(56, "Ø10/200", "Ø12/125")
    strip = next(each for each in found.checks if each.place == "column strip end")
    assert strip.verdict == "inadequate"
    # By the static theorem, collapse comes no sooner than the first yield of the whole width.
    whole = max(c.phase1.utilisation for c in found.checks if c.mode == "bending" and "strip" not in c.place)
    assert found.redistribution.plastic_factor >= 1 / whole
