"""Corrosion face by face, from the day that a front reaches the bars."""

import math

import pytest

from assessment import InputError, parse_building
from assessment.building.deterioration import Corrosion
from assessment.codes.durability import age_at_initiation_years
from assessment.phases import verify

BARS = [{"bars": "3Ø16", "depth_mm": depth} for depth in (40, 460)]


def bending(M_knm, corrosion, *, kind="beam", last_phase=1):
    tables = {
        "name": "Beam",
        "materials": {"c": {"kind": "concrete", "fck_mpa": 25}, "s": {"kind": "rebar", "fyk_mpa": 400}},
        "actions": {"floor": {"kind": "permanent"}},
        "sections": {"main": {"b_mm": 300, "h_mm": 500, "concrete": "c", "steel": "s", "bars": BARS}},
        "members": [{"id": "M", "kind": kind, "section": "main", "forces": {"floor": {"M_knm": M_knm}}}],
        "corrosion": [{"members": ["M"], **corrosion}] if corrosion else [],
    }
    return verify(parse_building(tables), last_phase=last_phase).checks[0]


def ratio(M_knm, corrosion, **keys):
    return (
        bending(M_knm, None, **keys).phase1.utilisation / bending(M_knm, corrosion, **keys).phase1.utilisation
    )


def test_a_face_weakens_only_the_moment_that_pulls_on_it():
    top = {"top": {"section_loss": 0.3}}
    assert (ratio(-50, top), ratio(50, top)) == pytest.approx((0.7, 1.0), abs=0.015)
    assert ratio(50, top | {"section_loss": 0.1}) == pytest.approx(0.9, abs=0.015)
    assert ratio(50, top, kind="column") == pytest.approx(0.7, abs=0.015)


def test_a_front_advances_as_the_root_of_time():
    # Single readings: σ = √(2·ln 1.04), and t·(c/x)²·exp(−2·1.3·σ).
    expected = 40 * (30 / 10) ** 2 * math.exp(-2.6 * math.sqrt(2 * math.log(1.04)))
    assert age_at_initiation_years(cover_mm=[30], depth_mm=[10], age_years=40) == pytest.approx(expected)
    assert age_at_initiation_years(cover_mm=[30], depth_mm=[0, 0], age_years=40) == math.inf


def test_steel_is_lost_from_the_start_by_faradays_law():
    face = {"cover_mm": 25, "carbonation_mm": 5, "chloride_depth_mm": 15, "rate_ua_cm2": 2}
    entry = {"age_years": 40, "bottom": face}
    start = age_at_initiation_years(cover_mm=[25], depth_mm=[15], age_years=40) - 40
    assert ratio(50, entry) == pytest.approx((1 - 2 * 0.0116 * 2 * (50 - start) / 16) ** 2, abs=0.01)
    assert ratio(50, entry | {"bottom": face | {"chloride_depth_mm": 5}}) == pytest.approx(1)


def test_a_front_that_has_passed_the_bars_counts_its_past_unless_the_loss_is_measured():
    face = {"members": ["M"], "cover_mm": 20, "carbonation_mm": 30, "exposure": "XC4"}
    starts = [
        Corrosion.model_validate(face | {"age_years": 50} | loss).start_years(50)
        for loss in ({}, {"section_loss": 0}, {"section_loss": 0.05})
    ]
    assert starts[0] < -50 * (1 - (20 / 30) ** 2)
    assert starts[1:] == [0, 0]


def test_the_scatter_of_tests_grows_from_nothing_and_spares_released_files():
    def beta(**corrosion):
        return bending(60, corrosion, last_phase=3).phase3.beta

    assert beta(bottom={"section_loss": 1e-4}) == pytest.approx(beta(), abs=0.02)
    assert beta(section_loss=0.1) == beta(section_loss=0.1, tested_model=False)
    assert (
        beta(section_loss=0.1) - 0.5 > beta(bottom={"section_loss": 0.1}) > beta(bottom={"section_loss": 0.2})
    )


@pytest.mark.parametrize(
    ("corrosion", "cause"),
    [
        ({"top": {"carbonation_mm": 20, "exposure": "XC3"}}, "`cover_mm` goes with"),
        ({"top": {"carbonation_mm": 20, "cover_mm": 20, "exposure": "XC3"}}, "age_years"),
        ({"carbonation_mm": 20, "cover_mm": 20, "age_years": 40}, "`exposure`"),
        ({"top": {}}, "`top` needs"),
    ],
)
def test_an_attack_that_cannot_be_followed_is_refused(corrosion, cause):
    with pytest.raises(InputError, match=cause):
        bending(50, corrosion)


def test_only_the_top_face_weakens_a_slab_in_punching():
    support = {"id": "P", "position": "interior", "column_mm": [350, 350], "d_mm": 250, "rho_percent": 1.5}
    tables = {
        "name": "Slab",
        "materials": {"c": {"kind": "concrete", "fck_mpa": 25}},
        "actions": {"floor": {"kind": "permanent"}},
        "slab_supports": [support | {"concrete": "c", "forces": {"floor": {"V_kn": 400}}}],
    }
    top, bottom = (
        verify(
            parse_building(tables | {"corrosion": [{"members": ["P"], face: {"section_loss": 0.3}}]}),
            last_phase=1,
        )
        for face in ("top", "bottom")
    )
    # Eq. 6.47 goes as the cube root of ρ.
    assert bottom.checks[0].phase1.utilisation / top.checks[0].phase1.utilisation == pytest.approx(
        0.7 ** (1 / 3)
    )
