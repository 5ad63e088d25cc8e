"""The same frame and hinges in OpenSeesPy: the peer of the benchmark, and the oracle of the tests.

Each member is one force-based element, with an elastic-plastic section at each hinge and elastic ones that
make its flexibility exact. (Stiff zero-length springs take six times the unknowns, and do not converge when
a hinge loses strength.) OpenSees has no such section whose moment follows the axial force, so each step sets
the strengths from the forces of the last one.
"""

import os
import time
from itertools import count

import numpy as np
import openseespy.opensees as ops
from numpy.typing import NDArray

from assessment.core.arrays import Array
from assessment.mechanics.macaulay import POINT, STEP
from assessment.mechanics.pushover import GROUND, Force, Problems, Structure

HINGE_WEIGHT = 1.0
"""Of a hinge's section in the integration. A smaller one is a stiffer spring, and converges worse."""
HARDENING = 2e-4
"""Of the member's bending stiffness."""
TOLERANCE_KN = 0.01
HALVINGS = 3
DROP_PER_STEP = 0.2
ELASTIC_POINTS = (1 + np.polynomial.legendre.leggauss(4)[0]) / 2


class Twin:
    """Problem `index` of a batch, under its gravity load. Hinges outside `kept` are left out."""

    def __init__(
        self, structure: Structure, problems: Problems, index: int, kept: NDArray[np.bool_] | None = None
    ) -> None:
        hinges = len(structure.hinges)
        self.structure, self.laws, self.index = structure, problems.laws, index
        self.factor, self.lateral = float(problems.stiffness_factor[index]), problems.lateral[index]
        self.kept = np.flatnonzero(np.ones(hinges) if kept is None else kept)
        self.sections: list[tuple[int, int]] = []
        self.section_of = np.zeros(hinges, dtype=int)
        self.rigidity, self.strength = np.ones(hinges), np.zeros(hinges)
        self.failed = np.zeros((2, hinges), dtype=bool)
        self.tags = count(len(structure.frame.ends) + 1)
        self.solving_s = 0.0
        """The CPU time of the push inside OpenSees, without the Python that updates the hinges."""
        self._build()

    def periods(self, masses_t: Array, modes: int) -> Array:
        for joint, mass in enumerate(masses_t.tolist(), start=1):
            ops.mass(joint, mass, 0.0, 0.0)
        ops.wipeAnalysis()
        ops.constraints("Transformation")
        return 2 * np.pi / np.sqrt(ops.eigen("-fullGenLapack", modes))

    def push(self, reach_m: float, step_m: float) -> Array:
        """Control displacement and base shear, (2, points), up to `reach_m` or until no step converges."""
        ops.pattern("Plain", 2, 1)
        for joint in np.flatnonzero(self.lateral).tolist():
            ops.load(joint + 1, float(self.lateral[joint]), 0.0, 0.0)
        control, sense = int(self.structure.gauges[0].argmax()) + 1, float(np.sign(self.lateral.sum()))
        origin, points, has_failed = ops.nodeDisp(control, 1), [(0.0, 0.0)], False
        while points[-1][0] < reach_m - 1e-9:
            # After a failure the frame sheds load where it stands.
            step, start = 1e-8 if has_failed else min(step_m, reach_m - points[-1][0]), time.process_time()
            has_converged = _advance(control, sense * step)
            self.solving_s += time.process_time() - start
            if not has_converged:
                break
            points.append((sense * (ops.nodeDisp(control, 1) - origin), ops.getLoadFactor(2)))
            has_failed = self._update()
        return np.transpose(points)

    def _build(self) -> None:
        structure, frame, floor = self.structure, self.structure.frame, self.structure.floor
        ops.wipe()
        ops.logFile(os.devnull, "-noEcho")
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.geomTransf("Linear", 1)
        ops.geomTransf("PDelta", 2)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        for joint, (point, held) in enumerate(zip(frame.coordinates_m, frame.restraints, strict=True)):
            ops.node(joint + 1, *point.tolist())
            ops.load(joint + 1, *structure.gravity.on_joints[0, joint].tolist())
            if held.any():
                ops.fix(joint + 1, *held.astype(int).tolist())
        for number in np.unique(floor):
            joints = np.flatnonzero(floor == number)
            master = int(joints[structure.gauges[0, joints].argmax()])
            for joint in joints[joints != master].tolist():
                ops.equalDOF(master + 1, joint + 1, 1)
        upright = np.abs(frame.axes[:, 0, 1]) > 0.5
        for member in range(len(frame.ends)):
            self._member(member, 2 if upright[member] and len(structure.struts) else 1)
        # The struts after the columns' own stand for load that leans on the frame from outside it.
        columns = upright.sum()
        for (foot, head), loss in zip(
            structure.struts[columns:], structure.strut_kn_m[columns:], strict=True
        ):
            foot = frame.restraints[:, 0].argmax() if foot == GROUND else foot
            ops.uniaxialMaterial("Elastic", tag := next(self.tags), -float(loss))
            ops.element("zeroLength", tag, int(foot) + 1, int(head) + 1, "-mat", tag, "-dir", 1)
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system("BandGeneral")
        ops.test("NormUnbalance", TOLERANCE_KN, 10)
        ops.algorithm("Newton")
        ops.analysis("Static")
        # Gravity goes on the elastic frame, and the hinges then shed what their strengths do not allow.
        for step in (1.0, 1e-9, 1e-9):
            ops.integrator("LoadControl", step)
            if not _solve():
                raise RuntimeError("OpenSees does not converge under gravity")
            self._update()
        ops.loadConst("-time", 0.0)

    def _member(self, member: int, transformation: int) -> None:
        frame, hinges, gravity = self.structure.frame, self.structure.hinges, self.structure.gravity
        length, element = float(frame.lengths_m[member]), member + 1
        terms = np.flatnonzero((gravity.members == member) & gravity.intensities[0].any(axis=1))
        is_point = gravity.orders[terms] == POINT
        is_uniform = (gravity.orders[terms] == STEP) & (gravity.start_m[terms] == 0)
        if frame.hinges[member].any() or not (is_point | is_uniform).all():
            raise ValueError("the twin takes no pinned member and no load that varies along one")
        EA, EI = self.factor * frame.EA_kn[member], self.factor * frame.EI_knm2[member]
        rigidities = [EA, min(self.factor * frame.GAs_kn[member], 1e3 * EA), EI]

        # Hinges of one kind at one place need a section each.
        groups: dict[tuple[float, int], list[int]] = {}
        own = self.kept[hinges.member[self.kept] == member].tolist()
        for position, hinge in enumerate(own):
            twins = sum(
                (hinges.x_m[h], hinges.force[h]) == (hinges.x_m[hinge], hinges.force[hinge])
                for h in own[:position]
            )
            groups.setdefault((hinges.x_m[hinge] / length, twins), []).append(hinge)
        tags, materials = [], {}
        for number, group in enumerate([*groups.values(), []], start=1):
            parts: list[int | str] = []
            for force, code in zip(Force, ("P", "Vy", "Mz"), strict=True):
                parts += [material := next(self.tags), code]
                if yielding := [hinge for hinge in group if hinges.force[hinge] == force]:
                    hardening = (
                        HARDENING * EI / rigidities[force] / (1 if force == Force.MOMENT else length**2)
                    )
                    ops.uniaxialMaterial("Steel01", material, 1e9, rigidities[force], hardening)
                    materials[yielding[0]] = number, material
                    self.section_of[yielding], self.rigidity[yielding] = len(self.sections), rigidities[force]
                else:
                    ops.uniaxialMaterial("Elastic", material, rigidities[force])
            tags.append(next(self.tags))
            ops.section("Aggregator", tags[-1], *parts)
            self.sections += [(element, number)] if group else []
        places, powers = np.array([place for place, _ in groups]), np.arange(4)[:, None]
        missing = 1 / (1 + powers[:, 0]) - HINGE_WEIGHT * (places**powers).sum(axis=1)
        weights = [HINGE_WEIGHT] * len(places) + np.linalg.solve(ELASTIC_POINTS**powers, missing).tolist()
        points = [*places.tolist(), *ELASTIC_POINTS.tolist()]
        ops.beamIntegration("UserDefined", element, len(points), *tags, *tags[-1:] * 3, *points, *weights)
        joints = (frame.ends[member] + 1).tolist()
        ops.element("forceBeamColumn", element, *joints, transformation, element, "-iter", 20, 1e-10)
        for hinge, (number, material) in materials.items():
            where = ("element", element, "section", str(number), "material", str(material), "Fy")
            ops.parameter(hinge + 1, *where)
        for term, at_point in zip(terms, is_point, strict=True):
            along, across = (frame.axes[member] @ gravity.intensities[0, term]).tolist()
            load = (
                ("-beamPoint", across, gravity.start_m[term] / length)
                if at_point
                else ("-beamUniform", across)
            )
            ops.eleLoad("-ele", element, "-type", *load, along)

    def _update(self) -> bool:
        """Give the hinges the strength that goes with their present state. True while one is dropping."""
        hinges, laws, index, kept = self.structure.hinges, self.laws, self.index, self.kept
        forces = np.array([ops.sectionForce(*section) for section in self.sections])
        strains = np.array([ops.sectionDeformation(*section) for section in self.sections])
        which, kind, member = self.section_of[kept], hinges.force[kept], hinges.member[kept]
        force, plastic = forces[which, kind], np.zeros(len(hinges))
        hinge_length = HINGE_WEIGHT * self.structure.frame.lengths_m[member]
        plastic[kept] = hinge_length * (strains[which, kind] - force / self.rigidity[kept])
        sense = (force < 0).astype(int)
        flows = np.maximum(np.concatenate([plastic, -plastic]), 0.0)
        deformation = (self.structure.tally @ flows).reshape(2, -1)[sense, kept]

        knots, axial, rows = laws.axial_kn[index, member], forces[which, 0], np.arange(len(kept))
        segment = (knots[:, 1:-1] <= axial[:, None]).sum(axis=1)
        share = (axial - knots[rows, segment]) / (knots[rows, segment + 1] - knots[rows, segment])
        below, above = (laws.strength[index, sense, kept, at] for at in (segment, segment + 1))
        intact, plateau = below + np.clip(share, 0, 1) * (above - below), laws.plateau[index, sense, kept]
        strength = intact - laws.softening[index, sense, kept] * np.minimum(deformation, plateau)
        has_turned = np.abs(plastic[kept]) > 1e-7
        fails = np.where(
            kind == Force.SHEAR, np.abs(force) >= 0.999 * strength, has_turned & (deformation > plateau)
        )
        fails &= ~self.failed[sense, kept]
        self.failed[sense, kept] |= fails
        strength = np.where(self.failed[sense, kept], laws.residual[index, sense, kept] * intact, strength)
        # Newton's method does not survive a large drop in one step.
        gentler = np.where(self.failed[sense, kept], np.abs(force) - DROP_PER_STEP * intact, 0.0)
        is_dropping = (gentler > strength).any()
        strength = np.maximum(np.maximum(strength, gentler), 1e-3)
        for row in np.flatnonzero(np.abs(strength - self.strength[kept]) > 1e-3 * strength).tolist():
            ops.updateParameter(int(kept[row]) + 1, float(strength[row]))
            self.strength[kept[row]] = strength[row]
        return bool(fails.any() or is_dropping)


