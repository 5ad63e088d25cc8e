"""Continuous beams, against the reference cases, the statics of two spans, and CE Anejo 19 5.5 and 5.6."""

import json
import pickle

import numpy as np
import pytest

from assessment import apply_retrofit, assess, load_building, parse_building, size_retrofit, write_report
from assessment.codes.en1992.redistribution import least_delta
from assessment.decisions.measures import largest_imposed_load, urgent_members
from assessment.modes.stiffness import cracked_stiffness
from assessment.phases import verify
from assessment.phases.systems import frame_systems

W = 1.35 * 16.89 + 1.5 * 5.63


def phase1(building, **options):
    return verify(building, last_phase=1, **options)


def check_of(found, member, place, mode="bending"):
    return next(c for c in found.checks if (c.member, c.place, c.mode) == (member, place, mode))


@pytest.fixture(scope="module")
def ductile(two_spans):
    return assess(two_spans(), options=False)


@pytest.mark.parametrize("name", ["ductile", "steel-unknown", "no-reserve", "brittle-support"])
def test_the_reference_beams(cases, name):
    expected = json.loads((cases / "redistribution" / "expected.json").read_text())[f"{name}.toml"]
    found = verify(load_building(cases / "redistribution" / f"{name}.toml"), confirm=False)
    (frame,) = found.redistribution.frames
    assert (found.verdict, frame.applied) == (expected["verdict"], name == "ductile")
    assert frame.elastic_utilisation == pytest.approx(expected["elastic_utilisation"], abs=0.005)
    assert frame.plastic_factor == pytest.approx(expected["plastic_factor"], rel=0.003)


def test_the_field_is_in_equilibrium_and_the_hinge_just_yields(ductile):
    support, span = (check_of(ductile, "AB1", place).phase1 for place in ("end", "span"))
    assert support.utilisation == pytest.approx(0.995, abs=0.002)
    assert check_of(ductile, "AB1", "end").elastic.phase1.forces["M_knm"] == pytest.approx(-W * 36 / 8)
    # Every action loses the same part of its moment.
    kept = [
        term.characteristic["M_knm"] / (-q * 36 / 8)
        for term, q in zip(support.terms, (16.89, 5.63), strict=True)
    ]
    assert kept == pytest.approx([support.forces["M_knm"] / (-W * 36 / 8)] * 2)
    assert span.utilisation <= 1


def test_shear_takes_the_worse_of_the_elastic_and_the_redistributed(ductile):
    relief = W * 36 / 8 + check_of(ductile, "AB1", "end").phase1.forces["M_knm"]
    inner, outer = (check_of(ductile, "AB1", place, "shear") for place in ("end", "start"))
    assert inner.phase1.forces["V_kn"] == pytest.approx(-5 * W * 6 / 8)
    assert outer.phase1.forces["V_kn"] == pytest.approx(outer.elastic.phase1.forces["V_kn"] + relief / 6)


def test_the_rotation_is_that_of_the_cracked_spans(ductile):
    building, hinge = ductile.building, ductile.redistribution.hinges[0]
    EI = cracked_stiffness(building.sections["beam"], building.materials, creep=1.0).EI_cracked_knm2
    assert hinge.rotation_rad == pytest.approx(
        (hinge.elastic_knm - hinge.moment_knm) * 6 / (3 * EI), rel=1e-3
    )


def test_the_peak_of_the_span_is_followed_as_it_moves(two_spans):
    def weak_span(tables):
        tables["sections"]["beam"]["bars"][1]["area_mm2"] = 750
        tables["frames"][0]["loads"] = [{"action": "floor", "q_kn_m": 31.0}]
        del tables["actions"]["use"]

    found = phase1(two_spans(edit=weak_span))
    w, support = 1.35 * 31, -check_of(found, "AB1", "end").phase1.forces["M_knm"]
    # The span's own section also hogs over the support, so its sagging peak is read from the field.
    demand = found.demand_of(check_of(found, "AB1", "span"))
    peak = 1.35 * demand.effects["floor"][0, 2, demand.places[1].stations].max()
    assert peak == pytest.approx((w * 3 - support / 6) ** 2 / (2 * w), rel=2e-3)


