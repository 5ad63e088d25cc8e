"""The checks of each footing in each design situation."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessment.analyses.footings.loads import Pads, pads_of
from assessment.analyses.footings.results import FootingCheck, FootingsResult
from assessment.analyses.footings.worst import Corners
from assessment.analyses.stability.combinations import Situation, situations
from assessment.building import Building
from assessment.codes.dbse import foundations as code
from assessment.codes.dbse.combinations import Envelope
from assessment.codes.dbse.factors import gamma_stability
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.core.wording import names, phrase, tr
from assessment.demand import Demand

_KEYS = (
    "size_m",
    "thickness_m",
    "offset_m",
    "overburden_kn_m2",
    "admissible_kpa",
    "extraordinary_factor",
    "friction_deg",
    "strapped",
)
_NEGLIGIBLE = 1e-6
_ASSUMPTIONS = (
    tr(
        "The ground has no β. Footings are judged by the admissible pressure that the file gives and by the "
        "safety factors of DB-SE-C Table 2.1, which are not verified against its text."
    ),
    tr(
        "A footing is rigid and bears only the forces of its own column, with the earthquake of brittle "
        "modes. The earth beside it does not help."
    ),
)
_NOT_CHECKED = tr(
    "The footings' own concrete and bars, their settlement, and the stability of the ground as a whole."
)

Criterion = Callable[[Array], tuple[Array, Array]]
"""From (..., COMPONENTS, footings) to the effect and its limit."""


@dataclass(frozen=True)
class _Ground:
    """The footings in one situation."""

    pads: Pads
    is_extraordinary: bool

    @cached_property
    def factors(self) -> code.GroundFactors:
        return code.EXTRAORDINARY if self.is_extraordinary else code.PERSISTENT

    @cached_property
    def entry(self) -> dict[str, Array]:
        return {key: self.pads.of(key) for key in _KEYS}

    @cached_property
    def weight_kn(self) -> Array:
        return self.pads.of("weight_kn")

    def _moments(self, forces: Array) -> Array:
        """(..., 2, footings), at the base. A shear is taken to add to its moment, whatever their signs."""
        sizes = np.abs(forces[..., [2, 4], :]) + np.abs(forces[..., [1, 3], :]) * self.entry["thickness_m"]
        return np.asarray(sizes * (1 - self.entry["strapped"]))

    def pressure(self, forces: Array) -> tuple[Array, Array]:
        entry, N = self.entry, forces[..., [0], :]
        M = self._moments(forces) + np.abs(N) * entry["offset_m"] * (1 - entry["strapped"])
        V, (B, L) = self.weight_kn - N[..., 0, :], entry["size_m"]
        pressure = code.gross_pressure_kpa(V=V, M_b=M[..., 0, :], M_l=M[..., 1, :], B=B, L=L)
        # A footing that is pulled off the ground fails in uplift, and presses on nothing.
        pressure = np.where(V > 0, pressure, 0.0)
        factor = entry["extraordinary_factor"] if self.is_extraordinary else 1.0
        return pressure, np.broadcast_to(entry["admissible_kpa"] * factor, pressure.shape)

    def sliding(self, forces: Array) -> tuple[Array, Array]:
        H = np.hypot(forces[..., 1, :], forces[..., 3, :]) * (1 - self.entry["strapped"])
        friction = self.entry["friction_deg"]
        resistance = code.sliding_resistance_kn(
            V=self.weight_kn - forces[..., 0, :], friction_deg=np.nan_to_num(friction)
        )
        return np.where(np.isnan(friction), 0.0, H), resistance / self.factors.sliding

    def overturning(self, forces: Array) -> tuple[Array, Array]:
        """About the worse edge."""
        half, N = self.entry["size_m"] / 2, forces[..., [0], :]
        lever = half - self.entry["offset_m"] * np.where(N < 0, 1, -1)
        upsetting = self.factors.overturning * (
            self._moments(forces) + np.maximum(N, 0) * lever * (1 - self.entry["strapped"])
        )
        holding = self.factors.stabilising * (self.weight_kn * half - np.minimum(N, 0) * lever)
        worse = (upsetting / holding).argmax(axis=-2, keepdims=True)
        effect, limit = (np.take_along_axis(each, worse, axis=-2)[..., 0, :] for each in (upsetting, holding))
        return effect, limit


def check_footings(
    building: Building, demand: Demand, kinds: Collection[str] | None = None
) -> FootingsResult | None:
    """None where the file has no footing. `kinds` narrows the design situations."""
    if not building.footings:
        return None
    pads, checks = pads_of(building, demand), list[FootingCheck]()
    for case in situations(building, demand):
        if kinds is not None and case.kind not in kinds:
            continue
        ground = _Ground(pads, case.event is not None)
        plain = (
            case.combinations if case.event else [_unfactored(building, each) for each in case.combinations]
        )
        corners = [Corners(pads.forces, each) if each else None for each in plain]
        for name in ("pressure", "sliding", "overturning"):
            checks += _worst(
                pads, name, case, [_tried(pads, each, getattr(ground, name)) for each in corners]
            )
        checks += _worst(pads, "uplift", case, [_lifted(ground, each) for each in case.combinations])
    return FootingsResult(
        checks=tuple(sorted(checks, key=lambda check: -check.utilisation)),
        unfounded=tuple(pads.unfounded),
        assumptions=_ASSUMPTIONS,
        not_checked=tuple(_left_out(pads)),
    )


def _unfactored(building: Building, envelope: Envelope) -> Envelope:
    """The same combination with every partial factor at 1, and its ψ and surveyed ratios kept."""
    plain = {}
    for name, (greatest, _) in envelope.items():
        action = building.actions[name]
        value = greatest / action.gamma_stability.unfavourable
        plain[name] = (value, value if action.is_permanent else 0.0)
    return plain


_Tried = tuple[Array, Array, dict[str, Array], Array]
"""The effect, the limit, each action's factor and the forces, for every footing."""


