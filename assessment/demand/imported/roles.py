"""Which action each load case of the force tables belongs to, and what becomes of the rest."""

from collections.abc import Mapping
from dataclasses import dataclass

from assessment.building import Building
from assessment.building.exports.advice import EXPORT_STEPS
from assessment.building.exports.contents import matches
from assessment.building.exports.model import ExportedModel
from assessment.building.tables import LoadCase, Tables
from assessment.core.doubts import Doubt
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import listed, phrase, tr
from assessment.demand.imported.case_types import CaseType, case_type, is_named_as_a_combination
from assessment.demand.imported.owners import loosely
from assessment.demand.notes import Notes
from assessment.files.toml import suggestion

_HOLD_NO_NEW_LOAD = (CaseType.COMBINATION, CaseType.SHAPE)


@dataclass(frozen=True, kw_only=True)
class FoundCase:
    type: CaseType
    is_ignored: bool
    """It has rows only for members in `tables.ignore_members`."""
    size: float
    """Its largest force or moment on the members that are checked, in kN or kNm."""


def roles_of(
    building: Building, tables: Tables, found: Mapping[str, FoundCase], model: ExportedModel, notes: Notes
) -> dict[str, LoadCase]:
    for case in tables.cases:
        if case not in found:
            cause = _only_combinations(found) or phrase(
                "the table of forces has no such load case; {hint}", hint=suggestion(case, found)
            )
            raise InputError(cause, f"tables.cases.{case}")
    roles, left_out, forgotten = dict(tables.cases), [], []
    for case, entry in found.items():
        if case in roles or entry.is_ignored:
            continue
        if matches(case, tables.ignore_cases):
            left_out.append(case)
        elif case in building.actions:
            roles[case] = LoadCase(action=case)
        elif entry.type in _HOLD_NO_NEW_LOAD:
            left_out.append(case)
        else:
            forgotten.append(case)
    if not roles:
        cause = _only_combinations(found) or phrase(
            "no load case is given to an action; the table has {found}", found=listed(found)
        )
        raise InputError(cause, "tables.cases")
    alike = {loosely(case): case for case in roles}
    for case in forgotten:
        if twin := alike.get(loosely(case)):
            cause = phrase(
                "has both '{twin}' and '{case}'; spell them alike, or list one in `tables.ignore_cases`",
                twin=twin,
                case=case,
            )
            raise InputError(cause, "tables.forces")
    for case in roles:
        if found[case].type is CaseType.SHAPE:
            cause = tr("holds mode shapes, whose size is arbitrary; use a response-spectrum or static case")
            raise InputError(cause, f"tables.cases.{case}")
    _note_types({case: found[case].type for case in roles}, left_out, notes)
    if forgotten:
        notes.doubts.append(_unclaimed({case: found[case].size for case in forgotten}))
    # ETABS starts with ~ the names of the cases that it makes for its own use.
    absent = [
        case
        for case, written in model.case_types.items()
        if case not in found and not case.startswith("~") and not matches(case, tables.ignore_cases)
        if case_type(case, written) not in _HOLD_NO_NEW_LOAD
    ]
    if absent:
        notes.doubts.append(_not_exported(absent))
    return roles


def _only_combinations(found: Mapping[str, FoundCase]) -> Text | None:
    loads = [case for case, entry in found.items() if entry.type is not CaseType.SHAPE]
    if not all(found[case].type is CaseType.COMBINATION or is_named_as_a_combination(case) for case in loads):
        return None
    what = tr("combinations") if loads else tr("mode shapes")
    return phrase(
        "the table of forces holds only {what} ({loads}). Each action has its own uncertainty, so the "
        "forces of each load case are needed, unfactored. {export_steps}",
        what=what,
        loads=listed(loads or found),
        export_steps=EXPORT_STEPS,
    )


def _note_types(used: Mapping[str, CaseType], left_out: list[str], notes: Notes) -> None:
    if names := listed(case for case, kind in used.items() if kind is CaseType.COMBINATION):
        notes.warnings.append(
            phrase(
                "Combinations are taken as characteristic values, and will be factored again: {names}. "
                "If they are factored or mix actions, export again with every load case chosen under "
                '"Select Load Cases" in Display > Show Tables, and none under "Select Combos".',
                names=names,
            )
        )
    if names := listed(case for case, kind in used.items() if kind is CaseType.NONLINEAR):
        notes.warnings.append(
            phrase(
                "These load cases are nonlinear, but are scaled and added as if they were linear: "
                "{names}. One that continues from another case also holds the forces of that case.",
                names=names,
            )
        )
    if names := listed(left_out):
        notes.assumptions.append(
            phrase("These load cases of the force table are not used: {names}.", names=names)
        )


def _unclaimed(sizes: dict[str, float]) -> Doubt:
    names = listed(sizes)
    return Doubt(
        kind="unclaimed-case",
        situation="persistent",
        finding=phrase("The force table has load cases that no action claims: {names}.", names=names),
        remedy=tr("Give each to an action in `tables.cases`, or list it in `tables.ignore_cases`."),
        figures=sizes,
    )


def _not_exported(cases: list[str]) -> Doubt:
    names = listed(cases)
    return Doubt(
        kind="unexported-case",
        situation="persistent",
        finding=phrase(
            "The model defines load cases whose forces are not in the table: {names}.", names=names
        ),
        remedy=tr("Export them too, or list them in `tables.ignore_cases`."),
        figures=dict.fromkeys(cases, 1.0),
    )
