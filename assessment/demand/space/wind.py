"""The wind on a structure, from its zone and terrain: a force at each level, in four directions."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from assessment.building.actions import Action
from assessment.building.space import SpaceLayout
from assessment.codes.dbse import wind
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.core.wording import phrase
from assessment.demand.space.plan_axes import directions, level_points_m, plan_angle_deg
from assessment.mechanics.space import Loads

_THINNEST_M = 1e-3


@dataclass(frozen=True, kw_only=True)
class Face:
    """What the wind along one direction strikes. Arrays have one value a level."""

    slenderness: float
    """The building's height over its depth along the wind."""
    cp: float
    """The coefficient of pressure."""
    cs: float
    """The coefficient of suction, which is negative."""
    areas_m2: Array
    """The area that loads each level, in m²."""
    forces_kn: Array
    """The force on each level, in kN."""
    centres_m: Array
    """Of each level's area, measured across the wind, in m."""
    width_m: float
    """The greatest width, in m, of which the eccentricity is a part."""


@dataclass(frozen=True, eq=False)
class Wind:
    """The building is closed, and each storey is as wide as all that stands at its top or above."""

    action: Action
    """The wind's action, with its zone and terrain."""
    layout: SpaceLayout
    """The structure that it strikes."""
    levels_m: Array
    """The elevation of each level, in m."""

    @property
    def qb_kn_m2(self) -> float:
        return self.action.qb_kn_m2 or wind.BASIC_PRESSURE_KN_M2[str(self.action.zone)]

    @cached_property
    def angle_deg(self) -> float:
        return plan_angle_deg(self.layout)

    @cached_property
    def heights_m(self) -> Array:
        """Of each level above the ground; zero below it."""
        ground_m = self.action.ground_m
        if ground_m is None:
            ground_m = min((each.z_m for each in self.layout.joints if each.is_support), default=0.0)
        return np.maximum(self.levels_m - ground_m, 0.0)

    @cached_property
    def ce(self) -> Array:
        """At each level."""
        if self.action.ce is not None:
            return np.full(len(self.levels_m), self.action.ce)
        return wind.ce(self.heights_m, str(self.action.roughness))

    @cached_property
    def faces(self) -> tuple[Face, Face]:
        return self._face(0), self._face(1)

    def loads(self) -> dict[Text, Loads]:
        """Towards either side of each direction, and off centre to either side."""
        found, sides = {}, (1, -1) if self.action.eccentricity else (0,)
        for axis, sense, side in product((0, 1), (1, -1), sides):
            towards, beside = (
                ("+" if sign > 0 else "−") + "xy"[i] for sign, i in ((sense, axis), (side, 1 - axis))
            )
            name = phrase("towards {towards}", towards=towards)
            if side:
                name = phrase("towards {towards}, off centre to {beside}", towards=towards, beside=beside)
            found[name] = Loads.of_joints(sense * self._on_joints(axis, side)[None])
        return found

    @cached_property
    def _extents_m(self) -> Array:
        """(levels, least and greatest, directions): of each storey. Zero above the highest member."""
        axes, extents = directions(self.angle_deg), np.zeros((len(self.levels_m), 2, 2))
        seen = np.zeros((0, 2))
        for level, points in reversed(list(enumerate(level_points_m(self.layout, len(self.levels_m))))):
            if len(seen := np.vstack([seen, points @ axes.T])):
                seen = extents[level] = np.array([seen.min(axis=0), seen.max(axis=0)])
        return extents

    def _face(self, axis: int) -> Face:
        """Each level takes half of the storey below and of that above, and the parapet of its own roof."""
        across = self._extents_m[..., 1 - axis]
        widths, centres = np.ptp(across, axis=1), across.mean(axis=1)
        halves = np.diff(self.heights_m, prepend=0.0) / 2
        # A parapet stands where the storey above does not.
        parapets = self.action.parapet_m * (self.heights_m > 0)
        below, above = halves + parapets, np.append(halves[1:], 0.0) - parapets

        def total(of_storeys: Array) -> Array:
            return below * of_storeys + above * np.append(of_storeys[1:], 0.0)

        areas = total(widths)
        top = int(np.flatnonzero(areas > 0).max(initial=0))
        lowest = int((self.heights_m > 0).argmax()) + 1
        standing = [(each.x_m, each.y_m) for each in self.layout.joints if each.level >= lowest]
        depth_m = np.ptp(standing @ directions(self.angle_deg)[axis]) if standing else 0.0
        slenderness = float(self.heights_m[top] / max(depth_m, _THINNEST_M))
        cp, cs = wind.cp_and_cs(slenderness)
        cp, cs = (
            usual if given is None else given for usual, given in ((cp, self.action.cp), (cs, self.action.cs))
        )
        return Face(
            slenderness=slenderness,
            cp=cp,
            cs=cs,
            areas_m2=areas,
            forces_kn=self.qb_kn_m2 * self.ce * (cp - cs) * areas,
            centres_m=total(widths * centres) / np.maximum(areas, 1e-30),
            width_m=float(widths[self.heights_m > 0].max(initial=0.0)),
        )

    def _on_joints(self, axis: int, side: int) -> Array:
        """(joints, 6). Each line of joints takes the width nearest to it, as it would with no floor."""
        face, axes, joints = self.faces[axis], directions(self.angle_deg), self.layout.joints
        levels = np.array([joint.level - 1 for joint in joints])
        across = np.array([(joint.x_m, joint.y_m) for joint in joints]) @ axes[1 - axis]
        forces, held = np.zeros((len(joints), 6)), np.unique(levels[levels >= 0])
        for level in np.flatnonzero(face.forces_kn).tolist():
            own = np.flatnonzero(levels == held[np.abs(held - level).argmin()])
            at_m = face.centres_m[level] + side * self.action.eccentricity * face.width_m
            shares, left_m = _shares(across[own], at_m)
            forces[own, :2] += face.forces_kn[level] * np.outer(shares, axes[axis])
            forces[own, 5] += face.forces_kn[level] * shares * left_m * (1 if axis else -1)
        return forces


def _shares(across_m: Array, at_m: float) -> tuple[Array, float]:
    """Parts of a force that have their resultant at `at_m`. Joints in one line leave a lever arm over."""
    lines, line, counts = np.unique(across_m.round(3), return_inverse=True, return_counts=True)
    if len(lines) == 1:
        return np.full(len(across_m), 1 / len(across_m)), at_m - float(across_m.mean())
    widths = np.diff(np.concatenate([lines[:1], (lines[1:] + lines[:-1]) / 2, lines[-1:]]))
    shares = (widths / widths.sum() / counts)[line]
    arms = across_m - shares @ across_m
    return shares * (1 + arms * (at_m - shares @ across_m) / (shares @ arms**2)), 0.0
