"""Where the file leaves room for more seismic weight than its frames are given.

Each figure is the factor by which a frame's seismic forces may be greater than those used.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from assessment.building import Building
from assessment.core.arrays import Array
from assessment.core.doubts import Doubt
from assessment.core.text import Text
from assessment.core.wording import names, phrase, tr
from assessment.demand.levels import from_above
from assessment.demand.masses import code_masses, joint_weights_kn
from assessment.demand.weights import SeismicWeights, least_braced, most_braced, shortfall

TOLERANCE = 1.05
"""Two takings-off of one building's weight differ by this much."""


def weight_doubts(building: Building, weights: SeismicWeights) -> Iterator[Doubt]:
    if weights.levels.elevations_m.size and weights.carried:
        whole = weights.whole_kn
        yield from _on_directions(building, weights) if whole is None else _on_shares(weights, whole)
        yield from _on_base(weights)
        yield from _on_fractions(building, weights)


def greater_forces(
    kind: str, factors: Mapping[str, float], finding: Text, remedy: Text, subject: Text | None = None
) -> Iterator[Doubt]:
    """The doubt for the frames whose factor is past the tolerance, if there are any. `subject` names them."""
    if figures := {frame: factor for frame, factor in factors.items() if not factor <= TOLERANCE}:
        size = phrase(
            "{finding} The seismic forces on {frames} may be up to {factor:.2f} times those used.",
            finding=finding,
            frames=subject or names(figures),
            factor=max(figures.values()),
        )
        yield Doubt(kind=kind, situation="seismic", finding=size, remedy=remedy, figures=figures)


def _on_directions(building: Building, weights: SeismicWeights) -> Iterator[Doubt]:
    if len(weights.carried) < 2:
        return
    most = most_braced(building, weights)
    yield from greater_forces(
        "seismic-weight",
        _shortfalls(weights, dict.fromkeys(weights.carried, most)),
        phrase(
            "The frames are shaken with {x:,.0f} kN along x and {y:,.0f} kN along y, but between them they "
            "carry up to {most:,.0f} kN.",
            x=float(weights.direction_kn("x").sum()),
            y=float(weights.direction_kn("y").sum()),
            most=float(most.sum()),
        ),
        tr("Give the building's `weights_kn`, and each frame's `seismic_share`."),
    )


def _on_shares(weights: SeismicWeights, whole_kn: Array) -> Iterator[Doubt]:
    levels, least, allowed = weights.levels, {}, {}
    whole = from_above(levels.by_storey(levels.elevations_m, whole_kn))
    for key in weights.carried:
        carried, on_top = least_braced(levels, weights.carried, key), _with_storeys_on_top(weights, key)
        least[key] = np.maximum(carried, on_top)
        part = from_above(carried) / np.maximum(whole, 1e-30)
        share = _least_share(part, _equal_frames(weights, key))
        if _is_whole_grid(weights):
            least[key], share = levels.by_storey(levels.elevations_m, whole_kn), np.ones(len(whole))
        above = np.maximum(whole * share, from_above(on_top))
        allowed[key] = above - np.append(above[1:], 0.0)
    is_low = {frame: factor > TOLERANCE for frame, factor in _shortfalls(weights, allowed).items()}
    factors = {
        frame: factor if is_low[frame] else 1.0 for frame, factor in _shortfalls(weights, least).items()
    }
    worst = max(weights.carried, key=lambda key: factors[weights.carried[key][0].name])
    yield from greater_forces(
        "seismic-share",
        factors,
        phrase(
            "By their `seismic_share` the frames along {direction} brace {braced:,.0f} kN, and their "
            "columns carry {carried:,.0f} kN. They lean on something that is not in the file.",
            direction=worst,
            braced=float(weights.direction_kn(worst).sum()),
            carried=float(least[worst].sum()),
        ),
        tr("Add the walls or frames that take the rest, or raise `seismic_share`."),
    )


def _least_share(carried: Array, frames: float) -> Array:
    """The share of this many inner frames that carry this part of the weight, in a row of equal frames.

    The two outer ones carry half as much and are as stiff. So n inner frames of N carry n/(N − 1) and take
    n/N: the middle one of three carries a half and takes a third.
    """
    return carried / np.clip(2 - carried, 1, 1 + carried / frames)


def _equal_frames(weights: SeismicWeights, direction: str) -> float:
    """How many frames like the heaviest one would carry what those of a direction do."""
    own = [float(each.at_levels_kn.sum()) for each in weights.carried[direction]]
    return sum(own) / max(own) if max(own) > 0 else 1.0


def _is_whole_grid(weights: SeismicWeights) -> bool:
    """Whether each direction has a frame on every column line of the other, so that none is left out."""
    if len(weights.carried) < 2:
        return False
    x, y = (
        [
            len({member.grid for member in each.structure.layout.members if member.kind == "column"})
            for each in frames
        ]
        for frames in weights.carried.values()
    )
    return len(x) >= max(y) > 1 and len(y) >= max(x) > 1


def _with_storeys_on_top(weights: SeismicWeights, direction: str) -> Array:
    """By storey, the weight braced, with the top share of the stated weights that stand above every frame."""
    levels, braced, whole = weights.levels, weights.direction_kn(direction), weights.whole_kn
    if whole is not None and braced.any():
        top = np.flatnonzero(braced)[-1]
        highest = max(levels.level(each.z_m[-1]) for each in weights.carried[direction])
        if top == highest and whole[top]:
            braced[top + 1 :] = whole[top + 1 :] * braced[top] / whole[top]
    return levels.by_storey(levels.elevations_m, braced)


def _on_base(weights: SeismicWeights) -> Iterator[Doubt]:
    factors: dict[str, float] = {}
    total = 0.0
    for direction, frames in weights.carried.items():
        buried = sum(
            float(each.at_levels_kn[(weights.levels.level(each.z_m) < 0) & ~each.storeys.is_held].sum())
            for each in frames
        )
        if buried and (above := float(weights.direction_kn(direction).sum())):
            factors |= {each.name: 1 + buried / above for each in frames}
            total = max(total, buried)
    yield from greater_forces(
        "seismic-base",
        factors,
        phrase(
            "{weight:,.0f} kN at or below `base_m` take no seismic force, but no support holds them.",
            weight=total,
        ),
        tr("Add a `brace` where basement walls hold a floor, or lower `base_m`."),
    )


def _on_fractions(building: Building, weights: SeismicWeights) -> Iterator[Doubt]:
    usual = code_masses(building)
    stated = building.earthquake.mass_fractions if building.earthquake else {}
    lowered = {name: usual[name] - fraction for name, fraction in stated.items() if fraction < usual[name]}
    if not lowered:
        return
    needed = {
        direction: np.sum(
            [
                weights.levels.by_storey(
                    each.z_m,
                    each.at_levels_kn
                    + each.storeys.total(joint_weights_kn(building, each.structure, lowered)),
                )
                for each in frames
            ],
            axis=0,
        )
        for direction, frames in weights.carried.items()
    }
    yield from greater_forces(
        "seismic-mass",
        _shortfalls(weights, needed),
        phrase(
            "`mass_fractions` counts less of {actions} as mass than the code does.", actions=names(lowered)
        ),
        tr("Leave those fractions out."),
    )


def _shortfalls(weights: SeismicWeights, by_storey: Mapping[str, Array]) -> dict[str, float]:
    """By frame, the weight that its direction may have over the weight that it is given."""
    levels = weights.levels
    return {
        each.name: shortfall(needed, levels.by_storey(levels.elevations_m, weights.direction_kn(direction)))
        for direction, needed in by_storey.items()
        for each in weights.carried[direction]
    }
