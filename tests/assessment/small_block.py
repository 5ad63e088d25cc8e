"""A small whole structure, with the changes that the tests of the owner's answer and of the plans need."""

from assessment.building import parse_building


def section(b_mm, h_mm, area_mm2):
    bars = [{"area_mm2": area_mm2, "depth_mm": depth} for depth in (40, h_mm - 40)]
    stirrups = {"diameter_mm": 10, "spacing_mm": 100}
    return {
        "b_mm": b_mm,
        "h_mm": h_mm,
        "concrete": "concrete",
        "steel": "steel",
        "bars": bars,
        "stirrups": stirrups,
    }


def small_block(
    loads_kn_m2=(2.0, 2.0), *, bays=(1, 1), beams=(), floors=(), actions=(), sections=(), **tables
):
    """One imposed load for each floor. It is sound under 2 kN/m². A `weak` beam fails under any."""
    levels = range(1, len(loads_kn_m2) + 1)
    loaded = [
        {"levels": level, "span": "y", "loads_kn_m2": {"floor": 5.0, "use": load}}
        for level, load in zip(levels, loads_kn_m2, strict=True)
    ]
    content = {
        "name": "Small block",
        "materials": {
            "concrete": {"kind": "concrete", "fck_mpa": 25},
            "steel": {"kind": "rebar", "fyk_mpa": 400},
        },
        "actions": {
            "self_weight": {"kind": "self-weight"},
            "floor": {"kind": "permanent"},
            "use": {"kind": "imposed", "category": "A"},
            **dict(actions),
        },
        "sections": {
            "column": section(400, 400, 1500),
            "beam": section(300, 450, 500),
            "weak": section(300, 450, 100),
            **dict(sections),
        },
        "structure": {
            "x_m": {chr(ord("A") + line): 5.0 * line for line in range(bays[0] + 1)},
            "y_m": {str(line + 1): 5.0 * line for line in range(bays[1] + 1)},
            "levels_m": [3.0 * level for level in levels],
            "columns": [{"section": "column"}],
            "beams": [{"section": "beam"}, *beams],
            "floors": [*loaded, *floors],
        },
    }
    return parse_building(content | tables)
