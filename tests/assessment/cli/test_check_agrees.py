"""`check` refuses what `assess` refuses, in the same words."""

import pytest

START = """format = 1
name = "limits"
materials = { c = "HA-25", s = "B 500 S" }
[sections.all]
b_mm = 300
h_mm = 400
concrete = "c"
steel = "s"
bars = [{ bars = "3Ø16", depth_mm = 40 }, { bars = "3Ø16", depth_mm = 360 }]
stirrups = "Ø8/15"
[actions]
dead = { kind = "self-weight" }
"""


def beam(count, action):
    actions = "".join(f"a{n} = {{ {action} }}\n" for n in range(count))
    forces = "".join(f"forces.a{n} = {{ M_knm = 1 }}\n" for n in range(count))
    return f'{START}{actions}[[members]]\nid = "B"\nsection = "all"\nforces.dead = {{ M_knm = 9 }}\n{forces}'


def exclusive_pairs(count):
    text = beam(2 * count, 'kind = "wind", independent = true')
    for n in range(count):
        text = text.replace(f"\na{n} = {{", f'\na{n} = {{ excludes = ["a{n + count}"],')
    return text


def frame(lines, levels):
    grid = ", ".join(f"{chr(65 + n // 26)}{chr(65 + n % 26)} = {4 * n}" for n in range(lines))
    return (
        f'{START}[[frames]]\nname = "F"\nlines_m = {{ {grid} }}\n'
        f"levels_m = {[3 * (n + 1) for n in range(levels)]}\n"
        'columns = [{ section = "all" }]\nbeams = [{ section = "all" }]\n'
        'loads = [{ action = "dead", q_kn_m = 10 }]\n'
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (exclusive_pairs(7), "choices of a leading action"),
        (frame(32, 10) + "[pushover]\n", "a pushover takes up to 600"),
        (beam(0, "") + "[pushover]\n", "`[[frames]]` to push"),
        (frame(2, 1) + "[index]\n", "give `Iso`"),
    ],
    ids=["exclusions", "pushed members", "nothing to push", "index"],
)
def test_check_refuses_what_assess_does(fiable, tmp_path, text, cause):
    file = tmp_path / "building.toml"
    file.write_text(text, encoding="utf-8")
    checked = fiable("check", file)
    assert checked.status == 2
    assert cause in checked.err
    if "pushover takes" not in cause:  # There the phases come first, and are slow.
        assert fiable("assess", file, "--out", tmp_path / "out").err == checked.err
