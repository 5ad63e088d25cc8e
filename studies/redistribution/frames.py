"""Random frames, badly proportioned on purpose, each under the greatest load that fiable passes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from assessment.building import Building, parse_building
from assessment.phases import Verification, verify

COVER_MM = 40
_LEAST_GAIN, _MOST_GAIN, _TRIALS = 1.04, 2.4, 4


@dataclass(frozen=True)
class Drawn:
    """The tables of a building file, with its loads before they are scaled."""

    seed: int
    tables: dict[str, Any]

    def building(self, scale: float) -> Building:
        frame = self.tables["frames"][0]
        loads = [
            {
                key: value * scale if key in ("q_kn_m", "P_kn", "H_kn") else value
                for key, value in load.items()
            }
            for load in frame["loads"]
        ]
        return parse_building(self.tables | {"frames": [frame | {"loads": loads}]})


def section(b_mm: float, h_mm: float, top: float, bottom: float) -> dict[str, Any]:
    """`top` and `bottom` are ratios of steel. The stirrups are ample, since the fibres have no shear."""
    layers = ((top, COVER_MM), (bottom, h_mm - COVER_MM))
    return {
        "b_mm": b_mm,
        "h_mm": h_mm,
        "concrete": "concrete",
        "steel": "steel",
        "bars": [{"area_mm2": round(ratio * b_mm * h_mm), "depth_mm": depth} for ratio, depth in layers],
        "stirrups": {"diameter_mm": 12, "spacing_mm": 80, "legs": 4},
    }


def draw(seed: int) -> Drawn:
    rng = np.random.default_rng(seed)
    kind = rng.choice(["beam", "braced", "unbraced"], p=[0.2, 0.25, 0.55])
    bays = int(rng.integers(2, 5) if kind == "beam" else rng.integers(1, 4))
    storeys = 1 if kind == "beam" else int(rng.choice([1, 1, 2, 2, 3]))
    spans = (rng.uniform(4, 7) * rng.uniform(*rng.choice([(0.9, 1.1), (0.45, 1.2)]), bays)).round(2)
    lines = "ABCDE"[: bays + 1]
    frame: dict[str, Any] = {
        "name": "F",
        "lines_m": dict(zip(lines, np.append(0, spans.cumsum()).round(2).tolist(), strict=True)),
        "levels_m": (rng.uniform(2.7, 4.2) * np.arange(1, storeys + 1)).round(2).tolist(),
        "self_weight": False,
        "at_faces": bool(kind != "beam" and rng.random() < 0.3),
    }
    sections = _beams(rng, frame, lines, spans)
    if kind == "beam":
        frame["supports"] = [{"kind": "pinned", "lines": "A"}, {"kind": "roller", "lines": list(lines[1:])}]
    else:
        sections |= _columns(rng, frame, lines)
        frame["supports"] = [{"kind": "brace", "lines": "A"}] if kind == "braced" else []
    frame["loads"] = _loads(rng, frame, lines, spans, has_wind=kind == "unbraced" and rng.random() < 0.5)
    actions = {
        "floor": {"kind": "permanent"},
        "use": {"kind": "imposed", "category": "A"},
        "wind": {"kind": "wind"},
    }
    steel = {"fyk_mpa": int(rng.choice([400, 500])), "ductility_class": str(rng.choice(list("ABBBCC")))}
    return Drawn(
        seed,
        {
            "name": f"{kind} {seed}",
            "materials": {
                "concrete": {"kind": "concrete", "fck_mpa": int(rng.choice([16, 20, 25, 30, 40]))},
                "steel": {"kind": "rebar", **steel},
            },
            "actions": {load["action"]: actions[load["action"]] for load in frame["loads"]},
            "sections": sections,
            "frames": [frame],
        },
    )


def _ratio(rng: np.random.Generator, least: float, most: float) -> float:
    return float(np.exp(rng.uniform(np.log(least), np.log(most))))


def _beams(rng: np.random.Generator, frame: dict[str, Any], lines: str, spans: np.ndarray) -> dict[str, Any]:
    """Weak supports, weak spans, or each at random."""
    b_mm, h_mm = (600, 280) if rng.random() < 0.4 else (300, 50 * round(spans.max() * rng.uniform(1.3, 2.2)))
    weak, strong = (0.002, 0.011), (0.008, 0.02)
    over, within = [(weak, strong), (weak, strong), (strong, weak), ((0.003, 0.018),) * 2][rng.integers(4)]
    top, bottom, scatter = _ratio(rng, *over), _ratio(rng, *within), rng.choice([0.0, 0.25])
    sections, frame["beams"] = {}, []
    for level in range(1, len(frame["levels_m"]) + 1):
        for bay in map(str.__add__, lines, lines[1:]):
            name, own = f"{bay}{level}", np.exp(scatter * rng.standard_normal(3))
            sections[name] = section(b_mm, h_mm, max(0.7 * top, 0.002), bottom * own[0])
            for end, factor in zip(("start", "end"), own[1:], strict=True):
                sections[name + end] = section(
                    b_mm, h_mm, top * factor, bottom * own[0] * rng.choice([0.6, 1])
                )
            ends = {"start_section": name + "start", "end_section": name + "end", "support_zone": 0.25}
            frame["beams"].append({"bays": bay, "levels": level, "section": name, **ends})
    return sections


def _columns(rng: np.random.Generator, frame: dict[str, Any], lines: str) -> dict[str, Any]:
    h_mm, ratio = int(rng.choice([250, 300, 350, 400, 500, 600])), _ratio(rng, 0.0025, 0.014)
    frame["columns"] = [{"lines": line, "section": line} for line in lines]
    sizes = rng.choice([0, 0, 100], len(lines))
    return {
        line: section(350, h_mm + int(more), ratio, ratio) for line, more in zip(lines, sizes, strict=True)
    }


def _loads(
    rng: np.random.Generator, frame: dict[str, Any], lines: str, spans: np.ndarray, *, has_wind: bool
) -> list[dict[str, Any]]:
    imposed = rng.uniform(0.15, 0.6)
    loads = [{"action": "floor", "q_kn_m": 20 * (1 - imposed)}, {"action": "use", "q_kn_m": 20 * imposed}]
    if rng.random() < 0.3:
        bay = int(rng.integers(len(spans)))
        at = {"bays": lines[bay : bay + 2], "x_m": round(spans[bay] * rng.uniform(0.3, 0.7), 2)}
        loads.append({"action": "floor", "P_kn": rng.uniform(30, 120), **at})
    if "columns" in frame and rng.random() < 0.3:
        # The storeys that are not modelled.
        loads.append({"action": "floor", "P_kn": rng.uniform(30, 250), "levels": len(frame["levels_m"])})
    if has_wind:
        force_kn = rng.uniform(3, 25)
        loads += [
            {"action": "wind", "case": case, "H_kn": sign * force_kn, "lines": line}
            for case, sign, line in (("left", 1, lines[0]), ("right", -1, lines[-1]))
        ]
    return loads


def at_its_limit(drawn: Drawn) -> Verification | None:
    """Under nearly the greatest load that passes phase 1. None if redistribution adds under 4% to it."""
    unknown = drawn.tables["materials"] | {
        "steel": drawn.tables["materials"]["steel"] | {"ductility_class": None}
    }
    elastic = verify(Drawn(drawn.seed, drawn.tables | {"materials": unknown}).building(1.0), last_phase=1)
    limit = 1 / max(check.phase1.utilisation for check in elastic.checks)
    best, low, high, scale = None, limit, _MOST_GAIN * limit, 1.25 * limit
    for _ in range(_TRIALS if limit else 0):
        found = verify(drawn.building(scale), last_phase=1)
        # A hinge is always at its limit. The other checks say how much more load there is room for.
        used = max(u for each in found.checks if not 0.985 < (u := each.phase1.utilisation) < 0.998)
        is_applied = found.is_redistributed
        if found.verdict_of_checks == "adequate":
            best, low = found if is_applied else best, scale
        else:
            high = scale
        guess = scale * (0.99 / used) ** 0.7
        scale = guess if low * 1.005 < guess < high and is_applied else (low * high) ** 0.5
        if (scale < 1.012 * low and best) or scale < _LEAST_GAIN * limit:
            break
    return best if best and best.verdict == "adequate" else None
