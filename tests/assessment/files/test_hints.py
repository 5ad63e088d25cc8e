"""A hint corrects a spelling, and never changes what a value means."""

import pytest

from assessment import InputError
from assessment.building import Building
from assessment.files.hints import suggestion
from assessment.files.toml import read_toml

KEYS = ["q_kn_m", "h_kn_m", "P_kn", "M_knm", "b_mm", "h_mm", "fck_mpa", "cov", "damping_percent", "length_m"]


@pytest.mark.parametrize(
    ("key", "advice"),
    [
        ("q_kn_m2", "by the tributary width"),
        ("q_kp_m2", "by 0.00980665 and by the tributary width"),
        ("q_kn", "do not just rename"),
        ("P_kn_m", "do not just rename"),
        ("b_cm", "multiply the value by 10 "),
        ("h_m", "multiply the value by 1000 "),
        ("fck_kp_cm2", "multiply the value by 0.0980665 "),
        ("M_mt", "multiply the value by 9.80665 "),
        ("cov_percent", "has no unit"),
        *(
            (key, "known: ")
            for key in ("fcd_mpa", "fcm_mpa", "Md_knm", "d_mm", "clear_length_m", "damping_ratio")
        ),
    ],
)
def test_no_key_is_offered_for_another_unit_or_quantity(key, advice):
    hint = suggestion(key, KEYS).en
    assert advice in hint
    assert "did you mean" not in hint


def test_a_slip_is_corrected_and_a_missing_unit_is_named():
    assert suggestion("lenght_m", KEYS).en == "did you mean 'length_m'?"
    assert suggestion("fck_n_mm2", KEYS).en == "did you mean 'fck_mpa'?"
    assert suggestion("damping", KEYS).en == "did you mean 'damping_percent'? It is in percent"


@pytest.mark.parametrize(
    ("name", "other"), [("HA-25", "HA-30"), ("Wind X", "Wind Y"), ("SismoX", "SismoY"), ("C12", "C13")]
)
def test_a_sibling_is_no_misspelling(name, other):
    assert suggestion(name, [other]).en == f"known: {other}"


def test_no_key_of_a_building_is_offered_for_itself_in_another_unit():
    others = {"mm": "cm m mm2", "m": "mm m2", "kn": "t kn_m2 knm", "mpa": "kpa psi"}
    tried = 0
    for table in Building.model_json_schema()["$defs"].values():
        keys = list(table.get("properties", ()))
        for stem, _, unit in (key.rpartition("_") for key in keys):
            for typed in {f"{stem}_{other}" for other in others.get(unit, "").split() if stem} - set(keys):
                assert "did you mean" not in suggestion(typed, keys).en, typed
                tried += 1
    assert tried > 100


@pytest.mark.parametrize(
    ("line", "hint"),
    [
        ("[materials.hormigón]", 'between quotes: "hormigón"'),
        ("[[frames.pórtico]]  # uno", 'between quotes: "pórtico"'),
        ("[sections.viga 1]", 'between quotes: "viga 1"'),
        ('año = { kind = "snow" }', 'between quotes: "año"'),
        ('forces = { uso = { M_knm = 1 }, "é" = 2, sísmico = 3 }', 'between quotes: "sísmico"'),
        ("grade = HA-25", "a text goes between quotes"),
        ("stirrups = Ø6/20", "a text goes between quotes"),
    ],
)
def test_missing_quotes_are_named(tmp_path, line, hint):
    (tmp_path / "a.toml").write_text(f"format = 1\n{line}\n", encoding="utf-8")
    with pytest.raises(InputError, match=hint):
        read_toml(tmp_path / "a.toml")


def test_decimal_commas_in_a_list_are_pointed_out(tmp_path, caplog):
    text = 'format = 1\na = [0, 3,5, 7]\nb = [0,3,6]\nc = [0, 3, 6]\nd = "[1,5, 2]"\n'
    (tmp_path / "a.toml").write_text(text)
    read_toml(tmp_path / "a.toml")
    (warning,) = caplog.messages
    assert "line 2: 3,5 is read as two numbers" in warning
