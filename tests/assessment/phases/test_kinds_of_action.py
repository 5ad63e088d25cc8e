"""Actions in parts, and temperature, the ground and prestress. Design moments are DB-SE 4.2.2 by hand."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from assessment import InputError, assess
from assessment.phases import verify

USE, WIND = {"kind": "imposed", "category": "A"}, {"kind": "wind"}
FLOOR = {"floor": {"kind": "permanent"}}


def bending(one_member, actions, moments, situation="persistent", **tables):
    forces = {name: {"M_knm": M} for name, M in moments.items()}
    checks = verify(one_member({}, **tables, actions=FLOOR | actions, members=members(forces))).checks
    return next(check for check in checks if (check.mode, check.situation) == ("bending", situation))


def members(forces):
    return [{"id": "M1", "section": "main", "forces": forces}]


def test_a_load_typed_as_two_halves_is_one_load(cases):
    result = assess(cases / "faults/verdict/imposed-load-split/building.toml", options=False)
    assert result.checks[0].phase1.forces["M_knm"] == pytest.approx(1.35 * 30 + 1.5 * 62)
    assert result.checks[0].phase1.utilisation == pytest.approx(1.10, abs=0.005)
    assert any("q0 and q1 are of one kind" in note.en for note in result.assumptions)


@pytest.mark.parametrize(
    ("second", "M_knm", "design"),
    [
        (USE, 20, 1.5 * 60),
        ({"kind": "imposed", "category": "A2"}, 20, 1.5 * 60),
        (USE, -20, 1.5 * 40),
        (USE | {"independent": True}, 20, 1.5 * 40 + 1.05 * 20),
        (USE | {"excludes": ["first"]}, 20, 1.5 * 40),
        ({"kind": "imposed", "category": "c 4"}, 20, 1.5 * 40 + 1.05 * 20),
        ({"kind": "temperature"}, 20, 1.5 * 40 + 0.9 * 20),
        ({"kind": "variable-ground"}, 20, 1.5 * 40 + 1.05 * 20),
        ({"kind": "prestress"}, -20, 1.5 * 40 - 20),
        ({"kind": "prestress", "gamma_favourable": 0.9}, -20, 1.5 * 40 - 18),
        ({"kind": "prestress", "gamma_unfavourable": 1.2}, 20, 1.5 * 40 + 24),
    ],
)
def test_eq_4_3(one_member, second, M_knm, design):
    check = bending(one_member, {"first": USE, "second": second}, {"floor": 10, "first": 40, "second": M_knm})
    assert check.phase1.forces["M_knm"] == pytest.approx(13.5 + design)
    assert check.phase2.utilisation == check.phase1.utilisation
    assert check.verdict == "adequate"


@pytest.mark.parametrize(
    ("kind", "design"), [("accidental", 0.5 * 30 + 0.7 * 20), ("seismic", 0.3 * 30 + 0.7 * 20)]
)
def test_eqs_4_4_and_4_5(one_member, kind, design):
    actions = {"a": USE, "b": USE, "soil": {"kind": "variable-ground"}, "p": {"kind": "prestress"}}
    moments = {"floor": 10, "a": 15, "b": 15, "soil": 20, "p": 5, "event": 50}
    check = bending(one_member, actions | {"event": {"kind": kind}}, moments, kind)
    assert check.phase1.forces["M_knm"] == pytest.approx(10 + 5 + 50 + design)


@settings(max_examples=10)
@given(
    st.sampled_from([USE, WIND, {"kind": "snow", "altitude_m": 500}, {"kind": "temperature"}]),
    st.floats(0, 60),
    st.floats(30, 90),
    st.floats(-0.5, 0.95),
    st.sampled_from([10, 50, 100]),
)
def test_a_variable_action_split_in_parts_never_improves(one_member, kind, G, Q, share, years):
    other = {"other": {"kind": "imposed", "category": "C"}}
    terms = {"evaluation": {"remaining_life_years": years}}
    whole = bending(one_member, {"q": kind} | other, {"floor": G, "q": Q, "other": 10}, **terms)
    moments = {"floor": G, "q1": share * Q, "q2": (1 - share) * Q, "other": 10}
    split = bending(one_member, {"q1": kind, "q2": kind} | other, moments, **terms)
    assert split.phase1.utilisation >= whole.phase1.utilisation * (1 - 1e-9)
    assert split.phase3.margin <= whole.phase3.margin + 0.05
    if share >= 0:
        assert split.phase3.margin == pytest.approx(whole.phase3.margin, abs=0.05)


@pytest.mark.parametrize(("second", "pushing"), [({}, 1.5 * 50), ({"excludes": ["left"]}, 1.5 * 30)])
def test_stability_combines_the_parts_as_resistance_does(one_member, second, pushing):
    wall = {"name": "wall", "destabilising_knm": {"left": 30, "right": 20}, "stabilising_knm": {"floor": 100}}
    actions = FLOOR | {"left": WIND, "right": WIND | second}
    building = one_member({"floor": {"M_knm": 20}}, actions=actions, equilibrium=[wall])
    assert assess(building, options=False).stability.checks[0].destabilising == pytest.approx(pushing)


def test_serviceability_takes_the_parts_together(one_frame):
    def deflections(loads):
        actions = {"actions": dict.fromkeys(loads, USE) | FLOOR}
        entries = [{"action": name, "q_kn_m": q} for name, q in {"floor": 10, **loads}.items()]
        checks = assess(one_frame([0, 6], entries, tables=actions), options=False).serviceability.checks
        return [figure for check in checks for figure in (check.utilisation, check.beta or 0)]

    assert deflections({"a": 6, "b": 4}) == pytest.approx(deflections({"a": 10}), abs=0.01)


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        ({"kind": "imposed", "category": "C9"}, "category"),
        (WIND | {"excludes": ["floor"]}, "no variable action 'floor'"),
        (WIND | {"excludes": ["trial"]}, "cannot exclude itself"),
        ({"kind": "permanent", "independent": True}, "only a variable action"),
        (WIND | {"gamma_unfavourable": 1.0}, "only a prestress"),
    ],
)
def test_what_does_not_fit_an_action_is_refused(one_member, action, cause):
    with pytest.raises(InputError, match=cause):
        one_member({"floor": {"M_knm": 20}}, actions=FLOOR | {"trial": action})


def test_a_model_set_stored_before_these_kinds_takes_their_shipped_rows(one_member, cases):
    terms = {"model_set": str(cases / "model-set-format-1.toml")}
    actions = FLOOR | {"heat": {"kind": "temperature"}}
    forces = members({"floor": {"M_knm": 20}, "heat": {"M_knm": 20}})
    result = assess(one_member({}, actions=actions, members=forces, evaluation=terms), options=False)
    assert result.verdict == "adequate"
    assert any("lacks temperature; θ_Q, temperature" in note.en for note in result.assumptions)


@pytest.mark.parametrize(
    ("code", "steel", "event", "factors"),
    [
        ("ce2021", {}, "accidental", (1.3, 1.0)),
        ("en1992", {}, "accidental", (1.2, 1.0)),
        ("ehe08", {}, "accidental", (1.5, 1.15)),
        ("ce2021", {}, "seismic", (1.5, 1.15)),
        ("ce2021", {"gamma": 1.3}, "accidental", (1.3, 1.3)),
        ("ce2021", {"gamma_accidental": 1.1}, "accidental", (1.3, 1.1)),
    ],
)
def test_materials_take_the_factors_of_table_a19_2_1_in_an_accident(one_member, code, steel, event, factors):
    materials = {
        "concrete": {"kind": "concrete", "fck_mpa": 25},
        "steel": {"kind": "rebar", "fyk_mpa": 400} | steel,
    }
    tables = {"materials": materials, "evaluation": {"concrete_code": code}}
    check = bending(one_member, {"event": {"kind": event}}, {"floor": 20, "event": 135}, event, **tables)
    for phase in (check.phase1, check.phase2):
        assert (phase.factors["concrete"], phase.factors["steel"]) == factors
    assert check.verdict == check.phase1.verdict == ("adequate" if factors[1] == 1 else "inadequate")


def test_an_accidental_factor_below_the_codes_buys_no_pass_in_phase_1(one_member):
    materials = {
        "concrete": {"kind": "concrete", "fck_mpa": 25, "gamma_accidental": 1.0},
        "steel": {"kind": "rebar", "fyk_mpa": 400},
    }
    # 300·500·25/γ + 2000·400 is 3,685 kN with 1.3, and 4,550 kN with 1.
    forces = {"floor": {"N_kn": -500}, "impact": {"N_kn": -3700}}
    result = assess(one_member(forces, materials=materials), last_phase=1, options=False)
    assert result.verification.verdict_of_checks == "adequate"
    assert "relief" in [doubt.kind for doubt in result.doubts]
