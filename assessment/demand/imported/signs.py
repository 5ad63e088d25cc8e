"""A force table tested against statics: a wrong sign convention would check the wrong bars."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from assessment.building import Building
from assessment.building.members import Member
from assessment.core.arrays import Array, Mask
from assessment.core.doubts import Doubt
from assessment.core.errors import InputError
from assessment.core.wording import listed, phrase, tr
from assessment.demand.imported.claims import Claim
from assessment.demand.notes import Notes

_NEGLIGIBLE_KN = 0.01
_COLUMN_STRESS_MPA = 1.0


def checked_signs(
    building: Building, members: Sequence[Member], claims: Sequence[Claim], notes: Notes
) -> list[Claim]:
    """The claims with V = dM/dx. The sign of V changes no resistance, so it can follow that of M."""
    is_column = np.array([member.kind == "column" for member in members])
    checked = [replace(claim, diagram=claim.diagram.with_jumps_in_order()) for claim in claims]
    opposed = [_opposed(checked, plane, is_column) for plane in (0, 1)]
    for plane, flags in enumerate(opposed):
        checked = [replace(c, diagram=c.diagram.with_shear_reversed(plane, flags)) for c in checked]
    _note_hidden_steps(members, checked, notes)
    weights = [c for c in checked if building.actions[c.role.action].kind in ("self-weight", "permanent")]
    if not weights:
        return checked
    first = sum(c.role.factor * c.diagram.forces[:, c.diagram.first_rows] for c in weights)
    last = sum(c.role.factor * c.diagram.forces[:, c.diagram.last_rows] for c in weights)
    N, downwards = np.asarray(first + last)[0] / 2, np.asarray(first - last)[1]

    lifted = ~is_column & (downwards < -_NEGLIGIBLE_KN)
    if lifted.sum() > (~is_column & (downwards > _NEGLIGIBLE_KN)).sum():
        if (lifted & opposed[0]).any():
            cause = tr(
                "under permanent load the beams bend upwards, and V is not dM/dx. M must be positive "
                "with the bottom face in tension: if the table has it the other way, set `reverse_signs "
                '= ["M"]`'
            )
            raise InputError(cause, "tables.forces")
        notes.warnings.append(
            tr(
                "In the force table most beams bend upwards under permanent load. Check that M is positive "
                "with the bottom face in tension; `tables.reverse_signs` changes it."
            )
        )
        notes.doubts.append(_sign_doubt("M", members, lifted, -downwards))
    if (is_column & (N > _NEGLIGIBLE_KN)).sum() > (is_column & (N < -_NEGLIGIBLE_KN)).sum():
        notes.warnings.append(
            tr(
                "In the force table most columns are in tension under permanent load. Check that N is "
                "positive in tension; `tables.reverse_signs` changes it."
            )
        )
        notes.doubts.append(_sign_doubt("N", members, is_column & (N > _NEGLIGIBLE_KN), N))
    compressed = (
        member.id
        for member, axial_kn in zip(members, N.tolist(), strict=True)
        if "kind" not in member.model_fields_set
        and -axial_kn * 1e3 > _COLUMN_STRESS_MPA * building.sections[member.section].area_mm2
    )
    if names := listed(compressed):
        notes.warnings.append(
            phrase(
                "{names} carry compression but have no `kind`, so they are checked as beams: with no "
                "minimum eccentricity and no slenderness.",
                names=names,
            )
        )
    return checked


def _opposed(claims: Sequence[Claim], plane: int, is_column: Mask) -> Mask:
    """The members whose V is −dM/dx. One whose own rows do not show it follows the others of its kind."""
    certain, likely = np.sum([claim.diagram.slope_evidence(plane) for claim in claims], axis=0)
    votes = np.sign(certain)
    for group in (is_column, ~is_column):
        others = np.sign(certain[group]).sum() or np.sign(likely[group]).sum() or np.sign(certain).sum()
        votes[group & (votes == 0)] = others
    return np.asarray(votes < 0)


def _note_hidden_steps(members: Sequence[Member], claims: Sequence[Claim], notes: Notes) -> None:
    stepped = np.any([claim.diagram.has_hidden_step() for claim in claims], axis=0)
    if names := listed(members[index].id for index in np.flatnonzero(stepped).tolist()):
        notes.warnings.append(
            phrase(
                "In the force table the shears of {names} do not explain how the moment changes "
                "between two stations, so a peak there may be missed. Give V its sign, and each point "
                "load or applied moment a station, with a row for each side.",
                names=names,
            )
        )


def _sign_doubt(force: str, members: Sequence[Member], concerned: Mask, sizes_kn: Array) -> Doubt:
    figures = {members[index].id: float(sizes_kn[index]) for index in np.flatnonzero(concerned).tolist()}
    names = listed(figures)
    return Doubt(
        kind=f"sign-of-{force.lower()}",
        situation="persistent",
        finding=phrase(
            "Under permanent load, {force} in {names} has the opposite sign to that which weight gives.",
            force=force,
            names=names,
        ),
        remedy=phrase(
            "If the program has the other convention, add {force} to `tables.reverse_signs`.", force=force
        ),
        figures=figures,
    )