def disagreement(displacement: Array, shear: Array, theirs: Array, step_m: float) -> float:
    """The largest gap between our curve and the twin's up to our peak, over that peak.

    The twin finds a sudden drop only at the end of a step, so its points next to one are left out.
    """
    drops = displacement[1:][(np.diff(displacement) == 0) & (np.diff(shear) < 0)]
    is_clear = (np.abs(theirs[0, :, None] - drops) > 2 * step_m).all(axis=1)
    at, expected = theirs[:, is_clear & (theirs[0] <= displacement[shear.argmax()])]
    return float(np.abs(np.interp(at, displacement, shear) - expected).max(initial=0.0) / shear.max())


def _advance(control: int, step: float, halvings: int = HALVINGS) -> bool:
    ops.integrator("DisplacementControl", control, 1, step)
    return _solve() or (halvings > 0 and all(_advance(control, step / 2, halvings - 1) for _ in range(2)))


def _solve() -> bool:
    """One step by Newton's method and, if that fails, by slower and surer ones."""
    if ops.analyze(1) == 0:
        return True
    ops.test("NormUnbalance", TOLERANCE_KN, 100)
    converged = False
    for algorithm in (("KrylovNewton",), ("ModifiedNewton", "-initial")):
        ops.algorithm(*algorithm)
        if converged := ops.analyze(1) == 0:
            break
    ops.test("NormUnbalance", TOLERANCE_KN, 10)
    ops.algorithm("Newton")
    return converged
