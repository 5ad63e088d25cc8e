"""A frame pushed down in OpenSeesPy, with fibre sections at their design strengths and strain limits.

Nothing of fiable's analysis is used: only the file's geometry, sections and loads.
"""

import math
import os
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count, pairwise

import numpy as np
import openseespy.opensees as ops

from assessment.building import Building
from assessment.building.layout import FrameMember

CRUSHING = 0.0035
RUPTURE = {"A": 0.0225, "B": 0.045, "C": 0.0675}
"""0.9·ε_uk."""
HARDENING = 2e-4
"""Of E_s: nearly the horizontal branch of the design diagram, which the solver needs to be not quite flat."""
LEAN = 1 / 400
FIBRES = 18
_STEP, _LEAST_STEP = 0.25, 0.004
_BEYOND = ((1.0, 1.1, 0.25), (1.1, 1.4, 0.2), (1.4, 2.5, 0.125))
"""Past the design loads: from which factor, to which, and in what steps."""

Case = Mapping[str, float]
"""The factor on each pattern of load."""


@dataclass(frozen=True)
class Pushed:
    factor: float
    """On the design loads, at the last step before a strain limit or the loss of equilibrium."""
    cause: str
    strain_ratio: float
    """The greatest strain over its limit, under the design loads."""


class Model:
    """In N and mm. Members are cut into lengths of at most their depth, with a section at each cut.

    So a hinge is no longer than the depth in a span, nor than half of it at an end. The code takes 1.2 and
    0.6.
    """

    def __init__(self, building: Building, strengths: Mapping[str, float]) -> None:
        """`strengths` multiplies the yield stress of each section, by its name."""
        self.building, self.frame = building, building.frames[0]
        self.layout, self._tags = self.frame.layout(), count(1)
        self.loads: dict[str, dict[int, np.ndarray]] = defaultdict(lambda: defaultdict(lambda: np.zeros(3)))
        self.elements: list[tuple[int, str, float, float]] = []
        self._rupture = RUPTURE[building.materials["steel"].ductility_class]
        self._applied: dict[str, float] = defaultdict(float)
        ops.wipe()
        ops.logFile(os.devnull, "-noEcho")
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.geomTransf("PDelta", 1)
        ops.geomTransf("Linear", 2)
        self._rules = {name: self._section(name, strengths.get(name, 1.0)) for name in building.sections}
        self._joints = [self._node(1e3 * joint.x_m, 1e3 * joint.z_m) for joint in self.layout.joints]
        for node, joint in zip(self._joints, self.layout.joints, strict=True):
            if any(joint.restraints):
                ops.fix(node, *map(int, joint.restraints))
        for index, member in enumerate(self.layout.members):
            self._member(index, member)
        for applied in self.layout.loads:
            for joint in applied.targets if applied.load.is_on_joints else ():
                load = applied.load
                self._add(load.case or load.action, self._joints[joint], load.H_kn or 0, load.P_kn or 0)
        ops.constraints("Plain")
        ops.numberer("RCM")
        ops.system("BandGeneral")
        ops.test("NormUnbalance", 50.0, 15)

    def _node(self, x: float, z: float) -> int:
        ops.node(tag := next(self._tags), x, z)
        return tag

    def _add(self, pattern: str, node: int, H_kn: float, P_kn: float) -> None:
        self.loads[pattern][node] += 1e3 * np.array([H_kn + LEAN * P_kn * bool(self.frame.columns), -P_kn, 0])

    def _section(self, name: str, overstrength: float) -> int:
        section, materials = self.building.sections[name], self.building.materials
        concrete, steel, tag = next(self._tags), next(self._tags), next(self._tags)
        fcd, half = materials["concrete"].fck_mpa / 1.5, section.h_mm / 2
        ops.uniaxialMaterial("Concrete01", concrete, -fcd, -0.002, -fcd, -CRUSHING)
        ops.uniaxialMaterial(
            "Steel01", steel, overstrength * materials["steel"].fyk_mpa / 1.15, 2e5, HARDENING
        )
        ops.section("Fiber", tag, "-noCentroid")
        # The fibres are thinner towards the faces, where a shallow neutral axis needs them.
        for low, high in pairwise((half * np.sin(np.linspace(-np.pi / 2, np.pi / 2, FIBRES + 1))).tolist()):
            ops.fiber((low + high) / 2, 0.0, section.b_mm * (high - low), concrete)
        for area, depth, _, _ in section.layers_mm:
            ops.fiber(half - depth, 0.0, area, steel)
        ops.beamIntegration("Lobatto", tag, tag, 2)
        return tag

    def _member(self, index: int, member: FrameMember) -> None:
        L, h = member.length_m, self.building.sections[member.sections[1]].h_mm / 1e3
        own = [
            each.load for each in self.layout.loads if not each.load.is_on_joints and index in each.targets
        ]
        faces = [self._face_m(member, joint) for joint in (member.start, member.end)]
        zones = [member.support_zone * L, (1 - member.support_zone) * L] * (member.kind == "beam")
        knots = {0, faces[0], *zones, *(load.x_m for load in own if load.x_m), L - faces[1], L}
        # The length at each end is one depth, where there is room for it.
        ends = (faces[0] + h, L - faces[1] - h)
        knots = sorted(
            knots | {x for x in ends if faces[0] < x < L and min(abs(x - k) for k in knots) > 0.2 * h}
        )
        cuts = np.unique(
            np.hstack([np.linspace(a, b, math.ceil((b - a) / h - 1e-6) + 1) for a, b in pairwise(knots)])
        )
        start, end = (np.array(ops.nodeCoord(self._joints[joint])) for joint in (member.start, member.end))
        inner = [self._node(*(start + (end - start) * x / L)) for x in cuts[1:-1]]
        nodes = [self._joints[member.start], *inner, self._joints[member.end]]
        for (a, b), pair in zip(pairwise(cuts.tolist()), pairwise(nodes), strict=True):
            middle, tag = (a + b) / 2, next(self._tags)
            name = member.sections[int(np.searchsorted(zones or (0, L), middle))]
            section = self.building.sections[name]
            if faces[0] < middle < L - faces[1]:
                kind = 1 if member.kind == "column" else 2
                ops.element("forceBeamColumn", tag, *pair, kind, self._rules[name], "-iter", 30, 1e-4)
                reach = max(abs(section.h_mm / 2 - depth) for _, depth, _, _ in section.layers_mm)
                self.elements.append((tag, member.id, section.h_mm / 2, reach))
            else:
                ops.element("elasticBeamColumn", tag, *pair, section.area_mm2, 3e4, section.inertia_mm4, 2)
            for load in own:
                pattern = f"use {member.id}" if load.action == "use" else load.action
                for node, x in zip(pair, (a, b), strict=True):
                    at_point = (load.P_kn or 0) / 2 * math.isclose(x, load.x_m or -1)
                    self._add(pattern, node, 0, (load.q_kn_m or (0,))[0] * (b - a) / 2 + at_point)

    def _face_m(self, member: FrameMember, joint: int) -> float:
        """Where fiable checks a beam at the faces, the part of it within a column stays elastic."""
        below = [each for each in self.layout.members if each.kind == "column" and each.end == joint]
        if member.kind == "column" or not (self.frame.at_faces and below):
            return 0.0
        return self.building.sections[below[0].sections[2]].h_mm / 2e3

    def strain_ratio(self) -> tuple[float, str]:
        """The greatest strain over its limit, and where."""
        worst = (0.0, "")
        for tag, member, half, reach in self.elements:
            for number in (1, 2):
                axial, curvature = ops.sectionDeformation(tag, number)[:2]
                crushing, rupture = abs(curvature) * half - axial, abs(curvature) * reach + axial
                worst = max(
                    worst,
                    (crushing / CRUSHING, f"crushing in {member}"),
                    (rupture / self._rupture, f"rupture in {member}"),
                )
        return worst

    def move_to(self, case: Case, step: float = _STEP, least: float = _LEAST_STEP) -> tuple[float, str]:
        """How far it gets along the straight path from the present loads to these, and what stops it."""
        change = {name: case.get(name, 0.0) - self._applied[name] for name in self.loads}
        forces: dict[int, np.ndarray] = defaultdict(lambda: np.zeros(3))
        for name, factor in change.items():
            for node, load in self.loads[name].items():
                forces[node] += factor * load
        ops.loadConst("-time", 0.0)
        ops.timeSeries("Linear", tag := next(self._tags))
        ops.pattern("Plain", tag, tag)
        for node, load in forces.items():
            ops.load(node, *load.tolist())
        done, ratio = 0.0, self.strain_ratio()[0]
        while done < 1 - 1e-9:
            # Strains run away near collapse, so the steps shorten as they near their limit.
            size = min(max(step * min(1.0, 1.5 * (1 - ratio)) ** (1 if step == 1 else 2), least), 1 - done)
            while not self._advance(size):
                if (size := size / 3) < least / (10 if least == _LEAST_STEP else 2):
                    return done, "no equilibrium"
            ratio, where = self.strain_ratio()
            if ratio > 1:
                return done, where
            done += size
        self._applied |= {name: case.get(name, 0.0) for name in self.loads}
        return 1.0, ""

    def _advance(self, size: float) -> bool:
        for algorithm in (("Newton",), ("KrylovNewton",)):
            ops.algorithm(*algorithm)
            ops.integrator("LoadControl", size)
            ops.analysis("Static", "-noWarnings")
            if ops.analyze(1) == 0:
                return True
        return False


