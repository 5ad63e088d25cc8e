"""D.4 and D.8: corrosion over time, the largest imposed load, urgent members and inspections."""

import math

import numpy as np
import pytest

from assessment.decisions.measures import (
    corrosion_histories,
    inspection_programme,
    largest_imposed_load,
    urgent_members,
)
from assessment.phases import verify

TIE = {"bars": [{"bars": "2Ø20", "depth_mm": 50}, {"bars": "2Ø20", "depth_mm": 450}]}
DESIGN_RESISTANCE_KN = 4 * math.pi * 100 * 400 / 1.15 / 1e3


def tie(one_member, floor_kn, use_kn=0, **tables):
    forces = {"floor": {"N_kn": floor_kn}} | ({"use": {"N_kn": use_kn}} if use_kn else {})
    return verify(one_member(forces, section=TIE, **tables))


@pytest.mark.parametrize("use_kn", [60, 250])
def test_with_no_new_information_the_largest_imposed_load_is_that_of_eq_4_3(one_member, use_kn):
    by_hand = (DESIGN_RESISTANCE_KN - 1.35 * 200) / (1.5 * use_kn)
    limit = largest_imposed_load(tie(one_member, 200, use_kn))
    assert (limit.factor, limit.governing_member) == (math.floor(100 * by_hand) / 100, "M1")


def test_the_search_for_it_has_two_ends(one_member):
    assert largest_imposed_load(tie(one_member, 400, 50)).factor is None
    assert largest_imposed_load(tie(one_member, 50, 5)).is_bound
    assert largest_imposed_load(tie(one_member, 50)) is None


def test_a_member_that_is_not_the_worst_today_can_set_the_limit(one_member):
    def member(name, floor_kn, use_kn):
        return {
            "id": name,
            "section": "main",
            "forces": {"floor": {"N_kn": floor_kn}, "use": {"N_kn": use_kn}},
        }

    members = [member(f"heavy{n}", 300, 5) for n in range(4)] + [member("light", 10, 150)]
    limit = largest_imposed_load(tie(one_member, 1, 1, members=members))
    assert limit.governing_member == "light"
    assert limit.factor == pytest.approx((DESIGN_RESISTANCE_KN - 13.5) / 225, abs=0.01)


def test_corrosion_takes_the_area_of_faradays_law(one_member):
    corrosion = [{"members": ["M1"], "section_loss": 0.1, "rate_ua_cm2": 2, "starts_in_years": 10}]
    left = (math.sqrt(0.9) - 2 * 0.0116 * 2 * 40 / 20) ** 2
    check = tie(one_member, 200, corrosion=corrosion).checks[0]
    assert check.phase1.utilisation == pytest.approx(1.35 * 200 / (DESIGN_RESISTANCE_KN * left))
    assert check.phase3.beta_admissible == pytest.approx(
        tie(one_member, 200).checks[0].phase3.beta_admissible, abs=0.02
    )


def test_the_year_found_is_the_first_whose_own_assessment_fails(one_member):
    def over(years):
        corrosion = [{"members": ["M1"], "rate_ua_cm2": 2}]
        return tie(one_member, 250, corrosion=corrosion, evaluation={"remaining_life_years": years})

    (history,) = corrosion_histories(over(60))
    year = history.year_below_required
    assert (over(year - 1).verdict, over(year).verdict) == ("adequate", "inadequate")
    assert history.betas[0] > history.betas[len(history.betas) // 2] > history.betas[-1]
    assert corrosion_histories(over(year - 1))[0].year_below_required is None


def test_only_a_member_past_c6_is_urgent(one_member):
    slightly, badly = tie(one_member, 335), tie(one_member, 450)
    assert slightly.verdict == badly.verdict == "inadequate"
    assert urgent_members(slightly) == ()
    (urgent,) = urgent_members(badly)
    assert urgent.annual_pf > 1e-5 / 0.05


def test_the_programme_watches_failing_and_corroding_members_more_often(one_member):
    result = tie(one_member, 335, corrosion=[{"members": ["M*"], "section_loss": 0.05}])
    programme = [(entry.members, entry.interval_years) for entry in inspection_programme(result, ())]
    assert programme == [(("M1",), 0.5), (("M1",), 2), ((), 5)]


def test_a_resistance_cancelled_only_at_design_values_has_its_real_annual_risk(one_member):
    def under_tension(N_kn):
        bars = [{"area_mm2": 3000, "depth_mm": 50}, {"area_mm2": 3000, "depth_mm": 450}]
        return verify(one_member({"floor": {"N_kn": N_kn, "V_kn": 10}}, section={"bars": bars}))

    result = under_tension(900)
    shear = result.checks[1]
    assert (shear.verdict, shear.phase3.status, shear.phase3.beta) == ("inadequate", "zero resistance", None)
    # Crude Monte Carlo of EHE-08 44.2.3.2.1.2 with ρ = 0.02, under the implicit models.
    draw, n = np.random.default_rng(0), 200_000
    load, fc = draw.normal(1, 0.1, n), draw.lognormal(3.3246, 0.1551, n)
    stress = 0.18 * (1 + math.sqrt(200 / 450)) * np.cbrt(2 * fc) - 0.15 * 900 * load / 150
    pf = np.mean(
        10 * load * draw.lognormal(-0.005, 0.0998, n) > 135 * stress * draw.lognormal(0.0735, 0.159, n)
    )
    (urgent,) = urgent_members(result)
    assert urgent.annual_pf == pytest.approx(pf / 50, rel=0.15)
    assert under_tension(600).verdict == "inadequate"
    assert urgent_members(under_tension(600)) == ()
    assert urgent_members(under_tension(1500))[0].annual_pf == 1