def test_the_result_has_both_checks_and_the_fixed_keys(ductile, tmp_path):
    document = ductile.to_dict()
    assert document["redistribution"]["applied"]
    assert [hinge["member"] for hinge in document["redistribution"]["hinges"]] == ["AB1", "BC1"]
    support = next(c for c in document["checks"] if (c["place"], c["mode"]) == ("end", "bending"))
    assert (support["verdict"], support["elastic"]["verdict"]) == ("adequate", "inadequate")
    rotations = [c for c in document["checks"] if c["mode"] == "rotation"]
    assert [(c["member"], c["place"], c["phase3"]["verdict"]) for c in rotations] == [
        ("AB1", "end", "adequate"),
        ("BC1", "start", "adequate"),
    ]
    assert pickle.loads(pickle.dumps(ductile)).redistribution == ductile.redistribution
    write_report(ductile, tmp_path, language="es", docx=False)
    assert "Redistribución de momentos" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_system_is_no_chain_of_first_yields(ductile):
    found = ductile.verification
    (chain,) = frame_systems(found.checks, found.variables, 0)
    assert found.systems[0].beta > chain.beta + 1


def test_the_bars_of_a_hinge_are_overstressed_in_service(ductile):
    cracking = ductile.redistribution.hinges[0].cracking
    assert cracking.steel_stress_mpa == pytest.approx((16.89 + 5.63) * 4.5e6 / (0.88 * 455 * 603))
    assert cracking.is_overstressed
    assert 0.3 < cracking.crack_width_mm < 0.5


@pytest.mark.parametrize(("scale", "verdict"), [(0.98, "adequate"), (1.03, "inadequate")])
def test_class_a_allows_a_fifth(two_spans, scale, verdict):
    found = phase1(two_spans(scale, "A"))
    assert found.verdict == verdict
    assert check_of(found, "AB1", "end", "rotation").phase1.utilisation == pytest.approx(
        0.8 * 1.251 * scale, rel=3e-3
    )


def test_eq_5_10():
    xu = np.array([100.0, 150.0, 250.0])
    assert least_delta(xu=xu, d=500, eps_cu2=0.0035, least=0.7) == pytest.approx([0.7, 0.815, 1.0])


def test_an_unknown_class_says_what_would_be_gained(two_spans):
    (frame,) = (found := phase1(two_spans(steel=None)).redistribution).frames
    assert frame.utilisation_with_class_b < 1
    assert "`ductility_class`" in found.warnings[0].en


def test_a_gain_that_would_cost_too_much_to_find_is_listed_as_not_checked(two_spans, monkeypatch):
    monkeypatch.setattr("assessment.phases.redistribution.account._MOST_PAIRS", 1)
    (frame,) = (found := phase1(two_spans(steel=None)).redistribution).frames
    assert (frame.utilisation_with_class_b, found.warnings) == (None, ())
    assert frame.plastic_factor > 1
    assert "what a stated ductility class could gain" in found.not_checked[0].en


def few_bars(tables):
    for section in tables["sections"].values():
        section["bars"][0]["area_mm2"] = 120


def corroded(tables):
    tables["corrosion"] = [{"members": ["AB1", "BC1"], "section_loss": 0.08}]


def cantilever(tables):
    frame = tables["frames"][0]
    frame["lines_m"]["C"], frame["supports"][1]["lines"] = 9.0, ["B"]


@pytest.mark.parametrize(
    ("scale", "edit", "reason"),
    [(0.21, few_bars, "cracking moment"), (1, corroded, "corroded"), (1, cantilever, "determinate")],
)
def test_what_may_not_be_a_hinge_gains_nothing(two_spans, scale, edit, reason):
    found = phase1(two_spans(scale, edit=edit))
    (frame,) = found.redistribution.frames
    assert (found.verdict, frame.utilisation) == ("inadequate", frame.elastic_utilisation)
    assert reason in frame.obstacle.en
    if reason == "determinate":
        assert frame.plastic_factor == pytest.approx(1 / frame.utilisation, rel=2e-3)


def test_a_beam_that_passes_elastically_is_left_alone(two_spans):
    found = phase1(two_spans(0.7))
    assert found.redistribution.frames == ()
    assert not any(check.elastic for check in found.checks)


def test_a_high_target_is_met_by_turning_further(two_spans):
    found = verify(
        two_spans(edit=lambda tables: tables.update(evaluation={"target_beta": 4.3})), confirm=False
    )
    assert found.verdict == "adequate"
    assert check_of(found, "AB1", "end").phase1.utilisation < 0.95


