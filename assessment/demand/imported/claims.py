"""The rows of the force tables, gathered into a diagram for each load case that an action claims."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from assessment.building import Building
from assessment.building.exports.advice import EXPORT_STEPS
from assessment.building.exports.model import ExportedModel
from assessment.building.members import Member
from assessment.building.tables import MAX_LOAD_CASES, LoadCase, Tables
from assessment.core.arrays import Array, Indices
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import join, phrase, tr
from assessment.demand.imported.case_types import CaseType, case_type, is_named_as_an_extreme
from assessment.demand.imported.diagrams import Diagram
from assessment.demand.imported.layouts import Rows
from assessment.demand.imported.owners import IGNORED, owners_of
from assessment.demand.imported.roles import FoundCase, roles_of
from assessment.demand.notes import Notes

_NOISE = 1e-6


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A load case of the tables, or one step of it, and its part in an action."""

    name: str
    role: LoadCase
    diagram: Diagram


class _Sheets:
    """The rows of every sheet, numbered through."""

    def __init__(self, sheets: Sequence[Rows]) -> None:
        self.sheets = sheets
        self.x_m = np.concatenate([sheet.x_m for sheet in sheets])
        self.forces = np.concatenate([sheet.forces for sheet in sheets], axis=1)

    def error(self, row: int, cause: Text) -> InputError:
        for sheet in self.sheets:
            if row < len(sheet.table):
                break
            row -= len(sheet.table)
        return sheet.table.error(row, cause)


def claim_rows(
    building: Building,
    tables: Tables,
    members: Sequence[Member],
    read: Sequence[Rows],
    model: ExportedModel,
    notes: Notes,
) -> list[Claim]:
    sheets = _Sheets(read)
    owners = owners_of(read, members, tables, model, notes)
    rows: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    written: dict[str, str] = {}
    step_types: dict[str, set[str]] = defaultdict(set)
    keys = (key for s in read for key in zip(s.cases, s.steps, s.case_types, s.step_types, strict=True))
    for row, (owner, (case, step, kind, step_type)) in enumerate(zip(owners.tolist(), keys, strict=True)):
        if owner >= 0:
            rows[case][step].append(row)
        written[case] = kind or written.get(case, "")
        if owner != IGNORED:
            step_types[case].add(step_type)
    sizes = np.abs(sheets.forces).max(axis=0)
    found = {
        case: FoundCase(
            type=case_type(case, kind or model.case_types.get(case, ""), step_types.get(case, ())),
            is_ignored=case not in step_types,
            size=max((float(sizes[chosen].max()) for chosen in rows.get(case, {}).values()), default=0.0),
        )
        for case, kind in written.items()
    }
    roles = roles_of(building, tables, found, model, notes)
    if sum(len(rows[case]) for case in roles) > MAX_LOAD_CASES:
        raise InputError(
            phrase("at most {limit} load cases and steps can be used", limit=MAX_LOAD_CASES), "tables.forces"
        )

    def diagram(case: str, chosen: Indices) -> Diagram:
        if (missing := np.setdiff1d(np.arange(len(members)), owners[chosen])).size:
            cause = phrase(
                "member '{id}' has no row for '{case}'; give zeros if it takes no force",
                id=members[missing[0]].id,
                case=case,
            )
            raise InputError(cause, "tables.forces")
        return Diagram.from_rows(
            owners[chosen],
            sheets.x_m[chosen],
            sheets.forces[:, chosen],
            lambda row, cause: sheets.error(int(chosen[row]), cause),
        )

    claims = []
    for case, role in roles.items():
        own = rows[case] or {"": []}
        steps = {step: diagram(case, np.array(chosen, np.intp)) for step, chosen in own.items()}
        claims += _claims(building, case, found[case].type, role, steps)
    return claims


def _claims(
    building: Building, case: str, kind: CaseType, role: LoadCase, steps: dict[str, Diagram]
) -> list[Claim]:
    action, place = building.actions[role.action], f"tables.cases.{case}"
    is_spectral = kind is CaseType.SPECTRUM or list(steps) == ["Max"] or is_named_as_an_extreme(case)
    if "Min" in steps:
        least, greatest = steps["Min"].forces, steps["Max"].forces if "Max" in steps else np.zeros(0)
        is_mirrored = (
            np.array_equal(least, -greatest) and _has_one_sign(greatest) and action.kind == "seismic"
        )
        if len(steps) > 2 or not (is_mirrored or np.array_equal(least, greatest)):
            raise _envelope_error(place)
        steps, is_spectral = {"": steps["Max"]}, is_spectral or is_mirrored
    if is_spectral and role.signed is None and not all(_has_one_sign(each.forces) for each in steps.values()):
        raise _envelope_error(place)
    is_signed = not is_spectral if role.signed is None else role.signed
    if not is_signed and action.kind != "seismic":
        cause = tr(
            "holds maxima without signs, which only a seismic action can take; if it is an ordinary "
            "load case, give it `signed = true`"
        )
        raise InputError(cause, place)
    if len(steps) == 1:
        return [Claim(name=case, role=role, diagram=replace(*steps.values(), is_signed=is_signed))]
    if action.is_permanent:
        raise InputError(
            tr("has several steps, and a permanent action has one; export the last alone"), place
        )
    return [
        Claim(
            name=f"{case} {step}",
            role=role.model_copy(update={"case": (f"{case} {step}",)}),
            diagram=replace(diagram, is_signed=is_signed),
        )
        for step, diagram in steps.items()
    ]


def _has_one_sign(forces: Array) -> bool:
    """A spectrum's magnitudes do in each component, and one side of an envelope does not."""
    return not ((forces.max(axis=1) > _NOISE) & (forces.min(axis=1) < -_NOISE)).any()


def _envelope_error(place: str) -> InputError:
    cause = tr("is an envelope, whose N and M do not act together; export the load cases that it is made of")
    return InputError(join([cause, EXPORT_STEPS], ". "), place)
