"""Variants of the block in `change-of-use`: with other actions, and of any size."""

import re
from pathlib import Path

import numpy as np

CASE = Path(__file__).parent / "change-of-use"
STOREYS, BAYS_OF_A_PAIR = 5, (4, 5)
MEMBERS_A_PAIR = sum(STOREYS * (2 * bays + 1) for bays in BAYS_OF_A_PAIR)
_VARIABLE = ("vivienda", "gimnasio", "cubierta", "nieve", "viento")
_CATEGORIES = "ACBDE"

_FRAME = """
[[frames]]
name = "F{n}"
prefix = "F{n}-"
lines_m = {{ {lines} }}
levels_m = [3.8, 6.65, 9.5, 12.35, 15.2]
columns = [
  {{ section = "p30_{pair}" }},
  {{ levels = "1-3", section = "p35_{pair}" }},
  {{ levels = "1-2", lines = {inner}, section = "p45_{pair}" }},
]
beams = [{{ section = "plana_vano_{pair}", support_section = "plana_apoyo_{pair}" }}]
loads = [
  {{ action = "forjado", levels = "1-4", q_kn_m = {floor:.2f} }},
  {{ action = "forjado", levels = 5, q_kn_m = {roof:.2f} }},
  {{ action = "fachada", levels = "1-4", lines = ["A", "{last}"], P_kn = 40.6 }},
  {{ action = "gimnasio", levels = 1, q_kn_m = {floor:.2f} }},
  {{ action = "vivienda", levels = "2-4", q_kn_m = {dwelling:.2f} }},
  {{ action = "cubierta", levels = 5, q_kn_m = {width:.2f} }},
  {{ action = "nieve", levels = 5, q_kn_m = {snow:.2f} }},
  {{ action = "viento", case = "izquierda", levels = "1-4", lines = "A", H_kn = 11.4 }},
  {{ action = "viento", case = "izquierda", levels = 5, lines = "A", H_kn = 5.7 }},
  {{ action = "viento", case = "derecha", levels = "1-4", lines = "{last}", H_kn = -11.4 }},
  {{ action = "viento", case = "derecha", levels = 5, lines = "{last}", H_kn = -5.7 }},
]
"""


def one_frame() -> str:
    """With the path of its cores in full, so that it can be written anywhere."""
    text = (CASE / "one-frame.toml").read_text(encoding="utf-8")
    return text.replace('"ensayos.csv"', f"'{(CASE / 'ensayos.csv').resolve()}'")


def _without(text: str, actions: tuple[str, ...]) -> str:
    names = "|".join(actions)
    return re.sub(rf'^(({names}) = .*|  {{ action = "({names})".*)\n', "", text, flags=re.MULTILINE)


def with_one_imposed_action() -> str:
    """The frame with all its imposed loads as one action, and with no snow or wind."""
    text = re.sub('action = "(gimnasio|cubierta)"', 'action = "vivienda"', one_frame())
    return _without(text, _VARIABLE[1:])


def with_variable_actions(count: int) -> str:
    """The frame with wind, with snow from four actions on, and with its floors shared among the others."""
    imposed = count - 1 - (count >= 4)
    halves = [(level, bays) for bays in (["AB", "BC"], ["CD", "DE"]) for level in range(1, STOREYS + 1)]
    if not 1 <= imposed <= len(halves):
        raise ValueError(f"there can be from 2 to {len(halves) + 2} variable actions")
    actions = "".join(
        f'uso{n} = {{ kind = "imposed", category = "{_CATEGORIES[n % len(_CATEGORIES)]}" }}\n'
        for n in range(imposed)
    )
    loads = "".join(
        f'  {{ action = "uso{n % imposed}", levels = {level}, bays = {bays}, q_kn_m = 9 }},\n'
        for n, (level, bays) in enumerate(halves)
    )
    text = _without(one_frame(), _VARIABLE[: 3 if count >= 4 else 4])
    return text.replace("[actions]\n", "[actions]\n" + actions).replace("loads = [\n", "loads = [\n" + loads)


def of_size(members: int) -> str:
    """Pairs of frames like the block's, under its actions, each with its own spans, loads and sections."""
    if members < MEMBERS_A_PAIR or members % MEMBERS_A_PAIR:
        raise ValueError(f"the number of members must be a multiple of {MEMBERS_A_PAIR}")
    draw, text = np.random.default_rng(0), one_frame().replace("P?-", "F*-")
    sections, frames, earthquake = (text.index(mark) for mark in ("[sections.", "[[frames]]", "[earthquake]"))
    parts = [text[:sections]]
    for pair in range(members // MEMBERS_A_PAIR):
        own = re.sub(r"\[sections\.(\w+)\]", rf"[sections.\1_{pair}]", text[sections:frames])
        parts.append(
            re.sub(r"b_mm = (\d+)", lambda found: f"b_mm = {int(found[1]) + draw.integers(30)}", own)
        )
        for bays in BAYS_OF_A_PAIR:
            names, width = "ABCDEF"[: bays + 1], draw.uniform(3, 4.5)
            x_m = np.cumsum([0, *draw.uniform(4, 4.6, bays)])
            parts.append(
                _FRAME.format(
                    n=f"{pair}{names[-1]}",
                    pair=pair,
                    lines=", ".join(f"{name} = {x:.2f}" for name, x in zip(names, x_m, strict=True)),
                    inner=list(names[1:-1]),
                    last=names[-1],
                    width=width,
                    floor=5 * width,
                    roof=5.5 * width,
                    dwelling=2 * width,
                    snow=0.5 * width,
                )
            )
    # The seismic weight is that of the frames' own loads.
    return "".join(parts) + re.sub(r"weights_kn = .*\n", "", text[earthquake:])
