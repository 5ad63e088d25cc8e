"""The printed numbers of a trace, worked out by Python, must give its values and the utilisation."""

import json
import math
import re
import tomllib

import pytest

from assessment import InputError

_PYTHON = {"·": "*", "−": "-", "²": "**2", ";": ",", "×10": "e"} | dict(
    zip("⁻⁰¹³⁴⁵⁶⁷⁸⁹", "-013456789", strict=True)
)


def worked_out(numbers: str) -> float:
    numbers = re.sub(r"(×10⁻?)²", r"\g<1>2", numbers)
    for written, code in _PYTHON.items():
        numbers = numbers.replace(written, code)
    numbers = re.sub(r"([√∛])([\d.e]+)", r"\1(\2)", re.sub(r"\|([^|]*)\|", r"abs(\1)", numbers))
    return eval(numbers.replace("√", "sqrt").replace("∛", "cbrt"), vars(math).copy())


def assert_traces_hold(verification, every=1):
    symbols = set()
    for check in verification.checks[::every]:
        for number, phase in enumerate(filter(None, (check.phase1, check.phase2)), start=1):
            trace = verification.trace(check, number)
            assert trace[-1].value == pytest.approx(phase.utilisation, rel=1e-9, abs=1e-9)
            for line in trace:
                symbols.add(line.symbol.en)
                if line.numbers is not None:
                    # Four digits are printed, and a bar beside the neutral axis takes their difference.
                    close = pytest.approx(line.value, rel=0.005, abs=0.2 if line.unit == "kN" else 1e-3)
                    assert worked_out(line.numbers.en) == close, line
    return symbols


def member(forces, **keys):
    return {"id": "P", "section": "support", "forces": {"floor": forces}, **keys}


def test_the_thesis_frame(assessed_thesis):
    assert {"x_u", "F_s1", "M_Rd", "V_Rd"} <= assert_traces_hold(assessed_thesis.verification, every=13)


@pytest.mark.parametrize(
    ("model", "symbol"), [("ce2021", "cot θ"), ("en1992", "V_Rd,c"), ("ehe08", "V_cu"), ("truss45", "α_c")]
)
@pytest.mark.parametrize("moment", [-60, 2])
def test_each_rule_of_shear(assess_beam, cases, model, symbol, moment):
    forces = {"N_kn": -200, "V_kn": 60, "M_knm": moment, "V_lateral_kn": 10}
    section = tomllib.loads((cases / "beam.toml").read_text(encoding="utf-8"))["sections"]["support"]
    sections = {"support": section | {"stirrups": {"diameter_mm": 8, "spacing_mm": 150, "legs": 4}}}
    terms = {"shear_model": model}
    result = assess_beam(last_phase=1, members=[member(forces)], sections=sections, evaluation=terms)
    assert {symbol, "V_Rd,lat"} <= assert_traces_hold(result.verification)


@pytest.mark.parametrize(
    ("forces", "lengths", "symbols"),
    [
        ({"N_kn": -900, "M_knm": -60}, {"buckling_length_m": 7}, {"e_2", "K_r", "M_tot", "x_u"}),
        ({"N_kn": -900, "M_knm": -60, "M_lateral_knm": 30}, {"length_m": 5}, {"M_Rd,lat", "M_tot,lat"}),
        ({"N_kn": -900}, {}, {"N_Rd,0", "e_0"}),
    ],
)
def test_columns(assess_beam, forces, lengths, symbols):
    result = assess_beam(last_phase=2, members=[member(forces, kind="column", **lengths)])
    assert symbols <= assert_traces_hold(result.verification)


def test_the_json_works_through_the_governing_checks_alone(assessed_thesis):
    checks = json.loads("".join(assessed_thesis.json_chunks()))["checks"]
    worked = [check["phase1"] for check in checks if "trace" in check["phase1"]]
    assert 0 < len(worked) <= 12
    for phase in worked:
        assert phase["trace"][-1]["value"] == pytest.approx(phase["utilisation"])
        total = sum(
            term["factor"] * term["scale"] * term["characteristic"]["M_knm"] for term in phase["terms"]
        )
        assert total == pytest.approx(phase["forces"]["M_knm"], abs=1e-4)


def test_phase_3_has_no_trace(assessed_thesis):
    with pytest.raises(InputError, match="only phases 1 and 2"):
        assessed_thesis.verification.trace(assessed_thesis.checks[0], 3)
