"""Regular frames, drawn at random and reinforced until phase 1 gives a utilisation of 0.9."""

import math
from dataclasses import dataclass
from itertools import accumulate, pairwise, product
from typing import Any

import numpy as np

from assessment.building import Building, parse_building
from assessment.phases import Check, verify

TARGET = 0.9
_AIM = 0.885
"""Each step aims a little lower, so that few steps are needed."""
MOST_STEPS = 80
_EDGE_MM = 45
_LINES = "ABCDEF"


@dataclass(frozen=True)
class Brief:
    """What the designer is given."""

    seed: int
    storeys: int
    spans_m: tuple[float, ...]
    storey_m: float
    width_m: float
    """Of the floor that the frame carries."""
    floor_kn_m2: float
    category: str
    flat_beams: bool
    weather: str
    ab_g: float
    """The basic acceleration of NCSE-02; nil for no earthquake."""
    fck_mpa: int
    fyk_mpa: int

    @property
    def use_kn_m2(self) -> float:
        return {"A": 2.0, "B": 2.0, "C": 3.0}[self.category]


def draw(seed: int) -> Brief:
    rng = np.random.default_rng(seed)
    span = rng.uniform(4, 6)
    return Brief(
        seed=seed,
        storeys=int(rng.integers(1, 7)),
        spans_m=tuple((span * rng.uniform(0.9, 1.1, rng.integers(1, 6))).round(2).tolist()),
        storey_m=round(rng.uniform(2.8, 3.5), 2),
        width_m=round(rng.uniform(3.5, 5.5), 1),
        floor_kn_m2=round(rng.uniform(4.5, 6.5), 1),
        category=str(rng.choice(["A", "B", "C"])),
        flat_beams=bool(rng.random() < 0.5),
        weather=str(rng.choice(["none", "wind", "snow"], p=[0.2, 0.5, 0.3])),
        ab_g=round(rng.uniform(0.04, 0.12), 3) if rng.random() < 0.3 else 0.0,
        fck_mpa=int(rng.choice([25, 30])),
        fyk_mpa=int(rng.choice([400, 500])),
    )


@dataclass
class Section:
    """It starts with the least reinforcement, and only ever grows."""

    is_column: bool
    b_mm: float
    h_mm: float
    top_mm2: float = 0.0
    bottom_mm2: float = 0.0
    stirrups_mm2_mm: float = 0.0

    def __post_init__(self) -> None:
        area = self.b_mm * self.h_mm
        self.top_mm2 = self.bottom_mm2 = max(0.003 * area, 226)
        self.stirrups_mm2_mm = self._legs * 28.3 / self._widest_spacing_mm

    @property
    def is_full(self) -> bool:
        steel = max(self.top_mm2, self.bottom_mm2) / (self.b_mm * self.h_mm)
        return steel > 0.018 or self.stirrups_mm2_mm / self.b_mm > 0.008

    def reinforce(self, check: Check) -> None:
        growth = min(check.phase1.utilisation / _AIM, 3.0)
        if check.mode == "shear":
            self.stirrups_mm2_mm *= growth
        elif self.is_column:
            self.top_mm2 = self.bottom_mm2 = self.top_mm2 * growth**1.5
        elif check.phase1.forces["M_knm"] < 0:
            self.top_mm2 *= growth
        else:
            self.bottom_mm2 *= growth

    def table(self) -> dict[str, Any]:
        for diameter in (6, 8, 10, 12, 16, 20):
            spacing = self._legs * math.pi * diameter**2 / 4 / self.stirrups_mm2_mm
            if spacing >= 100:
                break
        depths = (_EDGE_MM, self.h_mm - _EDGE_MM)
        return {
            "b_mm": self.b_mm,
            "h_mm": self.h_mm,
            "concrete": "concrete",
            "steel": "steel",
            "bars": [
                {"area_mm2": area, "count": max(2, round(area / 250)), "depth_mm": depth}
                for area, depth in zip((self.top_mm2, self.bottom_mm2), depths, strict=True)
            ],
            "stirrups": {
                "diameter_mm": diameter,
                "spacing_mm": min(spacing, self._widest_spacing_mm),
                "legs": self._legs,
            },
        }

    @property
    def _legs(self) -> int:
        return 4 if self.b_mm > 450 else 2

    @property
    def _widest_spacing_mm(self) -> float:
        return min(0.75 * (self.h_mm - _EDGE_MM), 200 if self.is_column else 300)


