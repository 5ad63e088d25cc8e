"""The β over 50 years of a member that just meets the code, with the model set as it is shipped."""

from typing import Any

from assessment import parse_building
from assessment.phases import verify

_TABLES = {
    "name": "Strict design",
    "materials": {"c": {"kind": "concrete", "fck_mpa": 25}, "s": {"kind": "rebar", "fyk_mpa": 500}},
    "actions": {"floor": {"kind": "permanent"}, "use": {"kind": "imposed", "category": "A"}},
}
_BARS = [{"bars": "3Ø20", "depth_mm": depth} for depth in (50, 450)]
_BEAM = {"b_mm": 300, "h_mm": 500, "concrete": "c", "steel": "s", "bars": _BARS}
_SUPPORT = {"position": "interior", "column_mm": [350, 350], "d_mm": 250, "rho_percent": 1.0, "concrete": "c"}


def _beta(mode: str, situation: str = "persistent", **tables: Any) -> float:
    checks = verify(parse_building(_TABLES | tables), situations=[situation]).checks
    worst = max((each for each in checks if each.mode == mode), key=lambda each: each.phase1.utilisation)
    return worst.phase3.beta_admissible


def under_gravity(imposed_share: float) -> dict[str, float]:
    """By row of the model set. The imposed load is that share of the characteristic total."""
    forces = {"floor": {"V_kn": 100 * (1 - imposed_share)}, "use": {"V_kn": 100 * imposed_share}}
    beam = [{"id": "M", "section": "beam", "forces": forces}]
    return {
        "theta_R_punching": _beta("punching", slab_supports=[{"id": "P", **_SUPPORT, "forces": forces}]),
        "theta_R_shear_no_stirrups": _beta("shear", sections={"beam": _BEAM}, members=beam),
        "theta_R_shear": _beta("shear", sections={"beam": _BEAM | {"stirrups": "Ø8/150"}}, members=beam),
    }


def in_an_earthquake() -> dict[str, float]:
    """By mode, in a portal on a site of 0.2 g with q = 1.5."""
    frame = {"name": "F", "lines_m": {"A": 0, "B": 5}, "levels_m": [3.0], "self_weight": False}
    frame |= {"columns": [{"section": "main"}], "beams": [{"section": "main"}]}
    tables = {
        "actions": {"floor": {"kind": "permanent"}, "quake": {"kind": "seismic"}},
        "sections": {"main": _BEAM | {"stirrups": "Ø8/150"}},
        "frames": [frame | {"loads": [{"action": "floor", "lines": ["A", "B"], "P_kn": 200}]}],
        "earthquake": {"site": {"code": "en1998", "agR_g": 0.2, "ground": "B"}},
    }
    return {mode: _beta(mode, "seismic", **tables) for mode in ("joint", "shear")}