def _ratio(effect: Array, limit: Array) -> Array:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(effect > _NEGLIGIBLE, effect / limit, 0.0)


def _tried(pads: Pads, corners: Corners | None, criterion: Criterion) -> _Tried:
    if corners is None:
        nil = np.zeros((5, len(pads.ids)))
        return *criterion(nil), {}, nil
    forces, factors = corners.worst(lambda trials: _ratio(*criterion(trials)))
    return *criterion(forces), factors, forces


def _lifted(ground: _Ground, envelope: Envelope) -> _Tried:
    """DB-SE eq. 4.1, with the factors of Table 4.1 for stability."""
    pulls = {name: ground.pads.forces[name][:, 0].max(axis=0) for name in envelope}
    factors = {name: np.where(pulls[name] > 0, *envelope[name]) for name in envelope}
    design = np.array([0 * ground.weight_kn, *(factors[name] * pulls[name] for name in envelope)])
    own = ground.weight_kn * (1.0 if ground.is_extraordinary else gamma_stability("self-weight").favourable)
    lifting, holding = np.maximum(design, 0).sum(axis=0), own - np.minimum(design, 0).sum(axis=0)
    return lifting, holding, factors, design.sum(axis=0, keepdims=True)


def _worst(pads: Pads, criterion: str, case: Situation, tried: list[_Tried]) -> Iterator[FootingCheck]:
    """A criterion that nothing calls on is left out, but for the pressure."""
    which = np.argmax([_ratio(effect, limit) for effect, limit, *_ in tried], axis=0)
    for pad, name in enumerate(pads.ids):
        effect, limit, factors, forces = tried[which[pad]]
        if effect[pad] > _NEGLIGIBLE or criterion == "pressure":
            yield FootingCheck(
                footing=name,
                criterion=criterion,
                situation=case.kind,
                event=case.event,
                effect=float(effect[pad]),
                limit=float(limit[pad]),
                pad=pads.entries[pad],
                forces=tuple(forces[:, pad].tolist()),
                combination={
                    action: round(float(each[pad]), 9) for action, each in factors.items() if each[pad]
                },
            )


def _left_out(pads: Pads) -> Iterator[Text]:
    yield _NOT_CHECKED
    entries = dict(zip(pads.ids, pads.entries, strict=True))
    if pads.unfounded:
        yield phrase(
            "The foundations of {columns}: the file gives them no footing.", columns=names(pads.unfounded)
        )
    if strapped := [name for name, entry in entries.items() if entry.strapped]:
        yield phrase(
            "The strap beams that take the moments and shears of {footings}, and their sliding together.",
            footings=names(strapped),
        )
    if smooth := [
        name for name, entry in entries.items() if entry.friction_deg is None and not entry.strapped
    ]:
        yield phrase("The sliding of {footings}: no `friction_deg` is given.", footings=names(smooth))