def design(brief: Brief, *, joints: bool = True) -> Building:
    """No check is above 0.9. Those far below it have the least reinforcement.

    With `joints`, the columns also grow until the joints take the earthquake with no ties.
    """
    columns, beams = first_sizes(brief)
    sections = _sections(brief, columns, beams)
    for _ in range(MOST_STEPS):
        building = parse_building(_tables(brief, sections))
        result = verify(building, last_phase=1)
        worst: dict[tuple[str, str], Check] = {}
        for check in sorted(result.checks, key=lambda each: each.phase1.utilisation):
            if check.phase1.utilisation > TARGET and check.mode in ("bending", "shear"):
                worst[check.section, check.mode] = check
        in_joints = 0.0
        if joints and brief.ab_g and not worst:
            in_joints = max(check.phase1.utilisation for check in result.checks if check.mode == "joint")
        if not worst and in_joints <= TARGET:
            return building
        for check in worst.values():
            sections[check.section].reinforce(check)
        full = {section.is_column for section in sections.values() if section.is_full}
        if full or in_joints:
            # A joint's strength grows with the square of the column's side.
            columns += 50 * max(True in full, math.ceil(columns * (math.sqrt(in_joints / TARGET) - 1) / 50))
            if False in full:
                widens = brief.flat_beams and beams[0] < 800
                beams = (beams[0] + 100 * widens, beams[1] + 50 * (not widens))
            sections = _sections(brief, columns, beams)
    raise RuntimeError(f"frame {brief.seed} could not be designed")


def first_sizes(brief: Brief) -> tuple[float, tuple[float, float]]:
    """The columns' side, and the beams' width and depth, by rules of thumb."""
    span = max(brief.spans_m)
    area_m2 = brief.storeys * brief.width_m * span * (1 if len(brief.spans_m) > 1 else 0.5)
    load_n = 1e3 * area_m2 * (1.35 * (brief.floor_kn_m2 + 1) + 1.5 * brief.use_kn_m2)
    side = max(50 * math.ceil(math.sqrt(load_n / (0.75 * brief.fck_mpa / 1.5)) / 50), 300)
    return side, (600, 300) if brief.flat_beams else (300, 50 * math.ceil(1e3 * span / 12 / 50))


def _sections(brief: Brief, side: float, beams: tuple[float, float]) -> dict[str, Section]:
    lines, levels = _LINES[: len(brief.spans_m) + 1], range(1, brief.storeys + 1)
    sections = {f"{line}{level}": Section(True, side, side) for line, level in product(lines, levels)}
    for bay, level, place in product(map("".join, pairwise(lines)), levels, ("start", "span", "end")):
        sections[f"{bay}{level} {place}"] = Section(False, *beams)
    return sections


def _tables(brief: Brief, sections: dict[str, Section]) -> dict[str, Any]:
    lines, levels = _LINES[: len(brief.spans_m) + 1], range(1, brief.storeys + 1)
    actions: dict[str, Any] = {
        "own": {"kind": "self-weight"},
        "floor": {"kind": "permanent"},
        "use": {"kind": "imposed", "category": brief.category},
    }
    loads: list[dict[str, Any]] = [
        {"action": "floor", "q_kn_m": brief.floor_kn_m2 * brief.width_m},
        {"action": "use", "q_kn_m": brief.use_kn_m2 * brief.width_m},
    ]
    if brief.weather == "wind":
        actions["wind"], push = {"kind": "wind"}, 1.0 * brief.width_m * brief.storey_m
        loads.append({"action": "wind", "case": "left", "lines": lines[0], "H_kn": push})
        loads.append({"action": "wind", "case": "right", "lines": lines[-1], "H_kn": -push})
    elif brief.weather == "snow":
        actions["snow"] = {"kind": "snow", "altitude_m": 800}
        loads.append({"action": "snow", "levels": brief.storeys, "q_kn_m": 1.0 * brief.width_m})
    frame = {
        "name": "F",
        "lines_m": dict(zip(lines, accumulate(brief.spans_m, initial=0.0), strict=True)),
        "levels_m": [level * brief.storey_m for level in levels],
        "columns": [
            {"lines": line, "levels": level, "section": f"{line}{level}"}
            for line, level in product(lines, levels)
        ],
        "beams": [
            {"bays": bay, "levels": level, "section": f"{bay}{level} span"}
            | {f"{place}_section": f"{bay}{level} {place}" for place in ("start", "end")}
            for bay, level in product(map("".join, pairwise(lines)), levels)
        ],
        "loads": loads,
    }
    tables = {
        "name": f"Generated frame {brief.seed}",
        "materials": {
            "concrete": {"kind": "concrete", "fck_mpa": brief.fck_mpa},
            "steel": {"kind": "rebar", "fyk_mpa": brief.fyk_mpa},
        },
        "actions": actions,
        "sections": {name: section.table() for name, section in sections.items()},
        "frames": [frame],
    }
    if brief.ab_g:
        actions["earthquake"] = {"kind": "seismic"}
        site = {"code": "ncse02", "ab_g": brief.ab_g, "C": 1.3}
        tables["earthquake"] = {"q_ductile": 1.5, "q_brittle": 1.5, "site": site}
    return tables