def design_cases(model: Model) -> Iterator[Case]:
    """DB-SE eq. 4.3, with the imposed load on all, alternate and adjacent spans, and wind from each side."""
    lines = list(model.frame.lines_m)
    beams = [(m.id, lines.index(m.grid[0]), m.level) for m in model.layout.members if m.kind == "beam"]
    rules = [
        lambda bay, level: True,
        lambda bay, level: (bay + level) % 2,
        lambda bay, level: (bay + level + 1) % 2,
    ]
    rules += [lambda bay, level, k=k: bay % 3 != k for k in range(3) if len(lines) > 3]
    patterns = dict.fromkeys(tuple(f"use {id_}" for id_, *at in beams if rule(*at)) for rule in rules)
    winds = [name for name in ("left", "right") if name in model.loads]
    for number, pattern in enumerate(patterns):
        # Wind accompanies the patterns from one side and from the other, in turn.
        wind = {winds[number % 2]: 0.9} if winds else {}
        yield {"floor": 1.35, **dict.fromkeys(pattern, 1.5), **wind}
    for wind in winds:
        yield {"floor": 1.35, **dict.fromkeys(next(iter(patterns)), 1.5), wind: 0.9}
        yield {"floor": 1.35, **dict.fromkeys(next(iter(patterns)), 1.05), wind: 1.5}


def push_down(building: Building, strengths: Mapping[str, float]) -> Pushed:
    """Through every design combination in turn, so that rotations add up, and then on under the worst."""
    model = Model(building, strengths)
    ratios = []
    cases = list(design_cases(model))
    for number, case in enumerate(cases):
        reached, cause = model.move_to(case, 1.0 if number else _STEP)
        if cause:
            return Pushed(reached if not number else 0.999, f"{cause}, in combination {number + 1}", math.inf)
        ratios.append(model.strain_ratio()[0])
    # A hinge keeps its rotation, so the worst combination is the last one that added to the strain.
    worst = cases[int(np.argmax(np.array(ratios) > 0.99 * max(ratios)))]
    if cause := model.move_to(worst, 0.5)[1]:
        return Pushed(0.999, f"{cause}, in the second round", math.inf)
    at_design = max(*ratios, model.strain_ratio()[0])
    for low, high, step in _BEYOND:
        reached, cause = model.move_to(
            {name: high * factor for name, factor in worst.items()}, step, step / 4
        )
        if cause:
            return Pushed(low + (high - low) * reached, cause, at_design)
    return Pushed(high, "", at_design)
