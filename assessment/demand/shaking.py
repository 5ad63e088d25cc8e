"""The earthquake along one direction: the storey shears of each of its frames, and θ."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from assessment.building.earthquake import Earthquake
from assessment.codes import en1998
from assessment.codes.spectrum import Spectrum
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.demand.effects import DirectionDemand, ShearSource
from assessment.demand.lateral import LateralMethod
from assessment.demand.levels import from_above
from assessment.demand.regularity import Irregularity, irregularities
from assessment.demand.tied import TiedFrames
from assessment.demand.weights import CarriedWeights, SeismicWeights
from assessment.mechanics.frame.vibration import Modes

MODAL_TOLERANCE = 1.1
"""The lateral forces alone serve a regular building unless its modes give this many times their shear."""
_SOURCES: tuple[ShearSource, ...] = ("weight", "stiffness", "modes")
_MODES_SHOWN = 6
_ROUNDING = 1e-6


@dataclass(frozen=True, kw_only=True)
class Shaking:
    """Lists have an array for each of `frames`, with a value for each of its `levels_m`."""

    direction: str
    earthquake: Earthquake
    spectrum: Spectrum | None
    weights: SeismicWeights

    @property
    def frames(self) -> Sequence[CarriedWeights]:
        return self.weights.carried[self.direction]

    @cached_property
    def untested(self) -> LateralMethod:
        weights = self.weights
        at_levels = weights.direction_kn(self.direction) if weights.whole_kn is None else weights.whole_kn
        held = np.concatenate([each.z_m[each.storeys.is_held] for each in self.frames])
        return LateralMethod.of(self.earthquake, self.spectrum, weights.levels, at_levels, held)

    @cached_property
    def method(self) -> LateralMethod:
        return self.untested.tested(self.model_period_s)

    @property
    def model_period_s(self) -> float | None:
        return None if self._modes is None else self._modes.fundamental_period_s

    @cached_property
    def irregularities(self) -> tuple[Irregularity, ...]:
        return tuple(irregularities(self._tied, self.weights.levels, self._moving_kn))

    @cached_property
    def modal_reasons(self) -> tuple[Text, ...]:
        """Why the shears of the modes count too. Empty where the lateral forces are enough."""
        if self.spectrum is None or self._modes is None:
            return ()
        irregular = (each.words for each in self.irregularities)
        if reasons := (*irregular, *self.method.limits_passed(self.model_period_s)):
            return reasons
        if self.earthquake.method == "modal":
            return (tr("the file says so"),)
        q = self.earthquake.q_ductile
        static = np.concatenate([shears.max(axis=0) for shears in self._static_shears(q)])
        ratio = float((np.concatenate(self._modal_shears(q)) / (static + _ROUNDING * static.max())).max())
        reason = phrase(
            "its modes give a storey {ratio:.2f} times the shear of the lateral forces", ratio=ratio
        )
        return (reason,) if ratio > MODAL_TOLERANCE else ()

    @cached_property
    def shears_kn(self) -> dict[str, Array]:
        """By frame, the shear below each level for ductile modes, before any factor for torsion."""
        return {name: shears.max(axis=0) for name, shears in self._ductile.items()}

    def sources(self, frame: str) -> tuple[ShearSource, ...]:
        """What gives the frame's shear below each level."""
        shears = self._ductile[frame]
        return tuple(_SOURCES[row] for row in (shears >= shears.max(axis=0) * (1 - _ROUNDING)).argmax(axis=0))

    def brittle_scale(self) -> float:
        """The greatest ratio of a storey's shear for brittle modes to that for ductile ones."""
        if self.earthquake.q_brittle == self.earthquake.q_ductile:
            return 1.0
        ductile = np.concatenate(list(self.shears_kn.values()))
        brittle = np.concatenate([each.max(axis=0) for each in self._shears(self.earthquake.q_brittle)])
        loaded = ductile > _ROUNDING * ductile.max()
        return float((brittle[loaded] / ductile[loaded]).max(initial=1.0))

    def by_stiffness(self, forces_kn: Mapping[str, Array]) -> dict[str, Array]:
        """The storey shears that the frames take with their floors tied, under these forces."""
        taken = self._tied.taken(self._listed(forces_kn))
        return {each.name: np.abs(from_above(own)) for each, own in zip(self.frames, taken, strict=True)}

    def sensitivity(self, forces_kn: Mapping[str, Array]) -> dict[str, Array]:
        """θ = P·d_r/(V·h) below each level of each frame, with the floors tied and the members cracked."""
        levels, forces = self.weights.levels, self._listed(forces_kn)
        # Near levels count as one, and those below the base keep their own height.
        heights = np.append(levels.elevations_m, 0.0)
        z = [np.where((on := levels.level(each.z_m)) < 0, each.z_m, heights[on]) for each in self.frames]
        moving = np.concatenate([self.weights.frames_kn[each.name] for each in self.frames])
        carried = np.concatenate([each.at_levels_kn for each in self.frames])
        theta = {}
        for each, own_z, drifts in zip(self.frames, z, self._cracked.drifts(forces), strict=True):
            above = (np.concatenate(z) >= own_z[:, None]).astype(float)
            theta[each.name] = en1998.drift_sensitivity(
                P=np.maximum(above @ moving, above @ carried),
                dr=self.method.displacement_factor() * drifts,
                V=above @ np.concatenate(forces),
                h=np.ones(len(drifts)),
            )
        return theta

    def demand(self) -> DirectionDemand:
        modes, method = self._modes, self.method
        masses = np.zeros(0) if modes is None else modes.effective_masses_t / modes.effective_masses_t.sum()
        return DirectionDemand(
            weight_kn=float(self.weights.direction_kn(self.direction).sum()),
            carried_kn=sum(float(self._above_base(each, each.at_levels_kn).sum()) for each in self.frames),
            storeys=method.storeys,
            period_s=method.period_s,
            period_source=method.source,
            untested_period_s=self.untested.period_s,
            model_period_s=self.model_period_s,
            mass_factor=method.mass_factor,
            base_shear_kn=float(sum(forces.sum() for forces in self._by_weight(self.earthquake.q_ductile))),
            periods_s=np.zeros(0) if modes is None else modes.periods_s[:_MODES_SHOWN],
            modal_masses=masses[:_MODES_SHOWN],
            irregularities=tuple(each.words for each in self.irregularities),
            modal_reasons=self.modal_reasons,
        )

    @cached_property
    def _tied(self) -> TiedFrames:
        return TiedFrames.of(self.frames, self.weights.levels)

    @cached_property
    def _cracked(self) -> TiedFrames:
        return TiedFrames.of(self.frames, self.weights.levels, most=en1998.CRACKED_STIFFNESS)

    @cached_property
    def _modes(self) -> Modes | None:
        """A stiffness factor below the code's shares the forces out, but earns no longer period."""
        modes, least = self._tied.modes(self._moving_kn), en1998.CRACKED_STIFFNESS
        if modes is None or all(each.structure.stiffness_factors.min() >= least for each in self.frames):
            return modes
        stiffer = TiedFrames.of(self.frames, self.weights.levels, least=least).modes(self._moving_kn)
        assert stiffer is not None
        scale = min(stiffer.fundamental_period_s / modes.fundamental_period_s, 1.0)
        return replace(modes, periods_s=modes.periods_s * scale)

    @cached_property
    def _moving_kn(self) -> list[Array]:
        return [self._above_base(each, self.weights.frames_kn[each.name]) for each in self.frames]

    @cached_property
    def _ductile(self) -> dict[str, Array]:
        names = (each.name for each in self.frames)
        return dict(zip(names, self._shears(self.earthquake.q_ductile), strict=True))

    def _shears(self, q: float) -> list[Array]:
        """(sources, levels) for each frame."""
        static = self._static_shears(q)
        if not self.modal_reasons:
            return static
        return [np.vstack(pair) for pair in zip(static, self._modal_shears(q), strict=True)]

    def _static_shears(self, q: float) -> list[Array]:
        """Two rows for each frame: from its own part of the lateral forces, and with the floors tied."""
        forces = self._by_weight(q)
        taken = self._tied.taken(forces)
        if self.weights.whole_kn is None:
            forces = [self._by_share(each, own, q) for each, own in zip(self.frames, forces, strict=True)]
        return [np.abs(from_above(np.array(pair))) for pair in zip(forces, taken, strict=True)]

    def _by_share(self, frame: CarriedWeights, by_weight: Array, q: float) -> Array:
        """With no `weights_kn`, a `seismic_share` is a part of the forces on all the frames."""
        if frame.shares is None:
            return by_weight
        levels, forces = self.weights.levels, np.zeros(len(by_weight))
        for level, force in enumerate(self.method.forces_kn(q)):
            nearest = frame.nearest(levels.elevations_m[level])
            if levels.level(frame.z_m[nearest]) == level:
                forces[nearest] = frame.shares[nearest] * force
        return forces

    def _by_weight(self, q: float) -> list[Array]:
        method, levels = self.method, self.weights.levels
        for_a_kn = np.append(method.forces_kn(q) / np.maximum(method.weights_kn, 1e-30), 0.0)
        pairs = zip(self.frames, self._moving_kn, strict=True)
        return [weights * for_a_kn[levels.level(each.z_m)] for each, weights in pairs]

    def _modal_shears(self, q: float) -> list[Array]:
        modes, spectrum = self._modes, self.spectrum
        assert modes is not None
        assert spectrum is not None
        return [
            modes.combined(from_above(forces), self.earthquake.damping_percent)
            for forces in self._tied.modal_forces(modes, spectrum.modal(modes.periods_s, q))
        ]

    def _above_base(self, frame: CarriedWeights, values: Array) -> Array:
        return values * (self.weights.levels.level(frame.z_m) >= 0)

    def _listed(self, by_frame: Mapping[str, Array]) -> list[Array]:
        return [by_frame.get(each.name, np.zeros(len(each.z_m))) for each in self.frames]
