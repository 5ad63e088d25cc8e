"""Processor time of the three phases on one frame, as its variable actions grow: `growth.py COUNT...`."""

import sys
import time

from assessment.building import Building, parse_building
from assessment.demand import action_effects
from assessment.phases import verify

LEVELS, LINES = 6, 9


def with_actions(count: int) -> Building:
    """Wind, and independent imposed loads that share out the floors. The whole load stays the same."""
    uses = {f"use{n}": {"kind": "imposed", "category": "A", "independent": True} for n in range(count - 1)}
    loads = [{"action": "floor", "q_kn_m": 22}]
    loads += [{"action": "wind", "case": c, "lines": "A", "H_kn": s * 12} for c, s in (("l", 1), ("r", -1))]
    for level in range(LEVELS):
        own = [name for n, name in enumerate(uses) if n % LEVELS == level % min(len(uses), LEVELS)]
        loads += [{"action": name, "levels": level + 1, "q_kn_m": 10 / len(own)} for name in own]
    shared = {"concrete": "concrete", "steel": "steel", "stirrups": "Ø8/150"}
    sections = {
        name: {"b_mm": b, "h_mm": h, "bars": [{"bars": "4Ø16", "depth_mm": d} for d in (40, h - 40)]} | shared
        for name, b, h in (("beam", 300, 500), ("column", 400, 400))
    }
    frame = {
        "name": "F",
        "lines_m": {chr(65 + n): 4.6 * n + 0.7 * (n % 3) for n in range(LINES)},
        "levels_m": [3 * (n + 1) for n in range(LEVELS)],
        "self_weight": False,
        "columns": [{"section": "column"}],
        "beams": [{"section": "beam"}],
        "loads": loads,
    }
    materials = {"concrete": {"kind": "concrete", "fck_mpa": 25}, "steel": {"kind": "rebar", "fyk_mpa": 400}}
    actions = {"floor": {"kind": "permanent"}, "wind": {"kind": "wind"}} | uses
    content = {"materials": materials, "actions": actions, "sections": sections, "frames": [frame]}
    return parse_building({"name": "Growth"} | content)


def main(*counts: int) -> None:
    verify(with_actions(2), last_phase=1)  # Loads the compiled kernel.
    for count in counts:
        building, began = with_actions(count), time.process_time()
        checks = verify(building, demand=action_effects(building)).checks
        print(f"{count} variable actions: {len(checks)} checks in {time.process_time() - began:.1f} s")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
