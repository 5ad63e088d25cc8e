"""A space frame with rigid floors in OpenSeesPy, set up for speed. Its members carry only uniform loads."""

import numpy as np
import openseespy.opensees as ops

from assessment.mechanics.macaulay import STEP
from assessment.mechanics.space import Loads, Masses, SpaceFrame


class Twin:
    """Everything that is not the peer's own work is made ready here, off its clock."""

    def __init__(self, frame: SpaceFrame, loads: Loads, masses: Masses) -> None:
        assert frame.floors is not None
        if not ((loads.orders == STEP) & (loads.start_m == 0)).all():
            raise ValueError("the loads along members must be uniform")
        self.points = frame.coordinates_m.tolist()
        self.supports = [(j + 1, *map(int, held)) for j, held in enumerate(frame.restraints) if held.any()]
        tops, transforms = np.unique(frame.axes[:, 2], axis=0, return_inverse=True)
        self.tops = tops.tolist()
        # With E = G = 1, the properties are the stiffnesses themselves.
        self.members = [
            (*(ends + 1).tolist(), 1.0, 1.0, EA, GJ, *EI, *GAs[::-1], int(transform) + 1)
            for ends, EA, GJ, EI, GAs, transform in zip(
                frame.ends,
                frame.EA_kn,
                frame.GJ_knm2,
                frame.EI_knm2,
                frame.GAs_kn,
                transforms.ravel(),
                strict=True,
            )
        ]
        self.floors = [
            (
                (*(frame.coordinates_m[joint, :2] + arm), frame.coordinates_m[joint, 2]),
                (*mass, 0.0, 0.0, inertia),
                (np.flatnonzero(frame.floors == frame.floors[joint]) + 1).tolist(),
            )
            for joint, arm, mass, inertia in zip(
                masses.joints, masses.arms_m, masses.masses_t, masses.inertias_t_m2, strict=True
            )
        ]
        self.on_joints = [
            [(j + 1, *f) for j, f in enumerate(case.tolist()) if any(f)] for case in loads.on_joints
        ]
        local = np.einsum("tij,ctj->cti", frame.axes[loads.members], loads.intensities[..., :3])[
            ..., [1, 2, 0]
        ]
        self.on_members = [
            [
                ((loads.members[(case == each).all(axis=1)] + 1).tolist(), each.tolist())
                for each in np.unique(case, axis=0)
                if each.any()
            ]
            for case in local
        ]

    def solve(self, system: str) -> tuple[np.ndarray, np.ndarray]:
        """The end forces of every load case and then of some modes, and their periods."""
        self._build()
        ops.constraints("Transformation")
        ops.numberer("Plain" if system in ("Mumps", "UmfPack") else "RCM")
        ops.system(system)
        ops.algorithm("Linear", "-factorOnce")
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")
        # Each step of one analysis is a load case, so the stiffness is factorised once.
        forces = []
        for _ in self.on_joints:
            ops.analyze(1)
            forces.append(self._end_forces())
        # ARPACK cannot find every mode of a model with so few masses, so the peer is spared half of them.
        values = ops.eigen(3 * len(self.floors) // 2)
        ops.modalProperties()
        ops.timeSeries("Constant", 0)
        for mode in range(len(values)):
            ops.responseSpectrumAnalysis(0, 1, "-mode", mode + 1)
            forces.append(self._end_forces())
        return np.array(forces), 2 * np.pi / np.sqrt(values)

    def _build(self) -> None:
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        for tag, point in enumerate(self.points, 1):
            ops.node(tag, *point)
        for support in self.supports:
            ops.fix(*support)
        for tag, (centre, mass, joints) in enumerate(self.floors, len(self.points) + 1):
            ops.node(tag, *centre, "-mass", *mass)
            ops.fix(tag, 0, 0, 1, 1, 1, 0)
            ops.rigidDiaphragm(3, tag, *joints)
        for tag, top in enumerate(self.tops, 1):
            ops.geomTransf("Linear", tag, *top)
        for tag, member in enumerate(self.members, 1):
            ops.element("ElasticTimoshenkoBeam", tag, *member)
        for case, (on_joints, on_members) in enumerate(zip(self.on_joints, self.on_members, strict=True), 1):
            ops.timeSeries("Rectangular", case, case - 0.5, case + 0.5)
            ops.pattern("Plain", case, case)
            for load in on_joints:
                ops.load(*load)
            for members, load in on_members:
                ops.eleLoad("-ele", *members, "-type", "-beamUniform", *load)

    def _end_forces(self) -> list[list[float]]:
        return [ops.eleResponse(tag, "localForce") for tag in range(1, len(self.members) + 1)]
