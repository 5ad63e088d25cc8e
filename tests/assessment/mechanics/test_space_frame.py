"""The solver in three dimensions, against published cases, closed forms and the plane solver."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from assessment.mechanics import frame as plane
from assessment.mechanics.frame.vibration import correlations
from assessment.mechanics.space import (
    BucklingError,
    Loads,
    Masses,
    MechanismError,
    Modes,
    Solver,
    SpaceFrame,
    member_axes,
)

approx = pytest.approx


def space_frame(bars, *, EA=1e6, GJ=3e3, EI=(2e4, 5e3), GAs=np.inf, floors=False, pinned=False):
    """From the two end points of each member. Points at z = 0 are fixed."""
    points, ends = np.unique(np.reshape(bars, (-1, 3)).astype(float), axis=0, return_inverse=True)
    ends = ends.reshape(-1, 2)
    chords, count = points[ends[:, 1]] - points[ends[:, 0]], len(ends)
    is_upright = ~chords[:, :2].any(axis=1, keepdims=True)
    return SpaceFrame(
        joint_names=tuple(str(tuple(point)) for point in points.astype(int).tolist()),
        coordinates_m=points,
        restraints=np.tile(points[:, 2:] == 0, 6),
        floors=np.unique(points[:, 2], return_inverse=True)[1] - 1 if floors else None,
        ends=ends,
        axes=member_axes(chords, np.where(is_upright, [-1, 0, 0], [0, 0, 1])),
        releases=np.full((count, 2, 3), pinned),
        EA_kn=np.broadcast_to(EA, count),
        GJ_knm2=np.broadcast_to(GJ, count),
        EI_knm2=np.broadcast_to(EI, (count, 2)),
        GAs_kn=np.broadcast_to(GAs, (count, 2)),
    )


def grid(xs, ys, zs):
    """The columns, and the beams."""
    columns = [((x, y, a), (x, y, b)) for x, y in product(xs, ys) for a, b in pairwise([0, *zs])]
    beams = [((a, y, z), (b, y, z)) for y, z in product(ys, zs) for a, b in pairwise(xs)]
    beams += [((x, a, z), (x, b, z)) for x, z in product(xs, zs) for a, b in pairwise(ys)]
    return columns, beams


def floor_masses(frame, mass, centre, inertia):
    joints = np.unique(frame.floors, return_index=True)[1][1:]
    return Masses(
        joints=joints,
        arms_m=centre - frame.coordinates_m[joints, :2],
        masses_t=np.tile([mass, mass, 0], (len(joints), 1)),
        inertias_t_m2=np.full(len(joints), inertia),
    )


def joint_masses(frame, mass):
    joints = np.flatnonzero(~frame.restraints[:, 0])
    count = len(joints)
    return Masses(
        joints=joints,
        arms_m=np.zeros((count, 2)),
        masses_t=np.full((count, 3), mass),
        inertias_t_m2=np.zeros(count),
    )


def cqc(peaks, periods, damping):
    return np.sqrt(np.einsum("i...,ij,j...->...", peaks, correlations(periods, damping), peaks))


def test_csi_verification_1_024_two_storeys_with_eccentric_mass():
    columns, beams = grid([0, 35, 70], [0, 25, 50], [13, 26])
    EA = [350_000 * 4.0] * len(columns) + [500_000 * 5.0] * len(beams)
    EI = [[350_000 * 1.25] * 2] * len(columns) + [[500_000 * 2.61, 500_000 * 1.67]] * len(beams)
    frame = space_frame(columns + beams, EA=EA, EI=EI, GJ=0.0, floors=True)
    solver, masses = Solver(frame), floor_masses(frame, 6.2112, [38, 27], 0.0)
    modes = Modes.of(solver, masses)
    assert modes.periods_s == approx([0.227062, 0.215633, 0.073345, 0.072005], rel=2e-5)
    published = [[90.258, 0.192], [0.190, 91.046], [9.388, 0.151], [0.164, 8.612]]
    assert 100 * modes.participation[:, :2] ** 2 / (2 * 6.2112) == approx(np.array(published), abs=2e-3)
    forces = modes.inertia * modes.participation[:, :1, None] * 0.4 * 32.2
    roof = masses.motions(frame, solver.solve(masses.loads(frame, forces)).displacements)[:, 1, 0]
    assert cqc(roof, modes.periods_s, 4) == approx(0.02014, abs=1e-5)


def test_csi_verification_1_025_braced_building_by_cqc():
    bars = []
    for (x, y), (dx, dy) in (((0, 0), (1, 0)), ((0, 960), (1, 0)), ((0, 480), (0, 1)), ((960, 0), (0, 1))):
        # The frames along y are set off by a hair, so that the corner has two columns.
        line = [(x + dx * s + 1e-6 * dy, y + dy * s) for s in (0, 240, 480)]
        for z in (0, 144, 288):
            pairs = [(0, 0), (0, 1), (1, 0), (1, 1), (1, 2), (2, 1), (2, 2)]
            bars += [((*line[a], z), (*line[b], z + 144)) for a, b in pairs]
    frame = space_frame(bars, EA=6 * 29_500.0, floors=True, pinned=True)
    solver, masses = Solver(frame), floor_masses(frame, 1.24224, [400, 400], 174_907.4)
    modes = Modes.of(solver, masses)
    periods = modes.periods_s[:2]
    assert 1 / periods == approx([3.0592, 3.1188], abs=1e-4)
    scales = modes.participation[:2, 0] * [0.810009, 0.794273] * 386.4
    solution = solver.solve(masses.loads(frame, modes.inertia[:2] * scales[:, None, None]))
    roof = masses.motions(frame, solution.displacements)[:, 2, [0, 1, 3]]
    assert cqc(roof, periods, 5) == approx([1.0329, 0.1414, 0.000252], rel=2e-3)
    assert cqc(solution.forces([0, 1, 2], 0)[:, 0], periods, 5) == approx([279.48, 194.50, 120.52], rel=2e-4)


def test_the_opensees_manuals_frame_with_shear_torsion_and_a_vertical_mode():
    columns, beams = grid([0, 4], [0, 3], [3, 6])
    frame = space_frame(
        columns + beams, EA=3e10 * 0.09, GJ=1.25e10 * 1.14075e-3, EI=3e10 * 6.75e-4, GAs=9.38e8, floors=True
    )
    modes = Modes.of(Solver(frame), joint_masses(frame, 200.0))
    published = [0.0721738, 0.0682131, 0.0612636, 0.0214531, 0.0210306, 0.0197619, 0.00479249]
    assert modes.periods_s[:7] == approx(published, rel=1e-4)
    assert modes.participation[[0, 3, 1, 4], [0, 0, 1, 1]] ** 2 == approx(
        [1418.18, 181.82, 1430.41, 169.58], rel=1e-4
    )


def test_a_few_modes_of_many_still_move_all_the_mass():
    columns, beams = grid([0, 4, 9], [0, 3, 7], [3, 6])
    frame = space_frame(columns + beams)
    solver, masses = Solver(frame), joint_masses(frame, 5.0)
    every, few = Modes.of(solver, masses), Modes.of(solver, masses, most=6)
    assert len(few.periods_s) == 9
    assert few.periods_s[:6] == approx(every.periods_s[:6])
    assert (few.participation**2).sum(axis=0) == approx([90, 90, 90])


def test_a_bent_cantilever_by_the_unit_load_method():
    frame = space_frame([((0, 0, 1), (4, 0, 1)), ((4, 0, 1), (4, 3, 1))], GAs=1e5)
    frame.restraints[0] = True
    solution = Solver(frame).solve(Loads.at_joints(frame, [2], [0, 0, -10, 0, 0, 0]))
    drop = 10 * ((4**3 + 3**3) / (3 * 2e4) + 3**2 * 4 / 3e3 + 7 / 1e5)
    assert solution.displacements[0, 2, 2] == approx(-drop)
    assert solution.forces([0], [1.0])[0, :, 0] == approx([0, 10, -30, 0, 0, -30])
    assert solution.reactions[0, 0] == approx([0, 0, 10, 30, -40, 0])


@pytest.mark.parametrize("lateral", [False, True])
def test_a_portal_turned_anyhow_in_space_is_the_plane_one(lateral):
    points, ends = np.array([[0, 0], [0, 3], [5, 4], [5, 0.0]]), np.array([[0, 1], [1, 2], [3, 2]])
    hinges, held = np.array([[0, 0], [0, 1], [0, 0]], bool), np.array([[1], [0], [0], [1]], bool)
    flat = plane.PlaneFrame(
        joint_names=tuple("abcd"),
        coordinates_m=points,
        restraints=np.tile(held, 3),
        ends=ends,
        hinges=hinges,
        EA_kn=np.full(3, 1e6),
        EI_knm2=np.full(3, 2e4),
        GAs_kn=np.full(3, 1e5),
    )
    lift = Rotation.random(random_state=3).as_matrix()[:2]
    x, across = flat.axes[:, 0] @ lift, flat.axes[:, 1] @ lift
    releases = np.zeros((3, 2, 3), bool)
    releases[:, :, 1 + lateral] = hinges
    frame = SpaceFrame(
        joint_names=flat.joint_names,
        coordinates_m=points @ lift,
        restraints=np.tile(held, 6),
        ends=ends,
        axes=member_axes(x, np.cross(x, across) if lateral else across),
        releases=releases,
        EA_kn=flat.EA_kn,
        GJ_knm2=np.full(3, 1e3),
        EI_knm2=np.roll([[2e4, 7e3]] * 3, lateral, 1),
        GAs_kn=np.full((3, 2), 1e5),
    )

    def loads(kind, model, to):
        ramp = kind.distributed(model, [1], [1, -4] @ to, [0, -9] @ to, from_m=0.5, to_m=4.0)
        return kind.total([ramp, kind.concentrated(model, [0], 1.0, [7, -2] @ to)])

    expected = plane.Solver(flat).solve(loads(plane.Loads, flat, np.eye(2)))
    found = Solver(frame).solve(loads(Loads, frame, lift))
    on, at = [0, 0, 1, 1, 2], [0.5, 2.0, 1.0, 4.5, 3.0]
    assert found.forces(on, at)[:, [0, 3, 4] if lateral else [0, 1, 2]] == approx(expected.forces(on, at))
    assert lift @ found.deflections(on, at) == approx(expected.deflections(on, at))


def fixed_beam():
    return space_frame([((0, 0, 0), (6, 0, 0))])


def test_a_hinges_rotation_in_a_fixed_beam_by_slope_deflection():
    frame = fixed_beam()
    turned = Loads.stack([Loads.turned(frame, [0], x, 0.003) for x in (0.0, 3.0, 6.0)])
    solution = Solver(frame).solve(turned)
    assert solution.forces(0, [0, 6])[:, 2] == approx(10 * np.array([[-4, 2], [-1, -1], [2, -4]]))
    assert solution.deflections(0, 3.0)[1, 2] == approx(-0.003 * 6 / 8)


def test_a_uniform_torque_goes_to_the_ends_that_hold_it():
    frame = fixed_beam()
    assert Solver(frame).solve(Loads.twisted(frame, [0], 2.0)).forces(0, [0, 6])[0, 5] == approx([6, -6])
    frame = fixed_beam()
    frame.releases[0, 1, 0] = True
    assert Solver(frame).solve(Loads.twisted(frame, [0], 2.0, 1, 4)).forces(0, [0, 6])[0, 5] == approx([6, 0])
    frame.releases[0, 0, 0] = True
    with pytest.raises(MechanismError):
        Solver(frame).solve(Loads.twisted(frame, [0], 2.0))


def test_a_column_on_a_spring_with_a_rigid_head():
    frame = space_frame([((0, 0, 0), (0, 0, 4))])
    frame.restraints[0, 4] = False
    springs = np.zeros((2, 6))
    springs[0, 4] = 1e4
    frame = replace(frame, springs=springs, offsets_m=np.array([[[0, 0, 0], [0, 0, -1.0]]]))
    solution = Solver(frame).solve(Loads.at_joints(frame, [1], [10, 0, 0, 0, 0, 0]))
    assert solution.displacements[0, 1, 0] == approx(10 * (4**2 / 1e4 + (4**3 - 1) / (3 * 2e4)))
    assert solution.reactions[0, 0] == approx([-10, 0, 0, 0, -40, 0])


def test_sway_grows_as_one_over_one_less_the_part_of_the_buckling_load():
    frame = space_frame([((0, 0, 0), (0, 0, 4))])
    solver, critical = Solver(frame), 3 * 5e3 / 4**2
    assert solver.buckling_factor(np.array([-1.0])) == approx(critical)
    assert solver.buckling_factor(np.array([1.0])) == np.inf
    push = Loads.at_joints(frame, [1], [0, 10, 0, 0, 0, 0])
    swayed = solver.second_order(np.array([-critical / 4])).solve(push)
    assert abs(swayed.forces(0, [0, 4])[0, 4]) == approx([40 / 0.75, 0])
    assert swayed.reactions[0, 0, 1] == approx(-10)
    for past in (1.01, 3.9, 50):
        with pytest.raises(BucklingError):
            solver.second_order(np.array([-critical * past]))


def test_a_large_frame_buckles_where_its_second_order_stiffness_ends():
    columns, beams = grid([0, 4, 9], [0, 3, 7], [3, 6, 9])
    solver = Solver(space_frame(columns + beams, floors=True))
    axial = -1.0 * (np.arange(len(columns + beams)) < len(columns))
    factor = solver.buckling_factor(axial)
    solver.second_order(0.999 * factor * axial)
    with pytest.raises(BucklingError):
        solver.second_order(1.001 * factor * axial)


@pytest.mark.parametrize("held", [[], [(1, 0)], [(1, 0), (1, 1), (4, 0), (4, 1), (7, 0)]])
def test_reactions_balance_the_loads_whatever_holds_a_floor(held):
    columns, beams = grid([0, 4], [0, 3], [3, 6])
    frame = space_frame(columns + beams, floors=True)
    for joint, dof in held:
        frame.restraints[joint, dof] = True
    loads = Loads.of_joints(np.random.default_rng(0).normal(size=(2, 12, 6)))
    solution = Solver(frame).solve(loads)
    total = loads.on_joints + solution.reactions
    assert total[..., :3].sum(axis=1) == approx(0, abs=1e-9)
    assert (total[..., 3:] + np.cross(frame.coordinates_m, total[..., :3])).sum(axis=1) == approx(0, abs=1e-9)
    assert not solution.displacements[:, frame.restraints].any()


def test_a_mechanism_is_named_and_a_skew_hinge_is_none():
    columns, beams = grid([0, 4], [0, 3], [3])
    with pytest.raises(MechanismError, match=r"joint \(\d, \d, 3\) is free to move along [xy]"):
        Solver(space_frame(columns + beams, floors=True, pinned=True))
    frame = space_frame([((0, 0, 0), (3, 4, 0))])
    frame.restraints[1, 3:], frame.releases[0, 1, 1] = False, True
    solver = Solver(frame)
    assert solver.solve(Loads.distributed(frame, [0], [0, 0, -8])).forces(0, 0)[0, 2] == approx(-25)
    with pytest.raises(MechanismError, match="rotate about x"):
        solver.solve(Loads.at_joints(frame, [1], [0, 0, 0, 1, 0, 0]))
