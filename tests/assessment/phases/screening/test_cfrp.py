import pytest

from assessment import assess, size_retrofit
from assessment.phases import verify


def doubts(building):
    return {doubt.kind: doubt for doubt in verify(building, last_phase=1).doubts}


def test_cfrp_that_carries_the_dead_load_is_doubted_and_sizing_says_so(cases):
    """2Ø12 at 400 MPa give 50 kNm on a lever of 0.55 m, and the top bars a little more."""
    path = cases / "faults" / "verdict" / "cfrp-under-dead-load" / "building.toml"
    (doubt,) = assess(path, last_phase=1, options=False).doubts
    assert doubt.kind == "cfrp-loss"
    assert (75 + 0.3 * 15) / doubt.figures["M1"] == pytest.approx(226 * 400 * 0.55e-3, rel=0.05)
    sizing = size_retrofit(path, last_phase=1)
    assert (sizing.sizes[0].status, sizing.verdict) == ("sized", "undetermined")
    assert any("Without their CFRP" in warning.en for warning in sizing.warnings)
    assert sizing.to_dict()["doubts"][0]["id"].startswith("cfrp-loss")


@pytest.mark.parametrize(("face", "sign"), [("bottom", 1), ("top", -1)])
def test_existing_laminates_are_tested_under_the_quasi_permanent_load(one_member, face, sign):
    """The bare section resists about 1,000 mm² × 400 MPa × 0.42 m = 168 kNm, and ψ2 is 0.3."""
    laminate = {"cfrp": "cfrp", "face": face, "width_mm": 300, "thickness_mm": 1.2, "initial_strain": 0}
    materials = {
        "concrete": {"kind": "concrete", "fck_mpa": 25},
        "steel": {"kind": "rebar", "fyk_mpa": 400},
        "cfrp": {"kind": "cfrp", "ffk_mpa": 2800, "Ef_mpa": 165_000},
    }

    def bonded(G, Q, **tables):
        forces = {"floor": {"M_knm": sign * G}, "use": {"M_knm": sign * Q}}
        return doubts(one_member(forces, section={"laminates": [laminate]}, materials=materials, **tables))

    assert not bonded(130, 100)
    assert bonded(150, 100)["cfrp-loss"].figures["M1"] == pytest.approx(180 / 168, rel=0.02)
    assert "cfrp-loss" in bonded(175, -100)
    assert "cfrp-loss" in bonded(130, 100, corrosion=[{"members": ["M1"], "section_loss": 0.15}])


def test_a_joist_is_tested_without_its_laminate_too(one_member):
    """The bare section resists about 168 kNm, and (55 + 0.3 × 5) kN/m² × 0.7 m × 6² / 8 is 178."""
    laminate = {"cfrp": "cfrp", "face": "bottom", "width_mm": 300, "thickness_mm": 1.2, "initial_strain": 0}
    materials = {
        "concrete": {"kind": "concrete", "fck_mpa": 25},
        "steel": {"kind": "rebar", "fyk_mpa": 400},
        "cfrp": {"kind": "cfrp", "ffk_mpa": 2800, "Ef_mpa": 165_000},
    }
    floor = {"id": "F1", "spans_m": [6], "spacing_m": 0.7, "section": "main"}
    building = one_member(
        {"floor": {"M_knm": 10}, "use": {"M_knm": 5}},
        section={"laminates": [laminate]},
        materials=materials,
        joist_floors=[floor | {"loads_kn_m2": {"floor": 55, "use": 5}}],
    )
    assert doubts(building)["cfrp-loss"].figures == pytest.approx({"F1": 178 / 168}, rel=0.02)