def test_urgent_measures_follow_the_redistributed_beta(two_spans):
    elastic, redistributed = (verify(two_spans(1.25, steel), confirm=False) for steel in (None, "A"))
    assert redistributed.verdict == "inadequate"
    assert urgent_members(elastic)
    assert urgent_members(redistributed) == ()


def test_the_largest_load_is_the_one_that_a_whole_run_passes(two_spans):
    factor = largest_imposed_load(phase1(two_spans(steel="A", scale=0.9))).factor

    def verdict(on_use):
        def edit(tables):
            tables["frames"][0]["loads"][1]["q_kn_m"] *= on_use

        return phase1(two_spans(0.9, "A", edit)).verdict

    assert (verdict(factor), verdict(factor + 0.01)) == ("adequate", "inadequate")


def test_given_forces_have_no_model_to_redistribute(one_member):
    result = assess(one_member({"floor": {"M_knm": 200}}), last_phase=1, options=False)
    assert not result.redistribution.applied
    assert any("no model to redistribute" in note.en for note in result.not_checked)


@pytest.mark.parametrize(("steel", "verdict"), [("B", "adequate"), (None, "inadequate")])
def test_continuous_joists(cases, steel, verdict):
    bars = [{"area_mm2": 150, "depth_mm": 30}, {"area_mm2": 276, "depth_mm": 245}]
    joist = {"b_mm": 160, "h_mm": 270, "concrete": "concrete", "steel": "steel", "bars": bars}
    floor = {"id": "F", "spans_m": [4.2, 4.2], "spacing_m": 0.7, "section": "joist", "continuous": True}
    building = parse_building(
        {
            "name": "Joists",
            "materials": {
                "concrete": {"kind": "concrete", "fck_mpa": 25},
                "steel": {"kind": "rebar", "fyk_mpa": 400, "ductility_class": steel},
            },
            "actions": {"floor": {"kind": "permanent"}, "use": {"kind": "imposed", "category": "A"}},
            "sections": {"joist": joist | {"stirrups": {"diameter_mm": 6, "spacing_mm": 150}}},
            "joist_floors": [floor | {"loads_kn_m2": {"floor": 4.5, "use": 2.0}}],
        }
    )
    found = phase1(building)
    assert (found.verdict, found.redistribution.applied) == (verdict, steel is not None)


def test_one_unknown_steel_among_others_is_named_as_the_obstacle(two_spans):
    def edit(tables):
        tables["materials"]["old"] = {"kind": "rebar", "fyk_mpa": 500}
        tables["sections"]["support"]["steel"] = "old"

    found = phase1(two_spans(edit=edit))
    (frame,) = found.redistribution.frames
    assert (found.verdict, "ductility class" in frame.obstacle.en) == ("inadequate", True)
    assert frame.utilisation_with_class_b < 1


def test_weak_stirrups_beside_a_hinge_are_named_as_the_obstacle(two_spans):
    def edit(tables):
        for section in tables["sections"].values():
            section["stirrups"] = {"diameter_mm": 6, "spacing_mm": 300}

    (frame,) = phase1(two_spans(edit=edit)).redistribution.frames
    assert frame.obstacle.en.endswith(f"a utilisation of {frame.elastic_utilisation:.2f} (shear)")


def test_cfrp_in_the_spans_is_sized_with_a_hinge_over_the_support(two_spans):
    def edit(tables):
        for section in tables["sections"].values():
            section["bars"][1]["area_mm2"] = 480
        for beam in tables["frames"][0]["beams"]:
            beam["support_zone"] = 0.25
        tables["materials"]["carbon"] = {"kind": "cfrp", "ffk_mpa": 2800, "Ef_mpa": 165_000}
        sheet = {"kind": "cfrp", "cfrp": "carbon", "width_mm": 300, "thickness_mm": 1.2}
        tables["retrofit"] = [sheet | {"members": "*", "places": ["span"], "face": "bottom"}]

    building = two_spans(edit=edit)
    (size,) = size_retrofit(building, last_phase=1).sizes
    width_mm, verdicts = size.keys["width_mm"], []
    for each in (width_mm, width_mm - 10):
        sheet = building.retrofit[0].model_copy(update={"width_mm": each})
        found = phase1(apply_retrofit(building.model_copy(update={"retrofit": (sheet,)})))
        verdicts.append(found.verdict_of_checks)
    assert verdicts == ["adequate", "inadequate"]
